// Example 1 of README.md.
#![allow(dead_code)]

fn main() {
    pub enum Aspect { Stop, Caution, Clear }

    pub fn aspect(is_faulty: bool, is_proven: bool, speed_limit: u16) -> Aspect {
        dectab::dectab! {
            y     -     n       n       | is_faulty;
            -     n     y       y       | is_proven;
            -     -     (..60)  (80..)  | speed_limit: u16;
            ============================|==================
            Stop  Stop  Caution Clear   | -> Aspect;
        }
    }
}
