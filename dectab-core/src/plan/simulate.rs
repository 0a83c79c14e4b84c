//! Runs a plan's data as an expansion would, so that tests can compare it with a plain scan.

use super::{Direct, Facts, Indexing, Key, Lazy, Scan, Shape, Sliced};
use crate::table::Case;

fn index(shape: &Shape, key: &Key, case: &Case) -> usize {
    if let Indexing::Window(window) = key.indexing {
        let bits = |&row: &crate::ids::RowId| {
            let domain = shape.table.domain(row);
            let value = match (domain.classes[case[row]].interval(), domain.scale) {
                (Some(interval), Some(scale)) => {
                    usize::try_from(interval.end() - scale.min).unwrap()
                }
                _ => case[row].index(),
            };
            let mask = shape.table.conditions[row].bits.as_ref().unwrap().known_mask().unwrap();
            value << (mask.trailing_zeros() - window.low)
        };
        return key.rows.iter().map(bits).sum();
    }
    key.rows.iter().rev().fold(0, |index, &row| index * shape.classes[row] + case[row].index())
}

fn members(sets: &[u8], bytes_per_set: usize, index: usize) -> Vec<usize> {
    let set = &sets[index * bytes_per_set..][..bytes_per_set];
    (0..8 * bytes_per_set).filter(|bit| set[bit / 8] >> (bit % 8) & 1 == 1).collect()
}

impl Direct {
    pub fn column(&self, shape: &Shape, case: &Case) -> usize {
        self.columns[index(shape, &self.key, case)].index()
    }
}

impl Sliced {
    pub fn matching(&self, shape: &Shape, case: &Case) -> Vec<usize> {
        let mut matching: Vec<usize> = (0..self.columns).collect();
        let width = 8 * self.bytes_per_part;
        for slice in &self.slices {
            for (part, start) in slice.parts.iter().enumerate() {
                let Some(start) = start else { continue };
                let set = members(
                    &self.data,
                    self.bytes_per_part,
                    start + index(shape, &slice.key, case),
                );
                matching.retain(|column| column / width != part || set.contains(&(column % width)));
            }
        }
        for word in &self.sieved {
            for (flag, &row) in word.rows.iter().enumerate() {
                let bytes = self.bytes_per_set.max(8);
                let set = members(&word.answers, bytes, 2 * flag + case[row].index());
                matching.retain(|column| set.contains(column));
            }
        }
        matching
    }
}

impl Facts {
    pub fn answers(&self, case: &Case) -> Vec<bool> {
        self.list.iter().map(|(row, classes)| classes.contains(case[*row])).collect()
    }

    /// The columns that a chain or a tree would find matching.
    pub fn matching(&self, case: &Case) -> Vec<usize> {
        let answers = self.answers(case);
        let holds = |&column: &usize| {
            self.columns[column].iter().all(|&(fact, wanted)| answers[fact] == wanted)
        };
        (0..self.columns.len()).filter(holds).collect()
    }
}

impl Scan {
    pub fn column(&self, facts: &Facts, case: &Case) -> usize {
        use dectab_runtime::expansion::{scan_grid, scan_lists};
        let answers = facts.answers(case);
        match self.code_width {
            None => scan_grid(&answers, &self.bytes, facts.columns.len()),
            Some(1) => scan_lists::<1>(&answers, &self.bytes),
            Some(_) => scan_lists::<2>(&answers, &self.bytes),
        }
    }
}

impl Lazy {
    /// The columns that are left, and the rows that were evaluated.
    pub fn run(&self, case: &Case) -> (Vec<usize>, Vec<usize>) {
        let set = |bytes: &[u8], index| members(bytes, self.bytes_per_set, index);
        let mut running = set(&self.start, 0);
        let mut evaluated = Vec::new();
        for (number, row) in self.rows.iter().enumerate() {
            if set(&row.askers, 0).iter().any(|column| running.contains(column)) {
                evaluated.push(number);
                let possible = set(&row.sets, case[number].index());
                running.retain(|column| possible.contains(column));
                let finished = row.finished.as_ref().map(|bytes| set(bytes, 0)).unwrap_or_default();
                if let Some(first) = running.iter().position(|column| finished.contains(column)) {
                    running.truncate(first + 1);
                }
            }
        }
        (running, evaluated)
    }
}
