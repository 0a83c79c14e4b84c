use dectab::dectab;

pub fn not_rust(a: bool) -> u8 {
    dectab! {
        y n | a &&;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn binding(a: Option<u8>) -> u8 {
    dectab! {
        y n | let Some(_) = a;
        ====|=================
        1 2 | -> u8;
    }
}

pub fn directive(a: bool) -> u8 {
    dectab! {
        yes no | @rules;
        y   n  | a;
        =======|========
        1   2  | -> u8;
    }
}

fn main() {}
