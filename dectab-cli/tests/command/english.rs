//! `render` to a `.txt` file.

use dectab_core::review::{Document, width};
use dectab_core::source::File;

use crate::Desk;

fn rendered(table: &str, code: i32) -> String {
    let desk = Desk::with(&[("a.dt", table)]);
    desk.run("render a.dt -o a.txt", code);
    desk.read("a.txt")
}

#[track_caller]
fn assert_says(table: &str, sentences: &[&str]) {
    let text = rendered(table, 0).split_whitespace().collect::<Vec<_>>().join(" ") + " ";
    for sentence in sentences {
        assert!(text.contains(sentence), "{sentence}\n\n{text}");
    }
}

#[test]
fn a_table_is_read_out() {
    let table = r#"Sets the fee.

free_ride  slow      rest | @rule
y          n         -    | is_member as "the driver is a member"
-          (50..80)  -    | speed: u16 as "speed"
==========================|===
x          -         -    | greet() as "greet the driver"
x          x         -    | log()
0          (2 * n)   9    | -> u8 as "fee"

@always result == 0 if is_member
@never greet() if !is_member && (speed < 10 || speed > 90)
"#;
    let rules = "a
=

Sets the fee.

Only the first rule that applies is followed.

1. (free ride) When the driver is a member, then greet the driver; `log()` runs. The fee is 0.

2. (slow) When the driver is not a member, and the speed is at least 50 and below 80, then `log()`
   runs. The fee is `2 * n`.

3. (rest) When no rule above applies, then the fee is 9.

Proved of these rules:
- When the driver is a member, then the fee is always 0.
- When the driver is not a member, and (the speed is below 10 or the speed is above 90), then the
  step \"greet the driver\" is never taken.
";
    assert_eq!(rendered(table, 0), rules);
}

#[test]
fn priority_names_only_the_rules_that_take_cases() {
    // Column 2 overlaps column 3, but only where column 1 is chosen.
    let table = "y - y - | a\ny y - - | b\n===\n1 2 3 4 | -> u8\n";
    assert_says(
        table,
        &[
            "1. When `a` is true and `b` is true, then the result is 1. 2.",
            "3. When `a` is true, then the result is 3. Rule 1 comes first where it applies too. 4.",
        ],
    );
}

#[test]
fn each_hit_policy_is_explained() {
    let table = |hit: &str, last: &str| {
        format!("#![dectab(hit = {hit:?})]\non {last} | @rule\ny - | a\n===\n1 2 | -> u8\n")
    };
    let rest = "2. When no rule above applies, then the result is 2.";
    assert_says(&table("unique", "else"), &["No two rules apply to the same case.", rest]);
    assert_says(&table("any", "else"), &["Rules that apply to the same case do the same", rest]);
    assert_says(
        &table("all", "always"),
        &["Every rule that applies", "2. (always) In every case, the result includes 2."],
    );
    assert_says(
        "#![dectab(hit = \"all\")]\ny - | a\n- y | b\n===\nx - | return\nx x | ring()\n",
        &[
            "then `return` runs. The table ends there. 2.",
            "Rule 1 ends the table before this rule where it applies too.",
        ],
    );
}

#[test]
fn a_machine_tells_its_hooks_and_states() {
    let table = r#"
#![dectab(machine(state = door, initial = Shut, transient(Asked), terminal(Gone), external(Held)))]
Shut  Asked (Open | Held) Open - | door: Door as "the door"
y     -     y             -    - | is_pushed as "some hand pushes"
-     -     -             n    - | is_sound as "every hinge holds"
=================================|===
Asked Open  Shut          Gone - | door: Door

@exit Open => hush()
@entry Open => ring()
@allow Shut -> Asked
@allow Asked -> Open
@allow Open -> Shut, Gone
@allow Held -> Shut
@never door == Gone if door != Gone && is_sound
"#;
    assert_says(
        table,
        &[
            "then the door becomes Asked. The rules are then applied again at once.",
            "When the door is Asked, then the door becomes Open and `ring()` runs.",
            "then `hush()` runs (if the door was Open) and the door becomes Shut.",
            "it is not true that \"every hinge holds\", then `hush()` runs and the door becomes Gone.",
            "5. When no rule above applies, then nothing happens.",
            "- The door starts as Shut.",
            "- Something outside these rules may take the door into or out of Held.",
            "- From Open, the rules take the door only to Shut or Gone.",
            "- No rule takes the door out of Gone.",
            "When the door is not Gone and every hinge holds, then the door never ends up Gone.",
        ],
    );
}

#[test]
fn a_property_keeps_its_sense() {
    let table = r#"
y    n    | is_late
=========|===
1    5    | -> u8 as "fee"
y    n    | -> bool as "the gate is open"
@always result.0 != 3
@never result.0 != (1 | 5)
@always result.0 <= 5
@never result.1 == y if !is_late
"#;
    assert_says(
        table,
        &[
            "then the fee is 5 and the gate is not open.",
            "- The fee is never 3.",
            "- The fee is never anything but 1 or 5.",
            "- The fee is always at most 5.",
            "- When `is_late` is false, then it is never true that \"the gate is open\".",
        ],
    );
}

