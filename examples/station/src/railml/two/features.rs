//! The features of railML 2: its tracks, all that has a `pos` on them, and their groups.

use std::collections::HashMap;

use dectab_io::xml::children;

use super::{is_detector, is_main_signal};
use crate::feature::metres;
use crate::railml::elements::{Node, all, attribute, decimal, either, id, tag};
use crate::railml::features::{is_area, unsign_radius, words};
use crate::railml::layout::{Layout, ROUNDING, Track, within};
use crate::{Feature, Port};

pub fn add<'a>(infrastructure: Node<'a>, layout: &mut Layout<'a>) {
    let tracks = 0..layout.tracks.len();
    let changes: Vec<Changes> = tracks.clone().map(|own| track(own, layout)).collect();
    let begins = layout.tracks.iter().map(|track| track.ports()[0]).zip(0..).collect();
    for track in tracks {
        segments(track, 0, &changes, &begins, layout);
        segments(track, 1, &changes, &begins, layout);
    }
    let by_id: HashMap<&str, usize> =
        layout.tracks.iter().map(|own| id(own.node)).zip(0..).collect();
    let lists = ["trackGroups", "operationControlPoints", "controllers"];
    let lists = lists.into_iter().flat_map(|name| children(infrastructure, name));
    for node in lists.flat_map(|list| list.children()).filter(|&node| !id(node).is_empty()) {
        let mut feature = feature(node, layout);
        for member in all(node, "trackRef") {
            let name = attribute(member, "ref").unwrap_or_default();
            if let Some(&track) = by_id.get(name).filter(|_| !name.is_empty()) {
                let Track { begin, end, .. } = layout.tracks[track];
                feature.stretches.extend(layout.cover(member, track, begin, end));
            } else if name.is_empty() || layout.source.find(name).is_some() {
                let start = format!("`{}` refers to `{}`", feature.id, name.escape_debug());
                layout.source.note(member, format!("{start}, which is no track"));
            }
        }
        layout.add_feature(node, feature);
    }
}

/// The changes of gradient on a track, and those of radius, by their positions.
type Changes<'a> = [Vec<(f64, Node<'a>)>; 2];
/// Each kind of change, with the class of what lies from one to the next.
const SEGMENTS: [(&str, &str); 2] =
    [("gradientChange", "vertical segment"), ("radiusChange", "horizontal segment")];

fn feature<'a>(node: Node<'a>, layout: &mut Layout<'a>) -> Feature {
    let class = match tag(node) {
        // So the schema spells it.
        "brigde" => "bridge".to_owned(),
        "locallyControlledArea" => "local release area".to_owned(),
        name => words(name),
    };
    let mut feature = layout.feature(node, &class);
    for (name, value) in &mut feature.properties {
        if class == "platform edge" && name == "height" {
            value.push_str("mm");
        }
    }
    feature
}

fn track<'a>(track: usize, layout: &mut Layout<'a>) -> Changes<'a> {
    let Track { node, begin, end, .. } = layout.tracks[track];
    let mut whole = feature(node, layout).with("length", &metres(end - begin));
    whole.stretches = layout.cover(node, track, begin, end);
    let name = whole.id.clone();
    layout.add_feature(node, whole);
    let mut changes = Changes::default();
    for node in node.descendants().skip(1) {
        let mut feature = if let Some(&part) = layout.junctions.get(&node) {
            let mut feature = feature(node, layout);
            layout.place_at(&mut feature, part);
            feature
        } else if let Some(pos) = pos(node, track, layout) {
            if let Some(kind) = SEGMENTS.iter().position(|own| own.0 == tag(node)) {
                changes[kind].push((pos, node));
            }
            placed(node, track, pos, layout)
        } else {
            continue;
        };
        feature.related.push(name.clone());
        layout.add_feature(node, feature);
    }
    for own in &mut changes {
        own.sort_by(|one, other| one.0.total_cmp(&other.0));
    }
    changes
}

/// What is off its track is left out. If routes hang on it, that is a fault already.
fn pos<'a>(node: Node<'a>, track: usize, layout: &mut Layout<'a>) -> Option<f64> {
    if !node.has_attribute("pos") || matches!(tag(node), "trackBegin" | "trackEnd") {
        return None;
    }
    if id(node).is_empty() && decimal(node, "pos").is_none() {
        layout
            .source
            .note(node, format!("this `{}` has no id and no place, and is left out", tag(node)));
        return None;
    }
    let pos = layout.source.number(node, "pos")?;
    let track = &layout.tracks[track];
    let left_out = |cause| format!("{cause}, so this `{}` is left out", tag(node));
    within(pos, [track.begin, track.end], &track.name)
        .map_err(|cause| layout.source.note(node, left_out(cause)))
        .ok()
}

fn placed<'a>(node: Node<'a>, track: usize, pos: f64, layout: &mut Layout<'a>) -> Feature {
    let mut feature = feature(node, layout);
    let name = &feature.id;
    let is_area = is_area(&feature.class);
    let has_length = attribute(node, "length").is_some();
    if is_area && !has_length {
        layout.source.note(node, format!("`{name}` has no `length`, so nothing lies in it"));
    }
    if let Some(length) =
        (is_area && has_length).then(|| layout.source.number(node, "length")).flatten()
    {
        let Track { end, name: on, .. } = &layout.tracks[track];
        if length < 0.0 {
            layout.source.fault(node, format!("`length` is {length}, and cannot be negative"));
        } else if pos + length > end + ROUNDING {
            layout
                .source
                .note(node, format!("`{name}` reaches past the end of `{on}`, and is cut there"));
        }
        feature.stretches = layout.cover(node, track, pos, (pos + length).clamp(pos, *end));
    } else {
        // A detector may tell the direction of a train, but it acts on both.
        let faces_up = either(node, "dir", ["up", "down"]).filter(|_| !is_detector(node));
        feature.spot = Some(layout.tracks[track].spot(pos, faces_up));
    }
    if is_main_signal(node) && attribute(node, "type").is_none() {
        feature = feature.with("type", "main");
    }
    feature
}

/// From each change of one `kind` to the next, also on a track that begins where this ends.
fn segments<'a>(
    track: usize,
    kind: usize,
    changes: &[Changes<'a>],
    begins: &HashMap<Port, usize>,
    layout: &mut Layout<'a>,
) {
    let own = &changes[track][kind];
    for (index, &(mut from, node)) in own.iter().enumerate() {
        let mut feature = layout.feature(node, SEGMENTS[kind].1);
        let mut on = track;
        let mut until = own.get(index + 1).map(|next| next.0);
        for _ in 0..=begins.len() {
            let to = until.unwrap_or(layout.tracks[on].end);
            feature.stretches.extend(layout.cover(node, on, from, to));
            let beyond = layout.station.across(layout.tracks[on].ports()[1]);
            let next = beyond.and_then(|port| begins.get(&port));
            let Some(&next) = next.filter(|_| until.is_none()) else { break };
            on = next;
            from = layout.tracks[next].begin;
            until = changes[next][kind].first().map(|change| change.0);
        }
        let length: f64 = feature.stretches.iter().map(|own| own.to - own.from).sum();
        if length > 0.0 {
            unsign_radius(&mut feature);
            layout.add_feature(node, feature.with("length", &metres(length)));
        }
    }
}
