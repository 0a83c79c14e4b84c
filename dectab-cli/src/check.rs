//! `dectab check`

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use dectab_core::review::{FileUse, Listing, Partnerships, Party, Remark};
use dectab_core::source::Location;
use serde_json::{Value, json};

use crate::diagnostics::{self, Diagnostic, Severity};
use crate::input::{self, Input};
use crate::output::{self, count};
use crate::{Fallible, Format, Status};

struct Report {
    format: Format,
    text: String,
    json: Vec<Value>,
    tables: usize,
    severities: Vec<Severity>,
    /// The files and lines of the tables that were checked with the options of a call.
    called: HashSet<(PathBuf, usize)>,
    /// The tables that have protocols, each with its file.
    talkers: Vec<(Rc<Input>, Listing)>,
}

pub fn run(paths: &[PathBuf], format: Format) -> Fallible {
    let mut report = Report {
        format,
        text: String::new(),
        json: Vec::new(),
        tables: 0,
        severities: Vec::new(),
        called: HashSet::new(),
        talkers: Vec::new(),
    };
    let mut files = input::files(paths)?;
    // Rust files come first, since a call may give a `.dt` file its options.
    files.sort_by_key(|path| input::extension(path) != "rs");
    let mut status = Status::Fine;
    for path in files {
        if let Err(error) = Input::read(&path).map(|source| report.add_file(source)) {
            status = diagnostics::fail(&error);
        }
    }
    report.add_partnerships();
    let of = |severity| report.severities.iter().filter(|&&other| other == severity).count();
    let errors = of(Severity::Error);
    match format {
        Format::Json => {
            output::print_json(&json!({ "tables": report.tables, "findings": report.json }))?;
        }
        Format::Text => output::print(&format!(
            "{}checked {}: {}, {} of advice\n",
            report.text,
            count(report.tables, "table"),
            count(errors, "error"),
            count(of(Severity::Advice), "piece"),
        ))?,
    }
    Ok(status.max(Status::findings_if(errors > 0)))
}

impl Report {
    fn add_file(&mut self, mut source: Input) {
        let listings = std::mem::take(&mut source.document.listings);
        let source = Rc::new(source);
        let identity = input::identity(&source.path);
        for listing in listings {
            if !self.called.contains(&(identity.clone(), listing.line)) {
                self.add_table(&source, None, &listing);
                self.keep_if_it_talks(&source, listing);
            }
        }
        for &location in &source.document.templates {
            self.add(&source, None, &Diagnostic::template(location));
        }
        for call in &source.document.uses {
            self.add_use(&source, call);
        }
    }

    fn add_use(&mut self, caller: &Input, call: &FileUse) {
        let Some(root) = crate_folder(&caller.path) else { return };
        match call.load(&root) {
            Ok((path, file, listing)) => {
                let is_new = self.called.insert((input::identity(&path), listing.line));
                let source = Input::named(&path, file);
                if is_new || call.changes_checks() {
                    self.add_table(&source, Some(caller), &listing);
                }
                if is_new {
                    self.keep_if_it_talks(&Rc::new(source), listing);
                }
            }
            Err(finding) => self.add(caller, None, &Diagnostic::of_call(&finding)),
        }
    }

    /// A finding about the options of a call is shown in the file of its `caller`.
    fn add_table(&mut self, source: &Input, caller: Option<&Input>, listing: &Listing) {
        self.tables += 1;
        let title = source.title(listing);
        let mut diagnostics: Vec<Diagnostic> =
            listing.findings.iter().map(Diagnostic::of_finding).collect();
        diagnostics.extend(remarks(listing).into_iter().map(Diagnostic::of_remark));
        for mut diagnostic in diagnostics {
            let is_in_call = matches!(diagnostic.message.location, Location::Tokens { .. });
            diagnostic.message.location = FileUse::in_caller(diagnostic.message.location);
            self.add(caller.filter(|_| is_in_call).unwrap_or(source), Some(&title), &diagnostic);
        }
    }

    fn keep_if_it_talks(&mut self, source: &Rc<Input>, listing: Listing) {
        if listing.table.as_ref().is_some_and(dectab_core::review::Reviewed::has_protocols) {
            self.talkers.push((Rc::clone(source), listing));
        }
    }

    fn add_partnerships(&mut self) {
        let talkers = std::mem::take(&mut self.talkers);
        let titles: Vec<String> = talkers.iter().map(|(source, own)| source.title(own)).collect();
        // Two files of one name need their folders to be told apart.
        let distinct = |((source, listing), title): (&(Rc<Input>, Listing), &String)| {
            let is_unique = titles.iter().filter(|other| *other == title).count() == 1;
            if is_unique { title.clone() } else { format!("{}:{}", source.name(), listing.line) }
        };
        let names: Vec<String> = talkers.iter().zip(&titles).map(distinct).collect();
        let parties = talkers.iter().zip(&names).filter_map(|((_, listing), title)| {
            Some(Party {
                title,
                table: listing.table.as_ref()?,
                is_sound: listing.findings.is_empty(),
            })
        });
        let Partnerships { findings, remarks } = Partnerships::of(&parties.collect::<Vec<_>>());
        let findings = findings.iter().map(|(index, own)| (*index, Diagnostic::of_finding(own)));
        let remarks = remarks.into_iter().map(|(index, own)| (index, Diagnostic::of_remark(own)));
        for (index, diagnostic) in findings.chain(remarks) {
            self.add(&talkers[index].0, Some(&titles[index]), &diagnostic);
        }
    }

    fn add(&mut self, source: &Input, table: Option<&str>, diagnostic: &Diagnostic) {
        self.severities.push(diagnostic.severity);
        match self.format {
            Format::Text => self.text += &(diagnostic.draw(&source.document.file) + "\n"),
            Format::Json => self.json.push(diagnostic.to_json(&source.document.file, table)),
        }
    }
}

/// What there is to say of a table besides its findings.
pub fn remarks(listing: &Listing) -> Vec<Remark> {
    let Some(table) = &listing.table else { return Vec::new() };
    if !listing.findings.is_empty() {
        return table.left_to_rustc();
    }
    [table.advice(), table.left_to_rustc(), table.trusted_calls()].into_iter().flatten().collect()
}

/// The nearest folder above `file` that holds a `Cargo.toml`, as a short path if there is one.
pub fn crate_folder(file: &Path) -> Option<PathBuf> {
    let nearest = |file: &Path| {
        file.ancestors()
            .skip(1)
            .find(|folder| folder.join("Cargo.toml").is_file())
            .map(Path::to_owned)
    };
    nearest(file).or_else(|| nearest(&input::identity(file)))
}
