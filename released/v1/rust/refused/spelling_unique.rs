// `hit(unique)` asks for the check that `hit = "unique"` does.

fn main() {
    dectab::dectab! {
        #![dectab(hit(unique))]
        y - | 1 < 2;
        ====|=======
        1 2 | -> u8;
    };
}
