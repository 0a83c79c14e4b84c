//! Reads the decision tables of DMN 1.1 to 1.5, whose elements differ only in their namespace.
//!
//! A rule becomes a column, an input a condition, and an output a `->` row:
//!
//! ```text
//!      Age     Fee            rule_1 rule_2  | @rule
//! 1    < 18    0       →      (< 18) (>= 18) | age: f64
//! 2    >= 18   5              0.0    5.0     | -> f64
//! ```
//!
//! [`decision`] has the stages for one table.

mod decision;
mod element;
mod feel;
mod gaps;
mod inputs;
mod outputs;
mod policy;
mod refusal;
mod rules;
mod terms;
mod types;

use dectab_core::review::Sheet;
use dectab_io::xml::{self, Lines};

use crate::Status;
use element::TableElement;

/// Raises `status` if the model breaks its own hit policy.
pub fn read(bytes: &[u8], status: &mut Status) -> Result<Vec<Sheet>, String> {
    let text = xml::decode(bytes)?;
    let tree = xml::parse(&text).map_err(|error| error.to_string())?;
    let lines = Lines::of(&text);
    let tables = TableElement::all(tree.root_element(), &lines)?;
    let mut sheets = Vec::new();
    for table in &tables {
        let mut sheet = decision::to_sheet(table, status)?;
        if tables.len() > 1 {
            sheet.name = Some(decision::free_name(table, &sheets));
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}
