//! Checks an order, and hands it to its element.

use dectab::dectab;
use station::{RouteId, SignalId};

use crate::cycle::{Cycle, about};
use crate::replies::Request;
use crate::routes::RouteEvent;
use crate::{Answer, Element, Observer, Occupancy, Order, PointPhase, Reason, RoutePhase};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Code {
    Halt,
    Clear,
    Throw,
    Lock,
    Unlock,
    Interdict,
    Permit,
    Route,
    Cancel,
    CallOn,
    Ask,
    Confirm,
}

const CODES: [(&str, Code); 12] = [
    ("H", Code::Halt),
    ("C", Code::Clear),
    ("T", Code::Throw),
    ("L", Code::Lock),
    ("U", Code::Unlock),
    ("I", Code::Interdict),
    ("P", Code::Permit),
    ("R", Code::Route),
    ("X", Code::Cancel),
    ("K", Code::CallOn),
    ("E", Code::Ask),
    ("Y", Code::Confirm),
];

#[derive(Clone, Copy)]
enum Kind {
    Track,
    Point,
    Signal,
    Goal,
}

/// The error is the reason for a rejection, and the element that it is about.
pub(crate) type Checked<T = ()> = Result<T, (Reason, Option<Element>)>;

pub(crate) fn unless(reason: Reason, element: Option<Element>) -> Checked {
    if reason == Reason::Nothing { Ok(()) } else { Err((reason, element)) }
}

