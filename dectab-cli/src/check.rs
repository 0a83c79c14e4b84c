//! `dectab check`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use dectab_core::review::{Entry, FileUse};
use serde_json::{Value, json};

use crate::diagnostics::{self, Diagnostic, Severity};
use crate::input::{self, Source};
use crate::output::{self, count};
use crate::{Format, Outcome, Status};

struct Report {
    format: Format,
    text: String,
    json: Vec<Value>,
    tables: usize,
    severities: Vec<Severity>,
    /// The files and lines of the tables that were checked with the options of a call.
    called: HashSet<(PathBuf, usize)>,
}

pub fn run(paths: &[PathBuf], format: Format) -> Outcome {
    let mut report = Report {
        format,
        text: String::new(),
        json: Vec::new(),
        tables: 0,
        severities: Vec::new(),
        called: HashSet::new(),
    };
    let mut files = input::files(paths)?;
    // Rust files come first, since a call may give a `.dt` file its options.
    files.sort_by_key(|path| input::extension(path) != "rs");
    let mut status = Status::Fine;
    for path in files {
        if let Err(error) = Source::read(&path).and_then(|source| report.add_file(&source)) {
            status = diagnostics::fail(&error);
        }
    }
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
    fn add_file(&mut self, source: &Source) -> Outcome<()> {
        let document = &source.document;
        let identity = input::identity(&source.path);
        for entry in &document.entries {
            if !self.called.contains(&(identity.clone(), entry.line)) {
                self.add_table(source, entry);
            }
        }
        for &place in &document.templates {
            self.add(source, None, &Diagnostic::template(place));
        }
        document.uses.iter().try_for_each(|call| self.add_use(source, call))
    }

    fn add_use(&mut self, caller: &Source, call: &FileUse) -> Outcome<()> {
        let Some(root) = crate_folder(&caller.path) else { return Ok(()) };
        let source = Source::unchecked(&root.join(call.path()))
            .map_err(|error| format!("{error}, which `{}` names", caller.name()))?;
        match call.load(&source.document.file) {
            Ok(entry) => {
                let is_new = self.called.insert((input::identity(&source.path), entry.line));
                if is_new || call.changes_checks() {
                    self.add_table(&source, &entry);
                }
            }
            Err(finding) => self.add(caller, None, &Diagnostic::of_finding(&finding)),
        }
        Ok(())
    }

    fn add_table(&mut self, source: &Source, entry: &Entry) {
        self.tables += 1;
        let mut diagnostics: Vec<Diagnostic> =
            entry.findings.iter().map(Diagnostic::of_finding).collect();
        if let Some(table) = &entry.table {
            let advice = if entry.findings.is_empty() { table.advice() } else { Vec::new() };
            diagnostics
                .extend(advice.into_iter().chain(table.assumptions()).map(Diagnostic::of_advice));
        }
        for diagnostic in diagnostics {
            self.add(source, Some(&source.title(entry)), &diagnostic);
        }
    }

    fn add(&mut self, source: &Source, table: Option<&str>, diagnostic: &Diagnostic) {
        self.severities.push(diagnostic.severity);
        match self.format {
            Format::Text => self.text += &(diagnostic.draw(&source.document.file) + "\n"),
            Format::Json => self.json.push(diagnostic.to_json(&source.document.file, table)),
        }
    }
}

/// The nearest folder above `file` that holds a `Cargo.toml`, as a short path if there is one.
fn crate_folder(file: &Path) -> Option<PathBuf> {
    let nearest = |file: &Path| {
        file.ancestors()
            .skip(1)
            .find(|folder| folder.join("Cargo.toml").is_file())
            .map(Path::to_owned)
    };
    nearest(file).or_else(|| nearest(&input::identity(file)))
}
