// Example 3 of docs/machines.md.
#![allow(dead_code)]

fn main() {
    let mut timer = dectab::Timer::<u16>::new();
    timer.start(65_500, 100);
    assert!(!timer.expired(63));
    assert!(timer.expired(64));
}
