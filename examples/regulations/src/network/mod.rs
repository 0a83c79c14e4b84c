//! The track as a directed graph: each place with objects, once for each way that a train can pass it.

mod breaches;
mod search;

use std::cmp::Ordering;

use station::{Kind, PartId, Port, Station};

use crate::facts::{MOST_STEPS, Set};
use crate::sentence::Approach;
pub use breaches::{Breach, Breaches};
pub use search::Search;

/// A longer path is cut after this many names.
const MOST_NAMES: usize = 30;

/// Past this size, the steps of a check are used up.
const LARGEST: usize = MOST_STEPS / 25;

pub struct Network<'s> {
    station: &'s Station,
    nodes: Vec<Node>,
    /// The objects at each place.
    places: Vec<Vec<usize>>,
    /// The nodes of each object.
    nodes_of: Vec<Vec<usize>>,
    /// How often an object stands at a place. Past [`LARGEST`], some are left out.
    pub size: usize,
}

struct Node {
    /// The port by which the train came into the part.
    entry: Port,
    place: usize,
    /// Each with the metres to it.
    next: Vec<(usize, f64)>,
}

/// The objects that a search looks for.
pub struct Target {
    pub set: Set,
    pub approach: Option<Approach>,
}

/// A goal that was reached.
pub struct Hit {
    pub goal: usize,
    pub distance: f64,
    /// The node from which its path can be followed.
    node: usize,
}

/// An entry of a heap that gives the nearest first.
struct Nearest<T>(f64, T);

impl<T: Ord> Ord for Nearest<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.total_cmp(&self.0).then_with(|| other.1.cmp(&self.1))
    }
}

impl<T: Ord> PartialOrd for Nearest<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Ord> PartialEq for Nearest<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Ord> Eq for Nearest<T> {}

/// For each part, its objects by their offsets. One that covers track stands at each place in it.
fn objects_by_part(station: &Station, size: &mut usize) -> Vec<Vec<(f64, usize)>> {
    let mut parts = vec![Vec::new(); station.parts.len()];
    for (object, feature) in station.features.iter().enumerate() {
        let ends =
            feature.stretches.iter().flat_map(|own| [(own.part, own.from), (own.part, own.to)]);
        for (part, offset) in feature.spot.map(|own| (own.part, own.offset)).into_iter().chain(ends)
        {
            // A switch or crossing is one place.
            let own = &station.parts[part];
            parts[part.index()]
                .push((if own.kind == Kind::Track { offset } else { own.length / 2.0 }, object));
        }
    }
    let offsets = |objects: &Vec<(f64, usize)>| {
        let mut offsets: Vec<f64> = objects.iter().map(|own| own.0).collect();
        offsets.sort_by(f64::total_cmp);
        offsets.dedup();
        offsets
    };
    let places: Vec<Vec<f64>> = parts.iter().map(offsets).collect();
    for (object, feature) in station.features.iter().enumerate() {
        for stretch in &feature.stretches {
            let own = &places[stretch.part.index()];
            let [from, to] =
                [stretch.from, stretch.to].map(|end| own.partition_point(|&offset| offset < end));
            *size += to.saturating_sub(from);
            let inner = own.get(from..to).filter(|_| *size <= LARGEST).unwrap_or_default();
            parts[stretch.part.index()].extend(inner.iter().map(|&offset| (offset, object)));
        }
    }
    for objects in &mut parts {
        objects.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        objects.dedup();
    }
    parts
}

impl<'s> Network<'s> {
    pub fn of(station: &'s Station) -> Self {
        let nodes_of = vec![Vec::new(); station.features.len()];
        let mut network =
            Self { station, nodes: Vec::new(), places: Vec::new(), nodes_of, size: 0 };
        // For each part and entry, its first and last node, each with the metres to the part's end.
        let mut passages: Vec<Vec<[(usize, f64); 2]>> = Vec::new();
        for (id, objects) in
            station.parts.indices().zip(objects_by_part(station, &mut network.size))
        {
            let mut stops = Vec::new();
            for group in objects
                .chunk_by(|one, other| other.0 - one.0 < 1e-9)
                .chain(objects.is_empty().then_some(&[][..]))
            {
                stops.push((group.first().map_or(0.0, |own| own.0), network.places.len()));
                network.places.push(group.iter().map(|own| own.1).collect());
            }
            // A track end has a second entry, for paths that start there.
            let entries = 0..station.parts[id].kind.ports().max(2);
            passages.push(
                entries.map(|entry| network.add_passage(Port::new(id, entry), &stops)).collect(),
            );
        }
        for (id, part) in station.parts.iter_enumerated() {
            for (&[_, (last, rest)], entry) in passages[id.index()].iter().zip(0..) {
                let leaves_end = (part.kind.ports() == 1 && entry == 1).then_some(0);
                for exit in part.kind.exits(entry).map(|own| own.0).chain(leaves_end) {
                    let Some(onward) = station.across(Port::new(id, exit)) else { continue };
                    let [(first, lead), _] =
                        passages[onward.part.index()][usize::from(onward.index)];
                    network.nodes[last].next.push((first, rest + lead));
                }
            }
        }
        network
    }

