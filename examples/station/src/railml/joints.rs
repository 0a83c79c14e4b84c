//! Joins the tracks, and derives the sections: all that hangs together between detectors.

use std::collections::{HashMap, HashSet};

use dectab_io::xml::Node;
use index_vec::index_vec;

use super::elements::{Source, attribute, id, tag};
use crate::{Kind, PartId, Port, Section, SectionId, Station};

#[derive(Default)]
pub struct Joints<'a, 'i> {
    /// The part of each switch, crossing and track end, by its id.
    pub junctions: HashMap<&'a str, PartId>,
    connections: Vec<(Node<'a, 'i>, Port)>,
    /// Each with the element that names it.
    ends: Vec<(Node<'a, 'i>, Port)>,
    borders: HashSet<Port>,
    /// The last number that was put behind each id.
    numbers: HashMap<String, usize>,
}

impl<'a, 'i> Joints<'a, 'i> {
    /// Two sections meet at `port`.
    pub fn part_sections(&mut self, port: Port) {
        self.borders.insert(port);
    }

    pub fn add_connection(&mut self, node: Node<'a, 'i>, port: Port) {
        self.connections.push((node, port));
    }

    pub fn add_end(&mut self, node: Node<'a, 'i>, port: Port, source: &mut Source<'a, 'i>) {
        let is_end = |own: &Node| {
            matches!(tag(*own), "connection" | "bufferStop" | "openEnd" | "macroscopicNode")
        };
        match node.children().find(is_end) {
            Some(own) if tag(own) == "connection" => self.add_connection(own, port),
            Some(own) if !id(own).is_empty() => self.ends.push((own, port)),
            Some(_) => self.ends.extend(source.required(node, "id").map(|_| (node, port))),
            None => source.fault(
                node,
                format!("this `{}` has no `connection`, `bufferStop` or `openEnd`", tag(node)),
            ),
        }
    }

    /// `stem`, a dot and a number from `first`, which no element of the file has as its id.
    pub fn new_name(&mut self, stem: &str, first: usize, source: &Source) -> String {
        let number = self.numbers.entry(stem.to_owned()).or_insert(first - 1);
        loop {
            *number += 1;
            let name = format!("{stem}.{number}");
            if source.find(&name).is_none() {
                return name;
            }
        }
    }

    pub fn connect(&mut self, source: &mut Source<'a, 'i>, station: &mut Station) {
        let ports: HashMap<&str, Port> =
            self.connections.iter().map(|&(node, port)| (id(node), port)).collect();
        for &(node, port) in &self.connections {
            let (Some(name), Some(other)) =
                (source.required(node, "id"), source.target(node, "connection"))
            else {
                continue;
            };
            let back = attribute(other, "ref")
                .filter(|&back| source.find(back).is_some_and(|own| tag(own) == "connection"));
            match (back, ports.get(id(other))) {
                _ if other == node => {
                    source.fault(node, format!("the connection `{name}` refers to itself"));
                }
                (Some(back), _) if back != name => {
                    source.fault(
                        node,
                        format!(
                            "the connection `{name}` refers to `{}`, but that refers to `{back}`",
                            id(other)
                        ),
                    );
                }
                (_, Some(&other)) => station.join(port, other),
                (_, None) if source.faults.faults.is_empty() => {
                    source.fault(
                        node,
                        format!(
                            "the connection `{}` belongs to no track end, switch or crossing",
                            id(other)
                        ),
                    );
                }
                (_, None) => {}
            }
        }
        for &(node, port) in &self.ends {
            let is_open = !node.descendants().any(|own| tag(own) == "bufferStop");
            self.junctions.insert(id(node), station.add_end(id(node), port, is_open, true));
        }
        self.derive_sections(source, station);
    }

    /// A section is named after the first track in it, and numbered along that.
    fn derive_sections(&mut self, source: &Source, station: &mut Station) {
        let mut sections = index_vec![None::<SectionId>; station.parts.len()];
        for first in station.parts.indices() {
            if sections[first].is_some() || station.parts[first].kind != Kind::Track {
                continue;
            }
            let name = self.new_name(&station.parts[first].name, 1, source);
            let section = station.sections.push(Section { name });
            let mut pending = vec![first];
            while let Some(part) = pending.pop() {
                if sections[part].replace(section).is_some() {
                    continue;
                }
                station.parts[part].section = section;
                for port in
                    (0..station.parts[part].kind.ports()).map(|index| Port::new(part, index))
                {
                    let is_within = |other: &Port| {
                        !self.borders.contains(&port) && !self.borders.contains(other)
                    };
                    pending.extend(station.across(port).filter(is_within).map(|other| other.part));
                }
            }
        }
    }
}
