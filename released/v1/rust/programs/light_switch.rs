//! The smallest use: y/n conditions above the line, actions below it.

use dectab::dectab;

#[derive(Debug, Default)]
struct Lamp {
    is_on: bool,
    is_lit: bool,
    has_alarm: bool,
}

fn control(lamp: &mut Lamp, is_bright: bool) {
    dectab! {
        y n - - | is_bright;
        y n y - | lamp.is_on;
        y n n - | lamp.is_lit;
        ========|======================
        - x - - | lamp.is_on = true;
        x - - - | lamp.is_on = false;
        - - x - | lamp.has_alarm = true;
    }
}

fn main() {
    let mut lamp = Lamp::default();
    for (time, is_bright, bulb_works) in [
        ("noon", true, true),
        ("dusk", false, true),
        ("dawn", true, true),
        ("dusk", false, true),
        ("midnight", false, false),
    ] {
        lamp.is_lit = lamp.is_on && bulb_works;
        control(&mut lamp, is_bright);
        println!("{time:8}  on: {:5}  alarm: {}", lamp.is_on, lamp.has_alarm);
    }
}
