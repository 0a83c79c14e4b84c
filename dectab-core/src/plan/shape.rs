//! A table's conditions as they can turn out at run time.

use crate::check::Deferred;
use crate::ids::{ColumnId, IndexVec, RowId};
use crate::table::{ClassSet, Table};

pub(crate) struct Shape<'a> {
    pub table: &'a Table,
    /// For each row, the number of classes that can occur.
    pub classes: IndexVec<RowId, usize>,
    /// How many columns must be tested. If none of them matches, the last column is chosen.
    pub tested: usize,
}

impl<'a> Shape<'a> {
    pub fn new(table: &'a Table, deferred: &Deferred) -> Self {
        Self {
            table,
            classes: table.conditions.indices().map(|row| deferred.classes(table, row)).collect(),
            tested: table.columns.len() - usize::from(!table.hits_all()),
        }
    }

    pub fn tested_columns(&self) -> impl Iterator<Item = ColumnId> + use<> {
        ColumnId::first(self.tested)
    }

    /// The tests of `column` that can fail.
    pub fn tests(&self, column: ColumnId) -> impl Iterator<Item = &'a (RowId, ClassSet)> {
        let tests = self.table.cube(column).tests().iter();
        tests.filter(|(row, set)| set.runs()[0].start > 0 || set.runs()[0].end < self.classes[*row])
    }
}
