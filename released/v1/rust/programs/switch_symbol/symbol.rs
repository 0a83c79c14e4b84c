//! From a switch's status to the parts of its symbol. Every decision is a table.

use dectab::dectab;
use dectab::trace::Tracer;

/// What the switch reports. Any combination can occur, since wires break.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is a wire of its own")]
pub struct Status {
    pub undefined: bool,
    pub disturbed: bool,
    pub forced: bool,
    pub moving: bool,
    pub left: bool,
    pub right: bool,
}

#[derive(Clone, Copy)]
pub enum Occupancy {
    Free,
    Occupied,
    Unknown,
}

#[derive(Clone, Copy)]
pub enum RouteUse {
    Unused,
    Train,
    Shunting,
}

#[derive(Clone, Copy)]
pub enum Colour {
    Grey,
    Green,
    Blue,
    Red,
    Magenta,
}

#[expect(clippy::struct_excessive_bools, reason = "each is a part that is shown or not")]
pub struct Symbol {
    pub stem_colour: Colour,
    pub heart_colour: Colour,
    pub heart_dashed: bool,
    pub left_colour: Colour,
    pub left_short: bool,
    pub right_colour: Colour,
    pub right_short: bool,
    pub has_ring: bool,
    pub has_forced_mark: bool,
    pub is_undefined: bool,
}

#[doc = dectab::markdown!(file = "tables/symbols/track_colour.dt")]
pub fn colours(
    occupancy: Occupancy,
    route: RouteUse,
    tracer: &mut impl Tracer,
) -> (Colour, Colour) {
    dectab!(file = "tables/symbols/track_colour.dt", trace = tracer)
}

pub fn symbol(switch: Status, colours: (Colour, Colour), tracer: &mut impl Tracer) -> Symbol {
    let (track_colour, idle_colour) = colours;
    let mut symbol = Symbol {
        stem_colour: track_colour,
        heart_colour: idle_colour,
        heart_dashed: false,
        left_colour: idle_colour,
        left_short: true,
        right_colour: idle_colour,
        right_short: true,
        has_ring: false,
        has_forced_mark: false,
        is_undefined: false,
    };
    dectab!(file = "tables/symbols/switch_position.dt", trace = tracer);
    symbol
}
