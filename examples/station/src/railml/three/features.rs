//! The features of railML 3, in the words of railML 2, so that one rule serves both.

use std::collections::HashMap;

use dectab_io::xml::children;

use super::interlocking::Interlocking;
use super::net::{Net, Place};
use crate::feature::metres;
use crate::railml::elements::{Node, all, attribute, is, tag};
use crate::railml::features::{is_area, properties, unsign_radius, words};
use crate::railml::layout::Layout;
use crate::{Feature, Kind, PartId, Port, Stretch};

fn class(node: Node) -> String {
    let is_tunnel = is(node, "constructionType", "tunnel");
    let class = match tag(node) {
        "trainDetectionElement" if is(node, "type", "insulatedRailJoint") => "track circuit border",
        "trainDetectionElement" => "train detector",
        "platform" if all(node, "associatedNetElement").next().is_some() => "platform edge",
        // The line runs under the one, and over the other.
        "overCrossing" if is_tunnel => "tunnel",
        "underCrossing" if !is_tunnel => "bridge",
        "gradientCurve" => "vertical segment",
        "horizontalCurve" => "horizontal segment",
        "operationalPoint" => "ocp",
        name => return words(name.strip_suffix("IS").unwrap_or(name)),
    };
    class.to_owned()
}

/// The `name` and `code` of an element, which are children here.
pub fn names(node: Node<'_>) -> impl Iterator<Item = (String, String)> {
    node.children().filter_map(|own| match tag(own) {
        "name" | "assetName" | "objectName" => {
            Some(("name".to_owned(), attribute(own, "name")?.to_owned()))
        }
        "designator" => Some(("code".to_owned(), attribute(own, "entry")?.to_owned())),
        _ => None,
    })
}

/// What railML 2 says in place of a property.
fn in_old_words(name: &str, value: &str) -> Option<(String, String)> {
    let (name, value) = match (name, value) {
        ("function", "entry") => (name, "home"),
        ("function", "block") => (name, "blocking"),
        ("type", "axleCounter") => ("axle counting", "true"),
        (
            "type",
            "axleCountingCircuit" | "trackCircuit" | "clearancePoint" | "virtualClearancePoint",
        ) => ("axle counting", "false"),
        ("gradient", _) => ("slope", value),
        _ => (name.strip_prefix("is ")?, value),
    };
    Some((name.to_owned(), value.to_owned()))
}

fn describe<'a>(
    node: Node<'a>,
    interlocking: &Interlocking<'a>,
    layout: &mut Layout<'a>,
) -> Feature {
    let mut feature = layout.feature(node, &class(node));
    let own = &mut feature.properties;
    own.extend(names(node));
    own.extend(interlocking.twins.get(&node).into_iter().flat_map(|&twin| properties(twin)));
    own.extend(interlocking.signal_type(node).map(|kind| ("type".to_owned(), kind.to_owned())));
    // The `type` of a construction is no type of signal.
    let construction = children(node, "signalConstruction").flat_map(properties);
    own.extend(construction.map(|(name, value)| {
        (if name == "type" { "construction".to_owned() } else { name }, value)
    }));
    let old: Vec<_> = own.iter().filter_map(|(name, value)| in_old_words(name, value)).collect();
    own.extend(old);
    unsign_radius(&mut feature);
    feature
}

/// What `node` covers. A junction lies in it if its stem does, or two of its ends.
fn cover<'a>(node: Node<'a>, net: &Net<'a>, layout: &mut Layout<'a>) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    let mut touched: Vec<Port> = Vec::new();
    for (track, from, to) in net.spans(node, &mut layout.source) {
        stretches.extend(layout.cover(node, track, from, to));
        let track = &layout.tracks[track];
        let reached =
            track.ports().into_iter().zip([from <= 0.0, to >= track.end]).filter(|own| own.1);
        touched.extend(reached.filter_map(|own| layout.station.across(own.0)));
    }
    touched.sort();
    touched.dedup();
    for ports in touched.chunk_by(|one, other| one.part == other.part) {
        let Port { part, index } = ports[0];
        let is_inside = match layout.station.parts[part].kind {
            Kind::Point(_) => index == 0 || ports.len() > 1,
            Kind::Crossing | Kind::DoubleSlip(_) => ports.len() > 1,
            Kind::Track | Kind::End { .. } => false,
        };
        stretches.extend(is_inside.then_some(Stretch { part, from: 0.0, to: 0.0 }));
    }
    stretches
}

