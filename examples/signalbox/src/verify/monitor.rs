//! The rules of safety, checked after each cycle against what is really so in the field.
//!
//! It shares no logic with the tables. It follows the blades where they follow the routes' lists,
//! and reads only what the signal box publishes.

use index_vec::{IndexVec, index_vec};
use interlocking::{
    Element, Interlocking, Occupancy, PointPhase, Reading, RoutePhase, SignalPhase,
};
use station::{PointId, Port, Position, RouteId, SectionId, SignalId};

use crate::Site;
use crate::field::{Blades, Field, TrainNews};
use crate::script::Fault;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monitor {
    /// Whether an order stands that lets each signal clear, or it has been clear since.
    may_be_clear: IndexVec<SignalId, Leave>,
    was_moving: IndexVec<PointId, bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Leave {
    None,
    Given,
    Used,
}

type Holders = IndexVec<SectionId, Option<RouteId>>;

impl Monitor {
    pub fn new(site: &Site) -> Self {
        Self {
            may_be_clear: index_vec![Leave::None; site.station.signals.len()],
            was_moving: index_vec![false; site.station.points.len()],
        }
    }

    pub fn accepted(&mut self, site: &Site, code: &str, element: Element) {
        match (code, element) {
            (_, Element::Route(route)) => {
                self.may_be_clear[site.plan.routes[route].start] = Leave::Given;
            }
            ("C" | "c", Element::Signal(signal)) => self.may_be_clear[signal] = Leave::Given,
            ("H" | "h" | "X" | "x", Element::Signal(signal)) => {
                self.may_be_clear[signal] = Leave::None;
            }
            _ => {}
        }
    }

    /// What is wrong with a train's last move.
    pub fn check_train(
        site: &Site,
        core: &Interlocking,
        field: &Field,
        number: u32,
        news: TrainNews,
    ) -> Option<String> {
        match news {
            TrainNews::Derails(part) => {
                Some(format!("train {number} derails on {}", site.station.parts[part].name))
            }
            TrainNews::Enters(id) if field.occupants[id] > 1 => {
                Some(format!("train {number} collides in {}", site.title(Element::Section(id))))
            }
            TrainNews::Enters(id)
                if holders(site, core).is_ok_and(|holders| holders[id].is_none()) =>
            {
                Some(format!(
                    "train {number} runs into {}, which no route holds",
                    site.title(Element::Section(id))
                ))
            }
            _ => None,
        }
    }

    /// What is wrong with the outputs of a cycle.
    pub fn check(&mut self, site: &Site, core: &Interlocking, field: &Field) -> Option<String> {
        let check = |holders: Holders| {
            self.check_points(site, core, field, &holders)
                .and_then(|()| self.check_signals(site, core, field, &holders))
        };
        holders(site, core).and_then(check).err()
    }

    fn check_points(
        &mut self,
        site: &Site,
        core: &Interlocking,
        field: &Field,
        holders: &Holders,
    ) -> Result<(), String> {
        let mut starts = 0;
        for (id, point) in core.points.iter_enumerated() {
            let is_moving = point.phase == PointPhase::Moving;
            let is_starting = !std::mem::replace(&mut self.was_moving[id], is_moving) && is_moving;
            if !is_moving {
                continue;
            }
            starts += usize::from(is_starting);
            let section = site.station.point_part(id).section;
            let is_route_locked = holders[section].is_some_and(|route| {
                !matches!(core.routes[route].phase, RoutePhase::Setting | RoutePhase::Stopped)
            });
            let faults = [
                (field.occupants[section] > 0, "moves under a train"),
                (
                    is_starting && !reports_free(field, section),
                    "starts to move though its section is not reported free",
                ),
                (point.is_locked || is_route_locked, "moves while it is locked"),
                (starts > 1, "starts its motor together with another"),
            ];
            first(&faults)
                .map_err(|fault| format!("{} {fault}", site.title(Element::Point(id))))?;
        }
        Ok(())
    }

    fn check_signals(
        &mut self,
        site: &Site,
        core: &Interlocking,
        field: &Field,
        holders: &Holders,
    ) -> Result<(), String> {
        for (id, signal) in core.signals.iter_enumerated() {
            let leave = &mut self.may_be_clear[id];
            if signal.phase != SignalPhase::Clear {
                *leave = if *leave == Leave::Used { Leave::None } else { *leave };
                continue;
            }
            let has_no_leave = std::mem::replace(leave, Leave::Used) == Leave::None;
            let faults = [
                (has_no_leave, "no order stands for that"),
                (signal.is_locked, "it is locked"),
                (!field.signals[id].is_sound(), "it has a fault"),
            ];
            let path = first(&faults)
                .map_err(str::to_owned)
                .and_then(|()| check_path(site, core, field, holders, id));
            path.map_err(|fault| {
                format!("{} shows clear, but {fault}", site.title(Element::Signal(id)))
            })?;
        }
        Ok(())
    }
}

fn first<'a>(faults: &[(bool, &'a str)]) -> Result<(), &'a str> {
    faults.iter().find(|fault| fault.0).map_or(Ok(()), |fault| Err(fault.1))
}

