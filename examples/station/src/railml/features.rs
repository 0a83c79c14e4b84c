//! Makes a feature of an element, whatever its kind, so that regulations can speak of it.

use super::elements::{Node, attribute, tag};
use super::layout::Layout;
use crate::{Feature, Kind, PartId, Spot, Stretch};

/// Parts that the features may cover in all, since each of many areas could cover the whole line.
const MOST_STRETCHES: usize = 5_000_000;

/// The classes that bear on safety, and that the signal box does not work.
const UNCONTROLLED: [&str; 4] = ["level crossing", "key lock", "lock", "restriction area"];

/// `trainDetector` is `train detector`.
pub fn words(name: &str) -> String {
    let spaced = name
        .chars()
        .flat_map(|sign| sign.is_uppercase().then_some(' ').into_iter().chain(sign.to_lowercase()));
    spaced.collect::<String>().trim().to_owned()
}

/// The attributes of `node` but its id.
pub fn properties(node: Node<'_>) -> impl Iterator<Item = (String, String)> {
    let given =
        node.attributes().filter(|own| own.name() != "id" && !own.value().trim().is_empty());
    given.map(|own| (words(own.name()), own.value().trim().to_owned()))
}

/// Whether things of that `class` cover track, and do not stand at one place.
pub fn is_area(class: &str) -> bool {
    matches!(class, "tunnel" | "bridge" | "platform edge" | "service section")
}

impl<'a> Layout<'a> {
    /// With the attributes of `node`, and what it and the elements in it refer to.
    pub fn feature(&mut self, node: Node<'a>, class: &str) -> Feature {
        let mut feature = Feature::new(&self.source.name(node), class);
        feature.properties.extend(properties(node));
        // All else on a track of railML 2 lies inside it, and has features of its own.
        let inner =
            (tag(node) != "track").then(|| node.descendants().skip(1)).into_iter().flatten();
        let nested = inner
            .filter(|&child| tag(child) != "connection")
            .filter_map(|child| Some((child, attribute(child, "ref")?)));
        let named = node
            .attributes()
            .filter(|own| own.name().ends_with("Ref") || own.name() == "belongsToParent")
            .map(|own| (node, own.value().trim()));
        for (holder, name) in named.chain(nested).filter(|(_, name)| !name.is_empty()) {
            if self.source.find(name).is_none() {
                let start = format!("`{}` refers to `{}`", feature.id, name.escape_debug());
                self.source.note(holder, format!("{start}, which is not in this file"));
            }
            feature.related.push(name.to_owned());
        }
        feature
    }

    /// Adds `feature`, and tells if the signal box leaves it out though safety hangs on it.
    pub fn add_feature(&mut self, node: Node, feature: Feature) {
        let has =
            |value: &str| feature.properties.iter().any(|own| own.1.eq_ignore_ascii_case(value));
        let Feature { class, id, .. } = &feature;
        if class == "derailer" || class == "signal" && has("shunting") {
            let kind = if class == "signal" { "shunting signal" } else { class };
            let message =
                format!("the {kind} `{id}` is not controlled, unless the protection is full");
            self.source.note(node, message);
        } else if UNCONTROLLED.contains(&class.as_str())
            || class == "bridge" && has("movableBridge")
        {
            let message =
                format!("the {class} `{id}` is not controlled: routes take no heed of it");
            self.source.note(node, message);
        } else if class == "signal" && has("barrage") {
            let message = format!(
                "the barrage signal `{id}` is not controlled: no route starts or ends there"
            );
            self.source.note(node, message);
        }
        self.station.features.push(feature);
    }

    /// Tells of equipment that is out of use.
    pub fn note_unused(&mut self, node: Node<'a>) {
        let name = self.source.name(node);
        self.source.note(node, format!("`{name}` is out of use, and is read as if it were in use"));
    }

    /// Puts `feature` at the switch, crossing or track end `part`.
    pub fn place_at(&self, feature: &mut Feature, part: PartId) {
        feature.spot = Some(Spot { part, offset: 0.0, faces_up: None });
        let class = match self.station.parts[part].kind {
            Kind::End { is_open: true, .. } => "open end",
            Kind::End { is_open: false, .. } => "buffer stop",
            Kind::DoubleSlip(_) => "double slip",
            Kind::Crossing => "crossing",
            Kind::Point(_) | Kind::Track => "switch",
        };
        class.clone_into(&mut feature.class);
    }

    /// The parts of a track between two positions, for the feature of `node`.
    pub fn cover(&mut self, node: Node, track: usize, from: f64, to: f64) -> Vec<Stretch> {
        if self.covered > MOST_STRETCHES {
            return Vec::new();
        }
        let stretches = self.tracks[track].stretches(from, to);
        self.covered += stretches.len();
        if self.covered > MOST_STRETCHES {
            let limit = format!("the limit of {MOST_STRETCHES} parts in all");
            self.source.fault(node, format!("the areas cover more than {limit}"));
        }
        stretches
    }
}

/// The sign of a radius tells the side of the curve, which no rule asks for.
pub fn unsign_radius(feature: &mut Feature) {
    for (_, radius) in feature.properties.iter_mut().filter(|(name, _)| name == "radius") {
        *radius = radius.trim_start_matches('-').to_owned();
    }
}
