//! Finds what keeps a route's signal at stop.

use dectab::dectab;
use station::{PointId, Position, RouteId, SectionId};

use crate::cycle::{Cycle, about};
use crate::{
    Element, Lamp, Need, Observer, Occupancy, Point, Reason, RoutePhase, Section, SignalPhase,
    Steadiness,
};

/// A reason, and the element that it is about.
pub(crate) type Obstacle = (Reason, Element);

impl<'a, O: Observer> Cycle<'a, O> {
    pub fn find_section(
        &self,
        sections: impl IntoIterator<Item = SectionId>,
        is_it: impl Fn(&Section) -> bool,
    ) -> Option<Element> {
        sections.into_iter().find(|&id| is_it(&self.state.sections[id])).map(Element::Section)
    }

    pub fn find_point(
        &self,
        points: impl IntoIterator<Item = (PointId, Position)>,
        is_it: impl Fn(&Point, Position) -> bool,
    ) -> Option<Element> {
        let found = points.into_iter().find(|&(id, needed)| is_it(&self.state.points[id], needed));
        found.map(|(id, _)| Element::Point(id))
    }

    pub fn is_free(&self, section: SectionId) -> bool {
        self.state.sections[section].occupancy == Occupancy::Free
    }

    pub fn find_interdiction(&self, id: RouteId) -> Option<Element> {
        let plan = &self.plan.routes[id];
        self.find_section(plan.sections.iter().copied(), |section| section.is_interdicted).or_else(
            || self.find_point(plan.points.iter().copied(), |point, _| point.is_interdicted),
        )
    }

    /// The points and derailers of a route's overlap and flank.
    pub fn protecting_points(
        &self,
        id: RouteId,
    ) -> impl Iterator<Item = (PointId, Position)> + use<'a, O> {
        let overlap = self.held_overlap(id).map_or(&[][..], |overlap| &overlap.points);
        overlap.iter().copied().chain(self.plan.routes[id].flank.points())
    }

    /// Its own, and then those that protect it.
    pub fn all_points(
        &self,
        id: RouteId,
    ) -> impl Iterator<Item = (PointId, Position)> + use<'a, O> {
        self.plan.routes[id].points.iter().copied().chain(self.protecting_points(id))
    }

    /// The sections of a route's overlap and flank that must be free.
    pub fn protecting_sections(&self, id: RouteId) -> impl Iterator<Item = SectionId> + use<'a, O> {
        let overlap = self.held_overlap(id).map_or(&[][..], |overlap| &overlap.sections);
        let between =
            self.plan.routes[id].flank.guards.iter().filter_map(|guard| match guard.need {
                Need::Free(section) => Some(section),
                _ => None,
            });
        overlap.iter().copied().chain(between)
    }

    /// For a call-on, no section need be free.
    pub fn prove(&mut self, id: RouteId, is_call_on: bool) -> Obstacle {
        let plan = &self.plan.routes[id];
        let watched = &plan.sections[..if is_call_on { 0 } else { plan.watched }];
        let reports = |occupancy| {
            self.find_section(watched.iter().copied(), |section| section.occupancy == occupancy)
        };
        let interdicted = self.find_interdiction(id);
        let occupied = reports(Occupancy::Occupied);
        let unknown = reports(Occupancy::Unknown);
        let unset = self.find_point(plan.points.iter().copied(), |point, needed| {
            point.position() != Some(needed)
        });
        let moving = plan.nearby_points.iter().find(|&&id| self.state.points[id].is_on_its_way());
        let moving = moving.copied().map(Element::Point);
        let [has_interdiction, has_occupied_section, has_unknown_section] =
            [interdicted, occupied, unknown].map(|found| found.is_some());
        let has_point_out_of_position = unset.is_some();
        let has_moving_point = moving.is_some();
        let signal = &self.state.signals[plan.start];
        let reason = dectab!(
            file = "../../tables/interlocking/proving.dt",
            trace = about(Element::Route(id), self.observer)
        );
        let culprit = match reason {
            Reason::Interdicted => interdicted,
            Reason::Occupied => occupied,
            Reason::NoReport => unknown,
            Reason::OutOfPosition => unset,
            Reason::PointMoving => moving,
            Reason::Nothing if self.plan.protection.is_full() => {
                return self.prove_protection(id, watched, is_call_on);
            }
            _ => None,
        };
        (reason, culprit.unwrap_or(Element::Signal(plan.start)))
    }

    fn prove_protection(
        &mut self,
        id: RouteId,
        watched: &[SectionId],
        is_call_on: bool,
    ) -> Obstacle {
        let plan = &self.plan.routes[id];
        let unset = self.find_point(self.protecting_points(id), |point, needed| {
            point.position() != Some(needed)
        });
        let open = plan.flank.guards.iter().find_map(|guard| match guard.need {
            Need::Signal(signal) if self.state.signals[signal].phase != SignalPhase::Stop => {
                Some(Element::Signal(signal))
            }
            _ => None,
        });
        let taken = self.find_section(self.protecting_sections(id), |section| {
            section.occupancy != Occupancy::Free
        });
        let is_waiting = self.state.routes[id].phase == RoutePhase::Setting;
        let unsteady = is_waiting.then(|| {
            let sections = watched.iter().copied().chain(self.protecting_sections(id));
            self.find_section(sections, |section| section.steadiness != Steadiness::Steady)
        });
        let unsteady = unsteady.flatten();
        let [has_unset_guard, has_open_signal, has_taken_section, has_unsteady_section] =
            [unset, open, taken, unsteady].map(|found| found.is_some());
        // Its signal could not drop behind a train that the first section cannot tell of.
        let needs_train = is_call_on || watched.is_empty() && !self.is_free(plan.sections[0]);
        let lacks_train = needs_train && self.is_free(self.plan.signals[plan.start].approach[0]);
        let reason = dectab!(
            file = "../../tables/interlocking/protection_proving.dt",
            trace = about(Element::Route(id), self.observer)
        );
        let culprit = match reason {
            Reason::OutOfPosition => unset,
            Reason::NotAtStop => open,
            Reason::NotFree => taken,
            Reason::Unsteady => unsteady,
            _ => None,
        };
        (reason, culprit.unwrap_or(Element::Signal(plan.start)))
    }

    /// Whether no train can be on its way to the route's signal: none on the plain track before it,
    /// and none in the route that leads to it. The route's own sections do not count, on a loop.
    pub fn is_approach_free(&self, id: RouteId, ignored: &[SectionId]) -> bool {
        let start = &self.plan.signals[self.plan.routes[id].start];
        let before = self.state.sections[start.approach[0]].holder.map(|holder| holder.route);
        let before = before.filter(|&before| {
            self.plan.follows(id, before) && self.state.routes[before].was_cleared()
        });
        let held = before.into_iter().flat_map(|before| {
            self.plan.routes[before].sections.iter().filter(move |&&own| self.holds(before, own))
        });
        start.approach.iter().chain(held).all(|own| self.is_free(*own) || ignored.contains(own))
    }
}
