//! One input or output of a table in a standard layout.

use crate::import::decision::Text;
use crate::import::spreadsheet::grid::Field;
use crate::import::spreadsheet::strip::Strip;

/// An input or an output.
pub struct Part {
    pub strip: Strip,
    pub type_name: Option<String>,
    /// Of allowed values. There should be one at most.
    pub lists: Vec<Field>,
}

impl From<Strip> for Part {
    fn from(strip: Strip) -> Self {
        Self { strip, type_name: None, lists: Vec::new() }
    }
}

pub fn text(feel: String, field: &Field) -> Text {
    Text { feel, place: format!("cell {}", field.address) }
}
