use dectab::dectab;

pub fn unsound(a: bool, b: bool) -> u8 {
    dectab!(file = "tables/unsound.dt")
}

fn main() {}
