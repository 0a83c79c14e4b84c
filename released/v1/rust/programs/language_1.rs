// Example 1 of docs/language.md.
#![allow(dead_code)]

fn main() {
    use dectab::dectab;

    fn fee(is_member: bool, age: u8, log: &mut Vec<&str>) -> u32 {
        dectab! {
            child   member  rest | @rule;
            (< 18)  -       -    | age: u8;
            -       y       -    | is_member;
            =====================|=========================
            x       x       -    | log.push("discount");
            0       5       12   | -> u32;
        }
    }

    assert_eq!(fee(true, 40, &mut Vec::new()), 5);
}
