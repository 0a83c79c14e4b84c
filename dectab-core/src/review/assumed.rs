//! The cases that assumptions exclude, and what runs in them.

use super::Reviewed;
use crate::check::{ColumnSet, OutOfSteps, Query, Search};
use crate::table::{Assumption, Case, Cube, Formula, Table};

/// An assumption that does not hold, so that no column runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exclusion {
    /// What stands between `@assume` and any `else`.
    pub assumption: String,
    /// What runs in place of a column. With nothing, the table panics.
    pub otherwise: Option<String>,
}

impl Exclusion {
    pub(super) fn of(assumption: &Assumption) -> Self {
        let otherwise = assumption.otherwise.as_ref().map(|statement| statement.code.text.clone());
        Self { assumption: assumption.text.clone(), otherwise }
    }

    /// What happens, as a line among actions.
    #[must_use]
    pub fn line(&self) -> String {
        self.otherwise.clone().unwrap_or_else(|| "(panics)".to_owned())
    }
}

/// For each of `assumptions`, the cases in which it is the first that fails.
pub(super) fn failures(table: &Table, assumptions: &[Assumption]) -> Vec<(Exclusion, Formula)> {
    let mut earlier = Formula::TRUE;
    let failure = |assumption: &Assumption| {
        let fails = earlier.clone().and(table.not(assumption.holds.clone()));
        earlier = earlier.clone().and(assumption.holds.clone());
        (Exclusion::of(assumption), fails)
    };
    assumptions.iter().map(failure).collect()
}

/// A part of `region` around `case` in all of which `formula` holds, as it does in `case`.
pub(super) fn narrowed(region: Cube, case: &Case, formula: &Formula) -> Cube {
    match formula {
        _ if formula.covers(&region) => region,
        Formula::Is(row, classes) => {
            region.intersection(&Cube::of_classes(*row, classes.clone())).unwrap_or(region)
        }
        Formula::All(parts) => {
            parts.iter().fold(region, |region, part| narrowed(region, case, part))
        }
        Formula::Any(parts) => match parts.iter().find(|part| part.holds(case)) {
            Some(part) => narrowed(region, case, part),
            None => region,
        },
    }
}

impl Reviewed {
    /// Each assumption that is the first to fail in some case of `within`, with such a case.
    pub(super) fn exclusions(&self, within: &Cube) -> Result<Vec<(Exclusion, Case)>, OutOfSteps> {
        let table = &self.table;
        let mut found = Vec::new();
        if table.assumptions.is_empty() {
            return Ok(found);
        }
        let search = Search::new(table).without_assumptions();
        for (exclusion, fails) in failures(table, &table.assumptions) {
            let query = Query::new(within, ColumnSet::none(table)).requiring(fails);
            found.extend(search.plain_case(&query)?.map(|case| (exclusion, case)));
        }
        Ok(found)
    }
}