impl<O: Observer> Cycle<'_, O> {
    pub fn take_order(&mut self, order: &Order) {
        if let Err((reason, element)) = self.try_order(order) {
            self.answer(Some(order.number), Answer::Rejected(reason, element));
        }
    }

    fn try_order(&mut self, order: &Order) -> Checked {
        let code = CODES
            .into_iter()
            .find(|(letter, _)| letter.eq_ignore_ascii_case(order.code))
            .map(|(_, code)| code);
        let first = order.operands.first().and_then(|name| self.plan.element(name));
        let written = order.operands.get(1).copied().unwrap_or_default();
        let detour =
            written.rsplit_once('/').and_then(|(name, way)| Some((name, way.parse().ok()?)));
        let (name, way) = detour.unwrap_or((written, 1));
        let second = self.plan.element(name);

        let is_operator_known =
            self.plan.operators.iter().any(|operator| operator == order.operator);
        let is_code_known = code.is_some();
        let is_first_known = first.is_some();
        let has_its_operands = order.operands.len() == 1 + usize::from(code == Some(Code::Route));
        let is_second_known = order.operands.len() < 2 || second.is_some();
        unless(
            dectab!(
                file = "../../tables/interlocking/order_form.dt",
                trace = about(None, self.observer)
            ),
            None,
        )?;
        let (code, first) = code.zip(first).ok_or((Reason::UnknownCode, None))?;

        let goal = match second {
            Some(Element::Goal(goal)) => Some(goal),
            Some(Element::Signal(signal)) => Some(self.plan.signals[signal].goal),
            _ => None,
        };
        let is_second_a_goal = goal.is_some();
        let kind = match first {
            Element::Section(_) | Element::Route(_) => Kind::Track,
            Element::Point(_) => Kind::Point,
            Element::Signal(_) => Kind::Signal,
            Element::Goal(_) => Kind::Goal,
        };
        let reason = dectab!(
            file = "../../tables/interlocking/order_element.dt",
            trace = about(None, self.observer)
        );
        unless(reason, if reason == Reason::NotAGoal { second } else { Some(first) })?;

        match (code, first, goal) {
            (Code::Route, Element::Signal(start), Some(goal)) => {
                self.set_route(order.number, start, goal, way)
            }
            (Code::Ask | Code::Confirm, Element::Signal(signal), _) => {
                self.order_release(order.number, signal, code == Code::Confirm)
            }
            (
                Code::Halt | Code::Clear | Code::Cancel | Code::CallOn,
                Element::Signal(signal),
                _,
            ) => self.order_signal(order.number, code, signal),
            _ => self.order_element(order.number, code, first),
        }
    }

    /// Those from `signal` that are not idle.
    pub fn set_routes(&self, signal: SignalId) -> impl Iterator<Item = RouteId> {
        let routes = self.plan.routes_from(signal).iter().copied();
        routes.filter(|&id| self.state.routes[id].phase != RoutePhase::Idle)
    }

    /// The route that orders to `signal` are about. A new one may be set behind a train, while the
    /// one before is still being released.
    fn route_of(&self, signal: SignalId) -> Option<RouteId> {
        self.set_routes(signal).min_by_key(|&id| {
            let route = &self.state.routes[id];
            let is_ending = matches!(
                route.phase,
                RoutePhase::Holding | RoutePhase::Releasing | RoutePhase::Remnant
            );
            (is_ending, route.released)
        })
    }

    fn order_signal(&mut self, number: u32, code: Code, signal: SignalId) -> Checked {
        let id = self.route_of(signal);
        let element = Element::Signal(signal);
        let phase = id.map_or(RoutePhase::Idle, |id| self.state.routes[id].phase);
        let mut prove =
            |is_call_on| id.map_or((Reason::NoRoute, element), |id| self.prove(id, is_call_on));
        let strict = prove(false);
        let (obstacle, culprit) = if code == Code::CallOn { prove(true) } else { strict };
        let is_proven = strict.0 == Reason::Nothing;
        let is_fit_for_call_on = obstacle == Reason::Nothing;
        let is_shunting = id.is_some_and(|id| self.plan.routes[id].is_shunting);
        let is_full = self.plan.protection.is_full();
        match dectab!(
            file = "../../tables/interlocking/signal_order.dt",
            trace = about(None, self.observer)
        ) {
            Reason::Unproven => unless(obstacle, Some(culprit))?,
            reason => unless(reason, Some(element))?,
        }
        self.answer(Some(number), Answer::Accepted(element));
        if let Some(id) = id {
            self.state.routes[id].cancel_ticket =
                self.state.routes[id].cancel_ticket.or((code == Code::Cancel).then_some(number));
            let event = match code {
                Code::Clear => RouteEvent::Clear,
                Code::Cancel => RouteEvent::Cancel,
                Code::CallOn => RouteEvent::CallOn,
                _ => RouteEvent::Halt,
            };
            self.step_route(id, event);
        }
        self.answer((code != Code::Cancel).then_some(number), Answer::Done);
        Ok(())
    }

    fn order_element(&mut self, number: u32, code: Code, element: Element) -> Checked {
        if let Element::Point(id) = element {
            let point = &self.state.points[id];
            let section = &self.state.sections[self.plan.point_sections[id]];
            let reason = dectab!(
                file = "../../tables/interlocking/point_order.dt",
                trace = about(None, self.observer)
            );
            let checked = unless(reason, Some(element));
            if code == Code::Throw {
                self.step_point(
                    id,
                    Some(&Request { number: Some(number), refusal: checked.err() }),
                );
                return Ok(());
            }
            checked?;
        }
        self.answer(Some(number), Answer::Accepted(element));
        let flag = match (code, element) {
            (Code::Lock | Code::Unlock, Element::Point(id)) => &mut self.state.points[id].is_locked,
            (_, Element::Point(id)) => &mut self.state.points[id].is_interdicted,
            (_, Element::Section(id)) => &mut self.state.sections[id].is_interdicted,
            (_, Element::Signal(id)) => &mut self.state.signals[id].is_locked,
            (_, Element::Goal(id)) => &mut self.state.locked_goals[id],
            (_, Element::Route(_)) => return Err((Reason::Unsuitable, Some(element))),
        };
        *flag = matches!(code, Code::Lock | Code::Interdict);
        self.answer(Some(number), Answer::Done);
        Ok(())
    }
}
