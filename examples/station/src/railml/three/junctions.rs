//! Joins the net elements. The relations alone tell the shape of a junction. A `switchIS` or
//! `crossing` gives it a name, and tells which way is straight.

use std::collections::{BTreeMap, HashMap};

use dectab_io::xml::children;

use super::net::{Net, outline};
use super::shapes::{self, Shape, Way, way};
use crate::railml::elements::{Node, all, attribute, child, decimal, either, is, tag};
use crate::railml::layout::{Layout, Setting};
use crate::{Kind, PartId, Port, Position};

/// An end of a net element: twice its index, and 1 more for the end at which it leaves off.
type End = usize;

#[derive(Clone, Copy)]
struct Relation<'a> {
    node: Node<'a>,
    ends: [End; 2],
    /// Whether a train may go on from each of the two ends to the other.
    is_open_from: [bool; 2],
}

/// The ends that meet at one place.
#[derive(Default)]
struct Meeting<'a> {
    ends: Vec<End>,
    relations: Vec<Relation<'a>>,
    /// The switches and crossings that stand here.
    owners: Vec<Node<'a>>,
}

/// Sets of ends, each known by one of them.
struct Sets(Vec<End>);

impl Sets {
    fn root(&mut self, mut end: End) -> End {
        while self.0[end] != end {
            self.0[end] = self.0[self.0[end]];
            end = self.0[end];
        }
        end
    }

    fn unite(&mut self, one: End, other: End) {
        let [one, other] = [one, other].map(|end| self.root(end));
        self.0[one.max(other)] = one.min(other);
    }
}

fn relation<'a>(node: Node<'a>, net: &Net<'a>, layout: &mut Layout<'a>) -> Option<Relation<'a>> {
    let source = &mut layout.source;
    let tracks = ["elementA", "elementB"].map(|name| {
        let element = child(node, name);
        if element.is_none() {
            source.fault(node, format!("this `netRelation` has no `{name}`"));
        }
        net.track(element?, "ref", source)
    });
    let ends = [(tracks[0]?, "positionOnA"), (tracks[1]?, "positionOnB")].map(|(track, name)| {
        let position = decimal(node, name);
        let end = [Some(0.0), Some(1.0)].iter().position(|&own| own == position);
        if end.is_none() {
            source.fault(node, format!("`{name}` must be 0 or 1"));
        }
        Some(2 * track + end?)
    });
    let ends = [ends[0]?, ends[1]?];
    let kinds =
        [("Both", [true; 2]), ("AB", [true, false]), ("BA", [false, true]), ("None", [false; 2])];
    let kind = kinds.into_iter().find(|own| is(node, "navigability", own.0));
    if kind.is_none() {
        source.fault(node, "`navigability` must be `Both`, `AB`, `BA` or `None`".to_owned());
    } else if ends[0] == ends[1] {
        source.fault(node, "this `netRelation` joins an end to itself".to_owned());
        return None;
    }
    Some(Relation { node, ends, is_open_from: kind?.1 })
}

pub fn add<'a>(
    infrastructure: Node<'a>,
    objects: &[Node<'a>],
    net: &Net<'a>,
    layout: &mut Layout<'a>,
) {
    let relations: Vec<_> =
        all(infrastructure, "netRelation").filter_map(|node| relation(node, net, layout)).collect();
    let by_id: HashMap<_, _> = relations
        .iter()
        .filter_map(|own| Some((attribute(own.node, "id")?, own.ends[0])))
        .collect();
    let mut sets = Sets((0..2 * layout.tracks.len()).collect());
    for relation in &relations {
        sets.unite(relation.ends[0], relation.ends[1]);
    }
    let mut owners = Vec::new();
    for &node in objects.iter().filter(|&&own| matches!(tag(own), "switchIS" | "crossing")) {
        if layout.junctions.contains_key(&node) {
            continue;
        }
        // A crossing has no branches before 3.2, so exports name its relations as they can.
        let named = |own| attribute(own, "netRelationRef").or(attribute(own, "ref"));
        let branches = node.children().filter_map(|own| by_id.get(named(own)?));
        let mut ends: Vec<End> = branches.copied().collect();
        if ends.is_empty() {
            let places = net.places(node, &mut layout.source).into_iter();
            ends.extend(places.filter_map(|own| Some(2 * own.track + net.end_at(own)?)));
        }
        // No relation need tie the two ways of a crossing together.
        for pair in ends.windows(2).filter(|_| tag(node) == "crossing") {
            sets.unite(pair[0], pair[1]);
        }
        owners.push((node, ends.first().copied()));
    }
    if !layout.source.is_sound() {
        return;
    }
    let mut meetings: BTreeMap<End, Meeting> = BTreeMap::new();
    for end in 0..sets.0.len() {
        meetings.entry(sets.root(end)).or_default().ends.push(end);
    }
    for relation in relations {
        meetings.entry(sets.root(relation.ends[0])).or_default().relations.push(relation);
    }
    let mut strays = Vec::new();
    for (node, end) in owners {
        match end.and_then(|end| meetings.get_mut(&sets.root(end))).filter(|own| own.ends.len() > 2)
        {
            Some(meeting) => meeting.owners.push(node),
            None => strays.push(node),
        }
    }
    for meeting in meetings.values().filter(|own| own.ends.len() > 1) {
        meeting.build(layout);
    }
    for node in strays {
        let name = layout.source.name(node);
        if net.places(node, &mut layout.source).is_empty() {
            layout.source.note(
                node,
                format!("`{name}` has no place on a track, so routes take no heed of it"),
            );
        } else {
            let message = format!(
                "`{name}` is a switch or crossing, but no relations join three or four net elements there"
            );
            layout.source.fault(node, message);
        }
    }
}

