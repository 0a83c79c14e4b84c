//! Leaves to rustc whether the cases that a check found have values.
//!
//! The checks take `LOW..HIGH` to hold some value. That can only make them find more gaps and
//! breaches. But a column that lives by it is dead if the constants are equal, so rustc must tell.

use super::budget::OutOfSteps;
use super::gap::widen;
use super::search::{Answer, Checker, Query};
use super::{Inhabited, Reachable, Waiting};
use crate::ids::RowId;
use crate::table::{ClassSet, Cube};

/// Past this, a table whose first chances are all empty is refused, though it may have others.
const MOST_CHANCES: usize = 16;

impl Checker<'_> {
    /// Whether `query` may have a case. If only rustc can tell, it is made to, for the sake of `what`.
    pub(super) fn require_case(&mut self, query: Query, what: Waiting) -> Result<bool, OutOfSteps> {
        match self.search.answer(&query)? {
            Answer::Yes(_) => {}
            Answer::IfInhabited(if_inhabited) => {
                self.deferred.reachable.push(Reachable { what, if_inhabited });
            }
            Answer::No => return Ok(false),
        }
        self.need_values(query, what).map(|()| true)
    }
    /// `query` has a case, on which `what` relies.
    pub(super) fn need_values(
        &mut self,
        mut query: Query,
        what: Waiting,
    ) -> Result<(), OutOfSteps> {
        let Self { table, search, .. } = self;
        if !table.conditions.iter().any(|row| row.domain.has_thresholds()) {
            return Ok(());
        }
        let rivals = search.rivals(&query.within, &query.columns)?;
        let obstacles: Vec<&Cube> = rivals.iter().map(|&rival| table.cube(rival)).collect();
        let required = table.assumed().and(query.required.clone());
        let is_certain = search.certain_case(&query)?.is_some();
        while query.excluded.len() < MOST_CHANCES {
            let case =
                if is_certain { search.certain_case(&query) } else { search.any_case(&query) };
            let Some(case) = case? else { break };
            search.budget.spend(obstacles.iter().map(|cube| cube.tests().len()).sum())?;
            let region = widen(table, &case, &obstacles).intersection(&query.within);
            let pinned = Cube::of_case(&case).filtered(|row| required.tests(row));
            let region = region.and_then(|region| {
                if required.covers(&region) { Some(region) } else { region.intersection(&pinned) }
            });
            let chance = region
                .unwrap_or_else(|| Cube::of_case(&case))
                .filtered(|row| table.domain(row).has_thresholds());
            if chance.tests().is_empty() {
                return Ok(());
            }
            // A variant that may not exist must not stand in for an empty stretch of its row.
            let certain = |(row, classes): &(RowId, ClassSet)| {
                let domain = table.domain(*row);
                (*row, classes.intersection(&domain.doubtful.complement(domain.len())))
            };
            let chance =
                if is_certain { chance.tests().iter().map(certain).collect() } else { chance };
            query.excluded.push(chance);
        }
        self.deferred.inhabited.push(Inhabited { what, chances: query.excluded });
        Ok(())
    }
}
