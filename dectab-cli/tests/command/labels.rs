//! Rows' labels in documents, diagrams, `explain` and sheets.

use serde_json::json;

use crate::{Desk, rows};

const GATE: &str = r#"
#![dectab(machine(state = gate, initial = Shut, external(Open)))]
Shut   Shut - | gate: Gate as "the gate"
n      -    - | is_near as "a train is near"
(..80) -    - | speed: u16 as "<b>speed</b>"
-      y    - | is_forced
==============|===
Open   Open - | gate: Gate
x      -    - | ring() as "ring the bell"
1      2    3 | -> u8 as "fee"
"#;

#[test]
fn documents_and_diagrams_show_labels() {
    let desk = Desk::with(&[("a.dt", GATE)]);
    for (extension, text) in [
        ("md", "| \\<b\\>speed\\</b\\> (`speed: u16`) |"),
        ("html", "<span class=\"label\">&lt;b&gt;speed&lt;/b&gt;</span> <small>speed: u16</small>"),
        ("html", "title=\"When the gate is Shut, no train is near and &lt;b&gt;speed"),
        ("svg", "[1]: no train is near and &lt;b&gt;speed&lt;/b&gt; is below 80"),
        ("svg", ">(external)<"),
        ("dot", "[1]\\lno train is near\\land <b>speed</b> is below 80\\l/ ring the bell\\l"),
        ("dot", "[2]\\lis_forced\\l"),
        ("dot", "Open\\n(external)"),
        ("mmd", "s1 : (external)"),
    ] {
        desk.run(&format!("render a.dt -o a.{extension}"), 0);
        let rendered = desk.read(&format!("a.{extension}"));
        assert!(rendered.contains(text), "{text}\n{rendered}");
    }
}

#[test]
fn a_guard_tells_what_a_state_must_hold() {
    let table = r#"
#![dectab(machine(state = lock, initial = Shut))]
Shut      (Open(0)) - | lock: Lock as "the lock"
======================|===
(Open(3)) Shut      - | lock: Lock
"#;
    let desk = Desk::with(&[("a.dt", table)]);
    desk.run("render a.dt -o a.mmd", 0);
    let arrows = "s0 --> s1 : #91;1#93;\n    s1 --> s0 : #91;1#93;<br>the lock is Open(0)\n";
    assert!(desk.read("a.mmd").contains(arrows), "{}", desk.read("a.mmd"));
}

#[test]
fn explain_shows_labels_and_takes_them() {
    let desk = Desk::with(&[("a.dt", GATE)]);
    let run = desk.run_words(["explain", "a.dt", "The gate=Shut", "a train is near=n", "speed=5"]);
    let chosen =
        "column 1 is chosen\n    gate = Open\n    ring() (ring the bell)\n    -> 1 (fee)\n";
    assert_eq!(run.out, chosen);
    let failure = "column 1 fails: \"a train is near\" (`is_near`) is y, and it asks for n\n";
    assert!(desk.run("explain a.dt is_near=y", 0).out.starts_with(failure));

    let answer = desk.json("explain a.dt gate=Shut is_near=y is_forced=y", 0);
    assert_eq!(answer["labels"]["is_near"], "a train is near");
    assert_eq!(answer["failed"][0]["stub"], "is_near");
    assert_eq!(answer["failed"][0]["label"], "a train is near");
    assert_eq!(answer["chosen"][0]["results"], json!(["2"]));
    assert_eq!(answer["chosen"][0]["action_labels"], json!([null]));
    assert_eq!(answer["chosen"][0]["result_labels"], json!(["fee"]));
}

#[test]
fn a_label_has_a_cell_of_its_own() {
    let desk =
        Desk::with(&[("a.dt", "y n | a as \"=1+1\"\n===\n1 2 | b: u8\nx - | f() as \"go\"\n")]);
    desk.run("export a.dt -o a.csv", 0);
    let sheet =
        "'@stub,'@label,,\na,'=1+1,y,n\n'=====,'=====,'=====,'=====\nb: u8,,1,2\nf(),go,x,'-\n";
    assert_eq!(desk.read("a.csv").replace('\r', ""), sheet);
}

#[test]
fn every_label_comes_back_from_a_sheet() {
    let labels = [
        "the route is proven",
        "",
        " padded ",
        "=====",
        "@label",
        "@rule",
        "'=1",
        "-",
        "y",
        "1,5",
        "Actions",
        "\"quoted\"",
        "x as ",
        "x as \"y\"",
        "two\nlines\u{a0}\u{1b}",
        "a;b\\ größer",
    ];
    for (index, label) in labels.into_iter().enumerate() {
        let names = if index % 2 == 0 { "on off | @rule\n" } else { "" };
        let table = format!(
            "Text.\n\n{names}y n | c1 as {label:?}\n- - | c2\n===\nx - | a1 as {label:?}\n1.234 2.0 | -> f64\n@assume c2\n"
        );
        let desk = Desk::with(&[("a.dt", &table)]);
        for extension in ["csv", "tsv", "xlsx"] {
            desk.run(&format!("export a.dt -o a.{extension}"), 0);
            desk.run(&format!("import a.{extension} -o b.dt"), 0);
            assert_eq!(rows(&desk.read("b.dt")), rows(&table), "{extension}");
            assert!(desk.read("b.dt").ends_with("@assume c2\n"), "{extension}");
        }
    }
}

#[test]
fn a_person_may_label_a_sheet() {
    let expected = ["y n | member as \"a member calls\"", "5 9 | fee: i64 as \"the fee\""];
    for sheet in [
        ",@label,,\nMember?,a member calls,yes,no\nThen,,,\nFee,the fee,5,9\n",
        "@stub,Member?,Fee\n@label,a member calls,the fee\n,yes,5\n,no,9\n",
        "member as \"a member calls\",yes,no\nThen,,\nfee as \"the fee\",5,9\n",
    ] {
        let desk = Desk::with(&[("a.csv", sheet)]);
        desk.run("import a.csv -o a.dt", 0);
        assert_eq!(rows(&desk.read("a.dt")), expected, "{sheet}");
    }
}
