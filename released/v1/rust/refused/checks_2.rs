// Example 2 of docs/checks.md.
#![allow(dead_code)]

fn main() {
    pub fn price(is_member: bool, is_child: bool) -> u8 {
        dectab::dectab! {
            member  both  rest | @rule;
            y       y     -    | is_member;
            -       y     -    | is_child;
            ===================|===========
            5       0     12   | -> u8;
        }
    }
}
