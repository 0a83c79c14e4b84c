//! Random pairs of machines. Each is built to follow the protocols, and then loses or changes a cell.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::model::{FREE, History, Rule, Side, Talk};

/// The even messages go one way, and the odd ones the other. `side` is likely to speak first.
fn part(rng: &mut Rng, base: usize, side: usize, depth: usize) -> (String, Vec<Vec<usize>>) {
    let side = side ^ usize::from(rng.u8(..6) == 0);
    if depth == 0 || rng.u8(..3) == 0 {
        let message = base + side + 2 * rng.usize(..2);
        return (format!("\"m{message}\""), vec![vec![message]]);
    }
    let first = part(rng, base, side, depth - 1);
    if rng.bool() {
        let other = part(rng, base, side, depth - 1);
        return (format!("({} | {})", first.0, other.0), [first.1, other.1].concat());
    }
    let next = rng.usize(..2);
    then(&first, &part(rng, base, next, depth - 1))
}

fn then(
    first: &(String, Vec<Vec<usize>>),
    next: &(String, Vec<Vec<usize>>),
) -> (String, Vec<Vec<usize>>) {
    let words =
        first.1.iter().flat_map(|one| next.1.iter().map(move |other| [&one[..], other].concat()));
    (format!("{}, {}", first.0, next.0), words.collect())
}

fn talk(rng: &mut Rng, base: usize, depth: usize) -> Talk {
    let opener = rng.usize(..2);
    let (text, words) = then(&part(rng, base, opener, 0), &part(rng, base, 1 - opener, depth));
    let messages: BTreeSet<usize> = words.concat().into_iter().collect();
    Talk { text, words, messages: messages.into_iter().collect() }
}

pub fn pair(rng: &mut Rng) -> [Side; 2] {
    let count = rng.usize(1..=2);
    let talks: Vec<Talk> = (0..count).map(|index| talk(rng, 4 * index, 3 - count)).collect();
    [0, 1].map(|parity| {
        let takes =
            talks.iter().flat_map(|talk| talk.messages.clone()).filter(|own| own % 2 == parity);
        let takes = takes.collect();
        let mut side = Side {
            talks: talks.clone(),
            takes,
            rules: Vec::new(),
            transient: Vec::new(),
            terminal: Vec::new(),
        };
        let states = follow_protocols(rng, &mut side);
        if rng.u8(..4) == 0 {
            spoil(rng, &mut side, states);
        }
        if rng.u8(..3) == 0 {
            add_choice_state(rng, &mut side, states);
        }
        side.terminal = (0..states).filter(|_| rng.u8(..6) == 0).collect();
        side.rules.push(Rule::default());
        side
    })
}

/// Gives `side` a state for each set of histories, and tells how many there are.
fn follow_protocols(rng: &mut Rng, side: &mut Side) -> usize {
    let mut states: Vec<Vec<History>> = vec![side.start().1];
    let mut state = 0;
    while let Some(histories) = states.get(state).cloned() {
        let sendable = |side: &Side, histories: &[History]| -> Vec<usize> {
            (0..side.talks.len()).flat_map(|talk| side.allowed(histories, talk, false)).collect()
        };
        let mut rules = Vec::new();
        let mut offers = side.offers(&histories);
        offers.sort_by_key(|offer| usize::MAX - offer.len());
        for with in offers.into_iter().filter(|offer| !offer.is_empty()) {
            let replies = sendable(side, &side.heard(&histories, &with).unwrap());
            let sends = rng.choice(replies).filter(|_| rng.u8(..3) == 0).into_iter().collect();
            rules.push(Rule { with, sends, ..Rule::default() });
        }
        for (index, message) in sendable(side, &histories).into_iter().enumerate() {
            let free = std::array::from_fn(|row| Some(index >> row & 1 == 1));
            let rule = Rule { free, sends: [message].into(), ..Rule::default() };
            rules.extend((rng.u8(..5) > 0).then_some(rule));
        }
        for rule in rules {
            let messages: Vec<usize> = rule.with.iter().chain(&rule.sends).copied().collect();
            let next = side.heard(&histories, &messages).unwrap();
            if !states.contains(&next) {
                states.push(next.clone());
            }
            let to = states.iter().position(|own| *own == next);
            side.rules.push(Rule { state: Some(state), to, ..rule });
        }
        state += 1;
    }
    states.len()
}

fn spoil(rng: &mut Rng, side: &mut Side, states: usize) {
    let message = rng
        .choice(side.talks.iter().flat_map(|talk| talk.messages.clone()).collect::<Vec<_>>())
        .unwrap();
    let is_taken = side.takes.contains(&message);
    let Some(rule) = rng.choice(&mut side.rules) else { return };
    match rng.u8(..5) {
        0 => rule.to = Some(rng.usize(..states)),
        1 => rule.free[rng.usize(..FREE)] = Some(rng.bool()),
        2 => rule.sends.clear(),
        3 => rule.with.clear(),
        _ if is_taken => rule.without.extend((!rule.with.contains(&message)).then_some(message)),
        _ => drop(rule.sends.insert(message)),
    }
}

/// Lets one column do its work in a transient state, where it may or may not take its messages.
fn add_choice_state(rng: &mut Rng, side: &mut Side, choice: usize) {
    let Some(rule) = rng.choice(&mut side.rules) else { return };
    let later = Rule {
        state: Some(choice),
        to: rule.to,
        sends: std::mem::take(&mut rule.sends),
        ..Rule::default()
    };
    let with = if rng.bool() { rule.with.clone() } else { Vec::new() };
    if rng.u8(..4) == 0 {
        rule.with.clear();
    }
    rule.to = Some(choice);
    side.rules.extend([Rule { with, ..later.clone() }, later]);
    side.transient.push(choice);
}
