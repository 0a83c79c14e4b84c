//! Reads a table out in English, for people who know its domain and no Rust.
//!
//! ```text
//! prove   | @rule
//! Setting | self.phase: Phase as "the route"       When the route is Setting and the lamp
//! n       | is_faulty as "the lamp is faulty"      is not faulty, then the route becomes
//! ========|==================================      Proving.
//! Proving | self.phase: Phase as "the route"
//! ```
//!
//! The label of a y/n row is taken for a clause, that of a value row for a noun phrase, and that of
//! an `x` row for a command. Where good English might be wrong, it writes clumsy English.

mod claims;
mod deeds;
mod inputs;
mod negation;
mod priority;
mod protocols;
mod rules;
mod states;
mod values;
mod words;

pub(super) use deeds::deed;
pub(super) use inputs::cell_clause;
pub use rules::{Rule, Rules};
pub use words::printable;
pub(super) use words::{is_compound, label};
