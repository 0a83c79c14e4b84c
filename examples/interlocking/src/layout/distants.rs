//! Which main signal each distant signal announces.

use station::{Feature, Kind, PointId, Port, Position, Role, SignalId, Station};

use super::ways::ways;

/// A distant signal this near before a main signal is on its mast, and announces the next.
const SAME_MAST: f64 = 30.0;

/// A distant signal.
#[derive(Debug)]
pub struct Distant {
    /// Its name.
    pub name: String,
    /// Trains that have seen it leave its part by this port.
    pub at: Port,
    /// The main signal there, if they share a mast.
    pub mast: Option<SignalId>,
    /// Each main signal that may come next, with the facing points that lead to it.
    pub(crate) mains: Vec<(SignalId, Vec<(PointId, Position)>)>,
}

pub(crate) fn distants(station: &Station) -> Vec<Distant> {
    let distant = |feature: &Feature| {
        let spot = feature.spot.filter(|_| feature.is_signal_of_type("distant"))?;
        let part = Some(&station.parts[spot.part]).filter(|part| part.kind == Kind::Track)?;
        let at = Port::new(spot.part, u8::from(spot.faces_up?));
        let gap = if spot.faces_up? { part.length - spot.offset } else { spot.offset };
        let main =
            station.signal_at(at).filter(|&id| station.signals[id].role != Role::ShuntingOnly);
        let mast = main.filter(|_| gap <= SAME_MAST);
        let mains = match main.filter(|_| mast.is_none()) {
            Some(main) => vec![(main, Vec::new())],
            None => mains_after(station, at),
        };
        Some(Distant { name: feature.id.clone(), at, mast, mains })
    };
    station.features.iter().filter_map(distant).collect()
}

fn mains_after(station: &Station, port: Port) -> Vec<(SignalId, Vec<(PointId, Position)>)> {
    let facing = |step: &station::Step| match station.parts[step.part].kind {
        Kind::Point(_) if step.exit == 0 => None,
        kind => Some((kind.point()?, step.position)),
    };
    let ways = ways(station, port, f64::INFINITY, |_| true).into_iter();
    ways.filter_map(|way| Some((way.signal?, way.steps.iter().filter_map(facing).collect())))
        .collect()
}
