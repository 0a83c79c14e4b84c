use dectab::dectab;

const MAX: u8 = 100;
const ESC: u8 = 27;

pub fn ambiguous(level: u8) -> u8 {
    dectab! {
        (< MAX) - | level: u8;
        ==========|===========
        0       1 | -> u8;
    }
}

pub fn overlap(byte: u8) -> u8 {
    dectab! {
        #![dectab(hit = "unique")]
        ESC (..32) !(ESC | ..32) | byte: u8;
        =========================|==========
        0   1      2             | -> u8;
    }
}

pub fn gap(byte: u8, is_raw: bool) -> u8 {
    dectab! {
        ESC !ESC (32..) | byte: u8;
        y   -    -      | is_raw;
        ================|==========
        0   1    2      | -> u8;
    }
}

pub fn property(byte: u8, is_raw: bool) -> u8 {
    dectab! {
        (..32) - | byte: u8;
        y      - | is_raw;
        =========|==========
        0      1 | -> u8;

        @always result == 1 if byte == ESC;
    }
}

fn main() {}
