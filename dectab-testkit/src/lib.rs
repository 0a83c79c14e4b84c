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
pub mod flags;
pub mod forms;
mod model;
pub mod peers;
mod random;
pub mod released;
mod scratch;
pub mod workloads;

pub use model::{Cell, Model, Row, RowKind};
pub use random::{ENUMS, VARIANTS};
pub use scratch::{Scratch, workspace};

/// How many tables a generator makes: `DECTAB_TABLES`, or else `quick`.
pub fn table_count(quick: u64) -> u64 {
    std::env::var("DECTAB_TABLES").map_or(quick, |count| count.parse().unwrap())
}

fn pick<T: Clone>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn chance(rng: &mut fastrand::Rng, percent: u8) -> bool {
    rng.u8(..100) < percent
}

/// Every way to take one item from each list.
fn product<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |starts, list| {
        let longer = |start: &Vec<T>, item: &T| [start, std::slice::from_ref(item)].concat();
        starts.iter().flat_map(|start| list.iter().map(|item| longer(start, item))).collect()
    })
}
