//! The machine of a route, and what it does to its elements.

use dectab::trace::Tracer;
use dectab::{Timer, dectab};
use station::{RouteId, SectionId};

use crate::cycle::{Cycle, about};
use crate::elements::states;
use crate::emergency::Passage;
use crate::overlaps::{HeldOverlap, OverlapEvent};
use crate::proving::Obstacle;
use crate::replies::{Replies, Reply, Request};
use crate::{
    Answer, CALL_TIME, Element, HOLD_TIME, Message, Observer, Occupancy, PointPhase, RELEASE_TIME,
    Reason, Steadiness, WAIT_TIME,
};

states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/route.dt")]
    RoutePhase {
        Idle, Setting, Stopped, Proving, Halted, Dissolving, Holding, CallingOn, Releasing, Remnant
    }
}

/// A route.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Route {
    /// Its machine's state.
    pub phase: RoutePhase,
    /// How many of its sections it has given up. They are the first, unless it is a `Remnant`.
    pub released: usize,
    /// Its overlap, which may outlast it.
    pub overlap: HeldOverlap,
    /// What it has last said that it waits for.
    pub waits_for: Option<(Reason, Element)>,
    /// Where its train is. Only an emergency release asks.
    pub passage: Passage,
    /// The order that waits for the signal to clear.
    ticket: Option<u32>,
    /// The order that waits for its emergency release.
    pub(crate) release_ticket: Option<u32>,
    /// The order that waits for it to be cancelled.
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
    CallOn,
    Emergency,
}

/// What a route does to its elements.
#[derive(Clone, Copy)]
enum Deed {
    Nothing,
    Claim,
    Throw,
    Release,
    Salvage,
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
    /// Whether its signal may have let a train in.
    pub(crate) fn was_cleared(&self) -> bool {
        !matches!(self.phase, RoutePhase::Idle | RoutePhase::Setting | RoutePhase::Stopped)
    }

    fn step(
        &mut self,
        event: RouteEvent,
        request: Option<&Request>,
        facts: Facts,
        now: u32,
        tracer: &mut impl Tracer,
    ) -> (Deed, Replies) {
        let Facts {
            is_proven,
            has_failed_point,
            is_approach_free,
            is_entered,
            holds_nothing,
            holds_only_free_track,
        } = facts;
        let is_ordered = request.is_some();
        let is_refused = request.is_some_and(|request| request.refusal.is_some());
        let mut replies = Replies::default();
        (dectab!(file = "../../tables/interlocking/route.dt", trace = tracer), replies)
    }
}

impl<'a, O: Observer> Cycle<'a, O> {
    pub fn request_route(&mut self, id: RouteId, request: &Request) {
        self.run_route(id, RouteEvent::Set, Some(request));
    }

    pub fn step_route(&mut self, id: RouteId, event: RouteEvent) {
        self.run_route(id, event, None);
    }

    fn run_route(&mut self, id: RouteId, event: RouteEvent, request: Option<&Request>) {
        let element = Element::Route(id);
        let before = self.state.routes[id].phase;
        if before == RoutePhase::Setting && self.plan.protection.is_full() {
            self.watch_steadiness(id);
        }
        let is_call_on = event == RouteEvent::CallOn
            || before == RoutePhase::CallingOn && event == RouteEvent::Cycle;
        let obstacle = self.prove(id, is_call_on);
        let failed = self.find_failed_point(id);
        let facts = self.facts(id, obstacle.0 == Reason::Nothing, failed.is_some());
        self.follow_passage(id, event, facts.is_approach_free);

        let route = &mut self.state.routes[id];
        let (deed, replies) =
            route.step(event, request, facts, self.now, &mut about(element, self.observer));
        if let Some(request) = request {
            if !self.answer_first(request, replies, element) {
                return;
            }
            self.state.routes[id].ticket = request.number;
        }
        let phase = self.state.routes[id].phase;
        if phase != before {
            self.observer.message(Message::Change(element, phase.name()));
        }
        self.apply(id, deed);
        self.tell_obstacle(id, event, obstacle);
        if before == RoutePhase::Setting && phase != before {
            self.end_watch(id);
        }
        if phase == RoutePhase::Idle {
            self.state.routes[id].released = 0;
            self.state.routes[id].passage = Passage::Unseen;
            self.state.asked.take_if(|asked| asked.route == id);
        }
        if event == RouteEvent::Cycle {
            self.offer_aspect(id);
        }

        let failure = match (event, failed) {
            (RouteEvent::Cycle, Some(point)) => (Reason::OutOfPosition, point),
            (RouteEvent::Cycle, None) => (Reason::Expired, obstacle.1),
            _ => (Reason::Withdrawn, Element::Signal(self.plan.routes[id].start)),
        };
        if let Some((order, answer)) = replies.last(&mut self.state.routes[id].ticket, failure) {
            self.answer(Some(order), answer);
        }
        if matches!(phase, RoutePhase::Idle | RoutePhase::Remnant) {
            let route = &mut self.state.routes[id];
            for ticket in [route.release_ticket.take(), route.cancel_ticket.take()] {
                self.answer(ticket, Answer::Done);
            }
        }
    }

