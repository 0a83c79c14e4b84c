//! One table of a file, checked as the macro would check it.

use std::ops::Range;

use super::layout::Layout;
use super::{Reviewed, Sheet};
use crate::finding::{Finding, Kind, Limit, Mistake};
use crate::load::Loaded;
use crate::source::sections::Section;
use crate::source::{File, Location};
use crate::syntax::{Hit, Options};

/// One table of a file, as far as it could be understood.
pub struct Listing {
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
    /// Its text in its file, with its description, options and directives.
    pub(super) body: Range<usize>,
    pub(super) hit: Hit,
}

impl Listing {
    pub(super) fn new(loaded: Loaded, line: usize) -> Self {
        let Loaded { draft, is_whole, table, is_understood, deferred, findings, .. } =
            loaded.checked();
        let whole = draft.as_ref().filter(|_| is_whole);
        Self {
            name: draft
                .as_ref()
                .and_then(|draft| draft.options.name.clone().or(draft.name.clone())),
            line,
            findings,
            sheet: whole.map(Sheet::of),
            table: table.filter(|_| is_understood).map(|table| Reviewed::new(table, deferred)),
            layout: whole.map(Layout::of),
            body: 0..0,
            hit: whole.map(|draft| draft.options.hit).unwrap_or_default(),
        }
    }

    pub(super) fn broken(finding: Finding, file: &File) -> Self {
        let line = if let Location::Text { start, .. } = finding.location {
            file.line_number(start)
        } else {
            1
        };
        Self::new(Loaded::refused(vec![finding]), line)
    }

    pub(super) fn of_section(file: &File, section: &Section) -> Self {
        let loaded = Loaded::section(file, section, Options::default());
        Self { body: section.body.clone(), ..Self::new(loaded, section.line(file)) }
    }

    /// Checks a table that is no file's. Its locations are in the text of [`Sheet::to_text`].
    #[must_use]
    pub fn of_sheet(sheet: &Sheet) -> Self {
        let unnamed = Sheet { name: None, description: Vec::new(), ..sheet.clone() };
        let Ok(file) = File::from_bytes(unnamed.to_text().as_bytes(), "") else {
            let finding =
                Finding::new(Location::text(0..0), Limit::FileBytes("the table".to_owned()));
            return Self::new(Loaded::refused(vec![finding]), 1);
        };
        Self::of_section(&file, &Section::whole(&file))
    }

    /// Whether it is written as the language asks. A cell may still be `?`.
    #[must_use]
    pub fn is_well_formed(&self) -> bool {
        let is_mistake = |finding: &Finding| matches!(&*finding.kind, Kind::Mistake(mistake) if *mistake != Mistake::Undecided);
        self.layout.is_some() && !self.findings.iter().any(is_mistake)
    }
}
