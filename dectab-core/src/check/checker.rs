//! Runs the checks that a table's options ask for.

use super::budget::OutOfSteps;
use super::search::{Checker, Query, Search};
use super::{Deferred, Waiting, state_place};
use crate::finding::{Finding, Limit, Mistake};
use crate::limits;
use crate::syntax::Hit;
use crate::table::{Formula, Table};

pub(crate) fn check(table: &Table, findings: &mut Vec<Finding>) -> Deferred {
    let search = Search::new(table);
    let mut checker = Checker { table, search: &search, findings, deferred: Deferred::default() };
    if let Err(OutOfSteps) = checker.run() {
        checker.findings.push(Finding::new(table.divider, Limit::SolverSteps));
    }
    if table.options.lazy && lazy_bytes(table) > limits::LOOKUP_BYTES {
        checker.findings.push(Finding::new(table.divider, Limit::LookupBytes));
    }
    checker.deferred
}

/// A lazy table holds a set of columns for each class. No other plan needs more than linear room.
fn lazy_bytes(table: &Table) -> usize {
    let classes: usize = table.conditions.iter().map(|condition| condition.domain.len()).sum();
    classes * table.columns.len().div_ceil(8)
}

impl Checker<'_> {
    fn run(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        self.deferred.hold_bound_places(table);
        if let Some(last) = table.assumptions.last()
            && !self.require_case(
                Query::of_formula(table, Formula::TRUE),
                Waiting::Assumption(last.location),
            )?
        {
            self.findings.push(Finding::new(last.location, Mistake::NoCaseLeft));
            return Ok(());
        }
        match table.options.hit {
            Hit::First => self.find_gaps()?,
            Hit::Unique | Hit::Any => {
                self.find_gaps()?;
                self.find_overlaps()?;
            }
            Hit::All => {}
        }
        let dead = self.find_dead_columns()?;
        if table.options.order.is_some() {
            self.check_order(&dead)?;
        }
        if let Some(machine) = &table.machine {
            // With a transition that the checks do not see, they would all be wrong.
            if let Err(finding) = state_place::guard(table, machine, &mut self.deferred) {
                self.findings.push(finding);
                return Ok(());
            }
            let do_calls_end = self.check_machine(machine)?;
            if do_calls_end && !table.protocols.is_empty() {
                self.check_protocols(machine)?;
            }
        }
        table.properties.iter().try_for_each(|property| self.check_property(property))
    }
}
