//! Machines with protocols as plain data, and what they do.

use std::collections::BTreeSet;
use std::fmt::Write;

/// How many conditions a machine has besides its state and its messages.
pub const FREE: usize = 2;

/// A protocol, with all its conversations spelt out. Messages are numbers.
#[derive(Clone)]
pub struct Talk {
    pub text: String,
    pub words: Vec<Vec<usize>>,
    pub messages: Vec<usize>,
}

/// Each unfinished conversation that the messages so far may be.
pub type History = BTreeSet<Vec<usize>>;

impl Talk {
    pub fn after(&self, history: &History, message: usize) -> Option<History> {
        let mut next = History::new();
        for said in history {
            let longer = [&said[..], &[message]].concat();
            for word in self.words.iter().filter(|word| word.starts_with(&longer)) {
                next.insert(if *word == longer { Vec::new() } else { longer.clone() });
            }
        }
        (!next.is_empty()).then_some(next)
    }

    pub fn allowed(&self, history: &History) -> Vec<usize> {
        self.messages.iter().copied().filter(|&own| self.after(history, own).is_some()).collect()
    }
}

pub fn may_end(history: &History) -> bool {
    history.contains(&Vec::new())
}

#[derive(Clone, Default)]
pub struct Rule {
    pub state: Option<usize>,
    /// The messages for which it has a `y`, and an `n`.
    pub with: Vec<usize>,
    pub without: Vec<usize>,
    pub free: [Option<bool>; FREE],
    pub to: Option<usize>,
    pub sends: BTreeSet<usize>,
}

pub struct Side {
    pub talks: Vec<Talk>,
    /// The messages that it takes. It sends the others.
    pub takes: Vec<usize>,
    pub rules: Vec<Rule>,
    pub transient: Vec<usize>,
    pub terminal: Vec<usize>,
}

/// A state, and a history for each protocol.
pub type Standing = (usize, Vec<History>);

/// What one call does.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub columns: Vec<usize>,
    pub missed: Vec<usize>,
    pub sent: Vec<usize>,
    pub to: usize,
}

/// Every list with at most one message from each of `choices`.
pub fn selections(choices: impl Iterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    choices.fold(vec![Vec::new()], |all, messages| {
        let longer = messages
            .iter()
            .flat_map(|&own| all.iter().map(move |rest| [&rest[..], &[own]].concat()));
        all.iter().cloned().chain(longer).collect()
    })
}

impl Side {
    pub fn start(&self) -> Standing {
        (0, vec![History::from([Vec::new()]); self.talks.len()])
    }

    pub fn talk_of(&self, message: usize) -> usize {
        self.talks.iter().position(|talk| talk.messages.contains(&message)).unwrap()
    }

    /// The messages of one protocol that it may take now, or else send.
    pub fn allowed(&self, histories: &[History], talk: usize, to_take: bool) -> Vec<usize> {
        let mut all = self.talks[talk].allowed(&histories[talk]);
        all.retain(|own| self.takes.contains(own) == to_take);
        all
    }

    pub fn offers(&self, histories: &[History]) -> Vec<Vec<usize>> {
        selections((0..self.talks.len()).map(|talk| self.allowed(histories, talk, true)))
    }

    pub fn heard(&self, histories: &[History], messages: &[usize]) -> Option<Vec<History>> {
        let mut histories = histories.to_vec();
        for &message in messages {
            let talk = self.talk_of(message);
            histories[talk] = self.talks[talk].after(&histories[talk], message)?;
        }
        Some(histories)
    }

    /// `None` if the call breaks a protocol.
    pub fn after(&self, from: &Standing, offer: &[usize], call: &Call) -> Option<Standing> {
        let histories = self.heard(&from.1, &[offer, &call.sent].concat());
        Some((call.to, histories.filter(|_| call.missed.is_empty())?))
    }

    pub fn calls(&self, state: usize, offer: &[usize]) -> BTreeSet<Call> {
        let mut calls = BTreeSet::new();
        let mut pending =
            vec![Call { columns: Vec::new(), missed: offer.to_vec(), sent: Vec::new(), to: state }];
        while let Some(so_far) = pending.pop() {
            let taken = offer.iter().filter(|own| !so_far.missed.contains(own));
            let mut chosen = BTreeSet::new();
            for still_shown in selections(taken.map(|&own| vec![own])) {
                let shown = [&still_shown[..], &so_far.missed].concat();
                for bits in 0..1 << FREE {
                    let matches = |rule: &Rule| {
                        rule.state.is_none_or(|own| own == so_far.to)
                            && rule.with.iter().all(|own| shown.contains(own))
                            && !rule.without.iter().any(|own| shown.contains(own))
                            && (0..FREE).all(|row| {
                                rule.free[row].is_none_or(|own| own == (bits >> row & 1 == 1))
                            })
                    };
                    chosen.insert(self.rules.iter().position(matches).unwrap());
                }
            }
            for column in chosen {
                let rule = &self.rules[column];
                let mut call = so_far.clone();
                call.columns.push(column);
                call.missed.retain(|own| !rule.with.contains(own));
                call.sent.extend(&rule.sends);
                call.to = rule.to.unwrap_or(call.to);
                if self.transient.contains(&call.to) {
                    pending.push(call);
                } else {
                    calls.insert(call);
                }
            }
        }
        calls
    }

    pub fn text(&self) -> String {
        let mut text = "#![dectab(machine(state = phase, initial = State0".to_owned();
        for (word, states) in [("transient", &self.transient), ("terminal", &self.terminal)] {
            if !states.is_empty() {
                let names: Vec<String> = states.iter().map(|own| format!("State{own}")).collect();
                let _ = write!(text, ", {word}({})", names.join(", "));
            }
        }
        let row = |cell: &dyn Fn(&Rule) -> Option<String>, stub: String| {
            let cells = self.rules.iter().map(|rule| cell(rule).unwrap_or("-".to_owned()));
            format!("{} | {stub}\n", cells.collect::<Vec<_>>().join(" "))
        };
        let state = |own: Option<usize>| own.map(|own| format!("State{own}"));
        let truth = |own: bool| if own { "y" } else { "n" }.to_owned();
        text += "))]\n";
        text += &row(&|rule| state(rule.state), "phase: Phase".to_owned());
        for own in &self.takes {
            let cell = |rule: &Rule| {
                (rule.with.contains(own) || rule.without.contains(own))
                    .then(|| truth(rule.with.contains(own)))
            };
            text += &row(&cell, format!("has{own} as \"m{own}\""));
        }
        for own in 0..FREE {
            text += &row(&|rule| rule.free[own].map(truth), format!("free{own}"));
        }
        text += "===|===\n";
        text += &row(&|rule| state(rule.to), "phase: Phase".to_owned());
        let all: BTreeSet<usize> =
            self.talks.iter().flat_map(|talk| talk.messages.clone()).collect();
        for own in all.iter().filter(|own| !self.takes.contains(own)) {
            let cell = |rule: &Rule| rule.sends.contains(own).then(|| "x".to_owned());
            text += &row(&cell, format!("send({own}) as \"m{own}\""));
        }
        for (index, talk) in self.talks.iter().enumerate() {
            let _ = writeln!(text, "@protocol P{index} = {}", talk.text);
        }
        text
    }
}
