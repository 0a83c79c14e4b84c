//! Finds columns that share a case, for `hit = "unique"` and `hit = "any"`.

use super::Need;
use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Answer, Checker, Query};
use crate::finding::{Finding, Kind, Overlap};
use crate::syntax::Hit;
use crate::table::Cube;

impl Checker<'_> {
    pub(super) fn find_overlaps(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        let may_agree = table.options.hit == Hit::Any;
        for (id, column) in table.columns.iter_enumerated().filter(|&(id, _)| !table.is_else(id)) {
            let mut earlier = Vec::new();
            let mut first_shared = None;
            for rival in self.search.rivals(&column.cube, &ColumnSet::before(table, id))? {
                self.search.budget.spend(16 * column.cube.tests().len() + table.actions.len())?;
                let conflict = may_agree.then(|| table.conflict(rival, id)).flatten();
                let shared = column.cube.intersection(table.cube(rival));
                let Some(shared) = shared.filter(|_| !may_agree || conflict.is_some()) else {
                    continue;
                };
                match self.search.answer(&Query::new(&shared, ColumnSet::none(table)))? {
                    Answer::Yes(case) => {
                        earlier.push(table.column_ref(rival));
                        first_shared.get_or_insert((case, conflict));
                    }
                    // `!Left` and `!Right` overlap only if there is a third variant.
                    Answer::IfInhabited(sets) => self.deferred.need_empty(sets, Need::NoOverlap),
                    Answer::No => {}
                }
            }
            if let Some((case, conflict)) = first_shared {
                let overlap = Overlap {
                    column: table.column_ref(id),
                    earlier,
                    case: table.cases(&[Cube::of_case(&case)]),
                    conflict,
                    is_catch_all: id == table.columns.last_idx() && column.cube.tests().is_empty(),
                };
                self.findings.push(Finding::new(column.location, Kind::Overlap(overlap)));
            }
        }
        Ok(())
    }
}
