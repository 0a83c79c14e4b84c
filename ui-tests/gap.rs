use dectab::dectab;

pub fn lamp(is_bright: bool, is_on: bool, is_lit: bool) -> u8 {
    dectab! {
        y n - | is_bright;
        y n y | is_on;
        y n n | is_lit;
        ======|===========
        1 2 3 | -> u8;
    }
}

fn main() {}
