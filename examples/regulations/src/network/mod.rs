//! The track as a directed graph: each place with objects, once for each way that a train can pass it.

mod breaches;
mod leads;
mod search;

use std::cmp::Ordering;
use std::ops::Range;

use station::{Kind, Part, PartId, Port, Station};

use crate::facts::{MOST_STEPS, Set};
use crate::lists::{Lists, narrow};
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
    /// The nodes after each node, with the metres to them.
    next: Lists<(usize, f64)>,
    /// The objects at each place.
    places: Lists<u32>,
    /// The nodes of each object.
    nodes_of: Lists<u32>,
    /// For each object, whether it acts on trains that run up its part, if it has a direction.
    faces_up: Vec<Option<bool>>,
    /// How often an object stands at a place. Past [`LARGEST`], some are left out.
    pub size: usize,
}

struct Node {
    /// The port by which the train came into the part.
    entry: Port,
    place: u32,
    heads_up: bool,
    is_on_switch: bool,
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
fn objects_by_part(station: &Station, size: &mut usize) -> Lists<(f64, usize)> {
    let mut standing = Vec::new();
    let mut stretches = Vec::new();
    for (object, feature) in station.features.iter().enumerate() {
        standing.extend(feature.spot.map(|own| (own.part.index(), (own.offset, object))));
        let covered = feature.stretches.iter();
        stretches.extend(covered.map(|own| (own.part.index(), (own.from, own.to, object))));
    }
    let standing = Lists::grouped(station.parts.len(), standing.iter().copied());
    let stretches = Lists::grouped(station.parts.len(), stretches.iter().copied());
    let mut parts = Lists::new();
    let mut objects: Vec<(f64, usize)> = Vec::new();
    let mut places = Vec::new();
    for (index, part) in station.parts.iter().enumerate() {
        objects.extend(&standing[index]);
        objects.extend(stretches[index].iter().flat_map(|own| [(own.0, own.2), (own.1, own.2)]));
        if part.kind != Kind::Track {
            // A switch or crossing is one place.
            for (offset, _) in &mut objects {
                *offset = part.length / 2.0;
            }
        }
        places.clear();
        places.extend(objects.iter().map(|own| own.0));
        places.sort_by(f64::total_cmp);
        places.dedup();
        for &(from, to, object) in &stretches[index] {
            let [from, to] = [from, to].map(|end| places.partition_point(|&offset| offset < end));
            *size += to.saturating_sub(from);
            let inner = places.get(from..to).filter(|_| *size <= LARGEST).unwrap_or_default();
            objects.extend(inner.iter().map(|&offset| (offset, object)));
        }
        objects.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        objects.dedup();
        parts.push(objects.drain(..));
    }
    parts
}

/// The places of `part` in the order of a train that enters by `entry`, each with the metres to it.
fn passage(part: &Part, entry: u8, stops: &[(f64, usize)]) -> impl Iterator<Item = (f64, usize)> {
    let is_reversed = part.kind.is_up(entry);
    (0..stops.len()).map(move |index| {
        let (offset, place) = stops[if is_reversed { stops.len() - 1 - index } else { index }];
        (if is_reversed { part.length - offset } else { offset }, place)
    })
}

/// A track end has a second entry, for paths that start there.
fn entries(part: &Part) -> Range<u8> {
    0..part.kind.ports().max(2)
}

impl<'s> Network<'s> {
    pub fn of(station: &'s Station) -> Self {
        let mut size = 0;
        let objects = objects_by_part(station, &mut size);
        let mut places = Lists::new();
        // For each part, its places with their offsets, and its first node.
        let mut stops = Lists::new();
        let mut firsts = Vec::new();
        let mut count = 0;
        let mut here = Vec::new();
        for (index, part) in station.parts.iter().enumerate() {
            let groups = objects[index].chunk_by(|one, other| other.0 - one.0 < 1e-9);
            stops.push(groups.chain(objects[index].is_empty().then_some(&[][..])).map(|group| {
                here.extend(group.iter().map(|own| narrow(own.1)));
                here.sort_unstable();
                here.dedup();
                places.push(here.drain(..));
                (group.first().map_or(0.0, |own| own.0), places.len() - 1)
            }));
            firsts.push(count);
            count += entries(part).len() * stops[index].len();
        }
        drop(objects);
        // The first node after a port, and the metres to it.
        let entered = |Port { part, index }: Port| {
            let stops = &stops[part.index()];
            let (lead, _) = passage(&station.parts[part], index, stops).next()?;
            Some((firsts[part.index()] + usize::from(index) * stops.len(), lead))
        };
        let mut nodes = Vec::with_capacity(count);
        let mut next = Lists::new();
        for (id, part) in station.parts.iter_enumerated() {
            for entry in entries(part) {
                let mut passage = passage(part, entry, &stops[id.index()]).peekable();
                while let Some((offset, place)) = passage.next() {
                    nodes.push(Node {
                        entry: Port::new(id, entry),
                        place: narrow(place),
                        heads_up: !part.kind.is_up(entry),
                        is_on_switch: matches!(part.kind, Kind::Point(_)),
                    });
                    if let Some(&(further, _)) = passage.peek() {
                        next.push([(nodes.len(), further - offset)]);
                        continue;
                    }
                    let leaves_end = (part.kind.ports() == 1 && entry == 1).then_some(0);
                    let exits = part.kind.exits(entry).map(|own| own.0).chain(leaves_end);
                    let onward =
                        exits.filter_map(|exit| entered(station.across(Port::new(id, exit))?));
                    next.push(onward.map(|(first, lead)| (first, part.length - offset + lead)));
                }
            }
        }
        let met = nodes.iter().enumerate().flat_map(|(index, node)| {
            places[node.place as usize].iter().map(move |&object| (object as usize, narrow(index)))
        });
        let nodes_of = Lists::grouped(station.features.len(), met);
        let faces_up = station.features.iter().map(|own| own.spot?.faces_up).collect();
        Self { station, nodes, next, places, nodes_of, faces_up, size }
    }

