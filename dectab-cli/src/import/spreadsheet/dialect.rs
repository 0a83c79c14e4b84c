//! An exported table must come back as it was, while one that a person made needs interpreting.
//!
//! The stub `READY` stays in the first, and becomes `ready` in the second. A divider with `=====`
//! in each of its fields tells them apart.

use super::grid::{Record, filled};
use super::notation::Notation;

/// How the fields of one table are to be read.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub notation: Notation,
    /// Whether they are in the table language already.
    pub is_exact: bool,
}

pub fn is_exported(records: &[Record]) -> bool {
    records.iter().any(|record| filled(record).filter(|field| field.text == "=====").count() > 1)
}
