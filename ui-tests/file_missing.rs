use dectab::dectab;

pub fn missing(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/no_such.dt")
}

pub fn folder(a: bool, b: bool) -> u8 {
    dectab!(file = "tables")
}

pub fn no_path(a: bool, b: bool) -> u8 {
    dectab!(table = Lamp)
}

fn main() {}
