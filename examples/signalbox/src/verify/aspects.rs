//! The monitor's rules for what a signal shows: where the blades lead from it, and over what.

use index_vec::IndexVec;
use interlocking::{Element, PointPhase, SignalPhase, Warning};
use station::{Kind, PartId, Position, Role, RouteId, SectionId, SignalId};

use super::hazards::Scene;
use super::monitor::{first, reports_free};
use crate::field::Blades;
use crate::script::Fault;

pub(super) type Holders = IndexVec<SectionId, Option<RouteId>>;

impl Scene<'_> {
    /// Follows the blades from a signal to the next place where its movement stops.
    pub(super) fn check_path(&self, holders: &Holders, signal: SignalId) -> Result<(), String> {
        let Self { site, core, field } = *self;
        let station = &site.station;
        let aspect = core.signals[signal].phase;
        let mut head = station.signals[signal].at;
        let mut route = None;
        for _ in &station.parts {
            let entry = station.across(head).ok_or("its track ends")?;
            let part = &station.parts[entry.part];
            let holder = holders[part.section].filter(|&holder| {
                site.plan.routes[holder].start == signal && *route.get_or_insert(holder) == holder
            });
            let may_be_occupied = aspect == SignalPhase::CallOn
                || aspect == SignalPhase::Shunt && part.kind == Kind::Track;
            let is_free = field.occupants[part.section] == 0 && reports_free(field, part.section);
            let faults = [
                (holder.is_none(), "is not locked for it"),
                (!is_free && !may_be_occupied, "is not free"),
                (core.sections[part.section].is_interdicted, "is interdicted"),
            ];
            first(&faults).map_err(|fault| {
                format!("{} {fault}", site.title(Element::Section(part.section)))
            })?;
            self.check_blades(entry.part, aspect)?;
            head = field
                .passage(site, entry)
                .ok_or_else(|| format!("{} is set against it", part.name))?;
            if let Some(goal) = station.goal_from(signal, head) {
                let is_its_goal = route.is_some_and(|route| site.plan.routes[route].goal == goal);
                return is_its_goal.then_some(()).ok_or_else(|| {
                    format!("the blades lead to {}", site.title(Element::Goal(goal)))
                });
            }
        }
        Err("the blades lead in a circle".to_owned())
    }

    fn check_blades(&self, part: PartId, aspect: SignalPhase) -> Result<(), String> {
        let Self { site, core, field } = *self;
        let point = site.station.parts[part].kind.point();
        for id in point.iter().chain(site.plan.derailers_on(part)).copied() {
            let (equipment, blades) = field.points[id];
            let is_doubted = [Fault::Forced, Fault::Undetected, Fault::Faulty]
                .into_iter()
                .any(|fault| equipment.has(fault));
            let is_insecure = is_doubted
                || core.points[id].is_interdicted
                || core.points[id].phase == PointPhase::Moving
                || matches!(blades, Blades::Between(_));
            let is_too_fast = site.plan.protection.is_full()
                && aspect == SignalPhase::Clear
                && point == Some(id)
                && blades == Blades::At(Position::Reverse);
            first(&[(is_insecure, "is not secure"), (is_too_fast, "diverges")])
                .map_err(|fault| format!("{} {fault}", site.title(Element::Point(id))))?;
        }
        Ok(())
    }

    /// No distant signal promises more than the main signal shows to which the blades lead.
    pub(super) fn check_distants(&self) -> Result<(), String> {
        let station = &self.site.station;
        for (distant, &warning) in self.site.plan.distants.iter().zip(&self.core.distants) {
            let promised = match warning {
                Warning::ExpectStop => continue,
                Warning::ExpectCaution => SignalPhase::Caution,
                Warning::ExpectClear => SignalPhase::Clear,
            };
            let mut signals = self
                .field
                .onward(station, distant.at)
                .skip(usize::from(distant.mast.is_some()))
                .filter_map(|port| station.signal_at(port));
            // No train comes through a trailing point that lies the other way.
            let main = signals.find(|&id| station.signals[id].role != Role::ShuntingOnly);
            if main.is_some_and(|id| self.core.signals[id].phase != promised) {
                return Err(format!(
                    "distant {} promises more than its main signal shows",
                    distant.name
                ));
            }
        }
        Ok(())
    }
}
