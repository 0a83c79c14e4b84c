//! Arithmetic on any primitive integer. A `const fn` cannot call a trait's method.

/// An integer of the row's type.
#[derive(Clone, Copy, Debug)]
pub struct Integer<T>(pub T);

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[allow(clippy::pedantic, reason = "the compiler has checked that these casts lose nothing")]
        impl Integer<$integer> {
            /// The distance from `low` of the nearest value in `low..=high`.
            #[inline(always)]
            pub const fn offset(self, low: $integer, high: $integer) -> usize {
                let raised = if self.0 < low { low } else { self.0 };
                (if raised > high { high } else { raised }).abs_diff(low) as usize
            }

            /// The integer itself if `keep` is `0xFF`, and `value` if it is zero.
            #[inline(always)]
            pub const fn blend(self, keep: u8, value: u8) -> $integer {
                self.0 & keep as i8 as $integer | value as $integer
            }

            #[inline(always)]
            pub const fn plus(self, offset: usize) -> $integer {
                self.0.wrapping_add(offset as $integer)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
