use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn side(position: Position) -> u8 {
    dectab! {
        Left Right | position: Position;
        ===========|====================
        1    2     | -> u8;
    }
}

pub fn either(front: Position, rear: Position) -> u8 {
    dectab! {
        Left -    | front: Position;
        -    Left | rear: Position;
        ==========|=================
        1    2    | -> u8;
    }
}

fn main() {}
