//! The station as facts: what its file says, and how its texts read. Nothing here is derived.

use std::collections::BTreeSet;

use station::{Kind, Station};

use super::program::Program;
use super::terms::{number, quoted};
use crate::facts::{adjective, is_kind, key};
use crate::value::{Dimension, Quantity};

/// In metres. A shortest path passes a part up to twelve times: by four ports, in three states.
pub const LONGEST_TRACK: f64 = 5e7;

pub fn write(program: &mut Program, station: &Station) {
    program.text += "% ---- The station ----\n\n";
    for (feature, object) in station.features.iter().zip(1..) {
        let [id, class] = [&feature.id, &feature.class].map(|own| quoted(own));
        program.fact(&format!("object({object},{id},{class})"));
        for (name, value) in &feature.properties {
            program.fact(&format!("attribute({object},{},{})", quoted(name), quoted(value)));
        }
        for other in &feature.related {
            program.fact(&format!("refers({object},{})", quoted(other)));
        }
        if let Some(spot) = feature.spot {
            let part = spot.part.index();
            program.fact(&format!("stands({object},{part},{})", number(spot.offset)));
            if let Some(is_up) = spot.faces_up {
                program.fact(&format!("faces({object},{})", if is_up { "up" } else { "down" }));
            }
        }
        for (stretch, count) in feature.stretches.iter().zip(1..) {
            let [from, to] = [stretch.from, stretch.to].map(number);
            program.fact(&format!("covers({object},{count},{},{from},{to})", stretch.part.index()));
        }
    }
    for (index, part) in station.parts.iter().enumerate() {
        let kind = match part.kind {
            Kind::Track => "track",
            Kind::Point(_) => "switch",
            Kind::Crossing => "crossing",
            Kind::DoubleSlip(_) => "double_slip",
            Kind::End { .. } => "end",
        };
        let name = quoted(&part.name);
        program.fact(&format!("part({index},{name},{kind},{})", number(part.length)));
        for (port, link) in part.links.iter().enumerate() {
            let Some(link) = link else { continue };
            program.fact(&format!("link({index},{port},{},{})", link.part.index(), link.index));
        }
    }
}

/// clingo cannot look into a string. `given` has the properties and values of the definitions.
pub fn write_readings(program: &mut Program, station: &Station, given: &[(String, &str)]) {
    program.text += "\n% ---- How each text reads ----\n\n";
    let classes: BTreeSet<&str> = station.features.iter().map(|own| own.class.as_str()).collect();
    let mut texts = BTreeSet::new();
    let mut kinds = BTreeSet::new();
    let mut adjectives = BTreeSet::new();
    for feature in &station.features {
        texts.insert(feature.id.as_str());
        for (name, value) in &feature.properties {
            texts.insert(value);
            if is_kind(name) {
                kinds.insert(name);
                adjectives.insert((value.as_str(), feature.class.as_str()));
            }
        }
    }
    for (name, value) in given {
        texts.insert(value);
        adjectives.extend(classes.iter().filter(|_| is_kind(name)).map(|&class| (*value, class)));
    }
    for text in texts {
        let [own, lower, key] = [text, &text.to_lowercase(), &key(text)].map(quoted);
        program.fact(&format!("text({own},{lower},{key})"));
        if let Some(quantity) = Quantity::of_text(text) {
            let unit = unit(quantity.dimension);
            program.fact(&format!("number({own},{},{unit})", number(quantity.number)));
        }
    }
    for name in kinds {
        program.fact(&format!("kind({})", quoted(name)));
    }
    for (value, class) in adjectives {
        for word in BTreeSet::from([key(value), adjective(value, class)]) {
            program.fact(&format!("adjective({})", [value, class, &word].map(quoted).join(",")));
        }
    }
}

pub fn unit(dimension: Option<Dimension>) -> &'static str {
    match dimension {
        Some(Dimension::Length) => "m",
        Some(Dimension::Speed) => "kmh",
        None => "none",
    }
}
