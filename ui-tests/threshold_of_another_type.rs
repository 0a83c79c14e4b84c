use dectab::dectab;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Celsius(i16);

pub const COLD: Celsius = Celsius(5);
pub const HOT: Celsius = Celsius(30);

pub fn fan(heat: Celsius) -> u8 {
    dectab! {
        (..COLD) (COLD..HOT) (HOT..) | heat: Celsius;
        =============================|===============
        0        1           2       | -> u8;
    }
}

fn main() {}
