//! Words findings for people.

mod checks;
mod finding;
mod for_rustc;
mod message;
mod mistakes;
mod proofs;
mod words;

pub(crate) use for_rustc::{
    beyond_field, broken_assumption, changed_before_binding, excluded_by_constants, false_assumption, has_value, not_one_bit,
    other_kind_of_number, out_of_order, shared_bit, untaken_by_constants, excluded_for_want_of,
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