    /// Whether a train at `node` meets `object` in that way. One with no direction acts in both.
    fn meets(&self, node: usize, object: usize, approach: Option<Approach>) -> bool {
        let Node { heads_up, is_on_switch, .. } = self.nodes[node];
        // A train that faces a switch heads up it.
        let faces_up = if is_on_switch { Some(true) } else { self.faces_up[object] };
        let wanted = approach.map(|own| matches!(own, Approach::Facing | Approach::Same));
        faces_up.zip(wanted).is_none_or(|(own, wanted)| (own == heads_up) == wanted)
    }

    /// The objects of `target` at `node`.
    fn found<'a>(&'a self, node: usize, target: &'a Target) -> impl Iterator<Item = usize> + 'a {
        let objects = self.places[self.nodes[node].place as usize].iter().map(|&own| own as usize);
        objects
            .filter(move |&object| target.set[object] && self.meets(node, object, target.approach))
    }

    /// Where paths from `object` start. If they go `only_ahead`, a signal's go the way of its trains.
    pub fn starts(
        &self,
        object: usize,
        approach: Option<Approach>,
        only_ahead: bool,
    ) -> impl Iterator<Item = usize> {
        let is_directed = self.faces_up[object].is_some();
        let approach = approach.or((only_ahead && is_directed).then_some(Approach::Same));
        self.nodes_of[object]
            .iter()
            .map(|&own| own as usize)
            .filter(move |&node| self.meets(node, object, approach))
    }

    /// Whether any path leads from a subject to a goal other than itself.
    pub fn joins(&self, starts: impl Iterator<Item = (usize, usize)>, goal: &Target) -> bool {
        // Two subjects at a node are enough, since no goal is both.
        // They count from 1, since zeroed memory costs nothing until it is used.
        let mut seen = vec![[0; 2]; self.nodes.len()];
        let mut pending = Vec::new();
        for start in starts {
            pending.push(start);
            while let Some((subject, node)) = pending.pop() {
                let mark = narrow(subject + 1);
                let slot = seen[node].iter_mut().find(|own| [0, mark].contains(own));
                if slot.is_some_and(|own| std::mem::replace(own, mark) == 0) {
                    if self.found(node, goal).any(|other| other != subject) {
                        return true;
                    }
                    pending.extend(self.next[node].iter().map(|next| (subject, next.0)));
                }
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
