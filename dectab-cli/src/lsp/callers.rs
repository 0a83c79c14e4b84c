//! Finds the Rust files that may name a `.dt` file, since a call can give a table its options.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::text::Text;
use crate::input;

/// A larger project is searched only so far.
const MOST_FILES: usize = 20_000;

/// The search for one `.dt` file. It runs once, when a check first needs it.
pub struct Callers {
    table: PathBuf,
    folders: Vec<PathBuf>,
    /// The Rust files that the editor has, which may differ from those on disk.
    open: Vec<(PathBuf, Arc<Text>)>,
    found: OnceLock<Vec<(PathBuf, String)>>,
}

/// Whether the Rust `text` may name the file `table`.
pub fn mentions(text: &str, table: &Path) -> bool {
    text.contains("dectab")
        && table.file_name().and_then(|name| name.to_str()).is_some_and(|name| text.contains(name))
}

impl Callers {
    pub fn new(table: &Path, folders: &[PathBuf], open: Vec<(PathBuf, Arc<Text>)>) -> Self {
        Self { table: table.to_owned(), folders: folders.to_vec(), open, found: OnceLock::new() }
    }

    /// Each with its text.
    pub fn files(&self) -> &[(PathBuf, String)] {
        self.found.get_or_init(|| {
            let open = self.open.iter().map(|(path, text)| (path.clone(), text.plain.clone()));
            let is_closed = |path: &PathBuf| self.open.iter().all(|(open, _)| open != path);
            let read = |path: PathBuf| {
                let text = String::from_utf8(dectab_io::read(&path).ok()?).ok()?;
                Some((path, text))
            };
            let closed = self.rust_files().filter(is_closed).filter_map(read);
            open.chain(closed).filter(|(_, text)| mentions(text, &self.table)).collect()
        })
    }

    /// Those of the outermost crate around the table, or else of the editor's folder.
    fn rust_files(&self) -> impl Iterator<Item = PathBuf> {
        let crates = self.table.ancestors().filter(|folder| folder.join("Cargo.toml").is_file());
        let folder = self.folders.iter().find(|folder| self.table.starts_with(folder));
        let entries =
            crates.last().or(folder.map(PathBuf::as_path)).into_iter().flat_map(input::walk);
        let paths = entries.take(MOST_FILES).flatten().map(ignore::DirEntry::into_path);
        paths.filter(|path| input::extension(path) == "rs" && path.is_file())
    }
}
