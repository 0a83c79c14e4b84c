//! Looks up and stores constants whose type may not be `Copy`. One that is not chosen is
//! forgotten, never dropped, so that no destructor can tell that it was there.

use super::clamp;

/// The value at `index`.
#[inline(always)]
pub const fn copy<T: Copy, const N: usize>(values: &[T; N], index: usize) -> T {
    values[clamp(index, N)]
}

/// Whether an array of such values is worth its room.
pub const fn is_small<T>() -> bool {
    size_of::<T>() <= 32
}

/// Gives `value` a type, with no variable.
#[inline(always)]
pub const fn same<T>(value: T) -> T {
    value
}

/// The value at `index`. `filler` takes its place, and the optimiser then drops both that store
/// and the array's copy on the stack.
#[inline(always)]
pub const fn take<T, const N: usize>(mut values: [T; N], filler: T, index: usize) -> T {
    let value = replace(&mut values[clamp(index, N)], filler);
    forget(values);
    value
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

#[inline(always)]
pub const fn needs_drop<T>(_: &T) -> bool {
    core::mem::needs_drop::<T>()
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

/// Stores `value`, unless it `keeps` the old one, and returns the other.
#[inline(always)]
pub const fn replace_unless<T>(keeps: bool, place: &mut T, value: T) -> T {
    let mut other = replace(place, value);
    if keeps {
        core::mem::swap(place, &mut other);
    }
    other
}
