//! The emergency release: its two orders, where a train may be, and what may be freed.

use dectab::{Timer, dectab};
use station::{RouteId, SectionId, SignalId};

use crate::cycle::{Cycle, about};
use crate::elements::{SectionEvent, states};
use crate::orders::{Checked, unless};
use crate::routes::RouteEvent;
use crate::{Answer, CONFIRM_TIME, Element, Message, Observer, Reason, RoutePhase, SectionPhase};

states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/passage.dt")]
    Passage { Unseen, Expected, Inside, Nearing, Through, Several }
}

/// An emergency release that waits to be confirmed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Asked {
    pub route: RouteId,
    pub timer: Timer<u32>,
}

impl<O: Observer> Cycle<'_, O> {
    /// Of several routes from `signal`, the order is about the oldest that may be stuck.
    pub fn order_release(&mut self, number: u32, signal: SignalId, is_confirming: bool) -> Checked {
        let routes = &self.state.routes;
        let id = self.set_routes(signal).max_by_key(|&id| {
            (
                matches!(routes[id].phase, RoutePhase::Dissolving | RoutePhase::Holding),
                routes[id].released,
            )
        });
        let phase = id.map_or(RoutePhase::Idle, |id| routes[id].phase);
        let is_asked = self.state.asked.as_ref().is_some_and(|asked| Some(asked.route) == id);
        let reason = dectab!(
            file = "../../tables/interlocking/release_order.dt",
            trace = about(None, self.observer)
        );
        let element = Element::Signal(signal);
        unless(reason, Some(element))?;
        let id = id.ok_or((Reason::NoRoute, Some(element)))?;
        self.answer(Some(number), Answer::Accepted(element));
        if is_confirming {
            self.state.asked = None;
            self.state.routes[id].release_ticket = Some(number);
            self.observer.message(Message::EmergencyRelease(id));
            self.step_route(id, RouteEvent::Emergency);
        } else {
            let mut timer = Timer::new();
            timer.start(self.now, CONFIRM_TIME);
            self.state.asked = Some(Asked { route: id, timer });
            self.observer.message(Message::AwaitsConfirmation(id));
            self.answer(Some(number), Answer::Done);
        }
        Ok(())
    }

    pub fn follow_passage(&mut self, id: RouteId, event: RouteEvent, is_approach_free: bool) {
        let is_opened = matches!(event, RouteEvent::Clear | RouteEvent::CallOn);
        let plan = &self.plan.routes[id];
        let is_signal_open = self.state.signals[plan.start].phase.is_proceed();
        let is_first_free = self.is_free(plan.sections[0]);
        let is_last_free = self.is_free(plan.sections[plan.sections.len() - 1]);
        let is_through = self.state.routes[id].passage == Passage::Nearing && self.is_through(id);
        let passage = &mut self.state.routes[id].passage;
        dectab!(
            file = "../../tables/interlocking/passage.dt",
            trace = about(Element::Route(id), self.observer)
        );
    }

    /// Whether the train has reached the last section in its turn, and has left the one before or
    /// entered the next route. No single fault can feign that.
    fn is_through(&self, id: RouteId) -> bool {
        let plan = &self.plan.routes[id];
        let [.., before, last] = plan.sections[..] else { return false };
        let phase = |section: SectionId| self.state.sections[section].phase;
        let is_entered = |&next: &RouteId| {
            let first = self.plan.routes[next].sections[0];
            self.holds(next, first) && phase(first) == SectionPhase::Entered
        };
        let following = plan.goal_signal.map_or(&[][..], |signal| self.plan.routes_from(signal));
        phase(last) != SectionPhase::Claimed
            && (self.state.routes[id].phase != RoutePhase::Remnant || self.holds(id, last))
            && (self.is_free(before) || following.iter().any(is_entered))
    }

    /// The index of the first section that may hold a train which has still to pass the rest.
    pub fn rearmost_train(&self, id: RouteId) -> Option<usize> {
        let mut sections = self.plan.routes[id].sections.iter();
        let first = sections.position(|&section| self.holds(id, section) && !self.is_free(section));
        first.filter(|_| {
            matches!(
                self.state.routes[id].passage,
                Passage::Inside | Passage::Nearing | Passage::Several
            )
        })
    }

    pub fn salvage(&mut self, id: RouteId) {
        let train = self.rearmost_train(id);
        for (index, &section) in self.plan.routes[id].sections.iter().enumerate() {
            let is_free = self.is_free(section);
            let is_ahead_of_train = train.is_some_and(|train| train < index);
            if self.holds(id, section)
                && dectab!(
                    file = "../../tables/interlocking/salvage.dt",
                    trace = about(Element::Section(section), self.observer)
                )
            {
                self.step_section(section, SectionEvent::Release);
            }
        }
    }
}
