//! A stub with one field for each rule, whichever way the sheet is turned.

use super::grid::Field;
use super::labels::Half;
use super::look::Look;

#[derive(Clone)]
pub struct Strip {
    pub stub: Field,
    pub label: Option<String>,
    pub fields: Vec<Field>,
    /// Whether an empty lane stands before it.
    pub follows_blank: bool,
    /// The half that a heading starts here.
    pub starts: Option<Half>,
}

impl Strip {
    pub fn looks(&self) -> impl Iterator<Item = Look> {
        self.fields.iter().map(|field| Look::of(&field.text))
    }

    pub fn has_only_ticks(&self) -> bool {
        self.looks().any(|look| look == Look::Tick)
            && self.looks().all(|look| look == Look::Tick || look == Look::Dash)
    }
}
