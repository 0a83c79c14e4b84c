//! Random tables, a brute-force oracle and scratch crates, for dectab's tests and benchmarks.
//!
//! **This crate is internal.** It shares no code with the compiler, so that it can judge it.
#![forbid(unsafe_code)]
#![expect(
    clippy::must_use_candidate,
    clippy::missing_panics_doc,
    reason = "a panic fails the test"
)]

pub mod claims;
pub mod corpus;
mod model;
pub mod peers;
mod random;
pub mod released;
mod scratch;
pub mod workloads;

pub use model::{Cell, Model, Row, RowKind};
pub use random::{ENUMS, VARIANTS};
pub use scratch::{Scratch, workspace};
