use dectab::dectab;

pub fn none(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/two.dt")
}

pub fn misspelt(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/two.dt", table = Lmap)
}

pub fn option_twice(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/two.dt", table = Lamp, lazy)
}

fn main() {}
