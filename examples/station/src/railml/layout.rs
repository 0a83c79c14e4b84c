//! The station while it is read: tracks with positions along them, and the junctions between.

use std::collections::{HashMap, HashSet};

use super::elements::{Node, Source};
use crate::{Kind, PartId, Point, PointId, Port, Position, SectionId, Spot, Station, Stretch};

/// Exports round a track's length and the positions on it apart.
pub const ROUNDING: f64 = 1.0;

/// How points must lie.
pub type Setting = Vec<(PointId, Position)>;
/// A junction, with the ports by which a track that runs up enters and leaves it.
pub type Passage = (PartId, [u8; 2]);

pub struct Layout<'a> {
    pub source: Source<'a>,
    pub station: Station,
    pub tracks: Vec<Track<'a>>,
    /// The part of each switch, crossing and track end.
    pub junctions: HashMap<Node<'a>, PartId>,
    /// What `left`, `right` and `straight` mean at each switch.
    pub courses: HashMap<(Node<'a>, &'static str), Setting>,
    /// Those that part two sections.
    pub detectors: Vec<(Node<'a>, Spot)>,
    /// The main signals.
    pub signals: Vec<(Node<'a>, Spot)>,
    /// For a signal that shares its place with another, that other.
    pub stand_ins: HashMap<Node<'a>, Node<'a>>,
    /// The names of the junctions and track ends for which the file has no element.
    pub nameless: HashSet<String>,
    /// How many parts the features cover so far.
    pub covered: usize,
}

/// A `track` of railML 2 or a `netElement` of railML 3, as the parts that lie along it.
pub struct Track<'a> {
    pub node: Node<'a>,
    pub name: String,
    pub begin: f64,
    pub end: f64,
    /// Each part with its positions, in their order. The first and the last are plain track.
    pub parts: Vec<(PartId, f64, f64)>,
}

impl Track<'_> {
    /// The port by which a train that runs up enters it, and that by which it leaves.
    pub fn ports(&self) -> [Port; 2] {
        [Port::new(self.parts[0].0, 0), Port::new(self.parts[self.parts.len() - 1].0, 1)]
    }

    /// On plain track, so that all at one position share a part.
    pub fn spot(&self, pos: f64, faces_up: Option<bool>) -> Spot {
        let after = self.parts.partition_point(|&(_, from, _)| from <= pos);
        let (part, from, _) = self.parts[after.saturating_sub(1)];
        Spot { part, offset: pos - from, faces_up }
    }

    pub fn stretches(&self, start: f64, end: f64) -> Vec<Stretch> {
        let rest = self.parts[self.parts.partition_point(|&(_, _, to)| to < start)..].iter();
        let stretch = |&(part, from, to): &(PartId, f64, f64)| Stretch {
            part,
            from: start.max(from) - from,
            to: end.min(to) - from,
        };
        rest.take_while(|&&(_, from, _)| from <= end).map(stretch).collect()
    }
}

/// `pos`, if it lies between the two `ends` of the track `name`, or else a sentence.
pub fn within(pos: f64, [begin, end]: [f64; 2], name: &str) -> Result<f64, String> {
    if pos < begin - ROUNDING || pos > end + ROUNDING {
        return Err(format!("`pos` is {pos}, but the track `{name}` runs from {begin} to {end}"));
    }
    Ok(pos.clamp(begin, end))
}

impl<'a> Layout<'a> {
    pub fn new(source: Source<'a>, name: &str) -> Self {
        Self {
            source,
            station: Station { name: name.to_owned(), ..Station::default() },
            tracks: Vec::new(),
            junctions: HashMap::new(),
            courses: HashMap::new(),
            detectors: Vec::new(),
            signals: Vec::new(),
            stand_ins: HashMap::new(),
            nameless: HashSet::new(),
            covered: 0,
        }
    }

