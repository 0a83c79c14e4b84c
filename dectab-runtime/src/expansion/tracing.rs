//! How an expansion describes its table and reports a choice.

use super::{Columns, clamp};
use crate::trace::{Choice, Fired, Table, Tracer};

#[derive(Debug)]
pub struct Description {
    pub name: &'static str,
    pub file: &'static str,
    pub line: u32,
    /// Tells apart tables that one call of a user's macro wrote, which share their line.
    pub fingerprint: u64,
    /// The name of each column, or `""`.
    pub columns: &'static [&'static str],
    /// Each stub, with its label or `""`, and a text for each class of a value row.
    pub conditions: &'static [(&'static str, &'static str, &'static [&'static str])],
}

pub const NOT_EVALUATED: usize = usize::MAX;

impl Description {
    #[inline(always)]
    pub const fn chose<'a>(&'static self, column: usize, classes: &'a [usize]) -> Choice<'a> {
        Choice { table: Table(self), fired: Fired::One(clamp(column, self.columns.len())), classes }
    }

    #[inline(always)]
    pub const fn matched<'a, const WORDS: usize>(
        &'static self,
        columns: &'a Columns<WORDS>,
        classes: &'a [usize],
    ) -> Choice<'a> {
        Choice { table: Table(self), fired: Fired::Set(columns.words()), classes }
    }
}

/// A method call finds the tracer whether the user names it, a reference to it or a box of it.
pub trait Record: Tracer {
    #[inline(always)]
    fn dectab_record(&mut self, choice: &Choice<'_>) {
        self.record(choice);
    }
}

impl<T: Tracer + ?Sized> Record for T {}

/// Gives the parameter of a closure its type.
#[inline(always)]
pub const fn closure<F: FnMut(&Choice<'_>)>(tracer: F) -> F {
    tracer
}
