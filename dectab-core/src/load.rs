//! Takes a table from a macro call or a file as far as its meaning.

use std::path::{Path, PathBuf};

use proc_macro2::Span;

use crate::finding::{Finding, Limit, Mistake};
use crate::source::sections::{self, Section};
use crate::source::{File, Place, Token, Unreadable};
use crate::syntax::call::{self, FileCall};
use crate::syntax::{Draft, Options, Parser, Remnant, parse_section};
use crate::table::{self, Table};

/// A table, as far as it could be understood, and what is wrong with how it is written.
pub(crate) struct Loaded {
    pub table: Option<Table>,
    pub findings: Vec<Finding>,
    pub remnants: Vec<Remnant>,
    /// The file that the call names, and where it is.
    pub file: Option<(File, PathBuf)>,
    pub anchor: Span,
}

/// Loads the table that the input of a macro call holds or names. Paths start at `root`.
pub(crate) fn call(input: Result<Vec<Token>, Finding>, root: &Path) -> Loaded {
    let mut loaded = Loaded::new();
    match input {
        Err(finding) => loaded.findings.push(finding),
        Ok(tokens) if call::names_a_file(&tokens) => {
            if let Some(call) = call::parse(&tokens, &mut loaded.findings) {
                loaded.load_file(call, root);
            }
        }
        Ok(tokens) => loaded.load_inline(&tokens),
    }
    loaded
}

impl Loaded {
    pub fn new() -> Self {
        Self {
            table: None,
            findings: Vec::new(),
            remnants: Vec::new(),
            file: None,
            anchor: Span::call_site(),
        }
    }

    fn load_inline(&mut self, tokens: &[Token]) {
        let mut parser = Parser::new(Options::default());
        tokens.split(|token| token.is(';')).for_each(|line| parser.line(line));
        let draft =
            parser.finish(Place::of(Span::call_site()), &mut self.remnants, &mut self.findings);
        self.table = draft.and_then(|draft| table::build(draft, &mut self.findings));
    }

    fn load_file(&mut self, call: FileCall, root: &Path) {
        self.anchor = call.anchor;
        let path = root.join(&call.path);
        let at_path = Place::of(call.anchor);
        let file = match File::read(&path, &call.path) {
            Ok(file) => {
                self.load_table(&file, call.table, call.options);
                file
            }
            Err(Unreadable::Encoding(undecoded)) => {
                self.findings.push(undecoded.1);
                undecoded.0
            }
            Err(Unreadable::Bytes(dectab_text::ReadError::TooLarge)) => {
                return self.findings.push(Finding::new(at_path, Limit::FileBytes(call.path)));
            }
            Err(Unreadable::Bytes(error)) => {
                let cause = error.to_string();
                return self
                    .findings
                    .push(Finding::new(at_path, Mistake::CannotRead { path: call.path, cause }));
            }
        };
        self.file = Some((file, path));
    }

    /// Loads the table of `file` that is `wanted`, or its only one.
    pub fn load_table(&mut self, file: &File, wanted: Option<(String, Place)>, options: Options) {
        let section = match self.section(file, wanted) {
            Ok(section) => section,
            Err(finding) => return self.findings.push(finding),
        };
        let draft =
            parse_section(file.text(), &section, options, &mut self.remnants, &mut self.findings);
        let name = section.name.unwrap_or_else(|| file.stem().to_owned());
        let draft = draft.map(|draft| Draft { name: Some(name), ..draft });
        self.table = draft.and_then(|draft| table::build(draft, &mut self.findings));
    }

    fn section(&self, file: &File, wanted: Option<(String, Place)>) -> Result<Section, Finding> {
        let (name, place) = wanted.unzip();
        sections::pick(sections::find(file.text())?, name, file.name())
            .map_err(|mistake| Finding::new(place.unwrap_or(Place::of(self.anchor)), mistake))
    }
}
