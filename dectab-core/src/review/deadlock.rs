//! Runs partner machines against each other in every order, to find where they all wait.
//!
//! A message waits in a queue until its receiver is offered it, which may take any time. Once two
//! have crossed, the partners no longer agree on their junctures. The group is then *adrift*: its
//! messages are still followed, and one that no column takes is lost.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::check::{Maze, Move, Mover, Offer, OutOfSteps, STEPS_OF_A_MOVE, Situation};
use crate::check::{offered, offers};
use crate::finding::{Leg, Waiter};
use crate::ids::{IndexVec, JunctureId, MessageId, ProtocolId};
use crate::table::Protocol;

/// A machine of the group.
pub(super) struct Member<'a> {
    pub title: &'a str,
    pub mover: Mover<'a>,
}

/// A protocol that two members share: each member's index, with its own number for the protocol.
pub(super) type Tie = [(usize, ProtocolId); 2];

/// All that the group can be in.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Constellation {
    situations: Vec<Situation>,
    /// For each tie, the messages on their way to each of its ends.
    queues: Vec<[VecDeque<MessageId>; 2]>,
    is_adrift: bool,
}

/// A move of one member.
struct Stride {
    member: usize,
    moves: Rc<[Move]>,
    index: usize,
    /// The ties on which it takes or sends.
    ties: Vec<usize>,
    /// Whether it ends what can be told of conversations, since messages cross or a queue is full.
    is_cut: bool,
}

/// What was found, each with its tie and the run that leads to it.
#[derive(Default)]
pub(super) struct Prognosis {
    pub deadlock: Option<(usize, Vec<Leg>, Vec<Waiter>)>,
    pub crossing: Option<(usize, Vec<Leg>)>,
}

/// A move of one member, with what it leads to.
struct Outcome {
    ties: Vec<usize>,
    /// `None` if it cannot be followed.
    next: Option<Constellation>,
    /// The tie on which it is the first to cross a message.
    crossing: Option<usize>,
}

/// The most unread messages of a queue that are followed in a group that is adrift.
const MOST_UNREAD_ADRIFT: usize = 4;

pub(super) struct Group<'a> {
    pub members: Vec<Member<'a>>,
    pub ties: Vec<Tie>,
}

impl Stride {
    fn step(&self) -> &Move {
        &self.moves[self.index]
    }
}