#[test]
fn assumptions_are_read_out_and_limit_priority() {
    let table = r#"
y  -  -  | is_low as "the level is too low"
-  y  -  | is_high as "the level is too high"
-  -  -  | size: &str as "size"
=========|===
1  2  3  | -> u8
@assume !(is_low && is_high)
@assume size == ("S" | "L") else return Err(Size)
"#;
    assert_says(
        table,
        &[
            "- It must not be that the level is too low and the level is too high. If it is, no \
             rule applies, and the program panics.",
            "- It must be that the size is \"S\" or \"L\". If not, no rule applies, and \
             `return Err(Size)` runs.",
            "2. When the level is too high, then the result is 2. 3.",
        ],
    );
}

#[test]
fn constants_bits_and_patterns_keep_their_spelling() {
    let table = r#"
(..LOW) (LOW..HIGH)  -             - | level: u16 as "level"
y       n            -             - | status: u32 & BUSY
0x33    -            -             - | status: u32[8..15]
-       (Coin(50..)) (Coin(value)) - | event: Event as "event"
=====================================|===
1       2            3             0 | -> u32
@assume LOW < HIGH
@never result == 2 if level >= HIGH && event != Coin(..10)
"#;
    assert_says(
        table,
        &[
            "- The compiler checks that LOW is below HIGH.",
            "1. When the level is below LOW, `status & BUSY` is set and `status[8..15]` is 0x33, then",
            "at least LOW and below HIGH, `status & BUSY` is clear, and the event is Coin(50..), then",
            "3. When the event is Coin(value), then",
            "When the level is at least HIGH and the event is not Coin(..10), then",
        ],
    );
}

#[test]
fn a_state_may_hold_data() {
    let table = r#"
#![dectab(machine(state = lock, initial = Shut))]
Shut      (Open(0)) (Open(left))     | lock: Lock as "the lock"
=====================================|===
(Open(3)) Shut      (Open(left - 1)) | lock: Lock
@exit Open => click()
"#;
    assert_says(
        table,
        &[
            "1. When the lock is Shut, then the lock becomes `Open(3)`.",
            "3. When the lock is Open(left), then `click()` runs and the lock becomes \
             `Open(left - 1)`. Rule 2 comes first",
        ],
    );
}

#[test]
fn a_table_with_findings_claims_no_proof() {
    let text = rendered("y n | a\n===\n1 2 | -> u8\n@never result == 1\n", 1);
    assert!(text.contains("This table does not compile: "), "{text}");
    assert!(text.contains("Claimed, not proved:\n- The result is never 1.\n"), "{text}");
}

#[test]
fn any_label_stays_text_and_fits_the_line() {
    let long = "門".repeat(120);
    let table = format!(
        "y n | a as \"<b>\\u{{1b}}[2J\\n2. \\u{{202e}}x\"\n- - | b as \"\"\n===\nx - | f() as \"{long}\"\n"
    );
    let text = rendered(&table, 0);
    assert!(text.contains("When <b>\\u{1b}[2J 2. \\u{202e}x, then"), "{text}");
    assert_eq!(text.matches('門').count(), 120);
    assert!(text.lines().all(|line| width(line) <= 100), "{text}");
}

/// The solver finds the rules that take cases from another. Here, every case is tried.
#[test]
fn priority_agrees_with_trying_every_case() {
    const ROWS: usize = 4;
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut cell = || ["y", "n", "-", "-"][rng.usize(..4)];
        let columns: Vec<[&str; ROWS]> = (0..6).map(|_| [(); ROWS].map(|()| cell())).collect();
        let row = |row: usize| {
            let cells: Vec<&str> = columns.iter().map(|column| column[row]).collect();
            format!("{} | c{row}\n", cells.join(" "))
        };
        let table = (0..ROWS).map(row).collect::<String>() + "===\n";
        let document = Document::of_tables(File::from_bytes(table.as_bytes(), "a.dt").unwrap());
        let rules = document.listings[0].table.as_ref().unwrap().rules().rules;
        let matches = |column: usize, case: usize| {
            (0..ROWS).all(|row| columns[column][row] != ["y", "n"][case >> row & 1])
        };
        for (column, rule) in rules.iter().enumerate().filter(|(_, own)| own.text.contains('`')) {
            let chosen = |case| (0..column).find(|&earlier| matches(earlier, case));
            let cases = || (0..1 << ROWS).filter(|&case| matches(column, case));
            let takes = |earlier: &usize| cases().any(|case| chosen(case) == Some(*earlier));
            let expected: Vec<usize> = (0..column).filter(takes).map(|own| own + 1).collect();
            let priority = rule.text.split_once("Rule").map_or("", |(_, rest)| rest);
            let named: Vec<usize> =
                priority.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
            assert_eq!(named, expected, "{table}{}", rule.text);
        }
    }
}

#[test]
fn the_operating_rules_are_current() {
    let tables = concat!(env!("CARGO_MANIFEST_DIR"), "/../tables/interlocking");
    let desk = Desk::with(&[]);
    assert_eq!(desk.run_words(["render", tables, "-o", "rules.txt"]).code, 0);
    assert!(
        desk.read("rules.txt") == include_str!("../../../docs/operating-rules.txt"),
        "run `dectab render tables/interlocking -o docs/operating-rules.txt`"
    );
}
