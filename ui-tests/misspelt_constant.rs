use dectab::dectab;

pub const LIMIT: u8 = 9;

pub fn constant(speed: u8) -> u8 {
    dectab! {
        LIMTI - | speed: u8;
        ========|===========
        1     2 | -> u8;
    }
}

pub fn variable(a: bool, limit: u8) -> u8 {
    dectab! {
        y     n | a;
        ========|=======
        limit 2 | -> u8;
    }
}

fn main() {}
