use dectab::dectab;

pub fn log(a: bool, mut log: Vec<String>) -> u8 {
    dectab! {
        #![dectab(trace = log)]
        y n | a;
        ====|=======
        1 2 | -> u8;
    }
}

fn main() {}
