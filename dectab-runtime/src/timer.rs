use core::time::Duration;

/// A reading of the caller's clock, and a span of time on that clock.
///
/// Unsigned integers count ticks of any length and may wrap around. A [`Duration`] is the time
/// since some start, and does not wrap. This trait is sealed.
pub trait Tick: Copy + Ord + sealed::Arithmetic {}

mod sealed {
    pub trait Arithmetic: Sized {
        /// The time that passed while the clock went from `last` to `now`. Moves `last` on.
        fn advance(last: &mut Self, now: Self) -> Self;
        /// What is left of `self` after `passed`, which is less.
        fn less(self, passed: Self) -> Self;
    }
}

macro_rules! wrapping_ticks {
    ($($integer:ty)*) => {$(
        impl Tick for $integer {}

        impl sealed::Arithmetic for $integer {
            fn advance(last: &mut Self, now: Self) -> Self {
                now.wrapping_sub(core::mem::replace(last, now))
            }

            fn less(self, passed: Self) -> Self {
                self.saturating_sub(passed)
            }
        }
    )*};
}

wrapping_ticks!(u8 u16 u32 u64 u128 usize);

impl Tick for Duration {}

impl sealed::Arithmetic for Duration {
    fn advance(last: &mut Self, now: Self) -> Self {
        let passed = now.saturating_sub(*last);
        *last = now.max(*last);
        passed
    }

    fn less(self, passed: Self) -> Self {
        self.saturating_sub(passed)
    }
}

/// A countdown that never reads a clock: each call is told the time.
///
/// The same calls give the same answers, so a cycle can be tested and replayed. The timer counts
/// down what has passed since it was last asked. It is therefore right for any duration, and
/// however often the clock wraps, if it is asked at least once in each turn of the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timer<T = u64>(State<T>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum State<T> {
    Stopped,
    Running { last: T, left: T },
    Expired,
}

impl<T: Tick> Timer<T> {
    /// A timer that is stopped.
    #[must_use]
    pub const fn new() -> Self {
        Self(State::Stopped)
    }

    /// Starts the timer, or starts it anew, so that it expires `duration` after `now`.
    pub const fn start(&mut self, now: T, duration: T) {
        self.0 = State::Running { last: now, left: duration };
    }

    /// Stops the timer. It is then neither running nor expired.
    pub const fn stop(&mut self) {
        self.0 = State::Stopped;
    }

    /// Whether the duration has passed. Once it has, that holds until the next start or stop.
    ///
    /// An integer clock must not run backwards, since that looks like a wrap.
    pub fn expired(&mut self, now: T) -> bool {
        if let State::Running { last, left } = &mut self.0 {
            match T::advance(last, now) {
                passed if passed < *left => *left = left.less(passed),
                _ => self.0 = State::Expired,
            }
        }
        matches!(self.0, State::Expired)
    }

    /// Whether the timer was started and has not been stopped or found expired since.
    #[must_use]
    pub const fn is_running(&self) -> bool {
        matches!(self.0, State::Running { .. })
    }
}

impl<T: Tick> Default for Timer<T> {
    fn default() -> Self {
        Self::new()
    }
}
