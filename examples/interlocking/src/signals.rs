//! What main and distant signals show, and which way a single line is used.

use dectab::dectab;
use dectab::trace::Tracer;
use station::{RouteId, SignalId};

use crate::cycle::{Cycle, about};
use crate::elements::states;
use crate::{Element, Lamp, Message, Observer, Route, RoutePhase};

states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/signal.dt")]
    SignalPhase { Unknown, Stop, Clear, Faulty, Caution, CallOn, Shunt }
}
states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/aspect.dt")]
    Aspect { Stop, Clear, Caution, CallOn, Shunt }
}
states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/distant.dt")]
    Warning { ExpectStop, ExpectCaution, ExpectClear }
}
states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/direction.dt")]
    Direction { Open, Locked, Used }
}

impl SignalPhase {
    /// Whether it lets a movement pass.
    #[must_use]
    pub fn is_proceed(self) -> bool {
        matches!(self, Self::Clear | Self::Caution | Self::CallOn | Self::Shunt)
    }
}

/// A signal at which routes start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signal {
    /// Its machine's state, which is what it shows.
    pub phase: SignalPhase,
    /// As last reported.
    pub lamp: Lamp,
    /// By an operator.
    pub is_locked: bool,
    /// Whether a train is sent to it on a single line.
    pub direction: Direction,
    /// How many routes hold it at stop for their flank.
    pub keepers: u32,
    /// Set anew in each cycle.
    aspect: Aspect,
}

impl Signal {
    fn step(&mut self, tracer: &mut impl Tracer) {
        let aspect = std::mem::take(&mut self.aspect);
        dectab!(file = "../../tables/interlocking/signal.dt", trace = tracer);
    }

    fn step_direction(
        &mut self,
        route: Option<&Route>,
        is_berth_free: bool,
        tracer: &mut impl Tracer,
    ) {
        let has_route = route.is_some();
        let was_cleared = route.is_some_and(Route::was_cleared);
        dectab!(file = "../../tables/interlocking/direction.dt", trace = tracer);
    }
}

impl<O: Observer> Cycle<'_, O> {
    /// Tells the route's signal what it may show in this cycle.
    pub fn offer_aspect(&mut self, id: RouteId) {
        let plan = &self.plan.routes[id];
        let phase = self.state.routes[id].phase;
        let is_shunting = plan.is_shunting;
        let is_diverging = plan.is_diverging;
        let aspect = dectab!(
            file = "../../tables/interlocking/aspect.dt",
            trace = about(Element::Route(id), self.observer)
        );
        // An older route from the same signal may still be dissolving.
        if aspect != Aspect::Stop {
            self.state.signals[plan.start].aspect = aspect;
        }
    }

    pub fn lock_direction(&mut self, id: RouteId) {
        if let Some(signal) = self.plan.routes[id].locks_direction {
            self.step_direction(signal);
        }
    }

    fn step_direction(&mut self, id: SignalId) {
        let berth = self.plan.signals[id].approach[0];
        let holder = self.state.sections[berth].holder;
        let holder = holder.filter(|own| self.plan.routes[own.route].locks_direction == Some(id));
        let is_berth_free = self.is_free(berth);
        let route = holder.map(|holder| &self.state.routes[holder.route]);
        let signal = &mut self.state.signals[id];
        let before = signal.direction;
        signal.step_direction(route, is_berth_free, &mut about(Element::Signal(id), self.observer));
        if signal.direction != before {
            self.observer.message(Message::Direction(id, signal.direction));
        }
    }

    pub fn step_signals(&mut self) {
        for id in self.state.signals.indices() {
            let signal = &mut self.state.signals[id];
            let before = signal.phase;
            signal.step(&mut about(Element::Signal(id), self.observer));
            if signal.phase != before {
                self.observer.message(Message::Change(Element::Signal(id), signal.phase.name()));
            }
            if signal.direction != Direction::Open {
                self.step_direction(id);
            }
        }
    }

    pub fn step_distants(&mut self) {
        for (index, distant) in self.plan.distants.iter().enumerate() {
            let next = distant.mains.iter().find(|(_, points)| {
                points.iter().all(|&(id, needed)| self.state.points[id].position() == Some(needed))
            });
            let main = next.map_or(SignalPhase::Unknown, |&(id, _)| self.state.signals[id].phase);
            let is_at_stop = |id: SignalId| {
                !matches!(self.state.signals[id].phase, SignalPhase::Clear | SignalPhase::Caution)
            };
            let is_mast_at_stop = distant.mast.is_some_and(is_at_stop);
            let warning = dectab!(
                file = "../../tables/interlocking/distant.dt",
                trace = about(None, self.observer)
            );
            if std::mem::replace(&mut self.state.distants[index], warning) != warning {
                self.observer.message(Message::Distant(index, warning));
            }
        }
    }
}
