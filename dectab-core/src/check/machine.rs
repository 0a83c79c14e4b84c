//! Checks the states and transitions of a machine.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checker, ColumnSet, OutOfSteps, Query};
use crate::finding::{Finding, Kind, MachineFault};
use crate::source::Place;
use crate::table::{Case, ClassSet, Cube, Machine, Named};

/// For each state, the columns that can be chosen in it, each with a case for which it is.
type Choices = Vec<Vec<(usize, Case)>>;

struct Graph<'a> {
    machine: &'a Machine,
    states: Vec<&'a Named>,
    choices: Choices,
    /// For each state, the other states that one transition leads to.
    next: Vec<BTreeSet<usize>>,
    is_reachable: Vec<bool>,
}

impl Checker<'_> {
    /// Returns the most evaluations that one call can take.
    pub(super) fn check_machine(&mut self, machine: &Machine) -> Result<usize, OutOfSteps> {
        let states: Vec<&Named> =
            self.table.domain(machine.row).named().map(|(_, named)| named).collect();
        let choices = self.choices(machine, states.len())?;
        let targets = |(state, choices): (usize, &Vec<(usize, Case)>)| {
            choices
                .iter()
                .filter_map(|&(column, _)| machine.targets[column])
                .filter(|&to| to != state)
                .collect()
        };
        let next: Vec<BTreeSet<usize>> = choices.iter().enumerate().map(targets).collect();
        let mut is_reachable = vec![false; states.len()];
        reach(&next, machine.initial, &mut is_reachable);
        let graph = Graph { machine, states, choices, next, is_reachable };

        let mut faults = graph.unreachable_states();
        faults.extend(graph.dead_ends());
        faults.extend(self.stays(&graph));
        let depth = graph.choice_depth().unwrap_or_else(|cycle| {
            let names = cycle.iter().map(|&state| graph.name(state)).collect();
            faults.push((graph.states[cycle[0]].place, MachineFault::Cycle(names)));
            0
        });
        if !machine.allowed.is_empty() {
            faults.extend(self.undeclared(&graph));
            faults.extend(graph.untaken());
        }
        self.findings.extend(
            faults.into_iter().map(|(place, fault)| Finding::new(place, Kind::Machine(fault))),
        );
        Ok(1 + depth)
    }

    /// A column counts only in those states in which no earlier column takes all its cases.
    fn choices(&self, machine: &Machine, states: usize) -> Result<Choices, OutOfSteps> {
        let table = self.table;
        let mut choices = vec![Vec::new(); states];
        let any_state = ClassSet::run(0..states);
        for (column, cube) in table.columns.iter().map(|column| &column.cube).enumerate() {
            for state in cube.get(machine.row).unwrap_or(&any_state).iter() {
                self.search.budget.spend(table.conditions.len() + 16)?;
                let Some(within) = cube.intersection(&Cube::of_class(machine.row, state)) else {
                    continue;
                };
                let query = Query::new(&within, ColumnSet::before(table, column));
                let case = self.search.plain_case(&query)?;
                choices[state].extend(case.map(|case| (column, case)));
            }
        }
        Ok(choices)
    }

    fn cell(&self, machine: &Machine, column: usize) -> Place {
        self.table.actions[machine.action].cells[column].place
    }

    fn stays(&self, graph: &Graph) -> Vec<(Place, MachineFault)> {
        let machine = graph.machine;
        let stay = |&state: &usize| {
            let stays = |(column, _): &&(usize, Case)| {
                machine.targets[*column].is_none_or(|to| to == state)
            };
            let (column, case) = graph.choices[state].iter().find(stays)?;
            let case = self.table.cases(&[Cube::of_case(case)]);
            let fault = MachineFault::Stays {
                state: graph.name(state),
                column: self.table.column_ref(*column),
                case,
            };
            Some((self.cell(machine, *column), fault))
        };
        machine.transient.iter().collect::<BTreeSet<_>>().into_iter().filter_map(stay).collect()
    }

    fn undeclared(&self, graph: &Graph) -> Vec<(Place, MachineFault)> {
        let machine = graph.machine;
        let allowed: BTreeSet<(usize, usize)> =
            machine.allowed.iter().map(|allowed| (allowed.from, allowed.to)).collect();
        let mut by_column: BTreeMap<(usize, usize), Vec<(usize, &Case)>> = BTreeMap::new();
        for (from, column, to, case) in
            graph.transitions().filter(|&(from, _, to, _)| !allowed.contains(&(from, to)))
        {
            by_column.entry((column, to)).or_default().push((from, case));
        }
        let fault = |((column, to), sources): ((usize, usize), Vec<(usize, &Case)>)| {
            let fault = MachineFault::Undeclared {
                column: self.table.column_ref(column),
                from: sources.iter().map(|&(from, _)| graph.name(from)).collect(),
                to: graph.name(to),
                case: self.table.cases(&[Cube::of_case(sources[0].1)]),
            };
            (self.cell(machine, column), fault)
        };
        by_column.into_iter().map(fault).collect()
    }
}

