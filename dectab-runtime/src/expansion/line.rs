//! Compares constants at compile time, where a trait's method cannot be called.

use core::marker::PhantomData;
use core::time::Duration;

/// The values of one type in their order.
#[derive(Clone, Copy, Debug)]
pub struct Line<T>(PhantomData<T>);

#[diagnostic::on_unimplemented(
    message = "a table cannot tell the order of two constants of type `{Self}`",
    label = "not an integer, a character, a float or a `Duration`",
    note = "test the number inside it, or compare it in a y/n row"
)]
pub trait Threshold {
    /// Behind this name, a wrong type is one error and not one for each method.
    type Line;
    const LINE: Self::Line;
}

/// The line that `constant` lies on.
pub const fn line<T: Threshold>(constant: T) -> T::Line {
    core::mem::forget(constant);
    T::LINE
}

/// A border between two neighbours, by the number of values below it.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    below: u128,
    /// The number may be one more than a `u128` holds.
    carries: bool,
}

impl Cut {
    pub const fn is_below(self, other: Self) -> bool {
        !self.carries && (other.carries || self.below < other.below)
    }

    /// -1, 0 or 1.
    pub const fn compare(self, other: Self) -> i8 {
        other.is_below(self) as i8 - self.is_below(other) as i8
    }
}

macro_rules! line {
    ($ty:ty, $least:expr, $greatest:expr, |$value:ident| $is_nan:expr, $is_float:literal, $ordinal:expr) => {
        impl Threshold for $ty {
            type Line = Line<Self>;
            const LINE: Line<Self> = Line(PhantomData);
        }

        #[allow(clippy::pedantic, reason = "these casts lose nothing")]
        impl Line<$ty> {
            pub const fn before(self, $value: $ty) -> Cut {
                assert!(!$is_nan, "a constant that a table compares is NaN");
                Cut { below: $ordinal, carries: false }
            }

            pub const fn after(self, value: $ty) -> Cut {
                let (below, carries) = self.before(value).below.overflowing_add(1);
                Cut { below, carries }
            }

            pub const fn start(self) -> Cut {
                self.before($least)
            }

            pub const fn end(self) -> Cut {
                self.after($greatest)
            }

            /// Whether the type has NaN, which `constant` must not be.
            pub const fn has_nan(self, constant: $ty) -> bool {
                self.before(constant);
                $is_float
            }
        }
    };
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        line!($ty, <$ty>::MIN, <$ty>::MAX, |value| false, false, value.abs_diff(<$ty>::MIN) as u128);
    )*};
}

// The bits of a float's magnitude count up as the magnitude does, and both zeros are one value.
macro_rules! floats {
    ($($ty:ty)*) => {$(
        line!($ty, <$ty>::NEG_INFINITY, <$ty>::INFINITY, |value| value.is_nan(), true, {
            let magnitude = value.abs().to_bits() as u128;
            if value < 0.0 { (1 << 64) - magnitude } else { (1 << 64) + magnitude }
        });
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
floats!(f32 f64);
line!(Duration, Duration::ZERO, Duration::MAX, |value| false, false, value.as_nanos());
// No character is a surrogate.
line!(
    char,
    '\0',
    char::MAX,
    |value| false,
    false,
    value as u128 - if value as u32 >= 0xE000 { 0x800 } else { 0 }
);
