//! What the signal box is told about its station before it starts.

use std::collections::{HashMap, HashSet};

use index_vec::{IndexVec, index_vec};
use station::{
    GoalId, Kind, PartId, PointId, Port, Position, Role, RouteId, SectionId, SignalId, Station,
    Step,
};

use crate::layout::{self, Ahead, Layout};
use crate::{Derailer, Distant, Element, Flank, Overlap, Protection, claims};

/// The fixed data of a signal box.
#[derive(Debug)]
pub struct Plan {
    /// The routes that can be set.
    pub routes: IndexVec<RouteId, RoutePlan>,
    /// How much they are protected.
    pub protection: Protection,
    /// Those that are controlled. Their ids follow those of the station's points.
    pub derailers: Vec<Derailer>,
    /// Those that are controlled.
    pub distants: Vec<Distant>,
    derailers_by_part: HashMap<PartId, Vec<PointId>>,
    pub(crate) operators: Vec<String>,
    pub(crate) signals: IndexVec<SignalId, SignalPlan>,
    pub(crate) point_sections: IndexVec<PointId, SectionId>,
    pub(crate) sections: usize,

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
    /// The ways that its overlap can take. It holds one of them.
    pub overlaps: Vec<Overlap>,
    /// What protects its sides.
    pub flank: Flank,
    /// Whether it starts at a shunting signal.
    pub is_shunting: bool,
    pub(crate) is_diverging: bool,
    /// How many of its sections must be free. A shunting route may end on occupied track.
    pub(crate) watched: usize,
    /// All in its sections, whether it passes them or not.
    pub(crate) nearby_points: Vec<PointId>,
    /// The signal at its goal, unless that is a track end.
    pub goal_signal: Option<SignalId>,
    /// Its goal signal, if that may face another on a single line.
    pub(crate) locks_direction: Option<SignalId>,
}

#[derive(Debug)]
pub(crate) struct SignalPlan {
    pub goal: GoalId,
    pub routes: Vec<RouteId>,
    /// The plain track before it, the nearest section first.
    pub approach: Vec<SectionId>,
    pub ahead: Ahead,
}

impl RoutePlan {
    /// With basic protection. `section_points` has the points of each section.
    fn new(
        layout: &Layout,
        route: &station::Route,
        section_points: &IndexVec<SectionId, Vec<PointId>>,
    ) -> Self {
        let station = layout.station;
        let sections = route.sections(station);
        Self {
            start: route.start,
            goal: route.goal,
            way: 1,
            points: route.steps.iter().flat_map(|&step| layout.needs(step)).collect(),
            steps: route.steps.clone(),
            overlaps: Vec::new(),
            flank: Flank::default(),
            is_shunting: false,
            is_diverging: false,
            watched: sections.len(),
            nearby_points: sections.iter().flat_map(|&id| &section_points[id]).copied().collect(),
            goal_signal: station.signal_at(station.goals[route.goal].at),
            locks_direction: None,
            sections,
        }
    }

    /// Adds full protection. A shunting movement runs at sight, and gets none.
    fn protect(&mut self, layout: &Layout, signals: &IndexVec<SignalId, SignalPlan>, overlap: f64) {
        let station = layout.station;
        let approach = &signals[self.start].approach;
        self.is_shunting = station.signals[self.start].role != Role::Main;
        if self.is_shunting {
            let last = self.steps.iter().rfind(|step| station.parts[step.part].kind != Kind::Track);
            let last = last.map(|step| station.parts[step.part].section);
            self.watched =
                self.sections.iter().position(|&id| Some(id) == last).map_or(0, |at| at + 1);
            return;
        }
        self.is_diverging = self.steps.iter().any(|step| step.position == Position::Reverse);
        self.flank = layout.flank(self, approach);
        self.overlaps = layout.overlaps(self, approach, overlap);
        self.locks_direction =
            self.goal_signal.filter(|&goal| facing(signals, goal).next().is_some());
    }

