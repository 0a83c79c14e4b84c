//! One cycle: take the reports and the orders, then evaluate the machines in a fixed order.

use dectab::dectab;
use dectab::trace::Choice;
use index_vec::index_vec;
use station::{PointId, SectionId};

use crate::elements::{PointFacts, SectionEvent, SectionFacts};
use crate::overlaps::OverlapEvent;
use crate::replies::Request;
use crate::routes::RouteEvent;
use crate::{
    Answer, Element, Holder, Inputs, Interlocking, Message, Observer, Occupancy, OverlapPhase,
    Plan, Point, PointPhase, Reading, Reason, Report, Route, RoutePhase, Section, SectionPhase,
    Signal, Warning,
};

impl Interlocking {
    /// A signal box to which nothing has reported yet.
    #[must_use]
    pub fn new(plan: &Plan) -> Self {
        Self {
            sections: index_vec![Section::default(); plan.sections],
            points: index_vec![Point::NEW; plan.point_sections.len()],
            signals: index_vec![Signal::default(); plan.signals.len()],
            routes: index_vec![Route::default(); plan.routes.len()],
            locked_goals: index_vec![false; plan.goals],
            distants: vec![Warning::ExpectStop; plan.distants.len()],
            asked: None,
        }
    }

    /// Runs one cycle. `plan` is the one that the signal box was made with.
    pub fn cycle(&mut self, plan: &Plan, inputs: Inputs, observer: &mut impl Observer) {
        self.asked.take_if(|asked| asked.timer.expired(inputs.now));
        let mut cycle =
            Cycle { state: self, plan, now: inputs.now, observer, may_start_motor: true };
        for (index, report) in inputs.reports.iter().enumerate() {
            cycle.take_report(index, report);
        }
        for order in inputs.orders {
            cycle.take_order(order);
        }
        for section in cycle.state.sections.indices() {
            cycle.step_section(section, SectionEvent::Cycle);
        }
        for point in cycle.state.points.indices() {
            cycle.step_point(point, None);
        }
        for route in cycle.state.routes.indices() {
            if cycle.state.routes[route].phase != RoutePhase::Idle {
                cycle.step_route(route, RouteEvent::Cycle);
            }
            if cycle.state.routes[route].overlap.phase != OverlapPhase::Released {
                cycle.step_overlap(route, OverlapEvent::Cycle);
            }
        }
        cycle.step_signals();
        cycle.step_distants();
    }
}

pub(crate) struct Cycle<'a, O> {
    pub state: &'a mut Interlocking,
    pub plan: &'a Plan,
    pub now: u32,
    pub observer: &'a mut O,
    may_start_motor: bool,
}

/// Passes a table's choices on to the observer.
pub(crate) fn about(
    subject: impl Into<Option<Element>>,
    observer: &mut impl Observer,
) -> impl FnMut(&Choice<'_>) {
    let subject = subject.into();
    move |choice| observer.choice(subject, choice)
}

impl<O: Observer> Cycle<'_, O> {
    pub fn answer(&mut self, order: Option<u32>, answer: Answer) {
        if let Some(order) = order {
            self.observer.message(Message::Answer(order, answer));
        }
    }

    fn take_report(&mut self, index: usize, report: &Report) {
        let element = self.plan.element(report.name);
        let is_element_known = element.is_some();
        let is_of_that_kind = matches!(
            (element, report.reading),
            (Some(Element::Section(_)), Reading::Track(_))
                | (Some(Element::Point(_)), Reading::Point { .. })
                | (Some(Element::Signal(_)), Reading::Signal(_))
        );
        let reason = dectab!(
            file = "../../tables/interlocking/report.dt",
            trace = about(None, self.observer)
        );
        match (reason, element, report.reading) {
            (Reason::Nothing, Some(Element::Section(id)), Reading::Track(occupancy)) => {
                self.state.sections[id].occupancy = occupancy;
            }
            (Reason::Nothing, Some(Element::Signal(id)), Reading::Signal(lamp)) => {
                self.state.signals[id].lamp = lamp;
            }
            (
                Reason::Nothing,
                Some(Element::Point(id)),
                Reading::Point { detection, is_faulty, occupancy },
            ) => {
                let point = &mut self.state.points[id];
                let section = &mut self.state.sections[self.plan.point_sections[id]];
                (point.detection, point.is_faulty) = (detection, is_faulty);
                section.occupancy = occupancy.unwrap_or(section.occupancy);
            }
            _ => self.observer.message(Message::BadReport(index, reason)),
        }
    }

    pub fn step_section(&mut self, id: SectionId, event: SectionEvent) {
        let facts = self.state.sections[id]
            .holder
            .map(|holder| self.section_facts(holder))
            .unwrap_or_default();
        let section = &mut self.state.sections[id];
        let before = section.phase;
        section.step(event, facts, &mut about(Element::Section(id), self.observer));
        if section.phase == before {
            return;
        }
        self.observer.message(Message::Change(Element::Section(id), section.phase.name()));
        self.give_up_if_unclaimed(id);
    }

    fn section_facts(&self, Holder { route: id, index }: Holder) -> SectionFacts {
        let plan = &self.plan.routes[id];
        let route = &self.state.routes[id];
        let sections = &self.state.sections;
        // A remnant has gaps, so no train can release it in sequence.
        if route.phase == RoutePhase::Remnant {
            return SectionFacts::default();
        }
        let is_passed = |own: &Section| {
            own.phase != SectionPhase::Claimed
                || own.occupancy == Occupancy::Unknown && self.plan.protection.is_full()
        };
        // One fault can feign a whole passage only in a route of one section. So only that route
        // asks whether a train may still be coming from further back.
        let is_approach_left = || {
            if plan.sections.len() == 1 {
                self.is_approach_free(id, &plan.sections)
            } else {
                let mut approach = self.plan.signals[plan.start].approach.iter();
                approach.all(|own| self.is_free(*own) || plan.sections.contains(own))
            }
        };
        SectionFacts {
            was_cleared: route.was_cleared(),
            is_in_turn: index <= route.released || is_passed(&sections[plan.sections[index - 1]]),
            is_rear_given_up: index == route.released && (index > 0 || is_approach_left()),
            ends_here: index + 1 == plan.sections.len(),
            is_next_occupied: plan
                .sections
                .get(index + 1)
                .is_some_and(|&next| sections[next].occupancy == Occupancy::Occupied),
        }
    }

    pub fn step_point(&mut self, id: PointId, request: Option<&Request>) {
        let point = &mut self.state.points[id];
        let element = Element::Point(id);
        let is_free =
            self.state.sections[self.plan.point_sections[id]].occupancy == Occupancy::Free;
        let facts = PointFacts {
            request,
            is_free_and_unlocked: is_free && !point.is_locked,
            may_start_motor: self.may_start_motor,
        };
        let before = point.phase;
        let replies = point.step(facts, self.now, &mut about(element, self.observer));
        if let Some(request) = request
            && self.answer_first(request, replies, element)
        {
            self.state.points[id].ticket = request.number;
        }
        let point = &mut self.state.points[id];
        if point.phase == before {
            return;
        }
        self.observer.message(Message::Change(element, point.phase.name()));
        self.may_start_motor &= point.phase != PointPhase::Moving;
        if point.phase == PointPhase::Waiting {
            point.wanted = point.wanted.opposite();
        }
        let reason = if before == PointPhase::Moving { Reason::TimedOut } else { Reason::Occupied };
        if let Some((order, answer)) = replies.last(&mut point.ticket, (reason, element)) {
            self.answer(Some(order), answer);
        }
    }
}
