// Example 2 of docs/language.md.
#![allow(dead_code)]

fn main() {
    fn parse(digit: char, count: &mut u32) -> Result<u32, String> {
        let value = dectab::dectab! {
            ('0'..='9')         ('a'..='f')         - | digit: char;
            ==========================================|====================================
            -                   -                   x | return Err(format!("not {digit}"));
            (*count + 1)        (*count + 1)        - | *count: u32;
            (digit as u32 - 48) (digit as u32 - 87) - | -> u32;
        };
        Ok(value)
    }

    assert_eq!(parse('c', &mut 0), Ok(12));
}
