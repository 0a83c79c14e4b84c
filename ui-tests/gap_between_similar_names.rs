use dectab::dectab;

pub enum Lock {
    Locked,
    Blocked,
    Clocked,
    Docked,
}

pub fn similar(lock: Lock, a: bool) -> u8 {
    dectab! {
        Locked Docked - | lock: Lock;
        y      -      y | a;
        ================|============
        1      2      3 | -> u8;
    }
}

fn main() {}
