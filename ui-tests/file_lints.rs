use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const HOME: Self = Self::Left;
}

pub fn two_spellings(side: Side) -> u8 {
    dectab!(file = "tables/two_spellings.dt")
}

pub fn no_third_side(side: Side) -> u8 {
    dectab!(file = "tables/no_third_side.dt")
}

fn main() {}
