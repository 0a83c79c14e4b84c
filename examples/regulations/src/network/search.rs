//! The shortest ways from one object, as far as they matter.

use std::collections::{BinaryHeap, HashSet};

use super::{Hit, Nearest, Network, Target};
use crate::facts::Facts;

/// Keeps its memory from one subject to the next, so that a short search stays short.
pub struct Search {
    /// For each node that was reached, the one before it. A start has itself.
    before: Vec<Option<usize>>,
    reached: Vec<usize>,
}

impl Search {
    pub fn new(network: &Network) -> Self {
        Self { before: vec![None; network.nodes.len()], reached: Vec::new() }
    }

    /// Each goal within `horizon`, the nearest first. If `is_first`, a path ends at its first goal.
    pub fn from(
        &mut self,
        facts: &Facts,
        subject: usize,
        starts: &[usize],
        goal: &Target,
        is_first: bool,
        horizon: f64,
    ) -> Vec<Hit> {
        let network = &facts.network;
        self.reached.drain(..).for_each(|node| self.before[node] = None);
        let mut pending: BinaryHeap<_> =
            starts.iter().map(|&node| Nearest(0.0, (node, node))).collect();
        let mut hits = Vec::new();
        let mut met = HashSet::new();
        while let Some(Nearest(distance, (node, before))) = pending.pop() {
            if distance > horizon
                || !facts.spend(10 + network.places[network.nodes[node].place as usize].len())
            {
                break;
            }
            if self.before[node].is_some() {
                continue;
            }
            self.before[node] = Some(before);
            self.reached.push(node);
            let mut goes_on = true;
            for other in network.found(node, goal).filter(|&other| other != subject) {
                goes_on = !is_first;
                hits.extend(met.insert(other).then_some(Hit { goal: other, distance, node }));
            }
            let next = network.next[node].iter().filter(|_| goes_on);
            pending.extend(next.map(|&(next, length)| Nearest(distance + length, (next, node))));
        }
        hits
    }

    /// The path to a hit of the last search.
    pub fn path(&self, facts: &Facts, hit: &Hit) -> Vec<String> {
        let back = |&node: &usize| self.before[node].filter(|&before| before != node);
        let nodes: Vec<usize> = std::iter::successors(Some(hit.node), back).collect();
        facts.spend(nodes.len());
        facts.network.names(nodes.into_iter().rev())
    }
}
