// Example 4 of docs/language.md.
#![allow(dead_code)]

fn main() {
    let list: [u8; 0] = [];
    let starts_low = dectab::dectab! {
        #![dectab(lazy)]
        y     n      n     | list.is_empty();
        -     (..10) -     | list[..][0]: u8;
        ===================|=================
        false true   false | -> bool;
    };
    assert!(!starts_low);
}
