//! What becomes of each form of FEEL.

use fastrand::Rng;

use super::{decision, fare, imported, model};
use crate::{Desk, rows};

/// The rows above the line, for one entry of `x` beside the input `y`.
#[track_caller]
fn conditions(ty: &str, entry: &str) -> String {
    let inputs = [["x", ty, ""], ["y", ty, ""]];
    let table =
        decision("T", "hitPolicy='COLLECT'", &inputs, "<output/>", &[vec![entry, "-", "1"]]);
    let (table, _) = imported(&model(&table), 0);
    let rows = rows(table.split("\n=").next().unwrap());
    rows[1..].iter().filter(|row| !row.starts_with("- |")).cloned().collect::<Vec<_>>().join("; ")
}

#[test]
fn unary_tests_become_cells() {
    for (ty, entry, expected) in [
        ("number", "[1..5)", "(>= 1 && < 5) | x: f64"),
        ("number", "]5..9]", "(> 5 && <= 9) | x: f64"),
        ("number", "-1, >= 20.50", "(-1 | >= 20.5) | x: f64"),
        ("number", "not (10, 11) // but why", "!(10 | 11) | x: f64"),
        ("number", "[1, 2]", "(1 | 2) | x: f64"),
        ("number", "? > 3 and 9 >= ?", "(> 3 && <= 9) | x: f64"),
        ("number", "? between 1 and 2 or ? in (5, > 7)", "(>= 1 && <= 2 | 5 | > 7) | x: f64"),
        ("number", "? * 2 < 5", "(< 5) | x * 2.0: f64"),
        ("number", "< y", "(< 0) | x - y: f64"),
        ("number", "< 5, < y", "y | x < 5.0 || x < y"),
        ("number", "1, null", "(Some(1) | None) | x: Option<f64>"),
        ("number", "not(null)", "(Some(_)) | x: Option<f64>"),
        ("long", ">= 9007199254740993", "(>= 9007199254740993) | x: i64"),
        ("string", "!= y", "n | x == y"),
        ("string", r#""a,\"b\u00e4""#, r#""a,\"bä" | x: &str"#),
        ("boolean", "not(?)", "n | x"),
        ("date", "<= date(\"2024-02-29\")", "(< 20240301) | x: u32"),
        ("date", "> @\"2025-12-31\"", "(>= 20260101) | x: u32"),
        ("date", "> date and time(\"2026-01-01T09:59:59\")", "(>= 20260101100000) | x: u64"),
    ] {
        assert_eq!(conditions(ty, entry), expected, "{entry}");
    }
}

#[test]
fn an_input_may_stand_twice() {
    let inputs = [["n", "", ""]; 2];
    let table = decision(
        "T",
        "hitPolicy='COLLECT'",
        &inputs,
        "<output/>",
        &[vec![">= 18", "not(30)", "1"]],
    );
    assert_eq!(rows(&imported(&model(&table), 0).0)[1], "(>= 18 && < 30 | > 30) | n: f64");
}

#[test]
fn other_feel_is_refused_by_name() {
    for (test, output, name) in [
        ("> Limit", "1", "the variable `Limit`"),
        ("odd(?)", "1", "the function `odd`"),
        ("Age > 3", "1", "a condition with no `?`"),
        ("1 + 2", "1", "an expression in place of a value"),
        ("> 1 / Age", "1", "a division"),
        ("?.year = 3", "1", "a part of `?`"),
        ("> @\"P1D\"", "1", "a duration"),
        ("> date(\"2026-02-29\")", "1", "no real date"),
        ("> \"a\"", "1", "a range of strings"),
        ("> 0.12345678901234567891", "1", "more digits"),
        ("> 9007199254740993", "1", "more digits"),
        ("-", "Gold", "the variable `Gold`"),
        ("-", "\"a\" + \"b\"", "computes with strings"),
        ("-", "if Age > 1 then 1 else 2", "`if`"),
        ("-", "[1, 2]", "a list"),
        ("-", "{a: 1}", "a context"),
        (&"(".repeat(10_000), "1", "levels of brackets"),
        ("-", &("Age+".repeat(10_000) + "1"), "operators"),
    ] {
        let (_, errors) = imported(&fare("", "", &[(test, output)]), 2);
        assert!(errors.contains("line 3, in `Fare`") && errors.contains(name), "{errors}");
    }
}

const PIECES: [&str; 36] = [
    "not",
    "(",
    ")",
    "[",
    "]",
    "..",
    ",",
    "-",
    "+",
    "*",
    "/",
    "**",
    "<",
    ">=",
    "!=",
    "=",
    "?",
    " and ",
    " or ",
    " in ",
    " between ",
    "1",
    "2.5",
    "1e999",
    "\"a\"",
    "\"",
    "\\",
    "null",
    "true",
    "x",
    "y",
    "date",
    "@\"2026-01-31\"",
    "é",
    "/*",
    " ",
];

#[test]
fn mangled_feel_and_models_get_an_answer() {
    let rng = &mut Rng::with_seed(0);
    let entry = |rng: &mut Rng| {
        (0..rng.usize(1..7)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>()
    };
    let mut tables = String::new();
    for _ in 0..1_500 {
        let mut entries = ["-", "-", "1", ""].map(str::to_owned);
        entries[rng.usize(..4)] = entry(rng);
        let [x, y, output, values] = &entries;
        tables += &decision(
            "T",
            "",
            &[["x", "", values], ["y", "", ""]],
            "<output/>",
            &[vec![x, y, output]],
        );
    }
    let desk = Desk::with(&[("a.dmn", &model(&tables))]);
    let errors = desk.run("import a.dmn -o a.rs", 1).errors;
    let malformed = errors
        .find("is not well formed")
        .map(|at| &errors[errors[..at].rfind("error: ").unwrap().saturating_sub(600)..at]);
    assert_eq!(malformed, None, "what cannot be said is refused by name");

    let whole = fare("hitPolicy='FIRST'", "", &[("< 18", "\"a\""), ("-", "null")]).into_bytes();
    for _ in 0..60 {
        let mut bytes = whole.clone();
        let at = rng.usize(..bytes.len());
        let end = (at + rng.usize(..40)).min(bytes.len());
        bytes.splice(at..end, entry(rng).into_bytes());
        desk.write("b.dmn", bytes);
        assert!(desk.run_words(["import", "b.dmn", "-o", "b.dt"]).code <= 2);
    }
}

#[test]
fn a_comma_that_may_group_thousands_is_named() {
    for (test, is_named) in [("> 10,500", true), ("1,000", true), ("200,404", false)] {
        let (_, errors) =
            super::imported(&super::fare("hitPolicy=\"FIRST\"", "", &[(test, "1"), ("-", "2")]), 0);
        assert_eq!(errors.contains("no commas in numbers"), is_named, "{test}: {errors}");
    }
}
