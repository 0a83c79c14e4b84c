//! The tables that others wrote, in the folder that `DECTAB_CORPUS` names.

use std::fs;
use std::path::PathBuf;

/// The corpus folder, if there is one.
pub fn folder() -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("DECTAB_CORPUS")?);
    Some(
        crate::scratch::workspace()
            .join(folder)
            .canonicalize()
            .expect("DECTAB_CORPUS names no folder"),
    )
}

/// The name and path of each `.dt` file in one part of the corpus, such as `tables`.
pub fn tables(part: &str) -> Vec<(String, PathBuf)> {
    let entries = fs::read_dir(folder().expect("DECTAB_CORPUS is not set").join(part)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "dt"));
    paths.sort();
    assert!(!paths.is_empty(), "the corpus has no tables in `{part}`");
    paths
        .into_iter()
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path))
        .collect()
}

/// What is known to be wrong with a faulty table: whether it has a gap, and its dead columns.
pub fn faults(name: &str) -> (bool, Vec<usize>) {
    let expected = fs::read_to_string(folder().unwrap().join("faulty/expected.tsv")).unwrap();
    let mut lines = expected.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let fields = lines.find(|fields| fields[0] == name).expect("the table is not in expected.tsv");
    let dead = fields.get(2).unwrap_or(&"").split_whitespace();
    (fields[1] == "yes", dead.map(|number| number.parse().unwrap()).collect())
}