    /// Only a route that is being set gives up for one.
    fn find_failed_point(&self, id: RouteId) -> Option<Element> {
        if self.state.routes[id].phase != RoutePhase::Setting {
            return None;
        }
        self.find_point(self.all_points(id), |point, _| {
            matches!(point.phase, PointPhase::Failed | PointPhase::Forced)
        })
    }

    fn facts(&self, id: RouteId, is_proven: bool, has_failed_point: bool) -> Facts {
        let plan = &self.plan.routes[id];
        let route = &self.state.routes[id];
        // Where the first section may be occupied anyway, a train has entered once it is all in.
        let is_at_sight = route.phase == RoutePhase::CallingOn || plan.watched == 0;
        let is_first_unsure =
            route.phase == RoutePhase::CallingOn && !self.is_free(plan.sections[0]);
        let is_first_occupied =
            self.state.sections[plan.sections[0]].occupancy == Occupancy::Occupied;
        let is_first_taken = (is_first_occupied || is_first_unsure)
            && (!is_at_sight || self.is_free(self.plan.signals[plan.start].approach[0]));
        Facts {
            is_proven,
            has_failed_point,
            is_approach_free: self.is_approach_free(id, &[]),
            is_entered: route.released > 0 || is_first_taken,
            holds_nothing: route.released == plan.sections.len(),
            holds_only_free_track: plan.sections[route.released..]
                .iter()
                .all(|&id| self.is_free(id)),
        }
    }

    fn apply(&mut self, id: RouteId, deed: Deed) {
        match deed {
            Deed::Nothing => {}
            Deed::Claim => {
                self.claim_route(id);
                self.state.routes[id].passage = Passage::Unseen;
                if self.plan.protection.is_full() {
                    self.state.routes[id].timer.start(self.now, WAIT_TIME);
                    self.step_overlap(id, OverlapEvent::Claim);
                    self.lock_direction(id);
                    self.watch_steadiness(id);
                }
            }
            Deed::Throw => self.throw_points(id),
            Deed::Release => {
                self.release_route(id);
                self.step_overlap(id, OverlapEvent::Release);
            }
            Deed::Salvage => {
                self.salvage(id);
                self.step_overlap(id, OverlapEvent::Release);
            }
        }
    }

    fn throw_points(&mut self, id: RouteId) {
        for (point, needed) in self.all_points(id) {
            let section = &self.state.sections[self.plan.point_sections[point]];
            let own = &self.state.points[point];
            let is_adverse = own.position() == Some(needed.opposite());
            let is_free = section.occupancy == Occupancy::Free;
            let is_steady = section.steadiness == Steadiness::Steady;
            let is_locked = own.is_locked;
            let is_in_other_route = section.holder.is_some_and(|holder| holder.route != id);
            if dectab!(
                file = "../../tables/interlocking/route_throw.dt",
                trace = about(Element::Point(point), self.observer)
            ) {
                self.step_point(point, Some(&Request { number: None, refusal: None }));
            }
        }
    }

    /// Those that a waiting route acts on.
    fn all_sections(&self, id: RouteId) -> impl Iterator<Item = SectionId> + use<'a, O> {
        let plan = self.plan;
        let seats = self.protecting_points(id).map(|(point, _)| plan.section_of(point));
        plan.routes[id].sections.iter().copied().chain(self.protecting_sections(id)).chain(seats)
    }

    fn end_watch(&mut self, id: RouteId) {
        for section in self.all_sections(id) {
            self.state.sections[section].forget_doubt_unless_shared();
        }
    }

    fn watch_steadiness(&mut self, id: RouteId) {
        for section in self.all_sections(id) {
            let mut tracer = about(Element::Section(section), self.observer);
            self.state.sections[section].settle(self.now, &mut tracer);
        }
    }

    /// A waiting route tells each new obstacle. A point that is on its way is none.
    fn tell_obstacle(&mut self, id: RouteId, event: RouteEvent, obstacle: Obstacle) {
        let obstacle = match (obstacle.0, event) {
            _ if self.state.routes[id].phase != RoutePhase::Setting => None,
            (Reason::OutOfPosition, RouteEvent::Cycle) => {
                let stuck = self.find_point(self.all_points(id), |point, needed| {
                    point.position() != Some(needed) && !point.is_on_its_way()
                });
                stuck.map(|point| (Reason::OutOfPosition, point))
            }
            (Reason::Nothing | Reason::OutOfPosition, _) => None,
            _ => Some(obstacle),
        };
        let told = std::mem::replace(&mut self.state.routes[id].waits_for, obstacle);
        if let Some((reason, element)) = obstacle.filter(|_| told != obstacle) {
            self.observer.message(Message::Waits(id, reason, element));
        }
    }
}
