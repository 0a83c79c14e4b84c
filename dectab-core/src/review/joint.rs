//! Compares two tables by their columns in the joint table.

use std::collections::HashMap;

use super::assumed::{failures, narrowed};
use super::conduct::AGAIN;
use super::{Exclusion, Reviewed, joint_table};
use crate::check::{ColumnSet, OutOfSteps, Query, Search, widen};
use crate::ids::ColumnId;
use crate::table::{Assumption, Case, Cube, Ending, Formula, Table};

pub(super) const MOST_SHOWN: usize = 24;

/// What the old and the new table do. `None` if no column matches.
pub struct Change {
    /// The old table's actions and result. Under `hit = "all"`, those that differ.
    pub old: Option<Vec<String>>,
    /// The same for the new table.
    pub new: Option<Vec<String>>,
}

pub(super) struct Joint<'a> {
    pub table: &'a Table,
    pub search: Search<'a>,
    /// The cases that can occur.
    pub universe: Cube,
    /// What both tables assume.
    assumed: Formula,
    pub sides: [Side<'a>; 2],
    pub found: Vec<(Cube, Change)>,
}

/// One of the two tables.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub reviewed: &'a Reviewed,
    /// How many columns stand before its first in the joint table.
    offset: usize,
    /// Its assumptions, about the rows of the joint table.
    assumptions: &'a [Assumption],
}

impl Side<'_> {
    pub fn joint(self, own: ColumnId) -> ColumnId {
        own + self.offset
    }

    fn own(self, joint: ColumnId) -> ColumnId {
        joint - self.offset
    }

    /// Its columns in the joint table.
    pub fn columns(self) -> impl Iterator<Item = ColumnId> {
        self.reviewed.columns().map(move |own| self.joint(own))
    }

    fn before(self, end: ColumnId) -> impl Iterator<Item = ColumnId> {
        self.columns().take(self.own(end).index())
    }

    fn lines(self, column: ColumnId) -> Vec<String> {
        let conduct = self.reviewed.conduct(self.own(column));
        [conduct.binding_lines(), conduct.lines()].concat()
    }

    fn assumed(self) -> Formula {
        Formula::All(self.assumptions.iter().map(|own| own.holds.clone()).collect())
    }

    fn goes_on(self, column: ColumnId) -> bool {
        matches!(self.reviewed.table.script(self.own(column), None).ending, Ending::Continues(_))
    }
}