impl<'a> Meeting<'a> {
    fn indices(&self, relation: &Relation) -> [usize; 2] {
        relation.ends.map(|end| self.ends.partition_point(|&own| own < end))
    }

    fn way(&self, relation: &Relation) -> Way {
        let [one, other] = self.indices(relation);
        way(one, other)
    }

    /// The ways that the children of `owner` with that `name` refer to.
    fn branches(&self, owner: Node<'a>, name: &'static str) -> impl Iterator<Item = Way> {
        children(owner, name).take(2).filter_map(|branch| {
            let id = attribute(branch, "netRelationRef")?;
            Some(self.way(self.relations.iter().find(|own| attribute(own.node, "id") == Some(id))?))
        })
    }

    fn all_branches(&self, name: &'static str) -> impl Iterator<Item = Way> {
        self.owners.iter().flat_map(move |&owner| self.branches(owner, name))
    }

    fn is_open(&self, from: usize, to: usize) -> bool {
        self.relations.iter().any(|own| {
            let ends = self.indices(own);
            ends == [from, to] && own.is_open_from[0] || ends == [to, from] && own.is_open_from[1]
        })
    }

    fn port(&self, index: usize, layout: &Layout) -> Port {
        layout.tracks[self.ends[index] / 2].ports()[self.ends[index] % 2]
    }

    /// Where the net element of an end heads from here. Undrawn ones all run the same way.
    fn heading(&self, index: usize, layout: &Layout) -> [f64; 2] {
        let end = self.ends[index];
        match (&outline(layout.tracks[end / 2].node)[..], end % 2) {
            ([here, next, ..], 0) | ([.., next, here], 1) => {
                let [x, y] = [next[0] - here[0], next[1] - here[1]];
                [x, y].map(|own| own / x.hypot(y).max(f64::EPSILON))
            }
            (_, 0) => [1.0, 0.0],
            _ => [-1.0, 0.0],
        }
    }

    /// A way that no train may take still counts, if a switch has it as a branch.
    fn shape(&self, layout: &Layout) -> Option<(Shape, Vec<Way>)> {
        let straight: Vec<Way> = self.all_branches("straightBranch").collect();
        let score = |[a, b, c, d]: [usize; 4]| {
            let alike = |one, other| {
                let [one, other] = [one, other].map(|end| self.heading(end, layout));
                one[0] * other[0] + one[1] * other[1]
            };
            let is_told = straight.contains(&way(a, d)) || straight.contains(&way(b, c));
            10.0 * f64::from(u8::from(is_told)) + alike(a, b) - alike(a, d) - alike(b, c)
        };
        let open = self
            .relations
            .iter()
            .filter(|own| own.is_open_from != [false; 2])
            .map(|own| self.way(own));
        let named =
            ["leftBranch", "rightBranch", "straightBranch"].map(|name| self.all_branches(name));
        let open: Vec<Way> = open.collect();
        let with_named = open.iter().copied().chain(named.into_iter().flatten()).collect();
        [open, with_named].into_iter().find_map(|mut ways: Vec<Way>| {
            ways.sort_unstable();
            ways.dedup();
            let shape = shapes::of(self.ends.len(), &ways, score)?;
            (self.owners.is_empty() || !matches!(shape, Shape::Joint(_))).then_some((shape, ways))
        })
    }

    fn build(&self, layout: &mut Layout<'a>) {
        let Some(node) =
            self.relations.first().map(|own| own.node).or(self.owners.first().copied())
        else {
            return;
        };
        // Four ends have six pairs, each of which may be related both ways.
        let is_small =
            self.ends.len() <= 4 && self.relations.len() <= 24 && self.owners.len() <= 24;
        let Some((shape, ways)) = is_small.then(|| self.shape(layout)).flatten() else {
            let names: Vec<_> =
                self.ends.iter().take(6).map(|end| &*layout.tracks[end / 2].name).collect();
            let start = format!("the relations between `{}`", names.join("`, `"));
            layout.source.fault(node, format!("{start} form no joint, switch, crossing or slip"));
            return;
        };
        let mut stem = None;
        match shape {
            Shape::Joint(None) => {}
            Shape::Joint(Some(ends)) => {
                let [one, other] = ends.map(|end| self.port(end, layout));
                layout.station.join(one, other);
            }
            Shape::Switch { stem: own, legs } => {
                stem = Some(own);
                self.switch(node, own, legs, layout);
            }
            Shape::Crossing { ends, curves } => self.crossing(node, ends, curves, layout),
        }
        for [from, to] in ways.into_iter().flat_map(|[one, other]| [[one, other], [other, one]]) {
            if !self.is_open(from, to) {
                let port = self.port(if stem == Some(from) { to } else { from }, layout);
                let entry =
                    if stem == Some(from) { Some(port) } else { layout.station.across(port) };
                layout.bar(entry.unwrap_or(port));
                let [from, to] = [from, to].map(|end| &layout.tracks[self.ends[end] / 2].name);
                layout.source.note(
                    node,
                    format!("no train may go from `{from}` to `{to}`, so no route does"),
                );
            }
        }
    }

