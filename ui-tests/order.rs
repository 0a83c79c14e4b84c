use dectab::dectab;

pub fn falling(a: bool, b: bool) -> u8 {
    dectab! {
        #![dectab(order = "strict")]
        y n n | a;
        - y n | b;
        ======|======
        1 2 3 | -> u8;
    }
}

pub fn switch_position(c: [bool; 6]) -> u8 {
    dectab! {
        #![dectab(order = "strict")]
        n n n n n n n - | c[0];
        n y n n n - y - | c[1];
        y y n n n - - - | c[2];
        - - y n n - - - | c[3];
        - - - y n y - - | c[4];
        - - - n y y - - | c[5];
        ================|======
        1 2 3 4 5 6 7 8 | -> u8;
    }
}

fn main() {}