fn reports_free(field: &Field, section: SectionId) -> bool {
    field.sections[section].sent == Some(Reading::Track(Occupancy::Free))
}

/// The route that holds each section, by the routes' own account.
fn holders(site: &Site, core: &Interlocking) -> Result<Holders, String> {
    let mut holders: Holders = index_vec![None; core.sections.len()];
    for (id, route) in
        core.routes.iter_enumerated().filter(|(_, route)| route.phase != RoutePhase::Idle)
    {
        for &section in site.plan.routes[id].sections.iter().skip(route.released) {
            if let Some(other) = holders[section].replace(id) {
                let [one, other] = [id, other].map(|route| site.title(Element::Route(route)));
                return Err(format!(
                    "{one} and {other} both hold {}",
                    site.title(Element::Section(section))
                ));
            }
        }
    }
    Ok(holders)
}

/// Follows the blades from a signal to the next place where trains stop.
fn check_path(
    site: &Site,
    core: &Interlocking,
    field: &Field,
    holders: &Holders,
    signal: SignalId,
) -> Result<(), String> {
    let station = &site.station;
    let mut head = site.station.signals[signal].at;
    let mut route = None;
    for _ in &station.parts {
        let entry = station.across(head).ok_or("its track ends")?;
        let part = &station.parts[entry.part];
        let mut position = Position::Normal;
        let holder = holders[part.section].filter(|&holder| {
            site.plan.routes[holder].start == signal && *route.get_or_insert(holder) == holder
        });
        let faults = [
            (holder.is_none(), "is not locked for it"),
            (
                field.occupants[part.section] > 0 || !reports_free(field, part.section),
                "is not free",
            ),
            (core.sections[part.section].is_interdicted, "is interdicted"),
        ];
        first(&faults)
            .map_err(|fault| format!("{} {fault}", site.title(Element::Section(part.section))))?;
        if let Some(id) = part.kind.point() {
            let (equipment, blades) = field.points[id];
            let is_doubted = [Fault::Forced, Fault::Undetected, Fault::Faulty]
                .into_iter()
                .any(|fault| equipment.has(fault));
            match blades {
                Blades::At(lie)
                    if !is_doubted
                        && !core.points[id].is_interdicted
                        && core.points[id].phase != PointPhase::Moving =>
                {
                    position = lie;
                }
                _ => return Err(format!("{} is not secure", site.title(Element::Point(id)))),
            }
        }
        head = Port::new(
            entry.part,
            part.kind
                .exit(entry.index, position)
                .ok_or_else(|| format!("{} is set against it", part.name))?,
        );
        if let Some(goal) = station.goal_at(head) {
            let is_its_goal = route.is_some_and(|route| site.plan.routes[route].goal == goal);
            return is_its_goal
                .then_some(())
                .ok_or_else(|| format!("the blades lead to {}", site.title(Element::Goal(goal))));
        }
    }
    Err("the blades lead in a circle".to_owned())
}
