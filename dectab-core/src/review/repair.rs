//! Follows the checker's own help: moves hidden columns, and adds the missing ones.

use super::{Listing, Sheet};
use crate::finding::{ColumnRef, Cure, Dead, Kind};
use crate::ids::ColumnId;
use crate::syntax::Hit;

/// Past this many missing columns, one column for all the rest is easier to decide.
const MOST_ADDED: usize = 64;
/// Each move takes a check of the whole table.
const MOST_MOVES: usize = 256;

/// A new order of a table's columns, and columns to add after them.
pub struct Repair {
    /// The old columns, in their new order.
    pub order: Vec<ColumnId>,
    /// For each row of the table, the cells to add.
    pub added: Vec<Vec<String>>,
    /// The columns that were moved.
    pub moved: Vec<ColumnId>,
}

impl Sheet {
    /// The conditions alone, with these options. Assumptions stay, since they close gaps.
    fn upper_half(&self, options: Vec<String>) -> Self {
        let assumptions = self.directives.iter().filter(|text| text.starts_with("@assume"));
        Self {
            conditions: self.conditions.clone(),
            options,
            directives: assumptions.cloned().collect(),
            ..Self::default()
        }
    }

    /// Columns of condition cells that close the gaps, and whether they close them all. If they
    /// must be `disjoint`, they overlap neither the table's columns nor each other.
    #[must_use]
    pub fn missing_columns(&self, disjoint: bool) -> (Vec<Vec<String>>, bool) {
        let mut sheet =
            self.upper_half(disjoint.then(|| "hit = \"unique\"".to_owned()).into_iter().collect());
        let mut missing: Vec<Vec<String>> = Vec::new();
        while missing.len() < MOST_ADDED {
            let gap = Listing::of_sheet(&sheet).findings.into_iter().find_map(|finding| {
                if let Kind::Gap(gap) = *finding.kind { Some(gap) } else { None }
            });
            let Some(gap) = gap else { return (missing, true) };
            for column in gap.missing.columns {
                sheet
                    .conditions
                    .iter_mut()
                    .zip(&column)
                    .for_each(|(row, cell)| row.cells.push(cell.clone()));
                missing.push(column);
            }
        }
        (missing, false)
    }

    fn repair(&self, hit: Hit) -> Repair {
        let mut order: Vec<ColumnId> = ColumnId::first(self.width()).collect();
        let mut moved = Vec::new();
        let mut sheet = self.upper_half(Vec::new());
        while hit == Hit::First && moved.len() < MOST_MOVES {
            let findings = Listing::of_sheet(&sheet).findings;
            let next = findings.iter().find_map(|finding| {
                if let Kind::Dead(dead) = &*finding.kind { move_for(dead) } else { None }
            });
            let Some((from, to)) = next else { break };
            moved.push(order[from]);
            shift(&mut order, from, to);
            for row in &mut sheet.conditions {
                shift(&mut row.cells, from, to);
            }
        }
        let reordered = Self { conditions: sheet.conditions, ..self.clone() };
        Repair { order, moved, ..reordered.completion(hit) }
    }

    /// Adds the missing columns, and moves none.
    pub(super) fn completion(&self, hit: Hit) -> Repair {
        let (is_unique, hits_all) = match hit {
            Hit::First => (false, false),
            Hit::Unique | Hit::Any => (true, false),
            Hit::All => (false, true),
        };
        // To this sheet an `else` column is one of only `-`, so nothing is ever added after it.
        let (mut missing, is_closed) =
            if hits_all { (Vec::new(), true) } else { self.missing_columns(is_unique) };
        if !is_closed && !is_unique {
            missing = vec![vec!["-".to_owned(); self.conditions.len()]];
        }
        let all = |cell: &str| vec![cell.to_owned(); missing.len()];
        let conditions = (0..self.conditions.len())
            .map(|row| missing.iter().map(|column| column[row].clone()).collect());
        let added = self
            .names
            .iter()
            .map(|_| all("-"))
            .chain(conditions)
            .chain(self.actions.iter().map(|_| all("?")));
        Repair {
            order: ColumnId::first(self.width()).collect(),
            added: added.collect(),
            moved: Vec::new(),
        }
    }
}

impl Listing {
    /// What `dectab fix` does to the table, if its rows all have a sound shape.
    #[must_use]
    pub fn repair(&self) -> Option<Repair> {
        Some(self.sheet.as_ref()?.repair(self.hit))
    }
}

pub(super) fn move_for(dead: &Dead) -> Option<(usize, usize)> {
    let index = |column: &ColumnRef| column.number - 1;
    match dead.cure.as_ref()? {
        Cure::MoveBefore(target) => Some((index(dead.columns.first()?), index(target))),
        Cure::MoveHider => Some((index(dead.hiders.first()?), index(dead.columns.last()?))),
        Cure::NoMove | Cure::RemoveElse | Cure::Excluded => None,
    }
}

pub(super) fn shift<T>(items: &mut Vec<T>, from: usize, to: usize) {
    let item = items.remove(from);
    items.insert(to, item);
}
