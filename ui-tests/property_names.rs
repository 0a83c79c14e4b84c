use dectab::dectab;

#[derive(Clone, Copy, PartialEq)]
pub enum Aspect {
    Stop,
    Caution,
    Clear,
}

impl Aspect {
    pub const DEFAULT: Self = Self::Clear;
}

pub fn misspelt(signal_is_faulty: bool, next: Aspect, alarm: fn()) -> Aspect {
    dectab! {
        y    n     n     | signal_is_faulty;
        -    Stop  -     | next: Aspect;
        =================|==================
        x    -     -     | alarm();
        Stop Clear Clear | -> Aspect;

        @never result == Claer if signal_is_faulty;
    }
}

pub fn two_spellings(a: bool) -> Aspect {
    dectab! {
        y       n    | a;
        =============|===========
        DEFAULT Stop | -> Aspect;

        @never result == Clear;
    }
}

fn main() {}
