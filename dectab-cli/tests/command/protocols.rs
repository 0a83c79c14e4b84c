//! Protocols in `check`, `render` and sheets.

use serde_json::json;

use crate::{Desk, each};

const SERVER: &str = r#"#![dectab(machine(state = phase, initial = Idle))]
Idle Busy - | phase: Phase
y    -    - | is_asked as "ask <now>"
-    y    - | is_over
============|===
Busy Idle - | phase: Phase
-    x    - | finish() as "done"

@protocol Job = "ask <now>", "done"
"#;

/// It expects "done" twice.
const CLIENT: &str = r#"fn step() {
    dectab! {
        #![dectab(name = "client", machine(state = phase, initial = Ready))]
        Ready Asked Told  - | phase: Phase;
        -     y     y     - | is_done as "done";
        ====================|===
        Asked Told  Ready - | phase: Phase;
        x     -     -     - | ask() as "ask <now>";

        @protocol Job = "ask <now>", "done";
    }
}"#;

#[test]
fn check_finds_partners_across_files_and_shows_the_run_to_their_deadlock() {
    let call = r#"fn one() { dectab!(file = "server.dt"); dectab!(file = "server.dt", lazy); }"#;
    let desk = Desk::with(&[
        ("server.dt", SERVER),
        ("client.rs", CLIENT),
        ("call.rs", call),
        ("Cargo.toml", ""),
    ]);
    let report = desk.json("check .", 1);
    let findings = report["findings"].as_array().unwrap();
    let errors: Vec<_> = findings.iter().filter(|own| own["severity"] == "error").collect();
    assert_eq!((errors.len(), &errors[0]["kind"]), (1, &json!("deadlock")), "{report}");
    assert_eq!(each(&errors[0]["run"], "table"), json!(["client", "server", "server", "client"]));
    assert_eq!(each(&errors[0]["run"], "column"), json!([1, 1, 2, 2]));

    assert!(desk.run("check server.dt", 0).out.contains("no partner for the protocol `Job`"));
}

#[test]
fn each_format_shows_the_protocol_and_keeps_its_labels_as_text() {
    let desk = Desk::with(&[("server.dt", SERVER)]);
    for extension in ["svg", "html", "dot", "mmd", "puml", "md", "txt"] {
        desk.run(&format!("render server.dt -o out.{extension}"), 0);
        let text = desk.read(&format!("out.{extension}"));
        assert!(text.contains("protocol Job"), "{text}");
        assert!(["dot", "md", "txt"].contains(&extension) || !text.contains("<now>"), "{text}");
    }
}

#[test]
fn the_prose_tells_that_false_sends_nothing() {
    let server = SERVER.replace("-    x    - | finish()", "false true false | is_done: bool");
    let desk = Desk::with(&[("server.dt", &server)]);
    desk.run("render server.dt -o out.txt", 0);
    let text = desk.read("out.txt");
    assert!(text.contains(r#"When no rule above applies, then "done" is not sent."#), "{text}");
}

#[test]
fn choices_within_choices_are_drawn() {
    let nested = (0..50).fold(r#""done""#.to_owned(), |inner, _| format!(r#"("done" | {inner})"#));
    let server = SERVER.replace(r#", "done""#, &format!(", {nested}"));
    let desk = Desk::with(&[("server.dt", &server)]);
    desk.run("render server.dt -o out.svg", 0);
    assert_eq!(desk.read("out.svg").matches(">either<").count(), 50);
}

#[test]
fn a_diagram_shows_a_column_that_only_replies() {
    let desk = Desk::with(&[("point.dt", include_str!("../../../tables/interlocking/point.dt"))]);
    desk.run("render point.dt -o point.dot", 0);
    assert!(desk.read("point.dot").contains("refuse (stays)"));
}

#[test]
fn diff_tells_when_another_row_takes_a_message() {
    let moved = SERVER
        .replace(r#"is_asked as "ask <now>""#, "is_asked")
        .replace("is_over", r#"is_over as "ask <now>""#);
    let desk = Desk::with(&[("old.dt", SERVER), ("new.dt", &moved)]);
    assert!(
        desk.run("diff old.dt new.dt", 0).out.contains(r#"`is_over as "ask <now>"` was added"#)
    );
}

#[test]
fn a_protocol_survives_a_sheet() {
    let desk = Desk::with(&[("server.dt", SERVER)]);
    for sheet in ["server.csv", "server.xlsx"] {
        desk.run(&format!("export server.dt -o {sheet}"), 0);
        desk.run(&format!("import {sheet} -o back.dt"), 0);
        assert!(desk.read("back.dt").contains(r#"@protocol Job = "ask <now>", "done""#));
    }
}
