//! Finds the distant signals, derailers and platforms among a station's features, since the track
//! does not know them.

use std::collections::HashMap;

use station::{Feature, Kind, PartId, Port, Station};

/// In metres. A distant signal this near to a main signal shares its mast.
const SAME_PLACE: f64 = 0.5;

/// A signal that announces the next main signal.
#[derive(Clone, Debug)]
pub struct Distant {
    /// Its id.
    pub id: String,
    /// It is seen by trains that will leave a part by this port.
    pub towards: Port,
    /// Whether it stands with the main signal at that port, and so announces the one after it.
    pub shares_mast: bool,
    /// Metres to that port.
    pub(crate) distance: f64,
}

/// A platform's edge.
pub struct Edge<'a> {
    pub feature: &'a Feature,
    /// The part that has most of it, and shows its name.
    pub main: PartId,
    /// Whether it lies to the left of a train that runs up, if the file tells.
    pub is_left: Option<bool>,
}

fn has(feature: &Feature, name: &str, value: &str) -> bool {
    feature.properties.iter().any(|own| own.0 == name && own.1.eq_ignore_ascii_case(value))
}

/// Those nearest to their port come first.
pub fn distants(station: &Station) -> Vec<Distant> {
    let mains: HashMap<&str, Port> =
        station.signals.iter().map(|own| (&*own.name, own.at)).collect();
    let distant = |feature: &Feature| {
        let id = feature.id.clone();
        // A main signal may have been moved from its spot to the nearest border.
        if let Some(&towards) = mains.get(&*id) {
            return Some(Distant { id, towards, shares_mast: true, distance: 0.0 });
        }
        let spot = feature.spot.filter(|spot| station.parts[spot.part].kind == Kind::Track)?;
        let faces_up = spot.faces_up?;
        let towards = Port::new(spot.part, faces_up.into());
        let length = station.parts[spot.part].length;
        let distance = if faces_up { length - spot.offset } else { spot.offset };
        let shares_mast = distance < SAME_PLACE && station.signal_at(towards).is_some();
        Some(Distant { id, towards, shares_mast, distance })
    };
    let announces = |own: &&Feature| {
        own.class == "signal" && (has(own, "type", "distant") || has(own, "type", "combined"))
    };
    let mut all: Vec<Distant> =
        station.features.iter().filter(announces).filter_map(distant).collect();
    all.sort_by(|one, other| one.distance.total_cmp(&other.distance));
    all
}

/// The indexes of the `derailers`, by the nearer end of their part.
pub fn derailers(station: &Station, derailers: &[(&str, PartId)]) -> HashMap<Port, Vec<usize>> {
    let features = station.features.iter().filter(|own| own.class == "derailer");
    let offsets: HashMap<&str, f64> =
        features.filter_map(|own| Some((&*own.id, own.spot?.offset))).collect();
    let mut near: HashMap<Port, Vec<usize>> = HashMap::new();
    for (index, &(id, part)) in derailers.iter().enumerate() {
        let is_up = offsets.get(id).is_some_and(|offset| 2.0 * offset > station.parts[part].length);
        near.entry(Port::new(part, is_up.into())).or_default().push(index);
    }
    near
}

pub fn edges(station: &Station) -> Vec<Edge<'_>> {
    let is_platform = |own: &&Feature| matches!(&*own.class, "platform" | "platform edge");
    let edges = station.features.iter().filter(is_platform).filter_map(|feature| {
        let plain =
            feature.stretches.iter().filter(|own| station.parts[own.part].kind == Kind::Track);
        let main =
            plain.max_by(|one, other| (one.to - one.from).total_cmp(&(other.to - other.from)));
        let side = ["left", "right"].into_iter().find(|side| has(feature, "side", side));
        Some(Edge { feature, main: main?.part, is_left: side.map(|side| side == "left") })
    });
    edges.collect()
}
