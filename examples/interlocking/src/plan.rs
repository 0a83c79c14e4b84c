//! What the signal box is told about its station before it starts.

use std::collections::{HashMap, HashSet};

use index_vec::{IndexVec, index_vec};
use station::{GoalId, Kind, PointId, Port, Position, RouteId, SectionId, SignalId, Station, Step};

use crate::Element;

/// The fixed data of a signal box.
#[derive(Debug)]
pub struct Plan {
    /// The routes that can be set.
    pub routes: IndexVec<RouteId, RoutePlan>,
    pub(crate) operators: Vec<String>,
    pub(crate) signals: IndexVec<SignalId, SignalPlan>,
    pub(crate) point_sections: IndexVec<PointId, SectionId>,
    pub(crate) section_points: IndexVec<SectionId, Vec<PointId>>,

    pub(crate) goals: usize,
    names: HashMap<String, Element>,
}

/// One route.
#[derive(Debug)]
pub struct RoutePlan {
    /// Its signal.
    pub start: SignalId,
    /// Where it ends.
    pub goal: GoalId,
    /// 1 for the usual way between them, and more for each detour.
    pub way: usize,
    /// In the order in which a train passes them.
    pub sections: Vec<SectionId>,
    /// With the positions that it needs.
    pub points: Vec<(PointId, Position)>,
    /// The track that it passes, since a section may branch.
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub(crate) struct SignalPlan {
    pub goal: GoalId,
    pub routes: Vec<RouteId>,
    /// The plain track before it, the nearest section first.
    pub approach: Vec<SectionId>,
}

impl Plan {
    /// A route that comes back to one of its sections, or to that before its signal, is left out,
    /// since no train could release it in sequence.
    #[must_use]
    pub fn new(
        station: &Station,
        routes: &IndexVec<RouteId, station::Route>,
        operators: &[&str],
    ) -> Self {
        let signal = |signal: &station::Signal| SignalPlan {
            goal: signal.goal,
            routes: Vec::new(),
            approach: approach(station, signal.at),
        };
        let mut signals: IndexVec<SignalId, SignalPlan> =
            station.signals.iter().map(signal).collect();
        let mut preferred: Vec<&station::Route> = routes.iter().collect();
        preferred.sort_by_cached_key(|route| {
            let turns =
                route.points(station).filter(|&(_, position)| position == Position::Reverse);
            (route.start, route.goal, turns.count(), route.steps.len())
        });
        let mut plans: IndexVec<RouteId, RoutePlan> = IndexVec::new();
        for route in preferred {
            let sections = route.sections(station);
            let mut seen = HashSet::from([signals[route.start].approach[0]]);
            let points: Vec<_> = route.points(station).collect();
            let are_distinct = points.iter().map(|&(point, _)| point).collect::<HashSet<_>>().len()
                == points.len();
            if are_distinct && sections.iter().all(|&section| seen.insert(section)) {
                let way = 1 + plans
                    .last()
                    .filter(|last| (last.start, last.goal) == (route.start, route.goal))
                    .map_or(0, |last| last.way);
                signals[route.start].routes.push(plans.push(RoutePlan {
                    start: route.start,
                    goal: route.goal,
                    way,
                    sections,
                    points,
                    steps: route.steps.clone(),
                }));
            }
        }
        let mut section_points = index_vec![Vec::new(); station.sections.len()];
        for point in station.points.indices() {
            section_points[station.point_part(point).section].push(point);
        }
        Self {
            routes: plans,
            operators: operators.iter().map(ToString::to_string).collect(),
            signals,
            point_sections: station
                .points
                .indices()
                .map(|point| station.point_part(point).section)
                .collect(),
            section_points,
            goals: station.goals.len(),
            names: names(station),
        }
    }

    /// The element of that name.
    #[must_use]
    pub fn element(&self, name: &str) -> Option<Element> {
        self.names.get(name).copied()
    }

    /// The routes that start at `signal`.
    #[must_use]
    pub fn routes_from(&self, signal: SignalId) -> &[RouteId] {
        &self.signals[signal].routes
    }
}

/// A block stands for its main section, and a crossing for its section.
fn names(station: &Station) -> HashMap<String, Element> {
    let blocks = station.blocks.iter().map(|block| (&block.name, Element::Section(block.main)));
    let crossings = station
        .parts
        .iter()
        .filter(|part| part.kind == Kind::Crossing)
        .map(|part| (&part.name, Element::Section(part.section)));
    let sections = station
        .sections
        .iter_enumerated()
        .map(|(id, section)| (&section.name, Element::Section(id)));
    let goals = station.goals.iter_enumerated().map(|(id, goal)| (&goal.name, Element::Goal(id)));
    let points =
        station.points.indices().map(|id| (&station.point_part(id).name, Element::Point(id)));
    let signals =
        station.signals.iter_enumerated().map(|(id, signal)| (&signal.name, Element::Signal(id)));
    let all = blocks.chain(crossings).chain(sections).chain(goals).chain(points).chain(signals);
    all.map(|(name, element)| (name.clone(), element)).collect()
}

/// Back from a signal to the nearest junction, end or signal of its direction.
fn approach(station: &Station, signal: Port) -> Vec<SectionId> {
    let behind = |port: &Port| {
        let behind = station.across(Port::new(port.part, 1 - port.index))?;
        (station.parts[behind.part].kind == Kind::Track && station.signal_at(behind).is_none())
            .then_some(behind)
    };
    let mut sections: Vec<SectionId> = std::iter::successors(Some(signal), behind)
        .map(|port| station.parts[port.part].section)
        .collect();
    sections.dedup();
    sections
}
