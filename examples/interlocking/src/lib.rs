//! The core of a signal box. It runs in synchronous cycles, is deterministic, allocates nothing
//! after its start, and knows no file, clock or network.
//!
//! Rust gathers the facts and applies the outputs. Every decision is a table in
//! `tables/interlocking`.
//!
//! **This crate is internal** to the `signalbox` example, and is not certified for a real railway.
#![forbid(unsafe_code)]

mod cycle;
mod elements;
mod messages;
mod orders;
mod plan;
mod routes;

use index_vec::IndexVec;
use station::{GoalId, PointId, RouteId, SectionId, SignalId};

pub use elements::{
    Detection, Holder, Lamp, Occupancy, Point, PointPhase, Section, SectionPhase, Signal,
    SignalPhase,
};
pub use messages::{Answer, Element, Inputs, Message, Observer, Order, Reading, Reason, Report};
pub use plan::{Plan, RoutePlan};
pub use routes::{Route, RoutePhase};

/// The milliseconds from one cycle to the next.
pub const CYCLE_TIME: u32 = 150;
/// The milliseconds after which a point's motor is switched off.
pub const THROW_TIME: u32 = 7_000;
/// The milliseconds for which a cancelled route stays locked, if a train may be unable to stop.
pub const HOLD_TIME: u32 = 60_000;

/// All that the signal box knows. After a cycle, this is its output.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interlocking {
    /// The track sections.
    pub sections: IndexVec<SectionId, Section>,
    /// The points.
    pub points: IndexVec<PointId, Point>,
    /// The signals.
    pub signals: IndexVec<SignalId, Signal>,
    /// The routes.
    pub routes: IndexVec<RouteId, Route>,
    /// Whether each goal is locked.
    pub locked_goals: IndexVec<GoalId, bool>,
}
