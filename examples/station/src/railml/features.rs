//! Makes a feature of each element, whatever its kind, so that regulations can speak of it.

use std::collections::HashMap;

use dectab_io::xml::{Node, children};

use super::elements::{Source, attribute, id, is, tag};
use super::joints::Joints;
use super::track::{ROUNDING, Track, is_main_signal};
use crate::feature::metres;
use crate::{Feature, Kind, Port, Spot, Station, Stretch};

/// Parts that the features may cover in all, since each of many areas could cover the whole line.
const MOST_STRETCHES: usize = 5_000_000;

struct Gatherer<'g, 'a, 'i> {
    joints: &'g Joints<'a, 'i>,
    source: &'g mut Source<'a, 'i>,
    station: &'g mut Station,
    stretches: usize,
}

pub fn add<'a, 'i>(
    infrastructure: Node<'a, 'i>,
    tracks: &[Track<'a, 'i>],
    joints: &Joints<'a, 'i>,
    source: &mut Source<'a, 'i>,
    station: &mut Station,
) {
    let mut gatherer = Gatherer { joints, source, station, stretches: 0 };
    for track in tracks {
        gatherer.track(track);
    }
    let begins: HashMap<Port, &Track> =
        tracks.iter().map(|track| (track.ports()[0], track)).collect();
    for track in tracks {
        gatherer.segments(track, &begins, "gradientChange", "vertical segment");
        gatherer.segments(track, &begins, "radiusChange", "horizontal segment");
    }
    let by_id: HashMap<&str, &Track> = tracks.iter().map(|track| (id(track.node), track)).collect();
    let lists = ["trackGroups", "operationControlPoints", "controllers"];
    let lists = lists.into_iter().flat_map(|name| children(infrastructure, name));
    for node in lists.flat_map(|list| list.children()).filter(|&node| !id(node).is_empty()) {
        let mut feature = gatherer.feature(node);
        for member in node.descendants().filter(|&own| tag(own) == "trackRef") {
            if let Some(track) =
                gatherer.source.target(member, "track").and_then(|own| by_id.get(id(own)))
            {
                feature.stretches.extend(gatherer.cover(member, track, track.begin, track.end));
            }
        }
        gatherer.station.features.push(feature);
    }
    if gatherer.source.faults.faults.is_empty() {
        add_sections(gatherer.station);
    }
}

/// `trainDetector` is `train detector`.
fn words(name: &str) -> String {
    let spaced = name
        .chars()
        .flat_map(|sign| sign.is_uppercase().then_some(' ').into_iter().chain(sign.to_lowercase()));
    spaced.collect::<String>().trim().to_owned()
}

