// `order(strict)` asks for the check that `order = "strict"` does.

fn main() {
    dectab::dectab! {
        #![dectab(order(strict))]
        y n - | 1 < 2;
        - y - | 2 < 3;
        ======|=======
        1 2 3 | -> u8;
    };
}
