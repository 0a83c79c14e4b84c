//! Edits each y/n cell of the interlocking's tables in turn, and counts what the checks refuse.
//!
//! `cargo bench -p signalbox --bench edits -- 30` also builds the signal box with each of 30 seeded
//! survivors, and puts it through the scenarios and `verify`.

use std::fs;
use std::process::Command;

use dectab_core::review::{Document, Listing, Sheet};
use dectab_core::source::File;
use dectab_testkit::{Scratch, workspace};

const CELLS: [&str; 3] = ["y", "n", "-"];
const RUNS: [&str; 4] = [
    "ashby",
    "ashby --protection full",
    "examples/signalbox/stations/yard.railml --protection full",
    "examples/signalbox/stations/brook.railml --protection full",
];

struct Edit {
    path: String,
    what: String,
    sheet: Sheet,
}

fn edits(name: &str) -> Vec<Edit> {
    let path = format!("tables/interlocking/{name}");
    let file = File::from_bytes(&fs::read(workspace().join(&path)).unwrap(), "").unwrap();
    let sheet = Document::of_tables(file).listings.remove(0).sheet.unwrap();
    let mut edits = Vec::new();
    for (at, row) in sheet.conditions.iter().enumerate() {
        if !row.cells.iter().all(|cell| CELLS.contains(&cell.as_str())) {
            continue;
        }
        for (column, old) in row.cells.iter().enumerate() {
            for new in CELLS.into_iter().filter(|new| new != old) {
                let rule = &sheet.names.as_ref().unwrap().cells[column];
                let what = format!("{name}, `{rule}`, `{}`: {old} to {new}", row.stub);
                let mut sheet = sheet.clone();
                new.clone_into(&mut sheet.conditions[at].cells[column]);
                edits.push(Edit { path: path.clone(), what, sheet });
            }
        }
    }
    edits
}

/// What objects to the signal box as it stands in `scratch`.
fn objection(scratch: &Scratch) -> &'static str {
    let test_fails = |argument: &str| {
        let levels = ["interlocking", "signalbox"]
            .map(|name| format!("--config=profile.dev.package.{name}.opt-level=0"));
        let words =
            format!("test {} --package=signalbox --test=suite {argument}", levels.join(" "));
        let mut cargo = scratch.command(&words);
        let cargo = cargo.env("RUSTFLAGS", "--cap-lints=allow").env("CARGO_INCREMENTAL", "1");
        !cargo.output().unwrap().status.success()
    };
    let verify_fails = |arguments: &&str| {
        let mut program = Command::new(scratch.folder().with_file_name("target/debug/signalbox"));
        program.current_dir(scratch.folder()).args(["verify", "--cycles=40000"]);
        !program.args(arguments.split(' ')).output().unwrap().status.success()
    };
    if test_fails("--no-run") {
        "the build"
    } else if test_fails("scenarios::") {
        "the scenarios"
    } else if RUNS.iter().any(verify_fails) {
        "verify"
    } else {
        "nothing"
    }
}

fn main() {
    let entries = fs::read_dir(workspace().join("tables/interlocking")).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let mut survivors: Vec<Edit> = names.iter().flat_map(|name| edits(name)).collect();
    let count = survivors.len();
    survivors.retain(|edit| Listing::of_sheet(&edit.sheet).findings.is_empty());
    println!("The checks refuse {} of {count} edits.", count - survivors.len());

    let Some(sample) = std::env::args().find_map(|word| word.parse().ok()) else { return };
    fastrand::Rng::with_seed(0).shuffle(&mut survivors);
    let scratch = Scratch::of_workspace("mutants");
    assert_eq!(objection(&scratch), "nothing", "with no edit");
    for Edit { path, what, sheet } in survivors.iter().take(sample) {
        scratch.write(path, sheet.to_text());
        println!("{what}: found by {}", objection(&scratch));
        scratch.write(path, fs::read(workspace().join(path)).unwrap());
    }
}
