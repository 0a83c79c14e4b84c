// Example 2 of docs/tracing.md.
#![allow(dead_code)]

fn main() {
    use dectab::trace::{Coverage, Tracer};

    fn sign(number: i32, tracer: &mut impl Tracer) -> char {
        dectab::dectab! {
            #![dectab(trace = tracer)]
            minus  zero  plus | @rule;
            (..0)  0     -    | number: i32;
            ==================|=============
            '-'    '0'   '+'  | -> char;
        }
    }

    let mut coverage = Coverage::new();
    sign(-4, &mut coverage);
    sign(9, &mut coverage);
    assert!(coverage.missed().map(|column| column.name()).eq([Some("zero")]));

    sign(0, &mut coverage);
    coverage.assert_complete();
}
