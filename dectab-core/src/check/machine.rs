//! Checks the states and transitions of a machine.

use std::collections::HashSet;

use super::Waiting;
use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Checker, Query};
use crate::finding::{Finding, Kind, MachineFault};
use crate::ids::{ClassId, ColumnId, IndexVec, StateId};
use crate::location::Location;
use crate::sorting::sort_by_number;
use crate::table::{Case, Cube, Machine, Named, Table};

/// A column that can be chosen in a state.
struct Choice {
    column: ColumnId,
    /// `None` if it sets no state.
    to: Option<StateId>,
    /// A case in which it is chosen.
    case: Case,
}

/// Each list is in rising order.
type Successors = IndexVec<StateId, Vec<StateId>>;
type Fault = (Location, MachineFault);

struct StateGraph<'a> {
    table: &'a Table,
    machine: &'a Machine,
    states: IndexVec<StateId, &'a Named>,
    choices: IndexVec<StateId, Vec<Choice>>,
    /// For each state, the other states that one transition leads to.
    next: Successors,
    is_reachable: IndexVec<StateId, bool>,
}

impl Checker<'_> {
    /// Tells whether each call is sure to end.
    pub(super) fn check_machine(&mut self, machine: &Machine) -> Result<bool, OutOfSteps> {
        let table = self.table;
        let states: IndexVec<StateId, &Named> =
            table.domain(machine.row).outer().named().map(|(_, named)| named).collect();
        let choices = self.choices(machine, states.len())?;
        let successors = |(state, choices): (StateId, &Vec<Choice>)| {
            sorted(
                choices.iter().filter_map(|choice| choice.to).filter(|&to| to != state).collect(),
            )
        };
        let next: Successors = choices.iter_enumerated().map(successors).collect();
        let mut is_reachable = IndexVec::from_vec(vec![false; states.len()]);
        for &start in machine.external.iter().chain([&machine.initial]) {
            reach(&next, start, &mut is_reachable);
        }
        let graph = StateGraph { table, machine, states, choices, next, is_reachable };

        let mut faults = graph.unreachable_states();
        faults.extend(graph.dead_ends());
        faults.extend(graph.stays());
        match graph.transient_layers() {
            Ok(layers) => {
                self.deferred.most_evaluations = 1 + layers.len();
                self.deferred.transient_order = layers.into_iter().rev().flatten().collect();
            }
            Err(cycle) => {
                let names = cycle.iter().map(|&state| graph.name(state)).collect();
                faults.push((graph.states[cycle[0]].location, MachineFault::Cycle(names)));
            }
        }
        if !machine.allowed.is_empty() {
            faults.extend(graph.undeclared());
            faults.extend(graph.untaken());
        }
        let is_endless = |(_, fault): &Fault| {
            matches!(fault, MachineFault::Stays { .. } | MachineFault::Cycle(_))
        };
        let do_calls_end = !faults.iter().any(is_endless);
        self.findings.extend(
            faults
                .into_iter()
                .map(|(location, fault)| Finding::new(location, Kind::Machine(fault))),
        );
        Ok(do_calls_end)
    }

    /// A column counts only in those states in which no earlier column takes all its cases.
    fn choices(
        &mut self,
        machine: &Machine,
        states: usize,
    ) -> Result<IndexVec<StateId, Vec<Choice>>, OutOfSteps> {
        let table = self.table;
        let mut choices: IndexVec<StateId, Vec<Choice>> = (0..states).map(|_| Vec::new()).collect();
        for column in table.columns.indices() {
            let cube = table.cube(column);
            let tested = cube.get(machine.row);
            let is_in = |&state: &StateId| {
                tested.is_none_or(|classes| classes.meets(&machine.classes[state]))
            };
            let own: Vec<StateId> =
                match tested.filter(|_| table.domain(machine.row).nest.is_none()) {
                    Some(classes) => classes.iter().map(ClassId::state).collect(),
                    None => StateId::first(states).filter(is_in).collect(),
                };
            for &state in &own {
                self.search.budget.spend(table.conditions.len() + table.actions.len() + 16)?;
                let Some(within) = cube.intersection(&machine.cube(state)) else { continue };
                let query = Query::new(&within, ColumnSet::before(table, column));
                let Some(case) = self.search.plain_case(&query)? else { continue };
                let to = table.transition(column, Some(state));
                if own.len() > 1 && to.is_some_and(|to| to != state) {
                    self.need_values(query, Waiting::Transition(column))?;
                }
                choices[state].push(Choice { column, to, case });
            }
        }
        Ok(choices)
    }
}

fn sorted(mut states: Vec<StateId>) -> Vec<StateId> {
    sort_by_number(&mut states, |state| state.index());
    states.dedup();
    states
}

