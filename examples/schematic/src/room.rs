//! How much room things need, in pixels.

use station::{Kind, PartId, Port, Station};
use unicode_width::UnicodeWidthStr;

/// From one level to the next. It holds a row of names and one of badges for each.
pub const LEVEL: f64 = 92.0;
/// How far a diagonal advances for each level.
pub const SLOPE: f64 = 76.0;
/// The part of a leg that belongs to the symbol of its junction.
pub const LEG: f64 = 44.0;
/// From a track to the middle of its names.
pub const NAME_ROW: f64 = 19.0;
/// From a track to the middle of its badges.
pub const BADGE_ROW: f64 = 36.0;
/// From a signal's joint to the foot of its mast.
pub const MAST: f64 = 42.0;
/// From one badge to the next.
pub const BADGE_WIDTH: f64 = 16.0;
/// Beyond the end of a track, for its symbol.
pub const END: f64 = 26.0;

/// The width of a name.
#[must_use]
pub fn text_width(text: &str) -> f64 {
    7.3 * f64::from(u32::try_from(text.width()).unwrap_or(u32::MAX))
}

/// For the signal at `port` and its name, if there is one.
pub fn signal(station: &Station, port: Port) -> f64 {
    station.signal_at(port).map_or(0.0, |id| MAST + 8.0 + text_width(&station.signals[id].name))
}

/// For a part of plain track. Its name shares a side with a signal only if it has two.
pub fn track(station: &Station, part: PartId) -> f64 {
    let name = text_width(&station.sections[station.parts[part].section].name) + 16.0;
    let [one, other] = [0, 1].map(|index| signal(station, Port::new(part, index)));
    let goals = if one.min(other) > 0.0 { 80.0 } else { 56.0 };
    let shared = if one.min(other) > 0.0 { one.max(other) + name } else { one.max(other) + 8.0 };
    shared.max(name).max(goals)
}

/// For each level leg of a junction, which carries its name.
pub fn level_leg(station: &Station, part: PartId) -> f64 {
    let name = text_width(&station.parts[part].name);
    match station.parts[part].kind {
        Kind::Point(_) => LEG.max(name / 2.0 + 8.0),
        Kind::Crossing | Kind::DoubleSlip(_) => (LEG + 16.0).max(name + 20.0),
        Kind::Track | Kind::End { .. } => 0.0,
    }
}

/// Beyond a track end, which shows its name if routes end there.
pub fn beyond(station: &Station, part: PartId) -> f64 {
    match station.parts[part].kind {
        Kind::End { goal: Some(goal), .. } => END + 8.0 + text_width(&station.goals[goal].name),
        _ => END,
    }
}
