use dectab::dectab;

pub const READY: u32 = 0x10;
pub const BOTH: u32 = 0x11;

pub fn gap_in_hexadecimal(word: u32) -> u8 {
    dectab! {
        (..0x13) (0x33..) | word: u32[0..7];
        ==================|=======
        1        2        | -> u8;
    }
}

pub fn too_large(word: u32) -> u8 {
    dectab! {
        0x80 - | word: u32[0..7];
        =======|=======
        1    2 | -> u8;
    }
}

pub fn constant_too_large(word: u32) -> u8 {
    dectab! {
        READY - | word: u32[4..6];
        ========|=======
        1     2 | -> u8;
    }
}

pub fn no_such_field(word: u32) -> u8 {
    dectab! {
        1 - | word: u32[14..12];
        ====|=======
        1 2 | -> u8;
    }
}

pub fn two_bits(word: u32) -> u8 {
    dectab! {
        y n | word: u32 & 0x03;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn two_bits_in_a_constant(word: u32) -> u8 {
    dectab! {
        y n | word: u32 & BOTH;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn shared(word: u32) -> u8 {
    dectab! {
        1 - | word: u32[0..7];
        1 - | word: u32[6..9];
        ====|=======
        1 2 | -> u8;
    }
}

pub fn shared_with_a_constant(word: u32) -> u8 {
    dectab! {
        1 - | word: u32[0..7];
        y - | word: u32 & READY;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn below_the_line(word: &mut u32, is_ready: bool) {
    dectab! {
        y n | is_ready;
        ====|====================
        y n | *word: u32 & READY;
    }
}

pub fn value_for_a_flag(word: u32) -> u8 {
    dectab! {
        0x10 - | word: u32 & READY;
        =======|=======
        1    2 | -> u8;
    }
}

fn main() {}