    /// The whole, if it has parts too.
    fn owner(&self) -> Option<Node<'a>> {
        self.owners.iter().copied().min_by_key(|&own| attribute(own, "belongsToParent").is_some())
    }

    fn name(&self, node: Node, kind: &str, layout: &mut Layout<'a>) -> String {
        if let Some(owner) = self.owner() {
            return layout.source.name(owner);
        }
        let name = layout.source.new_name(kind, 1);
        layout.nameless.insert(name.clone());
        layout.source.note(
            node,
            format!("the {kind} at this relation has no element, and is called `{name}`"),
        );
        name
    }

    /// Ties the owners to `part`, and their branches to what each way needs.
    fn finish(&self, part: PartId, settings: &[(Way, Setting)], layout: &mut Layout<'a>) {
        layout.junctions.extend(self.owner().map(|owner| (owner, part)));
        for &owner in &self.owners {
            for (course, name) in
                [("left", "leftBranch"), ("right", "rightBranch"), ("straight", "straightBranch")]
            {
                let branch = self.branches(owner, name).next();
                let setting = settings.iter().find(|own| Some(own.0) == branch);
                layout.courses.extend(setting.map(|own| ((owner, course), own.1.clone())));
            }
            layout.start_in(owner, attribute(owner, "defaultCourse"));
        }
    }

    /// A three-way switch is two points, one behind the other.
    fn switch(&self, node: Node, stem: usize, mut legs: Vec<usize>, layout: &mut Layout<'a>) {
        let hand = |leg| {
            let is = |name| self.all_branches(name).any(|own| own == way(stem, leg));
            [("leftBranch", true), ("rightBranch", false)]
                .into_iter()
                .find(|own| is(own.0))
                .map(|own| own.1)
        };
        let goes_on_left = self.owner().and_then(|owner| {
            let side = |name| either(owner, name, ["left", "right"]);
            let is_straight =
                |name| child(owner, name).and_then(|own| decimal(own, "radius")) == Some(0.0);
            side("continueCourse")
                .or(side("branchCourse").map(|is_left| !is_left))
                .or(Some(is_straight("leftBranch")))
        });
        // The straight leg comes last. At a three-way switch, it is the one that goes to no side.
        let straight_hand = goes_on_left.filter(|_| legs.len() == 2);
        legs.sort_by_key(|&leg| hand(leg) == straight_hand);
        let name = self.name(node, "switch", layout);
        let first = layout.station.parts.next_idx();
        let mut before = self.port(stem, layout);
        let mut straight = Setting::new();
        let mut settings = Vec::new();
        for &leg in &legs[..legs.len() - 1] {
            let point = layout.add_point(hand(leg));
            let own =
                if straight.is_empty() { name.clone() } else { layout.source.new_name(&name, 2) };
            let part = layout.add_junction(&own, Kind::Point(point));
            let side = self.port(leg, layout);
            layout
                .station
                .join(std::mem::replace(&mut before, Port::new(part, 1)), Port::new(part, 0));
            layout.station.join(Port::new(part, 2), side);
            settings
                .push((way(stem, leg), [&straight[..], &[(point, Position::Reverse)]].concat()));
            straight.push((point, Position::Normal));
        }
        let last = legs[legs.len() - 1];
        let onward = self.port(last, layout);
        layout.station.join(before, onward);
        settings.push((way(stem, last), straight));
        self.finish(first, &settings, layout);
    }

    fn crossing(&self, node: Node, ends: [usize; 4], curves: usize, layout: &mut Layout<'a>) {
        let name = self.name(node, "crossing", layout);
        let [a, b, c, d] = ends;
        let mut kind = Kind::Crossing;
        let mut settings = Vec::new();
        if curves == 1 {
            layout.note_single_slip(node, &name);
        } else if curves == 2 {
            let point = layout.add_point(None);
            kind = Kind::DoubleSlip(point);
            settings
                .extend([way(a, d), way(b, c)].map(|own| (own, vec![(point, Position::Normal)])));
            settings
                .extend([way(a, c), way(b, d)].map(|own| (own, vec![(point, Position::Reverse)])));
            if self.all_branches("straightBranch").next().is_none() {
                let message = format!(
                    "`{name}` has no `straightBranch`, so normal and reverse may be swapped"
                );
                layout.source.note(node, message);
            }
        }
        let part = layout.add_junction(&name, kind);
        for (end, index) in ends.into_iter().zip(0..) {
            let beyond = self.port(end, layout);
            layout.station.join(Port::new(part, index), beyond);
        }
        self.finish(part, &settings, layout);
    }
}
