//! The facts that an element's symbol depends on.

use dectab::dectab;
use dectab::trace::Tracer;
use interlocking::{
    Direction, Element, Interlocking, Lamp, Occupancy, OverlapPhase, PointPhase, RoutePhase,
    SignalPhase, Warning,
};
use schematic::Owner;
use station::{Kind, PartId, PointId, Port, Position, Role, RouteId, SectionId, SignalId, Step};

use crate::Site;
use crate::drawing::Drawing;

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
    Derailer {
        phase: PointPhase,
        lie: Lie,
        flags: Flags,
    },
    Signal {
        role: Role,
        phase: SignalPhase,
        lamp: Lamp,
        route: RouteUse,
        flags: Flags,
    },
    Goal {
        route: RouteUse,
        is_locked: bool,
    },
    /// It is held if it stands with a main signal that lets no train run.
    Distant {
        is_held: bool,
        warning: Warning,
    },
    Platform,
    Train {
        number: u32,
        is_derailed: bool,
    },
}

/// How a derailer is detected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lie {
    On,
    Off,
    Neither,
}

/// What track is kept free for, beside a route's own way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cover {
    pub overlap: OverlapPhase,
    pub is_flank: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub occupancy: Occupancy,
    pub route: RouteUse,
    pub cover: Cover,
    pub flags: Flags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteUse {
    Unused,
    Setting,
    Locked,
    Cancelling,
    CallingOn,
    Releasing,
    Remnant,
}

#[derive(Clone, Copy, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a row of the table")]
pub struct Flags {
    pub is_locked: bool,
    pub is_interdicted: bool,
    pub is_faulty: bool,
    /// It protects the flank of a route.
    pub is_guard: bool,
    /// A single line is locked towards it.
    pub has_direction: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub phase: PointPhase,
    pub is_faulty: bool,
    /// Whether it lies to the left, if it is detected. A double slip does when it is reversed.
    pub lies_left: Option<bool>,
}

