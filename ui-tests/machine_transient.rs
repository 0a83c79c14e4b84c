use dectab::dectab;

#[derive(Clone, Copy)]
pub enum Phase {
    Idle,
    Check,
    Retry,
}

pub fn stays(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle, transient(Check)))]
        Idle  Check Retry - | *phase: Phase;
        y     y     -     - | go;
        ====================|===============
        Check Retry Idle  - | *phase: Phase;
    }
}

pub fn cycle(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle, transient(Check, Retry)))]
        Idle  Check Check Retry | *phase: Phase;
        -     y     n     -     | go;
        ========================|===============
        Check Idle  Retry Check | *phase: Phase;
    }
}

pub fn through(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle, transient(Check)))]
        Idle  Check Check Retry | *phase: Phase;
        -     y     n     -     | go;
        ========================|===============
        Check Idle  Retry Idle  | *phase: Phase;

        @never *phase == Retry if *phase == Idle;
    }
}

fn main() {}
