// Example 2 of src/lib.rs.
#![allow(dead_code)]

fn main() {
    let (is_bright, mut is_on, is_lit, mut has_alarm) = (false, true, false, false);
    dectab::dectab! {
        y n - - | is_bright;
        y n y - | is_on;
        y n n - | is_lit;
        ========|=================
        - x - - | is_on = true;
        x - - - | is_on = false;
        - - x - | has_alarm = true;
    }
    assert!(has_alarm && is_on);
}
