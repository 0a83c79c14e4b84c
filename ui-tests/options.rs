use dectab::dectab;

pub fn misspelt(a: bool) -> u8 {
    dectab! {
        #![dectab(lasy)]
        y n | a;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn unknown(a: bool) -> u8 {
    dectab! {
        #![dectab(colour = "red")]
        y n | a;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn value(a: bool) -> u8 {
    dectab! {
        #![dectab(hit = "some")]
        y n | a;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn twice(a: bool) -> u8 {
    dectab! {
        #![dectab(lazy, lazy)]
        y n | a;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn outer(a: bool) -> u8 {
    dectab! {
        #[dectab(lazy)]
        y n | a;
        ====|=======
        1 2 | -> u8;
    }
}

pub fn late(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=======
        1 2 | -> u8;
        #![dectab(lazy)]
    }
}

fn main() {}
