//! Finds and reads the files that a command is given.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use dectab_core::review::{Document, Listing, Reviewed, Sheet};
use dectab_core::source::{File, Unreadable};

use crate::{Choice, Fallible, diagnostics};

pub struct Input {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub document: Document,
}

/// A table whose rows are all understood.
pub struct Understood<'a> {
    pub title: String,
    pub listing: &'a Listing,
    pub sheet: &'a Sheet,
    pub reviewed: &'a Reviewed,
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each file once. Folders give their `.dt` and `.rs` files, but for hidden, ignored and built ones.
pub fn files(paths: &[PathBuf]) -> Fallible<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        for entry in walk(path) {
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

/// All in `folder` that is neither hidden, ignored nor built.
pub fn walk(folder: &Path) -> ignore::Walk {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.parents(false).sort_by_file_name(Ord::cmp);
    walk.filter_entry(|entry| !entry.path().join("CACHEDIR.TAG").exists()).build()
}

pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn table_bytes(path: &Path) -> Fallible<Vec<u8>> {
    if matches!(extension(path).as_str(), "csv" | "tsv" | "xls" | "xlsx" | "ods" | "dmn") {
        return Err(format!(
            "`{}` is no table file: convert it with `dectab import`",
            path.display()
        ));
    }
    dectab_io::read(path)
}

impl Input {
    pub fn read(path: &Path) -> Fallible<Self> {
        Self::of_bytes(path, table_bytes(path)?)
    }

    /// A file that a call names, and whose table is checked with that call's options.
    pub fn named(path: &Path, file: File) -> Self {
        let file = file.renamed(path.display().to_string());
        let document =
            Document { file, listings: Vec::new(), uses: Vec::new(), templates: Vec::new() };
        Self { path: path.to_owned(), bytes: Vec::new(), document }
    }

    pub fn of_bytes(path: &Path, bytes: Vec<u8>) -> Fallible<Self> {
        let document = match File::from_bytes(&bytes, &path.display().to_string()) {
            Ok(file) if extension(path) == "rs" => Document::of_rust(file),
            Ok(file) => Document::of_tables(file),
            Err(Unreadable::Encoding(undecoded)) => Document::unreadable(undecoded.0, undecoded.1),
            Err(Unreadable::Bytes(cause)) => {
                return Err(format!("cannot make `{}`: {cause}", path.display()));
            }
        };
        Ok(Self { path: path.to_owned(), bytes, document })
    }

    pub fn name(&self) -> &str {
        self.document.file.name()
    }

    pub fn title(&self, listing: &Listing) -> String {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        match &listing.name {
            Some(name) => name.clone(),
            None if extension(&self.path) == "rs" => format!("{stem}.rs:{}", listing.line),
            None => stem.into_owned(),
        }
    }

    pub fn is_chosen(&self, listing: &Listing, choice: &Choice) -> bool {
        choice.table.as_ref().is_none_or(|wanted| {
            *wanted == self.title(listing) || wanted.parse() == Ok(listing.line)
        })
    }

    /// The chosen tables, of which there is at least one.
    pub fn listings(&self, choice: &Choice) -> Fallible<Vec<&Listing>> {
        let listings = &self.document.listings;
        let is_chosen = |listing: &&Listing| {
            self.is_chosen(listing, choice) || listing.sheet.is_none() && listings.len() == 1
        };
        match (listings.iter().filter(is_chosen).collect::<Vec<_>>(), &choice.table) {
            (chosen, _) if !chosen.is_empty() => Ok(chosen),
            (_, Some(wanted)) if !listings.is_empty() => {
                Err(format!("`{}` has no table `{wanted}`, but {}", self.name(), self.titles()))
            }
            _ => Err(format!("`{}` holds no table", self.name())),
        }
    }

    fn titles(&self) -> String {
        let titles =
            self.document.listings.iter().map(|listing| format!("`{}`", self.title(listing)));
        titles.collect::<Vec<_>>().join(", ")
    }

    /// Shows the mistakes of a table that is not understood.
    pub fn understood<'a>(&self, listing: &'a Listing) -> Fallible<Understood<'a>> {
        let (sheet, reviewed) = listing
            .sheet
            .as_ref()
            .zip(listing.table.as_ref())
            .ok_or_else(|| self.refuse(listing))?;
        Ok(Understood { title: self.title(listing), listing, sheet, reviewed })
    }

    pub fn refuse(&self, listing: &Listing) -> String {
        diagnostics::tell_findings(&self.document.file, listing);
        format!("`{}` has a mistake in how a table is written", self.name())
    }

    pub fn tables(&self, choice: &Choice) -> Fallible<Vec<Understood<'_>>> {
        self.listings(choice)?.into_iter().map(|listing| self.understood(listing)).collect()
    }

    pub fn table(&self, choice: &Choice) -> Fallible<Understood<'_>> {
        match self.listings(choice)?[..] {
            [listing] => self.understood(listing),
            _ => Err(format!(
                "`{}` holds several tables, so choose one with `--table`: {}",
                self.name(),
                self.titles()
            )),
        }
    }
}
