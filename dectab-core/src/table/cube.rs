//! Sets of cases that one column can describe.
//!
//! The column `y`, `-`, `(Left | Right)` is a *cube*: it tests rows 0 and 2, each for a set of
//! classes, and takes every combination of those with any class of row 1.

use super::ClassSet;
use crate::ids::{ClassId, IndexVec, RowId};
use crate::sorting::sort_by_number;

/// One class for each condition row.
pub(crate) type Case = IndexVec<RowId, ClassId>;

/// The cases in which each listed row takes one of the listed classes. Other rows are `-`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cube {
    tests: Vec<(RowId, ClassSet)>,
}

impl Cube {
    /// Adds a test of a row below all rows so far.
    pub fn push(&mut self, row: RowId, classes: ClassSet) {
        self.tests.push((row, classes));
    }

    pub fn of_case(case: &Case) -> Self {
        case.iter_enumerated().map(|(row, &class)| (row, ClassSet::single(class))).collect()
    }

    #[cfg(feature = "review")]
    pub fn of_class(row: RowId, class: ClassId) -> Self {
        Self::of_classes(row, ClassSet::single(class))
    }

    pub fn of_classes(row: RowId, classes: ClassSet) -> Self {
        Self { tests: vec![(row, classes)] }
    }

    /// The rows that are not `-`, from the top.
    pub fn tests(&self) -> &[(RowId, ClassSet)] {
        &self.tests
    }

    pub fn rows(&self) -> impl Iterator<Item = RowId> {
        self.tests.iter().map(|&(row, _)| row)
    }

    pub fn get(&self, row: RowId) -> Option<&ClassSet> {
        Some(&self.tests[position(&self.tests, row).ok()?].1)
    }

    /// Only its tests of the rows that `keeps` accepts.
    pub fn filtered(&self, keeps: impl Fn(RowId) -> bool) -> Self {
        Self { tests: self.tests.iter().filter(|(row, _)| keeps(*row)).cloned().collect() }
    }

    pub fn matches(&self, case: &Case) -> bool {
        self.tests.iter().all(|(row, classes)| classes.contains(case[*row]))
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.tests.iter().all(|(row, ours)| other.get(*row).is_none_or(|theirs| ours.meets(theirs)))
    }

    /// The cases in both, unless there are none.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let mut tests = self.tests.clone();
        for (row, theirs) in &other.tests {
            match position(&tests, *row) {
                Ok(index) if !tests[index].1.meets(theirs) => return None,
                Ok(index) if tests[index].1.is_within(theirs) => {}
                Ok(index) => tests[index].1 = tests[index].1.intersection(theirs),
                Err(index) => tests.insert(index, (*row, theirs.clone())),
            }
        }
        Some(Self { tests })
    }
}

fn position(tests: &[(RowId, ClassSet)], row: RowId) -> Result<usize, usize> {
    tests.binary_search_by(|test| test.0.cmp(&row))
}

impl FromIterator<(RowId, ClassSet)> for Cube {
    fn from_iter<I: IntoIterator<Item = (RowId, ClassSet)>>(tests: I) -> Self {
        let mut tests: Vec<_> = tests.into_iter().collect();
        sort_by_number(&mut tests, |(row, _)| row.index());
        Self { tests }
    }
}
