//! How machines run.

use dectab::{Timer, dectab};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Idle,
    Moving,
    Fault,
}

const THROW_TIME: u32 = 7_000;

#[derive(Clone, Copy)]
struct Input {
    throw: bool,
    occupied: bool,
    detected: u8,
}

struct Point {
    phase: Phase,
    wanted: u8,
    timer: Timer<u32>,
}

impl Point {
    fn step(&mut self, input: Input, now: u32) -> Phase {
        dectab! {
            #![dectab(machine(state = self.phase, initial = Idle))]
            throw   arrived  timeout  reset  stay | @rule;
            Idle    Moving   Moving   Fault  -    | self.phase: Phase;
            y       -        -        -      -    | input.throw;
            n       -        -        -      -    | input.occupied;
            -       y        n        y      -    | input.detected == self.wanted;
            -       -        y        -      -    | self.timer.expired(now);
            ======================================|===============================
            Moving  Idle     Fault    Idle   -    | self.phase: Phase;

            @entry Moving => self.timer.start(now, THROW_TIME);
            @allow Idle -> Moving;
            @allow Moving -> Idle, Fault;
            @allow Fault -> Idle;
            @never self.phase == Moving if self.phase == Idle && input.occupied;
        }
        self.phase
    }
}

#[test]
fn a_point_times_out_while_the_clock_wraps() {
    let mut point = Point { phase: Phase::Idle, wanted: 1, timer: Timer::new() };
    let throw = Input { throw: true, occupied: false, detected: 0 };
    assert_eq!(point.step(Input { occupied: true, ..throw }, u32::MAX - 200), Phase::Idle);
    assert_eq!(point.step(throw, u32::MAX - 99), Phase::Moving);
    assert_eq!([point.step(throw, 6_899), point.step(throw, 6_900)], [Phase::Moving, Phase::Fault]);
    // One evaluation takes one transition, though the next is ready too.
    assert_eq!(point.step(Input { detected: 1, ..throw }, 7_000), Phase::Idle);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Door {
    Shut,
    Asking,
    Counting,
    Open { visitors: u8 },
}

macro_rules! door {
    ($door:ident, $log:ident, $visitors:ident, $leave:expr, $($options:tt)*) => {
        dectab! {
            #![dectab(machine(state = $door, initial = Shut, transient(Asking, Counting)), $($options)*)]
            -    Shut   Asking   Counting                    Counting (Open { .. })               | $door: Door;
            y    n      n        n                           n        n                           | $visitors > 9;
            -    -      -        y                           n        -                           | $visitors > 1;
            ======================================================================================|===
            -    -      x        -                           -        -                           | $visitors += 1;
            x    x      x        x                           x        x                           | $log.push("action");
            Shut Asking Counting (Open { visitors: $visitors }) Shut     (Door::Open { visitors: 0 }) | $door: Door;
            -    -      -        -                           x        -                           | $leave;
            1    2      3        4                           5        6                           | -> u8;

            @exit Shut, Open => $log.push("exit");
            @entry Asking => $log.push("ask");
            @entry Open => $log.push("open");
            @entry Open => $log.push("light");
        }
    };
}

#[test]
fn exit_actions_and_entry_run_in_order_and_transient_states_are_passed_at_once() {
    let mut door = Door::Shut;
    let mut log = Vec::new();
    let mut visitors = 1;
    let column = door!(door, log, visitors, log.push("refused"),);
    assert_eq!((column, door), (4, Door::Open { visitors: 2 }));
    assert_eq!(log, ["exit", "action", "ask", "action", "action", "open", "light"]);
}

#[test]
fn naming_the_present_state_leaves_and_enters_it() {
    let mut door = Door::Open { visitors: 5 };
    let mut log = Vec::new();
    let mut visitors = 5;
    assert_eq!(door!(door, log, visitors, log.push("refused"),), 6);
    assert_eq!(
        (door, &log[..]),
        (Door::Open { visitors: 0 }, &["exit", "action", "open", "light"][..])
    );
}

#[test]
fn a_jump_in_a_later_evaluation_acts_on_the_users_loop() {
    let mut columns = Vec::new();
    for mut visitors in [0, 1, 10] {
        let mut door = Door::Shut;
        let mut log = Vec::new();
        columns.push((door!(door, log, visitors, continue, lazy), visitors));
    }
    assert_eq!(columns, [(4, 2), (1, 10)]);
}

#[test]
fn a_lazy_machine_knows_the_state_that_it_leaves() {
    let mut phase = Phase::Moving;
    let mut exits = 0;
    for is_broken in [true, true, false] {
        dectab! {
            #![dectab(lazy, machine(state = phase, initial = Idle))]
            y     n    n      | is_broken;
            -     !Idle Idle  | phase: Phase;
            ==================|===
            Fault Idle Moving | phase: Phase;
            @exit Moving => exits += 1;
        }
    }
    assert_eq!((phase, exits), (Phase::Idle, 1));
}

#[test]
fn an_undeclared_transition_of_the_track_section_fails_the_build() {
    let scratch = dectab_testkit::Scratch::new("undeclared_transition");
    let table = include_str!("../../tables/machines/section_claims.dt");
    // The last column, which refuses a request, now clears the section as well.
    let (upper, lower) = table.rsplit_once("=\n").unwrap();
    let lower = lower.replacen("- | self.claims", "Unclaimed | self.claims", 1);
    scratch.write("tables/machines/section_claims.dt", format!("{upper}=\n{lower}"));
    scratch.write("src/main.rs", include_str!("../../examples/track_section.rs"));
    assert!(scratch.fails("check").contains("to `Unclaimed`, which no `@allow` declares"));
}
