//! Sets of cases that one column can describe.

use super::ClassSet;

/// One class for each condition row.
pub(crate) type Case = Vec<usize>;

/// The cases in which each listed row takes one of the listed classes. Other rows are `-`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cube {
    tests: Vec<(usize, ClassSet)>,
}

impl Cube {
    /// Adds a test of a row below all rows so far.
    pub fn push(&mut self, row: usize, classes: ClassSet) {
        debug_assert!(self.tests.last().is_none_or(|&(last, _)| last < row));
        self.tests.push((row, classes));
    }

    pub fn of_case(case: &[usize]) -> Self {
        case.iter().map(|&class| ClassSet::single(class)).enumerate().collect()
    }

    pub fn of_class(row: usize, class: usize) -> Self {
        Self { tests: vec![(row, ClassSet::single(class))] }
    }

    /// The rows that are not `-`, from the top.
    pub fn tests(&self) -> &[(usize, ClassSet)] {
        &self.tests
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.tests.iter().map(|&(row, _)| row)
    }

    pub fn get(&self, row: usize) -> Option<&ClassSet> {
        let index = self.tests.binary_search_by_key(&row, |&(row, _)| row).ok()?;
        Some(&self.tests[index].1)
    }

    pub fn matches(&self, case: &[usize]) -> bool {
        self.tests.iter().all(|(row, classes)| classes.contains(case[*row]))
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.tests.iter().all(|(row, ours)| other.get(*row).is_none_or(|theirs| ours.meets(theirs)))
    }

    /// The cases in both, unless there are none.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let mut tests = self.tests.clone();
        for (row, theirs) in &other.tests {
            match tests.binary_search_by_key(row, |&(row, _)| row) {
                Ok(index) if !tests[index].1.meets(theirs) => return None,
                Ok(index) if tests[index].1.is_within(theirs) => {}
                Ok(index) => tests[index].1 = tests[index].1.intersection(theirs),
                Err(index) => tests.insert(index, (*row, theirs.clone())),
            }
        }
        Some(Self { tests })
    }
}

impl FromIterator<(usize, ClassSet)> for Cube {
    fn from_iter<I: IntoIterator<Item = (usize, ClassSet)>>(tests: I) -> Self {
        let mut tests: Vec<_> = tests.into_iter().collect();
        tests.sort_by_key(|&(row, _)| row);
        Self { tests }
    }
}
