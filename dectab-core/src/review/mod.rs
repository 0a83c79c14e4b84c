//! Answers for people who review tables, from the macro's own parser and checker.

mod advice;
mod cases;
mod diff;
mod document;
mod explain;
mod influence;
mod layout;
mod outcome;
mod repair;
mod rust;
mod sheet;
mod view;

use crate::check::{ColumnSet, Deferred, OutOfSteps, Query, Search};
use crate::table::{ClassSet, Cube, Table};

pub use crate::markdown::prose;
pub use advice::{Advice, AdviceKind};
pub use cases::{Purpose, TestCase};
pub use diff::{Change, Diff};
pub use document::{Document, Entry};
pub use explain::{Explanation, Verdict};
pub use layout::width;
pub use outcome::Effects;
pub use repair::Repair;
pub use rust::FileUse;
pub use sheet::{Sheet, SheetRow, StubKind, is_cell, literal_text, stub_kind};
pub use view::{Graph, RowView, State, Transition, ValueView};

/// A table whose rows are all understood. It may still have gaps and dead columns.
pub struct Reviewed {
    table: Table,
    deferred: Deferred,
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
    /// Whether every matching column fires.
    #[must_use]
    pub fn hits_all(&self) -> bool {
        self.table.options.hit == crate::syntax::Hit::All
    }

    /// The table as Markdown.
    #[must_use]
    pub fn markdown(&self) -> String {
        crate::markdown::render(&self.table)
    }

    /// A column, by its index.
    #[must_use]
    pub fn column(&self, column: usize) -> crate::finding::ColumnRef {
        self.table.column_ref(column)
    }

    /// Whether the table compiles only if `row` has no value but those that it names.
    fn is_closed(&self, row: usize) -> bool {
        self.deferred.is_closed(row)
    }

    /// How many classes of `row` exist.
    fn classes(&self, row: usize) -> usize {
        self.deferred.classes(&self.table, row)
    }

    /// The cases that exist.
    fn universe(&self) -> Cube {
        let closed = (0..self.table.conditions.len()).filter(|&row| self.is_closed(row));
        closed.map(|row| (row, ClassSet::run(0..self.classes(row)))).collect()
    }

    /// The columns that fire for `case`.
    fn fired(&self, case: &[usize]) -> Vec<usize> {
        let matching =
            (0..self.table.columns.len()).filter(|&column| self.table.cube(column).matches(case));
        matching.take(if self.hits_all() { usize::MAX } else { 1 }).collect()
    }

    /// The columns that keep `column` from firing if they match.
    fn rivals_of(&self, column: usize) -> ColumnSet {
        ColumnSet::before(&self.table, if self.hits_all() { 0 } else { column })
    }

    /// A case in `within` for which `column` fires.
    fn case_of(
        &self,
        search: &Search,
        column: usize,
        within: &Cube,
    ) -> Result<Option<Vec<usize>>, OutOfSteps> {
        match self.table.cube(column).intersection(within) {
            Some(cube) => search.plain_case(&Query::new(&cube, self.rivals_of(column))),
            None => Ok(None),
        }
    }
}
