use dectab_core::review::{Document, Sheet};
use dectab_core::source::File;

use super::{ALL, COINS, DECODER, FLAGS, LEVELS, METHODS, PAIRS, PRICES, WAITS, desk};

fn sheet(text: &str) -> Sheet {
    let document = Document::of_tables(File::from_bytes(text.as_bytes(), "a.dt").unwrap());
    document.listings[0].sheet.clone().expect(text)
}

#[test]
fn sheets_give_back_every_form() {
    let odd = "\
(..=HOT) (> HOT)     (0.5..1.5)  | heat: f64
0x1F     (0x20..LOW) !b'a'       | byte: u8
('a'..M) -           LAST        | letter: char
y        n           -           | flags: Flags & Flags::LOCKED
y        -           n           | word: u8 & (1 << 3)
(Some(n @ 1..)) (Some(ref mut n)) None | count: Option<u8>
===
(Jump(3)) Nop        (Go { n: 1 }) | -> Step
@assume 1.5 < HOT && b'a' < LOW
@assume M < LAST
";
    for table in ALL.into_iter().chain([odd]) {
        let desk = desk(table);
        for format in ["csv", "tsv", "xlsx"] {
            desk.run(&format!("export a.dt -o a.{format}"), 0);
            let run = desk.run_words(["import", &format!("a.{format}"), "-o", "b.dt"]);
            assert!(run.code < 2, "{format}\n{table}\n{}", run.errors);
            assert_eq!(sheet(&desk.read("b.dt")), sheet(table), "{format}");
        }
    }
}

#[track_caller]
fn assert_program_has(table: &str, parts: &[&str]) {
    let desk = desk(table);
    desk.run("export a.dt -o a.st", 0);
    let program = desk.read("a.st");
    for part in parts {
        assert_eq!(program.matches(part).count(), 1, "{part}\n{program}");
    }
}

#[test]
fn a_word_is_one_input() {
    assert_program_has(
        DECODER,
        &[
            "in_word : DWORD;",
            "(DWORD_TO_UDINT(SHR(in_word, 12) AND DWORD#16#7) >= 2 AND DWORD_TO_UDINT(SHR(in_word, 12) AND DWORD#16#7) <= 2)",
            "AND NOT ((in_word AND DWORD#16#40000000) <> DWORD#16#0) THEN",
            "ELSIF TRUE THEN (* column 4 (`else`) *)",
        ],
    );
    assert_program_has(
        FLAGS,
        &["in_locked : WORD;", "ELSIF ((in_status AND in_locked) <> WORD#16#0) THEN"],
    );
}

#[test]
fn a_threshold_is_an_input() {
    assert_program_has(
        LEVELS,
        &[
            "in_low : UINT;",
            "ELSIF (in_level >= in_low AND in_level < in_high) THEN",
            "must be set so that `LOW <= HIGH`",
        ],
    );
    assert_program_has(
        WAITS,
        &[
            "in_warn : LTIME;",
            "in_waited <= in_timeout",
            "ELSIF (in_heat >= in_hot) THEN",
            "`WARN < TIMEOUT`",
        ],
    );
}

#[test]
fn no_column_runs_if_an_assumption_fails() {
    assert_program_has(
        PRICES,
        &[
            "out_assumption_2_fails := FALSE;",
            "out_column := 0;\nIF NOT ((NOT in_too_low OR NOT in_too_high)) THEN\n    out_assumption_1_fails := TRUE;\n    RETURN;\nEND_IF;\n",
            "IF NOT (((in_size = \"S\") OR (in_size = \"L\"))) THEN\n    out_assumption_2_fails := TRUE;",
            "fails: return Err(Size) *)",
        ],
    );
}

#[test]
fn what_a_plc_cannot_say_is_refused_by_name() {
    for (table, message) in [
        (COINS, "no bindings, as the cell `(Coin(value))` of `event` has"),
        (PAIRS, "cannot test `pair` for a nested pattern"),
        (METHODS, "cannot test `method` for a byte string"),
        (&LEVELS.replace("u16", "Level"), "cannot test `level` for a range of `Level`"),
        (&DECODER.replace("u32", "u128"), "no word of 128 bits for `word[0..7]`"),
    ] {
        let errors = desk(table).run("export a.dt -o a.st", 2).errors;
        assert!(errors.contains(message), "{errors}");
    }
}
