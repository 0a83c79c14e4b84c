use dectab::dectab;

#[derive(Clone, Copy)]
pub enum Phase {
    Idle,
    Moving,
}

pub fn target(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving - | *phase: Phase;
        y      n      - | go;
        ================|===============
        Movign Idle   - | *phase: Phase;
    }
}

fn main() {}
