//! Statements about a case.

use super::{ClassSet, Cube, Table};

/// A negation is pushed down into the sets, so to weaken a part always weakens the whole.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Is(usize, ClassSet),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn constant(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Self::Any(parts) if parts.is_empty())
    }

    pub fn inside(cube: &Cube) -> Self {
        Self::All(
            cube.tests().iter().map(|(row, classes)| Self::Is(*row, classes.clone())).collect(),
        )
    }

    pub fn outside(cube: &Cube, table: &Table) -> Self {
        Self::inside(cube).negated(&|row| table.domain(row).len())
    }

    pub fn and(&mut self, other: Self) {
        match self {
            Self::All(parts) => parts.push(other),
            _ => *self = Self::All(vec![std::mem::replace(self, Self::TRUE), other]),
        }
    }

    /// `classes` gives the number of classes in a row.
    pub fn negated(self, classes: &dyn Fn(usize) -> usize) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(|part| part.negated(classes)).collect();
        match self {
            Self::Is(row, set) => Self::Is(row, set.complement(classes(row))),
            Self::All(parts) => Self::Any(each(parts)),
            Self::Any(parts) => Self::All(each(parts)),
        }
    }

    pub fn holds(&self, case: &[usize]) -> bool {
        match self {
            Self::Is(row, classes) => classes.contains(case[*row]),
            Self::All(parts) => parts.iter().all(|part| part.holds(case)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(case)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Is(..) => 1,
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// Puts a constant in place of each test for which `settle` has one.
    pub fn settled(&self, settle: &dyn Fn(usize, &ClassSet) -> Option<bool>) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|part| part.settled(settle)).collect();
        match self {
            Self::Is(row, classes) => {
                settle(*row, classes).map_or_else(|| self.clone(), Self::constant)
            }
            Self::All(parts) => Self::All(each(parts)),
            Self::Any(parts) => Self::Any(each(parts)),
        }
    }
}
