use dectab::dectab;

pub fn no_end(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/no_end.dt")
}

pub fn wrong_end(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/wrong_end.dt")
}

pub fn no_begin(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/no_begin.dt")
}

pub fn no_name(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/no_name.dt")
}

pub fn outside(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/outside.dt")
}

pub fn same_name(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/same_name.dt")
}

fn main() {}
