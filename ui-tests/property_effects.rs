use std::cell::RefCell;

use dectab::dectab;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Idle,
    Check,
    Go,
}

macro_rules! ensure {
    ($test:expr) => {
        if !$test {
            return;
        }
    };
}

pub fn condition_leaves(is_clear: &mut bool, sensor: Option<bool>) -> Option<()> {
    dectab! {
        y n | sensor?;
        ====|================
        n n | *is_clear: bool;

        @always *is_clear == false;
    }
    None
}

pub fn other_spelling(is_faulty: bool, show: fn(Phase), next: Phase) {
    dectab! {
        y n | is_faulty;
        ====|================
        - x | show(Phase::Go);
        x - | show(next);

        @never show(Phase::Go) if is_faulty;
    }
}

pub fn method(is_faulty: bool) {
    let phase;
    dectab! {
        y    n  | is_faulty;
        ========|===================
        Idle Go | phase: Phase;
        x    -  | drop(phase.clone());

        @always phase == Idle if is_faulty;
    }
}

pub fn read_again(mut phase: Phase, inputs: &mut Vec<bool>) {
    dectab! {
        #![dectab(machine(state = phase, initial = Idle, transient(Check), terminal(Go)))]
        Idle  Check Check - | phase: Phase;
        y     y     n     - | inputs.pop() == Some(true);
        ====================|==============
        Check Idle  Go    - | phase: Phase;

        @never phase == Go if phase == Idle;
    }
}

pub fn sealed_macro(is_faulty: bool, stop: fn()) {
    dectab! {
        #![dectab(sealed)]
        y n | is_faulty;
        ====|===============
        x - | ensure!(false);
        x - | stop();

        @always stop() if is_faulty;
    }
}

pub fn sealed_call(is_faulty: bool, phase: &RefCell<Phase>) {
    dectab! {
        #![dectab(sealed)]
        y    n  | is_faulty;
        ========|============================
        Idle Go | *phase.borrow_mut(): Phase;

        @always *phase.borrow_mut() == Idle if is_faulty;
    }
}

fn main() {}
