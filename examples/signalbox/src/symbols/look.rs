//! What each part of a symbol looks like. Every decision is a table in `tables/symbols`.

use dectab::dectab;
use dectab::trace::Tracer;
use interlocking::{Lamp, Occupancy, OverlapPhase, PointPhase, SignalPhase, Warning};
use station::Role;

use super::status::{Cover, Drive, Flags, Lie, RouteUse, Status, Track, Way};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Look {
    Track(Rail, Badges),
    Point(Switch, Badges),
    /// The rails of its two ways.
    Crossing([Rail; 2], Badges),
    DoubleSlip([Rail; 2], Switch, Badges),
    End(Rail, Ending),
    Derailer {
        wedge: Wedge,
        colour: Colour,
        alarm: Alarm,
        blinks: bool,
        badges: Badges,
    },
    Signal {
        case: Case,
        head: Head,
        colour: Colour,
        blinks: bool,
        mast: Rail,
        badges: Badges,
    },
    Goal {
        marker: Marker,
        colour: Colour,
        blinks: bool,
    },
    Distant(Notice, Colour),
    /// It has no state.
    Platform,
    Train {
        number: u32,
        tag: Tag,
        blinks: bool,
    },
}

/// The head of a distant signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notice {
    Ring,
    Wedge,
    Chevrons,
    BarredChevron,
}

/// Where a derailer's wedge is drawn, seen from its rail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wedge {
    Across,
    Aside,
    Between,
}

/// All but `Nothing` are a ring, and the last two add their badge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alarm {
    Nothing,
    Ring,
    Forced,
    Undetected,
}

/// The outline of a signal's head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Round,
    Square,
}

/// The lines on both sides of a rail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edging {
    Hidden,
    Solid,
    Dashed,
    Dotted,
}

