//! Resolves the names of a module, and joins its elements.

mod signals;

use std::collections::{HashMap, HashSet};

use super::parse::{self, Endpoint, Link, Module};
use super::words::Word;
use crate::fault::Faults;
use crate::feature::metres;
use crate::{
    Block, Feature, Kind, PartId, Point, Port, Section, SectionId, Spot, Station, Stretch,
};

#[derive(Clone, Copy)]
enum Element {
    Segment(SectionId),
    /// An index into the module's signals.
    Signal(usize),
    Junction(PartId),
    /// Its first and last part.
    Block(PartId, PartId),
    Broken,
}

const CROSSED_PORTS: [&str; 4] = ["down1", "down2", "up1", "up2"];

struct Builder<'a> {
    module: &'a Module<'a>,
    faults: &'a mut Faults,
    station: Station,
    names: HashMap<&'a str, (Element, usize)>,
    /// The first element on each segment.
    users: HashMap<SectionId, (Word<'a>, PartId)>,
    link_lines: HashMap<Port, usize>,
    /// The place and the line of each signal that the layout names.
    places: HashMap<usize, (Port, usize)>,
}

pub(super) fn station<'a>(module: &'a Module<'a>, faults: &'a mut Faults) -> Station {
    let station = Station {
        name: module.name.to_owned(),
        inventory: module.inventory.clone(),
        ..Station::default()
    };
    let mut builder = Builder {
        module,
        faults,
        station,
        names: HashMap::new(),
        users: HashMap::new(),
        link_lines: HashMap::new(),
        places: HashMap::new(),
    };
    for &(name, length) in &module.segments {
        let section = builder.station.sections.push(Section { name: name.text.to_owned() });
        builder.station.inventory.lengths.push(length);
        builder.declare(name, Element::Segment(section));
    }
    module
        .signals
        .iter()
        .enumerate()
        .for_each(|(index, signal)| builder.declare(signal.name, Element::Signal(index)));
    module.blocks.iter().for_each(|block| builder.block(block));
    builder.junctions();
    module.links.iter().for_each(|link| builder.link(link));
    builder.signals();
    builder.ends();
    for &block in &module.reversed {
        builder.find(block, "block", |element| matches!(element, Element::Block(..)).then_some(()));
        let note = format!("the reverser of `{}` is not controlled", block.text);
        builder.faults.note(block.line, note);
    }
    if builder.station.parts.is_empty() && builder.faults.faults.is_empty() {
        builder.faults.add(1, "the module has no track".to_owned());
    }
    builder.station
}

impl<'a> Builder<'a> {
    fn declare(&mut self, name: Word<'a>, element: Element) {
        match self.names.get(name.text) {
            Some(&(_, line)) => self.faults.add(
                name.line.max(line),
                format!("`{}` is declared in line {} already", name.text, name.line.min(line)),
            ),
            None => drop(self.names.insert(name.text, (element, name.line))),
        }
    }

    fn find<T>(
        &mut self,
        name: Word,
        sort: &str,
        pick: impl FnOnce(Element) -> Option<T>,
    ) -> Option<T> {
        let element = self.names.get(name.text).map(|&(element, _)| element);
        let found = element.and_then(pick);
        if found.is_none()
            && !matches!(element, Some(Element::Broken))
            && !self.module.broken.contains(name.text)
        {
            self.faults.add(name.line, format!("there is no {sort} `{}`", name.text));
        }
        found
    }

    /// Points may share a segment, and the first has its length.
    fn part_on(&mut self, segment: Word, user: Word<'a>, name: &str, kind: Kind) -> Option<PartId> {
        let section = self.find(segment, "segment", |element| {
            if let Element::Segment(section) = element { Some(section) } else { None }
        })?;
        let first = self.users.get(&section).copied();
        if let Some((other, _)) =
            first.filter(|&(_, part)| self.station.parts[part].kind == Kind::Track)
        {
            self.faults.add(
                segment.line,
                format!(
                    "the segment `{}` belongs to `{}` in line {} already",
                    segment.text, other.text, other.line
                ),
            );
        }
        let length = if first.is_some() { 0.0 } else { self.station.inventory.lengths[section] };
        let part = self.station.add_part(name, kind, length, section);
        self.users.entry(section).or_insert((user, part));
        let stretches = vec![Stretch { part, from: 0.0, to: length }];
        self.station.features.extend(first.is_none().then(|| {
            Feature {
                stretches,
                ..Feature::new(segment.text, "section")
                    .with("length", &metres(length))
                    .with("kind", "segment")
            }
        }));
        Some(part)
    }

