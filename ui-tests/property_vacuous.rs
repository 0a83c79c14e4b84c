use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    Stop,
    Caution,
    Clear,
}

pub fn contradiction(signal_is_faulty: bool, next: Aspect, alarm: fn()) -> Aspect {
    dectab! {
        y    n     n     | signal_is_faulty;
        -    Stop  -     | next: Aspect;
        =================|==================
        x    -     -     | alarm();
        Stop Clear Clear | -> Aspect;

        @never alarm() if next == Stop && next == Clear;
    }
}

pub fn no_fourth_aspect(signal_is_faulty: bool, next: Aspect, alarm: fn()) -> Aspect {
    dectab! {
        y    n     n     | signal_is_faulty;
        -    Stop  -     | next: Aspect;
        =================|==================
        x    -     -     | alarm();
        Stop Clear Clear | -> Aspect;

        @never alarm() if !signal_is_faulty && next != (Stop | Caution | Clear);
    }
}

fn main() {}
