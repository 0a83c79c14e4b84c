//! Splits one track into parts, at its switches, crossings and detectors.

use dectab_io::xml::{Node, children};

use super::elements::{Source, attribute, id, is, tag};
use super::joints::Joints;
use crate::{Kind, PartId, Point, Port, Position, SectionId, Spot, Station, Stretch};

/// A signal stands a little before or after the detector that ends its section.
const SIGNAL_REACH: f64 = 30.0;
/// Exports round a track's length and the positions on it apart.
pub const ROUNDING: f64 = 1.0;

/// A track, as the parts that lie along it.
pub struct Track<'a, 'i> {
    pub node: Node<'a, 'i>,
    pub begin: f64,
    pub end: f64,
    /// Each part with its positions, in their order.
    parts: Vec<(PartId, f64, f64)>,
}

/// Something at which a track is split.
struct Split<'a, 'i> {
    pos: f64,
    /// `None` where two sections meet.
    junction: Option<Node<'a, 'i>>,
    /// Those for trains that run down, and up.
    signals: [Option<Node<'a, 'i>>; 2],
}

impl<'a, 'i> Track<'a, 'i> {
    /// The `pos` of an element on it.
    pub fn pos(&self, node: Node<'a, 'i>, source: &mut Source<'a, 'i>) -> Option<f64> {
        let pos = source.number(node, "pos")?;
        let begin = self.begin;
        let end = self.end;
        if pos < begin - ROUNDING || pos > end + ROUNDING {
            let name = id(self.node);
            source.fault(
                node,
                format!("`pos` is {pos}, but the track `{name}` runs from {begin} to {end}"),
            );
        }
        Some(pos.clamp(begin, end))
    }

    /// The port by which a train that runs up enters it, and that by which it leaves.
    pub fn ports(&self) -> [Port; 2] {
        [Port::new(self.parts[0].0, 0), Port::new(self.parts[self.parts.len() - 1].0, 1)]
    }

