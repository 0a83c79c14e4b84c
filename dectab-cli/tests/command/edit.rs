//! `fmt` and `fix`.

use dectab_testkit::Model;

use crate::{Desk, rows};

#[test]
fn fmt_keeps_comments_line_ends_and_the_encoding() {
    let messy = "A title.\r\n\r\n  y   n|a // why\r\n\"日本\"\t– |  b: &str\n==|==\r\nx /* ! */ - | f()\r\n1 -22 | -> i8";
    let tidy = "A title.\r\n\r\n  y      n   | a // why\r\n  \"日本\" –   | b: &str\n  ===========|==\r\nx /* ! */ - | f()\r\n  1      -22 | -> i8";
    let utf16 = |text: &str| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>()
    };
    let desk = Desk::with(&[("a.dt", messy)]);
    desk.write("b.dt", utf16(messy));
    assert!(
        desk.run("fmt --check a.dt", 1).out.starts_with("a.dt:3:") && desk.read("a.dt") == messy
    );
    desk.run("fmt .", 0);
    assert_eq!((desk.read("a.dt"), desk.bytes("b.dt")), (tidy.to_owned(), utf16(tidy)));
    desk.run("fmt --check .", 0);
}

#[test]
fn fmt_changes_no_byte_outside_a_table() {
    let around = |table: &str| {
        format!(
            "fn  f( ){{ let s = \"dectab!{{ y  n | a; }}\";\n    dectab! {{\n{table}    }}; dectab!{{ y  n|b; ===  }} }}\n"
        )
    };
    let desk = Desk::with(&[("a.rs", &around("\t(1..=9)  - | é:u8;\n   ==|==\n x -|go( 1 );\n"))]);
    desk.run("fmt a.rs", 0);
    assert_eq!(
        desk.read("a.rs"),
        around("\t(1..=9) - | é:u8;\n\t==========|==\n\tx       - | go( 1 );\n")
    );
}

#[test]
fn a_file_that_does_not_parse_is_left_untouched() {
    for (name, text) in [
        ("a.dt", "y   y | a\ny | b\n===\n"),
        ("a.dt", "y   maybe | a\n==="),
        ("a.rs", "fn f() { dectab! {\ny   y | a;\n=== }"),
    ] {
        let desk = Desk::with(&[(name, text)]);
        for command in ["fmt", "fix"] {
            assert!(desk.run(&format!("{command} {name}"), 2).errors.contains("left as it is"));
            assert_eq!(desk.read(name), text);
        }
    }
}

#[test]
fn fix_moves_and_adds_and_leaves_the_decision_open() {
    let desk = Desk::with(&[(
        "a.rs",
        "fn f() {\n  dectab! {\n    any both | @rule;\n    y y | a; // first\n    - (-1) | b: i8;\n    ===|===\n    1 2 | -> u8;\n  }\n}\n",
    )]);
    assert!(desk.run("fix a.rs", 1).errors.contains("undecided"));
    assert_eq!(
        rows(&desk.read("a.rs")),
        [
            "both any - | @rule;",
            "y y n | a; // first",
            "(-1) - - | b: i8;",
            "===========|===",
            "2 1 ? | -> u8;"
        ]
    );
    desk.write("a.rs", desk.read("a.rs").replace('?', "3"));
    desk.run("check a.rs", 0);
    assert_eq!(desk.run("fix a.rs", 0).out, "nothing to move or add\n");
}

#[test]
fn after_fix_no_gap_is_left_and_no_move_would_help() {
    for seed in 0..40 {
        let desk = Desk::with(&[(
            "a.dt",
            &Model::random(&mut fastrand::Rng::with_seed(seed), 500, 12).table(),
        )]);
        assert!(desk.run_words(["fix", "a.dt"]).code < 2, "seed {seed}");
        let out = desk.run_words(["check", "a.dt"]).out;
        assert!(!out.contains("has a gap") && !out.contains("help: move"), "seed {seed}\n{out}");
    }
}
