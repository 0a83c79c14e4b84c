// Example 1 of docs/files.md.
#![allow(dead_code)]

fn main() {
    struct Lamp { is_on: bool, is_lit: bool, has_alarm: bool }

    #[doc = dectab::markdown!(file = "tables/light_switch.dt")]
    fn control(lamp: &mut Lamp, is_bright: bool) {
        dectab::dectab!(file = "tables/light_switch.dt")
    }
}
