//! How findings speak of columns and cases.

/// A column, as a reader finds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnRef {
    /// Counted from 1.
    pub number: usize,
    /// From the `@rule` row.
    pub name: Option<String>,
}

/// Columns of condition cells, spelt so that they can be pasted into the table.
#[derive(Clone, Debug)]
pub struct Cases {
    /// The stub of each condition row.
    pub stubs: Vec<String>,
    /// Each has one cell for each stub.
    pub columns: Vec<Vec<String>>,
    /// Whether one of the cases needs a float to be NaN.
    pub needs_nan: bool,
}
