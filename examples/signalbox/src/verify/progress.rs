//! Tells how far a long run has come.

use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_secs(5);

pub(super) struct Progress<'a> {
    last: Instant,
    show: &'a mut dyn FnMut(&str),
}

impl<'a> Progress<'a> {
    pub fn new(show: &'a mut dyn FnMut(&str)) -> Self {
        Self { last: Instant::now(), show }
    }

    /// Shows the `line`, if it is time for another.
    pub fn tick(&mut self, line: impl FnOnce() -> String) {
        if self.last.elapsed() >= INTERVAL {
            self.last = Instant::now();
            (self.show)(&line());
        }
    }
}