/// What a train's number stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    Pointed,
    Struck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Colour {
    Grey,
    Yellow,
    Green,
    Red,
    Magenta,
    White,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stroke {
    Thin,
    Medium,
    Thick,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Thread {
    Hidden,
    Solid,
    Dashed,
    Dotted,
    Long,
    DashDot,
    Sparse,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    Arrow,
    Buffer,
    BufferWithLamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Bar,
    Arrow,
    /// An arrow with a gap.
    Split,
    /// Three lights.
    Triad,
    /// Two lights.
    Pair,
    Cross,
    Query,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Marker {
    Hollow,
    Half,
    Full,
    Dot,
    Barred,
    BarredFull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rail {
    pub colour: Colour,
    pub stroke: Stroke,
    pub thread: Thread,
    pub thread_blinks: bool,
    pub edging: Edging,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(clippy::struct_excessive_bools, reason = "each is a badge that is shown or not")]
pub struct Badges {
    pub lock: bool,
    pub interdiction: bool,
    pub fault: bool,
    pub shield: bool,
    pub arrow: bool,
}

/// The parts that the switch-position table speaks of. Each of its colours is a whole rail here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::struct_excessive_bools, reason = "each is a part that is shown or not")]
pub struct Switch {
    pub stem_colour: Rail,
    pub heart_colour: Rail,
    pub left_colour: Rail,
    pub right_colour: Rail,
    pub heart_dashed: bool,
    pub heart_blinks: bool,
    pub left_short: bool,
    pub right_short: bool,
    pub has_ring: bool,
    pub has_forced_mark: bool,
    pub is_undefined: bool,
}

#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a row of the table")]
struct Wires {
    undefined: bool,
    disturbed: bool,
    forced: bool,
    moving: bool,
    left: bool,
    right: bool,
}

impl Look {
    pub fn of(status: Status, tracer: &mut impl Tracer) -> Self {
        match status {
            Status::Track(track) => {
                Self::Track(rails(track, tracer).0, badges(track.flags, tracer))
            }
            Status::Point(track, drive) => {
                let rails = rails(track, tracer);
                Self::Point(switch(drive, rails, tracer), badges(track.flags, tracer))
            }
            Status::Crossing(track, way) => {
                let rails = rails(track, tracer);
                Self::Crossing(ways(way, rails, tracer), badges(track.flags, tracer))
            }
            Status::DoubleSlip(track, way, drive) => {
                let rails = rails(track, tracer);
                let ways = ways(way, rails, tracer);
                Self::DoubleSlip(ways, switch(drive, rails, tracer), badges(track.flags, tracer))
            }
            Status::End { track: track @ Track { route, .. }, is_open } => Self::End(
                rails(track, tracer).1,
                dectab!(file = "../../tables/symbols/track_end.dt", trace = tracer),
            ),
            Status::Derailer { phase, lie, flags } => {
                let (wedge, colour, alarm, blinks) =
                    dectab!(file = "../../tables/symbols/derailer.dt", trace = tracer);
                Self::Derailer { wedge, colour, alarm, blinks, badges: badges(flags, tracer) }
            }
            Status::Signal { role, phase, lamp, route, flags } => {
                let (head, colour, blinks) =
                    dectab!(file = "../../tables/symbols/signal_head.dt", trace = tracer);
                let mast = dectab!(file = "../../tables/symbols/signal_mast.dt", trace = tracer);
                let mast = threaded(mast, route, tracer);
                let case = dectab!(file = "../../tables/symbols/signal_case.dt", trace = tracer);
                Self::Signal { case, head, colour, blinks, mast, badges: badges(flags, tracer) }
            }
            Status::Goal { route, is_locked } => {
                let (marker, colour, blinks) =
                    dectab!(file = "../../tables/symbols/goal.dt", trace = tracer);
                Self::Goal { marker, colour, blinks }
            }
            Status::Distant { is_held, warning } => {
                let (notice, colour) =
                    dectab!(file = "../../tables/symbols/distant_head.dt", trace = tracer);
                Self::Distant(notice, colour)
            }
            Status::Platform => Self::Platform,
            Status::Train { number, is_derailed } => {
                let (tag, blinks) =
                    dectab!(file = "../../tables/symbols/train_number.dt", trace = tracer);
                Self::Train { number, tag, blinks }
            }
        }
    }
}

fn rail(Track { occupancy, route, cover, .. }: Track, tracer: &mut impl Tracer) -> Rail {
    let line = dectab!(file = "../../tables/symbols/track_rail.dt", trace = tracer);
    let rail = threaded(line, route, tracer);
    Rail { edging: dectab!(file = "../../tables/symbols/track_edging.dt", trace = tracer), ..rail }
}

fn threaded((colour, stroke): (Colour, Stroke), route: RouteUse, tracer: &mut impl Tracer) -> Rail {
    let (thread, thread_blinks) =
        dectab!(file = "../../tables/symbols/track_thread.dt", trace = tracer);
    Rail { colour, stroke, thread, thread_blinks, edging: Edging::Hidden }
}

/// The rail that a train would take, and one that it would not.
fn rails(track: Track, tracer: &mut impl Tracer) -> (Rail, Rail) {
    let cover = Cover { overlap: OverlapPhase::Released, ..track.cover };
    (rail(track, tracer), rail(Track { route: RouteUse::Unused, cover, ..track }, &mut ()))
}

fn badges(flags: Flags, tracer: &mut impl Tracer) -> Badges {
    let mut badges = Badges::default();
    dectab!(file = "../../tables/symbols/badges.dt", trace = tracer);
    badges
}

fn ways(way: Way, (used, idle): (Rail, Rail), tracer: &mut impl Tracer) -> [Rail; 2] {
    let (first, second) = dectab!(file = "../../tables/symbols/crossing_ways.dt", trace = tracer);
    [first, second].map(|shows_route| if shows_route { used } else { idle })
}

fn switch(
    drive: Drive,
    (track_colour, idle_colour): (Rail, Rail),
    tracer: &mut impl Tracer,
) -> Switch {
    let left = drive.lies_left == Some(true);
    let right = drive.lies_left == Some(false);
    let mut switch = Wires { left, right, ..Wires::default() };
    let heart_blinks = dectab!(file = "../../tables/symbols/switch_wires.dt", trace = tracer);
    let mut symbol = Switch {
        stem_colour: track_colour,
        heart_colour: idle_colour,
        left_colour: idle_colour,
        right_colour: idle_colour,
        heart_dashed: false,
        heart_blinks,
        left_short: true,
        right_short: true,
        has_ring: false,
        has_forced_mark: false,
        is_undefined: false,
    };
    dectab!(file = "../../tables/symbols/switch_position.dt", trace = tracer);
    symbol
}
