//! What tables of [dectab](https://docs.rs/dectab) need at run time. Use it through that crate.
#![no_std]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod expansion;
mod timer;
pub mod trace;

pub use timer::{Tick, Timer};
