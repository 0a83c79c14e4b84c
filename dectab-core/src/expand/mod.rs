//! The last stage: a plan becomes Rust. `dectab-core/snapshots` shows one expansion of each plan.
//!
//! An expansion keeps three rules:
//!
//! - It puts no loop, label or closure around the user's code, so that `break`, `return`, `?` and
//!   `.await` in an action mean what they would mean in a `match`.
//! - It has no `#[allow]`, which would be an error in a crate that forbids the lint. Lints keep
//!   quiet about tokens of another crate's macro, so what could trip one gets a span of ours.
//! - It has no `unsafe` code or allocation. It panics only for an `@assume` with no `else`, or if
//!   a hook or an earlier column changes a value that a column binds.

mod actions;
mod all;
mod arms;
mod assumptions;
mod bindings;
mod bits;
mod body;
mod constants;
mod context;
mod errors;
mod evaluate;
mod expander;
mod facts;
mod flags;
mod lookup;
mod machine;
mod positions;
mod proofs;
mod ranges;
mod seal;
mod select;
mod slices;
mod stores;
mod switches;
mod thresholds;
mod trace;
mod values;

pub(crate) use body::expand;
pub(crate) use context::Context;
pub(crate) use errors::{refusal, remnants};
