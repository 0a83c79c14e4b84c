//! Finds and reads the files that a command is given.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use dectab_core::review::{Document, Entry, Reviewed, Sheet};
use dectab_core::source::{File, Unreadable};

use crate::{Choice, Outcome, diagnostics};

pub struct Source {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub document: Document,
}

/// A table whose rows are all understood.
pub struct Table<'a> {
    pub title: String,
    pub entry: &'a Entry,
    pub sheet: &'a Sheet,
    pub reviewed: &'a Reviewed,
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each file once. Folders give their `.dt` and `.rs` files, but for hidden, ignored and built ones.
pub fn files(paths: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let mut walk = ignore::WalkBuilder::new(path);
        walk.parents(false).sort_by_file_name(Ord::cmp);
        for entry in walk.filter_entry(|entry| !entry.path().join("CACHEDIR.TAG").exists()).build()
        {
            let path = entry.map_err(|error| format!("cannot read a folder: {error}"))?.into_path();
            if matches!(extension(&path).as_str(), "dt" | "rs") && path.is_file() {
                files.push(path);
            }
        }
    }
    let mut seen = HashSet::new();
    files.retain(|path| seen.insert(identity(path)));
    Ok(files)
}

pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn table_bytes(path: &Path) -> Outcome<Vec<u8>> {
    if matches!(extension(path).as_str(), "csv" | "tsv" | "xlsx" | "ods" | "dmn") {
        return Err(format!(
            "`{}` is no table file: convert it with `dectab import`",
            path.display()
        ));
    }
    dectab_io::read(path)
}

impl Source {
    pub fn read(path: &Path) -> Outcome<Self> {
        Self::of_bytes(path, table_bytes(path)?)
    }

    /// Without its tables, for a caller that checks one of them with options of its own.
    pub fn unchecked(path: &Path) -> Outcome<Self> {
        let empty =
            |file| Document { file, entries: Vec::new(), uses: Vec::new(), templates: Vec::new() };
        Self::decoded(path, table_bytes(path)?, empty)
    }

    pub fn of_bytes(path: &Path, bytes: Vec<u8>) -> Outcome<Self> {
        Self::decoded(
            path,
            bytes,
            if extension(path) == "rs" { Document::of_rust } else { Document::of_tables },
        )
    }

    fn decoded(path: &Path, bytes: Vec<u8>, read: fn(File) -> Document) -> Outcome<Self> {
        let document = match File::from_bytes(&bytes, &path.display().to_string()) {
            Ok(file) => read(file),
            Err(Unreadable::Encoding(undecoded)) => Document::undecodable(undecoded.0, undecoded.1),
            Err(_) => {
                return Err(format!(
                    "`{}` would be larger than the limit of 32 MiB",
                    path.display()
                ));
            }
        };
        Ok(Self { path: path.to_owned(), bytes, document })
    }

    pub fn name(&self) -> &str {
        self.document.file.name()
    }

    pub fn title(&self, entry: &Entry) -> String {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        match &entry.name {
            Some(name) => name.clone(),
            None if extension(&self.path) == "rs" => format!("{stem}.rs:{}", entry.line),
            None => stem.into_owned(),
        }
    }

    pub fn is_chosen(&self, entry: &Entry, choice: &Choice) -> bool {
        choice
            .table
            .as_ref()
            .is_none_or(|wanted| *wanted == self.title(entry) || wanted.parse() == Ok(entry.line))
    }

    /// The chosen tables, of which there is at least one.
    pub fn entries(&self, choice: &Choice) -> Outcome<Vec<&Entry>> {
        let entries = &self.document.entries;
        let is_chosen = |entry: &&Entry| {
            self.is_chosen(entry, choice) || entry.sheet.is_none() && entries.len() == 1
        };
        match (entries.iter().filter(is_chosen).collect::<Vec<_>>(), &choice.table) {
            (chosen, _) if !chosen.is_empty() => Ok(chosen),
            (_, Some(wanted)) if !entries.is_empty() => {
                Err(format!("`{}` has no table `{wanted}`, but {}", self.name(), self.titles()))
            }
            _ => Err(format!("`{}` holds no table", self.name())),
        }
    }

    fn titles(&self) -> String {
        let titles = self.document.entries.iter().map(|entry| format!("`{}`", self.title(entry)));
        titles.collect::<Vec<_>>().join(", ")
    }

    /// Shows the mistakes of a table that is not understood.
    pub fn understood<'a>(&self, entry: &'a Entry) -> Outcome<Table<'a>> {
        let (sheet, reviewed) =
            entry.sheet.as_ref().zip(entry.table.as_ref()).ok_or_else(|| self.refuse(entry))?;
        Ok(Table { title: self.title(entry), entry, sheet, reviewed })
    }

    pub fn refuse(&self, entry: &Entry) -> String {
        diagnostics::tell_findings(&self.document.file, entry);
        format!("`{}` has a mistake in how a table is written", self.name())
    }

    pub fn tables(&self, choice: &Choice) -> Outcome<Vec<Table<'_>>> {
        self.entries(choice)?.into_iter().map(|entry| self.understood(entry)).collect()
    }

    pub fn table(&self, choice: &Choice) -> Outcome<Table<'_>> {
        match self.entries(choice)?[..] {
            [entry] => self.understood(entry),
            _ => Err(format!(
                "`{}` holds several tables, so choose one with `--table`: {}",
                self.name(),
                self.titles()
            )),
        }
    }
}
