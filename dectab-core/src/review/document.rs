//! The tables of a `.dt` or `.rs` file, each checked as the macro would check it.

use super::layout::Layout;
use super::rust::{self, FileUse};
use super::{Reviewed, Sheet};
use crate::finding::{Finding, Kind, Mistake};
use crate::source::sections::{self, Section};
use crate::source::{File, Place};
use crate::syntax::{Draft, Options, parse_section};
use crate::{check, table};

/// A file and its tables.
pub struct Document {
    /// Its text.
    pub file: File,
    /// Its tables, from the top.
    pub entries: Vec<Entry>,
    /// In a Rust file, the calls that name a `.dt` file.
    pub uses: Vec<FileUse>,
    /// In a Rust file, the tables that are templates of a macro, and so cannot be read.
    pub templates: Vec<Place>,
}

/// One table of a file, as far as it could be understood.
pub struct Entry {
    /// Its `name` option or the name after `DecTabBegin`.
    pub name: Option<String>,
    /// The line where it starts.
    pub line: usize,
    /// What the macro would report.
    pub findings: Vec<Finding>,
    /// Its rows as text, if they all have a sound shape.
    pub sheet: Option<Sheet>,
    /// Its meaning, if it has no mistake in how it is written.
    pub table: Option<Reviewed>,
    pub(super) layout: Option<Layout>,
}

impl Document {
    /// Reads the text of a `.dt` file.
    #[must_use]
    pub fn of_tables(file: File) -> Self {
        let entries = match sections::find(file.text()) {
            Ok(sections) => sections
                .iter()
                .map(|section| Entry::of_section(&file, section, Options::default()))
                .collect(),
            Err(finding) => vec![Entry::broken(finding, &file)],
        };
        Self { file, entries, uses: Vec::new(), templates: Vec::new() }
    }

    /// Reads the inline tables of a Rust file.
    #[must_use]
    pub fn of_rust(file: File) -> Self {
        let (entries, uses, templates) = rust::calls(&file);
        Self { file, entries, uses, templates }
    }

    /// A file that could not be decoded.
    #[must_use]
    pub fn undecodable(file: File, finding: Finding) -> Self {
        Self {
            entries: vec![Entry::broken(finding, &file)],
            file,
            uses: Vec::new(),
            templates: Vec::new(),
        }
    }
}

impl Entry {
    pub(super) fn broken(finding: Finding, file: &File) -> Self {
        let line =
            if let Place::Text { start, .. } = finding.place { file.line_number(start) } else { 1 };
        Self { name: None, line, findings: vec![finding], sheet: None, table: None, layout: None }
    }

    pub(super) fn of_section(file: &File, section: &Section, options: Options) -> Self {
        let mut findings = Vec::new();
        let draft = parse_section(file.text(), section, options, &mut Vec::new(), &mut findings);
        let line = file.text()[..section.body.start].lines().count().max(1);
        Self::of_draft(
            draft.map(|draft| Draft { name: section.name.clone(), ..draft }),
            findings,
            line,
        )
    }

    pub(super) fn of_draft(draft: Option<Draft>, mut findings: Vec<Finding>, line: usize) -> Self {
        let name =
            draft.as_ref().and_then(|draft| draft.options.name.clone().or(draft.name.clone()));
        let sound = draft.as_ref().filter(|_| findings.is_empty());
        let sheet = sound.map(Sheet::of);
        let layout = sound.map(Layout::of);
        let table = draft.and_then(|draft| table::build(draft, &mut findings));
        let is_understood = findings.is_empty();
        let table =
            table.map(|table| Reviewed { deferred: check::check(&table, &mut findings), table });
        Self { name, line, findings, sheet, table: table.filter(|_| is_understood), layout }
    }

    /// Checks a table that is no file's. Its places are in the text of [`Sheet::to_text`].
    #[must_use]
    pub fn of_sheet(sheet: &Sheet) -> Self {
        let unnamed = Sheet { name: None, description: Vec::new(), ..sheet.clone() };
        let Ok(file) = File::from_bytes(unnamed.to_text().as_bytes(), "") else {
            let finding = Finding::new(
                Place::text(0..0),
                crate::finding::Limit::FileBytes("the table".to_owned()),
            );
            return Self {
                name: None,
                line: 1,
                findings: vec![finding],
                sheet: None,
                table: None,
                layout: None,
            };
        };
        Self::of_section(
            &file,
            &Section { name: None, body: 0..file.text().len() },
            Options::default(),
        )
    }

    /// Whether it is written as the language asks. A cell may still be `?`.
    #[must_use]
    pub fn is_well_formed(&self) -> bool {
        let is_mistake = |finding: &Finding| matches!(&*finding.kind, Kind::Mistake(mistake) if *mistake != Mistake::Undecided);
        self.layout.is_some() && !self.findings.iter().any(is_mistake)
    }
}
