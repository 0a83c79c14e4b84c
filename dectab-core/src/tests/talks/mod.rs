//! The checks of protocols against brute force. The oracle lists every conversation and every case.

mod alone;
mod examples;
mod model;
#[cfg(feature = "review")]
mod pairs;
mod random;
