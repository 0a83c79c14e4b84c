use dectab::dectab;

pub fn no_action(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=======
        1 - | -> u8;
    }
}

pub fn action_comes_back(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=================
        - x | println!("no");
        1 - | -> u8;
    }
}

fn main() {}