pub fn add<'a>(
    objects: &[Node<'a>],
    net: &Net<'a>,
    interlocking: &Interlocking<'a>,
    layout: &mut Layout<'a>,
) {
    for &node in objects {
        let mut feature = describe(node, interlocking, layout);
        let place = net.place(node, &mut layout.source);
        if let Some(&part) = layout.junctions.get(&node) {
            layout.place_at(&mut feature, part);
        } else if tag(node) == "switchIS" {
            // A half of a slip, whose whole is the feature, or else one that has a note.
            continue;
        } else {
            if place.is_none()
                || is_area(&feature.class)
                || matches!(tag(node), "track" | "operationalPoint")
            {
                feature.stretches = cover(node, net, layout);
            }
            if !feature.stretches.is_empty() {
                let length = feature.stretches.iter().map(|own| own.to - own.from).sum();
                feature = feature.with("length", &metres(length));
            } else if is_area(&feature.class) {
                let message = format!(
                    "`{}` has no `linearLocation` on a track, so nothing lies in it",
                    feature.id
                );
                layout.source.note(node, message);
            }
            if let Some(Place { track, pos, faces_up }) =
                place.filter(|_| feature.stretches.is_empty())
            {
                // A detector may tell the direction of a train, but it acts on both.
                let faces_up = faces_up.filter(|_| tag(node) != "trainDetectionElement");
                feature.spot = Some(layout.tracks[track].spot(pos, faces_up));
                feature = feature.with("pos", &pos.to_string());
                feature.properties.extend(
                    faces_up.map(|is_up| {
                        ("dir".to_owned(), if is_up { "up" } else { "down" }.to_owned())
                    }),
                );
            }
        }
        layout.add_feature(node, feature);
    }
    if !objects.iter().any(|&node| tag(node) == "track") {
        add_elements_as_tracks(layout);
    }
    relate_to_tracks(layout);
}

fn add_elements_as_tracks(layout: &mut Layout) {
    for track in &layout.tracks {
        let mut feature = Feature::new(&track.name, "track").with("length", &metres(track.end));
        feature.properties.extend(names(track.node));
        feature.stretches = track.stretches(0.0, track.end);
        layout.station.features.push(feature);
    }
}

/// In railML 2 an element lies inside its track, and here only its place tells.
fn relate_to_tracks(layout: &mut Layout) {
    let station = &mut layout.station;
    let mut tracks: HashMap<PartId, Vec<(f64, String)>> = HashMap::new();
    for track in station.features.iter().filter(|own| own.class == "track") {
        for stretch in &track.stretches {
            tracks.entry(stretch.part).or_default().push((stretch.from, track.id.clone()));
        }
    }
    for own in tracks.values_mut() {
        own.sort_by(|one, other| one.0.total_cmp(&other.0));
    }
    for feature in &mut station.features {
        let start = feature
            .stretches
            .first()
            .filter(|_| is_area(&feature.class))
            .map(|own| (own.part, own.from));
        let Some((part, offset)) = feature.spot.map(|own| (own.part, own.offset)).or(start) else {
            continue;
        };
        let beside =
            station.parts[part].links[0].filter(|_| station.parts[part].kind != Kind::Track);
        let on = tracks.get(&part).or_else(|| tracks.get(&beside?.part));
        let track = on.and_then(|own| own[..own.partition_point(|own| own.0 <= offset)].last());
        feature.related.extend(track.map(|own| own.1.clone()));
    }
}

/// Rules speak of a switch or track end even if the file has no element for it.
pub fn add_nameless(layout: &mut Layout) {
    for (part, own) in
        layout.station.parts.iter_enumerated().filter(|own| layout.nameless.contains(&own.1.name))
    {
        let mut feature = Feature::new(&own.name, "");
        layout.place_at(&mut feature, part);
        layout.station.features.push(feature);
    }
}
