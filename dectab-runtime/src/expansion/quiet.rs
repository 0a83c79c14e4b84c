//! Keeps lints from firing on what an expansion adds. `#[allow]` cannot do that, since it is an
//! error in a crate that forbids the lint.

/// The pattern `_`. Lints keep quiet about a pattern that another crate's macro wrote.
#[doc(hidden)]
#[macro_export]
macro_rules! __wildcard {
    () => {
        _
    };
}

/// The pattern `&pattern`.
#[doc(hidden)]
#[macro_export]
macro_rules! __borrowed {
    ($($pattern:tt)*) => {
        &($($pattern)*)
    };
}

/// The pattern `(first, second,)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __tuple {
    ($($pattern:pat),*) => {
        ($($pattern,)*)
    };
}

/// `array[index]`. Unlike a function, a macro costs a debug build nothing.
#[doc(hidden)]
#[macro_export]
macro_rules! __at {
    ($array:expr, $index:expr) => {
        $array[$index]
    };
}

/// The same for an array of bytes, as a `usize`.
#[doc(hidden)]
#[macro_export]
macro_rules! __byte {
    ($array:expr, $index:expr) => {
        $array[$index] as usize
    };
}

/// `value as Type`
#[doc(hidden)]
#[macro_export]
macro_rules! __cast {
    ($value:expr, $ty:ty) => {
        $value as $ty
    };
}

/// How many of the tests hold.
#[doc(hidden)]
#[macro_export]
macro_rules! __count {
    () => {
        0_usize
    };
    ($first:expr $(, $other:expr)*) => {
        $first as usize $(+ $other as usize)*
    };
}

/// The value of an expression that may diverge, such that what follows is never "unreachable".
///
/// The lint cannot tell that the second branch diverges, since the type `!` is inferred too late
/// for it. The borrow checker can, and so sees the same paths as with the bare expression.
#[doc(hidden)]
#[macro_export]
macro_rules! __carry_on {
    ($value:expr) => {
        if true { $value } else { $crate::expansion::absurd($crate::expansion::any()) }
    };
}

/// A reference, where a lint would object to the type behind a plain `&`.
pub type Shared<'a, T> = &'a T;

/// Names the type `!`, which stable Rust allows only as what a function returns.
pub trait Returns {
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

#[inline(always)]
pub const fn absurd<T>(never: <fn() -> ! as Returns>::Output) -> T {
    never
}

/// Stands in a branch that never runs.
#[inline(always)]
pub const fn any<T>() -> T {
    impossible()
}

/// Stands where the checks have proved that no run gets to. A panic would cost code.
#[inline(always)]
#[expect(clippy::empty_loop, reason = "it is never reached")]
pub const fn impossible() -> ! {
    loop {}
}

/// The type that a column with `-` for its result must have. Its name is the error message.
#[derive(Clone, Copy, Debug)]
pub struct ResultOrDivergingAction(());

#[inline(always)]
pub const fn diverge(_: ResultOrDivergingAction) -> ! {
    impossible()
}
