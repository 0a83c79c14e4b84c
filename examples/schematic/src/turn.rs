//! Turns every run to read from left to right, and cuts those that close a loop.

use std::collections::{BinaryHeap, HashMap};

use fastrand::Rng;
use station::{PartId, Port, Station};

use crate::runs::{Run, Stop};

pub struct Turned {
    pub runs: Vec<Run>,
    /// The junctions and track ends, each after those that have a run to it.
    pub order: Vec<PartId>,
    pub cuts: usize,
}

struct Turner<'a> {
    station: &'a Station,
    runs: Vec<Run>,
    rng: &'a mut Rng,
    junctions: Vec<PartId>,
    /// The runs at each junction.
    at: HashMap<PartId, Vec<usize>>,
    /// Whether each junction has its up side at the left.
    flips: HashMap<PartId, bool>,
    is_cut: Vec<bool>,
}

pub fn turn(station: &Station, runs: &[Run], rng: &mut Rng) -> Turned {
    let mut at: HashMap<PartId, Vec<usize>> = HashMap::new();
    for (index, run) in runs.iter().enumerate() {
        for port in run.ports().into_iter().flatten() {
            at.entry(port.part).or_default().push(index);
        }
    }
    let mut junctions: Vec<PartId> = at.keys().copied().collect();
    junctions.sort_unstable();
    let flips = HashMap::new();
    let is_cut = vec![false; runs.len()];
    let mut turner = Turner { station, runs: runs.to_vec(), rng, junctions, at, flips, is_cut };
    for root in turner.junctions.clone() {
        turner.flip_from(root);
    }
    turner.cut_reversing_loops();
    let order = turner.sort();
    turner.finish(order)
}

impl Turner<'_> {
    fn is_up(&self, port: Port) -> bool {
        self.station.parts[port.part].kind.is_up(port.index)
    }

    fn is_at_right(&self, port: Port) -> bool {
        self.is_up(port) != self.flips[&port.part]
    }

    /// Spreads in a random order, and then mirrors it all if most track would run down.
    fn flip_from(&mut self, root: PartId) {
        let mut pending = BinaryHeap::from([(0, root, false)]);
        let mut reached = Vec::new();
        let mut drift = 0;
        while let Some((_, part, is_flipped)) = pending.pop() {
            if self.flips.contains_key(&part) {
                continue;
            }
            self.flips.insert(part, is_flipped);
            reached.push(part);
            for run in self.at[&part].iter().map(|&index| &self.runs[index]) {
                let Some([first, second]) = run.ports() else { continue };
                let (near, far) =
                    if first.part == part { (first, second) } else { (second, first) };
                let goes_right = self.is_at_right(near);
                drift += if goes_right == (near == first) { run.drift() } else { -run.drift() };
                pending.push((self.rng.u32(..), far.part, self.is_up(far) == goes_right));
            }
        }
        for part in reached.into_iter().filter(|_| drift < 0) {
            self.flips.entry(part).and_modify(|is_flipped| *is_flipped ^= true);
        }
    }

    /// Such a run joins two right sides, or two left ones. Now and then any other is cut too, which
    /// may save a flyover.
    fn cut_reversing_loops(&mut self) {
        let extra = self.rng.choice(0..self.runs.len()).filter(|_| self.rng.u8(..4) == 0);
        for index in 0..self.runs.len() {
            let Some(ports) = self.runs[index].ports() else { continue };
            let is_inner = ports.iter().all(|port| self.at[&port.part].len() > 1);
            let [first, second] = ports.map(|port| self.is_at_right(port));
            self.is_cut[index] = first == second || is_inner && extra == Some(index);
            if !first {
                self.runs[index].reverse();
            }
        }
    }

    /// The whole runs that have `part` at that `side`, each with the junction at its other end.
    fn neighbours(&self, part: PartId, side: usize) -> impl Iterator<Item = (usize, PartId)> {
        self.at[&part].iter().filter(|&&index| !self.is_cut[index]).filter_map(move |&index| {
            let ports = self.runs[index].ports()?;
            (ports[side].part == part).then_some((index, ports[1 - side].part))
        })
    }

    /// Depth first. A way back to a junction that is still waiting is an oval, and is cut anywhere.
    fn sort(&mut self) -> Vec<PartId> {
        let (mut order, mut is_placed) = (Vec::new(), HashMap::<PartId, bool>::new());
        for root in self.junctions.clone() {
            let mut path = vec![(root, 0)];
            while let Some(&(part, _)) = path.last().filter(|_| is_placed.get(&root) != Some(&true))
            {
                is_placed.insert(part, false);
                let mut earlier = self.neighbours(part, 1);
                let next = earlier.find(|(_, other)| is_placed.get(other) != Some(&true));
                drop(earlier);
                let Some((run, other)) = next else {
                    is_placed.insert(part, true);
                    order.push(part);
                    path.pop();
                    continue;
                };
                if !is_placed.contains_key(&other) {
                    path.push((other, run));
                    continue;
                }
                let start = path.iter().rposition(|&(own, _)| own == other).unwrap_or(0);
                let depth = self.rng.usize(start + 1..=path.len());
                self.is_cut[path.get(depth).map_or(run, |&(_, own)| own)] = true;
                for (given_up, _) in path.drain(depth..) {
                    is_placed.remove(&given_up);
                }
            }
        }
        order
    }

    fn finish(mut self, order: Vec<PartId>) -> Turned {
        let mut cuts = self.runs.iter().filter(|run| run.ports().is_none()).count();
        for index in 0..self.is_cut.len() {
            if !self.is_cut[index] {
                continue;
            }
            cuts += 1;
            let joint = self.rng.choice(joints(self.station, &self.runs[index])).unwrap_or(0);
            let run = &mut self.runs[index];
            let last = std::mem::replace(&mut run.ends[1], Stop::Cut(cuts));
            let second = Run { ends: [Stop::Cut(cuts), last], parts: run.parts.split_off(joint) };
            self.runs.push(second);
        }
        for index in 0..self.runs.len() {
            let is_backwards = match self.runs[index].ends {
                [Stop::Port(port), _] => !self.is_at_right(port),
                [_, Stop::Port(port)] => self.is_at_right(port),
                _ => false,
            };
            if is_backwards {
                self.runs[index].reverse();
            }
        }
        Turned { runs: self.runs, order, cuts }
    }
}

/// The places where a cut splits no section or block, each as the number of parts before it.
fn joints(station: &Station, run: &Run) -> Vec<usize> {
    let [first, last] = run.ends.map(Stop::port);
    let along = first.iter().chain(&run.parts).chain(&last);
    let parts: Vec<_> = along.map(|port| &station.parts[port.part]).collect();
    let is_joint = |&index: &usize| {
        let one = parts[index];
        let other = parts[index + 1];
        one.section != other.section && (one.block.is_none() || one.block != other.block)
    };
    (0..parts.len() - 1).filter(is_joint).collect()
}
