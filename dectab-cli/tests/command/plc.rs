//! The outputs of exported Structured Text. `.ci/plc` runs such blocks.

use super::Desk;

fn exported(table: &str) -> String {
    let desk = Desk::with(&[("a.dt", table)]);
    desk.run("export a.dt -o a.st", 0);
    desk.read("a.st")
}

fn outputs(block: &str) -> Vec<&str> {
    let lines = block.lines().skip_while(|line| *line != "VAR_OUTPUT").skip(1);
    let declarations = lines.take_while(|line| !line.contains("out_column"));
    declarations.map(|line| line.trim().split_once(';').unwrap().0).collect()
}

#[test]
fn any_spelling_of_a_constant_gives_one_integer_output() {
    let spellings = ["0xFF", "0o377", "0b1111_1111", "255u8", "(0xFF)", "u8::MAX", "MAX", "FULL"];
    for cell in spellings {
        let block = exported(&format!("y n | is_on\n===|===\n{cell} 0x00 | mask: u8\n"));
        assert_eq!(outputs(&block), ["out_mask : USINT"], "{cell}");
        let value = if cell == "FULL" { "in_full" } else { "255" };
        assert!(block.contains(&format!("out_mask := {value};")), "{block}");
    }
}

#[test]
fn rows_of_one_place_share_an_output() {
    let block = exported("y n | is_hot\n===|===\n1 2 | speed: u8\n3 - | speed: u8\n");
    assert_eq!(outputs(&block), ["out_speed : USINT"]);
    assert!(block.contains("out_speed := 1;\n    out_speed := 3;\nELSIF"), "{block}");

    let block = exported("y n | a\n===|===\nOn Off | mode: Mode\nOff - | mode: self::Mode\n");
    assert_eq!(outputs(&block), ["out_mode : E_mode"]);
}

#[test]
fn the_stores_to_a_computed_place_are_events_in_their_order() {
    let block = exported("y n | a\n===|===\n(b) 2 | speed: u8\n3 - | speed: u8\n");
    assert_eq!(outputs(&block), ["out_speed_b : BOOL", "out_speed_2 : BOOL", "out_speed_3 : BOOL"]);

    let rows = "y - y | a\n- y y | b\n===|===\n(n + 1) 0 (n + 1) | n: u8\n";
    let block = exported(&format!("#![dectab(hit = \"all\")]\n{rows}"));
    assert_eq!(outputs(&block), ["out_n_n_1 : BOOL", "out_n_0 : BOOL", "out_n_n_1_2 : BOOL"]);
}

#[test]
fn a_variant_named_other_is_not_the_unnamed_ones() {
    let block = exported("Other - | kind: Kind\n===|===\n1 2 | -> u8\n");
    assert!(block.contains("(v_kind_other, v_kind_other_2)"), "{block}");
}

#[test]
fn a_range_that_utf_16_orders_otherwise_is_refused() {
    let table = |cell: &str| format!("{cell} - | key: char\n===|===\n1 2 | -> u8\n");
    let desk = Desk::with(&[("a.dt", &table("('\\u{E000}'..)"))]);
    assert!(desk.run("export a.dt -o a.st", 2).errors.contains("cannot test `key` for a range"));
    assert!(exported(&table("'\\u{1F600}'")).contains("$D83D$DE00"));
}