    /// On plain track, so that all at one position share a part.
    pub fn spot(&self, pos: f64, faces_up: Option<bool>) -> Spot {
        let (part, from, _) =
            self.parts[self.parts.partition_point(|&(_, from, _)| from <= pos) - 1];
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

    fn splits(&self, source: &mut Source<'a, 'i>) -> Vec<Split<'a, 'i>> {
        let mut splits = Vec::new();
        for node in self.node.descendants() {
            let is_junction = matches!(tag(node), "switch" | "crossing")
                && node.parent().is_some_and(|own| tag(own) == "connections");
            if is_junction || matches!(tag(node), "trainDetector" | "trackCircuitBorder") {
                let pos = self.pos(node, source).filter(|_| source.required(node, "id").is_some());
                splits.extend(pos.map(|pos| Split {
                    pos,
                    junction: is_junction.then_some(node),
                    signals: [None; 2],
                }));
            }
        }
        sort(&mut splits);
        let mut own_joints = Vec::new();
        for node in self.node.descendants().filter(|&node| is_main_signal(node)) {
            let (Some(pos), Some(name)) = (self.pos(node, source), source.required(node, "id"))
            else {
                continue;
            };
            if !is(node, "dir", "up") && !is(node, "dir", "down") {
                source.note(
                    node,
                    format!("the signal `{name}` has no direction, so no route starts there"),
                );
                continue;
            }
            let side = usize::from(is(node, "dir", "up"));
            let next = splits.partition_point(|own| own.pos < pos);
            let gap = |index: &usize| (splits[*index].pos - pos).abs();
            let near = (next.saturating_sub(1)..splits.len().min(next + 2)).filter(|index| {
                let split = &splits[*index];
                let is_adjacent = *index <= next || gap(index) <= 0.0;
                is_adjacent
                    && split.junction.is_none()
                    && split.signals[side].is_none()
                    && gap(index) <= SIGNAL_REACH
            });
            if let Some(index) = near.min_by(|one, other| gap(one).total_cmp(&gap(other))) {
                splits[index].signals[side] = Some(node);
            } else {
                source.note(node, format!("the signal `{name}` has no detector of its own within {SIGNAL_REACH} m, so one is assumed"));
                own_joints.push(Split {
                    pos,
                    junction: None,
                    signals: [0, 1].map(|own| (own == side).then_some(node)),
                });
            }
        }
        splits.extend(own_joints);
        sort(&mut splits);
        splits
    }
}

/// A detector at the very place of a switch lies before its stem. Two at one place are one.
fn sort(splits: &mut Vec<Split>) {
    let rank = |split: &Split| match split.junction {
        Some(node)
            if children(node, "connection").all(|own| is(own, "orientation", "incoming")) =>
        {
            0
        }
        None => 1,
        Some(_) => 2,
    };
    splits.sort_by(|one, other| one.pos.total_cmp(&other.pos).then(rank(one).cmp(&rank(other))));
    splits.dedup_by(|later, kept| {
        let is_free = |side: usize| kept.signals[side].and(later.signals[side]).is_none();
        let is_same = later.pos <= kept.pos
            && later.junction.or(kept.junction).is_none()
            && is_free(0)
            && is_free(1);
        if is_same {
            kept.signals = [0, 1].map(|side| kept.signals[side].or(later.signals[side]));
        }
        is_same
    });
}

/// One without a type is a board if it says which.
pub fn is_main_signal(node: Node) -> bool {
    const BOARDS: [&str; 8] = [
        "speed",
        "milepost",
        "levelCrossing",
        "catenary",
        "line",
        "braking",
        "trainRadio",
        "stopPost",
    ];
    let is_board = || node.children().any(|child| BOARDS.contains(&tag(child)));
    tag(node) == "signal"
        && (is(node, "type", "main")
            || is(node, "type", "combined")
            || attribute(node, "type").is_none() && !is_board())
}

pub fn build<'a, 'i>(
    node: Node<'a, 'i>,
    source: &mut Source<'a, 'i>,
    station: &mut Station,
    joints: &mut Joints<'a, 'i>,
) -> Option<Track<'a, 'i>> {
    let name = source.required(node, "id")?;
    let mut end = |which: &'static str| {
        let found = children(node, "trackTopology").flat_map(|own| children(own, which)).next();
        if found.is_none() {
            source.fault(node, format!("the track `{name}` has no `{which}`"));
        }
        Some((found?, source.number(found?, "pos")?))
    };
    let ends = [end("trackBegin"), end("trackEnd")];
    let [(first, begin), (last, end)] = [ends[0]?, ends[1]?];
    if end < begin {
        source
            .fault(last, format!("the track `{name}` ends at {end}, before it begins at {begin}"));
        return None;
    }
    let mut track = Track { node, begin, end, parts: Vec::new() };
    let splits = track.splits(source);
    let mut layer = Layer { station, joints, source, name, head: None };
    let mut from = begin;
    let mut facing_down = None;
    for split in splits.iter().map(Some).chain([None]) {
        let to = split.map_or(end, |split| split.pos);
        let part = layer.add(name, Kind::Track, to - from, [0, 1]);
        track.parts.push((part, std::mem::replace(&mut from, to), to));
        if let Some(signal) = facing_down.take() {
            layer.station.add_signal(id(signal), Port::new(part, 0));
        }
        match split {
            Some(Split { junction: Some(node), .. }) => {
                track.parts.extend(layer.junction(*node).into_iter().map(|part| (part, to, to)));
            }
            Some(Split { signals: [down, up], .. }) => {
                layer.joints.part_sections(Port::new(part, 1));
                if let Some(signal) = *up {
                    layer.station.add_signal(id(signal), Port::new(part, 1));
                }
                facing_down = *down;
            }
            None => {
                layer.joints.add_end(first, Port::new(track.parts[0].0, 0), layer.source);
                layer.joints.add_end(last, Port::new(part, 1), layer.source);
            }
        }
    }
    Some(track)
}

/// Lays parts one after another.
struct Layer<'l, 'a, 'i> {
    station: &'l mut Station,
    joints: &'l mut Joints<'a, 'i>,
    source: &'l mut Source<'a, 'i>,
    name: &'a str,
    head: Option<Port>,
}