    fn add_passage(&mut self, entry: Port, stops: &[(f64, usize)]) -> [(usize, f64); 2] {
        let length = self.station.parts[entry.part].length;
        let mut stops = stops.to_vec();
        if !self.heads_up(entry) {
            stops =
                stops.into_iter().rev().map(|(offset, place)| (length - offset, place)).collect();
        }
        let first = self.nodes.len();
        for (index, &(offset, place)) in stops.iter().enumerate() {
            let next = stops.get(index + 1).map(|next| (first + index + 1, next.0 - offset));
            self.places[place].iter().for_each(|&object| self.nodes_of[object].push(first + index));
            self.nodes.push(Node { entry, place, next: next.into_iter().collect() });
        }
        [(first, stops[0].0), (self.nodes.len() - 1, length - stops[stops.len() - 1].0)]
    }

    fn heads_up(&self, entry: Port) -> bool {
        !self.station.parts[entry.part].kind.is_up(entry.index)
    }

    /// Whether a train at `node` meets `object` in that way. One with no direction acts in both.
    fn meets(&self, node: usize, object: usize, approach: Option<Approach>) -> bool {
        let entry = self.nodes[node].entry;
        let faces_up = self.station.features[object].spot.and_then(|spot| spot.faces_up);
        let is_facing = match self.station.parts[entry.part].kind {
            Kind::Point(_) => Some(entry.index == 0),
            _ => faces_up.map(|own| own == self.heads_up(entry)),
        };
        let wanted = approach.map(|own| matches!(own, Approach::Facing | Approach::Same));
        is_facing.zip(wanted).is_none_or(|(own, wanted)| own == wanted)
    }

    /// The objects of `target` at `node`.
    fn found<'a>(&'a self, node: usize, target: &'a Target) -> impl Iterator<Item = usize> + 'a {
        let objects = self.places[self.nodes[node].place].iter().copied();
        objects
            .filter(move |&object| target.set[object] && self.meets(node, object, target.approach))
    }

    /// Where paths from `object` start. If they go `only_ahead`, a signal's go the way of its trains.
    pub fn starts(
        &self,
        object: usize,
        approach: Option<Approach>,
        only_ahead: bool,
    ) -> Vec<usize> {
        let is_directed =
            self.station.features[object].spot.is_some_and(|spot| spot.faces_up.is_some());
        let approach = approach.or((only_ahead && is_directed).then_some(Approach::Same));
        self.nodes_of[object]
            .iter()
            .copied()
            .filter(|&node| self.meets(node, object, approach))
            .collect()
    }

    /// Whether any path leads from a subject to a goal other than itself.
    pub fn joins(&self, starts: impl Iterator<Item = (usize, usize)>, goal: &Target) -> bool {
        // Two subjects at a node are enough, since no goal is both.
        let mut seen = vec![Vec::new(); self.nodes.len()];
        let mut pending = starts.collect::<Vec<_>>();
        while let Some((subject, node)) = pending.pop() {
            if seen[node].len() < 2 && !seen[node].contains(&subject) {
                if self.found(node, goal).any(|other| other != subject) {
                    return true;
                }
                seen[node].push(subject);
                pending.extend(self.nodes[node].next.iter().map(|next| (subject, next.0)));
            }
        }
        false
    }

    /// The names of the parts along `nodes`.
    fn names(&self, nodes: impl Iterator<Item = usize>) -> Vec<String> {
        let part = |node: usize| -> PartId { self.nodes[node].entry.part };
        let mut names: Vec<String> = Vec::new();
        for (count, own) in nodes.map(|node| &self.station.parts[part(node)]).enumerate() {
            if names.len() >= MOST_NAMES || count >= 20 * MOST_NAMES {
                names.push("...".to_owned());
                break;
            }
            let label = self.station.label(&own.name);
            names.extend(names.last().is_none_or(|last| last != label).then(|| label.to_owned()));
        }
        names
    }
}