/// Marks what `start` leads to, and returns the states that were not marked before.
fn reach(next: &[BTreeSet<usize>], start: usize, is_marked: &mut [bool]) -> Vec<usize> {
    let mut reached = Vec::new();
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_marked[state], true) {
            reached.push(state);
            pending.extend(next[state].iter().rev());
        }
    }
    reached
}

impl Graph<'_> {
    fn name(&self, state: usize) -> String {
        self.states[state].text()
    }

    /// From, column, to, and a case.
    fn transitions(&self) -> impl Iterator<Item = (usize, usize, usize, &Case)> {
        self.choices.iter().enumerate().flat_map(move |(from, choices)| {
            choices.iter().filter_map(move |(column, case)| {
                Some((from, *column, self.machine.targets[*column]?, case))
            })
        })
    }

    /// One finding for each state that nothing leads to, with the states that only it leads to.
    fn unreachable_states(&self) -> Vec<(Place, MachineFault)> {
        let entered: BTreeSet<usize> = self.next.iter().flatten().copied().collect();
        let mut roots: Vec<usize> = (0..self.states.len()).collect();
        roots.sort_by_key(|state| entered.contains(state));
        let mut is_reported = self.is_reachable.clone();
        let report = |root: usize| {
            let reached = reach(&self.next, root, &mut is_reported);
            let behind = reached.get(1..)?.iter().map(|&state| self.name(state)).collect();
            let is_a_target =
                !entered.contains(&root) && self.machine.targets.contains(&Some(root));
            let state = self.name(root);
            let initial = self.name(self.machine.initial);
            Some((
                self.states[root].place,
                MachineFault::Unreachable { state, initial, behind, is_a_target },
            ))
        };
        roots.into_iter().filter_map(report).collect()
    }

    fn dead_ends(&self) -> impl Iterator<Item = (Place, MachineFault)> {
        // A transient state with no way out is reported as one that can be stayed in.
        let is_excused = |state: &usize| {
            self.machine.terminal.contains(state) || self.machine.transient.contains(state)
        };
        let states = (0..self.states.len())
            .filter(|&state| self.is_reachable[state] && self.next[state].is_empty());
        states
            .filter(move |state| !is_excused(state))
            .map(|state| (self.states[state].place, MachineFault::NoWayOut(self.name(state))))
    }

    fn untaken(&self) -> Vec<(Place, MachineFault)> {
        let taken: BTreeSet<(usize, usize)> =
            self.transitions().map(|(from, _, to, _)| (from, to)).collect();
        // If either state is unreachable, its own finding says it all.
        let untaken = self.machine.allowed.iter().filter(|allowed| {
            !taken.contains(&(allowed.from, allowed.to))
                && self.is_reachable[allowed.from]
                && self.is_reachable[allowed.to]
        });
        untaken
            .map(|allowed| {
                (
                    allowed.place,
                    MachineFault::Untaken {
                        from: self.name(allowed.from),
                        to: self.name(allowed.to),
                    },
                )
            })
            .collect()
    }

    /// The longest chain of transient states, or some that form a cycle.
    fn choice_depth(&self) -> Result<usize, Vec<usize>> {
        let mut left: BTreeSet<usize> = self.machine.transient.iter().copied().collect();
        let mut depth = 0;
        // Peel off the states that lead to no other. What cannot be peeled leads into a cycle.
        loop {
            let inner: BTreeSet<usize> = left
                .iter()
                .copied()
                .filter(|&state| !self.next[state].is_disjoint(&left))
                .collect();
            if inner.len() == left.len() {
                break;
            }
            (left, depth) = (inner, depth + 1);
        }
        let Some(&start) = left.first() else { return Ok(depth) };
        let mut path = vec![start];
        while let Some(&next) = self.next[path[path.len() - 1]].intersection(&left).next() {
            if let Some(at) = path.iter().position(|&state| state == next) {
                path.drain(..at);
                break;
            }
            path.push(next);
        }
        Err(path)
    }
}