impl<'a, 'i> Gatherer<'_, 'a, 'i> {
    fn feature(&mut self, node: Node<'a, 'i>) -> Feature {
        let class = match tag(node) {
            // So the schema spells it.
            "brigde" => "bridge".to_owned(),
            "crossing" if is(node, "type", "doubleSwitchCrossing") => "double slip".to_owned(),
            "locallyControlledArea" => "local release area".to_owned(),
            name => words(name),
        };
        let mut feature = Feature::new(id(node), &class);
        for own in
            node.attributes().filter(|own| own.name() != "id" && !own.value().trim().is_empty())
        {
            let is_millimetres = (tag(node), own.name()) == ("platformEdge", "height");
            let unit = if is_millimetres { "mm" } else { "" };
            feature.properties.push((words(own.name()), format!("{}{unit}", own.value().trim())));
        }
        let is_own_reference = |child: &Node| {
            tag(node) != "track" && !matches!(tag(*child), "connection" | "trackRef")
        };
        let nested = node
            .descendants()
            .skip(1)
            .filter(is_own_reference)
            .filter_map(|child| Some((child, attribute(child, "ref")?)));
        let named = node
            .attributes()
            .filter(|own| own.name().ends_with("Ref"))
            .map(|own| (node, own.value().trim()));
        for (holder, name) in named.chain(nested).filter(|(_, name)| !name.is_empty()) {
            if self.source.find(name).is_none() {
                self.source.note(
                    holder,
                    format!(
                        "`{}` refers to `{}`, which is not in this file",
                        id(node),
                        name.escape_debug()
                    ),
                );
            }
            feature.related.push(name.to_owned());
        }
        let members = node.descendants().filter(|&own| tag(own) == "trackRef");
        feature.related.extend(members.filter_map(|own| attribute(own, "ref")).map(str::to_owned));
        feature
    }

    fn cover(&mut self, node: Node, track: &Track, from: f64, to: f64) -> Vec<Stretch> {
        if self.stretches > MOST_STRETCHES {
            return Vec::new();
        }
        let stretches = track.stretches(from, to);
        self.stretches += stretches.len();
        if self.stretches > MOST_STRETCHES {
            self.source.fault(
                node,
                format!("the areas cover more than the limit of {MOST_STRETCHES} parts in all"),
            );
        }
        stretches
    }

    fn track(&mut self, track: &Track<'a, 'i>) {
        let mut feature = self.feature(track.node).with("length", &metres(track.end - track.begin));
        feature.stretches = self.cover(track.node, track, track.begin, track.end);
        self.station.features.push(feature);
        for node in track.node.descendants().skip(1).filter(|&node| !id(node).is_empty()) {
            if let Some(&part) = self.joints.junctions.get(id(node)) {
                let mut feature = self.feature(node);
                feature.spot = Some(Spot { part, offset: 0.0, faces_up: None });
                feature.related.push(id(track.node).to_owned());
                if let Kind::End { is_open: true, .. } = self.station.parts[part].kind {
                    "open end".clone_into(&mut feature.class);
                }
                self.station.features.push(feature);
            } else if node.has_attribute("pos") && !matches!(tag(node), "trackBegin" | "trackEnd") {
                self.placed(node, track);
            }
        }
    }

    fn placed(&mut self, node: Node<'a, 'i>, track: &Track<'a, 'i>) {
        let (mut feature, Some(pos)) = (self.feature(node), track.pos(node, self.source)) else {
            return;
        };
        let is_area =
            matches!(&*feature.class, "tunnel" | "bridge" | "platform edge" | "service section");
        let length = attribute(node, "length")
            .filter(|_| is_area)
            .and_then(|_| self.source.number(node, "length"));
        feature.related.push(id(track.node).to_owned());
        if is_area && attribute(node, "length").is_none() {
            self.source
                .note(node, format!("`{}` has no `length`, so nothing lies in it", id(node)));
        }
        if let Some(length) = length {
            let to = pos + length;
            if length < 0.0 {
                self.source.fault(node, format!("`length` is {length}, and cannot be negative"));
            } else if to > track.end + ROUNDING {
                self.source.note(
                    node,
                    format!(
                        "`{}` reaches past the end of `{}`, and is cut there",
                        id(node),
                        id(track.node)
                    ),
                );
            }
            feature.stretches = self.cover(node, track, pos, to.clamp(pos, track.end));
        } else {
            let faces_up =
                [("up", true), ("down", false)].into_iter().find(|own| is(node, "dir", own.0));
            // A detector may tell the direction of a train, but it acts on both.
            let faces_up =
                faces_up.filter(|_| !matches!(tag(node), "trainDetector" | "trackCircuitBorder"));
            feature.spot = Some(track.spot(pos, faces_up.map(|own| own.1)));
        }
        if is_main_signal(node) && attribute(node, "type").is_none() {
            feature = feature.with("type", "main");
        }
        self.station.features.push(feature);
    }

    /// By their positions.
    fn changes(&mut self, track: &Track<'a, 'i>, change: &str) -> Vec<(f64, Node<'a, 'i>)> {
        let nodes =
            track.node.descendants().filter(|&node| tag(node) == change && !id(node).is_empty());
        let mut changes: Vec<_> =
            nodes.filter_map(|node| Some((track.pos(node, self.source)?, node))).collect();
        changes.sort_by(|one, other| one.0.total_cmp(&other.0));
        changes
    }

    /// From each change of gradient or radius to the next, also on a track that begins where this ends.
    fn segments(
        &mut self,
        track: &Track<'a, 'i>,
        begins: &HashMap<Port, &Track<'a, 'i>>,
        change: &str,
        class: &str,
    ) {
        let changes = self.changes(track, change);
        for (index, &(from, node)) in changes.iter().enumerate() {
            let mut feature = Feature { class: class.to_owned(), ..self.feature(node) };
            let mut on = track;
            let mut from = from;
            let mut until = changes.get(index + 1).map(|next| next.0);
            for _ in 0..=begins.len() {
                feature.stretches.extend(self.cover(node, on, from, until.unwrap_or(on.end)));
                let next = self.station.across(on.ports()[1]).and_then(|port| begins.get(&port));
                let Some(&next) = next.filter(|_| until.is_none()) else { break };
                (on, from, until) =
                    (next, next.begin, self.changes(next, change).first().map(|own| own.0));
            }
            // The sign of a radius tells the side of the curve.
            for (_, radius) in feature.properties.iter_mut().filter(|(name, _)| name == "radius") {
                *radius = radius.trim_start_matches('-').to_owned();
            }
            let length: f64 = feature.stretches.iter().map(|own| own.to - own.from).sum();
            self.station
                .features
                .extend((length > 0.0).then(|| feature.with("length", &metres(length))));
        }
    }
}

fn add_sections(station: &mut Station) {
    let mut sections: Vec<Feature> =
        station.sections.iter().map(|own| Feature::new(&own.name, "section")).collect();
    for (part, own) in station.parts.iter_enumerated() {
        sections[own.section.index()].stretches.push(Stretch { part, from: 0.0, to: own.length });
    }
    station.features.extend(sections.into_iter().map(|section| {
        let length = section.stretches.iter().map(|stretch| stretch.to).sum();
        section.with("length", &metres(length))
    }));
}
