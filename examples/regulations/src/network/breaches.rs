//! The paths that break a path rule, found for all subjects at once by searching back from the goals.
//!
//! Paths are never listed. Each node learns its few nearest goals that can be reached in the wrong
//! way, so the time is linear, and loops end. Only *key* nodes take part: those where the track
//! branches, or a goal or an object to be passed stands.
//!
//! One sweep against the trains' direction teaches each node from those after it. Only what comes
//! round a loop is then spread nearest first. Spreading everything so would jump all over the
//! station at each step, and miss the processor's cache on a large one.

use std::collections::BinaryHeap;
use std::mem::replace;

use super::leads::{Lead, Leads, MOST_GOALS, keep_nearest};
use super::{Nearest, Network, Target};
use crate::lists::{Lists, narrow};
use crate::value::billionths;

/// How many goals are reported for each subject.
const MOST_BREACHES: usize = 8;

pub struct Breaches<'a> {
    network: &'a Network<'a>,
    goal: &'a Target,
    passed: &'a Target,
    is_first: bool,
    /// Whether a path is wrong if it passes, or else if it does not.
    forbids: bool,
    /// For each node, the key at or after it, and the nanometres to that.
    ahead: Vec<(Option<u32>, f64)>,
    /// What the search needs of each key node, close together.
    keys: Vec<Key>,
    /// The ways on from each key.
    ways: Lists<Way>,
    /// By [`state`].
    leads: Leads,
}

/// A path that breaks the rule.
pub struct Breach {
    pub goal: usize,
    pub distance: f64,
    pub path: Vec<String>,
    /// The first that it passes, if that is forbidden.
    pub passed: Option<usize>,
}

/// One way on from a node.
#[derive(Clone, Copy, Default)]
struct Way {
    /// Its index among the node's edges.
    turn: u8,
    key: usize,
    /// In nanometres, up to the key node.
    length: f64,
}

struct Key {
    node: usize,
    /// The first goal at it, and whether there are more.
    goal: Option<(u32, bool)>,
    /// The same for the objects to be passed.
    passed: Option<(u32, bool)>,
}

impl Key {
    fn at(network: &Network, node: usize, goal: &Target, passed: &Target) -> Self {
        let [goal, passed] = [goal, passed].map(|target| {
            let mut found = network.found(node, target);
            Some((narrow(found.next()?), found.next().is_some()))
        });
        Self { node, goal, passed }
    }
}

impl Way {
    fn before(self, lead: Lead) -> Lead {
        let next = Some((self.turn, lead.passed.is_some()));
        Lead { distance: self.length + lead.distance, next, ..lead }
    }
}

/// A key, and whether the path from there on passes.
fn state(key: usize, passes: bool) -> usize {
    2 * key + usize::from(passes)
}

