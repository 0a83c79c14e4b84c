use dectab::dectab;

pub fn twice(a: bool) -> u8 {
    dectab! {
        y n - | a;
        y - n | a;
        ======|=======
        1 2 3 | -> u8;
    }
}

pub fn names(a: bool) -> u8 {
    dectab! {
        y   n  | a;
        yes no | @rule;
        =======|=======
        1   2  | -> u8;
    }
}

pub fn result(a: bool) -> u8 {
    dectab! {
        y n | a;
        1 2 | -> u8;
        ====|=======
    }
}

pub fn second_line(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=======
        1 2 | -> u8;
        ====|=======
    }
}

fn main() {}
