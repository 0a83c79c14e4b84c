use dectab::dectab;

pub const LOW: u16 = 10;
pub const HIGH: u16 = 20;
pub const ALSO_LOW: u16 = 10;

pub fn gap(level: u16) -> u8 {
    dectab! {
        (..LOW) (> HIGH) | level: u16;
        =================|=======
        1       2        | -> u8;
        @assume LOW < HIGH;
    }
}

pub fn unknown_order(level: u16) -> u8 {
    dectab! {
        (..LOW) (HIGH..) - | level: u16;
        ===================|=======
        1       2        3 | -> u8;
    }
}

pub fn both_orders(level: u16) -> u8 {
    dectab! {
        (LOW..HIGH) (HIGH..LOW) - | level: u16;
        ==========================|=======
        1           2           3 | -> u8;
    }
}

pub fn wrong_order(level: u16) -> u8 {
    dectab! {
        (..HIGH) (HIGH..LOW) (LOW..) | level: u16;
        =============================|=======
        1        2           3       | -> u8;
    }
}

pub fn equal(level: u16) -> u8 {
    dectab! {
        (LOW..ALSO_LOW) - | level: u16;
        ==================|=======
        1               2 | -> u8;
    }
}

pub fn false_assumption(level: u16) -> u8 {
    dectab! {
        (..LOW) - | level: u16;
        ==========|=======
        1       2 | -> u8;
        @assume HIGH <= LOW;
    }
}

pub type Heat = f32;
pub const HOT: Heat = 80.0;

pub fn float_in_disguise(heat: Heat) -> u8 {
    dectab! {
        (..HOT) (HOT..) | heat: Heat;
        ================|=======
        1       2       | -> u8;
    }
}

fn main() {}
