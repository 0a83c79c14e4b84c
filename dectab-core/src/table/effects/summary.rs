//! The effects of a piece of code, and what they mean for a place.

use super::Deed;
use super::place::{Place, Relation};

#[derive(Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub(crate) struct Effects {
    pub accesses: Vec<Access>,
    /// The places whose fields it may change through a column's binding.
    pub edits: Vec<Place>,
    pub exit: Exit,
    /// Whether it has a `break` or `continue` that a loop around it would catch.
    pub jumps: bool,
    /// Whether it calls anything, and so may do more than it shows.
    pub calls: bool,
    /// Whether it calls a macro that is not std's. That could write anything, or leave.
    pub has_unknown_macro: bool,
    /// Whether some of it could not be read.
    pub is_unclear: bool,
    /// Each call, assignment and exit in it, inner ones first.
    pub deeds: Vec<Deed>,
    /// Whether the code as a whole is the last of `deeds`, as `stop()?` is.
    pub is_one_deed: bool,
    /// Whether it may leave before the last of `deeds` starts, as `stop(read()?)` may.
    pub may_leave_first: bool,
    /// The place that it starts with, if it is a chain of method calls such as `log.last().flush()`.
    pub receiver: Option<Place>,
}

#[derive(Clone)]
pub(crate) struct Access {
    pub place: Place,
    pub mode: Mode,
}

/// What is done with a place, from the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    /// `x > 3` or `&x`
    Read,
    /// `f(x)`: a copy, a move, or a reference that is passed on.
    Pass,
    /// `x.method()`, which may take `&mut self`.
    Call,
    /// `x.take()`: a method that takes `&mut self` wherever std has it.
    Mutate,
    /// `&mut x`
    Lend,
    /// `x = 1` or `x += 1`
    Write,
}

/// Whether code leaves the table, by `return`, `?`, `break`, `continue` or a plain `panic!`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    #[default]
    Never,
    Maybe,
    Always,
}

/// What code may do to a place, from the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Touch {
    None,
    /// It may change another part of the same root. Only a `Deref` could make that the place.
    Beside,
    /// It hands the struct around the place to a call, as `self.reset()` does.
    Around,
    /// It hands the place itself to a call. Only rustc knows whether that borrows it mutably.
    Borrows,
    /// It writes the place, or lends it out mutably.
    Changes,
}

impl Access {
    /// `leads_on` says that `place` may be a reference to what matters.
    fn touch(&self, place: &Place, leads_on: bool) -> Touch {
        match (self.mode, self.place.relation_to(place)) {
            (Mode::Read, _) | (_, Relation::Foreign) => Touch::None,
            (_, Relation::Beside) => Touch::Beside,
            (Mode::Write | Mode::Lend, _) | (Mode::Mutate, Relation::Before | Relation::Within) => {
                Touch::Changes
            }
            (_, Relation::Around) => Touch::Around,
            (Mode::Call, _) => Touch::Borrows,
            (Mode::Pass, Relation::Before) if place.is_plain() => Touch::Borrows,
            (Mode::Pass, Relation::Before) => Touch::Around,
            (Mode::Pass, Relation::Within) if leads_on || self.place.is_destructured() => {
                Touch::Borrows
            }
            (Mode::Pass, Relation::Within) => Touch::None,
        }
    }
}

impl Effects {
    /// What it may do to the value in `place`.
    pub fn touch(&self, place: &Place) -> Touch {
        let touches = self.accesses.iter().map(|access| access.touch(place, false));
        let through_a_call =
            if place.is_global() && self.calls { Touch::Around } else { Touch::None };
        touches.fold(through_a_call, Touch::max)
    }

    /// What it may do to the answer of `condition`.
    pub fn touch_of_answer(&self, condition: &Self) -> Touch {
        let touch = |input: &Access| self.touch_of_input(&input.place, true);
        condition.accesses.iter().map(touch).max().unwrap_or(Touch::None)
    }

    /// What it may do to `input`. If that `leads_on`, it may be a reference to what matters.
    pub fn touch_of_input(&self, input: &Place, leads_on: bool) -> Touch {
        if self.edits.iter().any(|edited| edited.overlaps(input)) {
            return Touch::Changes;
        }
        let place = if leads_on { input.clone().dereferenced() } else { input.clone() };
        let touch = |access: &Access| match access.touch(&place, leads_on) {
            // A constant is passed by value, and a static can only be shared.
            Touch::Beside | Touch::Around | Touch::Borrows if input.is_global() => Touch::None,
            touch => touch,
        };
        self.accesses.iter().map(touch).max().unwrap_or(Touch::None)
    }

    pub fn names(&self, variable: &str) -> bool {
        self.accesses.iter().any(|access| access.place.root() == variable)
    }

    pub fn may_use(&self, variable: &str) -> bool {
        self.names(variable) || self.has_unknown_macro
    }

    /// Whether it only reads, so that running it twice is the same as running it once.
    pub fn is_pure(&self) -> bool {
        !self.calls
            && self.exit == Exit::Never
            && self.accesses.iter().all(|access| access.mode <= Mode::Pass)
    }

    /// Whether it might never come back.
    pub fn may_diverge(&self) -> bool {
        self.calls || self.exit != Exit::Never
    }

    /// Whether it uses any part of `place`, or of what holds it.
    #[cfg(feature = "review")]
    pub fn mentions(&self, place: &Place) -> bool {
        self.accesses.iter().any(|access| access.place.overlaps(place))
            || self.edits.iter().any(|edited| edited.overlaps(place))
            || self.has_unknown_macro
            || place.is_global() && self.calls
    }

    /// Whether it may do what `claimed` does, however either is spelt.
    pub fn may_do(&self, claimed: &Self) -> bool {
        let may_do = |deed: &Deed| {
            self.deeds.iter().any(|ours| ours.may_be(deed))
                || self.accesses.iter().any(|access| match access.mode {
                    Mode::Read | Mode::Write => false,
                    // The function is handed on, or is called under another name.
                    Mode::Pass | Mode::Call => {
                        let is_bare = access.place.is_variable() || !access.place.is_exact();
                        is_bare && deed.calls(access.place.root())
                    }
                    Mode::Mutate | Mode::Lend => deed
                        .assigned_place()
                        .is_some_and(|place| access.touch(place, false) == Touch::Changes),
                })
        };
        match claimed.deeds.last() {
            None => false,
            Some(_) if self.is_unclear => true,
            Some(last) if claimed.is_one_deed => may_do(last),
            Some(_) => claimed.deeds.iter().all(may_do),
        }
    }
}
