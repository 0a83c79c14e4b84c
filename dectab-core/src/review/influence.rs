//! Finds two cases that differ in one condition only, and have different outcomes.

use super::Reviewed;
use super::conduct::Outcomes;
use crate::check::{ColumnSet, OutOfSteps, Query, Search, widen};
use crate::ids::{ClassId, ColumnId, RowId};
use crate::table::{Case, ClassSet, Cube, Formula};

pub(super) struct Influence<'a> {
    pub reviewed: &'a Reviewed,
    pub search: &'a Search<'a>,
    /// A number for each column, equal for those that count as doing the same.
    pub outcomes: &'a Outcomes,
    /// The cases that can occur.
    pub universe: &'a Cube,
}

impl Influence<'_> {
    /// If a row matters at all, it does so between two neighbouring classes, unless an assumption
    /// excludes those between.
    pub fn of_row(&self, row: RowId) -> Result<Option<[Case; 2]>, OutOfSteps> {
        let all = ClassSet::below(self.reviewed.table.domain(row).len());
        let classes: Vec<ClassId> = self.universe.get(row).unwrap_or(&all).iter().collect();
        let reach = if self.reviewed.table.assumed().tests(row) { classes.len() } else { 2 };
        let pairs =
            (1..reach).flat_map(|step| classes.iter().zip(&classes[step.min(classes.len())..]));
        pairs
            .map(|(&low, &high)| self.between(row, [low, high]))
            .find_map(Result::transpose)
            .transpose()
    }

    /// The cases in `within` that no column of `rivals` matches, and that the assumptions allow
    /// with either of `classes` in `row`.
    fn query(&self, within: &Cube, rivals: ColumnSet, row: RowId, classes: [ClassId; 2]) -> Query {
        let assumed = self.reviewed.table.assumed();
        let query = Query::new(within, rivals);
        if !assumed.tests(row) {
            return query;
        }
        let with = |class| {
            assumed.with_tests(&|own, set| match (own == row, set.contains(class)) {
                (false, _) => Formula::Is(own, set.clone()),
                (true, true) => Formula::TRUE,
                (true, false) => Formula::FALSE,
            })
        };
        query.requiring(Formula::All(classes.map(with).into()))
    }

    /// The cases have these two classes in `row`.
    pub fn between(
        &self,
        row: RowId,
        classes: [ClassId; 2],
    ) -> Result<Option<[Case; 2]>, OutOfSteps> {
        let table = &self.reviewed.table;
        self.search.budget.spend(table.columns.len())?;
        // The leftmost of the columns that fire for the two cases must tell the classes apart.
        let splitters = table.columns.indices().filter_map(|column| {
            let cell = table.cube(column).get(row)?;
            let [first, second] = classes.map(|class| cell.contains(class));
            (first != second)
                .then_some((column, if first { classes } else { [classes[1], classes[0]] }))
        });
        let with = |mut case: Case, class| {
            case[row] = class;
            case
        };
        let mut hard = Vec::new();
        for (column, [inside, outside]) in splitters {
            let within = self.universe.intersection(&Cube::of_class(row, inside));
            let Some(within) = within.and_then(|within| table.cube(column).intersection(&within))
            else {
                continue;
            };
            let query = self.query(&within, self.reviewed.rivals_of(column), row, classes);
            let Some(case) = self.search.plain_case(&query)? else { continue };
            self.search.budget.spend(table.columns.len())?;
            if self.outcome(&case) != self.outcome(&with(case.clone(), outside)) {
                return Ok(Some(classes.map(|class| with(case.clone(), class))));
            }
            hard.push((column, query, outside));
        }
        for (column, query, outside) in hard {
            let found = if self.reviewed.hits_all() {
                self.changing_count(column, &query.within, row, classes)
            } else {
                self.changing_choice(column, query, (row, outside))
            };
            if let Some(case) = found? {
                return Ok(Some(classes.map(|class| with(case.clone(), class))));
            }
        }
        Ok(None)
    }

    fn outcome(&self, case: &Case) -> Vec<usize> {
        let mut outcomes: Vec<usize> =
            self.reviewed.fired(case).into_iter().map(|column| self.outcomes[column]).collect();
        outcomes.sort_unstable();
        outcomes
    }

    /// A case of `query` that chooses `column`, and whose outcome changes if `row` takes `class`.
    fn changing_choice(
        &self,
        column: ColumnId,
        mut query: Query,
        (row, class): (RowId, ClassId),
    ) -> Result<Option<Case>, OutOfSteps> {
        let table = &self.reviewed.table;
        let within = &query.within.clone();
        let changed =
            without(within, row).intersection(&Cube::of_class(row, class)).unwrap_or_default();
        // Each column that does the same rules out its cases, and any other is a chance.
        for heir in self.search.rivals(&changed, &ColumnSet::all(table))? {
            let cube = without(table.cube(heir), row);
            if self.outcomes[heir] == self.outcomes[column] {
                query.excluded.push(cube);
            } else if let Some(shared) = within.intersection(&cube)
                && let Some(case) =
                    self.search.plain_case(&Query { within: shared, ..query.clone() })?
            {
                return Ok(Some(case));
            }
        }
        self.search.certain_case(&query)
    }

    /// A case in `within` in which what `column` does happens more often for one of `classes`.
    fn changing_count(
        &self,
        column: ColumnId,
        within: &Cube,
        row: RowId,
        classes: [ClassId; 2],
    ) -> Result<Option<Case>, OutOfSteps> {
        let table = &self.reviewed.table;
        let splitter = |other: ColumnId| {
            let cell = table
                .cube(other)
                .get(row)
                .filter(|_| self.outcomes[other] == self.outcomes[column])?;
            let [first, second] = classes.map(|class| cell.contains(class));
            (first != second).then(|| (without(table.cube(other), row), first))
        };
        let splitters: Vec<(Cube, bool)> = table.columns.indices().filter_map(splitter).collect();
        let mut query = self.query(within, ColumnSet::none(table), row, classes);
        while let Some(case) = self.search.plain_case(&query)? {
            let (matching, others): (Vec<_>, Vec<_>) =
                splitters.iter().partition(|(cube, _)| cube.matches(&case));
            if 2 * matching.iter().filter(|(_, is_first)| *is_first).count() != matching.len() {
                return Ok(Some(case));
            }
            let region =
                widen(table, &case, &others.iter().map(|(cube, _)| cube).collect::<Vec<_>>());
            query.excluded.extend(
                matching.iter().try_fold(region, |region, (cube, _)| region.intersection(cube)),
            );
        }
        Ok(None)
    }
}

fn without(cube: &Cube, row: RowId) -> Cube {
    cube.filtered(|own| own != row)
}
