use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn truth(a: bool) -> u8 {
    dectab! {
        y no | a;
        =====|=======
        1 2  | -> u8;
    }
}

pub fn untyped(position: Position) -> u8 {
    dectab! {
        Left Right Middle | position;
        ==================|==========
        1    2     3      | -> u8;
    }
}

pub fn action_above(a: bool, list: &mut Vec<u8>) {
    dectab! {
        y n | a;
        x - | list.clear();
        ====|==============
    }
}

pub fn mark(a: bool, list: &mut Vec<u8>) {
    dectab! {
        y n | a;
        ====|==============
        y - | list.clear();
    }
}

pub fn bare_range(level: u8) -> u8 {
    dectab! {
        1..=9 - | level: u8;
        ========|===========
        1     2 | -> u8;
    }
}

pub fn undecided(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=======
        1 ? | -> u8;
    }
}

pub fn negated(a: bool) -> u8 {
    dectab! {
        y n  | a;
        =====|=======
        1 !1 | -> u8;
    }
}

pub fn names(a: bool, b: bool) -> u8 {
    dectab! {
        one one (two) | @rule;
        y   n   n     | a;
        -   y   n     | b;
        ==============|=======
        1   2   3     | -> u8;
    }
}

fn main() {}