impl<'a, 'i> Layer<'_, 'a, 'i> {
    /// The track passes it from the first of `ports` to the second. Its section is found later.
    fn add(&mut self, name: &str, kind: Kind, length: f64, ports: [u8; 2]) -> PartId {
        let part = self.station.add_part(name, kind, length, SectionId::new(0));
        self.pass(part, ports);
        part
    }

    fn pass(&mut self, part: PartId, [entry, exit]: [u8; 2]) {
        if let Some(head) = self.head.replace(Port::new(part, exit)) {
            self.station.join(head, Port::new(part, entry));
        }
    }

    fn add_point(&mut self, initial: Position, turns_left: Option<bool>) -> crate::PointId {
        self.station.points.push(Point { part: self.station.parts.next_idx(), initial, turns_left })
    }

    fn junction(&mut self, node: Node<'a, 'i>) -> Vec<PartId> {
        let connections: Vec<Node> = children(node, "connection").collect();
        let parts = if tag(node) == "switch" {
            self.switch(node, &connections)
        } else {
            self.crossing(node, &connections).into_iter().collect()
        };
        self.joints.junctions.extend(parts.first().map(|&part| (id(node), part)));
        parts
    }

    /// A three-way switch is two points, one behind the other.
    fn switch(&mut self, node: Node<'a, 'i>, connections: &[Node<'a, 'i>]) -> Vec<PartId> {
        if !(1..=3).contains(&connections.len()) {
            let message = format!(
                "the switch `{}` has {} connections, and must have 1 to 3",
                id(node),
                connections.len()
            );
            self.source.fault(node, message);
            return Vec::new();
        }
        let mut parts = Vec::new();
        for (&connection, number) in connections.iter().zip(1..) {
            let is_outgoing = is(connection, "orientation", "outgoing");
            if !is_outgoing && !is(connection, "orientation", "incoming") {
                self.source.fault(
                    connection,
                    "the `orientation` at a switch must be `incoming` or `outgoing`".to_owned(),
                );
            }
            let hand = |node, name| {
                [("left", true), ("right", false)]
                    .into_iter()
                    .find(|own| is(node, name, own.0))
                    .map(|own| own.1)
            };
            let course = hand(connection, "course");
            let onward = hand(node, "trackContinueCourse");
            let (through, branch, turns_left) = if is(connection, "course", "straight") {
                (2, 1, onward)
            } else {
                (1, 2, course.or(onward.map(|is_left| !is_left)))
            };
            let is_reversed = turns_left.is_some() && hand(node, "normalPosition") == turns_left;
            let point = self.add_point(
                if is_reversed { Position::Reverse } else { Position::Normal },
                turns_left,
            );
            let name = if number == 1 {
                id(node).to_owned()
            } else {
                self.joints.new_name(id(node), 2, self.source)
            };
            let part = self.add(
                &name,
                Kind::Point(point),
                0.0,
                if is_outgoing { [0, through] } else { [through, 0] },
            );
            self.joints.add_connection(connection, Port::new(part, branch));
            parts.push(part);
        }
        parts
    }

    /// The crossing to which all connections of `node` lead.
    fn partner(&self, node: Node<'a, 'i>) -> Option<Node<'a, 'i>> {
        let owner = |own| self.source.find(attribute(own, "ref")?)?.parent();
        let mut owners = children(node, "connection").map(owner);
        let first = owners.next()??;
        (tag(first) == "crossing" && owners.all(|own| own == Some(first))).then_some(first)
    }

    /// The other track either ends at its two connections, or passes a crossing of its own that
    /// refers to this one alone.
    fn crossing(&mut self, node: Node<'a, 'i>, connections: &[Node<'a, 'i>]) -> Option<PartId> {
        let twin =
            self.partner(node).filter(|&twin| twin != node && self.partner(twin) == Some(node));
        if let Some(&part) = twin.and_then(|twin| self.joints.junctions.get(id(twin))) {
            let is_down = is(connections[0], "orientation", "incoming") && connections.len() == 1;
            self.pass(part, if is_down { [2, 1] } else { [1, 2] });
            return Some(part);
        }
        if twin.is_none() && connections.len() != 2 {
            let message = format!(
                "the crossing `{}` on `{}` has {} connections, and must have 2",
                id(node),
                self.name,
                connections.len()
            );
            self.source.fault(node, message);
            return None;
        }
        if is(node, "type", "simpleSwitchCrossing") {
            self.source.note(
                node,
                format!("`{}` is a single slip, and no route takes its curve", id(node)),
            );
        }
        let is_slip = is(node, "type", "doubleSwitchCrossing");
        let kind = if is_slip {
            Kind::DoubleSlip(self.add_point(Position::Normal, None))
        } else {
            Kind::Crossing
        };
        let part = self.add(id(node), kind, 0.0, [0, 3]);
        if twin.is_none() {
            let is_swapped = is(connections[0], "orientation", "outgoing")
                || is(connections[1], "orientation", "incoming");
            for (&connection, port) in
                connections.iter().zip(if is_swapped { [2, 1] } else { [1, 2] })
            {
                self.joints.add_connection(connection, Port::new(part, port));
            }
        }
        Some(part)
    }
}
