//! What `sealed` lets through. `ui-tests/sealed.rs` has what it refuses.
#![forbid(unreachable_code)]

use dectab::{Timer, dectab};

#[derive(Debug, PartialEq)]
enum Phase {
    Idle,
    Check,
    Moving,
}

impl Phase {
    const fn is_busy(&self) -> bool {
        !matches!(self, Self::Idle)
    }
}

struct Point {
    phase: Phase,
    is_free: bool,
    timer: Timer<u32>,
    log: Vec<bool>,
}

impl Point {
    fn step(&mut self, now: Option<u32>) -> Option<u8> {
        Some(dectab! {
            #![dectab(sealed, machine(state = self.phase, initial = Idle, transient(Check)))]
            Idle  Check  Check Moving | self.phase: Phase;
            -     y      n     -      | self.is_free;
            ==========================|===
            Check Moving Idle  Idle   | self.phase: Phase;
            x     -      -     x      | self.log.push(self.phase.is_busy());
            -     1      2     3      | -> u8;

            @entry Moving => self.timer.start(now?, 10);
            @never self.phase == Moving if !self.is_free;
        })
    }
}

#[test]
fn calls_that_only_read_the_place_or_change_its_neighbours_pass() {
    let mut point =
        Point { phase: Phase::Idle, is_free: true, timer: Timer::new(), log: Vec::new() };
    assert_eq!([point.step(Some(0)), point.step(None), point.step(None)], [Some(1), Some(3), None]);
    assert!(point.log == [true, false, true] && point.timer.expired(10));
}

#[test]
fn a_seal_evaluates_nothing_and_works_in_a_const_fn() {
    const fn stop(phases: &mut [Phase], index: usize, is_wanted: bool) {
        dectab! {
            #![dectab(sealed)]
            y    n | is_wanted && phases[index].is_busy();
            =======|===
            Idle - | phases[index]: Phase;

            @always phases[index] == Idle if is_wanted && phases[index].is_busy();
        }
    }
    let mut phases = [Phase::Moving];
    stop(&mut phases, 99, false);
    stop(&mut phases, 0, true);
    assert_eq!(phases, [Phase::Idle]);
}

#[test]
fn without_the_option_a_condition_may_still_call_a_method_that_only_reads() {
    let mut phase = Phase::Moving;
    dectab! {
        Idle - - | phase: Phase;
        -    y n | phase.is_busy();
        =========|===
        -  Idle Idle | phase: Phase;

        @always phase == Idle;
    }
    assert_eq!(phase, Phase::Idle);
}
