//! The net elements of the microscopic level, their lengths, and places on them.

use std::collections::{HashMap, HashSet};

use dectab_io::xml::children;

use crate::Kind;
use crate::railml::elements::{Node, Source, all, attribute, child, decimal, either, is, tag};
use crate::railml::layout::{Layout, ROUNDING, within};

/// In metres, for a net element of which the file gives no measure at all.
const ASSUMED_LENGTH: f64 = 100.0;

pub struct Net<'a> {
    /// Each with its length, in the order of [`Layout::tracks`].
    elements: Vec<(Node<'a>, f64)>,
    indices: HashMap<Node<'a>, usize>,
    /// At the two ends of each.
    mileages: Vec<Option<[f64; 2]>>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub track: usize,
    pub pos: f64,
    pub faces_up: Option<bool>,
}

/// The `name` coordinates of the first positioning system that has two, each with its share of the
/// way along `element`, in order.
fn coordinates<'a>(element: Node<'a>, name: &'static str) -> Vec<(f64, Node<'a>)> {
    let of_system = |system| {
        let mut own: Vec<_> = children(system, "intrinsicCoordinate")
            .filter_map(|own| Some((decimal(own, "intrinsicCoord")?, child(own, name)?)))
            .collect();
        own.sort_by(|one, other| one.0.total_cmp(&other.0));
        Some(own).filter(|own| own.len() > 1)
    };
    children(element, "associatedPositioningSystem").find_map(of_system).unwrap_or_default()
}

/// Whether routes hang on this `location`.
fn is_vital(location: Node) -> bool {
    let vital = ["signalIS", "trainDetectionElement", "switchIS", "crossing", "bufferStop"];
    location.parent().is_some_and(|owner| vital.contains(&tag(owner)))
}

/// The line that `element` draws.
pub fn outline(element: Node) -> Vec<[f64; 2]> {
    let points = coordinates(element, "geometricCoordinate").into_iter();
    points.filter_map(|(_, own)| Some([decimal(own, "x")?, decimal(own, "y")?])).collect()
}

/// The mileage at the two ends of `element`, with one of the coordinates.
fn mileage(element: Node<'_>) -> Option<([f64; 2], Node<'_>)> {
    let own = coordinates(element, "linearCoordinate");
    let [first, last] = [own.first()?, own.last()?];
    let ends = [decimal(first.1, "measure")?, decimal(last.1, "measure")?];
    (last.0 - first.0 >= 1.0 && (ends[1] - ends[0]).abs() > 0.0).then_some((ends, first.1))
}

/// The length of each net element that a `track` covers alone and in full.
fn track_lengths<'a>(objects: &[Node<'a>]) -> HashMap<&'a str, f64> {
    let length = |&track: &Node<'a>| {
        let [span] = all(track, "associatedNetElement").collect::<Vec<_>>()[..] else {
            return None;
        };
        let [from, to] = [("intrinsicCoordBegin", 0.0), ("intrinsicCoordEnd", 1.0)]
            .map(|(name, otherwise)| decimal(span, name).unwrap_or(otherwise));
        let is_whole =
            (to - from).abs() >= 1.0 && decimal(span, "posBegin").is_none_or(|pos| pos <= 0.0);
        let physical = children(track, "length").find(|&own| is(own, "type", "physical"))?;
        let length = decimal(physical, "value").filter(|&own| is_whole && own > 0.0)?;
        Some((attribute(span, "netElementRef")?, length))
    };
    objects.iter().filter(|&&own| tag(own) == "track").filter_map(length).collect()
}

