//! railML 3: net elements meet in relations, and all else refers to them for its place.

mod features;
mod interlocking;
mod junctions;
mod net;
mod shapes;

use std::collections::{HashMap, HashSet};

use dectab_io::xml::children;

use super::elements::{Node, all, attribute, flag, is, is_out_of_use, tag};
use super::layout::{Layout, ROUNDING};
use super::{borders, declared, sections};
use crate::Spot;
use interlocking::Interlocking;
use net::{Net, Place};

pub fn read<'a>(root: Node<'a>, infrastructure: Node<'a>, layout: &mut Layout<'a>) {
    let lists = ["functionalInfrastructure", "geometry"].map(|name| children(infrastructure, name));
    let lists = lists.into_iter().flatten().flat_map(|own| own.children());
    let objects: Vec<Node> =
        lists.flat_map(|list| list.children()).filter(Node::is_element).collect();
    let net = Net::read(infrastructure, &objects, &mut layout.source);
    net.lay(&objects, layout);
    junctions::add(infrastructure, &objects, &net, layout);
    add_ends(&objects, &net, layout);
    let interlocking = Interlocking::read(root, &objects, layout);
    equip(&objects, &net, &interlocking, layout);
    close(infrastructure, &net, layout);
    let borders = borders::cut(layout);
    features::add(&objects, &net, &interlocking, layout);
    features::add_nameless(layout);
    let declared = interlocking.sections(layout);
    let sections = sections::derive(layout, &borders, &declared);
    layout.station.features.extend(sections);
    for holder in children(root, "interlocking") {
        declared::read(holder, layout);
    }
}

/// Ends each net element that meets no other.
fn add_ends<'a>(objects: &[Node<'a>], net: &Net<'a>, layout: &mut Layout<'a>) {
    // A border may stand at a buffer stop too, and must not open the track there.
    let of = |name| objects.iter().copied().filter(move |&node| tag(node) == name);
    for node in of("bufferStop").chain(of("border")) {
        let Some(Place { track, pos, .. }) = net.place(node, &mut layout.source) else { continue };
        let track = &layout.tracks[track];
        let ends = track.ports().into_iter().zip([pos, track.end - pos]);
        let nearest = ends.filter(|own| own.1 <= track.end / 2.0 + ROUNDING);
        let free = nearest
            .filter(|own| layout.station.across(own.0).is_none())
            .min_by(|one, other| one.1.total_cmp(&other.1));
        let is_open = tag(node) == "border";
        let name = layout.source.name(node);
        match free {
            Some((port, gap)) if gap <= ROUNDING => layout.add_end(node, port, is_open),
            _ if is_open && flag(node, "isOpenEnd") != Some(true) => {}
            Some((port, gap)) => {
                let message = format!(
                    "`{name}` stands {gap:.0} m before the end of its track, and is moved there"
                );
                layout.source.note(node, message);
                layout.add_end(node, port, is_open);
            }
            None if is_open => {
                layout.source.note(node, format!("`{name}` is an open end, but its track goes on"));
            }
            None if layout.source.is_sound() => {
                layout.source.fault(
                    node,
                    format!("the buffer stop `{name}` stands where its track goes on"),
                );
            }
            None => {}
        }
    }
    for track in 0..layout.tracks.len() {
        for (port, which) in layout.tracks[track].ports().into_iter().zip(["begin", "end"]) {
            if layout.station.across(port).is_none() {
                let name =
                    layout.source.new_name(&format!("{}.{which}", layout.tracks[track].name), 1);
                layout.add_bare_end(layout.tracks[track].node, &name, port);
                layout.nameless.insert(name);
            }
        }
    }
}

/// Marks the detectors and main signals.
fn equip<'a>(
    objects: &[Node<'a>],
    net: &Net<'a>,
    interlocking: &Interlocking<'a>,
    layout: &mut Layout<'a>,
) {
    for &node in objects {
        let is_detector = tag(node) == "trainDetectionElement";
        if !is_detector && !matches!(interlocking.signal_type(node), Some("main" | "combined")) {
            continue;
        }
        let name = layout.source.name(node);
        let is_border = attribute(node, "type").is_none()
            || ["axleCounter", "insulatedRailJoint"].iter().any(|own| is(node, "type", own))
            || interlocking.limits_a_section(node);
        if is_detector && !is_border {
            let message = format!(
                "the detector `{name}` is no axle counter or insulated joint, so it parts no sections"
            );
            layout.source.note(node, message);
            continue;
        }
        let Some(Place { track, pos, faces_up }) = net.place(node, &mut layout.source) else {
            layout.source.note(
                node,
                format!("`{name}` has no place on a track, so routes take no heed of it"),
            );
            continue;
        };
        let spot = layout.tracks[track].spot(pos, None);
        if is_detector {
            layout.detectors.push((node, spot));
        } else {
            layout.add_signal(node, Spot { faces_up, ..spot });
        }
    }
}

/// A state names its element up to 3.2, and lies inside it from 3.3.
fn close<'a>(infrastructure: Node<'a>, net: &Net<'a>, layout: &mut Layout<'a>) {
    let mut seen = HashSet::new();
    let elements: HashMap<Node, usize> =
        layout.tracks.iter().map(|own| own.node).zip(0..).collect();
    for state in all(infrastructure, "elementState").filter(|&own| is_out_of_use(own, "value")) {
        let named = attribute(state, "refersToElement").map(|id| layout.source.find(id));
        let Some(node) = named.unwrap_or(state.parent()).filter(|&own| seen.insert(own)) else {
            continue;
        };
        let spans = match (tag(node), elements.get(&node)) {
            (_, Some(&track)) => vec![(track, 0.0, layout.tracks[track].end)],
            ("track" | "line", _) => net.spans(node, &mut layout.source),
            _ => Vec::new(),
        };
        let stretches =
            spans.into_iter().flat_map(|(track, from, to)| layout.cover(node, track, from, to));
        let mut parts: Vec<_> =
            stretches.filter(|own| own.to > own.from).map(|own| own.part).collect();
        parts.extend(
            layout.junctions.get(&node).filter(|_| matches!(tag(node), "switchIS" | "crossing")),
        );
        if parts.is_empty() {
            layout.note_unused(node);
        } else {
            layout.close(node, parts);
        }
    }
}