    pub(crate) fn kind_of_claim(&self, index: usize) -> claims::Kind {
        if index + 1 == self.sections.len() { claims::Kind::Goal } else { claims::Kind::Path }
    }
}

impl Plan {
    /// A route that comes back to one of its sections, or to that before its signal, is left out,
    /// since no train could release it in sequence.
    #[must_use]
    pub fn new(
        station: &Station,
        routes: &IndexVec<RouteId, station::Route>,
        operators: &[&str],
        protection: Protection,
    ) -> Self {
        let layout = Layout::new(station, protection);
        let points = (0..station.points.len() + layout.derailers.len()).map(PointId::new);
        let point_sections: IndexVec<PointId, _> = points.map(|id| layout.section_of(id)).collect();
        let mut section_points = index_vec![Vec::new(); station.sections.len()];
        for (point, &section) in point_sections.iter_enumerated() {
            section_points[section].push(point);
        }
        let signal = |signal: &station::Signal| SignalPlan {
            goal: signal.goal,
            routes: Vec::new(),
            approach: approach(station, signal.at),
            ahead: Ahead::of(station, signal.at),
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
            let mut plan = RoutePlan::new(&layout, route, &section_points);
            let mut sections = HashSet::from([signals[route.start].approach[0]]);
            let mut points = HashSet::new();
            if !plan.points.iter().all(|&(point, _)| points.insert(point))
                || !plan.sections.iter().all(|&section| sections.insert(section))
            {
                continue;
            }
            let twin =
                plans.last().filter(|last| (last.start, last.goal) == (plan.start, plan.goal));
            plan.way += twin.map_or(0, |twin| twin.way);
            if let Protection::Full { overlap } = protection {
                plan.protect(&layout, &signals, overlap);
            }
            signals[route.start].routes.push(plans.push(plan));
        }
        Self {
            routes: plans,
            protection,
            distants: if protection.is_full() { layout::distants(station) } else { Vec::new() },
            operators: operators.iter().map(ToString::to_string).collect(),
            signals,
            point_sections,
            sections: station.sections.len(),
            goals: station.goals.len(),
            names: names(&layout),
            derailers: layout.derailers,
            derailers_by_part: layout.derailers_by_part,
        }
    }

    /// The derailers that lie on a part.
    #[must_use]
    pub fn derailers_on(&self, part: PartId) -> &[PointId] {
        self.derailers_by_part.get(&part).map_or(&[], Vec::as_slice)
    }

    /// The derailer of that id, unless it is a point's.
    #[must_use]
    pub fn derailer(&self, id: PointId) -> Option<&Derailer> {
        self.derailers
            .get((id.index() + self.derailers.len()).checked_sub(self.point_sections.len())?)
    }

    /// The section of a point or derailer.
    #[must_use]
    pub fn section_of(&self, id: PointId) -> SectionId {
        self.point_sections[id]
    }

    /// Whether `route` starts where the one `before` ends.
    pub(crate) fn follows(&self, route: RouteId, before: RouteId) -> bool {
        self.routes[before].goal_signal == Some(self.routes[route].start)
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

/// The signals that face `first`, with no point between.
pub(crate) fn facing(
    signals: &IndexVec<SignalId, SignalPlan>,
    first: SignalId,
) -> impl Iterator<Item = SignalId> {
    let next = move |&signal: &SignalId| signals[signal].ahead.next.filter(|&next| next != first);
    std::iter::successors(Some(first), next).flat_map(|id| signals[id].ahead.facing.iter().copied())
}

/// A block stands for its main section, and a crossing for its section.
fn names(Layout { station, derailers, .. }: &Layout) -> HashMap<String, Element> {
    let derailers = derailers.iter().zip(station.points.len()..);
    let derailers = derailers.map(|(own, index)| (&own.name, Element::Point(PointId::new(index))));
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
    let all = derailers
        .chain(blocks)
        .chain(crossings)
        .chain(sections)
        .chain(goals)
        .chain(points)
        .chain(signals);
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
