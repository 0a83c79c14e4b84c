//! railML 2: each track holds what lies on it, and its connections name one another.

mod features;
mod junctions;

use dectab_io::xml::children;

use super::elements::{Node, all, attribute, child, either, flag, id, is, is_out_of_use, tag};
use super::layout::{Layout, within};
use super::{borders, declared, sections};
use crate::{Kind, Port, Spot};
use junctions::Connections;

pub fn read<'a>(infrastructure: Node<'a>, layout: &mut Layout<'a>) {
    let lists = children(infrastructure, "tracks");
    let nodes: Vec<Node> = lists.flat_map(|list| children(list, "track")).collect();
    if nodes.is_empty() {
        layout.source.fault(infrastructure, "the infrastructure has no track".to_owned());
    }
    let mut connections = Connections::default();
    let mut ends = Vec::new();
    for node in nodes {
        ends.extend(lay(node, layout, &mut connections).into_iter().flatten());
    }
    for (node, port) in ends {
        end(node, port, layout, &mut connections);
    }
    connections.join(layout);
    for track in 0..layout.tracks.len() {
        equip(track, layout);
    }
    let borders = borders::cut(layout);
    features::add(infrastructure, layout);
    let sections = sections::derive(layout, &borders, &[]);
    layout.station.features.extend(sections);
    declared::read(infrastructure, layout);
}

/// The `pos` of an element that must lie between the `ends` of the track `name`.
fn pos<'a>(node: Node<'a>, ends: [f64; 2], name: &str, layout: &mut Layout<'a>) -> Option<f64> {
    let pos = layout.source.number(node, "pos")?;
    Some(within(pos, ends, name).unwrap_or_else(|message| {
        layout.source.fault(node, message);
        pos.clamp(ends[0], ends[1])
    }))
}

fn is_unused(node: Node) -> bool {
    let mut states = children(node, "states").chain([node]).flat_map(|own| children(own, "state"));
    states.any(|state| flag(state, "disabled") == Some(true) || is_out_of_use(state, "status"))
}

fn is_detector(node: Node) -> bool {
    matches!(tag(node), "trainDetector" | "trackCircuitBorder")
}

/// Whether a signal has a child that tells what kind of board it is.
fn is_known_board(node: Node) -> bool {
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
    node.children().any(|child| BOARDS.contains(&tag(child)))
}

fn is_main_signal(node: Node) -> bool {
    tag(node) == "signal"
        && match attribute(node, "type") {
            Some(_) => is(node, "type", "main") || is(node, "type", "combined"),
            None => !is_known_board(node) && flag(node, "switchable") != Some(false),
        }
}

/// Lays a track with its switches and crossings, and returns its two ends.
fn lay<'a>(
    node: Node<'a>,
    layout: &mut Layout<'a>,
    connections: &mut Connections<'a>,
) -> Option<[(Node<'a>, Port); 2]> {
    let name = layout.source.name(node);
    let ends = ["trackBegin", "trackEnd"].map(|which| {
        let found = children(node, "trackTopology").find_map(|own| child(own, which));
        if found.is_none() {
            layout.source.fault(node, format!("the track `{name}` has no `{which}`"));
        }
        Some((found?, layout.source.number(found?, "pos")?))
    });
    let [(first, begin), (last, end)] = [ends[0]?, ends[1]?];
    if end < begin {
        let message = format!("the track `{name}` ends at {end}, before it begins at {begin}");
        layout.source.fault(last, message);
        return None;
    }
    let mut junctions: Vec<(f64, Node)> = all(node, "connections")
        .flat_map(|list| list.children())
        .filter(|&own| matches!(tag(own), "switch" | "crossing"))
        .filter_map(|own| Some((pos(own, [begin, end], &name, layout)?, own)))
        .collect();
    // At one place, tracks meet before they part.
    let parts = |node| !children(node, "connection").all(|own| is(own, "orientation", "incoming"));
    junctions.sort_by(|one, other| {
        one.0.total_cmp(&other.0).then_with(|| parts(one.1).cmp(&parts(other.1)))
    });
    let track =
        layout.lay(node, [begin, end], &junctions, |layout, own| connections.junction(own, layout));
    if is_unused(node) {
        let parts = layout.tracks[track].parts.iter().map(|own| own.0);
        let plain: Vec<_> =
            parts.filter(|&part| layout.station.parts[part].kind == Kind::Track).collect();
        layout.close(node, plain);
    }
    let [entry, exit] = layout.tracks[track].ports();
    Some([(first, entry), (last, exit)])
}

fn end<'a>(node: Node<'a>, port: Port, layout: &mut Layout<'a>, connections: &mut Connections<'a>) {
    let is_end = |own: &Node| {
        matches!(tag(*own), "connection" | "bufferStop" | "openEnd" | "macroscopicNode")
    };
    match node.children().find(is_end) {
        Some(own) if tag(own) == "connection" => connections.add(own, port),
        Some(own) => {
            let named = if id(own).is_empty() && !id(node).is_empty() { node } else { own };
            layout.add_end(named, port, tag(own) != "bufferStop");
        }
        None => {
            let name = layout.source.name(node);
            let end = layout.add_bare_end(node, &name, port);
            layout.junctions.insert(node, end);
        }
    }
}

/// Marks the detectors and main signals of a track.
fn equip(track: usize, layout: &mut Layout) {
    let own = &layout.tracks[track];
    let name = own.name.clone();
    let ends = [own.begin, own.end];
    for node in own.node.descendants() {
        if tag(node) == "signal" && attribute(node, "type").is_none() && !is_known_board(node) {
            layout.note_untyped(node, !is_main_signal(node));
        }
        if !is_detector(node) && !is_main_signal(node) {
            continue;
        }
        let Some(pos) = pos(node, ends, &name, layout) else { continue };
        if is_unused(node) {
            layout.note_unused(node);
        }
        let spot = border_spot(track, pos, layout);
        if is_detector(node) {
            layout.detectors.push((node, spot));
        } else {
            layout.add_signal(node, Spot { faces_up: either(node, "dir", ["up", "down"]), ..spot });
        }
    }
}

/// A border at the very place of a switch lies before its stem.
fn border_spot(track: usize, pos: f64, layout: &Layout) -> Spot {
    let track = &layout.tracks[track];
    let station = &layout.station;
    let first = track.parts.partition_point(|&(_, _, to)| to < pos);
    let leads_to_leg = |part| {
        let next = station.across(Port::new(part, 1));
        next.is_some_and(|own| {
            own.index > 0 && matches!(station.parts[own.part].kind, Kind::Point(_))
        })
    };
    // No more junctions than fit in these parts share a place.
    let here = track.parts[first..].iter().take(16).take_while(|&&(_, from, _)| from <= pos);
    here.filter(|own| station.parts[own.0].kind == Kind::Track)
        .find(|&&(part, _, to)| pos < to || !leads_to_leg(part))
        .map_or(track.spot(pos, None), |&(part, from, _)| Spot {
            part,
            offset: pos - from,
            faces_up: None,
        })
}
