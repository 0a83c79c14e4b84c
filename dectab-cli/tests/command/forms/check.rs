use super::{ALL, DECODER, FLAGS, LEVELS, PAIRS, WAITS, desk};
use crate::Desk;

#[track_caller]
fn messages(table: &str, severity: &str) -> Vec<String> {
    let answer = desk(table).json("check a.dt", 0);
    let findings = answer["findings"].as_array().unwrap().iter();
    let own = findings.filter(|finding| finding["severity"] == severity);
    own.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn no_advice_would_change_what_a_table_does() {
    let tempting = [
        // Only the assumption tests `is_ready`.
        "y n | a\n- - | is_ready\n===\n1 2 | -> u8\n@assume is_ready else return",
        // Neither row can change alone.
        "y n | a\ny n | b\n===\n1 2 | -> u8\n@assume a && b || !a && !b",
        // The same code, on other data.
        "(Ok(v)) (Err(v)) | r: Result<u8, u8>\n===\n(v) (v) | -> u8",
        "(Size(v, _)) (Size(_, v)) - | size: Size\ny n - | a\n===\n(v) (v) 0 | -> u8",
        "(Id(v)) (Id(v)) - - | id: Key\ny n y n | a\n===\n(v) (v) 0 0 | x: u8\n1 2 1 2 | y: u8",
    ];
    for table in ALL.into_iter().filter(|&table| table != PAIRS).chain(tempting) {
        assert_eq!(messages(table, "advice"), [""; 0], "{table}");
    }
}

#[test]
fn columns_that_bind_alike_can_merge() {
    let table = "(Some(v)) (Some(v)) None | a: Option<u8>\ny n - | b\n===\n(v) (v) 0 | -> u8";
    assert_eq!(
        messages(table, "advice"),
        [
            "columns 1 and 2 do the same, and differ in one cell",
            "`b` decides nothing: no outcome depends on it"
        ]
    );
}

#[test]
fn notes_name_what_rustc_confirms_once() {
    assert_eq!(
        messages(LEVELS, "note"),
        [
            "only rustc can confirm that `LOW <= HIGH`, and that the constants leave a value for columns 1, 2 and 3"
        ]
    );
    assert_eq!(messages(WAITS, "note").last().unwrap(), "only rustc can confirm `WARN < TIMEOUT`");
    assert_eq!(
        messages(FLAGS, "note"),
        [
            "only rustc can confirm that `OCCUPIED` and `LOCKED` have one bit each, which no other row of `self.status` tests"
        ]
    );
    assert_eq!(
        messages(PAIRS, "note"),
        [
            "only rustc can confirm that `pair.1` has no value but `(Left | Right)`, on which the table relies"
        ]
    );
    assert_eq!(messages(DECODER, "note"), [""; 0]);
}

#[test]
fn a_path_that_only_a_build_knows_is_skipped() {
    let call = r#"fn f() { dectab!(file = concat!(env!("RULES_DIR"), "/a.dt")) }"#;
    let desk = Desk::with(&[("Cargo.toml", ""), ("lib.rs", call), ("made/a.dt", "y | a\n===")]);
    let out = desk.run("check lib.rs", 0).out;
    assert!(out.contains("note: this table is skipped, since its path needs `RULES_DIR`"), "{out}");
    let with_folder = desk.command().args(["check", "lib.rs"]).env("RULES_DIR", "made").output();
    assert_eq!(with_folder.unwrap().status.code(), Some(1), "the table has a gap");
}
