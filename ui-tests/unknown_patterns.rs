use dectab::dectab;

pub const LIMIT: u8 = 9;

pub fn payload(value: Option<u8>) -> u8 {
    dectab! {
        (Some(3)) - | value: Option<u8>;
        ============|=======
        1         2 | -> u8;
    }
}

pub fn tuple(value: (u8, u8)) -> u8 {
    dectab! {
        ((1, _)) - | value: (u8, u8);
        ===========|=======
        1        2 | -> u8;
    }
}

pub fn constant_bound(value: u8) -> u8 {
    dectab! {
        (..LIMIT) - | value: u8;
        ============|=======
        1         2 | -> u8;
    }
}

pub fn too_large(value: u8) -> u8 {
    dectab! {
        300 - | value: u8;
        ======|=======
        1   2 | -> u8;
    }
}

pub fn wrong_kind(value: u8) -> u8 {
    dectab! {
        "high" - | value: u8;
        =========|=======
        1      2 | -> u8;
    }
}

pub fn empty(value: u8) -> u8 {
    dectab! {
        (9..3) - | value: u8;
        =========|=======
        1      2 | -> u8;
    }
}

pub fn nan(value: f32) -> u8 {
    dectab! {
        NAN - | value: f32;
        ======|=======
        1   2 | -> u8;
    }
}

fn main() {}
