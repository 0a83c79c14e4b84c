//! Bounds the work of the checks. It is counted, never timed, so a table passes everywhere or nowhere.

use std::cell::Cell;
#[cfg(feature = "review")]
use std::sync::{Arc, atomic::AtomicBool, atomic::Ordering};

use crate::limits;

/// The solver's budget is used up.
#[derive(Debug)]
pub(crate) struct OutOfSteps;

#[cfg(feature = "review")]
thread_local! {
    static STOP: std::cell::RefCell<Option<Arc<AtomicBool>>> = const { std::cell::RefCell::new(None) };
}

/// Once `stop` is set, no check on this thread has a step left, and its findings mean nothing.
#[cfg(feature = "review")]
pub fn stop_solver_when(stop: Arc<AtomicBool>) {
    STOP.set(Some(stop));
}

/// Counts down the steps that are left.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn full() -> Self {
        Self(Cell::new(limits::SOLVER_STEPS))
    }

    pub fn spend(&self, steps: usize) -> Result<(), OutOfSteps> {
        #[cfg(feature = "review")]
        if STOP.with_borrow(|stop| stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed))) {
            self.0.set(0);
            return Err(OutOfSteps);
        }
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(OutOfSteps)
    }

    /// Runs `work` on a small budget of its own, since advice must not use up that of the proofs.
    pub fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        let left = self.0.replace(limits::SOLVER_STEPS / 4);
        let result = work();
        self.0.set(left);
        result
    }
}
