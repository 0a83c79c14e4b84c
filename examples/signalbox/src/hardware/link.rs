//! Whether a device can be believed, and what passes between the cycle and the network.
//!
//! Failures are counted, and not flagged. If a device breaks off and is back before the next cycle,
//! that cycle still finds the count changed. Outputs carry the count that their cycle saw, so those
//! from before a failure are never written after it.

use dectab::{Timer, dectab};

use super::Bits;

/// What the network has found out about one device.
#[derive(Default)]
pub struct Mailbox {
    failures: u32,
    /// Of the first failure that no cycle has seen.
    cause: Option<String>,
    /// When the cycle began that asked for the last answer.
    asked: Option<u64>,
    /// Those that no cycle has taken yet.
    inputs: Option<Bits>,
}

/// What one cycle wants of one device.
#[derive(Clone, Default)]
pub struct Outputs {
    /// When that cycle began.
    pub made: u64,
    failures: u32,
    coils: Bits,
}

impl Mailbox {
    pub fn fail(&mut self, cause: String) {
        self.failures = self.failures.wrapping_add(1);
        self.cause.get_or_insert(cause);
        self.asked = None;
        self.inputs = None;
    }

    /// An input that was off in any answer since the last cycle counts as off.
    pub fn answer(&mut self, asked: u64, mut inputs: Bits) {
        if let Some(untaken) = &self.inputs {
            inputs.retain(|address| untaken.contains(address));
        }
        self.asked = Some(asked);
        self.inputs = Some(inputs);
    }

    /// The coils that may be on, and the time by which they must be written and confirmed.
    pub fn admit(&self, outputs: &Outputs, timeout: u64) -> (Bits, u64) {
        let is_current = outputs.failures == self.failures;
        let coils = if is_current { outputs.coils.clone() } else { Bits::new() };
        (coils, self.asked.unwrap_or(outputs.made) + timeout)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Starting,
    Up,
    Down,
    Recovering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum News {
    Nothing,
    Found,
    Lost,
    Back,
}

/// The cycle's view of one device.
pub struct Link {
    phase: Phase,
    timer: Timer<u64>,
    timeout: u64,
    failures: u32,
    latched: u64,
    pub inputs: Bits,
    /// Why it would be lost in this cycle.
    pub cause: String,
}

pub fn lateness(timeout: u64) -> String {
    format!("no answer within {timeout} ms")
}

impl Link {
    pub fn new(timeout: u64) -> Self {
        Self {
            phase: Phase::Starting,
            timer: Timer::new(),
            timeout,
            failures: 0,
            latched: 0,
            inputs: Bits::new(),
            cause: String::new(),
        }
    }

    pub fn is_up(&self) -> bool {
        self.phase == Phase::Up
    }

    /// At the start of a cycle.
    pub fn latch(&mut self, mailbox: &mut Mailbox, now: u64) -> News {
        let has_failed = self.failures != mailbox.failures;
        let is_fresh = mailbox.asked.is_some_and(|asked| now <= asked + self.timeout);
        self.failures = mailbox.failures;
        if let Some(inputs) = mailbox.inputs.take() {
            self.inputs = inputs;
        }
        let pause = now - std::mem::replace(&mut self.latched, now);
        self.cause = match mailbox.cause.take() {
            _ if pause > self.timeout => {
                format!("the signal box itself stood still for {pause} ms")
            }
            Some(cause) => cause,
            None => lateness(self.timeout),
        };
        dectab!(file = "../../tables/hardware/link.dt")
    }

    /// At the end of that cycle.
    pub fn outputs(&self, coils: Bits) -> Outputs {
        Outputs { made: self.latched, failures: self.failures, coils }
    }
}
