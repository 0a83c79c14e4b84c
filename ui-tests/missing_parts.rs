use dectab::dectab;

pub fn bar(a: bool, b: bool) -> u8 {
    dectab! {
        y n   a;
        y - | b;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn line(a: bool) -> u8 {
    dectab! {
        y n | a;
        1 2 | -> u8;
    }
}

pub fn stub(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|===
        1 2 | ;
    }
}

pub fn cells(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=======
            | -> u8;
    }
}

pub fn row_type(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|====
        1 2 | ->;
    }
}

pub fn conditions() -> u8 {
    dectab! {
        ==|=======
        1 | -> u8;
    }
}

pub fn everything() -> u8 {
    dectab!()
}

fn main() {}
