//! What the benchmarks race the macro against.
#![forbid(unsafe_code)]

/// The code that a programmer would write for each generated table.
#[allow(warnings, missing_docs, clippy::all, clippy::pedantic, reason = "generated")]
pub mod peers {
    use crate::{Contestant, contestant};
    include!(concat!(env!("OUT_DIR"), "/peers.rs"));
}

/// One way to do a job, compiled twice.
pub struct Contestant<Input, State> {
    /// What reports call it.
    pub name: &'static str,
    /// Handles one input.
    pub once: fn(&Input, &mut State) -> u32,
    /// Handles all inputs, inlined in a loop, and adds up the results.
    pub in_a_loop: fn(&[Input], &mut State) -> u32,
}

impl<Input, State> Clone for Contestant<Input, State> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Input, State> Copy for Contestant<Input, State> {}

/// The [`Contestant`] for a function that is always inlined.
#[macro_export]
macro_rules! contestant {
    ($name:literal, $function:expr) => {
        $crate::Contestant {
            name: $name,
            once: |input, state| $function(input, state),
            in_a_loop: |inputs, state| {
                // In a debug build, an iterator would take longer than most contestants.
                let mut sum = 0_u32;
                let mut index = 0;
                while index < inputs.len() {
                    sum = sum.wrapping_add($function(&inputs[index], state));
                    index += 1;
                }
                sum
            },
        }
    };
}
