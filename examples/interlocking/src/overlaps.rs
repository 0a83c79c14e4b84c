//! The machine of a route's overlap.

use dectab::trace::Tracer;
use dectab::{Timer, dectab};
use station::RouteId;

use crate::cycle::{Cycle, about};
use crate::elements::states;
use crate::{Element, Message, Observer, Overlap, RoutePhase, STOP_TIME, SectionPhase};

states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/overlap.dt")]
    OverlapPhase { Released, Held, Timing }
}

/// A route's hold on its overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct HeldOverlap {
    /// Its machine's state.
    pub phase: OverlapPhase,
    /// An index into the route's overlaps.
    pub way: usize,
    timer: Timer<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OverlapEvent {
    Cycle,
    Claim,
    Release,
}

impl HeldOverlap {
    fn step(
        &mut self,
        event: OverlapEvent,
        (has_arrived, has_left): (bool, bool),
        now: u32,
        tracer: &mut impl Tracer,
    ) {
        dectab!(file = "../../tables/interlocking/overlap.dt", trace = tracer);
    }
}

impl<'a, O: Observer> Cycle<'a, O> {
    pub fn held_overlap(&self, id: RouteId) -> Option<&'a Overlap> {
        self.state.held_overlap(self.plan, id)
    }

    pub fn step_overlap(&mut self, id: RouteId, event: OverlapEvent) {
        let plan = &self.plan.routes[id];
        let route = &self.state.routes[id];
        if plan.overlaps.get(route.overlap.way).is_none_or(|overlap| overlap.sections.is_empty()) {
            self.state.routes[id].overlap.way = 0;
            return;
        }
        let last = plan.sections[plan.sections.len() - 1];
        let is_idle = route.phase == RoutePhase::Idle;
        let is_used = matches!(
            route.phase,
            RoutePhase::Dissolving | RoutePhase::Holding | RoutePhase::Releasing
        );
        let has_arrived =
            is_idle || is_used && self.state.sections[last].phase != SectionPhase::Claimed;
        let has_left = is_idle && self.is_free(last);

        let overlap = &mut self.state.routes[id].overlap;
        let before = overlap.phase;
        overlap.step(
            event,
            (has_arrived, has_left),
            self.now,
            &mut about(Element::Route(id), self.observer),
        );
        let phase = overlap.phase;
        if phase == before {
            return;
        }
        self.observer.message(Message::Overlap(id, phase));
        if phase == OverlapPhase::Released {
            self.change_overlap(id, false);
            self.state.routes[id].overlap.way = 0;
        } else if before == OverlapPhase::Released {
            self.change_overlap(id, true);
        }
    }
}
