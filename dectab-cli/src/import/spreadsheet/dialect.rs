//! An exported table must come back as it was, while one that a person made needs interpreting.
//!
//! The stub `READY` stays in the first, and becomes `ready` in the second. A divider of `=====`
//! tells them apart.

use super::grid::Record;
use super::labels;
use super::notation::Notation;

/// How the fields of one table are to be read.
#[derive(Clone, Copy)]
pub struct Dialect {
    pub notation: Notation,
    /// Whether they are in the table language already.
    pub is_exact: bool,
}

impl Dialect {
    pub fn of(body: &[Record], notation: Notation) -> Self {
        let is_exact = body.iter().flatten().any(|field| labels::is_divider(&field.text));
        Self { notation, is_exact }
    }
}
