//! What keeps other movements out of the side of a route.
//!
//! The search goes outwards from each leg that the route does not use, to the first thing that can
//! stop a movement. Here, the route over `P1` needs `P2` normal:
//!
//! ```text
//! ──A───P1────────▶   the route
//!         ╲
//! ─────────P2─────    a siding
//! ```

use std::collections::{BTreeMap, HashSet};

use station::{Kind, PartId, PointId, Port, Position, SectionId, SignalId};

use super::Layout;
use crate::RoutePlan;

/// The parts that the search from one leg may pass. What lies beyond counts as unprotected.
const MOST_PARTS: usize = 1_000;

/// The flank protection of a route.
#[derive(Debug, Default)]
pub struct Flank {
    /// No need stands twice.
    pub guards: Vec<Guard>,
    /// Each is a part of the route, and a place from which nothing stops a movement into it.
    pub unprotected: Vec<(PartId, PartId)>,
    /// Points that cannot protect, since the route needs them the other way too.
    pub torn: Vec<PointId>,
}

/// One thing that a route holds for its flank.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    /// What it is.
    pub need: Need,
    /// It is held until the route gives up this section.
    pub until: SectionId,
}

/// What flank protection asks of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// A point lies away from the route, or a derailer is on.
    Point(PointId, Position),
    /// A signal stays at stop.
    Signal(SignalId),
    /// The track between the route and its protection is free.
    Free(SectionId),
    /// The section of a protecting point is claimed. Trains may pass it.
    Seat(SectionId),
}

impl Flank {
    /// Its points and derailers.
    pub fn points(&self) -> impl Iterator<Item = (PointId, Position)> + Clone {
        self.guards.iter().filter_map(|guard| match guard.need {
            Need::Point(point, position) => Some((point, position)),
            _ => None,
        })
    }
}

struct Search<'a> {
    layout: &'a Layout<'a>,
    /// The route's own signals. Only its own train stands at them.
    own: [Option<SignalId>; 2],
    flank: Flank,
    /// With the last section of the route that has the need.
    needs: BTreeMap<Need, SectionId>,
}

impl Layout<'_> {
    /// `approach` is where the route's own train waits.
    pub fn flank(&self, route: &RoutePlan, approach: &[SectionId]) -> Flank {
        let mut search = Search {
            layout: self,
            own: [Some(route.start), route.goal_signal],
            flank: Flank::default(),
            needs: BTreeMap::new(),
        };
        loop {
            for step in &route.steps {
                let kind = self.station.parts[step.part].kind;
                let used = [Some(step.exit), kind.exit(step.exit, step.position)];
                for leg in (0..kind.ports()).filter(|&leg| !used.contains(&Some(leg))) {
                    search.from(Port::new(step.part, leg));
                }
            }
            let torn = search.needs.keys().find_map(|need| {
                let &Need::Point(point, position) = need else { return None };
                let is_torn = search.needs.contains_key(&Need::Point(point, position.opposite()))
                    || route.points.contains(&(point, position.opposite()));
                is_torn.then_some(point)
            });
            let Some(point) = torn else { break };
            search.flank.torn.push(point);
            search.flank.unprotected.clear();
            search.needs.clear();
        }
        let is_needed = |need: Need| match need {
            Need::Seat(section) => !route.sections.contains(&section),
            Need::Free(section) => {
                !route.sections.contains(&section)
                    && !approach.contains(&section)
                    && !search.needs.contains_key(&Need::Seat(section))
            }
            Need::Point(..) | Need::Signal(_) => true,
        };
        let guards = search.needs.iter().map(|(&need, &until)| Guard { need, until });
        Flank { guards: guards.filter(|guard| is_needed(guard.need)).collect(), ..search.flank }
    }
}

impl Search<'_> {
    fn from(&mut self, leg: Port) {
        let station = self.layout.station;
        let until = station.parts[leg.part].section;
        let mut seen = HashSet::new();
        // Each port by which the search leaves a part, with the index of the one before it.
        let mut trail: Vec<(Port, Option<usize>)> = vec![(leg, None)];
        let mut next = 0;
        while let Some(&(port, _)) = trail.get(next) {
            let at = next;
            next += 1;
            let Some(entry) = station.across(port) else { continue };
            let kind = station.parts[entry.part].kind;
            let guard = self.guard(entry);
            if guard.is_none() && seen.insert(entry) {
                if matches!(kind, Kind::End { .. }) || trail.len() > MOST_PARTS {
                    self.flank.unprotected.push((leg.part, entry.part));
                } else if station.signal_at(entry).is_none() {
                    let onward = |(exit, _)| (Port::new(entry.part, exit), Some(at));
                    trail.extend(kind.exits(entry.index).map(onward));
                }
                continue;
            }
            let between = std::iter::successors(Some(at), |&at| trail[at].1);
            let between = between.map(|at| Need::Free(station.parts[trail[at].0.part].section));
            let seat = match guard {
                // No train passes a derailer that is on, and a vehicle there may be past it.
                Some(Need::Point(point, _)) if point.index() >= station.points.len() => {
                    Some(Need::Free(self.layout.section_of(point)))
                }
                Some(Need::Point(point, _)) => Some(Need::Seat(self.layout.section_of(point))),
                _ => None,
            };
            self.needs.extend(between.chain(guard).chain(seat).map(|need| (need, until)));
        }
    }

    /// What stops a movement that would leave its part by `port`.
    fn guard(&self, port: Port) -> Option<Need> {
        let station = self.layout.station;
        let can_protect = |point: &PointId| !self.flank.torn.contains(point);
        if let Some(signal) = station.signal_at(port) {
            return (!self.own.contains(&Some(signal))).then_some(Need::Signal(signal));
        }
        let (point, away) = match (station.parts[port.part].kind, port.index) {
            (Kind::Point(point), 1) => (point, Position::Reverse),
            (Kind::Point(point), 2) => (point, Position::Normal),
            _ => (self.layout.derailers_on(port.part).find(can_protect)?, Position::Normal),
        };
        can_protect(&point).then_some(Need::Point(point, away))
    }
}
