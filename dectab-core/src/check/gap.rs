//! Finds the cases that no column matches, and describes them with few columns.

use super::Need;
use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Answer, Checker, Query};
use crate::finding::{Finding, Gap, Kind};
use crate::ids::{IndexVec, RowId};
use crate::sorting::sort_by_number;
use crate::syntax::Hit;
use crate::table::{Case, ClassSet, Cube, Table};

const MOST_SHOWN: usize = 8;
/// More are sought than shown, so that the most general ones can be chosen.
const MOST_SOUGHT: usize = 24;

impl Checker<'_> {
    pub(super) fn find_gaps(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        if table.columns.iter().any(|column| column.cube.tests().is_empty()) {
            return Ok(());
        }
        let mut query = Query::new(&Cube::default(), ColumnSet::all(table));
        let case = match self.search.answer(&query)? {
            Answer::Yes(case) => case,
            Answer::IfInhabited(sets) => {
                self.deferred.need_empty(sets, Need::NoGap);
                return Ok(());
            }
            Answer::No => return Ok(()),
        };
        query.excluded.push(self.widen(&case, &[]));
        let is_closed = self.search.budget.aside(|| self.complete(&mut query)).unwrap_or(false);
        let mut missing = query.excluded.clone();
        sort_by_number(&mut missing, |cube| cube.tests().len());
        let has_more = !is_closed || missing.len() > MOST_SHOWN;
        missing.truncate(MOST_SHOWN);
        let gap = Gap { missing: table.cases(&missing), has_more };
        self.findings.push(Finding::new(table.divider, Kind::Gap(gap)));
        if is_closed {
            self.deferred.need_empty(self.search.doubts_to_settle(query)?, Need::NoGap);
        }
        Ok(())
    }

    /// A missing case that exists, whatever rustc finds.
    fn missing_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        let has_constants =
            self.table.conditions.iter().any(|row| row.domain.insides().next().is_some());
        if !has_constants {
            return self.search.certain_case(query);
        }
        Ok(if let Answer::Yes(case) = self.search.answer(query)? { Some(case) } else { None })
    }

    /// Adds missing columns to those that `query` excludes, and tells whether they suffice.
    fn complete(&self, query: &mut Query) -> Result<bool, OutOfSteps> {
        let mut is_closed = true;
        while let Some(case) = self.missing_case(query)? {
            if query.excluded.len() == MOST_SOUGHT {
                is_closed = false;
                break;
            }
            self.search
                .budget
                .spend(self.table.columns.iter().map(|column| column.cube.tests().len()).sum())?;
            let missing = self.widen(&case, &query.excluded);
            query.excluded.push(missing);
        }
        // A column that the others cover would be dead once it is pasted in.
        for index in (0..query.excluded.len()).rev() {
            let mut without = query.clone();
            without.within = without.excluded.remove(index);
            if self.missing_case(&without)?.is_none() {
                query.excluded.remove(index);
            }
        }
        Ok(is_closed)
    }

    fn widen(&self, case: &Case, missing: &[Cube]) -> Cube {
        let must_not_overlap =
            if matches!(self.table.options.hit, Hit::Unique | Hit::Any) { missing } else { &[] };
        let columns = self.table.columns.iter().map(|column| &column.cube);
        widen(self.table, case, &columns.chain(must_not_overlap).collect::<Vec<_>>())
    }
}

/// Grows `case` into a column that meets none of `obstacles`, and in which no cell could say more.
pub(crate) fn widen(table: &Table, case: &Case, obstacles: &[&Cube]) -> Cube {
    // For each row, the obstacles that it keeps away from the case.
    let mut repelled: IndexVec<RowId, Vec<(usize, &ClassSet)>> =
        IndexVec::from_vec(vec![Vec::new(); case.len()]);
    for (obstacle, cube) in obstacles.iter().enumerate() {
        for (row, classes) in cube.tests().iter().filter(|(row, set)| !set.contains(case[*row])) {
            repelled[*row].push((obstacle, classes));
        }
    }

    // Keep few rows: each time the one that repels the most obstacles still unguarded.
    let mut guards = vec![0_usize; obstacles.len()];
    let mut merit: IndexVec<RowId, usize> = repelled.iter().map(Vec::len).collect();
    let mut kept = Vec::new();
    while let Some(row) =
        case.indices().rev().max_by_key(|&row| merit[row]).filter(|&row| merit[row] > 0)
    {
        kept.push(row);
        for &(obstacle, _) in &repelled[row] {
            guards[obstacle] += 1;
            if guards[obstacle] == 1 {
                let tests = obstacles[obstacle].tests().iter();
                tests
                    .filter(|(row, set)| !set.contains(case[*row]))
                    .for_each(|(row, _)| merit[*row] -= 1);
            }
        }
    }
    kept.retain(|&row| {
        let is_needed = repelled[row].iter().any(|&(obstacle, _)| guards[obstacle] == 1);
        if !is_needed {
            repelled[row].iter().for_each(|&(obstacle, _)| guards[obstacle] -= 1);
        }
        is_needed
    });

    // Let each kept row match all but the cells of obstacles that no other row guards.
    let widened = kept.into_iter().map(|row| {
        let unguarded = repelled[row].iter().filter(|&&(obstacle, _)| guards[obstacle] == 1);
        let classes =
            ClassSet::union(unguarded.map(|&(_, set)| set)).complement(table.domain(row).len());
        for &(obstacle, _) in repelled[row].iter().filter(|(_, set)| set.meets(&classes)) {
            guards[obstacle] -= 1;
        }
        (row, classes)
    });
    widened.collect()
}
