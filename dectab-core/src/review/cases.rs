//! Test inputs, with the outcome that the table gives each.

use std::collections::HashMap;

use super::influence::Influence;
use super::{Conduct, Reviewed, TooHard};
use crate::check::{ColumnSet, Query, Search};
use crate::ids::{ClassId, ColumnId, IndexVec, RowId};
use crate::table::{Case, Class, ClassSet, Cube};

/// One test.
pub struct TestCase {
    /// Why it is there.
    pub purpose: Purpose,
    /// For each condition, a value as `explain` takes it.
    pub inputs: IndexVec<RowId, String>,
    /// Each column that fires, and what it does.
    pub fired: Vec<(ColumnId, Conduct)>,
}

/// What a test is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It fires this column.
    Column(ColumnId),
    /// It lies next to a boundary of this condition. These come in pairs.
    Boundary(RowId),
    /// It shows that this condition matters. These come in pairs.
    Influence(RowId),
}

impl Reviewed {
    /// One test for each column, two for each boundary, and two for each condition that matters.
    ///
    /// # Errors
    /// If the solver's budget does not suffice.
    pub fn test_cases(&self) -> Result<Vec<TestCase>, TooHard> {
        let table = &self.table;
        let universe = self.universe();
        let search = Search::new(table);
        let outcomes = self.outcomes(&mut HashMap::new());
        let influence = Influence { reviewed: self, search: &search, outcomes: &outcomes };
        let mut tests = Vec::new();
        for column in self.columns() {
            tests.extend(
                self.case_of(&search, column, &universe)?
                    .map(|case| self.test(Purpose::Column(column), &case)),
            );
        }
        for row in table.conditions.indices() {
            let domain = table.domain(row);
            let Some(scale) = domain.scale else { continue };
            for ((below, low), (above, high)) in domain.intervals().zip(domain.intervals().skip(1))
            {
                let classes = [below, above];
                // Best where the outcome changes there, since only then can a test see the boundary.
                let cases = match search.budget.aside(|| influence.between(row, classes))? {
                    Some(cases) => cases.map(Some),
                    None => classes.map(|class| {
                        let within = universe.intersection(&Cube::of_class(row, class))?;
                        search.plain_case(&Query::new(&within, ColumnSet::none(table))).ok()?
                    }),
                };
                for (case, ordinal) in cases.iter().flatten().zip([*low.end(), *high.start()]) {
                    let mut test = self.test(Purpose::Boundary(row), case);
                    test.inputs[row] = scale.text(ordinal);
                    tests.push(test);
                }
            }
        }
        for row in table.conditions.indices() {
            let pair = search.budget.aside(|| influence.of_row(row))?;
            tests
                .extend(pair.iter().flatten().map(|case| self.test(Purpose::Influence(row), case)));
        }
        Ok(tests)
    }

    fn test(&self, purpose: Purpose, case: &Case) -> TestCase {
        let state = self
            .table
            .machine
            .as_ref()
            .and_then(|machine| machine.state_of(&ClassSet::single(case[machine.row])));
        TestCase {
            purpose,
            inputs: case.iter_enumerated().map(|(row, &class)| self.sample(row, class)).collect(),
            fired: self.conducts(&self.fired(case), state),
        }
    }

    /// A value in `class`, or `_` if the table names none.
    fn sample(&self, row: RowId, class: ClassId) -> String {
        let domain = self.table.domain(row);
        match (&domain.classes[class], domain.scale) {
            (Class::Truth(truth), _) => truth.to_string(),
            (Class::Interval(interval), Some(scale)) => {
                let written = domain.written.range(interval.clone()).next().copied();
                scale.text(written.unwrap_or_else(|| scale.plain_value(interval)))
            }
            (Class::Named(named), _) => named.text(),
            (Class::Rest, Some(scale)) if scale.is_float() => "NaN".to_owned(),
            (Class::Rest, _) if matches!(domain.classes.raw[0], Class::Text(_)) => {
                let is_taken = |text: &String| {
                    domain
                        .classes
                        .iter()
                        .any(|class| matches!(class, Class::Text(own) if own == text))
                };
                let free = (0..domain.len())
                    .map(|marks| format!("other{}", "?".repeat(marks)))
                    .find(|text| !is_taken(text));
                format!("{:?}", free.unwrap_or_default())
            }
            (Class::Rest, _) => "_".to_owned(),
            (
                Class::Interval(_)
                | Class::Text(_)
                | Class::Bytes(_)
                | Class::Between(_)
                | Class::Shape(_)
                | Class::Inside { .. },
                _,
            ) => domain.label(class),
        }
    }
}
