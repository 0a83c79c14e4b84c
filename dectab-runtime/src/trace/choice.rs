use core::fmt::{self, Display};

use super::{Column, Table};

/// One evaluation of a table. It prints as the answer to "why did this happen?".
#[derive(Clone, Copy, Debug)]
pub struct Choice<'a> {
    pub(crate) table: Table,
    pub(crate) fired: Fired<'a>,
    /// The class of each condition, or a number past its last class if it was not evaluated.
    pub(crate) classes: &'a [usize],
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fired<'a> {
    One(usize),
    Set(&'a [u64]),
}

/// What one condition came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The outcome of a y/n row.
    Truth(bool),
    /// The outcome of a value row, as far as the table tells values apart: `Left`, `80..`,
    /// `not Left`.
    Value(&'static str),
    /// The table is `lazy`, and did not need it.
    NotEvaluated,
}

impl Choice<'_> {
    /// The table that was evaluated.
    #[must_use]
    pub const fn table(&self) -> Table {
        self.table
    }

    /// The columns that fire, from the left: exactly one, unless `hit = "all"`.
    pub fn columns(&self) -> impl Iterator<Item = Column> + Clone {
        let (candidates, words) = match self.fired {
            Fired::One(index) => (index..index + 1, None),
            Fired::Set(words) => (0..self.table.columns().len(), Some(words)),
        };
        let fires = move |&index: &usize| {
            words.is_none_or(|words| {
                words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
            })
        };
        candidates.filter(fires).map(|index| Column { table: self.table, index })
    }

    /// The stub and outcome of each condition, from the top.
    #[must_use]
    pub fn conditions(&self) -> impl ExactSizeIterator<Item = (&'static str, Outcome)> + Clone {
        self.table.0.conditions.iter().zip(self.classes).map(|(&(stub, _, values), &class)| {
            let outcome = match (values, class) {
                ([], 0 | 1) => Outcome::Truth(class == 1),
                _ => values.get(class).map_or(Outcome::NotEvaluated, |value| Outcome::Value(value)),
            };
            (stub, outcome)
        })
    }
}

impl Display for Choice<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} chose ", self.table)?;
        let mut columns = self.columns();
        match columns.next() {
            Some(first) => write!(formatter, "{first}")?,
            None => formatter.write_str("no column")?,
        }
        columns.try_for_each(|column| write!(formatter, " and {column}"))?;
        formatter.write_str(", because:")?;
        let name = |(index, (stub, outcome))| match self.table.label(index) {
            Some(label) => (label, ":", outcome),
            None => (stub, "is", outcome),
        };
        let mut lines = self.conditions().enumerate().map(name);
        let width = lines.clone().map(|(name, ..)| name.chars().count()).max().unwrap_or(0).min(60);
        lines.try_for_each(|(name, verb, outcome)| {
            write!(formatter, "\n    {name:width$}  {verb} {outcome}")
        })
    }
}

impl Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truth(truth) => truth.fmt(formatter),
            Self::Value(value) => formatter.pad(value),
            Self::NotEvaluated => formatter.pad("not evaluated"),
        }
    }
}