    fn block(&mut self, block: &parse::Block<'a>) {
        let parts: Vec<Option<PartId>> = block
            .segments
            .iter()
            .map(|&(segment, _)| self.part_on(segment, block.name, segment.text, Kind::Track))
            .collect();
        let Some(parts) = parts.into_iter().collect::<Option<Vec<PartId>>>() else {
            return self.declare(block.name, Element::Broken);
        };
        for pair in parts.windows(2) {
            self.station.join(Port::new(pair[0], 1), Port::new(pair[1], 0));
        }
        let mut feature =
            Feature::new(block.name.text, if block.is_platform { "platform" } else { "block" });
        for &part in &parts {
            self.station.parts[part].block = Some(self.station.blocks.len());
            feature.stretches.push(Stretch {
                part,
                from: 0.0,
                to: self.station.parts[part].length,
            });
        }
        let length: f64 = feature.stretches.iter().map(|stretch| stretch.to).sum();
        feature.properties.push(("length".to_owned(), metres(length)));
        feature
            .properties
            .extend(block.limit.iter().map(|limit| ("limit".to_owned(), format!("{limit}km/h"))));
        feature
            .properties
            .extend(block.trains.iter().map(|kind| ("trains".to_owned(), kind.text.to_owned())));
        feature.related =
            block.segments.iter().map(|(segment, _)| segment.text.to_owned()).collect();
        self.station.features.push(feature);
        let Word { text: name, line, .. } = block.name;
        if block.limit.is_some() {
            self.faults.note(line, format!("the speed limit of `{name}` is not enforced"));
        }
        if !block.trains.is_empty() {
            let note = format!("`{name}` is for some types of train, but routes let any train in");
            self.faults.note(line, note);
        }
        let main = self.station.parts
            [parts[block.segments.iter().position(|&(_, is_main)| is_main).unwrap_or(0)]]
        .section;
        self.station.blocks.push(Block {
            name: block.name.text.to_owned(),
            main,
            is_reversed: block.is_reversed,
            parts: parts.iter().zip(&block.segments).map(|(&part, own)| (part, own.1)).collect(),
            limit: block.limit,
            train_types: block.trains.iter().map(|kind| kind.text.to_owned()).collect(),
        });
        self.declare(block.name, Element::Block(parts[0], parts[parts.len() - 1]));
    }

    /// Only its ports in the layout tell a double slip from a point.
    fn junctions(&mut self) {
        let endpoints = self.module.links.iter().flat_map(|link| link.ends);
        let mut balance: HashMap<&str, isize> = HashMap::new();
        for Endpoint { element, port } in endpoints {
            *balance.entry(element.text).or_default() +=
                if port.is_some_and(|port| CROSSED_PORTS.iter().any(|name| port.is(name))) {
                    1
                } else {
                    -1
                };
        }
        for &(name, segment, initial) in &self.module.junctions {
            let point = self.station.points.next_idx();
            let is_crossed = balance.get(name.text).is_some_and(|&balance| balance > 0);
            let (kind, class) = match initial {
                None => (Kind::Crossing, "crossing"),
                Some(_) if is_crossed => (Kind::DoubleSlip(point), "double slip"),
                Some(_) => (Kind::Point(point), "switch"),
            };
            let part = self.part_on(segment, name, name.text, kind);
            self.declare(name, part.map_or(Element::Broken, Element::Junction));
            let Some(part) = part else { continue };
            self.station.points.extend(initial.map(|initial| Point {
                part,
                initial,
                turns_left: None,
            }));
            let spot =
                Some(Spot { part, offset: self.station.parts[part].length / 2.0, faces_up: None });
            let mut feature = Feature {
                spot,
                related: vec![segment.text.to_owned()],
                ..Feature::new(name.text, class)
            };
            feature
                .properties
                .extend(initial.map(|initial| ("initial".to_owned(), initial.to_string())));
            self.station.features.push(feature);
        }
    }

