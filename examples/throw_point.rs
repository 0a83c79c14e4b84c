//! The command "throw the point" as a process of three machines, which talk by two protocols.
//!
//! ```text
//! operator -> interpreter <- Throw -> logic <- Drive -> driver -> motor
//! ```
//!
//! The macro proves each machine's part. `dectab check examples/throw_point.rs` proves that they
//! agree, and cannot deadlock.

use std::collections::VecDeque;

use Message::{Accepted, Arrived, Done, Drive, Failed, Rejected, Stalled, Throw};
use dectab::{Timer, dectab};

/// In cycles: how long the driver lets the motor run, and how long the logic waits for the driver.
const MOTOR_TIME: u32 = 7;
const REPLY_TIME: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Message {
    Throw,
    Rejected,
    Accepted,
    Done,
    Failed,
    Drive,
    Arrived,
    Stalled,
}

/// The messages on their way to each machine. A machine takes one in each cycle.
#[derive(Default)]
struct Post {
    interpreter: VecDeque<Message>,
    logic: VecDeque<Message>,
    driver: VecDeque<Message>,
}

impl Post {
    fn send(&mut self, message: Message) {
        let queue = match message {
            Rejected | Accepted | Done | Failed => &mut self.interpreter,
            Throw | Arrived | Stalled => &mut self.logic,
            Drive => &mut self.driver,
        };
        queue.push_back(message);
    }
}

/// What the sensors report.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a wire")]
struct Track {
    is_in_use: bool,
    is_supply_busy: bool,
    is_bolted: bool,
    is_in_position: bool,
}

#[derive(Debug, Default, PartialEq)]
enum Command {
    #[default]
    Ready,
    Asked,
    Running,
}

/// Turns the operator's command into a message, and tells what became of it.
fn interpret(command: &mut Command, is_typed: bool, post: &mut Post) -> Option<&'static str> {
    let mail = post.interpreter.pop_front();
    dectab! {
        #![dectab(name = "interpreter", sealed, machine(state = *command, initial = Ready))]
        ask   refused      begun   | @rule;
        Ready Asked        Asked   | *command: Command as "the command";
        y     -            -       | is_typed as "it is typed";
        -     y            -       | mail == Some(Rejected) as "rejected";
        -     -            y       | mail == Some(Accepted) as "accepted";
        ===========================|======================================
        Asked Ready        Running | *command: Command as "the command";
        x     -            -       | post.send(Throw) as "throw";
        None  (Some("no")) None    | -> Option<&str> as "the answer";

        @continue;

        over           failed          wait | @rule;
        Running        Running         -    | *command: Command as "the command";
        y              -               -    | mail == Some(Done) as "done";
        -              y               -    | mail == Some(Failed) as "failed";
        ====================================|====================================
        Ready          Ready           -    | *command: Command as "the command";
        (Some("done")) (Some("fault")) None | -> Option<&str> as "the answer";

        @protocol Throw = "throw", ("rejected" | "accepted", ("done" | "failed"));
    }
}

#[derive(Debug, Default, PartialEq)]
enum Step {
    #[default]
    Idle,
    Checking,
    Queued,
    Moving,
    Fault,
}

#[derive(Default)]
struct Logic {
    step: Step,
    window: Timer<u32>,
}

impl Logic {
    /// `Checking` continues at once, and `Queued` blocks. If the driver says nothing in time, the
    /// point is at `Fault` until it does.
    fn cycle(&mut self, track: Track, now: u32, post: &mut Post) {
        let mail = post.logic.pop_front();
        let [is_asked, has_arrived, has_stalled] =
            [Throw, Arrived, Stalled].map(|own| mail == Some(own));
        dectab! {
            #![dectab(name = "logic", sealed)]
            #![dectab(machine(state = self.step, initial = Idle, transient(Checking)))]
            check    in_use   free     start  broken | @rule;
            Idle     Checking Checking Queued Fault  | self.step: Step as "the point";
            y        -        -        -      y      | is_asked as "throw";
            -        -        -        -      -      | has_arrived as "arrived";
            -        -        -        -      -      | has_stalled as "stalled";
            -        y        -        -      -      | track.is_in_use as "a route uses it";
            -        -        -        n      -      | track.is_supply_busy as "the supply is busy";
            =========================================|==============================================
            Checking Idle     Queued   Moving -      | self.step: Step as "the point";
            -        x        -        -      x      | post.send(Rejected) as "rejected";
            -        -        x        -      -      | post.send(Accepted) as "accepted";
            -        -        -        x      -      | post.send(Drive) as "drive";

            @continue;

            arrive stall  time_out late  late_stall wait | @rule;
            Moving Moving Moving   Fault Fault      -    | self.step: Step as "the point";
            y      -      -        y     -          -    | has_arrived as "arrived";
            -      y      -        -     y          -    | has_stalled as "stalled";
            -      -      y        -     -          -    | self.window.expired(now) as "time is up";
            =============================================|==========================================
            Idle   Idle   Fault    Idle  Idle       -    | self.step: Step as "the point";
            x      -      -        -     -          -    | post.send(Done) as "done";
            -      x      x        -     -          -    | post.send(Failed) as "failed";

            @entry Moving => self.window.start(now, REPLY_TIME) as "start the time window";
            @assume !(is_asked && (has_arrived || has_stalled));
            @protocol Throw = "throw", ("rejected" | "accepted", ("done" | "failed"));
            @protocol Drive = "drive", ("arrived" | "stalled");
        }
    }
}

