//! The paths that break a path rule, found for all subjects at once by searching back from the goals.
//!
//! Paths are never listed. Each node learns its few nearest goals that can be reached in the wrong
//! way, so the time is linear, and loops end. Only *key* nodes take part: those where the track
//! branches, or a goal or an object to be passed stands.

use std::collections::BinaryHeap;

use super::{Nearest, Network, Target};

/// How many goals a node learns. One of them may be the subject itself.
const MOST_GOALS: usize = 9;

pub struct Breaches<'a> {
    network: &'a Network<'a>,
    goal: &'a Target,
    passed: &'a Target,
    is_first: bool,
    /// Whether a path is wrong if it passes, or else if it does not.
    forbids: bool,
    /// For each node, the key node at or after it, and the metres to that.
    keys: Vec<Option<(usize, f64)>>,
    /// By state: twice the node, and 1 more if the path from there on passes.
    leads: Vec<Vec<Lead>>,
}

#[derive(Clone, Copy)]
struct Lead {
    goal: usize,
    distance: f64,
    /// The next node, and the state of its key node. `None` at the goal.
    next: Option<(usize, usize)>,
}

/// A path that breaks the rule.
pub struct Breach {
    pub goal: usize,
    pub distance: f64,
    pub path: Vec<String>,
    /// What it passes, if that is forbidden and within the part of it that is shown.
    pub passed: Option<usize>,
}

impl<'a> Breaches<'a> {
    pub fn new(
        network: &'a Network,
        (goal, is_first): (&'a Target, bool),
        passed: &'a Target,
        forbids: bool,
    ) -> Self {
        let leads = vec![Vec::new(); 2 * network.nodes.len()];
        let is_key = |node: usize| {
            network.nodes[node].next.len() != 1
                || network.found(node, goal).chain(network.found(node, passed)).next().is_some()
        };
        let keys = keys(network, is_key);
        let mut own = Self { network, goal, passed, is_first, forbids, keys, leads };
        let mut before = vec![Vec::new(); network.nodes.len()];
        let mut pending = BinaryHeap::new();
        for node in (0..network.nodes.len()).filter(|&node| is_key(node)) {
            for (via, key, length) in own.onward(node).filter(|_| !own.ends_path(node, None)) {
                before[key].push((node, via, length));
            }
            for goal in network.found(node, goal).take(MOST_GOALS) {
                pending.push(Nearest(0.0, (own.state(node, false, &[goal]), goal, None)));
            }
        }
        while let Some(Nearest(distance, (state, goal, next))) = pending.pop() {
            let node = state / 2;
            let has_passed = state % 2 == 1;
            let leads = &mut own.leads[state];
            if has_passed && !forbids
                || leads.len() >= MOST_GOALS
                || leads.iter().any(|lead| lead.goal == goal)
            {
                continue;
            }
            leads.push(Lead { goal, distance, next });
            for &(earlier, via, length) in &before[node] {
                let earlier = own.state(earlier, has_passed, &[goal]);
                pending.push(Nearest(distance + length, (earlier, goal, Some((via, state)))));
            }
        }
        own
    }

    /// Each node after `node`, with its key node and the metres to that.
    fn onward(&self, node: usize) -> impl Iterator<Item = (usize, usize, f64)> {
        self.network.nodes[node].next.iter().filter_map(|&(via, length)| {
            self.keys[via].map(|(key, rest)| (via, key, length + rest))
        })
    }

    /// The ends of a path are not passed.
    fn state(&self, node: usize, passes_later: bool, ends: &[usize]) -> usize {
        2 * node + usize::from(passes_later || self.passed_at(node, ends).is_some())
    }

    fn passed_at(&self, node: usize, ends: &[usize]) -> Option<usize> {
        self.network.found(node, self.passed).find(|object| !ends.contains(object))
    }

    fn ends_path(&self, node: usize, subject: Option<usize>) -> bool {
        self.is_first && self.network.found(node, self.goal).any(|goal| Some(goal) != subject)
    }

    /// The nearest goals that `subject` reaches in the wrong way.
    pub fn from(&self, subject: usize, starts: &[usize]) -> Vec<Breach> {
        let mut found: Vec<(usize, Lead)> = Vec::new();
        for &start in starts {
            let is_wrong = |passes_later, goal| {
                goal != subject
                    && (self.state(start, passes_later, &[subject, goal]) % 2 == 1) == self.forbids
            };
            let here = self
                .network
                .found(start, self.goal)
                .take(MOST_GOALS)
                .filter(|&goal| is_wrong(false, goal));
            found.extend(here.map(|goal| (start, Lead { goal, distance: 0.0, next: None })));
            for (via, node, length) in
                self.onward(start).filter(|_| !self.ends_path(start, Some(subject)))
            {
                for state in [2 * node, 2 * node + 1] {
                    let leads =
                        self.leads[state].iter().filter(|lead| is_wrong(state % 2 == 1, lead.goal));
                    found.extend(leads.map(|&lead| {
                        (
                            start,
                            Lead {
                                distance: length + lead.distance,
                                next: Some((via, state)),
                                ..lead
                            },
                        )
                    }));
                }
            }
        }
        found.sort_by(|one, other| one.1.distance.total_cmp(&other.1.distance));
        let mut breaches: Vec<Breach> = Vec::new();
        for (start, Lead { goal, distance, next }) in found {
            if breaches.len() < MOST_GOALS - 1 && breaches.iter().all(|own| own.goal != goal) {
                let onward = |&(node, state): &(usize, usize)| {
                    if node == state / 2 {
                        self.leads[state].iter().find(|lead| lead.goal == goal)?.next
                    } else {
                        Some((self.network.nodes[node].next[0].0, state))
                    }
                };
                let nodes = || {
                    [start].into_iter().chain(std::iter::successors(next, onward).map(|own| own.0))
                };
                let passed = nodes()
                    .take(600)
                    .filter(|_| self.forbids)
                    .find_map(|node| self.passed_at(node, &[subject, goal]));
                breaches.push(Breach { goal, distance, path: self.network.names(nodes()), passed });
            }
        }
        breaches
    }
}

/// A ring with no key node leads nowhere.
fn keys(network: &Network, is_key: impl Fn(usize) -> bool) -> Vec<Option<(usize, f64)>> {
    let nodes = 0..network.nodes.len();
    let mut keys: Vec<_> = nodes.clone().map(|node| is_key(node).then_some((node, 0.0))).collect();
    let mut is_seen: Vec<bool> = keys.iter().map(Option::is_some).collect();
    let mut chain = Vec::new();
    for mut node in nodes {
        while !std::mem::replace(&mut is_seen[node], true) {
            chain.push(node);
            node = network.nodes[node].next[0].0;
        }
        while let Some(earlier) = chain.pop() {
            let (next, length) = network.nodes[earlier].next[0];
            keys[earlier] = keys[next].map(|(key, rest)| (key, length + rest));
        }
    }
    keys
}
