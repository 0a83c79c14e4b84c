//! Test inputs, with the outcome that the table gives each.

use std::collections::HashMap;

use super::influence::Influence;
use super::position::{PositionRef, steps};
use super::samples::Border;
use super::{Conduct, Exclusion, Reviewed, TooHard};
use crate::check::{ColumnSet, Query, Search};
use crate::ids::{ClassId, ColumnId, IndexVec, RowId};
use crate::table::{Case, ClassSet, Cube};

/// One test.
pub struct TestCase {
    /// Why it is there.
    pub purpose: Purpose,
    /// For each condition, a value as `explain` takes it.
    pub inputs: IndexVec<RowId, String>,
    /// Each column that fires, and what it does.
    pub fired: Vec<(ColumnId, Conduct)>,
    /// The assumption that fails, in a test for that.
    pub exclusion: Option<Exclusion>,
}

/// What a test is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It fires this column.
    Column(ColumnId),
    /// It lies next to a boundary of this condition. These come in pairs, unless an assumption
    /// excludes one.
    Boundary(RowId),
    /// It shows that this condition matters. These come in pairs.
    Influence(RowId),
    /// It breaks an assumption. No other test does.
    Assumption,
}

impl Reviewed {
    /// One test for each column and each assumption, two for each boundary, and two for each
    /// condition that matters.
    ///
    /// # Errors
    /// If the solver's budget does not suffice.
    pub fn test_cases(&self) -> Result<Vec<TestCase>, TooHard> {
        let table = &self.table;
        let universe = self.universe();
        let search = Search::new(table);
        let outcomes = self.outcomes(&mut HashMap::new());
        let influence =
            Influence { reviewed: self, search: &search, outcomes: &outcomes, universe: &universe };
        let mut tests = Vec::new();
        for column in self.columns() {
            tests.extend(
                self.case_of(&search, column, &universe)?
                    .map(|case| self.test(Purpose::Column(column), &case)),
            );
        }
        for position in table.conditions.indices().flat_map(|row| self.positions(row)) {
            for border in position.borders() {
                tests.extend(self.boundary_tests(&influence, position, &border)?);
            }
        }
        for row in table.conditions.indices() {
            let pair = search.budget.aside(|| influence.of_row(row))?;
            tests
                .extend(pair.iter().flatten().map(|case| self.test(Purpose::Influence(row), case)));
        }
        for (exclusion, case) in self.exclusions(&universe)? {
            let test = self.test(Purpose::Assumption, &case);
            tests.push(TestCase { fired: Vec::new(), exclusion: Some(exclusion), ..test });
        }
        Ok(tests)
    }

    fn boundary_tests(
        &self,
        influence: &Influence,
        PositionRef { row, at, .. }: PositionRef,
        border: &Border,
    ) -> Result<Vec<TestCase>, TooHard> {
        const MOST_TO_TRY: usize = 8;
        let Influence { search, universe, .. } = influence;
        let domain = self.table.domain(row);
        // The classes of the whole row that lie on each side.
        let sides = border.each_ref().map(|&(own, _)| -> ClassSet {
            if domain.nest.is_none() {
                return ClassSet::single(own);
            }
            let can_occur = |class| universe.get(row).is_none_or(|all| all.contains(class));
            let is_on_side =
                |&class: &ClassId| can_occur(class) && steps(domain, class).contains(&(at, own));
            domain.classes.indices().filter(is_on_side).collect()
        });
        let are_alike = |one: ClassId, other: ClassId| {
            let others = steps(domain, other);
            let clashes = |&(own, class): &(RowId, ClassId)| {
                own != at && others.iter().any(|step| step.0 == own && step.1 != class)
            };
            !steps(domain, one).iter().any(clashes)
        };
        let pairs = sides[0].iter().take(MOST_TO_TRY).filter_map(|below| {
            Some([below, sides[1].iter().find(|&above| are_alike(below, above))?])
        });
        // Best where the outcome changes there, since only then can a test see the boundary.
        let mut telling =
            pairs.map(|classes| search.budget.aside(|| influence.between(row, classes)));
        let cases = match telling.find_map(Result::transpose).transpose()? {
            Some(cases) => cases.map(Some),
            None => sides.each_ref().map(|classes| {
                let side = (!classes.is_empty()).then(|| Cube::of_classes(row, classes.clone()))?;
                let query =
                    Query::new(&universe.intersection(&side)?, ColumnSet::none(&self.table));
                search.plain_case(&query).ok()?
            }),
        };
        let test = |(case, (_, value)): (Option<Case>, &(ClassId, String))| {
            let case = case?;
            let mut test = self.test(Purpose::Boundary(row), &case);
            test.inputs[row] = self.sample(row, case[row], Some((at, value.as_str())));
            Some(test)
        };
        Ok(cases.into_iter().zip(border).filter_map(test).collect())
    }

    fn test(&self, purpose: Purpose, case: &Case) -> TestCase {
        let machine = self.table.machine.as_ref();
        let state =
            machine.and_then(|machine| machine.state_of(&ClassSet::single(case[machine.row])));
        TestCase {
            purpose,
            inputs: case
                .iter_enumerated()
                .map(|(row, &class)| self.sample(row, class, None))
                .collect(),
            fired: self.conducts(&self.fired(case), state),
            exclusion: None,
        }
    }
}