#[derive(Debug, Default, PartialEq)]
enum Motor {
    #[default]
    Off,
    Unbolting,
    Turning,
}

#[derive(Default)]
struct Driver {
    motor: Motor,
    timer: Timer<u32>,
}

impl Driver {
    /// Draws the bolt, and then turns the motor.
    fn cycle(&mut self, track: Track, now: u32, post: &mut Post) {
        let mail = post.driver.pop_front();
        dectab! {
            #![dectab(name = "driver", sealed, machine(state = self.motor, initial = Off))]
            unbolt    arrive  stall turn      wait | @rule;
            Off       Turning !Off  Unbolting -    | self.motor: Motor as "the motor";
            y         -       -     -         -    | mail == Some(Drive) as "drive";
            -         y       -     -         -    | track.is_in_position as "it is over";
            -         -       y     -         -    | self.timer.expired(now) as "time is up";
            -         -       -     n         -    | track.is_bolted as "it is bolted";
            =======================================|=========================================
            Unbolting Off     Off   Turning   -    | self.motor: Motor as "the motor";
            -         x       -     -         -    | post.send(Arrived) as "arrived";
            -         -       x     -         -    | post.send(Stalled) as "stalled";

            @entry Unbolting => self.timer.start(now, MOTOR_TIME) as "start the timer";
            @protocol Drive = "drive", ("arrived" | "stalled");
        }
    }
}

#[derive(Default)]
struct Process {
    command: Command,
    logic: Logic,
    driver: Driver,
    post: Post,
    now: u32,
}

impl Process {
    /// Types the command, and gives its answer, unless there is none in 50 cycles.
    fn throw(&mut self, track: Track, is_driver_alive: bool) -> Option<&'static str> {
        (0..50).find_map(|cycle| {
            self.now += 1;
            self.logic.cycle(track, self.now, &mut self.post);
            if is_driver_alive {
                self.driver.cycle(track, self.now, &mut self.post);
            }
            interpret(&mut self.command, cycle == 0, &mut self.post)
        })
    }
}

const SOUND: Track =
    Track { is_in_use: false, is_supply_busy: false, is_bolted: false, is_in_position: true };

fn main() {
    let mut process = Process::default();
    for (story, track, is_driver_alive) in [
        ("all is well", SOUND, true),
        ("a route uses the point", Track { is_in_use: true, ..SOUND }, true),
        ("the bolt sticks", Track { is_bolted: true, ..SOUND }, true),
        ("the driver says nothing", SOUND, false),
        ("it still says nothing", SOUND, false),
    ] {
        let answer = process.throw(track, is_driver_alive).unwrap_or("no answer");
        println!("{story}: {answer}, and the point is {:?}", process.logic.step);
    }
}

#[test]
fn each_command_gets_its_answer() {
    let mut process = Process::default();
    assert_eq!(process.throw(SOUND, true), Some("done"));
    assert_eq!(process.throw(Track { is_in_use: true, ..SOUND }, true), Some("no"));
    assert_eq!(process.throw(Track { is_bolted: true, ..SOUND }, true), Some("fault"));
    assert_eq!(process.logic.step, Step::Idle);
}

#[test]
fn a_decision_blocks_until_a_column_holds() {
    let mut process = Process::default();
    assert_eq!(process.throw(Track { is_supply_busy: true, ..SOUND }, true), None);
    assert_eq!(process.logic.step, Step::Queued);
    assert_eq!(process.throw(SOUND, true), Some("done"));
}

#[test]
fn a_missing_reply_leads_to_the_fault_state_until_it_comes() {
    let mut process = Process::default();
    assert_eq!(process.throw(SOUND, false), Some("fault"));
    assert_eq!(process.logic.step, Step::Fault);
    assert_eq!(process.throw(SOUND, true), Some("no"));
    assert_eq!(process.throw(SOUND, true), Some("done"));
}
