//! What holds a place still for a proof.

use core::marker::PhantomData;

/// A shared borrow that takes no room. It has a destructor, so it lasts across an early exit too.
#[derive(Debug)]
pub struct Seal<'a>(PhantomData<&'a ()>);

impl<'a> Seal<'a> {
    pub const NONE: Self = Self(PhantomData);

    #[inline(always)]
    pub const fn on<T: ?Sized>(_: &'a T) -> Self {
        Self::NONE
    }

    /// Keeps a mutable borrow alive, and hands it on.
    #[inline(always)]
    pub const fn through<T: ?Sized>(borrow: &'a mut T) -> (&'a mut T, Self) {
        (borrow, Self::NONE)
    }

    /// Ends the borrow with no call of the destructor, which a `const fn` could not make.
    #[inline(always)]
    pub const fn release(self) {
        core::mem::forget(self);
    }
}

impl Drop for Seal<'_> {
    #[inline(always)]
    fn drop(&mut self) {}
}
