//! What a reader gives for each table.

use dectab_core::review::Sheet;

/// A table as text, and what the text cannot say.
#[derive(Default)]
pub struct Imported {
    /// Its `name` is left to the writer, unless the file gives one.
    pub sheet: Sheet,
    /// What people call it, such as its title or its worksheet.
    pub title: String,
    /// What people call each `->` row, or nothing.
    pub result_names: Vec<String>,
}

/// Each table of a file, or a message that names it and says why it cannot be read.
pub type Tables = Vec<Result<Imported, String>>;

impl From<Sheet> for Imported {
    fn from(sheet: Sheet) -> Self {
        Self { title: sheet.name.clone().unwrap_or_default(), sheet, ..Self::default() }
    }
}
