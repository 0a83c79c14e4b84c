//! Checks each property, and leaves to rustc what its proof takes for granted.

use super::budget::OutOfSteps;

use super::proof::{Proof, prove};
use super::search::{Checker, Query, Search};
use super::trust::Trust;
use super::{Need, Waiting};
use crate::finding::{Finding, Kind, Mistake};
use crate::ids::StateId;
use crate::table::{Property, Table};

impl Checker<'_> {
    pub(super) fn check_property(&mut self, property: &Property) -> Result<(), OutOfSteps> {
        let table = self.table;
        let subject = table.subject(property);
        if let Some(target) =
            subject.filter(|target| table.options.sealed && !target.can_be_sealed())
        {
            self.findings.push(Finding::new(
                property.location,
                Mistake::CannotSeal(target.code.text.clone()),
            ));
            return Ok(());
        }
        let premise = Query::of_formula(table, property.premise.clone());
        if !self.require_case(premise, Waiting::Premise(property.premise_location))? {
            self.findings.push(Finding::new(property.premise_location, Kind::Vacuous));
            return Ok(());
        }
        match prove_with_few_holds(table, self.search, property, &self.deferred.transient_order)? {
            (Proof::Fails(broken), _) => {
                self.findings.push(Finding::new(property.location, Kind::Broken(*broken)));
            }
            (Proof::Holds(empty), trust) => {
                self.deferred.need_empty(empty, Need::Property(property.location));
                trust.defer(subject, property.location, &mut self.deferred);
            }
        }
        Ok(())
    }
}

/// Tries with no optional hold, then with all, and then gives up each that it can do without.
fn prove_with_few_holds<'a>(
    table: &'a Table,
    search: &Search,
    property: &Property,
    order: &[StateId],
) -> Result<(Proof, Trust<'a>), OutOfSteps> {
    let mut trust = Trust::new(table);
    let mut proof = prove(search, &trust, property, order)?;
    if matches!(&proof, Proof::Holds(empty) if empty.is_empty()) {
        return Ok((proof, trust));
    }
    trust.held = trust.useful_holds(table.subject(property));
    if trust.held.is_empty() {
        return Ok((proof, trust));
    }
    proof = prove(search, &trust, property, order)?;
    if let Proof::Holds(empty) = &proof {
        search.budget.aside(|| {
            for held in trust.held.clone() {
                trust.held.retain(|&other| other != held);
                if !matches!(prove(search, &trust, property, order), Ok(Proof::Holds(own)) if own.iter().all(|set| empty.contains(set))) {
                    trust.held.push(held);
                }
            }
        });
    }
    Ok((proof, trust))
}

/// The calls and macros that a proved property takes on trust: it would fail if they did their worst.
#[cfg(feature = "review")]
pub(crate) fn rests_on<'a>(
    table: &'a Table,
    search: &Search,
    property: &Property,
    order: &[StateId],
) -> Result<Vec<crate::table::Piece<'a>>, OutOfSteps> {
    let (_, mut trust) = prove_with_few_holds(table, search, property, order)?;
    let mut calls: Vec<_> =
        table.pieces().filter(|piece| piece.effects.calls && !table.options.sealed).collect();
    calls.dedup_by_key(|piece| piece.site);
    let mut holds_without = |doubted: &[crate::table::Piece]| {
        trust.doubted = doubted.iter().map(|piece| piece.site).collect();
        Ok(matches!(prove(search, &trust, property, order)?, Proof::Holds(_)))
    };
    if calls.is_empty() || holds_without(&calls)? {
        return Ok(Vec::new());
    }
    let mut harmless = Vec::new();
    let mut needed = Vec::new();
    for call in calls {
        harmless.push(call);
        if !holds_without(&harmless)? {
            needed.extend(harmless.pop());
        }
    }
    Ok(needed)
}
