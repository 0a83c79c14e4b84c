//! Finds two cases that differ in one condition only, and have different outcomes.

use super::Reviewed;
use super::conduct::Outcomes;
use crate::check::{ColumnSet, OutOfSteps, Query, Search, widen};
use crate::ids::{ClassId, ColumnId, RowId};
use crate::table::{Case, Cube};

pub(super) struct Influence<'a> {
    pub reviewed: &'a Reviewed,
    pub search: &'a Search<'a>,
    /// A number for each column, equal for those that count as doing the same.
    pub outcomes: &'a Outcomes,
}

impl Influence<'_> {
    /// If a row matters at all, it does so between two neighbouring classes.
    pub fn of_row(&self, row: RowId) -> Result<Option<[Case; 2]>, OutOfSteps> {
        ClassId::first(self.reviewed.classes(row))
            .skip(1)
            .find_map(|class| self.between(row, [class - 1, class]).transpose())
            .transpose()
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
        let universe = self.reviewed.universe();
        let mut hard = Vec::new();
        for (column, [inside, outside]) in splitters {
            let Some(within) = universe.intersection(&Cube::of_class(row, inside)) else {
                continue;
            };
            let Some(case) = self.reviewed.case_of(self.search, column, &within)? else { continue };
            self.search.budget.spend(table.columns.len())?;
            if self.outcome(&case) != self.outcome(&with(case.clone(), outside)) {
                return Ok(Some(classes.map(|class| with(case.clone(), class))));
            }
            hard.extend(
                table.cube(column).intersection(&within).map(|within| (column, within, outside)),
            );
        }
        for (column, within, outside) in hard {
            let found = if self.reviewed.hits_all() {
                self.changing_count(column, &within, row, classes)
            } else {
                self.changing_choice(column, &within, (row, outside))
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

    /// A case in `within` that chooses `column`, and whose outcome changes if `row` takes `class`.
    fn changing_choice(
        &self,
        column: ColumnId,
        within: &Cube,
        (row, class): (RowId, ClassId),
    ) -> Result<Option<Case>, OutOfSteps> {
        let table = &self.reviewed.table;
        let changed =
            without(within, row).intersection(&Cube::of_class(row, class)).unwrap_or_default();
        let mut query = Query::new(within, self.reviewed.rivals_of(column));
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
        let mut query = Query::new(within, ColumnSet::none(table));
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
