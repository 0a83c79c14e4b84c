//! The columns of two tables side by side in one, so that they share their classes.

use std::collections::{HashMap, HashSet};

use super::conduct::AGAIN;
use super::{Reviewed, Sheet, SheetRow};
use crate::check::{ColumnSet, OutOfSteps, Query, Search, widen};
use crate::ids::{ColumnId, RowId};
use crate::load::Loaded;
use crate::source::File;
use crate::source::sections::Section;
use crate::syntax::{Cell, Options};
use crate::table::{Case, ClassSet, Cube, Ending, Table};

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
    pub sides: [Side<'a>; 2],
    pub found: Vec<(Cube, Change)>,
}

/// One of the two tables.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub reviewed: &'a Reviewed,
    /// How many columns stand before its first in the joint table.
    offset: usize,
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
        self.reviewed.conduct(self.own(column)).lines()
    }

    fn goes_on(self, column: ColumnId) -> bool {
        matches!(self.reviewed.table.script(self.own(column), None).ending, Ending::Continues(_))
    }
}

fn row_of(side: &Reviewed, stub: &str) -> Option<RowId> {
    side.table.conditions.position(|condition| condition.stub.text == stub)
}

pub(super) fn joint_table(sides: [&Reviewed; 2]) -> Result<Table, String> {
    let mut seen = HashSet::new();
    let conditions = sides.iter().flat_map(|side| &side.table.conditions);
    let mut sheet = Sheet::default();
    for condition in conditions.filter(|condition| seen.insert(&condition.stub.text)) {
        let is_truth = condition.domain.is_truth();
        let stub =
            if is_truth { format!("{}: bool", condition.stub.text) } else { condition.text() };
        let mut cells = Vec::new();
        for side in sides {
            let Some(own) =
                row_of(side, &condition.stub.text).map(|row| &side.table.conditions[row])
            else {
                cells.extend(side.columns().map(|_| "-".to_owned()));
                continue;
            };
            if own.text() != condition.text() && !(is_truth && own.domain.is_truth()) {
                return Err(format!(
                    "the condition `{}` has become `{}`, so its cases cannot be compared",
                    condition.text(),
                    own.text()
                ));
            }
            cells.extend(own.cells.iter().map(Cell::text));
        }
        sheet.conditions.push(SheetRow { cells, stub });
    }
    let file = File::from_bytes(sheet.to_text().as_bytes(), "")
        .map_err(|_| "together, these tables are too large to compare")?;
    let Loaded { table, findings, .. } =
        Loaded::section(&file, &Section::whole(&file), Options::default());
    let mut table = table.ok_or_else(|| {
        let cause = findings.first().map(|finding| finding.message().headline);
        format!("these tables cannot be compared side by side: {}", cause.unwrap_or_default())
    })?;
    for condition in table.conditions.iter_mut().filter(|condition| condition.domain.is_truth()) {
        condition.ty = None;
    }
    Ok(table)
}

impl<'a> Joint<'a> {
    pub fn new(table: &'a Table, [old, new]: [&'a Reviewed; 2]) -> Self {
        let mut universe = Cube::default();
        for (row, condition) in table.conditions.iter_enumerated() {
            let closes = |side: &Reviewed| {
                row_of(side, &condition.stub.text).is_some_and(|own| {
                    side.is_closed(own) || side.table.domain(own).rest().is_none()
                })
            };
            if let Some(rest) =
                condition.domain.doubtful_rest().filter(|_| closes(old) || closes(new))
            {
                universe.push(row, ClassSet::below(rest.index()));
            }
        }
        let sides = [
            Side { reviewed: old, offset: 0 },
            Side { reviewed: new, offset: old.table.columns.len() },
        ];
        Self { table, search: Search::new(table), universe, sides, found: Vec::new() }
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
            .any_case(&Query::new(&self.universe, ColumnSet::of(table, old.columns())))?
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
        let mut query = Query::new(within, ColumnSet::of(self.table, avoided));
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
        let obstacles =
            avoided.iter().map(|&column| self.table.cube(column)).filter(|cube| cube.meets(within));
        let region = widen(self.table, case, &obstacles.collect::<Vec<_>>()).intersection(within);
        let region = region.unwrap_or_else(|| Cube::of_case(case));
        region.filtered(|row| self.universe.get(row) != region.get(row))
    }
}
