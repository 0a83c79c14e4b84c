//! Patterns, bindings, thresholds, bits and assumptions in each subcommand.

mod cases;
mod check;
mod diff;
mod explain;
mod export;

use serde_json::Value;

use crate::Desk;

const COINS: &str = "\
(Coin(100..)) (Coin(value)) (Text { body, side: Some(Side::Left) }) - | event: Event
===
-             -             x                                       - | log.push(body)
100           (value)       0                                       0 | -> u32
";

const LEVELS: &str = r#"#![dectab(hit = "unique")]
(..LOW) (LOW..HIGH) (HIGH..) | level: u16
===
1       2           3        | -> u8
"#;

const WAITS: &str = "\
(< WARN) (<= TIMEOUT) -        - | waited: Duration
-        -            (>= HOT) - | heat: f32
===
1        2            3        4 | -> u8
@assume WARN < TIMEOUT
";

const DECODER: &str = r#"#![dectab(hit = "unique")]
addi slti add  else | @rule
0x13 0x13 0x33 -    | word: u32[0..7]
0    2    0    -    | word: u32[12..=14]
-    -    n    -    | word: u32 & 0x4000_0000
===
1    2    3    0    | -> u8
"#;

const FLAGS: &str = "\
y - - - | self.status: u16 & OCCUPIED
- y - - | self.status: u16 & LOCKED
- - 3 - | self.status: u16[0..2]
===
1 2 3 4 | -> u8
";

const PRICES: &str = r#"y n n   n   | too_low
n y n   n   | too_high
- - "S" "L" | size: &str
===
0 9 1   2   | -> u8
@assume !(too_low && too_high)
@assume size == ("S" | "L") else return Err(Size)
"#;

const METHODS: &str = r#"b"GET" (b"PUT" | b"\xff;,") - | method: &[u8]
===
1      2                    0 | -> u8
"#;

const PAIRS: &str = r#"#![dectab(hit = "any")]
(Some(true), _) (_, Left) (None | Some(false), Right) | pair: (Option<bool>, Side)
===
1               1         2                           | -> u8
"#;

const DOOR: &str = "\
#![dectab(machine(state = door, initial = Shut, external(Broken)))]
Shut      (Open(..LIMIT)) (Open(time)) - | door: Door
===
(Open(0)) -               Shut         - | door: Door
-         -               x            - | log(time)
";

const ALL: [&str; 9] = [COINS, LEVELS, WAITS, DECODER, FLAGS, PRICES, METHODS, PAIRS, DOOR];

fn desk(table: &str) -> Desk {
    Desk::with(&[("a.dt", table)])
}

#[track_caller]
fn explain(table: &str, inputs: &[&str]) -> Value {
    let words = ["explain", "a.dt", "--format", "json"];
    desk(table).run_words(words.iter().chain(inputs).copied()).json()
}