fn length<'a>(node: Node<'a>, of_track: Option<f64>, source: &mut Source<'a>) -> f64 {
    if attribute(node, "length").is_some() {
        let length = source.number(node, "length").unwrap_or(ASSUMED_LENGTH);
        if length < 0.0 {
            source.fault(node, format!("`length` is {length}, and cannot be negative"));
        }
        return length.abs();
    }
    let system = |own| source.find(attribute(own, "positioningSystemRef")?);
    if let Some(length) = of_track {
        return length;
    }
    if let Some(([from, to], own)) = mileage(node) {
        let unit =
            system(own).and_then(|own| attribute(own, "units")).unwrap_or_default().to_lowercase();
        if unit != "km" && !unit.starts_with("kilomet") {
            return (to - from).abs();
        }
        // Some exports say km, and write metres.
        let name = source.name(node);
        source.note(
            node,
            format!("the net element `{name}` has no length, so its mileage is read as kilometres"),
        );
        return (to - from).abs() * 1000.0;
    }
    // EPSG 4326 is in degrees.
    let datum = all(node, "geometricCoordinate").next().and_then(system);
    let is_in_degrees = datum
        .and_then(|own| attribute(own, "crsDefinition"))
        .is_some_and(|own| own.contains("4326"));
    let drawn: f64 = outline(node)
        .windows(2)
        .map(|own| (own[1][0] - own[0][0]).hypot(own[1][1] - own[0][1]))
        .sum();
    let (length, reading) = if drawn > 0.0 && !is_in_degrees {
        (drawn, "its coordinates are read as metres".to_owned())
    } else {
        (
            ASSUMED_LENGTH,
            format!("{ASSUMED_LENGTH} m are assumed, and distances over it mean nothing"),
        )
    };
    let name = source.name(node);
    source.note(node, format!("the net element `{name}` has no length, so {reading}"));
    length
}

