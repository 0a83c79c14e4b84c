use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

impl Position {
    pub const HOME: Self = Self::Left;
}

pub const CRAWL: u8 = 5;

pub fn home(position: Position) -> u8 {
    dectab! {
        HOME Left - | position: Position;
        ============|====================
        1    2    3 | -> u8;
    }
}

pub fn crawl(speed: u8) -> u8 {
    dectab! {
        (..10) CRAWL - | speed: u8;
        ===============|===========
        1      2     3 | -> u8;
    }
}

fn main() {}
