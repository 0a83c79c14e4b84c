//! Checks `order = "strict"`.

use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Checker, Query};
use crate::finding::{Finding, Kind, Misorder, OrderFault, Reordering};
use crate::ids::ColumnId;
use crate::sorting::sort_by_number;
use crate::syntax::Hit;

impl Checker<'_> {
    pub(super) fn check_order(&mut self, dead: &[ColumnId]) -> Result<(), OutOfSteps> {
        let table = self.table;
        let mut sorted: Vec<ColumnId> = table.columns.indices().collect();
        sort_by_number(&mut sorted, |&column| self.hyphens(column));

        let mut faults = Vec::new();
        for columns in sorted.chunk_by(|&one, &other| self.hyphens(one) == self.hyphens(other)) {
            let hyphens = self.hyphens(columns[0]);
            let first = table.cube(columns[0]);
            let misplaced = columns.iter().find_map(|&column| {
                let row = first.rows().find(|&row| table.cube(column).get(row).is_none())?;
                let stub = table.conditions[row].stub.text.clone();
                Some((columns[0], column, OrderFault::Misplaced { hyphens, stub }))
            });
            faults.extend(misplaced);
        }

        // A dead column out of order is already reported, with the move that it needs.
        let live: Vec<ColumnId> =
            table.columns.indices().filter(|column| dead.binary_search(column).is_err()).collect();
        if let Some(pair) =
            live.windows(2).find(|pair| self.hyphens(pair[0]) > self.hyphens(pair[1]))
        {
            let passing = if faults.is_empty() { self.try_order(&sorted)? } else { None };
            let hyphens = (self.hyphens(pair[0]), self.hyphens(pair[1]));
            faults.push((pair[0], pair[1], OrderFault::Falling { hyphens, passing }));
        }

        sort_by_number(&mut faults, |(_, right, _)| right.index());
        self.findings.extend(faults.into_iter().map(|(left, right, fault)| {
            let order =
                Misorder { left: table.column_ref(left), right: table.column_ref(right), fault };
            Finding::new(table.columns[right].location, Kind::Order(order))
        }));
        Ok(())
    }

    fn hyphens(&self, column: ColumnId) -> usize {
        self.table.conditions.len() - self.table.cube(column).tests().len()
    }

    /// Describes the order `sorted`, unless it would hide a column.
    fn try_order(&self, sorted: &[ColumnId]) -> Result<Option<Reordering>, OutOfSteps> {
        let table = self.table;
        let mut changes_choices = false;
        let mut earlier = ColumnSet::none(table);
        for &column in sorted.iter().filter(|_| table.options.hit == Hit::First) {
            if !self.is_live(column, earlier.clone())? {
                return Ok(None);
            }
            let overtakers = self.search.rivals(table.cube(column), &earlier)?;
            for other in overtakers.into_iter().filter(|&other| other > column) {
                if let (false, Some(shared)) =
                    (changes_choices, table.cube(column).intersection(table.cube(other)))
                {
                    let query = Query::new(&shared, ColumnSet::before(table, column));
                    changes_choices = self.search.any_case(&query)?.is_some();
                }
            }
            earlier.insert(column);
        }
        Ok(Some(Reordering {
            numbers: sorted.iter().map(|column| column.index() + 1).collect(),
            changes_choices,
        }))
    }
}
