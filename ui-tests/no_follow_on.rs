use std::cmp::Ordering;

use dectab::dectab;

fn is_ready() -> bool {
    true
}

fn faults(order: Ordering, mut count: u8) -> impl Iterator<Item = u8> {
    use std::mem::take;

    dectab! {
        #![dectab(hit = "all")]
        Less -                  | order: Ordering;
        y                       | is_ready();
        ========================|=================
        1    (take(&mut count)) | -> u8;
    }
}

fn main() {
    let _ = faults(Ordering::Less, 0).count();
}
