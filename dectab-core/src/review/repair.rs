//! Follows the checker's own help: moves hidden columns, and adds the missing ones.

use super::{Entry, Sheet};
use crate::finding::{ColumnRef, Cure, Dead, Kind};

/// Past this many missing columns, one column for all the rest is easier to decide.
const MOST_ADDED: usize = 64;
/// Each move takes a check of the whole table.
const MOST_MOVES: usize = 256;

/// A new order of a table's columns, and columns to add after them.
pub struct Repair {
    /// For each position, the index that its column had before.
    pub order: Vec<usize>,
    /// For each row of the table, the cells to add.
    pub added: Vec<Vec<String>>,
    /// The columns that were moved, by their old numbers.
    pub moved: Vec<usize>,
}

impl Sheet {
    /// The conditions alone, with these options.
    fn upper_half(&self, options: Vec<String>) -> Self {
        Self { conditions: self.conditions.clone(), options, ..Self::default() }
    }

    /// Columns of condition cells that close the gaps, and whether they close them all. If they
    /// must be `disjoint`, they overlap neither the table's columns nor each other.
    #[must_use]
    pub fn missing_columns(&self, disjoint: bool) -> (Vec<Vec<String>>, bool) {
        let mut sheet =
            self.upper_half(disjoint.then(|| "hit = \"unique\"".to_owned()).into_iter().collect());
        let mut missing: Vec<Vec<String>> = Vec::new();
        while missing.len() < MOST_ADDED {
            let gap =
                Entry::of_sheet(&sheet).findings.into_iter().find_map(|finding| {
                    match *finding.kind {
                        Kind::Gap(gap) => Some(gap),
                        _ => None,
                    }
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

    /// What `dectab fix` does to the table.
    #[must_use]
    pub fn repair(&self) -> Repair {
        let has = |option: &str| self.options.iter().any(|given| given == option);
        let is_unique = has("hit = \"unique\"");
        let hits_all = has("hit = \"all\"");
        let mut order: Vec<usize> = (0..self.width()).collect();
        let mut moved = Vec::new();
        let mut sheet = self.upper_half(Vec::new());
        while !is_unique && !hits_all && moved.len() < MOST_MOVES {
            let findings = Entry::of_sheet(&sheet).findings;
            let next = findings.iter().find_map(|finding| {
                if let Kind::Dead(dead) = &*finding.kind { move_for(dead) } else { None }
            });
            let Some((from, to)) = next else { break };
            moved.push(order[from] + 1);
            shift(&mut order, from, to);
            for row in &mut sheet.conditions {
                shift(&mut row.cells, from, to);
            }
        }
        let (mut missing, is_closed) =
            if hits_all { (Vec::new(), true) } else { sheet.missing_columns(is_unique) };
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
        Repair { order, added: added.collect(), moved }
    }
}

fn move_for(dead: &Dead) -> Option<(usize, usize)> {
    let index = |column: &ColumnRef| column.number - 1;
    match dead.cure.as_ref()? {
        Cure::MoveBefore(target) => Some((index(dead.columns.first()?), index(target))),
        Cure::MoveHider => Some((index(dead.hiders.first()?), index(dead.columns.last()?))),
        Cure::NoMove => None,
    }
}

fn shift<T>(items: &mut Vec<T>, from: usize, to: usize) {
    let item = items.remove(from);
    items.insert(to, item);
}