impl<'a> Breaches<'a> {
    pub fn new(
        network: &'a Network,
        (goal, is_first): (&'a Target, bool),
        passed: &'a Target,
        forbids: bool,
    ) -> Self {
        let keys = (0..network.nodes.len()).map(|node| Key::at(network, node, goal, passed));
        let keys: Vec<Key> = keys
            .filter(|own| own.goal.or(own.passed).is_some() || network.next[own.node].len() != 1)
            .collect();
        let ahead = ahead(network, &keys);
        let leads = Leads::new(2 * keys.len());
        let ways = Lists::new();
        let mut own = Self { network, goal, passed, is_first, forbids, ahead, keys, ways, leads };
        let mut ways = Lists::new();
        for key in &own.keys {
            ways.push(own.ways_from(key.node).filter(|_| !(is_first && key.goal.is_some())));
        }
        own.ways = ways;
        let too_early = own.sweep();
        own.close_loops(&too_early);
        own
    }

    /// Gives the keys that were asked before they had learnt, since they lie on a loop.
    fn sweep(&mut self) -> Vec<usize> {
        let mut is_seen = vec![false; self.keys.len()];
        let mut is_done = is_seen.clone();
        let mut too_early = Vec::new();
        let mut pending = Vec::new();
        let mut found = [Vec::new(), Vec::new()];
        for root in 0..self.keys.len() {
            pending.push((root, false));
            while let Some((key, is_ready)) = pending.pop() {
                let later = self.ways[key].iter().map(|way| way.key);
                if is_ready {
                    too_early.extend(later.filter(|&own| !is_done[own]));
                    for lead in
                        self.leads_from(&self.keys[key], None, self.ways[key].iter().copied())
                    {
                        found[usize::from(lead.passed.is_some())].push(lead);
                    }
                    for (leads, passes) in found.iter_mut().zip([false, true]) {
                        keep_nearest(leads, MOST_GOALS, |own| own);
                        self.leads.set(state(key, passes), leads);
                        leads.clear();
                    }
                    is_done[key] = true;
                } else if !replace(&mut is_seen[key], true) {
                    pending.push((key, true));
                    pending.extend(later.filter(|&own| !is_seen[own]).map(|own| (own, false)));
                }
            }
        }
        too_early
    }

    fn close_loops(&mut self, too_early: &[usize]) {
        let mut pending = BinaryHeap::new();
        for &key in too_early {
            let leads = self.known(key);
            pending.extend(leads.map(|own| Nearest(own.distance, (own.goal, own.passed, key))));
        }
        let ways = (0..self.keys.len())
            .flat_map(|key| self.ways[key].iter().map(move |way| (way.key, key)));
        let before = Lists::grouped(self.keys.len(), ways);
        while let Some(Nearest(distance, (goal, passed, key))) = pending.pop() {
            let lead = Lead { goal, distance, passed, next: None };
            if !self.known(key).any(|own| own.rank(&lead).is_eq()) {
                continue;
            }
            for &earlier in &before[key] {
                for &way in self.ways[earlier].iter().filter(|way| way.key == key) {
                    let Some(lead) = self.passing(&self.keys[earlier], None, way.before(lead))
                    else {
                        continue;
                    };
                    if self.leads.offer(state(earlier, lead.passed.is_some()), lead) {
                        pending.push(Nearest(lead.distance, (goal, lead.passed, earlier)));
                    }
                }
            }
        }
    }

    fn known(&self, key: usize) -> impl Iterator<Item = Lead> {
        [false, true].into_iter().flat_map(move |own| self.leads.of(state(key, own))).copied()
    }

    fn ways_from(&self, node: usize) -> impl Iterator<Item = Way> {
        self.network.next[node].iter().zip(0..).filter_map(|(&(via, length), turn)| {
            let (key, rest) = self.ahead[via];
            key.map(|key| Way { turn, key: key as usize, length: billionths(length) + rest })
        })
    }

    /// To the goals `at` a node, and to those that the keys at the ends of its `ways` know.
    fn leads_from(
        &self,
        at: &Key,
        subject: Option<usize>,
        ways: impl Iterator<Item = Way>,
    ) -> impl Iterator<Item = Lead> {
        let goals = self.all(at.node, at.goal, self.goal).take(MOST_GOALS);
        let here = goals.map(|goal| Lead { goal, distance: 0.0, passed: None, next: None });
        let later = ways.flat_map(|way| self.known(way.key).map(move |lead| way.before(lead)));
        here.chain(later).filter_map(move |lead| self.passing(at, subject, lead))
    }

    /// The objects of `target` at `node`. Mostly the `first` is all, and the network is not asked.
    fn all(
        &self,
        node: usize,
        first: Option<(u32, bool)>,
        target: &'a Target,
    ) -> impl Iterator<Item = u32> {
        let more = first.filter(|own| own.1).map(|_| self.network.found(node, target).skip(1));
        first.map(|own| own.0).into_iter().chain(more.into_iter().flatten().map(narrow))
    }

    /// Notes what `lead` passes `at` a node, which its ends are not. `None` if it is right from now on.
    fn passing(&self, at: &Key, subject: Option<usize>, lead: Lead) -> Option<Lead> {
        let is_other = |&own: &u32| own != lead.goal && Some(own as usize) != subject;
        let passed = at
            .passed
            .and_then(|own| self.all(at.node, Some(own), self.passed).find(is_other))
            .or(lead.passed);
        (self.forbids || passed.is_none()).then_some(Lead { passed, ..lead })
    }

    /// The nearest goals that `subject` reaches in the wrong way. `starts` are sorted.
    pub fn from(&self, subject: usize, starts: &[usize]) -> Vec<Breach> {
        let mut found = Vec::new();
        for &start in starts {
            let is_wrong =
                |own: &Lead| own.goal != narrow(subject) && own.passed.is_some() == self.forbids;
            // A path along an area does not pass that area. It starts again at the next node.
            let restarts = |own: &Lead| {
                let next = own.next.map(|(turn, _)| self.network.next[start][usize::from(turn)].0);
                own.passed == Some(narrow(subject))
                    && next.is_some_and(|next| starts.binary_search(&next).is_ok())
            };
            let ends =
                self.is_first && self.network.found(start, self.goal).any(|own| own != subject);
            let at = Key::at(self.network, start, self.goal, self.passed);
            let leads =
                self.leads_from(&at, Some(subject), self.ways_from(start).filter(|_| !ends));
            found.extend(
                leads.filter(|own| is_wrong(own) && !restarts(own)).map(|own| (start, own)),
            );
        }
        keep_nearest(&mut found, MOST_BREACHES, |own| &own.1);
        let breach = |(start, Lead { goal, distance, passed, next })| {
            let onward = |&(node, next): &(usize, Option<(u8, bool)>)| {
                let (turn, passes) = next?;
                let node = self.network.next[node][usize::from(turn)].0;
                let key = self.ahead[node].0? as usize;
                let lead = self.leads.of(state(key, passes)).iter().find(|own| own.goal == goal)?;
                Some((
                    node,
                    if self.keys[key].node == node { lead.next } else { Some((0, passes)) },
                ))
            };
            let nodes = std::iter::successors(Some((start, next)), onward).map(|own| own.0);
            Breach {
                goal: goal as usize,
                distance: distance / 1e9,
                path: self.network.names(nodes),
                passed: passed.map(|own| own as usize),
            }
        };
        found.into_iter().map(breach).collect()
    }
}

/// A ring with no key node leads nowhere.
fn ahead(network: &Network, keys: &[Key]) -> Vec<(Option<u32>, f64)> {
    let mut ahead = vec![(None, 0.0); network.nodes.len()];
    let mut is_seen = vec![false; ahead.len()];
    for (index, key) in keys.iter().enumerate() {
        ahead[key.node] = (Some(narrow(index)), 0.0);
        is_seen[key.node] = true;
    }
    let mut chain = Vec::new();
    for first in 0..ahead.len() {
        let mut node = first;
        while !replace(&mut is_seen[node], true) {
            chain.push(node);
            node = network.next[node][0].0;
        }
        while let Some(earlier) = chain.pop() {
            let (next, length) = network.next[earlier][0];
            let (key, rest) = ahead[next];
            ahead[earlier] = (key, billionths(length) + rest);
        }
    }
    ahead
}
