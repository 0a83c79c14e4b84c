use core::fmt::{self, Display};

use crate::expansion::Description;

/// A table that is traced. It prints as its name and place.
///
/// Two expansions of one table in a file are equal.
#[derive(Clone, Copy, Debug)]
pub struct Table(pub(crate) &'static Description);

/// One column of a table. It prints as ``column 2 `main` ``.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    pub(crate) table: Table,
    pub(crate) index: usize,
}

impl Table {
    /// The `name` option, or else the name after `DecTabBegin`, or else the name of the `.dt` file
    /// without its extension, or else the path of the module that holds the table.
    #[must_use]
    pub const fn name(self) -> &'static str {
        self.0.name
    }

    /// The `.dt` file as the call names it, or the Rust file of an inline table.
    #[must_use]
    pub const fn file(self) -> &'static str {
        self.0.file
    }

    /// The line of the first condition in a `.dt` file, or of the call of an inline table.
    #[must_use]
    pub const fn line(self) -> u32 {
        self.0.line
    }

    /// The label of a condition, counted from 0 at the top.
    #[must_use]
    pub fn label(self, condition: usize) -> Option<&'static str> {
        self.0
            .conditions
            .get(condition)
            .map(|&(_, label, _)| label)
            .filter(|label| !label.is_empty())
    }

    /// All columns, from the left.
    #[must_use]
    pub fn columns(self) -> impl ExactSizeIterator<Item = Column> + Clone {
        (0..self.0.columns.len()).map(move |index| Column { table: self, index })
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let identity =
            |table: &Self| (table.0.fingerprint, table.0.line, table.0.file, table.0.name);
        core::ptr::eq(self.0, other.0) || identity(self) == identity(other)
    }
}

impl Eq for Table {}

impl Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ({}:{})", self.name(), self.file(), self.line())
    }
}

impl Column {
    /// The table that it belongs to.
    #[must_use]
    pub const fn table(self) -> Table {
        self.table
    }

    /// Its number, counted from 1 as in messages.
    #[must_use]
    pub const fn number(self) -> usize {
        self.index + 1
    }

    /// Its name in the `@rule` row.
    #[must_use]
    pub fn name(self) -> Option<&'static str> {
        self.table.0.columns.get(self.index).copied().filter(|name| !name.is_empty())
    }
}

impl Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "column {}", self.number())?;
        self.name().map_or(Ok(()), |name| write!(formatter, " `{name}`"))
    }
}
