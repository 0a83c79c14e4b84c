//! What the command says of the files in `tests/faults`, and of their like.

use std::fs;

use dectab_testkit::workspace;
use serde_json::{Value, json};

use crate::{Desk, each, rows};

fn desk_with(names: &[&str]) -> Desk {
    let desk = Desk::with(&[]);
    for name in names {
        desk.write(name, fs::read(workspace().join("tests/faults").join(name)).unwrap());
    }
    desk
}

/// The first finding of that severity and kind, in a file that passes `check`.
#[track_caller]
fn finding(desk: &Desk, file: &str, severity: &str, kind: &str) -> Value {
    let report = desk.json(&format!("check {file}"), 0);
    let mut findings = report["findings"].as_array().unwrap().iter();
    let found = findings.find(|finding| finding["severity"] == severity && finding["kind"] == kind);
    found.unwrap_or_else(|| panic!("no {severity} of kind `{kind}` in {report:#}")).clone()
}

#[test]
fn diff_sees_which_store_to_an_indexed_place_is_the_last() {
    let desk = desk_with(&["diff_old.dt", "diff_new.dt"]);
    let report = desk.json("diff diff_old.dt diff_new.dt", 1);
    assert_eq!(each(&report["tables"][0]["changes"], "case"), json!([{ "a": "y", "b": "y" }]));
}

#[test]
fn explain_runs_nothing_after_return() {
    let desk = desk_with(&["early_return.dt"]);
    for (input, action) in [("y", "return"), ("n", "start_motor()")] {
        let report = desk.json(&format!("explain early_return.dt is_fault={input}"), 0);
        assert_eq!(each(&report["chosen"], "actions"), json!([[action]]));
    }
}

#[test]
fn cases_expect_nothing_after_return() {
    let report = desk_with(&["early_return.dt"]).json("cases early_return.dt", 0);
    let cases = report["cases"].as_array().unwrap();
    assert!(cases.iter().any(|case| case["chosen"][0]["column"] == 1), "{report:#}");
    for case in cases {
        let action = if case["chosen"][0]["column"] == 1 { "return" } else { "start_motor()" };
        assert_eq!(each(&case["chosen"], "actions"), json!([[action]]));
    }
}

#[test]
fn diff_compares_nothing_after_return() {
    let desk = desk_with(&["early_return.dt"]);
    desk.write("tidy.dt", "y n | is_fault\n===\nx - | return\n- x | start_motor()\n");
    assert_eq!(desk.json("diff early_return.dt tidy.dt", 0)["same"], true);
}

#[test]
fn the_page_runs_nothing_after_return() {
    let desk = desk_with(&["early_return.dt"]);
    desk.run("render early_return.dt -o page.html", 0);
    let page = desk.read("page.html");
    let deeds = page.split("data-does=\"").skip(1).filter_map(|rest| rest.split('"').next());
    assert_eq!(deeds.collect::<Vec<_>>(), ["return", "start_motor()"]);
}

#[test]
fn structured_text_runs_nothing_after_return() {
    let desk = desk_with(&["early_return.dt"]);
    desk.run("export early_return.dt -o block.st", 0);
    let block = desk.read("block.st");
    let (first, second) = block.split_once("(* column 2 *)").unwrap();
    let starts_motor = |branch: &str| branch.contains("out_start_motor := TRUE");
    assert!(first.contains("out_return := TRUE"), "{block}");
    assert!(!starts_motor(first) && starts_motor(second), "{block}");
}

#[test]
fn check_advises_on_an_action_after_return() {
    let desk = desk_with(&["early_return.dt"]);
    let advice = finding(&desk, "early_return.dt", "advice", "after_exit");
    assert!(advice["message"].as_str().unwrap().contains("never runs"), "{advice:#}");
}

#[test]
fn check_advises_on_a_result_that_a_transient_state_drops() {
    let file = "transient_drops_result.rs";
    finding(&desk_with(&[file]), file, "advice", "dropped_result");
}

#[test]
fn check_advises_on_a_hook_that_return_skips() {
    let file = "return_skips_entry.rs";
    finding(&desk_with(&[file]), file, "advice", "skipped_hook");
}

#[test]
fn check_refuses_each_false_proof_that_it_can_see() {
    let files = [
        "condition_method.rs",
        "destructuring_assign.rs",
        "other_spelling.rs",
        "parent_borrow.rs",
        "return_bypasses_result.rs",
        "transient_rereads.rs",
        "try_in_condition.rs",
    ];
    let desk = desk_with(&files);
    let codes = files.map(|file| (file, desk.run_words(["check", file]).code));
    assert_eq!(codes, files.map(|file| (file, 1)));
    // Only rustc can see through `Deref`.
    desk_with(&["deref_place.rs"]).run("check deref_place.rs", 0);
}

#[test]
fn check_names_the_call_that_a_proof_rests_on() {
    let table = "
        y    n     | is_faulty
        ===========|====================
        Stop Clear | self.aspect: Aspect
        x    -     | self.reset()

        @always self.aspect == Stop if is_faulty";
    let note = finding(&Desk::with(&[("a.dt", table)]), "a.dt", "note", "rests_on");
    assert!(note.to_string().contains("self.reset()"), "{note:#}");
}

#[test]
fn fix_knows_each_spelling_of_the_hit_policy() {
    let fixed = |option: &str, table: &str| {
        let desk = Desk::with(&[("a.dt", &format!("#![dectab({option})]\n{table}"))]);
        let run = desk.run_words(["fix", "a.dt"]);
        assert!(run.code < 2, "{option}\n{}", run.errors);
        (run.code, run.out, rows(&desk.read("a.dt")))
    };
    // Under the default policy, `fix` would move the second column and add a third. The `?` is a
    // finding under every policy, without which `fix` would not look at the table.
    let table = "y y | a\n- y | b\n===\nx - | f()\n- ? | g()\n";
    for policy in ["all", "unique"] {
        let expected = fixed(&format!("hit = \"{policy}\""), table);
        assert_ne!(fixed("hit = \"first\"", table), expected);
        for option in [format!("hit({policy})"), format!("hit = r\"{policy}\"")] {
            assert_eq!(fixed(&option, table), expected, "{option}");
        }
    }
}
