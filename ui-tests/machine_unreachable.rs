use dectab::dectab;

#[derive(Clone, Copy)]
pub enum Phase {
    Idle,
    Moving,
    Fault,
}

pub fn hidden_transition(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving           (Moving | Fault) - | *phase: Phase;
        y      -                y                - | go;
        ===========================================|===============
        Moving Idle             Fault            - | *phase: Phase;
    }
}

pub fn island(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle, terminal(Idle)))]
        Moving Fault  - | *phase: Phase;
        y      y      - | go;
        ================|===============
        Fault  Moving - | *phase: Phase;
    }
}

pub fn never_named(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving - | *phase: Phase;
        y      n      - | go;
        ================|===============
        Moving Idle   - | *phase: Phase;
    }
}

fn main() {}
