// Example 1 of docs/properties.md.
#![allow(dead_code)]

fn main() {
    pub fn control(is_wanted: bool, is_free: bool, clear: fn(), stop: fn()) {
        dectab::dectab! {
            y  n | is_wanted;
            -  - | is_free;
            =====|===========
            x  - | clear();
            -  x | stop();

            @never clear() if !is_free;
        }
    }
}
