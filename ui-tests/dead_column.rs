use dectab::dectab;

pub fn hidden_by_one(a: bool, b: bool) -> u8 {
    dectab! {
        wide narrow rest | @rule;
        y    y      -    | a;
        -    n      -    | b;
        =================|======
        1    2      3    | -> u8;
    }
}

pub fn hidden_by_two(a: bool, b: bool) -> u8 {
    dectab! {
        y n - | a;
        - - y | b;
        ======|======
        1 2 3 | -> u8;
    }
}

pub fn repeated(a: bool) -> u8 {
    dectab! {
        y n y | a;
        ======|======
        1 2 3 | -> u8;
    }
}

pub fn rest_stands_first(a: bool, b: bool) -> u8 {
    dectab! {
        - y n | a;
        - y y | b;
        ======|======
        1 2 3 | -> u8;
    }
}

fn main() {}
