use dectab::dectab;

pub fn guard(value: Option<u8>) -> u8 {
    dectab! {
        (Some(n) if n > 3) - | value: Option<u8>;
        ============|=======
        1         2 | -> u8;
    }
}

pub fn slice(value: [u8; 2]) -> u8 {
    dectab! {
        ([1, _]) - | value: [u8; 2];
        ===========|=======
        1        2 | -> u8;
    }
}

pub fn variable_bound(value: u8, limit: u8) -> u8 {
    dectab! {
        (..limit) - | value: u8;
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
