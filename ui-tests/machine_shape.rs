use dectab::dectab;

#[derive(Clone, Copy)]
pub enum Phase {
    Idle,
    Moving,
}

pub fn no_option(phase: &mut Phase) {
    dectab! {
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving Idle   | *phase: Phase;

        @allow Idle -> Moving;
    }
}

pub fn no_initial(phase: &mut Phase) {
    dectab! {
        #![dectab(machine(state = *phase))]
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving Idle   | *phase: Phase;
    }
}

pub fn all_fire(phase: &mut Phase) {
    dectab! {
        #![dectab(hit = "all", machine(state = *phase, initial = Idle))]
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving Idle   | *phase: Phase;
    }
}

pub fn other_place(phase: &mut Phase) {
    dectab! {
        #![dectab(machine(state = phase, initial = Idle))]
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving Idle   | *phase: Phase;
    }
}

pub fn never_set(phase: &mut Phase) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving | *phase: Phase;
        ==============|===============
    }
}

pub fn computed(phase: &mut Phase, next: Phase) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving (next) | *phase: Phase;
    }
}

pub fn second_writer(phase: &mut Phase) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving Idle   | *phase: Phase;

        @entry Moving => *phase = Phase::Idle;
    }
}

pub fn forms(phase: &mut Phase) {
    dectab! {
        #![dectab(machine(state = *phase, initial = Idle))]
        Idle   Moving | *phase: Phase;
        ==============|===============
        Moving Idle   | *phase: Phase;

        @entry Moving;
        @allow Idle => Moving;
    }
}

pub const IDLE: u8 = 0;

pub fn numbers(phase: &mut u8) {
    dectab! {
        #![dectab(machine(state = *phase, initial = IDLE))]
        1    - | *phase: u8;
        =======|============
        IDLE - | *phase: u8;
    }
}

fn main() {}
