//! The values of a table under `hit = "all"`.

use core::iter::FusedIterator;

use super::Columns;

/// Results that were computed as their columns fired.
#[derive(Clone, Debug)]
#[must_use = "the table's results are lost unless they are iterated over"]
pub struct Results<T, const COLUMNS: usize> {
    slots: [Option<T>; COLUMNS],
    next: usize,
}

impl<T, const COLUMNS: usize> Results<T, COLUMNS> {
    pub const NONE: Self = Self::new([const { None }; COLUMNS]);

    pub const fn new(slots: [Option<T>; COLUMNS]) -> Self {
        Self { slots, next: 0 }
    }

    /// Each column fires once, so its slot is empty.
    pub const fn set(&mut self, column: usize, result: T) {
        core::mem::forget(self.slots[super::clamp(column, COLUMNS)].replace(result));
    }
}

impl<T, const COLUMNS: usize> Iterator for Results<T, COLUMNS> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.slots.get_mut(self.next..)?.iter_mut().find_map(|slot| {
            self.next += 1;
            slot.take()
        })
    }

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(self, start: B, step: F) -> B {
        self.slots.into_iter().flatten().fold(start, step)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.slots.iter().skip(self.next).flatten().count();
        (left, Some(left))
    }
}

impl<T, const COLUMNS: usize> ExactSizeIterator for Results<T, COLUMNS> {}
impl<T, const COLUMNS: usize> FusedIterator for Results<T, COLUMNS> {}

/// Constant results, which are looked up only when they are asked for.
#[derive(Clone, Debug)]
#[must_use = "the table's results are lost unless they are iterated over"]
pub struct Lookups<T, const WORDS: usize> {
    matching: Columns<WORDS>,
    look_up: fn(usize) -> T,
}

impl<T, const WORDS: usize> Lookups<T, WORDS> {
    #[inline(always)]
    pub const fn new(matching: Columns<WORDS>, look_up: fn(usize) -> T) -> Self {
        Self { matching, look_up }
    }
}

impl<T, const WORDS: usize> Iterator for Lookups<T, WORDS> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.matching.pop_first().map(self.look_up)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.matching.len(), Some(self.matching.len()))
    }
}

impl<T, const WORDS: usize> ExactSizeIterator for Lookups<T, WORDS> {}
impl<T, const WORDS: usize> FusedIterator for Lookups<T, WORDS> {}
