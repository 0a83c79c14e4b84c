//! `dectab lsp`: what it shows. `.ci/neovim.lua` drives it with a real editor too.

mod editor;
mod edits;
mod survival;

use serde_json::json;

use crate::{Desk, each};
use editor::Editor;

const GAP: &str = "\
y y | member
y n | large
===
20 10 | -> u8
";

const HIDDEN: &str = "\
y - y | member
- - y | large
===
10 0 20 | -> u8
";

const MACHINE: &str = "\
#![dectab(machine(state = state, initial = Shut))]
Shut Shut Open Open | state: Door
y    n    y    n    | button
===
Open -    Shut -    | state: Door
@allow Shut -> Open
";

#[test]
fn a_hidden_column_is_marked_with_those_that_hide_it() {
    let mut editor = Editor::with("a.dt", HIDDEN);
    let messages = editor.messages();
    assert_eq!(each(&messages, "code"), json!(["dead"]));
    assert_eq!(messages[0]["range"]["start"], json!({ "line": 0, "character": 4 }));
    let related = &messages[0]["relatedInformation"][0];
    assert_eq!(related["message"], "column 1 takes its cases");
    assert_eq!(related["location"]["range"]["start"], json!({ "line": 0, "character": 0 }));
}

#[test]
fn positions_are_in_the_encoding_of_the_client() {
    for encoding in ["utf-8", "utf-16", "utf-32"] {
        for end in ["\n", "\r\n"] {
            let mut editor = Editor::start(encoding, false);
            let text = "// 🚂\n'🚂' 'é' '🚂' - | sign: char\n===\n1 2 3 4 | -> u8\n";
            editor.open("untitled:a.dt", &text.replace('\n', end));
            let messages = editor.messages();
            assert_eq!(editor.covered(&messages[0]), "'🚂'", "{messages:#}");
            let cells = editor.ask("documentHighlight", "'é'");
            assert_eq!([editor.covered(&cells[0]), editor.covered(&cells[1])], ["'é'", "2"]);
            editor.act("'é' ^'🚂'", "Delete column 3");
            assert_eq!(editor.errors(), [""; 0]);
            assert_eq!(crate::rows(&editor.text), ["'🚂' 'é' - | sign: char", "1 2 4 | -> u8"]);
            assert_eq!(editor.text.matches(end).count(), 4);
        }
    }
}

#[test]
fn a_half_typed_table_gets_one_message() {
    for table in [GAP, MACHINE] {
        let mut editor = Editor::with("a.dt", "");
        for end in 0..table.rfind("| ").unwrap() + 2 {
            editor.retype(&table[..end]);
            let errors = editor.errors();
            let is_whole = errors.iter().all(|kind| kind != "mistake" && kind != "bug");
            assert!(is_whole || errors == ["mistake"], "{}\n{errors:?}", editor.text);
        }
    }
    let mut editor = Editor::with("a.dt", &GAP.replace("y n |", "y |"));
    let messages = editor.messages();
    assert_eq!(each(&messages, "code"), json!(["mistake"]));
    assert_eq!(messages[0]["range"]["start"]["line"], 1, "{messages:#}");
}

#[test]
fn hover_gives_the_column_in_english_and_what_takes_its_cases() {
    let mut editor = Editor::with("a.dt", "y n - | member\ny y - | large\n===\n20 5 0 | -> u8\n");
    let hover = editor.ask("hover", "5 ^0");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.starts_with("Column 3\n") && text.ends_with("cases from it: 1, 2."), "{text}");
    assert_eq!(editor.covered(&hover), "0");
    let text = editor.ask("hover", "n -")["contents"]["value"].to_string();
    assert!(text.contains("`member` is false") && text.contains("No earlier column"), "{text}");
    assert_eq!(editor.ask("hover", "member"), json!(null));
}

#[test]
fn completion_knows_options_directives_values_and_stubs() {
    let offers = |text: &str, needle: &str| {
        each(&Editor::with("a.dt", text).ask("completion", needle), "label")
    };
    let has = |offers: &serde_json::Value, label: &str| {
        assert!(offers.as_array().unwrap().contains(&json!(label)), "no {label} in {offers}");
    };
    has(&offers(&format!("#![dectab(\n{GAP}"), "dectab(^"), "hit = \"unique\"");
    has(&offers(&format!("{GAP}@\n"), "@^"), "@assume");
    has(&offers(&format!("{GAP}@always me\n"), "always me^"), "member");
    assert_eq!(offers(GAP, "y y ^|"), json!(["y", "n", "-"]));
    let half_typed = MACHINE.replace("Open -    Shut", "Open -    S");
    assert_eq!(offers(&half_typed, "-    S^"), json!(["Shut", "Open", "-"]));
}

#[test]
fn completion_fits_into_what_an_editor_has_closed() {
    let completed = |text: &str| {
        let mut editor = Editor::with("a.dt", &text.replace('^', ""));
        let first = editor.ask("completion", text)[0]["textEdit"].clone();
        editor.apply(&json!([first]));
        editor.text.clone()
    };
    assert_eq!(completed("#![dectab(hit = \"^\")]"), "#![dectab(hit = \"first\")]");
    assert_eq!(completed("\"a b\" \"^\" | e: &str"), "\"a b\" \"a b\" | e: &str");
    assert_eq!(completed("(A | B) (^) | e: E"), "(A | B) (A) | e: E");
    assert_eq!(completed("Pos::L Pos::^ | e: Pos"), "Pos::L Pos::L | e: Pos");
    assert_eq!(completed("a b | @^"), "a b | @rule");
}

#[test]
fn the_outline_lists_each_table() {
    let named = |name: &str, table: &str| format!("DecTabBegin {name}\n{table}DecTabEnd {name}\n");
    let mut editor = Editor::with("a.dt", &(named("discount", GAP) + &named("hidden", HIDDEN)));
    let outline = editor.ask_at("documentSymbol", 0);
    assert_eq!(each(&outline, "name"), json!(["discount", "hidden"]));
    assert_eq!(outline[1]["detail"], "2 conditions, 3 columns");
}

#[test]
fn a_file_has_the_options_of_its_call() {
    let table = "y - | member\n===\n1 2 | -> u8\n";
    let call = "fn f(member: bool) -> u8 { dectab!(file = \"tables/a b.dt\", hit = \"unique\") }\n";
    let desk = Desk::with(&[("Cargo.toml", ""), ("src/lib.rs", call), ("tables/a b.dt", table)]);
    let uri = |name: &str| {
        let path = desk.0.path().join(name).display().to_string().replace('\\', "/");
        format!("file:///{}", path.trim_start_matches('/').replace(' ', "%20"))
    };
    let mut editor = Editor::start("utf-16", true);
    editor.open(&uri("tables/a b.dt"), table);
    assert_eq!(editor.errors(), ["overlap"]);

    // What counts is the call as the editor has it, saved or not.
    editor.open(&uri("src/lib.rs"), &call.replace(", hit = \"unique\"", ""));
    editor.look_at(&uri("tables/a b.dt"), table);
    assert_eq!(editor.errors(), [""; 0]);

    editor.look_at(&uri("src/lib.rs"), call);
    editor.retype(&call.replace("a b.dt", "gone.dt"));
    assert!(editor.messages()[0]["message"].as_str().unwrap().contains("gone.dt"));
}
