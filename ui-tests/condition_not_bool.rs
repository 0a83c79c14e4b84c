use dectab::dectab;

pub fn count(count: usize) -> u8 {
    dectab! {
        y n | count;
        ====|=======
        1 2 | -> u8;
    }
}

fn main() {}
