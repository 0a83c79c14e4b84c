//! A nested machine with choice states, run in synchronous cycles.
//!
//! The crossing is the outer machine. While it is `Closing`, the barrier's machine runs inside it.
//! Each cycle evaluates the inner machine first, and takes at most one transition on each level.
//! Passing through a choice state belongs to the same transition.

use dectab::{Timer, dectab};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Open,
    Closing,
    Closed,
    Failed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Barrier {
    /// The initial state is a choice, so its guards decide where the machine really starts.
    Start,
    Warning,
    Lowering,
    /// A choice: try again, or give up.
    TimedOut,
    Down,
    Stuck,
}

/// Latched at the start of a cycle, the clock included.
#[derive(Clone, Copy)]
struct Input {
    now: u32,
    train_is_near: bool,
    barrier_is_down: bool,
}

const WARNING_TIME: u32 = 300;
const LOWERING_TIME: u32 = 300;

struct Crossing {
    mode: Mode,
    barrier: Barrier,
    timer: Timer<u32>,
    tries: u8,
}

impl Crossing {
    const fn new() -> Self {
        Self { mode: Mode::Open, barrier: Barrier::Start, timer: Timer::new(), tries: 0 }
    }

    fn cycle(&mut self, input: Input) {
        if self.mode == Mode::Closing {
            self.step_barrier(input);
        }
        dectab! {
            #![dectab(machine(state = self.mode, initial = Open, terminal(Failed)))]
            approach secured failed  passed             stay | @rule;
            Open     Closing Closing (Closing | Closed) -    | self.mode: Mode;
            y        y       -       n                  -    | input.train_is_near;
            -        Down    Stuck   -                  -    | self.barrier: Barrier;
            =================================================|=======================
            Closing  Closed  Failed  Open               -    | self.mode: Mode;

            @entry Closing => self.restart_barrier(input);
            @never self.mode == Closed if self.mode != Closed && self.barrier != Down;
        }
    }

    fn restart_barrier(&mut self, input: Input) {
        (self.barrier, self.tries) = (Barrier::Start, 0);
        self.step_barrier(input);
    }

    fn step_barrier(&mut self, input: Input) {
        dectab! {
            #![dectab(machine(
                state = self.barrier, initial = Start,
                transient(Start, TimedOut), terminal(Down, Stuck)
            ))]
            down               warn    lower    | @rule;
            (Start | Lowering) Start   Warning  | self.barrier: Barrier;
            y                  -       -        | input.barrier_is_down;
            -                  -       y        | self.timer.expired(input.now);
            ====================================|===============================
            Down               Warning Lowering | self.barrier: Barrier;

            @continue;

            late     retry    give_up  stay | @rule;
            Lowering TimedOut TimedOut -    | self.barrier: Barrier;
            y        -        -        -    | self.timer.expired(input.now);
            -        (..2)    -        -    | self.tries: u8;
            ================================|===============================
            TimedOut Lowering Stuck    -    | self.barrier: Barrier;

            @entry Warning => self.timer.start(input.now, WARNING_TIME);
            @entry Lowering => self.timer.start(input.now, LOWERING_TIME);
            @entry Lowering => self.tries += 1;
        }
    }
}

/// The states after each of eight cycles, with a train near and a barrier that is down at `down_at`.
fn story(down_at: u32) -> Vec<(Mode, Barrier)> {
    let mut crossing = Crossing::new();
    let cycle = |now| {
        crossing.cycle(Input { now, train_is_near: true, barrier_is_down: now >= down_at });
        (crossing.mode, crossing.barrier)
    };
    (0..8).map(|number| 150 * number).map(cycle).collect()
}

fn main() {
    for (title, down_at) in
        [("already down", 0), ("down on the second try", 750), ("stuck", u32::MAX)]
    {
        println!("barrier {title}:");
        for (number, (mode, barrier)) in story(down_at).into_iter().enumerate() {
            println!("    {:4} ms  {mode:?} / {barrier:?}", 150 * number);
        }
    }
}

#[test]
fn the_inner_machine_runs_first_and_no_cycle_ends_in_a_choice() {
    use {Barrier::*, Mode::*};
    assert_eq!(story(0)[..2], [(Closing, Down), (Closed, Down)]);
    let barriers: Vec<Barrier> = story(u32::MAX).into_iter().map(|(_, barrier)| barrier).collect();
    assert_eq!(barriers[..7], [Warning, Warning, Lowering, Lowering, Lowering, Lowering, Stuck]);
    assert_eq!((story(u32::MAX)[6].0, story(750)[5]), (Failed, (Closed, Down)));
}
