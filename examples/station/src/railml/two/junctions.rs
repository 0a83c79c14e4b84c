//! The switches and crossings of railML 2, and the connections that join its tracks.

use std::collections::HashMap;

use dectab_io::xml::children;

use super::is_unused;
use crate::railml::elements::{Node, Source, attribute, either, flag, id, is, tag};
use crate::railml::layout::{Layout, Passage};
use crate::{Kind, Port, Position};

#[derive(Default)]
pub struct Connections<'a>(Vec<(Node<'a>, Port)>);

/// Whether the course in the attribute `name` goes left, if it goes to a side.
fn hand(node: Node, name: &str) -> Option<bool> {
    either(node, name, ["left", "right"])
}

/// The connection that `node` refers to. Of several with that id, it is the one that refers back.
fn counterpart<'a>(node: Node<'a>, source: &Source<'a>) -> Option<Node<'a>> {
    let named = source.find_all("connection", attribute(node, "ref")?);
    let mut answering = named
        .iter()
        .filter(|&&own| named.len() == 1 || own != node && attribute(own, "ref") == Some(id(node)));
    answering.next().copied().filter(|_| answering.next().is_none())
}

/// The crossing to which all connections of `node` lead.
fn partner<'a>(node: Node<'a>, source: &Source<'a>) -> Option<Node<'a>> {
    let mut owners = children(node, "connection").map(|own| counterpart(own, source)?.parent());
    let first = owners.next()??;
    (tag(first) == "crossing" && owners.all(|own| own == Some(first))).then_some(first)
}

impl<'a> Connections<'a> {
    pub fn add(&mut self, node: Node<'a>, port: Port) {
        self.0.push((node, port));
    }

    pub fn join(&self, layout: &mut Layout<'a>) {
        let ports: HashMap<Node, Port> = self.0.iter().copied().collect();
        for &(node, port) in &self.0 {
            let source = &mut layout.source;
            let found =
                counterpart(node, source).or_else(|| source.target(node, "ref", "connection"));
            let Some(other) = found else { continue };
            let [name, other_name] = [node, other].map(|own| id(own).escape_debug());
            let message = match (counterpart(other, source), ports.get(&other)) {
                _ if other == node => format!("the connection `{name}` refers to itself"),
                (Some(back), _) if back != node => {
                    let back = id(back).escape_debug();
                    format!(
                        "the connection `{name}` refers to `{other_name}`, but that refers to `{back}`"
                    )
                }
                (_, Some(&far)) => {
                    if flag(node, "passable") == Some(false) {
                        let message = format!(
                            "the connection `{name}` is not passable, so no route passes it"
                        );
                        source.note(node, message);
                        layout.bar(port);
                        layout.bar(far);
                    }
                    layout.station.join(port, far);
                    continue;
                }
                (_, None) if source.is_sound() => {
                    format!(
                        "the connection `{other_name}` belongs to no track end, switch or crossing"
                    )
                }
                (_, None) => continue,
            };
            source.fault(node, message);
        }
    }

    /// Makes the parts of a switch or crossing.
    pub fn junction(&mut self, node: Node<'a>, layout: &mut Layout<'a>) -> Vec<Passage> {
        let connections: Vec<Node> = children(node, "connection").collect();
        let passages = if tag(node) == "switch" {
            self.switch(node, &connections, layout)
        } else {
            self.crossing(node, &connections, layout).into_iter().collect()
        };
        layout.junctions.extend(passages.first().map(|own| (node, own.0)));
        if is_unused(node) {
            layout.close(node, passages.iter().map(|own| own.0));
        }
        passages
    }

