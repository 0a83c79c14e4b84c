//! Finds the columns that are never chosen, what hides them, and a move that helps.

use std::collections::HashMap;

use super::Waiting;
use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::search::{Checker, Query};
use crate::finding::{Cure, Dead, Finding, Kind};
use crate::ids::ColumnId;
use crate::sorting::sort_by_number;
use crate::syntax::Hit;

/// Past this many, the message names all columns that take some case, not a least set.
const MOST_HIDERS_TO_MINIMISE: usize = 24;

impl Checker<'_> {
    /// Reports the dead columns and returns them in rising order.
    pub(super) fn find_dead_columns(&mut self) -> Result<Vec<ColumnId>, OutOfSteps> {
        let table = self.table;
        let mut dead = Vec::new();
        for column in table.columns.indices() {
            let hiding = match table.options.hit {
                Hit::First => ColumnSet::before(table, column),
                _ if table.is_else(column) => ColumnSet::before(table, column),
                Hit::Unique | Hit::Any | Hit::All => ColumnSet::none(table),
            };
            if !self
                .require_case(Query::new(table.cube(column), hiding), Waiting::Column(column))?
            {
                dead.push(column);
            }
        }
        let findings = self.search.budget.aside(|| self.explain(&dead));
        self.findings.extend(findings);
        Ok(dead)
    }

    fn explain(&self, dead: &[ColumnId]) -> Vec<Finding> {
        let hiders: Vec<Vec<ColumnId>> =
            dead.iter().map(|&column| self.hiders(column, dead).unwrap_or_default()).collect();
        let mut hidden_by_one: HashMap<ColumnId, Vec<ColumnId>> = HashMap::new();
        for (&column, hiders) in dead.iter().zip(&hiders) {
            if let [hider] = hiders[..] {
                hidden_by_one.entry(hider).or_default().push(column);
            }
        }
        // One column that stands too early is one mistake, however many it hides.
        hidden_by_one.retain(|&hider, hidden| {
            hidden.len() > 1 && self.moving_hider_helps(hider, hidden).unwrap_or(false)
        });

        let refs = |columns: &[ColumnId]| {
            columns.iter().map(|&column| self.table.column_ref(column)).collect()
        };
        let finding = |(&column, hiders): (&ColumnId, &Vec<ColumnId>)| {
            let group = hiders
                .first()
                .filter(|_| hiders.len() == 1)
                .and_then(|hider| hidden_by_one.get(hider));
            let (columns, cure) = match group {
                _ if self.is_excluded(column) => (refs(&[column]), Some(Cure::Excluded)),
                Some(group) if group[0] != column => return None,
                Some(group) => (refs(group), Some(Cure::MoveHider)),
                None => (
                    refs(&[column]),
                    hiders.first().and_then(|&first| self.cure(column, first, dead).ok()),
                ),
            };
            let kind = Kind::Dead(Dead { columns, hiders: refs(hiders), cure });
            Some(Finding::new(self.table.columns[column].location, kind))
        };
        dead.iter().zip(&hiders).filter_map(finding).collect()
    }

    /// Whether `column` would be chosen for some case if exactly `earlier` stood before it.
    pub(super) fn is_live(&self, column: ColumnId, earlier: ColumnSet) -> Result<bool, OutOfSteps> {
        Ok(self.search.any_case(&Query::new(self.table.cube(column), earlier))?.is_some())
    }

    fn is_excluded(&self, column: ColumnId) -> bool {
        !self.table.assumptions.is_empty()
            && matches!(self.is_live(column, ColumnSet::none(self.table)), Ok(false))
    }

    fn live_rivals(
        &self,
        column: ColumnId,
        dead: &[ColumnId],
    ) -> Result<Vec<ColumnId>, OutOfSteps> {
        let earlier = ColumnSet::before(self.table, column);
        let mut rivals = self.search.rivals(self.table.cube(column), &earlier)?;
        rivals.retain(|rival| dead.binary_search(rival).is_err());
        Ok(rivals)
    }

    fn hiders(&self, column: ColumnId, dead: &[ColumnId]) -> Result<Vec<ColumnId>, OutOfSteps> {
        let table = self.table;
        let cube = table.cube(column);
        if self.is_excluded(column) {
            return Ok(Vec::new());
        }
        let rivals = self.live_rivals(column, dead)?;
        if let Some(&alone) = rivals.iter().find(|&&rival| table.is_within(cube, table.cube(rival)))
        {
            return Ok(vec![alone]);
        }
        let mut hiders = Vec::new();
        while let Some(case) =
            self.search.any_case(&Query::new(cube, ColumnSet::of(table, hiders.clone())))?
        {
            match rivals.iter().find(|&&rival| table.cube(rival).matches(&case)) {
                Some(&taker) if hiders.len() < MOST_HIDERS_TO_MINIMISE => hiders.push(taker),
                _ => return Ok(rivals),
            }
        }
        sort_by_number(&mut hiders, |column| column.index());
        for index in (0..hiders.len()).rev() {
            let others = hiders.iter().copied().filter(|&other| other != hiders[index]);
            if !self.is_live(column, ColumnSet::of(table, others))? {
                hiders.remove(index);
            }
        }
        Ok(hiders)
    }

    fn cure(
        &self,
        column: ColumnId,
        first_hider: ColumnId,
        dead: &[ColumnId],
    ) -> Result<Cure, OutOfSteps> {
        if self.table.is_else(column) {
            return Ok(Cure::RemoveElse);
        }
        let rivals = self.live_rivals(column, dead)?;
        // Bisect for the last rival before which the column still has a case of its own.
        let mut low = 0;
        let mut high = rivals.len();
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.is_live(column, ColumnSet::before(self.table, rivals[middle]))? {
                low = middle;
            } else {
                high = middle;
            }
        }
        // Each step further left passes one more rival, which must keep a case too.
        let mut target = None;
        for (index, &rival) in rivals.iter().enumerate().rev() {
            let mut earlier = ColumnSet::before(self.table, rival);
            earlier.insert(column);
            if !self.is_live(rival, earlier)? {
                break;
            }
            if index <= low && (target.is_none() || rival == first_hider) {
                target = Some(rival);
            }
            if target.is_some() && rival <= first_hider {
                break;
            }
        }
        Ok(target.map_or(Cure::NoMove, |target| Cure::MoveBefore(self.table.column_ref(target))))
    }

    fn moving_hider_helps(&self, hider: ColumnId, hidden: &[ColumnId]) -> Result<bool, OutOfSteps> {
        let others_before = |end: ColumnId| ColumnSet::before(self.table, end).without(hider);
        for &column in hidden {
            if !self.is_live(column, others_before(column))? {
                return Ok(false);
            }
        }
        self.is_live(hider, others_before(hidden[hidden.len() - 1] + 1))
    }
}
