// Example 3 of src/lib.rs.
#![allow(dead_code)]

fn main() {
    #[doc = dectab::markdown!(file = "tables/light_switch.dt")]
    pub struct Lamp;
}