impl<'a> Net<'a> {
    pub fn read(infrastructure: Node<'a>, objects: &[Node<'a>], source: &mut Source<'a>) -> Self {
        let [mut fine, mut coarse] = [(); 2].map(|()| HashSet::new());
        for level in all(infrastructure, "level") {
            let members =
                children(level, "networkResource").filter_map(|own| attribute(own, "ref"));
            if is(level, "descriptionLevel", "Micro") { &mut fine } else { &mut coarse }
                .extend(members);
        }
        let of_tracks = track_lengths(objects);
        let mut elements = Vec::new();
        for node in all(infrastructure, "netElements").flat_map(|list| children(list, "netElement"))
        {
            let id = attribute(node, "id").unwrap_or_default();
            let is_coarse = coarse.contains(id) && !fine.contains(id);
            if !is_coarse && all(node, "elementPart").next().is_none() {
                elements.push((node, length(node, of_tracks.get(id).copied(), source)));
            }
        }
        if elements.is_empty() {
            let message = "the infrastructure has no net element of the microscopic level";
            source.fault(infrastructure, message.to_owned());
        }
        let mileages = elements.iter().map(|own| Some(mileage(own.0)?.0)).collect();
        Self { mileages, indices: elements.iter().map(|own| own.0).zip(0..).collect(), elements }
    }

    /// Lays the net elements, with each crossing that lies inside two of them.
    pub fn lay(&self, objects: &[Node<'a>], layout: &mut Layout<'a>) {
        let mut crossings = vec![Vec::new(); self.elements.len()];
        for &node in objects.iter().filter(|&&own| tag(own) == "crossing") {
            let places = self.places(node, &mut layout.source);
            if places.len() == 2 && places.iter().any(|&own| self.end_at(own).is_none()) {
                for own in places {
                    crossings[own.track].push((own.pos, node));
                }
            }
        }
        for (&(node, length), mut own) in self.elements.iter().zip(crossings) {
            own.sort_by(|one, other| one.0.total_cmp(&other.0));
            layout.lay(node, [0.0, length], &own, |layout, crossing| {
                if let Some(&part) = layout.junctions.get(&crossing) {
                    return vec![(part, [1, 2])];
                }
                let name = layout.source.name(crossing);
                let part = layout.add_junction(&name, Kind::Crossing);
                layout.junctions.insert(crossing, part);
                vec![(part, [0, 3])]
            });
        }
    }

    /// The net element that the attribute `name` refers to, unless it is of a coarser level.
    pub fn track(&self, node: Node<'a>, name: &str, source: &mut Source<'a>) -> Option<usize> {
        self.indices.get(&source.target(node, name, "netElement")?).copied()
    }

    /// The same for a location. One that leads nowhere is a fault only if it is vital.
    fn located(&self, location: Node<'a>, source: &mut Source<'a>) -> Option<usize> {
        let id = attribute(location, "netElementRef").unwrap_or_default();
        if !is_vital(location) && source.find_all("netElement", id).is_empty() {
            let start = format!("this `{}` refers to `{}`", tag(location), id.escape_debug());
            source.note(location, format!("{start}, which is no net element, and is left out"));
            return None;
        }
        self.track(location, "netElementRef", source)
    }

    /// Which end of its net element `place` lies at, if at any.
    pub fn end_at(&self, place: Place) -> Option<usize> {
        let gaps = [place.pos, self.elements[place.track].1 - place.pos];
        let end = usize::from(gaps[1] < gaps[0]);
        (gaps[end] <= ROUNDING).then_some(end)
    }

    /// A position, from metres, a share of the length, or a mileage, whose names are given.
    fn pos(
        &self,
        node: Node<'a>,
        track: usize,
        names: [&'static str; 3],
        source: &mut Source<'a>,
    ) -> Option<f64> {
        let (element, length) = self.elements[track];
        let [metres, share, measure] = names;
        let has = |name| attribute(node, name).is_some();
        let pos = if has(metres) && (!has(share) || attribute(element, "length").is_some()) {
            source.number(node, metres)?
        } else if has(share) {
            source.number(node, share)? * length
        } else {
            let measure = decimal(child(node, measure)?, "measure")?;
            let [from, to] = self.mileages[track]?;
            (measure - from) / (to - from) * length
        };
        let name = source.name(element);
        let placed = within((pos * 1e6).round() / 1e6, [0.0, length], &name);
        match &placed {
            Err(cause) if is_vital(node) => source.fault(node, cause.clone()),
            Err(cause) => source.note(node, format!("{cause}, so that end of the track is taken")),
            Ok(_) => {}
        }
        Some(placed.unwrap_or(pos.clamp(0.0, length)))
    }

    pub fn places(&self, node: Node<'a>, source: &mut Source<'a>) -> Vec<Place> {
        let place = |location| {
            let track = self.located(location, source)?;
            let pos =
                self.pos(location, track, ["pos", "intrinsicCoord", "linearCoordinate"], source)?;
            Some(Place {
                track,
                pos,
                faces_up: either(location, "applicationDirection", ["normal", "reverse"]),
            })
        };
        children(node, "spotLocation").filter_map(place).collect()
    }

    /// Where `node` stands, or else the element that it belongs to.
    pub fn place(&self, node: Node<'a>, source: &mut Source<'a>) -> Option<Place> {
        let own = self.places(node, source).first().copied();
        own.or_else(|| {
            self.places(source.find(attribute(node, "belongsToParent")?)?, source).first().copied()
        })
    }

    /// Each net element that `node` covers, with the two positions on it.
    pub fn spans(&self, node: Node<'a>, source: &mut Source<'a>) -> Vec<(usize, f64, f64)> {
        let span = |own| {
            let track = self.located(own, source)?;
            let from = self.pos(
                own,
                track,
                ["posBegin", "intrinsicCoordBegin", "linearCoordinateBegin"],
                source,
            );
            let to = self.pos(
                own,
                track,
                ["posEnd", "intrinsicCoordEnd", "linearCoordinateEnd"],
                source,
            );
            let [from, to] = [from.unwrap_or(0.0), to.unwrap_or(self.elements[track].1)];
            Some((track, from.min(to), from.max(to)))
        };
        all(node, "associatedNetElement").filter_map(span).collect()
    }
}