impl<'a> Group<'a> {
    fn protocol(&self, (member, id): (usize, ProtocolId)) -> &'a Protocol {
        &self.members[member].mover.table.protocols[id]
    }

    /// The tie of a member's protocol, and which of its ends the member is.
    fn end(&self, own: (usize, ProtocolId)) -> Option<(usize, usize)> {
        let mut ties = self.ties.iter().enumerate();
        ties.find_map(|(tie, ends)| Some((tie, ends.iter().position(|&end| end == own)?)))
    }

    pub fn prognosis(mut self) -> Result<Prognosis, OutOfSteps> {
        let orderly = self.explore(false)?;
        if orderly.crossing.is_none() || orderly.deadlock.is_some() {
            return Ok(orderly);
        }
        // The crossing is reported in any case, so it is no harm if the steps run out here.
        Ok(self.explore(true).unwrap_or(orderly))
    }

    fn explore(&mut self, may_drift: bool) -> Result<Prognosis, OutOfSteps> {
        let situations = self.members.iter().map(|own| Situation::initial(&own.mover));
        let queues = vec![Default::default(); self.ties.len()];
        let mut maze =
            Maze::new(Constellation { situations: situations.collect(), queues, is_adrift: false });
        let mut crossing = None;
        while let Some(node) = maze.visit() {
            let here = maze.nodes[node].clone();
            for member in 0..self.members.len() {
                for offer in self.offers(&here, member)? {
                    let mover = &mut self.members[member].mover;
                    let steps = mover.moves(here.situations[member].state, &offer)?;
                    mover.search.budget.spend(STEPS_OF_A_MOVE * steps.len())?;
                    for (index, step) in steps.iter().enumerate() {
                        let Outcome { ties, next, crossing: crossed } =
                            self.after(&here, member, &offer, step);
                        let is_cut = next.is_none() || crossed.is_some();
                        let stride =
                            Stride { member, moves: Rc::clone(&steps), index, ties, is_cut };
                        if let (Some(tie), None) = (crossed, &crossing) {
                            let run = maze.way_to(node).into_iter().chain([&stride]);
                            crossing = Some((tie, self.legs(run)));
                        }
                        let next = next.filter(|next| may_drift || !next.is_adrift);
                        let next = next.unwrap_or_else(|| here.clone());
                        maze.add_edge(node, next, step.evaluations.len(), stride);
                    }
                }
            }
        }
        let stuck = self.find_open_deadlock(&maze).or_else(|| self.find_silence(&maze));
        let deadlock = stuck.map(|(node, tie)| {
            (tie, self.legs(maze.way_to(node).into_iter()), self.waiters(&maze.nodes[node]))
        });
        Ok(Prognosis { deadlock, crossing })
    }

    /// A partner outside the group may send whatever its protocol allows.
    fn offers(&self, here: &Constellation, member: usize) -> Result<Vec<Offer>, OutOfSteps> {
        let junctures = here.situations[member].junctures.iter_enumerated();
        let choices = junctures.map(|(id, &juncture)| match self.end((member, id)) {
            Some((tie, end)) => here.queues[tie][end].front().copied().into_iter().collect(),
            None => self.protocol((member, id)).allowed(juncture, false),
        });
        offers(choices, self.members[member].mover.search)
    }

    fn after(&self, here: &Constellation, member: usize, offer: &Offer, step: &Move) -> Outcome {
        let mut next = here.clone();
        let mut ties = Vec::new();
        for (tie, end) in offered(offer).filter_map(|(id, _)| self.end((member, id))) {
            next.queues[tie][end].pop_front();
            ties.push(tie);
        }
        let mut crossing = None;
        let mut is_full = false;
        for &(id, message) in &step.sent {
            let Some((tie, end)) = self.end((member, id)) else { continue };
            ties.push(tie);
            let label = &self.protocol((member, id)).messages[message].label;
            let theirs = self.protocol(self.ties[tie][1 - end]);
            next.queues[tie][1 - end].extend(theirs.messages.position(|own| own.label == *label));
            if !here.is_adrift && !next.queues[tie][end].is_empty() {
                crossing = Some(tie);
            }
            // Only a protocol in which one side need never wait can fill a queue so far.
            let room = if here.is_adrift {
                MOST_UNREAD_ADRIFT
            } else {
                2 * theirs.conversation.messages().len()
            };
            is_full |= next.queues[tie][1 - end].len() > room;
        }
        next.is_adrift |= crossing.is_some();
        let is_followed = |id| !next.is_adrift || self.end((member, id)).is_none();
        let table = self.members[member].mover.table;
        let Ok(situation) = here.situations[member].after(table, offer, step, is_followed) else {
            return Outcome { ties, next: None, crossing };
        };
        next.situations[member] = situation;
        for &(member, id) in self.ties.iter().flatten().filter(|_| crossing.is_some()) {
            next.situations[member].junctures[id] = JunctureId::default();
        }
        Outcome { ties, next: (!is_full).then_some(next), crossing }
    }

    /// For each node, whether a stride that `is_goal` can still come.
    fn can_reach(
        maze: &Maze<Constellation, Stride>,
        is_goal: impl Fn(&(usize, usize, Stride)) -> bool,
    ) -> Vec<bool> {
        let mut exits = vec![None; maze.nodes.len()];
        let is_sure = |stride: &Stride| stride.step().is_sure();
        maze.find_exits(&mut exits, is_sure, |edge| edge.2.is_cut || is_goal(edge));
        exits.iter().map(Option::is_some).collect()
    }

    /// The nearest node, with its tie, where a conversation is open and can never go on.
    fn find_open_deadlock(&self, maze: &Maze<Constellation, Stride>) -> Option<(usize, usize)> {
        let stuck = self.ties.iter().enumerate().flat_map(|(tie, &[end, _])| {
            let goes_on = Self::can_reach(maze, |edge| edge.2.ties.contains(&tie));
            let is_stuck = move |&node: &usize| {
                let juncture = maze.nodes[node].situations[end.0].junctures[end.1];
                !goes_on[node] && !self.protocol(end).junctures[juncture].may_end
            };
            maze.visited.iter().copied().filter(is_stuck).map(move |node| (node, tie))
        });
        // With no message on its way, it is plain who waits for what.
        let has_mail =
            |node: usize| maze.nodes[node].queues.iter().flatten().any(|own| !own.is_empty());
        stuck.min_by_key(|&(node, _)| (has_mail(node), maze.distance(node)))
    }

    /// The nearest node after which no message is ever sent, since each member that could begin a
    /// conversation is stuck in a state that it is meant to leave. At the start, any state will do.
    fn find_silence(&self, maze: &Maze<Constellation, Stride>) -> Option<(usize, usize)> {
        let mut is_alive = Self::can_reach(maze, |edge| !edge.2.ties.is_empty());
        if !is_alive[0] {
            return Some((0, 0));
        }
        for &end @ (member, _) in self.ties.iter().flatten() {
            if self.protocol(end).allowed(JunctureId::default(), true).is_empty() {
                continue;
            }
            let machine = self.members[member].mover.machine;
            let state = |node: usize| maze.nodes[node].situations[member].state;
            let moves_on = Self::can_reach(maze, |&(from, to, _)| state(from) != state(to));
            for (node, is_alive) in is_alive.iter_mut().enumerate() {
                let may_rest = [&machine.terminal, &machine.external];
                *is_alive |=
                    moves_on[node] || may_rest.iter().any(|own| own.contains(&state(node)));
            }
        }
        maze.visited.iter().find(|&&node| !is_alive[node]).map(|&node| (node, 0))
    }

    fn legs<'s>(&self, run: impl Iterator<Item = &'s Stride>) -> Vec<Leg> {
        let legs = |stride: &Stride| {
            let Member { title, mover } = &self.members[stride.member];
            let legs = mover.legs(stride.step()).into_iter();
            legs.map(|leg| Leg { table: Some((*title).to_owned()), ..leg })
        };
        run.flat_map(legs).collect()
    }

    fn waiters(&self, here: &Constellation) -> Vec<Waiter> {
        let waiter = |(member, Member { title, mover }): (usize, &Member)| {
            let Situation { state, junctures } = &here.situations[member];
            let labels = |is_owed: bool| messages(&mover.table.protocols, junctures, is_owed);
            let state = mover.state_name(*state);
            let awaited = if here.is_adrift { Vec::new() } else { labels(false) };
            Waiter { table: (*title).to_owned(), state, owed: labels(true), awaited }
        };
        self.members.iter().enumerate().map(waiter).collect()
    }
}

/// Those that a machine owes, or else those that it awaits. A request counts only if no reply does.
fn messages(
    protocols: &IndexVec<ProtocolId, Protocol>,
    junctures: &IndexVec<ProtocolId, JunctureId>,
    are_owed: bool,
) -> Vec<String> {
    let labels = |may_end: bool| -> Vec<String> {
        let all = protocols.iter().zip(junctures);
        let chosen = all.filter(|&(protocol, &at)| protocol.junctures[at].may_end == may_end);
        chosen.flat_map(|(own, &at)| own.labels(&own.allowed(at, are_owed))).collect()
    };
    let replies = labels(false);
    if replies.is_empty() && !are_owed { labels(true) } else { replies }
}