/// By which of its two down ports a route or an overlap passes a crossing.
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
            Owner::Derailer(index) => {
                Self::route(Owner::Part(site.plan.derailers[index].part), site, core)
            }
            Owner::Distant(_) | Owner::Platform(_) => None,
        }
    }

    pub fn of(
        owner: Owner,
        drawing: &Drawing,
        core: &Interlocking,
        tracer: &mut impl Tracer,
    ) -> Self {
        let site = drawing.site;
        let holder = Self::route(owner, site, core);
        let phase = holder.map_or(RoutePhase::Idle, |id| core.routes[id].phase);
        let route = dectab!(file = "../../tables/symbols/route_use.dt", trace = tracer);
        match owner {
            Owner::Part(id) => Self::of_part(id, drawing, core, (holder, route)),
            Owner::Signal(id) => {
                let signal = &core.signals[id];
                let flags = Flags {
                    is_locked: signal.is_locked,
                    is_guard: drawing.lookup.is_guard(Element::Signal(id), core),
                    has_direction: signal.direction != Direction::Open,
                    ..Flags::default()
                };
                let role = site.station.signals[id].role;
                Self::Signal { role, phase: signal.phase, lamp: signal.lamp, route, flags }
            }
            Owner::Goal(id) => Self::Goal { route, is_locked: core.locked_goals[id] },
            Owner::Derailer(index) => {
                let id = drawing.derailer(index);
                let lie = match core.points[id].position() {
                    Some(Position::Normal) => Lie::On,
                    Some(Position::Reverse) => Lie::Off,
                    None => Lie::Neither,
                };
                Self::Derailer {
                    phase: core.points[id].phase,
                    lie,
                    flags: point_flags(id, drawing, core),
                }
            }
            Owner::Distant(index) => Self::of_distant(index, drawing, core, tracer),
            Owner::Platform(_) => Self::Platform,
        }
    }

    /// One that the interlocking does not drive is set here, by the same table.
    fn of_distant(
        index: usize,
        drawing: &Drawing,
        core: &Interlocking,
        tracer: &mut impl Tracer,
    ) -> Self {
        let station = &drawing.site.station;
        let phase = |id: SignalId| core.signals[id].phase;
        let holds = |id| !matches!(phase(id), SignalPhase::Clear | SignalPhase::Caution);
        let main_at = |port| {
            station.signal_at(port).filter(|&id| station.signals[id].role != Role::ShuntingOnly)
        };
        if let Some(index) = drawing.lookup.driven[index] {
            let distant = &drawing.site.plan.distants[index];
            let is_held = distant.mast.is_some_and(holds);
            return Self::Distant { is_held, warning: core.distants[index] };
        }
        let distant = &drawing.schematic.distants[index].0;
        // The way ahead, as far as the points are known to lie for it.
        let onward = |port: &Port| {
            let entry = station.across(*port)?;
            let kind = station.parts[entry.part].kind;
            let position =
                kind.point().map_or(Some(Position::Normal), |id| core.points[id].position());
            Some(Port::new(entry.part, kind.exit(entry.index, position?)?))
        };
        let ahead = std::iter::successors(Some(distant.towards), onward);
        let mut signals = ahead.take(2 * station.parts.len()).filter_map(main_at);
        let shares_mast = distant.shares_mast && main_at(distant.towards).is_some();
        let mast = if shares_mast { signals.next() } else { None };
        let main = signals.next().map_or(SignalPhase::Unknown, phase);
        let is_mast_at_stop = mast.is_some_and(holds);
        let warning = dectab!(file = "../../tables/interlocking/distant.dt", trace = tracer);
        Self::Distant { is_held: is_mast_at_stop, warning }
    }

    fn of_part(
        id: PartId,
        drawing: &Drawing,
        core: &Interlocking,
        (holder, route): (Option<RouteId>, RouteUse),
    ) -> Self {
        let site = drawing.site;
        let part = &site.station.parts[id];
        let section = &core.sections[part.section];
        let point = part.kind.point().map(|own| point_flags(own, drawing, core));
        let mut flags = point.unwrap_or_default();
        flags.is_interdicted |= section.is_interdicted;
        let step_in = |steps: &[Step]| steps.iter().copied().find(|step| step.part == id);
        let overlap = section.overlap.and_then(|route| {
            let step = step_in(&core.held_overlap(&site.plan, route)?.steps)?;
            Some((core.routes[route].overlap.phase, step))
        });
        let cover = Cover {
            overlap: overlap.map_or(OverlapPhase::Released, |(phase, _)| phase),
            is_flank: drawing.lookup.is_guard(Element::Section(part.section), core),
        };
        let track = Track { occupancy: section.occupancy, route, cover, flags };
        let drive = |point, left: Position| {
            let point: &interlocking::Point = &core.points[point];
            let lies_left = point.position().map(|position| position == left);
            Drive { phase: point.phase, is_faulty: point.is_faulty, lies_left }
        };
        let way = || {
            let step = holder.and_then(|route| step_in(&site.plan.routes[route].steps));
            step.or(overlap.map(|(_, step)| step)).map_or(Way::Neither, |step| {
                let is_first =
                    step.exit == 0 || part.kind.exit(0, step.position) == Some(step.exit);
                if is_first { Way::First } else { Way::Second }
            })
        };
        match part.kind {
            Kind::Track => Self::Track(track),
            Kind::Point(point) => {
                let turns_left = drawing.schematic.parts[id].turns_left();
                let left = if turns_left { Position::Reverse } else { Position::Normal };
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

/// Of a point or a derailer.
fn point_flags(id: PointId, drawing: &Drawing, core: &Interlocking) -> Flags {
    let point = &core.points[id];
    Flags {
        is_locked: point.is_locked,
        is_interdicted: point.is_interdicted,
        is_faulty: point.is_faulty,
        is_guard: drawing.lookup.is_guard(Element::Point(id), core),
        has_direction: false,
    }
}
