use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn all_at_once(position: Position, a: bool) -> u8 {
    dectab! {
        Left Right Right | position: Position;
        y    -     n     | a;
        =================|====================
        1    2     3     | -> u8;
    }
}

fn main() {}
