//! For each state of a search, its few nearest goals, all in one block of memory.

use std::cmp::Ordering;

use crate::lists::narrow;

/// How many goals a state learns: the eight that are reported, the subject itself, and one that
/// does not count as passed since it is the goal.
pub const MOST_GOALS: usize = 10;

/// The shortest way to a goal.
#[derive(Clone, Copy)]
pub struct Lead {
    pub goal: u32,
    /// In whole nanometres, so that equally long paths are equal.
    pub distance: f64,
    /// The first object that it passes.
    pub passed: Option<u32>,
    /// Which way it goes on, and whether it passes anything from there. `None` at the goal.
    pub next: Option<(u8, bool)>,
}

impl Lead {
    /// The nearer first, and then by the order of the file.
    pub fn rank(&self, other: &Self) -> Ordering {
        let nearer = self.distance.total_cmp(&other.distance);
        nearer.then_with(|| (self.goal, self.passed).cmp(&(other.goal, other.passed)))
    }
}

/// Keeps the best lead to each of the `count` nearest goals.
pub fn keep_nearest<T>(all: &mut Vec<T>, count: usize, lead: impl Fn(&T) -> &Lead) {
    all.sort_by(|one, other| lead(one).rank(lead(other)));
    let mut kept = 0;
    for index in 0..all.len() {
        let goal = lead(&all[index]).goal;
        if kept < count && all[..kept].iter().all(|own| lead(own).goal != goal) {
            all.swap(kept, index);
            kept += 1;
        }
    }
    all.truncate(kept);
}

pub struct Leads {
    all: Vec<Lead>,
    /// For each state, where its leads start, and how many they are.
    spans: Vec<[u32; 2]>,
}

impl Leads {
    pub fn new(states: usize) -> Self {
        Self { all: Vec::new(), spans: vec![[0; 2]; states] }
    }

    pub fn of(&self, state: usize) -> &[Lead] {
        let [start, count] = self.spans[state].map(|own| own as usize);
        &self.all[start..start + count]
    }

    /// A list that grows moves to the end, which it can do only [`MOST_GOALS`] times.
    pub fn set(&mut self, state: usize, leads: &[Lead]) {
        let [mut start, count] = self.spans[state].map(|own| own as usize);
        if leads.len() > count {
            start = self.all.len();
            self.all.extend(leads);
        } else {
            self.all[start..start + leads.len()].copy_from_slice(leads);
        }
        self.spans[state] = [start, leads.len()].map(narrow);
    }

    /// Tells whether `state` is better off with it.
    pub fn offer(&mut self, state: usize, lead: Lead) -> bool {
        let known = self.of(state);
        let rival = known.iter().find(|own| own.goal == lead.goal).or(known.get(MOST_GOALS - 1));
        if rival.is_some_and(|rival| rival.rank(&lead).is_le()) {
            return false;
        }
        let mut leads = [known, &[lead]].concat();
        keep_nearest(&mut leads, MOST_GOALS, |own| own);
        self.set(state, &leads);
        true
    }
}
