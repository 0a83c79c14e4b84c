//! Runs a plan's data as an expansion would, so that tests can compare it with a plain scan.

use super::{Direct, Key, Lazy, Scan, Shape, Sliced};

fn index(shape: &Shape, key: &Key, case: &[usize]) -> usize {
    key.rows.iter().rev().fold(0, |index, &row| index * shape.classes[row] + case[row])
}

fn members(sets: &[u8], bytes_per_set: usize, index: usize) -> Vec<usize> {
    let set = &sets[index * bytes_per_set..][..bytes_per_set];
    (0..8 * bytes_per_set).filter(|bit| set[bit / 8] >> (bit % 8) & 1 == 1).collect()
}

impl Direct {
    pub fn column(&self, shape: &Shape, case: &[usize]) -> usize {
        self.columns[index(shape, &self.key, case)]
    }
}

impl Sliced {
    pub fn matching(&self, shape: &Shape, case: &[usize]) -> Vec<usize> {
        let set = |(key, sets): &(Key, Vec<u8>)| {
            members(sets, self.bytes_per_set, index(shape, key, case))
        };
        let both = |left: Vec<usize>, right: Vec<usize>| {
            left.into_iter().filter(|c| right.contains(c)).collect()
        };
        self.slices.iter().map(set).reduce(both).unwrap()
    }
}

impl Scan {
    pub fn column(&self, shape: &Shape, case: &[usize]) -> usize {
        let holds = |code: &u32| {
            let (row, classes) = &self.facts[*code as usize >> 1];
            classes.contains(case[*row]) == (code & 1 == 1)
        };
        let mut columns = self.program.split(|&code| code == self.end()).take(shape.tested);
        columns.position(|tests| tests.iter().all(holds)).unwrap_or(shape.tested)
    }
}

impl Lazy {
    /// The columns that are left, and the rows that were evaluated.
    pub fn run(&self, case: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let set = |bytes: &[u8], index| members(bytes, self.bytes_per_set, index);
        let (mut running, mut evaluated) = (set(&self.start, 0), Vec::new());
        for (number, row) in self.rows.iter().enumerate() {
            if set(&row.askers, 0).iter().any(|column| running.contains(column)) {
                evaluated.push(number);
                let possible = set(&row.sets, case[number]);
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
