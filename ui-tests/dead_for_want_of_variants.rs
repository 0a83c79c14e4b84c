use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

pub fn side(side: Side) -> u8 {
    dectab! {
        Left Right - | side: Side;
        =============|============
        1    2     3 | -> u8;
    }
}

fn main() {}
