//! Words findings for people.

mod checks;
mod finding;
mod for_rustc;
mod message;
mod mistakes;
mod proofs;
mod words;

pub(crate) use for_rustc::{
    ambiguous_constant, broken_by_constants, dead_by_constants, gap_by_constants,
    overlap_by_constants, second_spelling, unreachable_column, vacuous_by_constants,
    vacuous_for_want_of,
};
pub use message::Message;
#[cfg(feature = "review")]
pub(crate) use message::say;
#[cfg(feature = "review")]
pub(crate) use words::columns;
pub(crate) use words::quoted_list;
