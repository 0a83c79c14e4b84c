//! `check`, `explain` and `diff` on tables written by hand.

use serde_json::json;

use crate::{Desk, each};

const SIGNAL: &str = "\
fault main   slow    rest | @rule
y     n      n       -    | signal.faulty
-     Left   Left    -    | position: Position
-     (80..) (..80)  -    | speed: u16
==========================|==========
x     -      -       -    | alarm()
Stop  Clear  Caution Stop | -> Aspect
";

#[test]
fn a_finding_is_drawn_as_rustc_draws_it() {
    let desk = Desk::with(&[("a.dt", "y y | a\n- n | b\n====|===\n1 2 | -> u8\n")]);
    let expected = "\
error: the table has a gap: no column matches these cases
 --> a.dt:3:1
  |
3 | ====|===
  | ^^^^^^^^
  |
  = n | a;
    - | b;
  = help: add this column, and decide its actions
";
    let out = desk.run("check a.dt", 1).out;
    assert!(
        out.starts_with(expected)
            && out.ends_with("checked 1 table: 2 errors, 0 pieces of advice\n"),
        "{out}"
    );
    let coloured = |no_colour| {
        desk.command()
            .args(["check", "a.dt"])
            .envs([("CLICOLOR_FORCE", "1"), ("NO_COLOR", no_colour)])
            .output()
            .unwrap()
            .stdout
            .contains(&0x1B)
    };
    assert_eq!((coloured(""), coloured("1")), (true, false));
    desk.run("check missing.dt a.dt", 2);
}

#[test]
fn rust_files_give_their_inline_tables_and_the_options_of_their_calls() {
    let code = "fn f() {\n    // dectab! { y | a; === }\n    dectab::dectab! { y y | a; === }\n    dectab!(file = \"t/rules.dt\", hit = \"all\");\n}\nmacro_rules! m { ($a:expr) => { dectab! { y | $a; === } } }";
    let desk = Desk::with(&[
        ("Cargo.toml", ""),
        ("src/lib.rs", code),
        ("t/rules.dt", "y | a\n===\nx | f()"),
        ("target/CACHEDIR.TAG", ""),
        ("target/bad.dt", ""),
    ]);
    let report = desk.json("check .", 1);
    assert_eq!(each(&report["findings"], "kind"), json!(["gap", "dead", "for_rustc"]));
    assert_eq!(
        (&report["tables"], &report["findings"][1]["line"], &report["findings"][1]["column"]),
        (&json!(2), &json!(3), &json!(25))
    );
}

#[test]
fn each_kind_of_advice_is_given_and_is_no_failure() {
    for (table, kinds) in [
        (
            "y y n | a\nA B - | b: Two\n===\n1 1 2 | -> u8",
            json!(["merge", "idle_condition", "for_rustc"]),
        ),
        ("y n | a\n===\nx - | f()\n- - | g()", json!(["idle_action"])),
        ("y y n n | a\ny n y n | b\n===\nx x - - | f()\nx - x - | g()", json!(["split"])),
        // Merged, the outer columns would take cases from the middle one.
        ("y - n - | a\ny - y - | b\n- y - - | c\n===\n1 2 1 3 | -> u8", json!([])),
    ] {
        let desk = Desk::with(&[("a.dt", table)]);
        assert_eq!(each(&desk.json("check a.dt", 0)["findings"], "kind"), kinds, "{table}");
    }
}

#[test]
fn explain_tells_why_and_what_is_still_possible() {
    let desk = Desk::with(&[("a.dt", SIGNAL)]);
    let expected = "\
column 1 (`fault`) fails: `signal.faulty` is no, and it asks for y
column 2 (`main`) fails: `speed` is 79, and it asks for (80..)
column 3 (`slow`) is chosen
    -> Caution
";
    assert_eq!(desk.run("explain a.dt signal.faulty=no position=Left speed=79", 0).out, expected);
    assert_eq!(
        each(&desk.json("explain a.dt faulty=n speed=80", 0)["possible"], "name"),
        json!(["main", "rest"])
    );
    assert_eq!(desk.json("explain a.dt faulty=y", 0)["chosen"][0]["actions"], json!(["alarm()"]));
    for (input, message) in [
        ("sped=1", "nearest is `speed`"),
        ("speed=-1", "type `u16`"),
        ("position=Lfet", "one of `Left`"),
        ("speed", "STUB=VALUE"),
    ] {
        assert!(desk.run(&format!("explain a.dt {input}"), 2).errors.contains(message), "{input}");
    }
}

#[test]
fn diff_shows_changed_cases_and_ignores_the_layout() {
    let reordered = "Left Left - - | position: Position\n(..80) (80..) - - | speed: u16\nn n n y | signal.faulty\n===\nCaution Aspect::Clear Stop Stop | -> Aspect\n- - - x | alarm()";
    let desk =
        Desk::with(&[("a.dt", SIGNAL), ("b.dt", reordered), ("c.dt", &SIGNAL.replace("80", "60"))]);
    assert!(desk.run("diff a.dt b.dt", 0).out.contains("proved"));
    let expected = json!([{ "case": { "signal.faulty": "n", "position: Position": "Left", "speed: u16": "(60..80)" }, "old": ["-> Caution"], "new": ["-> Clear"] }]);
    assert_eq!(desk.json("diff a.dt c.dt", 1)["tables"][0]["changes"], expected);
}

#[test]
fn cases_stand_on_both_sides_of_a_boundary() {
    let cases = Desk::with(&[("a.dt", SIGNAL)]).json("cases a.dt", 0)["cases"].clone();
    let boundaries = cases.as_array().unwrap().iter().filter(|case| case["purpose"] == "boundary");
    let boundaries: Vec<_> = boundaries
        .map(|case| json!([case["inputs"]["speed"], case["chosen"][0]["results"][0]]))
        .collect();
    assert_eq!(boundaries, [json!(["79", "Caution"]), json!(["80", "Clear"])]);
}

#[test]
fn when_all_columns_fire_the_last_assignment_counts() {
    let table = |rows: &str| format!("#![dectab(hit = \"all\")]\n{rows} | fee: u8");
    let desk = Desk::with(&[
        ("a.dt", &table("- y | vip\n===\n10 0")),
        ("b.dt", &table("y - | vip\n===\n0 10")),
        ("c.dt", &table("y - n | a\n===\n1 2 1")),
    ]);
    let expected = json!([{ "case": { "vip": "y" }, "old": ["fee = 0"], "new": ["fee = 10"] }]);
    assert_eq!(desk.json("diff a.dt b.dt", 1)["tables"][0]["changes"], expected);
    assert_eq!(desk.json("check c.dt", 0)["findings"], json!([]));
}
