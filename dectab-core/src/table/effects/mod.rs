//! What a piece of the user's Rust does, as far as its syntax shows. It is worked out once, here.
//!
//! `{ swap(&mut door.lock, spare); log(door)? }` lends out `door.lock` and `spare`, passes `door`
//! on, and may leave. So it *changes* `door.lock.code`, may change `door.is_open` out of sight,
//! and does not touch `alarm`.
//!
//! Code that is not understood lends out everything that it names, and so fails a proof.

mod calls;
mod deed;
mod expressions;
mod lower;
mod macros;
mod patterns;
mod place;
mod summary;
mod walker;

pub(crate) use deed::{Deed, Operand};
#[cfg(feature = "review")]
pub(crate) use expressions::bare;
pub(crate) use expressions::is_place;
pub(crate) use lower::{Usage, lower, lower_target};
pub(crate) use place::Place;
pub(crate) use summary::{Effects, Exit, Mode, Touch};
