//! Derives the sections: all that hangs together between borders.

use std::collections::{HashMap, HashSet};

use index_vec::{IndexVec, index_vec};

use super::borders::{Border, SAME_PLACE};
use super::elements::Node;
use super::layout::Layout;
use crate::feature::metres;
use crate::{Feature, Kind, PartId, Port, Section, SectionId, Station, Stretch};

/// A section as the file's interlocking has it.
pub struct Declared<'a> {
    pub node: Node<'a>,
    /// Its detectors and track ends.
    pub limits: Vec<Node<'a>>,
    pub feature: Feature,
}

/// The track between some borders.
struct Regions {
    of_part: IndexVec<PartId, usize>,
    /// The first plain part of each.
    firsts: Vec<PartId>,
}

impl Regions {
    fn between<'b>(station: &Station, borders: impl Iterator<Item = &'b Border<'b>>) -> Self {
        // A track end lies in the section before it, whatever stands there.
        let is_plain = |port: &Port| station.parts[port.part].kind == Kind::Track;
        let sides = |own: &Border| Some([own.port, station.across(own.port).filter(is_plain)?]);
        let borders: HashSet<Port> = borders.filter_map(sides).flatten().collect();
        let mut found = index_vec![None; station.parts.len()];
        let mut firsts = Vec::new();
        for first in station.parts.indices() {
            if found[first].is_some() || station.parts[first].kind != Kind::Track {
                continue;
            }
            let mut pending = vec![first];
            while let Some(part) = pending.pop() {
                if found[part].is_none() {
                    found[part] = Some(firsts.len());
                    let ports = (0..4).map(|index| Port::new(part, index));
                    let open = ports.filter(|port| !borders.contains(port));
                    pending.extend(open.filter_map(|port| Some(station.across(port)?.part)));
                }
            }
            firsts.push(first);
        }
        Self { of_part: found.into_iter().map(Option::unwrap_or_default).collect(), firsts }
    }
}

/// Gives `layout` its sections, and returns their features. A section has the name of the one that
/// is `declared` in its place. Else it is named after the first track in it, and numbered along that.
pub fn derive<'a>(
    layout: &mut Layout<'a>,
    borders: &[Border<'a>],
    declared: &[Declared<'a>],
) -> Vec<Feature> {
    if !layout.source.is_sound() {
        return Vec::new();
    }
    let sections = Regions::between(&layout.station, borders.iter());
    let real = borders.iter().filter(|border| !border.detectors.is_empty());
    let detected = Regions::between(&layout.station, real);
    let owners = owners(layout, borders, &detected, declared);
    let mut sizes = vec![0; detected.firsts.len()];
    for &first in &sections.firsts {
        sizes[detected.of_part[first]] += 1;
    }
    let mut features = Vec::new();
    for &first in &sections.firsts {
        let region = detected.of_part[first];
        let feature = match owners.get(&region) {
            Some(own) if sizes[region] == 1 => own.feature.clone(),
            owner => {
                let stem = owner.map_or(&layout.station.parts[first].name, |own| &own.feature.id);
                Feature::new(&layout.source.new_name(stem, 1), "section")
            }
        };
        layout.station.sections.push(Section { name: feature.id.clone() });
        features.push(feature);
    }
    for (part, own) in layout.station.parts.iter_mut_enumerated() {
        own.section = SectionId::new(sections.of_part[part]);
        features[own.section.index()].stretches.push(Stretch { part, from: 0.0, to: own.length });
    }
    let tracks: HashMap<&str, Node> =
        layout.tracks.iter().map(|own| (&*own.name, own.node)).collect();
    for (feature, &first) in features.iter_mut().zip(&sections.firsts) {
        let length = feature.stretches.iter().map(|stretch| stretch.to).sum();
        feature.properties.push(("length".to_owned(), metres(length)));
        if length < SAME_PLACE {
            let message = format!("the section `{}` has no length between its borders", feature.id);
            layout.source.note(tracks[&*layout.station.parts[first].name], message);
        }
    }
    features
}

/// For each region between detectors, the declared section that has just its limits.
fn owners<'d, 'a>(
    layout: &mut Layout<'a>,
    borders: &[Border<'a>],
    regions: &Regions,
    declared: &'d [Declared<'a>],
) -> HashMap<usize, &'d Declared<'a>> {
    // For each limit, its border and the regions on its two sides.
    let mut limits: HashMap<Node, (Option<Port>, [usize; 2])> = HashMap::new();
    let mut exits = vec![0; regions.firsts.len()];
    limits.extend(
        layout.junctions.iter().map(|(&end, &part)| (end, (None, [regions.of_part[part]; 2]))),
    );
    for border in borders {
        let other = layout.station.across(border.port).unwrap_or(border.port);
        let sides = [border.port, other].map(|port| regions.of_part[port.part]);
        let exit = (sides[0] != sides[1]).then_some(border.port);
        for side in sides {
            exits[side] += usize::from(exit.is_some());
        }
        limits.extend(border.detectors.iter().map(|&detector| (detector, (exit, sides))));
    }
    let mut owners = HashMap::new();
    for section in declared {
        let own: Vec<_> = section.limits.iter().filter_map(|node| limits.get(node)).collect();
        let named: HashSet<Port> = own.iter().filter_map(|limit| limit.0).collect();
        let mut fitting = own.first().map(|limit| limit.1.to_vec()).unwrap_or_default();
        fitting.dedup();
        fitting.retain(|region| {
            exits[*region] == named.len() && own.iter().all(|limit| limit.1.contains(region))
        });
        match fitting[..] {
            [region] if !owners.contains_key(&region) => drop(owners.insert(region, section)),
            _ => {
                let name = &section.feature.id;
                let message = format!("the limits of `{name}` enclose no section of its own");
                layout.source.note(section.node, format!("{message}, so it is left out"));
            }
        }
    }
    owners
}
