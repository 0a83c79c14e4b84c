//! The track as parts that are joined at their ports, whatever file it came from.

use std::collections::HashMap;
use std::fmt;

use index_vec::{IndexVec, define_index_type};

use crate::{DeclaredRoute, Feature, Inventory};

define_index_type! { #[doc = "An index into [`Station::parts`]."] pub struct PartId = u32; }
define_index_type! { #[doc = "An index into [`Station::sections`]."] pub struct SectionId = u32; }
define_index_type! { #[doc = "An index into [`Station::points`]."] pub struct PointId = u32; }
define_index_type! { #[doc = "An index into [`Station::signals`]."] pub struct SignalId = u32; }
define_index_type! { #[doc = "An index into [`Station::goals`]."] pub struct GoalId = u32; }

/// A station.
#[derive(Clone, Debug, Default)]
pub struct Station {
    /// Its name.
    pub name: String,
    /// The track.
    pub parts: IndexVec<PartId, Part>,
    /// The stretches of track that report whether they are free.
    pub sections: IndexVec<SectionId, Section>,
    /// Points and double slips.
    pub points: IndexVec<PointId, Point>,
    /// The signals at which routes start and end.
    pub signals: IndexVec<SignalId, Signal>,
    /// Those of them that count as main signals only until [`Station::enable_shunting`].
    pub shunting_signals: Vec<SignalId>,
    /// The places where routes end.
    pub goals: IndexVec<GoalId, Goal>,
    /// Named runs of plain track.
    pub blocks: Vec<Block>,
    /// The routes that its file declares. The signal box sets the derived ones.
    pub declared_routes: Vec<DeclaredRoute>,
    /// What regulations can speak of.
    pub features: Vec<Feature>,
    /// What only the functions of a `.bahn` file ask for.
    pub inventory: Inventory,
    /// What people call an element, by its id. No label stands twice, or is another element's id.
    pub labels: HashMap<String, String>,
}

/// A piece of track that lies in one section.
#[derive(Clone, Debug)]
pub struct Part {
    /// Its name.
    pub name: String,
    /// Its shape.
    pub kind: Kind,
    /// In metres.
    pub length: f64,
    /// Its section.
    pub section: SectionId,
    /// What each port is joined to. In a finished station, every port of its kind is joined.
    pub links: [Option<Port>; 4],
    /// The signal for trains that leave by each port.
    pub signals: [Option<SignalId>; 2],
    /// The ports by which no route may enter, since it is one-way or out of use.
    pub no_entry: [bool; 4],
    /// An index into [`Station::blocks`].
    pub block: Option<usize>,
}

/// The shapes of a part. A train enters at one side, down or up, and leaves at the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Port 0 is down, and 1 is up.
    Track,
    /// Port 0 is the stem, 1 the straight leg and 2 the side leg.
    Point(PointId),
    /// Ports 0 and 1 are down, and 2 and 3 are up. It joins 0 to 3 and 1 to 2.
    Crossing,
    /// A crossing that, when reversed, joins 0 to 2 and 1 to 3.
    DoubleSlip(PointId),
    /// The end of the station's track, with one port.
    End {
        /// Whether the line goes on, or else a buffer stop stands here.
        is_open: bool,
        /// Set if routes end here.
        goal: Option<GoalId>,
    },
}

/// One end of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Port {
    /// The part.
    pub part: PartId,
    /// See [`Kind`].
    pub index: u8,
}

/// How a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Position {
    /// Straight.
    Normal,
    /// To the side.
    Reverse,
}

/// A stretch of track that reports whether it is free.
#[derive(Clone, Debug)]
pub struct Section {
    /// Its name.
    pub name: String,
}

/// A point or double slip.
#[derive(Clone, Debug)]
pub struct Point {
    /// Its part, which has its name.
    pub part: PartId,
    /// How it lies at the start.
    pub initial: Position,
    /// Whether its side leg lies to the left, seen from the stem, if the file tells.
    pub turns_left: Option<bool>,
}

/// A signal at which routes start. It stands where two sections meet.
#[derive(Clone, Debug)]
pub struct Signal {
    /// Its name.
    pub name: String,
    /// It governs trains that leave a part by this port.
    pub at: Port,
    /// The goal of the routes that end at it.
    pub goal: GoalId,
    /// Which movements it governs.
    pub role: Role,
}

/// Which movements a signal governs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// All routes end at it, and a train's route starts there.
    Main,
    /// All routes end at it, and a shunting route starts there.
    Shunting,
    /// The same, but a train's route passes it.
    ShuntingOnly,
}

/// A place where routes end.
#[derive(Clone, Debug)]
pub struct Goal {
    /// Its name.
    pub name: String,
    /// Trains stop before they leave a part by this port.
    pub at: Port,
}

/// A named run of plain track.
#[derive(Clone, Debug)]
pub struct Block {
    /// Its name.
    pub name: String,
    /// The section that stands for it.
    pub main: SectionId,
    /// Whether its up direction is against that of the other blocks.
    pub is_reversed: bool,
    /// Its parts from the down end, each with whether it is a main segment or else an overlap.
    pub parts: Vec<(PartId, bool)>,
    /// In km/h.
    pub limit: Option<f64>,
    /// The types of train that it is meant for.
    pub train_types: Vec<String>,
}

impl Position {
    /// The other position.
    #[must_use]
    pub fn opposite(self) -> Self {
        if self == Self::Normal { Self::Reverse } else { Self::Normal }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Normal { "normal" } else { "reverse" })
    }
}

