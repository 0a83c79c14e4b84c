// Example 1 of docs/machines.md.
#![allow(dead_code)]

fn main() {
    use dectab::{Timer, dectab};

    #[derive(Debug, PartialEq)]
    enum Phase { Idle, Moving, Fault }

    struct Point { phase: Phase, timer: Timer<u32> }

    impl Point {
        fn step(&mut self, throw: bool, occupied: bool, arrived: bool, now: u32) {
            dectab! {
                #![dectab(machine(state = self.phase, initial = Idle))]
                throw   arrived           timeout  stay | @rule;
                Idle    (Moving | Fault)  Moving   -    | self.phase: Phase;
                y       -                 -        -    | throw;
                n       -                 -        -    | occupied;
                -       y                 n        -    | arrived;
                -       -                 y        -    | self.timer.expired(now);
                ========================================|=========================
                Moving  Idle              Fault    -    | self.phase: Phase;

                @entry Moving => self.timer.start(now, 7_000);
                @allow Idle -> Moving;
                @allow Moving -> Idle, Fault;
                @allow Fault -> Idle;
                @never self.phase == Moving if self.phase == Idle && occupied;
            }
        }
    }

    let mut point = Point { phase: Phase::Idle, timer: Timer::new() };
    point.step(true, false, false, 0);
    point.step(false, false, false, 7_000);
    assert_eq!(point.phase, Phase::Fault);
}
