//! The timer against a clock that never wraps.

use std::time::Duration;

use dectab::Timer;

#[test]
fn a_timer_on_a_wrapping_clock_agrees_with_real_time() {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut timer = Timer::<u8>::new();
        let mut deadline = None;
        let mut now = rng.u64(..1000);
        for _ in 0..200 {
            let clock = now.to_le_bytes()[0];
            match rng.u8(..12) {
                0 => {
                    let duration = *rng.clone().choice(&[0, 1, u8::MAX, rng.u8(..)]).unwrap();
                    timer.start(clock, duration);
                    deadline = Some(now + u64::from(duration));
                }
                1 if rng.bool() => {
                    timer.stop();
                    deadline = None;
                }
                _ => {}
            }
            assert_eq!(
                timer.expired(clock),
                deadline.is_some_and(|deadline| now >= deadline),
                "seed {seed}"
            );
            assert_eq!(
                timer.is_running(),
                deadline.is_some_and(|deadline| now < deadline),
                "seed {seed}"
            );
            let longest_step = if rng.bool() { 3 } else { 255 };
            now += rng.u64(..=longest_step);
        }
    }
}

#[test]
fn the_longest_duration_does_not_overflow() {
    let mut ticks = Timer::new();
    ticks.start(u64::MAX - 1, u64::MAX);
    assert_eq!([5, u64::MAX - 3, u64::MAX - 2].map(|now| ticks.expired(now)), [false, false, true]);

    let mut forever = Timer::new();
    forever.start(Duration::from_secs(1), Duration::MAX);
    assert!(!forever.expired(Duration::MAX));
}

#[test]
fn a_duration_clock_that_steps_back_gains_no_time() {
    let mut timer = Timer::new();
    timer.start(Duration::from_secs(10), Duration::from_secs(5));
    assert_eq!(
        [14, 2, 14, 15].map(|seconds| timer.expired(Duration::from_secs(seconds))),
        [false, false, false, true]
    );
}
