//! Asks a table why it chose as it did, and which of its columns never fired.

use dectab::dectab;
use dectab::trace::{Choice, Coverage, Tracer};

fn speed_limit(is_foggy: bool, gradient: i8, tracer: &mut impl Tracer) -> u8 {
    dectab! {
        #![dectab(name = "SpeedLimit", trace = tracer)]
        fog steep    normal | @rule;
        y   -        -      | is_foggy;
        -   (..=-20) -      | gradient: i8;
        ====================|==============
        40  60       120    | -> u8;
    }
}

fn main() {
    let mut tracers = (|choice: &Choice| println!("{choice}"), Coverage::new());
    speed_limit(false, -25, &mut tracers);
    speed_limit(false, 3, &mut tracers);
    print!("{}", tracers.1);
}
