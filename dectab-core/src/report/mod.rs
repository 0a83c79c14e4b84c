//! Words findings for people.

mod checks;
mod finding;
mod for_rustc;
mod message;
mod mistakes;
mod proofs;
mod protocols;
mod words;

pub(crate) use for_rustc::{
    ambiguous_constant, beyond_field, broken_assumption, broken_by_constants,
    changed_before_binding, dead_by_constants, excluded_by_constants, excluded_for_want_of,
    false_assumption, gap_by_constants, has_value, not_one_bit, other_kind_of_number, out_of_order,
    overlap_by_constants, second_spelling, shared_bit, unreachable_column, untaken_by_constants,
    vacuous_by_constants, vacuous_for_want_of,
};
pub use message::Message;
#[cfg(feature = "review")]
pub(crate) use message::say;
pub(crate) use words::quoted_list;
#[cfg(feature = "review")]
pub(crate) use {protocols::crossing, words::columns};
