use serde_json::{Value, json};

use super::{COINS, DECODER, DOOR, FLAGS, LEVELS, METHODS, PAIRS, PRICES, WAITS, desk, explain};
use crate::each;

/// The columns that are chosen, and those that are possible.
#[track_caller]
fn columns(table: &str, inputs: &[&str]) -> Value {
    let answer = explain(table, inputs);
    assert_eq!(answer["may_match_none"], false);
    json!([each(&answer["chosen"], "column"), each(&answer["possible"], "column")])
}

#[test]
fn it_sees_into_variants() {
    assert_eq!(columns(COINS, &["event=Coin(170)"]), json!([[1], []]));
    assert_eq!(columns(COINS, &["event=Coin"]), json!([[], [1, 2]]));
    assert_eq!(columns(COINS, &["event=Event::Text { side: Some(Left) }"]), json!([[3], []]));
    assert_eq!(columns(COINS, &["event=Text { side: Some(Right), .. }"]), json!([[4], []]));
    assert_eq!(columns(COINS, &["event=Text { side: Some(_) }"]), json!([[], [3, 4]]));
    assert_eq!(columns(COINS, &["event=Refund(3)"]), json!([[4], []]));
    assert_eq!(columns(PAIRS, &["pair=(None, Right)"]), json!([[3], []]));
    assert_eq!(columns(PAIRS, &["pair=(None, _)"]), json!([[], [2, 3]]));
    assert_eq!(columns(DOOR, &["door=Open(LIMIT)"]), json!([[3], []]));
    assert_eq!(columns(DOOR, &["door=Broken"]), json!([[4], []]));
}

#[test]
fn it_shows_what_is_bound() {
    let out = desk(COINS).run("explain a.dt event=Coin(70)", 0).out;
    assert!(
        out.ends_with("column 2 is chosen\n    let value = event.Coin.0\n    -> value\n"),
        "{out}"
    );
}

#[test]
fn a_literal_may_lie_on_either_side_of_a_constant() {
    assert_eq!(columns(LEVELS, &["level=15"]), json!([[], [1, 2, 3]]));
    let bounded = format!("{LEVELS}@assume HIGH > 15");
    assert_eq!(columns(&bounded, &["level=15"]), json!([[], [1, 2]]));
    assert_eq!(columns(&format!("{bounded} && LOW == 10"), &["level=15"]), json!([[2], []]));
}

#[test]
fn a_constant_lies_in_the_first_range_above_it_that_has_a_value() {
    assert_eq!(columns(LEVELS, &["level=LOW"]), json!([[2], []]));
    assert_eq!(columns(LEVELS, &["level=HIGH - 1"]), json!([[2], []]));
    assert_eq!(columns(LEVELS, &["level=LOW-1"]), json!([[1], []]));
    assert_eq!(columns(LEVELS, &["level=(LOW..)"]), json!([[], [2, 3]]));
    assert_eq!(columns(WAITS, &["waited=TIMEOUT"]), json!([[2], []]));
    // Nothing keeps these two constants from being equal.
    let loose = "(HIGH..) - | level: u16\n===\n1 2 | -> u8\n@assume LOW <= HIGH\n@never result == 1 if level < LOW";
    assert_eq!(columns(loose, &["level=LOW"]), json!([[], [1, 2]]));
}

#[test]
fn a_word_sets_its_fields_and_flags() {
    assert_eq!(columns(DECODER, &["word=0x00500093"]), json!([[1], []]));
    assert_eq!(columns(DECODER, &["word=0x00502093"]), json!([[2], []]));
    assert_eq!(columns(DECODER, &["word=0x40000033"]), json!([[4], []]));
    assert_eq!(columns(DECODER, &["word[0..7]=0x33"]), json!([[], [3, 4]]));
    assert_eq!(columns(DECODER, &["word[0..7]=0x13", "word[12..=14]=2"]), json!([[2], []]));
    assert_eq!(columns(FLAGS, &["status=3"]), json!([[3], []]));
    assert_eq!(columns(FLAGS, &["status=7"]), json!([[], [1, 2, 3]]));
    assert_eq!(columns(FLAGS, &["status=7", "status & OCCUPIED=y"]), json!([[1], []]));
    assert_eq!(columns("y n | word: i8 & 0x80\n===", &["word=-1"]), json!([[1], []]));
}

#[test]
fn byte_strings_are_taken_with_or_without_quotes() {
    for (input, column) in [("b\"GET\"", 1), ("PUT", 2), (r#"b"\xff;,""#, 2), ("b\"HEAD\"", 3)] {
        assert_eq!(columns(METHODS, &[&format!("method={input}")]), json!([[column], []]));
    }
}

#[test]
fn an_excluded_input_shows_what_runs_instead() {
    let desk = desk(PRICES);
    assert_eq!(
        desk.run("explain a.dt too_low=n size=M", 0).out,
        "`@assume size == (\"S\" | \"L\")` fails, so no column runs\n    return Err(Size)\n"
    );
    let answer = explain(PRICES, &["too_low=y", "too_high=y", "size=M"]);
    assert_eq!(
        answer["excluded_by"],
        json!([{ "assumption": "!(too_low && too_high)", "else": null }])
    );
    assert_eq!(answer["is_excluded"], true);
    assert_eq!(columns(PRICES, &["too_low=y", "too_high=n"]), json!([[], [1]]));
    assert_eq!(columns(PRICES, &["too_low=y", "too_high=n", "size=L"]), json!([[1], []]));
}

#[test]
fn what_is_no_value_is_refused() {
    for (table, input, expected) in [
        (LEVELS, "level=LWO", "one of `LOW`"),
        (LEVELS, "level=70000", "a literal of its type"),
        (LEVELS, "level=", "a literal of its type"),
        (DECODER, "word=0x100000000", "the bits of a `u32`"),
        (DECODER, "word[0..7]=128", "a value of type"),
        (COINS, "event=Coin(1,2)", "1 in place of 2 fields"),
        (COINS, "event=Coin(\"a\")", "a value like those of `event.Coin.0`"),
        (COINS, "event=Coim(3)", "one of `Coin`"),
        (PAIRS, "pair=(None,Up)", "one of `Left`"),
        (PAIRS, "pair=(", "a tuple"),
    ] {
        let errors = desk(table).run(&format!("explain a.dt {input}"), 2).errors;
        assert!(errors.contains(expected), "{input}: {errors}");
    }
}
