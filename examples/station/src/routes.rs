//! Derives the routes from the track.

use std::collections::HashSet;
use std::fmt;

use index_vec::{IndexVec, define_index_type};

use crate::{GoalId, PartId, PointId, Port, Position, SectionId, SignalId, Station};

define_index_type! { #[doc = "An index into a list of routes."] pub struct RouteId = u32; }

/// A way from a signal to a goal.
#[derive(Clone, Debug)]
pub struct Route {
    /// Its signal.
    pub start: SignalId,
    /// Where it ends.
    pub goal: GoalId,
    /// The parts that it passes.
    pub steps: Vec<Step>,
}

/// A route as the station's file has it.
#[derive(Clone, Debug)]
pub struct DeclaredRoute {
    /// Its id.
    pub id: String,
    /// What people call it.
    pub name: Option<String>,
    /// The name of the element at which it starts.
    pub entry: Option<String>,
    /// The name of the element at which it ends.
    pub exit: Option<String>,
    /// The positions that it names. A file may leave out those that follow from the others.
    pub points: Vec<(PointId, Position)>,
    /// Those that fit no point of the station, in the file's words.
    pub unknown_points: Vec<String>,
}

/// The passage of one part.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The part.
    pub part: PartId,
    /// The port by which the train leaves it.
    pub exit: u8,
    /// How its blades must lie, if it has any.
    pub position: Position,
}

/// How far routes reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// To the first signal that governs their direction.
    Simple,
    /// Past such signals too, but over no joint twice.
    Extended,
}

/// The station has more routes than the limit, which grow exponentially with its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyRoutes(Reach);

/// Parts that the search may pass, counting those that it stores.
const MOST_STEPS: usize = 20_000_000;

impl Reach {
    /// Each extended route conflicts with most others, so their table grows quadratically.
    const fn most_routes(self) -> usize {
        if matches!(self, Self::Simple) { 200_000 } else { 5_000 }
    }
}

impl fmt::Display for TooManyRoutes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.0 == Reach::Simple { "simple" } else { "extended" };
        let most = self.0.most_routes();
        write!(
            formatter,
            "this layout has too many {kind} routes: the limit is {most} routes, and {MOST_STEPS} steps of search"
        )
    }
}

impl std::error::Error for TooManyRoutes {}

impl Step {
    /// The port by which the train leaves.
    #[must_use]
    pub fn port(self) -> Port {
        Port::new(self.part, self.exit)
    }
}

impl Route {
    /// Its sections, in the order in which a train passes them.
    #[must_use]
    pub fn sections(&self, station: &Station) -> Vec<SectionId> {
        let mut sections: Vec<SectionId> =
            self.steps.iter().map(|step| station.parts[step.part].section).collect();
        sections.dedup();
        sections
    }

    /// Its points, in the same order, with the positions that it needs.
    pub fn points(&self, station: &Station) -> impl Iterator<Item = (PointId, Position)> {
        self.steps
            .iter()
            .filter_map(|step| Some((station.parts[step.part].kind.point()?, step.position)))
    }

    /// In metres.
    #[must_use]
    pub fn length(&self, station: &Station) -> f64 {
        self.steps.iter().map(|step| station.parts[step.part].length).sum()
    }
}

impl Station {
    /// All routes, by their signals.
    ///
    /// # Errors
    /// If there are too many.
    pub fn routes(&self, reach: Reach) -> Result<IndexVec<RouteId, Route>, TooManyRoutes> {
        let mut search =
            Search { station: self, reach, routes: IndexVec::new(), steps_left: MOST_STEPS };
        self.signals.indices().try_for_each(|start| search.from(start))?;
        Ok(search.routes)
    }
}

struct Search<'a> {
    station: &'a Station,
    reach: Reach,
    routes: IndexVec<RouteId, Route>,
    steps_left: usize,
}

impl Search<'_> {
    /// Depth first, with a stack of its own, since a line may have any length.
    fn from(&mut self, start: SignalId) -> Result<(), TooManyRoutes> {
        let station = self.station;
        let origin = self.station.signals[start].at;
        let joint = |port: Port| station.across(port).map_or(port, |other| port.min(other));
        let mut passed = HashSet::from([joint(origin)]);
        let mut path: Vec<Step> = Vec::new();
        let mut pending: Vec<(usize, Step)> =
            self.steps_after(origin).map(|step| (0, step)).collect();
        while let Some((depth, step)) = pending.pop() {
            for undone in path.drain(depth..) {
                passed.remove(&joint(undone.port()));
            }
            let goal = station.goal_from(start, step.port()).filter(|_| step.port() != origin);
            self.spend(1 + goal.map_or(0, |_| depth))?;
            if let Some(goal) = goal {
                self.routes.push(Route { start, goal, steps: [&path[..], &[step]].concat() });
            }
            if (goal.is_none() || self.reach == Reach::Extended)
                && passed.insert(joint(step.port()))
            {
                path.push(step);
                pending.extend(self.steps_after(step.port()).map(|next| (depth + 1, next)));
            }
        }
        Ok(())
    }

    /// Last of all the normal position, so that it is tried first.
    fn steps_after(&self, port: Port) -> impl Iterator<Item = Step> {
        let parts = &self.station.parts;
        let entry = self
            .station
            .across(port)
            .filter(|entry| !parts[entry.part].no_entry[usize::from(entry.index)]);
        entry.into_iter().flat_map(|Port { part, index }| {
            parts[part].kind.exits(index).rev().map(move |(exit, position)| Step {
                part,
                exit,
                position,
            })
        })
    }

    fn spend(&mut self, steps: usize) -> Result<(), TooManyRoutes> {
        let left = self
            .steps_left
            .checked_sub(steps)
            .filter(|_| self.routes.len() <= self.reach.most_routes());
        self.steps_left = left.ok_or(TooManyRoutes(self.reach))?;
        Ok(())
    }
}

/// For each route in turn, the others with which it shares a section.
pub fn conflicts<'a>(
    station: &'a Station,
    routes: &'a IndexVec<RouteId, Route>,
) -> impl Iterator<Item = Vec<RouteId>> + 'a {
    let mut users: IndexVec<SectionId, Vec<RouteId>> =
        station.sections.iter().map(|_| Vec::new()).collect();
    for (id, route) in routes.iter_enumerated() {
        route.sections(station).into_iter().for_each(|section| users[section].push(id));
    }
    let mut last_met_by: IndexVec<RouteId, Option<RouteId>> = routes.iter().map(|_| None).collect();
    routes.iter_enumerated().map(move |(id, route)| {
        let others =
            route.sections(station).into_iter().flat_map(|section| users[section].iter().copied());
        let mut others: Vec<RouteId> = others
            .filter(|&other| other != id && last_met_by[other].replace(id) != Some(id))
            .collect();
        others.sort_unstable();
        others
    })
}
