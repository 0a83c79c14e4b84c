use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn limit(position: Position, speed: u16) -> u8 {
    dectab! {
        Left   Left   (Right | Middle) | position: Position;
        (..80) (81..) (1..)            | speed: u16;
        ===============================|====================
        1      2      3                | -> u8;
    }
}

pub fn sign(level: f32) -> i8 {
    dectab! {
        (< 0.0) (>= 0.0) | level: f32;
        =================|============
        (-1)    1        | -> i8;
    }
}

pub fn parity(c: [bool; 5]) -> u8 {
    dectab! {
        y n n n n y | c[0];
        n y n n n y | c[1];
        n n y n n y | c[2];
        n n n y n y | c[3];
        n n n n y y | c[4];
        ============|======
        1 2 3 4 5 6 | -> u8;
    }
}

fn main() {}
