//! The facts that an element's symbol depends on.

use dectab::dectab;
use dectab::trace::Tracer;
use interlocking::{Interlocking, Lamp, Occupancy, PointPhase, RoutePhase, SignalPhase};
use schematic::{Distant, Owner, Schematic, Shape};
use station::{Kind, PartId, Port, Position, RouteId, SectionId, SignalId, Station};

use crate::Site;

#[derive(Clone, Copy, Debug)]
pub enum Status {
    Track(Track),
    Point(Track, Drive),
    Crossing(Track, Way),
    DoubleSlip(Track, Way, Drive),
    End {
        track: Track,
        is_open: bool,
    },
    Signal {
        phase: SignalPhase,
        lamp: Lamp,
        route: RouteUse,
        flags: Flags,
    },
    Goal {
        route: RouteUse,
        is_locked: bool,
    },
    /// `mast` is the main signal with which it stands, and `next` the one that it announces.
    Distant {
        mast: Option<Aspect>,
        next: Option<Aspect>,
    },
    Platform,
    Train {
        number: u32,
        is_derailed: bool,
    },
}

/// What a driver makes of a main signal. One that is faulty or unknown means stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Stop,
    Clear,
}

#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub occupancy: Occupancy,
    pub route: RouteUse,
    pub flags: Flags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteUse {
    Unused,
    Setting,
    Locked,
    Cancelling,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub is_locked: bool,
    pub is_interdicted: bool,
    pub is_faulty: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub phase: PointPhase,
    pub is_faulty: bool,
    /// Whether it lies to the left, if it is detected. A double slip does when it is reversed.
    pub lies_left: Option<bool>,
}

/// By which of its two down ports a route passes a crossing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Neither,
    First,
    Second,
}

impl Status {
    /// The route that an element's symbol shows.
    pub fn route(owner: Owner, site: &Site, core: &Interlocking) -> Option<RouteId> {
        let station = &site.station;
        let routes = &site.plan.routes;
        let holder = |section: SectionId| core.sections[section].holder.map(|own| own.route);
        match owner {
            Owner::Part(id) => {
                let part = &station.parts[id];
                // A track end has no length, so a route passes the part before it.
                let passed = if part.kind.ports() == 1 { part.links[0]?.part } else { id };
                holder(part.section)
                    .filter(|&route| routes[route].steps.iter().any(|step| step.part == passed))
            }
            Owner::Signal(id) => {
                let beyond = station.across(station.signals[id].at)?.part;
                holder(station.parts[beyond].section).filter(|&route| routes[route].start == id)
            }
            Owner::Goal(id) => holder(station.parts[station.goals[id].at.part].section)
                .filter(|&route| routes[route].goal == id),
            Owner::Distant(_) | Owner::Platform(_) => None,
        }
    }

    pub fn of(
        owner: Owner,
        (site, schematic): (&Site, &Schematic),
        core: &Interlocking,
        tracer: &mut impl Tracer,
    ) -> Self {
        let holder = Self::route(owner, site, core);
        let phase = holder.map_or(RoutePhase::Idle, |id| core.routes[id].phase);
        let route = dectab!(file = "../../tables/symbols/route_use.dt", trace = tracer);
        match owner {
            Owner::Part(id) => Self::of_part(id, site, &schematic.parts[id], core, (holder, route)),
            Owner::Signal(id) => {
                let signal = &core.signals[id];
                let flags = Flags { is_locked: signal.is_locked, ..Flags::default() };
                Self::Signal { phase: signal.phase, lamp: signal.lamp, route, flags }
            }
            Owner::Goal(id) => Self::Goal { route, is_locked: core.locked_goals[id] },
            Owner::Distant(index) => {
                Self::of_distant(&schematic.distants[index].0, &site.station, core)
            }
            Owner::Platform(_) => Self::Platform,
        }
    }

    fn of_distant(distant: &Distant, station: &Station, core: &Interlocking) -> Self {
        let aspect = |id: SignalId| {
            let signal = &core.signals[id];
            let is_clear = signal.phase == SignalPhase::Clear && signal.lamp == Lamp::Sound;
            if is_clear { Aspect::Clear } else { Aspect::Stop }
        };
        // The way ahead, as far as the points are known to lie for it.
        let onward = |port: &Port| {
            let entry = station.across(*port)?;
            let kind = station.parts[entry.part].kind;
            let position =
                kind.point().map_or(Some(Position::Normal), |id| core.points[id].position());
            Some(Port::new(entry.part, kind.exit(entry.index, position?)?))
        };
        let ahead = std::iter::successors(Some(distant.towards), onward);
        let mut signals =
            ahead.take(2 * station.parts.len()).filter_map(|port| station.signal_at(port));
        let mast = if distant.shares_mast { signals.next() } else { None };
        Self::Distant { mast: mast.map(aspect), next: signals.next().map(aspect) }
    }

    fn of_part(
        id: PartId,
        site: &Site,
        shape: &Shape,
        core: &Interlocking,
        (holder, route): (Option<RouteId>, RouteUse),
    ) -> Self {
        let part = &site.station.parts[id];
        let section = &core.sections[part.section];
        let point = part.kind.point().map(|own| &core.points[own]);
        let flags = Flags {
            is_locked: point.is_some_and(|point| point.is_locked),
            is_interdicted: section.is_interdicted || point.is_some_and(|own| own.is_interdicted),
            is_faulty: point.is_some_and(|point| point.is_faulty),
        };
        let track = Track { occupancy: section.occupancy, route, flags };
        let drive = |point, left: Position| {
            let point: &interlocking::Point = &core.points[point];
            let lies_left = point.position().map(|position| position == left);
            Drive { phase: point.phase, is_faulty: point.is_faulty, lies_left }
        };
        let way = || {
            let steps = holder.map_or(&[][..], |route| &site.plan.routes[route].steps);
            steps.iter().find(|step| step.part == id).map_or(Way::Neither, |step| {
                let is_first =
                    step.exit == 0 || part.kind.exit(0, step.position) == Some(step.exit);
                if is_first { Way::First } else { Way::Second }
            })
        };
        match part.kind {
            Kind::Track => Self::Track(track),
            Kind::Point(point) => {
                let left = if shape.turns_left() { Position::Reverse } else { Position::Normal };
                Self::Point(track, drive(point, left))
            }
            Kind::Crossing => Self::Crossing(track, way()),
            Kind::DoubleSlip(point) => {
                Self::DoubleSlip(track, way(), drive(point, Position::Reverse))
            }
            Kind::End { is_open, .. } => Self::End { track, is_open },
        }
    }
}
