//! The fourth stage: proofs about all cases of a table, none of which lists the cases.

mod columns;
mod dead;
pub(crate) mod gap;
mod machine;
mod order;
mod outcome;
mod overlap;
mod property;
mod sat;
mod search;

use std::collections::{BTreeMap, BTreeSet};

use crate::finding::{Finding, Limit};
use crate::source::Place;
use crate::syntax::Hit;
use crate::table::Table;

pub(crate) use columns::ColumnSet;
use search::Answer;
pub(crate) use search::{OutOfSteps, Query, Search};

/// What only rustc can decide, because the macro cannot see which variants an enum has.
///
/// A row is *closed* if its cells name every value of its type.
#[derive(Default)]
pub(crate) struct Deferred {
    /// In each of these sets of rows, at least one row must be closed.
    pub closed: BTreeSet<Vec<usize>>,
    /// The same, or else the property at that place is broken.
    pub closed_for_property: BTreeMap<Vec<usize>, Place>,
    /// What only a value that no cell names can reach.
    pub reachable: Vec<Reachable>,
    /// The most evaluations that one call of a machine can take.
    pub most_evaluations: usize,
}

impl Deferred {
    /// Whether the table compiles only if `row` has no value but those that it names.
    pub fn is_closed(&self, row: usize) -> bool {
        self.closed.contains([row].as_slice())
    }

    /// How many classes of `row` exist.
    pub fn classes(&self, table: &Table, row: usize) -> usize {
        table.domain(row).len() - usize::from(self.is_closed(row))
    }

    /// Each set of rows of which one must be closed, for whatever reason.
    #[cfg(any(test, feature = "review"))]
    pub fn all_closed(&self) -> BTreeSet<&Vec<usize>> {
        self.closed.iter().chain(self.closed_for_property.keys()).collect()
    }
}

pub(crate) struct Reachable {
    pub what: Waiting,
    /// In at least one of these sets of rows, no row may be closed.
    pub if_open: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Waiting {
    Column(usize),
    /// The right side of a property.
    Premise(Place),
}

pub(crate) fn check(table: &Table, findings: &mut Vec<Finding>) -> Deferred {
    let mut checker =
        Checker { search: Search::new(table), table, findings, deferred: Deferred::default() };
    if let Err(OutOfSteps) = checker.run() {
        checker.findings.push(Finding::new(table.divider, Limit::SolverSteps));
    }
    checker.deferred
}

struct Checker<'a> {
    table: &'a Table,
    search: Search<'a>,
    findings: &'a mut Vec<Finding>,
    deferred: Deferred,
}

impl Checker<'_> {
    fn run(&mut self) -> Result<(), OutOfSteps> {
        let options = &self.table.options;
        if options.hit != Hit::All {
            self.find_gaps()?;
        }
        if options.hit == Hit::Unique {
            self.find_overlaps()?;
        }
        let dead = self.find_dead_columns()?;
        if options.order.is_some() {
            self.check_order(&dead)?;
        }
        if let Some(machine) = &self.table.machine {
            self.deferred.most_evaluations = self.check_machine(machine)?;
        }
        self.table.properties.iter().try_for_each(|property| self.check_property(property))
    }
}
