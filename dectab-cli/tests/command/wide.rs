//! `fmt` and `fix` on tables in parts.

use std::fmt::Write;

use dectab_core::review::{Document, Sheet};
use dectab_core::source::File;
use dectab_testkit::Model;
use fastrand::Rng;

use crate::{Desk, rows};

fn document(name: &str, text: &str) -> Document {
    let file = File::from_bytes(text.as_bytes(), name).unwrap();
    if name == "a.rs" { Document::of_rust(file) } else { Document::of_tables(file) }
}

fn sheet(name: &str, text: &str) -> Sheet {
    document(name, text).listings.remove(0).sheet.unwrap_or_else(|| panic!("{text}"))
}

const WHOLE: &str = "\
first second third rest | @rule
y     n      -     -    | a as \"it is a\" // why
// Of b.
-     y      y     -    | b
-     -      -     -    | idle
========================|================
x     -      x     -    | f()

@never f() if !a && !b
";

const SPLIT: &str = "\
first second | @rule
y     n      | a as \"it is a\" // why
// Of b.
-     y      | b
-     -      | idle
=============|===============
x     -      | f()

@continue

third rest | @rule
y     -    | b
===========|======
x     -    | f()

@never f() if !a && !b
";

#[test]
fn a_width_splits_and_joins_and_plain_fmt_does_neither() {
    let desk = Desk::with(&[("a.dt", WHOLE)]);
    assert!(desk.run("fmt --check --width 36 a.dt", 1).out.contains("a width of 36"));
    assert_eq!(desk.read("a.dt"), WHOLE);
    desk.run("fmt --width 36 a.dt", 0);
    assert_eq!(desk.read("a.dt"), SPLIT);
    desk.write("a.dt", SPLIT.replace("y     -    | b", "y - |b"));
    desk.run("fmt a.dt", 0);
    assert_eq!(desk.read("a.dt"), SPLIT);
    desk.run("fmt --check --width 36 a.dt", 0);
    desk.run("fmt --width 80 a.dt", 0);
    assert_eq!(desk.read("a.dt"), WHOLE.replace("|================", "|==============="));
}

#[test]
fn a_part_with_a_comment_above_it_is_not_joined() {
    let headed = SPLIT.replace("third rest", "// The others.\nthird rest");
    let desk = Desk::with(&[("a.dt", &headed)]);
    desk.run("fmt --check --width 80 a.dt", 0);
}

#[test]
fn new_lines_end_as_the_old_did() {
    let mixed = |text: &str| text.replace('\n', "\r\n") + "// one\n// two\r\n";
    let desk = Desk::with(&[("a.dt", &mixed(WHOLE))]);
    desk.run("fmt --width 36 a.dt", 0);
    assert_eq!(desk.read("a.dt"), mixed(SPLIT));
}

#[test]
fn what_cannot_fit_or_be_kept_is_named() {
    for (text, message) in [
        (
            "y n | a_very_long_condition\n====|=\n",
            "a.dt:1: column 1 and the row `a_very_long_condition` need a width of 25",
        ),
        (
            "y n | a\n====|=\nx /* a comment */ - | f()\n",
            "a.dt:3: the row `f()` has a comment or a line break inside",
        ),
        ("y n | a; - - | shares_the_line\n====|=\n", "a.dt:1: the row `a` shares its line"),
        ("y n | a\n====|=\nx - | f()\n@never f() if !a && !a\n", "a.dt:4: this directive is 22"),
        ("#![dectab(lazy, sealed)]\ny n | a\n====|=\n", "a.dt:1: this line of options is 24"),
    ] {
        let desk = Desk::with(&[("a.dt", text)]);
        for command in ["fmt --width 20 a.dt", "fmt --check --width 20 a.dt"] {
            let out = desk.run(command, 1).out;
            assert!(out.starts_with(message) && out.lines().count() == 1, "{out}");
            assert_eq!(desk.read("a.dt"), text);
        }
    }
}

