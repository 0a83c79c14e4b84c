//! Remote inputs and outputs over Modbus TCP, in place of the simulated field.
//!
//! A [`Wiring`] says which bit of which device belongs to which element. On the signal box's side,
//! `remote` runs each cycle between two images of those bits, and `client` carries them on another
//! thread. On the other side, `simulator` puts the simulated field behind a `rack` of such devices.
//! The decisions of both are the tables in `tables/hardware`.

mod client;
mod coding;
mod document;
mod link;
mod rack;
mod reader;
mod remote;
mod server;
mod simulator;
mod starter;
#[cfg(test)]
mod tests;
mod wiring;

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use reader::protection_of;
pub(crate) use remote::Hardware;
pub use simulator::Simulator;
pub use starter::starter;
pub use wiring::Wiring;

/// The most bits of one read, by the Modbus Application Protocol V1.1b3, 6.1 and 6.2.
const LONGEST_READ: u16 = 2000;
/// The most coils of one write, by its 6.11.
const LONGEST_WRITE: u16 = 1968;

/// The addresses of those inputs, or coils, that are on.
type Bits = BTreeSet<u16>;

/// Counts milliseconds. All that decides is handed its readings, so that tests can make them up.
#[derive(Clone, Copy)]
struct Clock(Instant);

impl Clock {
    fn start() -> Self {
        Self(Instant::now())
    }

    fn now(self) -> u64 {
        self.0.elapsed().as_millis().try_into().unwrap_or(u64::MAX)
    }

    fn instant(self, time: u64) -> Instant {
        self.0 + Duration::from_millis(time)
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
