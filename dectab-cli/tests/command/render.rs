//! `render`, and `export` to Structured Text. `.ci/formats` gives the same files to other programs.

use crate::Desk;

fn rendered(extension: &str) -> String {
    let desk = Desk::with(&[("a.dt", include_str!("../awkward.dt"))]);
    desk.run(
        &format!("{} a.dt -o a.{extension}", if extension == "st" { "export" } else { "render" }),
        0,
    );
    desk.read(&format!("a.{extension}"))
}

#[test]
fn markup_in_a_stub_stays_text() {
    for (extension, text) in [
        ("html", "says(&quot;&lt;script&gt;"),
        ("svg", "says(&quot;&lt;script&gt;"),
        ("mmd", "says(#34;#60;script#62;"),
        ("puml", "says(<U+0022><U+003C>script<U+003E>"),
        ("dot", "says(\\\"<script>"),
        ("md", "`` says(\"<script>"),
        ("st", "(* says(\"<script>alert(1)</script> * ) [x]"),
    ] {
        assert!(rendered(extension).contains(text), "{}", rendered(extension));
    }
    assert_eq!(rendered("html").matches("<script>").count(), 1);
}

#[test]
fn arrows_carry_priorities_and_guards() {
    let diagram = rendered("mmd");
    for arrow in [
        "[*] --> s0",
        "s0 --> s0 : #91;1#93; hold (stays)<br>speed in (80..)",
        "s0 --> s1 : #91;2#93; ",
        "s2 --> [*]",
    ] {
        assert!(diagram.contains(arrow), "{arrow}\n{diagram}");
    }
}

#[test]
fn a_function_block_tests_the_columns_in_order() {
    let block = rendered("st");
    for line in [
        "TYPE E_gate : (v_gate_shut, v_gate_open, v_gate_broken); END_TYPE",
        "    in_speed : UINT; (* speed: u16 *)",
        "IF (in_gate = v_gate_shut) AND (in_speed >= 80) THEN (* column 1 (`hold`) *)",
        "ELSIF (in_gate = v_gate_open) AND NOT ((in_load <= 0.5)) THEN (* column 3 (`crush`) *)",
        "    out_ring := out_ring OR (in_gate = v_gate_shut);",
        "out_gate := in_gate;",
    ] {
        assert!(block.lines().any(|own| own == line), "{line}\n{block}");
    }
}
