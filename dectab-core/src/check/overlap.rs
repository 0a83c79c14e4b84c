//! Finds columns that share a case, for `hit = "unique"`.

use super::{Checker, ColumnSet, OutOfSteps};
use crate::finding::{Finding, Kind, Overlap};
use crate::table::Cube;

impl Checker<'_> {
    pub(super) fn find_overlaps(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        for (index, column) in table.columns.iter().enumerate() {
            let mut earlier = Vec::new();
            let mut first_shared = None;
            for rival in self.search.rivals(&column.cube, &ColumnSet::before(table, index))? {
                self.search.budget.spend(16 * column.cube.tests().len())?;
                let Some(shared) = column.cube.intersection(table.cube(rival)) else { continue };
                let unnamed = shared.tests().iter().filter(|(row, classes)| {
                    table.domain(*row).is_open && classes.only() == table.domain(*row).rest()
                });
                let open_rows: Vec<usize> = unnamed.map(|&(row, _)| row).collect();
                if open_rows.is_empty() {
                    earlier.push(table.column_ref(rival));
                    first_shared.get_or_insert(shared);
                } else {
                    // As with `!Left` and `!Right`, which overlap only if there is a third variant.
                    self.deferred.closed.insert(open_rows);
                }
            }
            if let Some(shared) = first_shared {
                let first_class =
                    |row| shared.get(row).map_or(0, |classes| classes.runs()[0].start);
                let case: Vec<usize> = (0..table.conditions.len()).map(first_class).collect();
                let case = table.cases(&[Cube::of_case(&case)]);
                let overlap = Overlap { column: table.column_ref(index), earlier, case };
                self.findings.push(Finding::new(column.place, Kind::Overlap(overlap)));
            }
        }
        Ok(())
    }
}
