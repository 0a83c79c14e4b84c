//! Quick fixes and column edits.

use dectab_testkit::{Model, table_count};
use fastrand::Rng;

use super::{Editor, GAP, HIDDEN, MACHINE};
use crate::{Desk, rows};

#[test]
fn the_missing_columns_are_added_for_the_user_to_decide() {
    let mut editor = Editor::with("a.dt", GAP);
    assert_eq!(editor.errors(), ["gap"]);
    editor.act("large", "Add the missing columns");
    assert_eq!(rows(&editor.text), ["y y n | member", "y n - | large", "20 10 ? | -> u8"]);
    editor.retype(&editor.text.replace('?', "0"));
    assert_eq!(editor.errors(), [""; 0]);
}

#[test]
fn a_hidden_column_is_moved() {
    let mut editor = Editor::with("a.dt", HIDDEN);
    editor.act("20", "Move column 3 before column 1");
    assert_eq!(rows(&editor.text)[2], "20 10 0 | -> u8");
    assert_eq!(editor.errors(), [""; 0]);
}

#[test]
fn two_columns_are_merged() {
    let table = "y y n | member\ny n - | large\n===\n1 1 0 | -> u8\n";
    let mut editor = Editor::with("a.dt", table);
    editor.act("1 ^1", "Merge columns 1 and 2");
    assert_eq!(rows(&editor.text), ["y n | member", "- - | large", "1 0 | -> u8"]);
}

#[test]
fn a_missing_allow_is_added() {
    let mut editor = Editor::with("a.dt", MACHINE);
    assert_eq!(editor.errors().len(), 1);
    editor.act("-    ^Shut", "Allow Open -> Shut");
    assert_eq!(editor.errors(), [""; 0], "{}", editor.text);
}

#[test]
fn an_inline_allow_gets_its_semicolon() {
    let (options, rows) = MACHINE.split_once('\n').unwrap();
    let code = format!("fn f() {{ dectab! {{\n{options}\n{}}} }}\n", rows.replace('\n', ";\n"));
    let mut editor = Editor::with("a.dt", "");
    editor.open("file:///nowhere/lib.rs", &code);
    editor.act("-    ^Shut", "Allow Open -> Shut");
    assert_eq!(editor.errors(), [""; 0], "{}", editor.text);

    editor.retype(&code.replace("button", "button.is_down("));
    let messages = editor.messages();
    assert_eq!(editor.covered(&messages[0]), "(");
}

#[test]
fn the_comment_of_a_deleted_part_stays_a_line_of_its_own() {
    let table = "y | p\ny | q\n===\n1 | -> u8\n@continue\n// note\n- | p\n===\n2 | -> u8\n";
    for (cell, kept) in [("2 |", "1 | -> u8"), ("1 |", "2 | -> u8")] {
        let mut editor = Editor::with("a.dt", table);
        editor.act(cell, "Delete");
        assert!(editor.text.starts_with("// note\n"), "{}", editor.text);
        assert_eq!(rows(&editor.text)[2..], [kept]);
    }
}

#[test]
fn an_else_column_stays_last() {
    let table = "#![dectab(hit = \"unique\")]\na else | @rule\ny - | p\n===\n1 2 | -> u8\n";
    let mut editor = Editor::with("a.dt", table);
    let titles = crate::each(&editor.ask("codeAction", "else"), "title");
    assert_eq!(titles, serde_json::json!(["Insert a column after column 1", "Delete column 2"]));
    assert!(!editor.ask("codeAction", "a else").to_string().contains("Move"));
}

#[test]
fn an_inline_table_is_edited_and_the_code_around_it_is_not() {
    let code = |table: &str| format!("fn  f()->u8 {{ // 🚂\n    dectab! {{\n{table}    }}\n}}\n");
    let table = "        y y | a;\n        y n | b; // why\n        ===;\n        1 2 | -> u8;\n";
    let mut editor = Editor::start("utf-16", true);
    editor.open("file:///nowhere/lib.rs", &code(table));
    editor.act("1 2", "Add the missing columns");
    editor.act("2 ?", "Move column 2 before column 1");
    let rows = rows(&editor.text);
    assert_eq!(rows, ["y y n | a;", "n y - | b; // why", "2 1 ? | -> u8;"]);
    assert!(editor.text.starts_with("fn  f()->u8 { // 🚂\n    dectab! {\n        y"));
}

#[test]
fn formatting_is_that_of_the_command() {
    let table = "// rates\r\ny  n|member // why\r\n===\r\n200 0 | -> u8\r\n";
    let desk = Desk::with(&[("a.dt", table)]);
    desk.run("fmt a.dt", 0);
    let mut editor = Editor::with("a.dt", table);
    let edits = editor.ask_at("formatting", 0);
    editor.apply(&edits);
    assert_eq!(editor.text, desk.read("a.dt"));
    assert_ne!(editor.text, table);
}

/// Its results name its columns, and each row has a comment above it and one after it.
fn commented(model: &Model) -> String {
    let results = model.row_of(|column| format!("{}", 7_000 + column), "-> u32");
    let table = format!("{}{results}", model.conditions(|row| format!("input_{row}")));
    let line = |(at, line)| format!("// above {at}.\n{line} // after {at}.\n");
    table.lines().enumerate().map(line).collect()
}

fn comments(text: &str) -> std::collections::BTreeSet<&str> {
    text.lines().filter_map(|line| Some(line.split_once("// ")?.1.trim())).collect()
}

fn results(text: &str) -> Vec<String> {
    let rows = text.lines().filter(|line| line.contains("-> u32"));
    let cells = rows.flat_map(|row| row.split('|').next().unwrap().split_whitespace());
    cells.map(str::to_owned).collect()
}

#[test]
fn column_edits_keep_comments_and_can_be_undone() {
    let mut editor = Editor::with("a.dt", "");
    let mut in_parts = 0;
    for seed in 0..table_count(40) {
        let mut rng = Rng::with_seed(seed);
        let model = Model::random(&mut rng, 200, 12).made_sound();
        let desk = Desk::with(&[("old.dt", &commented(&model))]);
        if seed % 2 == 1 {
            desk.run("fmt --width 50 old.dt", 0);
        }
        let old = desk.read("old.dt");
        in_parts += usize::from(old.contains("@continue"));
        editor.retype(&old);
        let mut expected = results(&old);
        let column = rng.usize(..model.width());
        let own = expected[column].clone();
        let mut step = |needle: &str, title: String, expected: &[String]| {
            editor.act(needle, &title);
            assert_eq!(results(&editor.text), expected, "{title}\n{old}\n{}", editor.text);
            assert!(comments(&editor.text).is_superset(&comments(&old)), "{title}\n{old}");
            editor.text.clone()
        };
        let number = column + 1;
        if number < model.width() {
            expected.swap(column, number);
            step(&own, format!("Move column {number} after"), &expected);
            expected.swap(column, number);
            step(&own, format!("Move column {} before", number + 1), &expected);
        }
        expected.insert(number, own.clone());
        step(&own, "Duplicate".to_owned(), &expected);
        expected.remove(column);
        step(&own, "Delete".to_owned(), &expected);
        expected.insert(number, "?".to_owned());
        step(&own, "Insert".to_owned(), &expected);
        expected.remove(number);
        desk.write("new.dt", step("?", "Delete".to_owned(), &expected));
        desk.run("diff old.dt new.dt", 0);
        if model.width() > 1 {
            expected.remove(column);
            step(&own, "Delete".to_owned(), &expected);
        }
    }
    assert!(in_parts > 3, "only {in_parts} tables were in parts");
}