    fn port(&mut self, Endpoint { element, port }: Endpoint) -> Option<Port> {
        let is_track = |element| {
            matches!(element, Element::Junction(_) | Element::Block(..)).then_some(element)
        };
        let ports: Vec<(&str, Port)> =
            match self.find(element, "block, point or crossing", is_track)? {
                Element::Block(first, last) => {
                    vec![("down", Port::new(first, 0)), ("up", Port::new(last, 1))]
                }
                Element::Junction(part) => port_names(self.station.parts[part].kind)
                    .iter()
                    .zip(0..)
                    .map(|(&name, index)| (name, Port::new(part, index)))
                    .collect(),
                _ => return None,
            };
        let found = ports.iter().find(|(name, _)| port.is_some_and(|port| port.is(name)));
        if found.is_none() {
            let names: Vec<String> = ports.iter().map(|(name, _)| format!("`{name}`")).collect();
            let written = port.map_or(String::new(), |port| format!(" `{}`", port.text));
            self.faults.add(
                element.line,
                format!("`{}` has no port{written} here, but {}", element.text, names.join(", ")),
            );
        }
        found.map(|&(_, port)| port)
    }

    fn link(&mut self, &Link { ends: [one, other], is_directed }: &Link<'a>) {
        let is_signal = |end: Endpoint| {
            end.port.is_none()
                && !matches!(
                    self.names.get(end.element.text),
                    Some((Element::Block(..) | Element::Junction(_), _))
                )
        };
        match (is_signal(one), is_signal(other)) {
            (true, _) => return self.place(one.element, other),
            (_, true) => return self.place(other.element, one),
            _ => {}
        }
        let from = self.port(one);
        let to = self.port(other);
        let line = other.element.line;
        let blocks = [from, to].map(|port| self.station.parts[port?.part].block);
        if let (Some(from), Some(to), true) =
            (from, to, blocks[0].is_some() && blocks[0] == blocks[1] && from != to)
        {
            if is_directed {
                self.make_one_way(other.element, from, to);
            }
            return;
        }
        if is_directed {
            let note = format!(
                "trains may pass both ways between `{}` and `{}`: `->` gives a direction only \
                 between the two ends of one block",
                one.element.text, other.element.text
            );
            self.faults.note(line, note);
        }
        for (port, end) in [(from, one), (to, other)] {
            if let Some(first) = port.and_then(|port| self.link_lines.insert(port, line)) {
                let name = end.port.map_or("", |port| port.text);
                self.faults.add(
                    line,
                    format!(
                        "the port `{}.{name}` is used in line {first} already",
                        end.element.text
                    ),
                );
            }
        }
        if let (Some(from), Some(to)) = (from, to) {
            self.station.join(from, to);
        }
    }

    fn make_one_way(&mut self, block: Word, from: Port, to: Port) {
        let exit = usize::from(to.index);
        let barred = self.station.parts[to.part].no_entry;
        if !barred.contains(&true) {
            for part in from.part.min(to.part).index()..=from.part.max(to.part).index() {
                self.station.parts[part].no_entry[exit] = true;
            }
        } else if !barred[exit] {
            let message = format!("`{}` is one-way in the other direction already", block.text);
            self.faults.add(block.line, message);
        }
    }

    /// The line goes on past a signal that can be cleared. Any other loose end is a buffer stop.
    fn ends(&mut self) {
        let is_halt = |signal: &&parse::Signal| signal.kind.text.eq_ignore_ascii_case("halt");
        let fixed: HashSet<&str> =
            self.module.signals.iter().filter(is_halt).map(|signal| signal.name.text).collect();
        for part in self.station.parts.indices() {
            let own = self.station.parts[part].clone();
            for port in (0..own.kind.ports())
                .map(|index| Port::new(part, index))
                .filter(|port| own.links[usize::from(port.index)].is_none())
            {
                let element = own.block.map_or(&own.name, |block| &self.station.blocks[block].name);
                let name = format!("{element}.{}", port_names(own.kind)[usize::from(port.index)]);
                if own.kind != Kind::Track && self.faults.faults.is_empty() {
                    self.faults.note(
                        self.names[element.as_str()].1,
                        format!("the port `{name}` leads nowhere"),
                    );
                }
                let is_open = self.station.signal_at(port).is_some_and(|signal| {
                    !fixed.contains(self.station.signals[signal].name.as_str())
                });
                let part = self.station.add_end(&name, port, is_open, false);
                let spot = Some(Spot { part, offset: 0.0, faces_up: None });
                self.station.features.push(Feature {
                    spot,
                    ..Feature::new(&name, if is_open { "open end" } else { "buffer stop" })
                });
            }
        }
    }
}

fn port_names(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Point(_) => &["stem", "straight", "side"],
        Kind::Crossing | Kind::DoubleSlip(_) => &CROSSED_PORTS,
        Kind::Track | Kind::End { .. } => &["down", "up"],
    }
}
