//! Two tables from the literature, a light switch and a switch's position, with their cells as printed.

use dectab::dectab;
use dectab_testkit::Scratch;

#[derive(Default)]
struct Lamp {
    is_on: bool,
    is_lit: bool,
    has_alarm: bool,
}

#[test]
fn the_light_switch_is_in_strict_order() {
    for (is_bright, is_on, is_lit, expected) in [
        (true, true, true, (false, false)),
        (false, false, false, (true, false)),
        (false, true, false, (true, true)),
        (true, false, false, (false, false)),
    ] {
        let mut lamp = Lamp { is_on, is_lit, ..Lamp::default() };
        dectab!(file = "tables/light_switch.dt", order = "strict");
        assert_eq!((lamp.is_on, lamp.has_alarm), expected);
    }
}

#[test]
fn the_switch_position_is_not() {
    let scratch = Scratch::new("strict_switch");
    scratch.write("switch.dt", include_str!("../../tables/symbols/switch_position.dt"));
    let example = include_str!("../../examples/switch_symbol/symbol.rs");
    let call = "\"tables/symbols/switch_position.dt\"";
    assert!(example.contains(call));
    let strict = example.replace(call, "\"switch.dt\", order = \"strict\"");
    scratch.write(
        "tables/symbols/track_colour.dt",
        include_str!("../../tables/symbols/track_colour.dt"),
    );
    scratch.write("src/lib.rs", strict);
    let messages = scratch.fails("check");
    let errors = messages.matches("\nerror").count();
    assert_eq!(messages.matches("under `order = \"strict\"`").count(), errors, "{messages}");
    assert!(errors > 0, "{messages}");
}
