use dectab::dectab;

pub fn short(a: bool, b: bool) -> u8 {
    dectab! {
        y n - | a;
        y n   | b;
        ======|=======
        1 2 3 | -> u8;
    }
}

fn main() {}