/// A sparse table with labels, comments, unused rows and repeated stubs, and its comments.
fn random_table(rng: &mut Rng, terminator: &str) -> (String, Vec<String>) {
    let columns = rng.usize(1..30);
    let mut rows: Vec<(String, &[&str])> = Vec::new();
    for row in 0..rng.usize(1..8) {
        let name = format!("c{row}{}", "_".repeat(rng.usize(..12)));
        rows.push(match rng.usize(..5) {
            0 | 1 => (name, &["y", "n"]),
            2 => (format!("word: u32 & {}", 1 << row), &["y", "n"]),
            _ => (format!("{name}: i8"), &["1", "(-2)", "(3 | 40..)"]),
        });
    }
    let conditions = rows.len();
    for _ in 0..rng.usize(..7) {
        rows.push(match rng.usize(..4) {
            0 => ("-> &str".to_owned(), &["\"a | b\"", "\"//\""]),
            1 => ("place: u8".to_owned(), &["7", "(a + b)"]),
            _ => (format!("f{}()", "o".repeat(3 * rng.usize(..4))), &["x"]),
        });
    }
    let mut text = String::new();
    let mut comments = Vec::new();
    if rng.bool() {
        let name = |column| if rng.bool() { format!("r{column}") } else { "-".to_owned() };
        let names: Vec<String> = (0..columns).map(name).collect();
        let _ = writeln!(text, "    {} | @rule{terminator}", names.join(" "));
    }
    for (row, (stub, cells)) in rows.iter().enumerate() {
        let mut comment = |rng: &mut Rng, before: &str, after: &str| {
            let comment = format!("// note {}.", comments.len());
            let is_written = rng.usize(..6) == 0;
            comments.extend(is_written.then(|| comment.clone()));
            if is_written { format!("{before}{comment}{after}") } else { String::new() }
        };
        let above = comment(rng, "    ", "\n");
        let beside = comment(rng, " ", "");
        let density = rng.usize(..6);
        let cell =
            |_| if rng.usize(..10) < density { cells[rng.usize(..cells.len())] } else { "-" };
        let cells = (0..columns).map(cell).collect::<Vec<_>>().join(" ");
        let label = ["", "", " as \"one\"", " as \"it's \\\"two\\\"\""][rng.usize(..4)];
        let _ = writeln!(text, "{above}    {cells} | {stub}{label}{terminator}{beside}");
        if row + 1 == conditions {
            text.push_str("    ==|==\n");
        }
    }
    (text, comments)
}

#[test]
fn any_table_is_the_same_at_any_width() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let name = if seed % 2 == 0 { "a.dt" } else { "a.rs" };
        let (mut text, comments) = random_table(&mut rng, if name == "a.rs" { ";" } else { "" });
        if name == "a.rs" {
            text = format!("dectab! {{\n{text}}}\n");
        }
        let original = sheet(name, &text);
        for _ in 0..3 {
            let width = rng.usize(55..110);
            // Only the shape of these tables is sound, which is not enough for the command.
            for pass in 0.. {
                let (new, misfits) = document(name, &text).fitted(width);
                assert!(misfits.is_empty() && pass < 4, "seed {seed}: {misfits:?}\n{text}");
                if std::mem::replace(&mut text, new) == text {
                    break;
                }
                assert_eq!(sheet(name, &text), original, "seed {seed}\n{text}");
            }
            assert!(text.lines().all(|line| line.len() <= width), "seed {seed}\n{text}");
            let is_kept = |comment: &String| text.matches(comment).count() == 1;
            assert!(comments.iter().all(is_kept), "seed {seed}\n{text}");
        }
    }
}

#[test]
fn fix_does_to_parts_what_it_does_to_the_whole() {
    let mut split = 0;
    for seed in 0..25 {
        let table = Model::random(&mut Rng::with_seed(seed), 500, 12).table();
        let desk = Desk::with(&[("whole.dt", &table), ("parts.dt", &table)]);
        desk.run_words(["fmt", "--width", "50", "parts.dt"]);
        split += usize::from(desk.read("parts.dt").contains("@continue"));
        let [whole, parts] = ["whole.dt", "parts.dt"].map(|name| {
            assert!(desk.run_words(["fix", name]).code < 2, "seed {seed}");
            sheet(name, &desk.read(name))
        });
        assert_eq!(whole, parts, "seed {seed}");
    }
    assert!(split > 10, "{split}");
}

#[test]
fn fix_adds_nothing_after_else() {
    for hit in ["unique", "any"] {
        let text = format!(
            "#![dectab(hit = \"{hit}\")]\np q else | @rule\ny y - | a\n- y - | b\n===\n1 2 3 | -> u8\n"
        );
        let desk = Desk::with(&[("a.dt", &text)]);
        assert_eq!(desk.run("fix a.dt", 1).out, "nothing to move or add\n");
    }
}

#[test]
fn under_any_fix_moves_nothing_and_adds_no_overlap() {
    let text = "#![dectab(hit = \"any\")]\ny - y | a\n- y y | b\n===\n1 1 1 | -> u8\n";
    let desk = Desk::with(&[("a.dt", text)]);
    desk.run("fix a.dt", 1);
    assert_eq!(rows(&desk.read("a.dt")), ["y - y n | a", "- y y n | b", "1 1 1 ? | -> u8"]);
}

#[test]
fn fix_adds_no_column_for_what_an_assumption_excludes() {
    let text = "y n | low\nn y | high\n===\n1 2 | -> u8\n@assume !(low && high) else return 0\n";
    let desk = Desk::with(&[("a.dt", &format!("#![dectab(hit = \"unique\")]\n{text}"))]);
    desk.run("fix a.dt", 1);
    assert_eq!(rows(&desk.read("a.dt")), ["y n n | low", "n y n | high", "1 2 ? | -> u8"]);
}

#[test]
fn a_repeated_stub_needs_its_label_to_stand_alone() {
    let text = "y | a\n===\nx | f() as \"one\"\n- | f() as \"two\"\n@continue\nn | a\n===\nx | f()";
    let desk = Desk::with(&[("a.dt", text), ("b.dt", &format!("{text} as \"two\""))]);
    assert!(desk.run("check a.dt", 1).out.contains("unclear which this is"));
    assert_eq!(sheet("b.dt", &desk.read("b.dt")).actions[1].cells, ["-", "x"]);
}
