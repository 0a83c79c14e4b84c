//! The machines of sections and points.

use dectab::trace::Tracer;
use dectab::{Timer, dectab};
use station::{Position, RouteId};

use crate::replies::{Replies, Reply, Request};
use crate::{Claims, STEADY_TIME, THROW_TIME};

/// Declares the states of a machine, each with its name for messages.
macro_rules! states {
    ($(#[$doc:meta])* $name:ident { $first:ident, $($state:ident),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[expect(missing_docs, reason = "the names say it")]
        pub enum $name { #[default] $first, $($state),* }

        impl $name {
            /// The name of the variant.
            #[must_use]
            pub fn name(self) -> &'static str {
                match self { Self::$first => stringify!($first), $(Self::$state => stringify!($state)),* }
            }
        }
    };
}
pub(crate) use states;

states! {
    /// What a section has reported.
    Occupancy { Unknown, Free, Occupied }
}
states! {
    /// What a point has reported.
    Detection { None, Normal, Reverse, Forced }
}
states! {
    /// What a signal has reported.
    Lamp { Unknown, Sound, Faulty }
}
states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/section.dt")]
    SectionPhase { Unclaimed, Claimed, Entered, Within }
}
states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/point.dt")]
    PointPhase { Undetected, Detected, Waiting, Moving, Forced, Failed }
}
states! {
    #[doc = dectab::markdown!(file = "../../tables/interlocking/steadiness.dt")]
    Steadiness { Steady, Disturbed, Settling }
}

/// A track section.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Section {
    /// Its machine's state.
    pub phase: SectionPhase,
    /// As last reported.
    pub occupancy: Occupancy,
    /// The route that has claimed it.
    pub holder: Option<Holder>,
    /// The route in whose overlap it lies.
    pub overlap: Option<RouteId>,
    /// What all routes want it for.
    pub claims: Claims,
    /// By an operator.
    pub is_interdicted: bool,
    pub(crate) steadiness: Steadiness,
    timer: Timer<u32>,
}

/// A route's hold on a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Holder {
    /// The route.
    pub route: RouteId,
    /// The section's place among the route's.
    pub index: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum SectionEvent {
    Cycle,
    Claim,
    Release,
}

/// What a section knows of the route that holds it.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a row of the table")]
pub(crate) struct SectionFacts {
    pub was_cleared: bool,
    pub is_in_turn: bool,
    pub is_rear_given_up: bool,
    pub ends_here: bool,
    pub is_next_occupied: bool,
}

impl Section {
    pub(crate) fn step(
        &mut self,
        event: SectionEvent,
        route: SectionFacts,
        tracer: &mut impl Tracer,
    ) {
        let SectionFacts { was_cleared, is_in_turn, is_rear_given_up, ends_here, is_next_occupied } =
            route;
        dectab!(file = "../../tables/interlocking/section.dt", trace = tracer);
    }

    /// A route that waits for it calls this in each cycle.
    pub(crate) fn settle(&mut self, now: u32, tracer: &mut impl Tracer) {
        let is_free = self.occupancy == Occupancy::Free;
        dectab!(file = "../../tables/interlocking/steadiness.dt", trace = tracer);
    }

    /// For when no route watches it any more.
    pub(crate) fn forget_doubt(&mut self) {
        self.steadiness = Steadiness::Steady;
        self.timer.stop();
    }
}

/// A point, double slip or derailer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    /// Its machine's state. The motor runs exactly while it is `Moving`.
    pub phase: PointPhase,
    /// Where the motor takes it, or where it was last found.
    pub wanted: Position,
    /// As last reported.
    pub detection: Detection,
    /// As last reported.
    pub is_faulty: bool,
    /// By an operator.
    pub is_locked: bool,
    /// By an operator.
    pub is_interdicted: bool,
    /// The position that routes need it in, for their path, overlap or flank.
    pub kept: Option<Position>,
    /// How many such needs there are.
    pub(crate) keepers: u32,
    /// The order that waits for the throw.
    pub(crate) ticket: Option<u32>,
    timer: Timer<u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct PointFacts<'a> {
    pub request: Option<&'a Request>,
    pub is_free_and_unlocked: bool,
    pub may_start_motor: bool,
}

impl Point {
    pub(crate) const NEW: Self = Self {
        phase: PointPhase::Undetected,
        wanted: Position::Normal,
        detection: Detection::None,
        is_faulty: false,
        is_locked: false,
        is_interdicted: false,
        kept: None,
        keepers: 0,
        ticket: None,
        timer: Timer::new(),
    };

    /// Faulty equipment is not believed.
    fn detected(&self) -> Option<Position> {
        match self.detection {
            Detection::Normal if !self.is_faulty => Some(Position::Normal),
            Detection::Reverse if !self.is_faulty => Some(Position::Reverse),
            _ => None,
        }
    }

    /// Whether its motor runs, or is about to.
    #[must_use]
    pub fn is_on_its_way(&self) -> bool {
        matches!(self.phase, PointPhase::Waiting | PointPhase::Moving)
    }

    /// The position in which a route may use it.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.detected()
            .filter(|&position| self.phase == PointPhase::Detected && position == self.wanted)
    }

    pub(crate) fn step(
        &mut self,
        facts: PointFacts,
        now: u32,
        tracer: &mut impl Tracer,
    ) -> Replies {
        let PointFacts { request, is_free_and_unlocked, may_start_motor } = facts;
        let is_told_to_throw = request.is_some();
        let is_refused = request.is_some_and(|request| request.refusal.is_some());
        let mut replies = Replies::default();
        let is_forced = self.detection == Detection::Forced;
        let is_detected = self.detected().is_some();
        let is_as_wanted = self.detected() == Some(self.wanted);
        let found = self.detected().unwrap_or(self.wanted);
        dectab!(file = "../../tables/interlocking/point.dt", trace = tracer);
        replies
    }
}
