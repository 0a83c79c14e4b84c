//! Statements about a case, such as the right side of a property.

use super::{Case, ClassSet, Cube};
use crate::ids::{ClassId, RowId};

/// A negation is pushed down into the sets, so to weaken a part always weakens the whole.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Is(RowId, ClassSet),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn is(row: RowId, class: ClassId) -> Self {
        Self::Is(row, ClassSet::single(class))
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::All(parts) if parts.is_empty())
    }

    pub fn inside(cube: &Cube) -> Self {
        Self::All(
            cube.tests().iter().map(|(row, classes)| Self::Is(*row, classes.clone())).collect(),
        )
    }

    #[must_use]
    pub fn and(self, other: Self) -> Self {
        match self {
            _ if other.is_true() => self,
            Self::All(mut parts) => {
                parts.push(other);
                Self::All(parts)
            }
            Self::Is(..) | Self::Any(_) => Self::All(vec![self, other]),
        }
    }

    /// `classes` gives the number of classes in a row.
    pub fn negated(self, classes: &dyn Fn(RowId) -> usize) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(|part| part.negated(classes)).collect();
        match self {
            Self::Is(row, set) => Self::Is(row, set.complement(classes(row))),
            Self::All(parts) => Self::Any(each(parts)),
            Self::Any(parts) => Self::All(each(parts)),
        }
    }

    pub fn holds(&self, case: &Case) -> bool {
        match self {
            Self::Is(row, classes) => classes.contains(case[*row]),
            Self::All(parts) => parts.iter().all(|part| part.holds(case)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(case)),
        }
    }

    /// Whether it is sure to hold in every case of `cube`.
    pub fn covers(&self, cube: &Cube) -> bool {
        match self {
            Self::Is(row, classes) => cube.get(*row).is_some_and(|own| own.is_within(classes)),
            Self::All(parts) => parts.iter().all(|part| part.covers(cube)),
            Self::Any(parts) => parts.iter().any(|part| part.covers(cube)),
        }
    }

    pub fn tests(&self, row: RowId) -> bool {
        match self {
            Self::Is(own, _) => *own == row,
            Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.tests(row)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Is(..) => 1,
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// Puts what `replacement` gives in place of each test.
    pub fn with_tests(&self, replacement: &dyn Fn(RowId, &ClassSet) -> Self) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|part| part.with_tests(replacement)).collect();
        match self {
            Self::Is(row, classes) => replacement(*row, classes),
            Self::All(parts) => Self::All(each(parts)),
            Self::Any(parts) => Self::Any(each(parts)),
        }
    }
}
