use dectab::dectab;

#[derive(Clone, Copy)]
pub enum Phase {
    Idle,
    Moving,
    Fault,
}

pub fn stuck(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving - | *phase: Phase;
        y      n      - | go;
        ================|===============
        Moving Fault  - | *phase: Phase;
    }
}

fn main() {}
