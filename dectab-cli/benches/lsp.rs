//! Times `dectab lsp` from an edit of one cell to its findings.
//!
//! `DECTAB_CORPUS=folder cargo bench -p dectab-cli --bench lsp` adds the tables of the corpus.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/command/lsp/editor.rs"]
mod editor;

use std::fs;
use std::time::{Duration, Instant};

use dectab_testkit::{corpus, workspace};

use editor::Editor;

const EDITS: usize = 40;

fn main() {
    let mut tables = vec![("route".to_owned(), workspace().join("tables/interlocking/route.dt"))];
    if corpus::folder().is_some() {
        tables.extend(corpus::tables("tables"));
    }
    println!("| table | median | slowest |\n|---|---|---|");
    for (name, path) in tables {
        let times = times(&fs::read_to_string(path).unwrap());
        println!("| {name} | {:.1?} | {:.1?} |", times[EDITS / 2], times[EDITS - 1]);
    }
}

/// Each edit turns a `y` into an `n`, which mostly makes a gap or hides a column. It follows the
/// findings of the edit before at once, while advice is still being sought.
fn times(table: &str) -> Vec<Duration> {
    let cells: Vec<usize> = table.match_indices(" y ").map(|(at, _)| at + 1).collect();
    let mut editor = Editor::with("table.dt", table);
    let mut times = Vec::new();
    for edit in 1..=EDITS {
        let cell = cells[edit * (cells.len() - 1) / EDITS];
        let text = format!("{}n{}", &table[..cell], &table[cell + 1..]);
        let start = Instant::now();
        editor.retype(&text);
        while editor.receive()["params"]["version"] != edit {}
        times.push(start.elapsed());
    }
    times.sort_unstable();
    times
}
