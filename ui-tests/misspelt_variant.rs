use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn alone(position: Position) -> u8 {
    dectab! {
        Lfet - | position: Position;
        =======|====================
        1    2 | -> u8;
    }
}

pub fn beside_the_right_spelling(position: Position, a: bool) -> u8 {
    dectab! {
        Left Lfet (Right | Middle) | position: Position;
        y    n    -                | a;
        ===========================|====================
        1    2    3                | -> u8;
    }
}

pub fn below_the_line(a: bool) -> Position {
    dectab! {
        y    n     | a;
        ===========|============
        Left Rihgt | -> Position;
    }
}

fn main() {}