impl Kind {
    /// How many ports it has.
    #[must_use]
    pub fn ports(self) -> u8 {
        match self {
            Self::End { .. } => 1,
            Self::Track => 2,
            Self::Point(_) => 3,
            Self::Crossing | Self::DoubleSlip(_) => 4,
        }
    }

    /// Whether `port` lies at the up side.
    #[must_use]
    pub fn is_up(self, port: u8) -> bool {
        port >= if self.ports() == 4 { 2 } else { 1 }
    }

    /// The point, if it has blades.
    #[must_use]
    pub fn point(self) -> Option<PointId> {
        if let Self::Point(point) | Self::DoubleSlip(point) = self { Some(point) } else { None }
    }

    /// The port by which a train leaves, if it can pass from `entry` with the blades in `position`.
    #[must_use]
    pub fn exit(self, entry: u8, position: Position) -> Option<u8> {
        let leg = if position == Position::Normal { 1 } else { 2 };
        match (self, position) {
            (Self::End { .. }, _) => None,
            (Self::Track, _) => Some(1 - entry),
            (Self::Point(_), _) if entry == 0 => Some(leg),
            (Self::Point(_), _) => (entry == leg).then_some(0),
            (Self::DoubleSlip(_), Position::Reverse) => Some(entry ^ 2),
            (Self::Crossing | Self::DoubleSlip(_), _) => Some(3 - entry),
        }
    }

    /// Each port by which a train can leave, with the position that this needs.
    #[must_use]
    pub fn exits(self, entry: u8) -> impl DoubleEndedIterator<Item = (u8, Position)> {
        let positions = if self.point().is_some() {
            &[Position::Normal, Position::Reverse][..]
        } else {
            &[Position::Normal]
        };
        positions.iter().filter_map(move |&position| Some((self.exit(entry, position)?, position)))
    }
}

impl Port {
    /// A port of `part`.
    #[must_use]
    pub fn new(part: PartId, index: u8) -> Self {
        Self { part, index }
    }
}

impl Station {
    /// The port that `port` is joined to.
    #[must_use]
    pub fn across(&self, port: Port) -> Option<Port> {
        self.parts[port.part].links[usize::from(port.index)]
    }

    /// The signal for trains that leave by `port`.
    #[must_use]
    pub fn signal_at(&self, port: Port) -> Option<SignalId> {
        *self.parts[port.part].signals.get(usize::from(port.index))?
    }

    /// The goal at which trains stop before they leave by `port`.
    #[must_use]
    pub fn goal_at(&self, port: Port) -> Option<GoalId> {
        match (self.signal_at(port), self.parts[self.across(port)?.part].kind) {
            (Some(signal), _) => Some(self.signals[signal].goal),
            (None, Kind::End { goal, .. }) => goal,
            _ => None,
        }
    }

    /// The goal at which a movement from the signal `start` stops before it leaves by `port`.
    #[must_use]
    pub fn goal_from(&self, start: SignalId, port: Port) -> Option<GoalId> {
        let role = |signal: SignalId| self.signals[signal].role;
        let is_passed =
            role(start) == Role::Main && self.signal_at(port).map(role) == Some(Role::ShuntingOnly);
        self.goal_at(port).filter(|_| !is_passed)
    }

    /// The name of a goal's signal, or else its own.
    #[must_use]
    pub fn goal_name(&self, goal: GoalId) -> &str {
        self.signal_at(self.goals[goal].at)
            .map_or(&self.goals[goal].name, |signal| &self.signals[signal].name)
    }

    /// What to show people for the element of that `id`.
    #[must_use]
    pub fn label<'a>(&'a self, id: &'a str) -> &'a str {
        self.labels.get(id).map_or(id, String::as_str)
    }

    /// The part of a point.
    #[must_use]
    pub fn point_part(&self, point: PointId) -> &Part {
        &self.parts[self.points[point].part]
    }

    pub(crate) fn add_part(
        &mut self,
        name: &str,
        kind: Kind,
        length: f64,
        section: SectionId,
    ) -> PartId {
        self.parts.push(Part {
            name: name.to_owned(),
            kind,
            length,
            section,
            links: [None; 4],
            signals: [None; 2],
            no_entry: [false; 4],
            block: None,
        })
    }

    pub(crate) fn join(&mut self, one: Port, other: Port) {
        self.parts[one.part].links[usize::from(one.index)] = Some(other);
        self.parts[other.part].links[usize::from(other.index)] = Some(one);
    }

    /// `at` is a port of plain track.
    pub(crate) fn add_signal(&mut self, name: &str, at: Port) {
        let goal = self.goals.push(Goal { name: format!("{name}.goal"), at });
        let signal =
            self.signals.push(Signal { name: name.to_owned(), at, goal, role: Role::Main });
        self.parts[at.part].signals[usize::from(at.index)] = Some(signal);
    }

    /// Ends the track at `port`.
    pub(crate) fn add_end(
        &mut self,
        name: &str,
        port: Port,
        is_open: bool,
        is_goal: bool,
    ) -> PartId {
        let goal = is_goal.then(|| self.goals.push(Goal { name: name.to_owned(), at: port }));
        let end =
            self.add_part(name, Kind::End { is_open, goal }, 0.0, self.parts[port.part].section);
        self.join(port, Port::new(end, 0));
        end
    }
}
