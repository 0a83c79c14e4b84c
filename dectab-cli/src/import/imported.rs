//! What a reader gives for each table.

use dectab_core::review::Sheet;

use super::names::{type_name, unused};

/// A table as text, and what the text cannot say.
#[derive(Default)]
pub struct Imported {
    /// Its `name` is left to the writer, unless the file gives one.
    pub sheet: Sheet,
    /// What people call it, such as its title or its worksheet.
    pub title: String,
    /// What people call each `->` row, or nothing.
    pub result_names: Vec<String>,
    pub aggregator: Option<Aggregator>,
    /// Without it, a Rust module takes its types from the stubs.
    pub typed: Option<Typed>,
    pub remarks: Remarks,
}

/// Each table of a file, or a message that names it and says why it cannot be read.
pub type Tables = Vec<Result<Imported, String>>;

#[derive(Default)]
pub struct Remarks {
    /// What was decided for the user.
    pub notes: Vec<String>,
    /// What is wrong with the rules, each with its place. The table is written all the same.
    pub faults: Vec<String>,
}

/// What makes one result of those of all matching rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aggregator {
    Sum,
    Min,
    Max,
    Count,
}

/// The table for a Rust module, which can declare enums.
#[derive(Clone)]
pub struct Typed {
    pub sheet: Sheet,
    pub parameters: Vec<Parameter>,
    pub enums: Vec<Enumeration>,
}

/// A variable that the stubs read.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub ty: String,
    /// In the words of the model.
    pub meaning: String,
}

/// An enum for a list of allowed strings.
#[derive(Clone, PartialEq)]
pub struct Enumeration {
    pub name: String,
    /// The name of each, and its string.
    pub variants: Vec<(String, String)>,
}

impl From<Sheet> for Imported {
    fn from(sheet: Sheet) -> Self {
        Self { title: sheet.name.clone().unwrap_or_default(), sheet, ..Self::default() }
    }
}

impl Aggregator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sum => "SUM",
            Self::Min => "MIN",
            Self::Max => "MAX",
            Self::Count => "COUNT",
        }
    }
}

impl Enumeration {
    pub fn new(words: &str, texts: &[&str]) -> Self {
        // In a table, a name with no small letter is a constant, and one of one letter may be generic.
        let spelt = |words: &str, prefix: &str| {
            let name = type_name(words, prefix);
            if name.contains(char::is_lowercase) { name } else { format!("{prefix}{name}") }
        };
        let name = spelt(words, "Kind");
        let mut variants: Vec<(String, String)> = Vec::new();
        for &text in texts {
            if variants.iter().all(|(_, known)| known != text) {
                let is_taken = |name: &str| variants.iter().any(|(known, _)| known == name);
                variants.push((unused(&spelt(text, &name), "", is_taken), text.to_owned()));
            }
        }
        Self { name, variants }
    }

    fn variant(&self, text: &str) -> &str {
        self.variants.iter().find(|(_, own)| own == text).map_or("", |(name, _)| name)
    }

    pub fn path(&self, text: &str) -> String {
        format!("{}::{}", self.name, self.variant(text))
    }

    /// The variant for `text` in a row of this type. The prelude's names need their path.
    pub fn cell(&self, text: &str) -> String {
        let variant = self.variant(text);
        if ["None", "Some", "Ok", "Err"].contains(&variant) {
            self.path(text)
        } else {
            variant.to_owned()
        }
    }
}
