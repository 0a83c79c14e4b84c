//! How much room things need, in pixels.

use std::collections::HashMap;

use index_vec::IndexVec;
use station::{Kind, PartId, Port, SectionId, Station};

use crate::lineside::{self, Distant, Edge};
use crate::text::{shortened, text_width};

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
/// From a track to the middle of its platform. Two that face each other look like an island.
pub const PLATFORM_ROW: f64 = 38.0;
/// From a signal's joint to the foot of its mast.
pub const MAST: f64 = 42.0;
/// From one badge to the next.
pub const BADGE_WIDTH: f64 = 16.0;
/// Beyond the end of a track, for its symbol.
pub const END: f64 = 26.0;

/// A station with all that stands beside its track.
pub struct Room<'a> {
    pub station: &'a Station,
    pub distants: Vec<Distant>,
    pub platforms: Vec<Edge<'a>>,
    pub derailers: &'a [(&'a str, PartId)],
    /// Indexes into `derailers`.
    near: HashMap<Port, Vec<usize>>,
    /// Indexes into `distants`.
    towards: HashMap<Port, Vec<usize>>,
    /// For the platform whose name a part shows.
    platform_names: HashMap<PartId, f64>,
    /// The part that shows each section's name.
    namers: HashMap<SectionId, PartId>,
    /// For each part of plain track, and each level leg of a junction. Every attempt asks for them.
    widths: IndexVec<PartId, f64>,
}

impl<'a> Room<'a> {
    pub fn new(station: &'a Station, derailers: &'a [(&'a str, PartId)]) -> Self {
        let mut room = Self {
            station,
            distants: lineside::distants(station),
            platforms: lineside::edges(station),
            derailers,
            near: lineside::derailers(station, derailers),
            towards: HashMap::new(),
            platform_names: HashMap::new(),
            namers: HashMap::new(),
            widths: IndexVec::new(),
        };
        for (index, distant) in room.distants.iter().enumerate() {
            room.towards.entry(distant.towards).or_default().push(index);
        }
        for index in 0..room.platforms.len() {
            let width = room.platform(index);
            let widest = room.platform_names.entry(room.platforms[index].main).or_default();
            *widest = widest.max(width);
        }
        room
    }

    /// Gives each section's name to the longest of its parts that lie `level`, and then measures all.
    pub fn measure(&mut self, level: impl Iterator<Item = PartId>) {
        let parts = &self.station.parts;
        for part in level {
            let namer = self.namers.entry(parts[part].section).or_insert(part);
            if parts[part].length > parts[*namer].length {
                *namer = part;
            }
        }
        self.widths = parts.indices().map(|part| self.measured(part)).collect();
    }

    /// What the plan shows for the element of that `id`.
    pub fn name(&self, id: &str) -> String {
        shortened(self.station.label(id))
    }

    pub fn shows_section(&self, part: PartId) -> bool {
        self.namers.get(&self.station.parts[part].section) == Some(&part)
    }

    /// Whether something stands beside `part`, so that it must lie level.
    pub fn is_furnished(&self, part: PartId) -> bool {
        let has_sign = |port| {
            self.station.goal_at(port).is_some()
                || self.towards.contains_key(&port)
                || self.near.contains_key(&port)
        };
        self.platform_names.contains_key(&part)
            || [0, 1].into_iter().any(|index| has_sign(Port::new(part, index)))
    }

    pub fn distants_towards(&self, port: Port) -> &[usize] {
        self.towards.get(&port).map_or(&[], Vec::as_slice)
    }

    pub fn derailers_near(&self, port: Port) -> &[usize] {
        self.near.get(&port).map_or(&[], Vec::as_slice)
    }

    pub fn derailer(&self, index: usize) -> f64 {
        mast(&self.name(self.derailers[index].0))
    }

    /// None if it is a main signal too, which shows the name.
    pub fn distant_name(&self, index: usize) -> String {
        let Distant { id, towards, .. } = &self.distants[index];
        let main = self.station.signal_at(*towards).map(|own| &self.station.signals[own].name);
        if main == Some(id) { String::new() } else { self.name(id) }
    }

    pub fn distant(&self, index: usize) -> f64 {
        mast(&self.distant_name(index))
    }

    /// For those with a mast of their own.
    pub fn lone_distants(&self, port: Port) -> f64 {
        let all = self.distants_towards(port).iter().copied();
        all.filter(|&own| !self.distants[own].shares_mast).map(|own| self.distant(own)).sum()
    }

    pub fn main_signal(&self, port: Port) -> f64 {
        let station = self.station;
        station.signal_at(port).map_or(0.0, |id| mast(&self.name(&station.signals[id].name)))
    }

    /// For all signals that face trains towards `port`, the derailers near it, and their names.
    pub fn signals(&self, port: Port) -> f64 {
        let distants = self.distants_towards(port).iter().map(|&own| self.distant(own));
        let derailers = self.derailers_near(port).iter().map(|&own| self.derailer(own));
        self.main_signal(port) + distants.chain(derailers).sum::<f64>()
    }

    pub fn platform(&self, index: usize) -> f64 {
        (text_width(&self.name(&self.platforms[index].feature.id)) + 40.0).max(120.0)
    }

    /// For a part of plain track, or for each level leg of a junction, which carries its name.
    pub fn width(&self, part: PartId) -> f64 {
        self.widths[part]
    }

    fn measured(&self, part: PartId) -> f64 {
        let name = || text_width(&self.name(&self.station.parts[part].name));
        match self.station.parts[part].kind {
            Kind::Track => self.track(part),
            Kind::Point(_) => LEG.max(name() / 2.0 + 8.0),
            Kind::Crossing | Kind::DoubleSlip(_) => (LEG + 16.0).max(name() + 20.0),
            Kind::End { .. } => 0.0,
        }
    }

    /// Its name shares a side with signals only if both sides have some.
    fn track(&self, part: PartId) -> f64 {
        let section = &self.station.sections[self.station.parts[part].section];
        let name =
            if self.shows_section(part) { text_width(&self.name(&section.name)) } else { 0.0 };
        let name = name + 16.0;
        let [one, other] = [0, 1].map(|index| self.signals(Port::new(part, index)));
        let goals = if one.min(other) > 0.0 { 80.0 } else { 56.0 };
        let shared = one.max(other) + if one.min(other) > 0.0 { name } else { 8.0 };
        let platform = self.platform_names.get(&part).copied().unwrap_or(0.0);
        shared.max(name).max(goals).max(platform)
    }

    /// Beyond a track end, which shows its name if routes end there.
    pub fn beyond(&self, part: PartId) -> f64 {
        match self.station.parts[part].kind {
            Kind::End { goal: Some(goal), .. } => {
                END + 8.0 + text_width(&self.name(&self.station.goals[goal].name))
            }
            _ => END,
        }
    }
}

/// For plain track of that length, so that one on which a train can stand looks longer than a link
/// between two points, even if it has no signal.
pub fn long_track(metres: f64) -> f64 {
    ((metres - 100.0) * 0.6).clamp(0.0, 180.0)
}

/// For a signal and its name.
fn mast(name: &str) -> f64 {
    MAST + 8.0 + text_width(name)
}
