//! Finds columns that share a case, for `hit = "unique"`.

use super::Need;
use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Answer, Checker, Query};
use crate::finding::{Finding, Kind, Overlap};
use crate::table::{Case, ClassSet, Cube};

impl Checker<'_> {
    pub(super) fn find_overlaps(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        for (id, column) in table.columns.iter_enumerated() {
            let mut earlier = Vec::new();
            let mut first_shared = None;
            for rival in self.search.rivals(&column.cube, &ColumnSet::before(table, id))? {
                self.search.budget.spend(16 * column.cube.tests().len())?;
                let Some(shared) = column.cube.intersection(table.cube(rival)) else { continue };
                // `!Left` and `!Right` overlap only if there is a third variant.
                if shared
                    .tests()
                    .iter()
                    .any(|(row, classes)| classes.is_within(&table.domain(*row).doubtful))
                    && let Answer::IfInhabited(sets) =
                        self.search.answer(&Query::new(&shared, ColumnSet::none(table)))?
                {
                    self.deferred.need_empty(sets, Need::NoOverlap);
                    continue;
                }
                earlier.push(table.column_ref(rival));
                first_shared.get_or_insert(shared);
            }
            if let Some(shared) = first_shared {
                let first_class = |row| shared.get(row).map(ClassSet::first).unwrap_or_default();
                let case: Case = table.conditions.indices().map(first_class).collect();
                let overlap = Overlap {
                    column: table.column_ref(id),
                    earlier,
                    case: table.cases(&[Cube::of_case(&case)]),
                };
                self.findings.push(Finding::new(column.location, Kind::Overlap(overlap)));
            }
        }
        Ok(())
    }
}
