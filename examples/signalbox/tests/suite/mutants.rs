//! The checks can fail: each of these edits of one cell is unsafe, and must be found.

use std::fs;

use dectab_core::finding::Kind;
use dectab_core::review::Document;
use dectab_core::source::File;
use dectab_testkit::{Scratch, workspace};

/// The table, the row's stub, the column, the new cell, and what `verify` finds.
const EDITS: [(&str, &str, &str, &str, &str); 8] = [
    ("route_request", "-> Reason", "conflict", "Nothing", "both hold"),
    ("proving", "-> Reason", "interdicted", "Nothing", "shows clear"),
    ("proving", "-> Reason", "occupied", "Nothing", "shows clear"),
    ("proving", "-> Reason", "unset", "Nothing", "shows clear"),
    ("point_order", "-> Reason", "in_route", "Nothing", "moves while it is locked"),
    ("point", "may_start_motor", "start", "-", "together with another"),
    ("route", "is_approach_free", "drop_unseen", "-", "which no route holds"),
    ("route", "-> Deed", "hold", "Release", "which no route holds"),
];

/// The table in one part, with one cell changed.
fn edited(table: &str, stub: &str, column: &str, cell: &str) -> String {
    let file = File::from_bytes(table.as_bytes(), "").unwrap();
    let mut sheet = Document::of_tables(file).listings.remove(0).sheet.unwrap();
    let index = sheet.names.as_ref().unwrap().cells.iter().position(|name| name == column).unwrap();
    let row = sheet.rows_mut().find(|row| row.stub.starts_with(stub)).unwrap();
    assert_ne!(row.cells[index], cell);
    cell.clone_into(&mut row.cells[index]);
    sheet.to_text()
}

#[test]
fn no_answer_to_an_order_can_be_left_out() {
    let mut answers = 0;
    for name in ["point", "route"] {
        let path = workspace().join(format!("tables/interlocking/{name}.dt"));
        let read = |text: &[u8]| {
            Document::of_tables(File::from_bytes(text, "").unwrap()).listings.remove(0)
        };
        let table = fs::read_to_string(path).unwrap();
        let sheet = read(table.as_bytes()).sheet.unwrap();
        for row in sheet.actions.iter().filter(|row| row.stub.starts_with("replies.send")) {
            let columns = sheet.names.as_ref().unwrap().cells.iter().zip(&row.cells);
            for (column, _) in columns.filter(|(_, cell)| *cell == "x") {
                let findings = read(edited(&table, &row.stub, column, "-").as_bytes()).findings;
                assert!(
                    findings.iter().any(|own| matches!(*own.kind, Kind::Protocol(_))),
                    "{name} {column}"
                );
                answers += 1;
            }
        }
    }
    assert_eq!(answers, 13);
}

#[test]
#[ignore = "builds the signal box again for each edit"]
fn the_build_objects_to_each_edit_and_so_does_verify() {
    let scratch = Scratch::of_workspace("mutants");
    let signalbox = |arguments: &str| {
        let unoptimised = ["interlocking", "signalbox"]
            .map(|name| format!("--config=profile.dev.package.{name}.opt-level=0"));
        let words = format!("run {} --package=signalbox -- {arguments}", unoptimised.join(" "));
        scratch.command(&words).env("RUSTFLAGS", "--cap-lints=allow").output().unwrap()
    };
    for (name, stub, column, cell, finding) in EDITS {
        let path = format!("tables/interlocking/{name}.dt");
        let original = fs::read_to_string(workspace().join(&path)).unwrap();
        let table = edited(&original, stub, column, cell);
        scratch.write(&path, &table);
        let errors = String::from_utf8(signalbox("--version").stderr).unwrap();
        let is_named = |(line, number): (&str, usize)| {
            let places = [format!("{name}.dt:{number}:"), format!("{name}_dt_line_{number}`")];
            line.starts_with("@never") && places.iter().any(|place| errors.contains(place))
        };
        assert!(table.lines().zip(1..).any(is_named), "{name} {column}: {errors}");

        // Without the table's properties, only the monitor stands in the way.
        let rows: Vec<&str> =
            table.lines().take_while(|line| !line.starts_with("@never")).collect();
        scratch.write(&path, rows.join("\n"));
        let verdict = signalbox("verify");
        let errors = String::from_utf8(verdict.stderr).unwrap();
        assert!(errors.contains("violation: ") && errors.contains(finding), "{column}: {errors}");

        scratch.write("violation.txt", verdict.stdout);
        let replay = String::from_utf8(signalbox("run --script violation.txt").stdout).unwrap();
        assert!(replay.contains("VIOLATION") && replay.contains(finding), "{column}: {replay}");
        scratch.write(&path, original);
    }

    // Drivers act on a clear signal through points, so the approach must reach as far.
    let path = "examples/interlocking/src/proving.rs";
    let source = fs::read_to_string(workspace().join(path)).unwrap();
    scratch.write(path, source.replace(".chain(held)", ".chain(held.take(0))"));
    let errors = String::from_utf8(signalbox("verify").stderr).unwrap();
    assert!(errors.contains("violation: train"), "{errors}");
}
