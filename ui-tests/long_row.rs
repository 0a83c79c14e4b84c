use dectab::dectab;

pub fn negative(level: i8) -> u8 {
    dectab! {
        -1 - | level: i8;
        y  - | level % 2 == 0;
        =====|================
        1  2 | -> u8;
    }
}

pub fn payload(name: Option<u8>) -> u8 {
    dectab! {
        some    none | @rule;
        Some(_) None | name: Option<u8>;
        =============|==================
        1       2    | -> u8;
    }
}

fn main() {}
