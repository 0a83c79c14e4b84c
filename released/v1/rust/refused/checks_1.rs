// Example 1 of docs/checks.md.
#![allow(dead_code)]

fn main() {
    pub fn fan(celsius: f32, is_manual: bool) -> u8 {
        dectab::dectab! {
            y  n         n         | is_manual;
            -  (< 20.0)  (>= 20.0) | celsius: f32;
            =======================|==============
            3  0         2         | -> u8;
        }
    }
}
