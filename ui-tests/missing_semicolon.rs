use dectab::dectab;

pub fn between_rows(a: bool, b: bool) -> u8 {
    dectab! {
        y n - | a
        - y - | b;
        ======|=======
        1 2 3 | -> u8;
    }
}

pub fn before_the_line(a: bool) -> u8 {
    dectab! {
        y n | a
        ====|=======
        1 2 | -> u8;
    }
}

pub fn between_actions(a: bool, list: &mut Vec<u8>) {
    dectab! {
        y n | a;
        ====|==============
        x - | list.push(1)
        - x | list.clear();
    }
}

fn main() {}