/// Marks what `start` leads to, and returns the states that were not marked before.
fn reach(
    next: &Successors,
    start: StateId,
    is_marked: &mut IndexVec<StateId, bool>,
) -> Vec<StateId> {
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

impl StateGraph<'_> {
    fn name(&self, state: StateId) -> String {
        self.states[state].text()
    }

    /// Where `column` names its state.
    fn cell(&self, column: ColumnId) -> Location {
        self.table.actions[self.machine.action].cell(column).location
    }

    /// From, to, and how.
    fn transitions(&self) -> impl Iterator<Item = (StateId, StateId, &Choice)> {
        self.choices.iter_enumerated().flat_map(|(from, choices)| {
            choices.iter().filter_map(move |choice| Some((from, choice.to?, choice)))
        })
    }

    /// One finding for each state that nothing leads to, with the states that only it leads to.
    fn unreachable_states(&self) -> Vec<Fault> {
        let entered = sorted(self.next.raw.concat());
        let is_entered = |state: &StateId| entered.binary_search(state).is_ok();
        let mut roots: Vec<StateId> = self.states.indices().collect();
        sort_by_number(&mut roots, |state| is_entered(state).into());
        let mut is_reported = self.is_reachable.clone();
        let report = |root: StateId| {
            let reached = reach(&self.next, root, &mut is_reported);
            let fault = MachineFault::Unreachable {
                behind: reached.get(1..)?.iter().map(|&state| self.name(state)).collect(),
                state: self.name(root),
                initial: self.name(self.machine.initial),
                is_a_target: !is_entered(&root) && self.machine.targets.contains(&Some(root)),
            };
            Some((self.states[root].location, fault))
        };
        roots.into_iter().filter_map(report).collect()
    }

    fn dead_ends(&self) -> impl Iterator<Item = Fault> {
        // A transient state with no way out is reported as one that can be stayed in.
        let is_dead_end = |state: &StateId| {
            self.is_reachable[*state]
                && self.next[*state].is_empty()
                && !self.machine.terminal.contains(state)
                && !self.machine.external.contains(state)
                && !self.machine.transient.contains(state)
        };
        let fault = |state: StateId| {
            (self.states[state].location, MachineFault::NoWayOut(self.name(state)))
        };
        self.states.indices().filter(is_dead_end).map(fault)
    }

    fn stays(&self) -> Vec<Fault> {
        let stay = |&state: &StateId| {
            let choice =
                self.choices[state].iter().find(|choice| choice.to.is_none_or(|to| to == state))?;
            let fault = MachineFault::Stays {
                state: self.name(state),
                column: self.table.column_ref(choice.column),
                case: self.table.cases(&[Cube::of_case(&choice.case)]),
            };
            Some((self.cell(choice.column), fault))
        };
        sorted(self.machine.transient.clone()).iter().filter_map(stay).collect()
    }

    fn undeclared(&self) -> Vec<Fault> {
        let allowed: HashSet<_> =
            self.machine.allowed.iter().map(|allowed| (allowed.from, allowed.to)).collect();
        let mut others: Vec<_> =
            self.transitions().filter(|&(from, to, _)| !allowed.contains(&(from, to))).collect();
        sort_by_number(&mut others, |(_, _, choice)| choice.column.index());
        let mut faults = Vec::new();
        for sources in others.chunk_by(|one, other| one.2.column == other.2.column) {
            let (_, to, &Choice { column, ref case, .. }) = sources[0];
            let fault = MachineFault::Undeclared {
                column: self.table.column_ref(column),
                from: sources.iter().map(|&(from, ..)| self.name(from)).collect(),
                to: self.name(to),
                case: self.table.cases(&[Cube::of_case(case)]),
            };
            faults.push((self.cell(column), fault));
        }
        faults
    }

    fn untaken(&self) -> Vec<Fault> {
        let taken: HashSet<_> = self.transitions().map(|(from, to, _)| (from, to)).collect();
        let mut faults = Vec::new();
        for allowed in &self.machine.allowed {
            // If either state is unreachable, its own finding says it all.
            let is_in_use = self.is_reachable[allowed.from] && self.is_reachable[allowed.to];
            if is_in_use && !taken.contains(&(allowed.from, allowed.to)) {
                let fault = MachineFault::Untaken {
                    from: self.name(allowed.from),
                    to: self.name(allowed.to),
                };
                faults.push((allowed.location, fault));
            }
        }
        faults
    }

    /// The transient states in layers, each of which leads only to earlier ones. Or else some
    /// that form a cycle.
    fn transient_layers(&self) -> Result<Vec<Vec<StateId>>, Vec<StateId>> {
        let mut left = sorted(self.machine.transient.clone());
        let next_among = |state: StateId, among: &[StateId]| {
            self.next[state].iter().copied().find(|next| among.binary_search(next).is_ok())
        };
        let mut layers = Vec::new();
        // Peel off the states that lead to no other. What cannot be peeled leads into a cycle.
        loop {
            let (outer, inner): (Vec<_>, _) =
                left.iter().partition(|&&state| next_among(state, &left).is_none());
            if outer.is_empty() {
                break;
            }
            layers.push(outer);
            left = inner;
        }
        let Some(&start) = left.first() else { return Ok(layers) };
        let mut path = vec![start];
        while let Some(next) = next_among(path[path.len() - 1], &left) {
            if let Some(at) = path.iter().position(|&state| state == next) {
                path.drain(..at);
                break;
            }
            path.push(next);
        }
        Err(path)
    }
}
