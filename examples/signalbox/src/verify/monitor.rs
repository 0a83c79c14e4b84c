//! The rules of safety, checked after each cycle against what is really so in the field.
//!
//! It shares no logic with the tables. It follows the blades where they follow the routes' lists,
//! and reads only what the signal box publishes.

use index_vec::{IndexVec, index_vec};
use interlocking::{
    Element, Interlocking, Occupancy, PointPhase, Reading, RoutePhase, SignalPhase,
};
use station::{PointId, Role, RouteId, SectionId, SignalId};

use super::aspects::Holders;
use super::hazards::Scene;
use crate::Site;
use crate::field::{Authority, Field, TrainNews};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monitor {
    /// Whether an order stands that lets each signal clear, or it has been clear since.
    may_be_clear: IndexVec<SignalId, Leave>,
    /// Whether that order is a call-on.
    may_call_on: IndexVec<SignalId, bool>,
    was_moving: IndexVec<PointId, bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Leave {
    None,
    Given,
    Used,
}

impl Monitor {
    pub fn new(site: &Site) -> Self {
        Self {
            may_be_clear: index_vec![Leave::None; site.station.signals.len()],
            may_call_on: index_vec![false; site.station.signals.len()],
            was_moving: index_vec![false; site.station.points.len() + site.plan.derailers.len()],
        }
    }

    pub fn accepted(&mut self, site: &Site, code: &str, element: Element) {
        let (signal, leave) = match (code, element) {
            (_, Element::Route(route)) => (site.plan.routes[route].start, Leave::Given),
            ("C" | "c" | "K" | "k", Element::Signal(signal)) => (signal, Leave::Given),
            ("H" | "h" | "X" | "x", Element::Signal(signal)) => (signal, Leave::None),
            _ => return,
        };
        self.may_be_clear[signal] = leave;
        self.may_call_on[signal] = code.eq_ignore_ascii_case("K");
    }

    /// What is wrong with a train's last move.
    pub fn check_train(scene: &Scene, number: u32, news: TrainNews) -> Option<String> {
        let Scene { site, core, field } = *scene;
        let train = field.train(number).ok().map(|index| &field.trains[index]);
        let authority = train.map_or(Authority::Unnoted, |train| train.authority);
        match news {
            TrainNews::Derails(part) => {
                Some(format!("train {number} derails on {}", site.station.parts[part].name))
            }
            TrainNews::Enters(id) if field.occupants[id] > 1 && !authority.is_at_sight() => {
                Some(format!("train {number} collides in {}", site.title(Element::Section(id))))
            }
            TrainNews::Enters(id)
                if authority != Authority::DrawingUp
                    && holders(site, core).is_ok_and(|holders| holders[id].is_none()) =>
            {
                Some(format!(
                    "train {number} runs into {}, which no route holds",
                    site.title(Element::Section(id))
                ))
            }
            TrainNews::Enters(_) => scene.deadlock(train?),
            _ => None,
        }
    }

    /// What is wrong with the outputs of a cycle.
    pub fn check(&mut self, scene: &Scene) -> Option<String> {
        let check = |holders: Holders| {
            self.check_points(scene, &holders)?;
            self.check_signals(scene, &holders)?;
            scene.check_distants()
        };
        holders(scene.site, scene.core).and_then(check).err()
    }

    fn check_points(
        &mut self,
        Scene { site, core, field }: &Scene,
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
            let section = site.plan.section_of(id);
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

    fn check_signals(&mut self, scene: &Scene, holders: &Holders) -> Result<(), String> {
        let Scene { site, core, field } = *scene;
        for (id, signal) in core.signals.iter_enumerated() {
            let leave = &mut self.may_be_clear[id];
            if matches!(
                signal.phase,
                SignalPhase::Stop | SignalPhase::Faulty | SignalPhase::Unknown
            ) {
                let is_idle = |&route: &RouteId| core.routes[route].phase == RoutePhase::Idle;
                let is_over = match leave {
                    Leave::None | Leave::Used => true,
                    Leave::Given => site.plan.routes_from(id).iter().all(is_idle),
                };
                if is_over {
                    *leave = Leave::None;
                }
                self.may_call_on[id] &= *leave != Leave::None;
                continue;
            }
            let has_no_leave = std::mem::replace(leave, Leave::Used) == Leave::None;
            let is_for_shunting = site.station.signals[id].role != Role::Main;
            let is_wrong = match signal.phase {
                SignalPhase::CallOn => !self.may_call_on[id],
                phase => is_for_shunting != (phase == SignalPhase::Shunt),
            };
            let faults = [
                (has_no_leave, "no order stands for that"),
                (is_wrong, "that is not the aspect for its order"),
                (signal.is_locked, "it is locked"),
                (!field.signals[id].is_sound(), "it has a fault"),
            ];
            let path =
                first(&faults).map_err(str::to_owned).and_then(|()| scene.check_path(holders, id));
            path.map_err(|fault| {
                let aspect = signal.phase.name().to_lowercase();
                format!("{} shows {aspect}, but {fault}", site.title(Element::Signal(id)))
            })?;
        }
        Ok(())
    }
}

pub(super) fn first<'a>(faults: &[(bool, &'a str)]) -> Result<(), &'a str> {
    faults.iter().find(|fault| fault.0).map_or(Ok(()), |fault| Err(fault.1))
}

pub(super) fn reports_free(field: &Field, section: SectionId) -> bool {
    field.sections[section].sent == Some(Reading::Track(Occupancy::Free))
}

/// The route that holds each section, by the routes' own account.
fn holders(site: &Site, core: &Interlocking) -> Result<Holders, String> {
    let mut holders: Holders = index_vec![None; core.sections.len()];
    for (id, route) in
        core.routes.iter_enumerated().filter(|(_, route)| route.phase != RoutePhase::Idle)
    {
        // An emergency release leaves gaps, which only the sections can tell.
        let is_held = |&(index, &section): &(usize, &SectionId)| match route.phase {
            RoutePhase::Remnant => core.sections[section].holder.is_some_and(|own| own.route == id),
            _ => index >= route.released,
        };
        for (_, &section) in site.plan.routes[id].sections.iter().enumerate().filter(is_held) {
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
