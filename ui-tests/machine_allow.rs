use dectab::dectab;

#[derive(Clone, Copy)]
pub enum Phase {
    Idle,
    Moving,
    Fault,
}

pub fn declared(phase: &mut Phase, go: bool) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        throw  fail   reset stay | @rule;
        Idle   Moving Fault -    | *phase: Phase;
        y      n      -     -    | go;
        =========================|===============
        Moving Fault  Idle  -    | *phase: Phase;

        @allow Idle -> Moving;
        @allow Moving -> Idle;
        @allow Fault -> Idle;
    }
}

fn main() {}