impl<'a> Joint<'a> {
    pub fn new(
        table: &'a Table,
        [old, new]: [&'a Reviewed; 2],
        assumptions: &'a [Vec<Assumption>; 2],
    ) -> Self {
        let sides = [
            Side { reviewed: old, offset: 0, assumptions: &assumptions[0] },
            Side { reviewed: new, offset: old.table.columns.len(), assumptions: &assumptions[1] },
        ];
        Self {
            table,
            search: Search::new(table),
            universe: joint_table::universe(table, [old, new]),
            assumed: sides[0].assumed().and(sides[1].assumed()),
            sides,
            found: Vec::new(),
        }
    }

    /// Compares the cases that an assumption of either table excludes.
    pub fn compare_exclusions(&mut self) -> Result<(), OutOfSteps> {
        let [olds, news] = self.sides.map(|side| {
            let formulas =
                failures(self.table, side.assumptions).into_iter().map(|(_, fails)| fails);
            let exclusions =
                side.reviewed.table.assumptions.iter().map(|own| Some(Exclusion::of(own)));
            exclusions.zip(formulas).chain([(None, side.assumed())]).collect::<Vec<_>>()
        });
        for (old, before) in &olds {
            for (new, after) in &news {
                if old.as_ref().map(Exclusion::line) != new.as_ref().map(Exclusion::line) {
                    self.collect_excluded(
                        [old.as_ref(), new.as_ref()],
                        &before.clone().and(after.clone()),
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Describes the cases of `required`, in which each side fails an assumption or runs its columns.
    fn collect_excluded(
        &mut self,
        exclusions: [Option<&Exclusion>; 2],
        required: &Formula,
    ) -> Result<(), OutOfSteps> {
        let mut query =
            Query::new(&self.universe, ColumnSet::none(self.table)).requiring(required.clone());
        while !self.is_full()
            && let Some(case) = self.search.plain_case(&query)?
        {
            self.search.budget.spend(16 * self.table.columns.len())?;
            let mut within = self.universe.clone();
            let mut avoided = Vec::new();
            let [old, new] = [0, 1].map(|index| {
                let side = self.sides[index];
                if let Some(exclusion) = exclusions[index] {
                    return Some(vec![exclusion.line()]);
                }
                let mut lines = side.reviewed.hits_all().then(Vec::new);
                for column in side.columns() {
                    let cube = self.table.cube(column);
                    let Some(narrower) = within.intersection(cube).filter(|_| cube.matches(&case))
                    else {
                        avoided.push(column);
                        continue;
                    };
                    within = narrower;
                    lines.get_or_insert_default().extend(side.lines(column));
                    if side.reviewed.is_final(side.own(column)) {
                        break;
                    }
                }
                lines
            });
            let region = self.region_where(required, &case, &within, &avoided);
            query.excluded.push(region.clone());
            // A column may do just what the `else` does.
            if old != new {
                self.found.push((region, Change { old, new }));
            }
        }
        Ok(())
    }

    /// The cases in `within` that none of `avoided` match, and in which both tables run columns.
    pub fn query(&self, within: &Cube, avoided: ColumnSet) -> Query {
        Query::new(within, avoided).requiring(self.assumed.clone())
    }

    pub fn is_full(&self) -> bool {
        self.found.len() > MOST_SHOWN
    }

    /// Both tables choose one column.
    pub fn compare_choices(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        let [old, new] = self.sides;
        let mut known = HashMap::new();
        let mut outcomes = old.reviewed.outcomes(&mut known);
        outcomes.extend(new.reviewed.outcomes(&mut known));
        let mut first_old_with = HashMap::new();
        for column in old.columns() {
            first_old_with.entry(table.cube(column).tests()).or_insert(column);
        }
        let twins: Vec<Option<ColumnId>> = new
            .columns()
            .map(|column| first_old_with.get(table.cube(column).tests()).copied())
            .collect();
        let all_new = ColumnSet::of(table, new.columns());

        for before in old.columns() {
            let Some(cube) = table.cube(before).intersection(&self.universe) else { continue };
            let mut is_covered = false;
            for after in self.search.rivals(&cube, &all_new)? {
                // A column that an earlier old one equals has none of this one's cases.
                let is_excluded = twins[new.own(after).index()].is_some_and(|twin| twin < before);
                if !is_excluded
                    && outcomes[after] != outcomes[before]
                    && let Some(shared) = cube.intersection(table.cube(after))
                {
                    let lines = |side: Side, column| {
                        let is_told =
                            side.goes_on(column) && old.goes_on(before) != new.goes_on(after);
                        Some(
                            side.lines(column)
                                .into_iter()
                                .chain(is_told.then(|| AGAIN.to_owned()))
                                .collect(),
                        )
                    };
                    let change = || Change { old: lines(old, before), new: lines(new, after) };
                    self.collect(&shared, old.before(before).chain(new.before(after)), change)?;
                }
                is_covered = table.is_within(&cube, table.cube(after));
                if is_covered || self.is_full() {
                    break;
                }
            }
            if !is_covered {
                let change = || Change { old: Some(old.lines(before)), new: None };
                self.collect(&cube, old.before(before).chain(new.columns()), change)?;
            }
        }
        if self
            .search
            .any_case(&self.query(&self.universe, ColumnSet::of(table, old.columns())))?
            .is_some()
        {
            for after in new.columns() {
                let Some(cube) = table.cube(after).intersection(&self.universe) else { continue };
                let change = || Change { old: None, new: Some(new.lines(after)) };
                self.collect(&cube, old.columns().chain(new.before(after)), change)?;
            }
        }
        Ok(())
    }

    /// Describes the cases in `within` that none of `avoided` match.
    fn collect(
        &mut self,
        within: &Cube,
        avoided: impl Iterator<Item = ColumnId>,
        change: impl Fn() -> Change,
    ) -> Result<(), OutOfSteps> {
        let mut query = self.query(within, ColumnSet::of(self.table, avoided));
        while !self.is_full()
            && let Some(case) = self.search.plain_case(&query)?
        {
            let cube = self.region(&case, within, &self.search.rivals(within, &query.columns)?);
            query.excluded.push(cube.clone());
            self.found.push((cube, change()));
        }
        Ok(())
    }

    /// A large part of `within` that holds `case` and meets none of `avoided`.
    pub fn region(&self, case: &Case, within: &Cube, avoided: &[ColumnId]) -> Cube {
        self.region_where(&self.assumed, case, within, avoided)
    }

    fn region_where(
        &self,
        required: &Formula,
        case: &Case,
        within: &Cube,
        avoided: &[ColumnId],
    ) -> Cube {
        let obstacles =
            avoided.iter().map(|&column| self.table.cube(column)).filter(|cube| cube.meets(within));
        let region = widen(self.table, case, &obstacles.collect::<Vec<_>>()).intersection(within);
        let region = narrowed(region.unwrap_or_else(|| Cube::of_case(case)), case, required);
        region.filtered(|row| self.universe.get(row) != region.get(row))
    }
}
