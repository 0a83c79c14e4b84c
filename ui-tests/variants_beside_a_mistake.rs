use dectab::dectab;

enum Step {
    Jump(u8),
    Turn { degrees: u8 },
}

// `Jump` and `Turn` are in no scope, and get no errors of their own.
fn step(level: u8) -> Step {
    use std::cmp::{max, min};
    dectab! {
        (..300)                -                                 | level: u8;
        =========================================================|===========
        (Jump(min(level, 3)))  (Turn { degrees: max(level, 3) }) | -> Step;
    }
}

fn main() {}
