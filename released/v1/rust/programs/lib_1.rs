// Example 1 of src/lib.rs.
#![allow(dead_code)]

fn main() {
    use dectab::dectab;

    #[derive(Debug, PartialEq)]
    enum Aspect { Stop, Caution, Clear }

    fn aspect(is_faulty: bool, is_proven: bool, speed_limit: u16) -> Aspect {
        dectab! {
            fault  fast    slow     rest | @rule;
            y      n       n        -    | is_faulty;
            -      y       y        -    | is_proven;
            -      (80..)  (..80)   -    | speed_limit: u16;
            =============================|==================
            Stop   Clear   Caution  Stop | -> Aspect;

            @always result == Stop if is_faulty || !is_proven;
        }
    }

    assert_eq!(aspect(false, true, 60), Aspect::Caution);
}
