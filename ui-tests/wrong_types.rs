use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn condition(count: usize) -> u8 {
    dectab! {
        Left - | count: Position;
        =======|=================
        1    2 | -> u8;
    }
}

pub fn result(a: bool) -> u8 {
    dectab! {
        y n     | a;
        ========|=======
        1 "two" | -> u8;
    }
}

pub fn action_in_two_columns(a: bool, list: &mut Vec<u8>) {
    dectab! {
        y n | a;
        ====|================
        x x | list.push("a");
        x - | list.clear();
    }
}

fn main() {}
