//! The release's files still open, and its answers are still given. See `released/README.md`.

use dectab_testkit::released::{calls, files, folder, losses};
use dectab_testkit::workspace;
use serde_json::{Value, json};

use crate::{Desk, each};

/// The kinds of notes and advice that the release had.
const REMARKS: [&str; 5] = ["merge", "idle_condition", "idle_action", "split", "for_rustc"];

/// A copy of the frozen files, as a crate, so that a call of the macro finds the frozen table.
fn desk() -> Desk {
    let desk = Desk::with(&[("Cargo.toml", "")]);
    for (path, bytes) in files(&folder()) {
        desk.write(&path, bytes);
    }
    desk
}

fn is_new_remark(finding: &Value) -> bool {
    (finding["severity"] == "note" || finding["severity"] == "advice")
        && !REMARKS.iter().any(|&kind| finding["kind"] == kind)
}

#[track_caller]
fn assert_answers_are_kept(command: &str) {
    let desk = desk();
    let mut lost = Vec::new();
    for call in calls(&format!("answers/{command}.jsonl")) {
        let run = desk.run(&format!("{} --format json", call.arguments), call.code);
        if call.answer.is_null() {
            continue;
        }
        let mut answer = run.json();
        if let Some(Value::Array(findings)) = answer.get_mut("findings") {
            findings.retain(|finding| !is_new_remark(finding));
        }
        for loss in losses(&call.answer, &answer) {
            lost.push(format!("dectab {}: {loss}", call.arguments));
        }
    }
    assert!(lost.is_empty(), "{}", lost.join("\n"));
}

#[test]
fn check_keeps_its_answers() {
    assert_answers_are_kept("check");
}

#[test]
fn explain_keeps_its_answers() {
    assert_answers_are_kept("explain");
}

#[test]
fn cases_keeps_its_answers() {
    assert_answers_are_kept("cases");
}

#[test]
fn diff_keeps_its_answers() {
    assert_answers_are_kept("diff");
}

#[test]
fn exported_sheets_import_whole() {
    let desk = desk();
    for table in ["awkward", "light_switch", "symbols/signal_head", "two"] {
        let name = table.rsplit('/').next().unwrap();
        desk.run(&format!("render tables/{table}.dt -o original.md"), 0);
        for extension in ["csv", "tsv", "xlsx"] {
            let sheet = format!("sheets/{name}.{extension}");
            desk.run(&format!("import {sheet} -o {name}.dt"), 0);
            let answer = desk.json(&format!("diff tables/{table}.dt {name}.dt"), 0);
            assert_eq!(answer["same"], true, "{sheet}");
            // A lost option or property is only a note to `diff`.
            let notes = each(&answer["tables"], "notes");
            assert!(notes.as_array().unwrap().iter().all(|own| *own == json!([])), "{notes}");
            // The description and the columns' names are nothing to it.
            desk.run(&format!("render {name}.dt -o imported.md"), 0);
            assert_eq!(desk.read("imported.md"), desk.read("original.md"), "{sheet}");
        }
    }
}

/// Code of the released tables that the Rust beside them has since given a shorter name.
const RENAMED: [(&str, &str, &str); 7] = [
    ("point", "facts.", ""),
    ("point", "self.detection == Detection::Forced", "is_forced"),
    ("point", "self.detected().is_some()", "is_detected"),
    ("point", "self.detected() == Some(self.wanted)", "is_as_wanted"),
    ("point", "self.take_detected_position()", "self.wanted = found"),
    ("section", "| route.", "| "),
    ("section", "!route.", "!"),
];

/// These decide more now: full protection, the emergency release and replies. The signal box's
/// released scripts hold them to their old answers.
const EXTENDED: [&str; 14] = [
    "point",
    "order_element",
    "point_order",
    "route",
    "route_throw",
    "signal",
    "signal_order",
    "badges",
    "goal",
    "route_use",
    "signal_head",
    "signal_mast",
    "track_rail",
    "track_thread",
];

#[test]
fn the_examples_decide_as_they_did_in_one_part_and_without_labels() {
    let desk = desk();
    let tables = files(&workspace().join("tables")).into_iter();
    let is_extended =
        |path: &str| EXTENDED.iter().any(|name| path.ends_with(&format!("/{name}.dt")));
    let tables = tables.filter(|(path, _)| !is_extended(path));
    let tables = tables.map(|(path, _)| (format!("tables/{path}"), format!("tables/{path}")));
    let programs = ["level_crossing", "validation"]
        .map(|name| (format!("rust/programs/{name}.rs"), format!("examples/{name}.rs")));
    let mut compared = 0;
    for (old, new) in tables.filter(|(old, _)| folder().join(old).exists()).chain(programs) {
        for (table, long, short) in RENAMED {
            if old == format!("tables/interlocking/{table}.dt") {
                desk.write(&old, desk.read(&old).replace(long, short));
            }
        }
        let run = desk.run_words(["diff", &old, workspace().join(new).to_str().unwrap()]);
        assert_eq!(run.code, 0, "{old}\n{}{}", run.out, run.errors);
        compared += 1;
    }
    assert_eq!(compared, 30 - EXTENDED.len());
}

#[test]
fn only_new_fields_and_new_wording_are_no_loss() {
    let released = json!({ "list": [{ "line": 1, "message": "old", "help": null }] });
    let count = |list: Value| losses(&released, &json!({ "list": list })).len();
    assert_eq!(count(json!([{ "line": 1, "message": "new", "help": "new", "more": 2 }])), 0);
    assert_eq!(count(json!([{ "line": 2, "message": "old", "help": null }])), 1);
    assert_eq!(count(json!([{ "line": 1, "message": ["old"], "help": null }])), 1);
    assert_eq!(count(json!([{ "line": 1, "message": "old" }])), 1);
    assert_eq!(count(json!([])), 1);
}
