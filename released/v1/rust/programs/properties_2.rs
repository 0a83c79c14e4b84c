// Example 2 of docs/properties.md.
#![allow(dead_code)]

fn main() {
    #[derive(Debug, PartialEq)]
    enum Aspect { Stop, Caution, Clear }

    fn show(aspect: &mut Aspect, is_faulty: bool, limit: u16) {
        dectab::dectab! {
            y     n        n      | is_faulty;
            -     (..80)   (80..) | limit: u16;
            ======================|=================
            Stop  Caution  Clear  | *aspect: Aspect;

            @always *aspect == Stop if is_faulty;
            @never *aspect == Clear if limit < 60;
        }
    }
}
