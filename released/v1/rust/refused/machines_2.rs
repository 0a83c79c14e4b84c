// Example 2 of docs/machines.md.
#![allow(dead_code)]

fn main() {
    pub enum Door { Shut, Open, Locked }

    pub fn step(door: &mut Door, is_pushed: bool) {
        dectab::dectab! {
            #![dectab(machine(state = *door, initial = Shut))]
            -     Open  Shut    Locked | *door: Door;
            y     n     n       n      | is_pushed;
            ===========================|=============
            Open  Shut  Locked  Shut   | *door: Door;

            @allow Shut -> Open, Locked;
            @allow Open -> Open, Shut;
            @allow Locked -> Shut;
        }
    }
}
