// Example 3 of docs/language.md.
#![allow(dead_code)]

fn main() {
    fn faults(axles: u8, brake: &str) -> impl Iterator<Item = &'static str> {
        dectab::dectab! {
            #![dectab(hit = "all")]
            !(2..=8)      -                | axles: u8;
            -             !("G" | "P")     | brake: &str;
            ===============================|=============
            "axle count"  "unknown brake"  | -> &str;
        }
    }

    assert!(faults(1, "X").eq(["axle count", "unknown brake"]));
}
