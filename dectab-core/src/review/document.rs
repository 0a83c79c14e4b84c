//! The tables of a `.dt` or `.rs` file.

use super::layout::apply;
use super::rust::{self, FileUse};
use super::wide::{self, Misfit};
use super::{Listing, Repair};
use crate::finding::Finding;
use crate::source::{File, Location, sections};

/// A file and its tables.
pub struct Document {
    /// Its text.
    pub file: File,
    /// Its tables, from the top.
    pub listings: Vec<Listing>,
    /// In a Rust file, the calls that name a `.dt` file.
    pub uses: Vec<FileUse>,
    /// In a Rust file, the tables that are templates of a macro, and so cannot be read.
    pub templates: Vec<Location>,
}

impl Document {
    /// Reads the text of a `.dt` file.
    #[must_use]
    pub fn of_tables(file: File) -> Self {
        match sections::find(file.text()) {
            Ok(sections) => {
                let listings =
                    sections.iter().map(|section| Listing::of_section(&file, section)).collect();
                Self { file, listings, uses: Vec::new(), templates: Vec::new() }
            }
            Err(finding) => Self::unreadable(file, finding),
        }
    }

    /// Reads the inline tables of a Rust file.
    #[must_use]
    pub fn of_rust(file: File) -> Self {
        let (listings, uses, templates) = rust::calls(&file, true);
        Self { file, listings, uses, templates }
    }

    /// The calls of a Rust file that name a `.dt` file. Its own tables are not read.
    #[must_use]
    pub fn uses_in(file: &File) -> Vec<FileUse> {
        rust::calls(file, false).1
    }

    /// A file in which no table could be found, for this reason.
    #[must_use]
    pub fn unreadable(file: File, finding: Finding) -> Self {
        Self {
            listings: vec![Listing::broken(finding, &file)],
            file,
            uses: Vec::new(),
            templates: Vec::new(),
        }
    }

    /// The text with the cells of the chosen tables aligned.
    #[must_use]
    pub fn formatted(&self, is_chosen: impl Fn(usize) -> bool) -> String {
        let text = self.file.text();
        let chosen = self.listings.iter().enumerate().filter(|&(index, _)| is_chosen(index));
        let layouts = chosen.filter_map(|(_, listing)| listing.layout.as_ref());
        apply(text, layouts.flat_map(|layout| layout.aligned(text)).collect())
    }

    /// The text with each table split or joined to be at most `limit` wide, and the lines of the
    /// present text for which that is not enough.
    #[must_use]
    pub fn fitted(&self, limit: usize) -> (String, Vec<Misfit>) {
        let mut misfits = Vec::new();
        let fit = |listing| wide::fit(&self.file, listing, limit, &mut misfits);
        let edits = self.listings.iter().flat_map(fit).collect();
        (apply(self.file.text(), edits), misfits)
    }

    /// The text with each repair made to its table.
    ///
    /// # Errors
    /// If a table has parts, and a row that cannot be written anew.
    pub fn repaired(&self, repairs: &[(&Listing, Repair)]) -> Result<String, Misfit> {
        let mut edits = Vec::new();
        for (listing, repair) in repairs {
            edits.extend(wide::repair(&self.file, listing, repair)?);
        }
        Ok(apply(self.file.text(), edits))
    }
}
