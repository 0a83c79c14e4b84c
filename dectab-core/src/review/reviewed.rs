//! A table that is ready for questions.

use crate::check::{ColumnSet, Deferred, OutOfSteps, Query, Search};
use crate::finding::ColumnRef;
use crate::ids::{ColumnId, IndexVec, RowId};
use crate::table::{Case, Cube, Ending, Table};

/// A table whose rows are all understood. It may still have gaps and dead columns.
pub struct Reviewed {
    pub(super) table: Table,
    pub(super) deferred: Deferred,
    /// For each column, whether it is sure to leave the table.
    pub(super) leaves: IndexVec<ColumnId, bool>,
}

/// A question took more than the solver's budget.
#[derive(Debug)]
pub struct TooHard;

impl From<OutOfSteps> for TooHard {
    fn from(_: OutOfSteps) -> Self {
        Self
    }
}

impl Reviewed {
    pub(super) fn new(table: Table, deferred: Deferred) -> Self {
        let leaves = table
            .columns
            .indices()
            .map(|column| table.script(column, None).ending == Ending::Leaves);
        Self { leaves: leaves.collect(), table, deferred }
    }

    /// Whether every matching column fires.
    #[must_use]
    pub fn hits_all(&self) -> bool {
        self.table.hits_all()
    }

    /// The table as Markdown.
    #[must_use]
    pub fn markdown(&self) -> String {
        crate::markdown::render(&self.table)
    }

    /// All columns, from the left.
    pub fn columns(&self) -> impl Iterator<Item = ColumnId> + use<> {
        ColumnId::first(self.table.columns.len())
    }

    /// How people find a column.
    #[must_use]
    pub fn column(&self, column: ColumnId) -> ColumnRef {
        self.table.column_ref(column)
    }

    /// Whether no later column fires once `column` has.
    #[must_use]
    pub fn is_final(&self, column: ColumnId) -> bool {
        !self.hits_all() || self.leaves[column]
    }

    /// Whether the table compiles only if `row` has no value but those that it names.
    pub(super) fn is_closed(&self, row: RowId) -> bool {
        self.deferred.is_closed(&self.table, row)
    }

    /// How many classes of `row` can occur.
    pub(super) fn classes(&self, row: RowId) -> usize {
        self.deferred.classes(&self.table, row)
    }

    /// The columns that fire for `case`.
    pub(super) fn fired(&self, case: &Case) -> Vec<ColumnId> {
        let mut fired = Vec::new();
        for column in self.columns().filter(|&column| self.table.cube(column).matches(case)) {
            fired.push(column);
            if self.is_final(column) {
                break;
            }
        }
        fired
    }

    /// The columns that keep `column` from firing if they match.
    pub(super) fn rivals_of(&self, column: ColumnId) -> ColumnSet {
        if !self.hits_all() {
            return ColumnSet::before(&self.table, column);
        }
        ColumnSet::of(
            &self.table,
            ColumnId::first(column.index()).filter(|&earlier| self.leaves[earlier]),
        )
    }

    /// The earlier columns that are chosen for some case that `column` matches.
    ///
    /// # Errors
    /// If that takes more than the solver's budget.
    pub fn takers(&self, column: ColumnId) -> Result<Vec<ColumnId>, TooHard> {
        let search = Search::new(&self.table);
        let Some(cases) = self.table.cube(column).intersection(&self.universe()) else {
            return Ok(Vec::new());
        };
        let mut takers = Vec::new();
        for rival in search.rivals(&cases, &self.rivals_of(column))? {
            takers.extend(self.case_of(&search, rival, &cases)?.map(|_| rival));
        }
        Ok(takers)
    }

    /// A case in `within` for which `column` fires.
    pub(super) fn case_of(
        &self,
        search: &Search,
        column: ColumnId,
        within: &Cube,
    ) -> Result<Option<Case>, OutOfSteps> {
        match self.table.cube(column).intersection(within) {
            Some(cube) => search.plain_case(&Query::new(&cube, self.rivals_of(column))),
            None => Ok(None),
        }
    }
}
