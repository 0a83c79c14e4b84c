//! The core of a signal box. It runs in synchronous cycles, is deterministic, allocates nothing
//! after its start, and knows no file, clock or network.
//!
//! Rust gathers the facts and applies the outputs. Every decision is a table in
//! `tables/interlocking`.
//!
//! **This crate is internal** to the `signalbox` example, and is not certified for a real railway.
#![forbid(unsafe_code)]

mod claims;
mod cycle;
mod elements;
mod emergency;
mod layout;
mod messages;
mod orders;
mod overlaps;
mod plan;
mod proving;
mod replies;
mod requests;
mod routes;
mod signals;

use index_vec::IndexVec;
use station::{GoalId, PointId, RouteId, SectionId, SignalId};

pub use claims::Claims;
pub use elements::{
    Detection, Holder, Lamp, Occupancy, Point, PointPhase, Section, SectionPhase, Steadiness,
};
pub use emergency::Passage;
pub use layout::{Derailer, Distant, Flank, Guard, Need, Overlap, Protection};
pub use messages::{Answer, Element, Inputs, Message, Observer, Order, Reading, Reason, Report};
pub use overlaps::{HeldOverlap, OverlapPhase};
pub use plan::{Plan, RoutePlan};
pub use routes::{Route, RoutePhase};
pub use signals::{Aspect, Direction, Signal, SignalPhase, Warning};

/// The milliseconds from one cycle to the next.
pub const CYCLE_TIME: u32 = 150;
/// The milliseconds after which a point's motor is switched off.
pub const THROW_TIME: u32 = 7_000;
/// The milliseconds for which a cancelled route stays locked, if a train may be unable to stop.
pub const HOLD_TIME: u32 = 60_000;
/// The milliseconds within which an emergency release must be confirmed.
pub const CONFIRM_TIME: u32 = 30_000;
/// The milliseconds after which an emergency release frees the track.
pub const RELEASE_TIME: u32 = 120_000;
/// The milliseconds after which a train that has reached the last section of its route stands.
pub const STOP_TIME: u32 = 60_000;
/// The milliseconds for which a section must report free before a waiting route believes it.
pub const STEADY_TIME: u32 = 3_000;
/// The milliseconds after which a route order that still waits expires.
pub const WAIT_TIME: u32 = 180_000;
/// The milliseconds for which a signal calls a train on.
pub const CALL_TIME: u32 = 90_000;

/// All that the signal box knows. After a cycle, this is its output.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interlocking {
    /// The track sections.
    pub sections: IndexVec<SectionId, Section>,
    /// The points, and then the derailers.
    pub points: IndexVec<PointId, Point>,
    /// The signals.
    pub signals: IndexVec<SignalId, Signal>,
    /// The routes.
    pub routes: IndexVec<RouteId, Route>,
    /// Whether each goal is locked.
    pub locked_goals: IndexVec<GoalId, bool>,
    /// What each of [`Plan::distants`] shows.
    pub distants: Vec<Warning>,
    asked: Option<emergency::Asked>,
}

impl Interlocking {
    /// The overlap that a route holds now.
    #[must_use]
    pub fn held_overlap<'a>(&self, plan: &'a Plan, id: RouteId) -> Option<&'a Overlap> {
        let held = &self.routes[id].overlap;
        (held.phase != OverlapPhase::Released).then(|| &plan.routes[id].overlaps[held.way])
    }
}
