use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    Stop,
    Caution,
    Clear,
}

pub fn words(signal_is_faulty: bool, next: Aspect, alarm: fn()) -> Aspect {
    dectab! {
        y    n     n     | signal_is_faulty;
        -    Stop  -     | next: Aspect;
        =================|==================
        x    -     -     | alarm();
        Stop Clear Clear | -> Aspect;

        @always alarm() if signal_faulty;
        @always alert() if signal_is_faulty;
        @always reslt == Stop if signal_is_faulty;
        @always result if signal_is_faulty;
        @never alarm() if next;
        @never alarm() if signal_is_faulty == Stop;
        @never alarm() if signal_is_faulty &&;
        @allways alarm() if signal_is_faulty;
        @ensure alarm();
        @never alarm() if;
        @never alarm() if !signal_is_faulty
        @always alarm() if signal_is_faulty;
    }
}

pub fn among_the_rows(a: bool, alarm: fn()) {
    dectab! {
        y n | a;
        ====|=========
        @always alarm() if a;
        x - | alarm();
    }
}

pub fn no_such_value(a: bool) -> u8 {
    dectab! {
        y n | a;
        ====|=======
        1 2 | -> u8;

        @never result < 0;
    }
}

pub fn two_results(a: bool, mut result: u8) -> u8 {
    dectab! {
        y n | a;
        ====|============
        3 4 | result: u8;
        1 2 | -> u8;

        @never result == 3;
    }
}

fn main() {}
