//! Looks up and stores constants whose type may not be `Copy`. It has no destructor, but a
//! `const fn` cannot know that, so what is left over is forgotten.

use super::clamp;

/// The value at `index`.
#[inline(always)]
pub const fn copy<T: Copy, const N: usize>(values: &[T; N], index: usize) -> T {
    values[clamp(index, N)]
}

/// Whether such values are kept in arrays. That must be worth its room, and a debug build would copy it at each call.
pub const fn is_data<T>() -> bool {
    size_of::<T>() <= 32 && !core::mem::needs_drop::<T>() && !cfg!(debug_assertions)
}

/// The value at `index`. `filler` takes its place, and the optimiser then drops both that store
/// and the array's copy on the stack.
#[inline(always)]
pub const fn take<T, const N: usize>(mut values: [T; N], filler: T, index: usize) -> T {
    let value = replace(&mut values[clamp(index, N)], filler);
    forget(values);
    value
}

/// `first` if it `is_chosen`, and else `second`.
#[inline(always)]
pub const fn either<T>(is_chosen: bool, first: T, second: T) -> T {
    if is_chosen {
        forget(second);
        first
    } else {
        forget(first);
        second
    }
}

/// [`core::mem::forget`], under a name that no lint knows.
#[inline(always)]
pub const fn forget<T>(value: T) {
    core::mem::forget(value);
}

/// The same for [`core::mem::replace`].
#[inline(always)]
pub const fn replace<T>(place: &mut T, value: T) -> T {
    core::mem::replace(place, value)
}

/// `old` if `keep` is `0xFF`, and `value` if it is zero.
#[inline(always)]
pub const fn blend(old: bool, keep: u8, value: u8) -> bool {
    (old as u8 & keep | value) & 1 != 0
}

/// The same for any other number.
#[inline(always)]
pub const fn pick<T: Copy>(old: T, keep: u8, value: T) -> T {
    [value, old][keep as usize & 1]
}

/// Stores `value`, unless it `keeps` the old one.
#[inline(always)]
pub const fn store_unless<T>(keeps: bool, place: &mut T, value: T) {
    let mut other = replace(place, value);
    if keeps {
        core::mem::swap(place, &mut other);
    }
    forget(other);
}