    /// A three-way switch is two points, one behind the other.
    fn switch(
        &mut self,
        node: Node<'a>,
        connections: &[Node<'a>],
        layout: &mut Layout<'a>,
    ) -> Vec<Passage> {
        let name = layout.source.name(node);
        let count = connections.len();
        if !(1..=3).contains(&count) {
            let message =
                format!("the switch `{name}` has {count} connections, and must have 1 to 3");
            layout.source.fault(node, message);
            return Vec::new();
        }
        let mut passages = Vec::new();
        let mut straight = Vec::new();
        for &connection in connections {
            let is_outgoing = either(connection, "orientation", ["outgoing", "incoming"]);
            if is_outgoing.is_none() {
                let message = "the `orientation` at a switch must be `incoming` or `outgoing`";
                layout.source.fault(connection, message.to_owned());
            }
            let onward = hand(node, "trackContinueCourse");
            let (through, branch, turns_left) = if is(connection, "course", "straight") {
                (2, 1, onward)
            } else {
                (1, 2, hand(connection, "course").or(onward.map(|is_left| !is_left)))
            };
            let point = layout.add_point(turns_left);
            let own =
                if passages.is_empty() { name.clone() } else { layout.source.new_name(&name, 2) };
            let part = layout.add_junction(&own, Kind::Point(point));
            self.add(connection, Port::new(part, branch));
            passages
                .push((part, if is_outgoing == Some(true) { [0, through] } else { [through, 0] }));
            straight.push((point, Position::Normal));
            if let Some(is_left) = turns_left {
                let [side, other] = if is_left { ["left", "right"] } else { ["right", "left"] };
                layout.courses.insert((node, side), vec![(point, Position::Reverse)]);
                layout.courses.entry((node, other)).or_insert_with(|| straight.clone());
            }
        }
        layout.courses.insert((node, "straight"), straight);
        layout.start_in(node, attribute(node, "normalPosition"));
        passages
    }

    /// The other track either ends at its two connections, or passes a crossing of its own that
    /// refers to this one alone.
    fn crossing(
        &mut self,
        node: Node<'a>,
        connections: &[Node<'a>],
        layout: &mut Layout<'a>,
    ) -> Option<Passage> {
        let name = layout.source.name(node);
        let twin = partner(node, &layout.source)
            .filter(|&twin| twin != node && partner(twin, &layout.source) == Some(node));
        if let Some(&part) = twin.and_then(|twin| layout.junctions.get(&twin)) {
            let is_slip = matches!(layout.station.parts[part].kind, Kind::DoubleSlip(_));
            if is(node, "type", "doubleSwitchCrossing") && !is_slip {
                let message = format!(
                    "`{name}` is a double slip, but its other half is none, so no route takes its curves"
                );
                layout.source.note(node, message);
            }
            let is_down = is(connections[0], "orientation", "incoming") && connections.len() == 1;
            return Some((part, if is_down { [2, 1] } else { [1, 2] }));
        }
        let count = connections.len();
        if twin.is_none() && count != 2 {
            let message = format!("the crossing `{name}` has {count} connections, and must have 2");
            layout.source.fault(node, message);
            return None;
        }
        if is(node, "type", "simpleSwitchCrossing") {
            layout.note_single_slip(node, &name);
        }
        let mut kind = Kind::Crossing;
        if is(node, "type", "doubleSwitchCrossing") {
            let point = layout.add_point(None);
            kind = Kind::DoubleSlip(point);
            // Normal keeps a train on the track of the crossing, even if that is one of the curves.
            let is_curved = hand(node, "trackContinueCourse").is_some();
            let straight = if is_curved { Position::Reverse } else { Position::Normal };
            let curve = straight.opposite();
            for (course, position) in [("straight", straight), ("left", curve), ("right", curve)] {
                layout.courses.insert((node, course), vec![(point, position)]);
            }
        }
        let part = layout.add_junction(&name, kind);
        if twin.is_none() {
            let is_swapped = is(connections[0], "orientation", "outgoing")
                || is(connections[1], "orientation", "incoming");
            for (&connection, port) in
                connections.iter().zip(if is_swapped { [2, 1] } else { [1, 2] })
            {
                self.add(connection, Port::new(part, port));
            }
        }
        Some((part, [0, 3]))
    }
}
