use dectab::dectab;

pub fn no_case_left(is_low: bool) -> u8 {
    dectab! {
        y n | is_low;
        ====|=======
        1 2 | -> u8;
        @assume is_low;
        @assume !is_low;
    }
}

pub fn excluded_column(is_low: bool, is_high: bool) -> u8 {
    dectab! {
        y - | is_low;
        y - | is_high;
        ====|=======
        1 2 | -> u8;
        @assume !(is_low && is_high);
    }
}

pub fn misspelt(is_low: bool) -> u8 {
    dectab! {
        y | is_low;
        ==|=======
        1 | -> u8;
        @assume is_lwo;
    }
}

pub fn does_not_diverge(is_low: bool) -> u8 {
    dectab! {
        y | is_low;
        ==|=======
        1 | -> u8;
        @assume is_low else println!("high");
    }
}

fn main() {}
