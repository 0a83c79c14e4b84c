//! The machine of a route, and the facts that it rests on.

use dectab::trace::Tracer;
use dectab::{Timer, dectab};
use station::{PointId, Position, RouteId, SectionId};

use crate::cycle::{Cycle, about};
use crate::elements::{Progress, SectionEvent, states};
use crate::{
    Answer, Element, HOLD_TIME, Holder, Lamp, Message, Observer, Occupancy, Point, PointPhase,
    Reason, Section,
};

states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/route.dt")]
    RoutePhase { Idle, Setting, Stopped, Proving, Halted, Dissolving, Holding }
}

/// A route.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Route {
    /// Its machine's state.
    pub phase: RoutePhase,
    /// How many of its sections it has given up, from the first.
    pub released: usize,
    /// The order that waits for the signal to clear.
    pub(crate) ticket: Option<u32>,
    /// The order that waits for the release.
    pub(crate) cancel_ticket: Option<u32>,
    timer: Timer<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RouteEvent {
    Cycle,
    Set,
    Halt,
    Clear,
    Cancel,
}

/// What a route does to its elements.
#[derive(Clone, Copy)]
enum Deed {
    Nothing,
    Claim,
    Throw,
    Release,
}

#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is a row of the table")]
struct Facts {
    is_proven: bool,
    has_failed_point: bool,
    is_approach_free: bool,
    is_entered: bool,
    holds_nothing: bool,
    holds_only_free_track: bool,
}

impl Route {
    fn step(
        &mut self,
        event: RouteEvent,
        facts: Facts,
        now: u32,
        tracer: &mut impl Tracer,
    ) -> (Deed, Progress) {
        let Facts {
            is_proven,
            has_failed_point,
            is_approach_free,
            is_entered,
            holds_nothing,
            holds_only_free_track,
        } = facts;
        dectab!(file = "../../tables/interlocking/route.dt", trace = tracer)
    }
}

impl<O: Observer> Cycle<'_, O> {
    pub fn find_section(
        &self,
        sections: &[SectionId],
        is_it: impl Fn(&Section) -> bool,
    ) -> Option<Element> {
        sections.iter().copied().find(|&id| is_it(&self.state.sections[id])).map(Element::Section)
    }

    pub fn find_point(
        &self,
        points: &[(PointId, Position)],
        is_it: impl Fn(&Point, Position) -> bool,
    ) -> Option<Element> {
        points
            .iter()
            .find(|&&(id, needed)| is_it(&self.state.points[id], needed))
            .map(|&(id, _)| Element::Point(id))
    }

    pub fn find_interdiction(&self, id: RouteId) -> Option<Element> {
        let plan = &self.plan.routes[id];
        self.find_section(&plan.sections, |section| section.is_interdicted)
            .or_else(|| self.find_point(&plan.points, |point, _| point.is_interdicted))
    }

    /// What keeps the route's signal at stop, and the element that it is about.
    pub fn prove(&mut self, id: RouteId) -> (Reason, Element) {
        let plan = &self.plan.routes[id];
        let interdicted = self.find_interdiction(id);
        let occupied =
            self.find_section(&plan.sections, |section| section.occupancy == Occupancy::Occupied);
        let unknown =
            self.find_section(&plan.sections, |section| section.occupancy == Occupancy::Unknown);
        let unset = self.find_point(&plan.points, |point, needed| point.position() != Some(needed));
        let mut nearby =
            plan.sections.iter().flat_map(|&id| &self.plan.section_points[id]).copied();
        let is_moving = |&id: &PointId| {
            matches!(self.state.points[id].phase, PointPhase::Waiting | PointPhase::Moving)
        };
        let moving = nearby.find(is_moving).map(Element::Point);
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
            _ => None,
        };
        (reason, culprit.unwrap_or(Element::Signal(plan.start)))
    }

    pub fn step_route(&mut self, id: RouteId, event: RouteEvent) {
        let plan = &self.plan.routes[id];
        let element = Element::Route(id);
        let (obstacle, culprit) = self.prove(id);
        let held = &plan.sections[self.state.routes[id].released..];
        let are_free = |sections| {
            self.find_section(sections, |section| section.occupancy != Occupancy::Free).is_none()
        };
        let failed = self.find_point(&plan.points, |point, _| {
            matches!(point.phase, PointPhase::Failed | PointPhase::Forced)
        });
        let facts = Facts {
            has_failed_point: failed.is_some(),
            is_approach_free: are_free(&self.plan.signals[plan.start].approach),
            is_entered: held.len() < plan.sections.len()
                || self.state.sections[plan.sections[0]].occupancy == Occupancy::Occupied,
            holds_nothing: held.is_empty(),
            holds_only_free_track: are_free(held),
            is_proven: obstacle == Reason::Nothing,
        };
        let route = &mut self.state.routes[id];
        let before = route.phase;
        let (deed, progress) =
            route.step(event, facts, self.now, &mut about(element, self.observer));
        let phase = route.phase;
        let ticket = route.ticket.take_if(|_| progress != Progress::Open);
        let cancel_ticket = route.cancel_ticket.take_if(|_| phase == RoutePhase::Idle);
        if phase != before {
            self.observer.message(Message::Change(element, phase.name()));
        }
        self.apply(id, deed, held);
        if event == RouteEvent::Set && !matches!(obstacle, Reason::Nothing | Reason::OutOfPosition)
        {
            self.observer.message(Message::Waits(id, obstacle, culprit));
        }
        if phase == RoutePhase::Idle {
            self.state.routes[id].released = 0;
        }
        self.state.signals[plan.start].has_proving_route |=
            phase == RoutePhase::Proving && event == RouteEvent::Cycle;

        let failure = match failed.filter(|_| event == RouteEvent::Cycle) {
            Some(point) => Answer::Failed(Reason::OutOfPosition, point),
            None => Answer::Failed(Reason::Withdrawn, Element::Signal(plan.start)),
        };
        self.answer(ticket, if progress == Progress::Done { Answer::Done } else { failure });
        self.answer(cancel_ticket, Answer::Done);
    }

    fn apply(&mut self, id: RouteId, deed: Deed, held: &[SectionId]) {
        match deed {
            Deed::Nothing => {}
            Deed::Claim => {
                for (index, &section) in held.iter().enumerate() {
                    self.state.sections[section].holder = Some(Holder { route: id, index });
                    self.step_section(section, SectionEvent::Claim);
                }
            }
            Deed::Release => {
                for &section in held {
                    self.step_section(section, SectionEvent::Release);
                }
            }
            Deed::Throw => {
                for &(point, needed) in &self.plan.routes[id].points {
                    let section = &self.state.sections[self.plan.point_sections[point]];
                    let own = &self.state.points[point];
                    let is_adverse = own.position() == Some(needed.opposite());
                    let is_free = section.occupancy == Occupancy::Free;
                    let is_locked = own.is_locked;
                    if dectab!(
                        file = "../../tables/interlocking/route_throw.dt",
                        trace = about(Element::Point(point), self.observer)
                    ) {
                        self.step_point(point, true);
                    }
                }
            }
        }
    }
}
