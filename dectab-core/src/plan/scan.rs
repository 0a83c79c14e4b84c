//! The columns as a list of tests, for one small loop to read.

use std::collections::HashMap;

use super::Shape;
use crate::table::ClassSet;

/// A program for `dectab_runtime::expansion::scan`.
pub(crate) struct Scan {
    /// What the program asks about: whether a row's class is in a set.
    pub facts: Vec<(usize, ClassSet)>,
    /// For each test `fact << 1 | wanted`, and after each column [`Scan::end`].
    pub program: Vec<u32>,
}

impl Scan {
    pub fn new(shape: &Shape) -> Self {
        let table = shape.table;
        let mut facts = Vec::new();
        let mut known = HashMap::new();
        let mut fact = |row: usize, classes: &ClassSet| {
            *known.entry((row, classes.clone())).or_insert_with(|| {
                facts.push((row, classes.clone()));
                u32::try_from(facts.len() - 1).unwrap_or(u32::MAX)
            })
        };
        // In row order, conditions that lie side by side in memory are copied at once.
        let yes = ClassSet::single(1);
        let truth_facts: Vec<Option<u32>> = (0..table.conditions.len())
            .map(|row| table.domain(row).is_truth().then(|| fact(row, &yes)))
            .collect();
        let mut columns = Vec::new();
        for column in 0..shape.tested {
            let test = |(row, classes): &(usize, ClassSet)| match truth_facts[*row] {
                Some(fact) => fact << 1 | u32::from(classes.contains(1)),
                None => fact(*row, classes) << 1 | 1,
            };
            columns.push(shape.tests(column).map(test).collect::<Vec<u32>>());
        }
        let mut scan = Self { facts, program: Vec::new() };
        let end = scan.end();
        scan.program =
            columns.into_iter().flat_map(|tests| tests.into_iter().chain([end])).collect();
        scan
    }

    /// The code after a column's tests: the first that names no fact.
    pub fn end(&self) -> u32 {
        u32::try_from(self.facts.len() << 1).unwrap_or(u32::MAX)
    }
}