    /// Lays plain track between the `junctions`, which are in order, and has `add` make each.
    pub fn lay(
        &mut self,
        node: Node<'a>,
        [begin, end]: [f64; 2],
        junctions: &[(f64, Node<'a>)],
        mut add: impl FnMut(&mut Self, Node<'a>) -> Vec<Passage>,
    ) -> usize {
        let name = self.source.name(node);
        let mut laid = Vec::new();
        let mut from = begin;
        for junction in junctions.iter().map(Some).chain([None]) {
            let to = junction.map_or(end, |own| own.0);
            let plain = self.station.add_part(&name, Kind::Track, to - from, SectionId::new(0));
            laid.push(((plain, [0, 1]), from, to));
            let passages = junction.map(|own| add(self, own.1)).unwrap_or_default();
            laid.extend(passages.into_iter().map(|passage| (passage, to, to)));
            from = to;
        }
        for pair in laid.windows(2) {
            let [(one, [_, exit]), (other, [entry, _])] = [pair[0].0, pair[1].0];
            self.station.join(Port::new(one, exit), Port::new(other, entry));
        }
        let parts = laid.into_iter().map(|((part, _), from, to)| (part, from, to)).collect();
        self.tracks.push(Track { node, name, begin, end, parts });
        self.tracks.len() - 1
    }

    /// Its section is found later.
    pub fn add_junction(&mut self, name: &str, kind: Kind) -> PartId {
        self.station.add_part(name, kind, 0.0, SectionId::new(0))
    }

    /// For the part that is added next.
    pub fn add_point(&mut self, turns_left: Option<bool>) -> PointId {
        let part = self.station.parts.next_idx();
        self.station.points.push(Point { part, initial: Position::Normal, turns_left })
    }

    /// Lets the points of `switch` start in its `course`, if that is known.
    pub fn start_in(&mut self, switch: Node<'a>, course: Option<&str>) {
        for &(point, position) in course.and_then(|own| self.setting(switch, own)).iter().flatten()
        {
            self.station.points[point].initial = position;
        }
    }

    pub fn setting(&self, switch: Node<'a>, course: &str) -> Option<Setting> {
        let known = ["left", "right", "straight"].into_iter();
        let course = known.into_iter().find(|own| own.eq_ignore_ascii_case(course))?;
        self.courses.get(&(switch, course)).cloned()
    }

    pub fn add_end(&mut self, node: Node<'a>, port: Port, is_open: bool) {
        let name = self.source.name(node);
        let end = self.station.add_end(&name, port, is_open, false);
        self.junctions.insert(node, end);
    }

    /// An end of the track `name` of which the file says nothing. An open end is the careful
    /// reading, since trains may come from there.
    pub fn add_bare_end(&mut self, node: Node<'a>, name: &str, port: Port) -> PartId {
        let message = "is neither joined nor a buffer stop, and is read as an open end";
        self.source.note(node, format!("the track end `{name}` {message}"));
        self.station.add_end(name, port, true, false)
    }

    pub fn add_signal(&mut self, node: Node<'a>, spot: Spot) {
        let name = self.source.name(node);
        if spot.faces_up.is_some() {
            self.signals.push((node, spot));
        } else {
            let message = format!("the signal `{name}` has no direction, so no route starts there");
            self.source.note(node, message);
        }
    }

    /// Lets no route enter by `port`.
    pub fn bar(&mut self, port: Port) {
        self.station.parts[port.part].no_entry[usize::from(port.index)] = true;
    }

    /// Lets no route pass the `parts` of `node`, which is out of use.
    pub fn close(&mut self, node: Node<'a>, parts: impl IntoIterator<Item = PartId>) {
        for part in parts {
            self.station.parts[part].no_entry = [true; 4];
        }
        let name = self.source.name(node);
        self.source.note(node, format!("`{name}` is out of use, so no route passes it"));
    }

    pub fn note_single_slip(&mut self, node: Node, name: &str) {
        self.source.note(node, format!("`{name}` is a single slip, and no route takes its curve"));
    }

    /// A signal without a type is a main signal, unless it `is_board`. Either is a guess to tell of.
    pub fn note_untyped(&mut self, signal: Node<'a>, is_board: bool) {
        let name = self.source.name(signal);
        let reading = if is_board {
            "does not switch, so it is read as a board, which protects nothing"
        } else {
            "is read as a main signal"
        };
        self.source.note(signal, format!("the signal `{name}` has no type and {reading}"));
    }
}
