use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Left,
    Right,
    Middle,
}

pub fn type_error(a: bool, list: &mut Vec<u8>) {
    dectab!(file = "tables/type_error.dt")
}

pub fn not_bool(count: usize) -> u8 {
    dectab!(file = "tables/not_bool.dt")
}

pub fn misspelt(position: Position) -> u8 {
    dectab!(file = "tables/misspelt.dt")
}

pub fn new_variant(position: Position) -> u8 {
    dectab!(file = "tables/new_variant.dt")
}

fn main() {}
