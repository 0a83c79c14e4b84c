//! The fourth stage: proofs about all cases of a table, none of which lists the cases.
//!
//! Each check asks one question of `search`: is there a case in this cube that none of those
//! columns match? What a macro cannot know, such as an enum's variants, is [`Deferred`] to rustc.

mod budget;
mod chain;
mod checker;
mod columns;
mod dead;
mod deferred;
mod follow;
mod gap;
mod machine;
mod maze;
mod moves;
mod order;
mod overlap;
mod proof;
mod property;
mod protocol;
mod sat;
mod search;
mod state_place;
mod stretches;
mod trust;

#[cfg(feature = "review")]
pub(crate) use budget::OutOfSteps;
#[cfg(feature = "review")]
pub use budget::stop_solver_when;
pub(crate) use checker::check;
#[cfg(feature = "review")]
pub(crate) use columns::ColumnSet;
pub(crate) use deferred::{Deferred, Doubt, Hold, Inhabited, Need, Reachable, Waiting};
#[cfg(feature = "review")]
pub(crate) use gap::widen;
#[cfg(feature = "review")]
pub(crate) use property::rests_on;
#[cfg(feature = "review")]
pub(crate) use search::{Query, Search};
#[cfg(feature = "review")]
pub(crate) use {
    maze::Maze,
    moves::{Move, Mover, Offer, STEPS_OF_A_MOVE, offered, offers},
    protocol::Situation,
};
