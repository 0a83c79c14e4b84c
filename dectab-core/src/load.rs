//! The one way from text to a checked table. The macro and the command both take it, so they
//! cannot disagree.

use std::path::{Path, PathBuf};

use dectab_text::ReadError;

use crate::check::{self, Deferred};
use crate::finding::{Finding, Kind, Limit, Mistake};
use crate::location::Location;
use crate::source::sections::{self, Section};
use crate::source::{File, Token, Unreadable};
use crate::syntax::call::FileCall;
use crate::syntax::path::PathPiece;
use crate::syntax::{self, Draft, Options, Parser, Remnant};
use crate::table::{self, Table};

/// A table, as far as it could be understood, and what is wrong with it.
#[derive(Default)]
pub(crate) struct Loaded {
    pub draft: Option<Draft>,
    /// Whether the draft has every row and option, each with a sound shape.
    pub is_whole: bool,
    pub table: Option<Table>,
    /// Whether the table means all that was written. It may still fail its checks.
    pub is_understood: bool,
    pub deferred: Deferred,
    pub findings: Vec<Finding>,
    pub remnants: Vec<Remnant>,
}

/// The file that a call names, as far as it could be read.
pub(crate) struct Opened {
    pub file: File,
    pub path: PathBuf,
    /// The environment variables that the path is made of.
    pub variables: Vec<String>,
}

impl Loaded {
    pub fn refused(findings: Vec<Finding>) -> Self {
        Self { findings, ..Self::default() }
    }

    /// Reads an inline table, which starts at `start`.
    pub fn inline(tokens: &[Token], start: Location) -> Self {
        let mut loaded = Self::default();
        loaded.draft =
            Parser::inline(tokens).finish(start, &mut loaded.remnants, &mut loaded.findings);
        loaded.build()
    }

    /// Reads one table of a file, to which `options` apply besides its own.
    pub fn section(file: &File, section: &Section, options: Options) -> Self {
        let mut loaded = Self::default();
        let draft = syntax::prose::parse_section(
            file.text(),
            section,
            options,
            &mut loaded.remnants,
            &mut loaded.findings,
        );
        loaded.draft = draft.map(|draft| Draft { name: section.name.clone(), ..draft });
        loaded.build()
    }

    fn build(mut self) -> Self {
        let Some(draft) = &self.draft else { return self };
        self.is_whole = self.findings.is_empty();
        let parsed = syntax::parse(draft, &mut self.findings);
        self.table = table::build(draft, parsed, &mut self.findings);
        self.is_understood = self.findings.is_empty();
        self
    }

    /// Runs the checks. Even a table with mistakes below the line gets them.
    pub fn checked(mut self) -> Self {
        if let Some(table) = &self.table {
            self.deferred = check::check(table, &mut self.findings);
        }
        self
    }

    /// The table, if rustc can go on to check its code.
    pub fn expandable(&self) -> Option<&Table> {
        let is_too_large =
            |finding: &Finding| matches!(*finding.kind, Kind::Limit(Limit::LookupBytes));
        self.table
            .as_ref()
            .filter(|_| self.is_understood && !self.findings.iter().any(is_too_large))
    }
}

/// Reads the file that `call` names from `root`, and finds its table there. The finding is about
/// the call if there is no file, or if its location is the call's.
pub(crate) fn open(call: &FileCall, root: &Path) -> (Option<Opened>, Result<Section, Finding>) {
    let at_path = Location::of(call.anchor);
    let (name, variables) = match file_name(call, root) {
        Ok(found) => found,
        Err(finding) => return (None, Err(finding)),
    };
    let path = root.join(&name);
    let (file, section) = match File::read(&path, &name) {
        Ok(file) => {
            let section = section_of(call, &file);
            (file, section)
        }
        Err(Unreadable::Encoding(undecoded)) => (undecoded.0, Err(undecoded.1)),
        Err(Unreadable::Bytes(ReadError::TooLarge)) => {
            return (None, Err(Finding::new(at_path, Limit::FileBytes(name))));
        }
        Err(Unreadable::Bytes(cause)) => {
            let mistake = Mistake::CannotRead { path: name, cause: cause.to_string() };
            return (None, Err(Finding::new(at_path, mistake)));
        }
    };
    (Some(Opened { file, path, variables }), section)
}

/// The path that `call` spells, and the environment variables that it is made of.
pub(crate) fn file_name(call: &FileCall, root: &Path) -> Result<(String, Vec<String>), Finding> {
    let mut name = String::new();
    let mut variables = Vec::new();
    for piece in &call.path {
        match piece {
            PathPiece::Text(text) => name.push_str(text),
            PathPiece::Variable(variable) => {
                let unset = || {
                    Finding::new(
                        Location::of(call.anchor),
                        Mistake::UnsetVariable(variable.clone()),
                    )
                };
                name.push_str(&environment(variable, root).ok_or_else(unset)?);
                variables.push(variable.clone());
            }
        }
    }
    Ok((name, variables))
}

/// The table of `file` that `call` means.
pub(crate) fn section_of(call: &FileCall, file: &File) -> Result<Section, Finding> {
    let (table, location) = call.table.clone().unzip();
    let picked = sections::pick(sections::find(file.text())?, table, file.name());
    picked.map_err(|mistake| Finding::new(location.unwrap_or(Location::of(call.anchor)), mistake))
}

/// The command runs outside cargo, but knows the folder of the crate all the same.
fn environment(variable: &str, root: &Path) -> Option<String> {
    if variable == "CARGO_MANIFEST_DIR" {
        return std::path::absolute(root.join(".")).ok()?.to_str().map(str::to_owned);
    }
    std::env::var(variable).ok()
}

/// Reads the table that [`open`] found, with the options of its call.
pub(crate) fn called(
    call: &FileCall,
    file: Option<&File>,
    section: Result<Section, Finding>,
) -> Loaded {
    let mut findings = call.findings.clone();
    let mut loaded = match (file, section) {
        (Some(file), Ok(section)) => Loaded::section(file, &section, call.options.clone()),
        (_, section) => Loaded::refused(section.err().into_iter().collect()),
    };
    loaded.is_understood &= findings.is_empty();
    findings.append(&mut loaded.findings);
    Loaded { findings, ..loaded }
}
