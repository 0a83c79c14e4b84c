//! Decides what a proof may assume of code whose syntax does not tell all.
//!
//! For a property about `self.phase`:
//!
//! | code | without `sealed` | with it |
//! |---|---|---|
//! | `swap(&mut self.phase, next)` | changes it | changes it |
//! | `self.phase.is_idle()` | held in a condition; changes it elsewhere | held |
//! | `self.reset()`, `reset!()` | trusted, and `dectab check` says so | held |
//! | `self.timer.start(now)` | leaves it alone | held |
//!
//! *Held* means that the expansion borrows the place, so that rustc refuses any change.

use super::Deferred;
use crate::ids::RowId;
use crate::location::Location;
use crate::table::{Ending, Exit, Piece, Site, Table, Target, Touch};

#[derive(Clone)]
pub(super) struct Trust<'a> {
    pub table: &'a Table,
    /// What rustc is to hold. A hold can refuse a program, so a proof takes only those that it needs.
    pub held: Vec<Held>,
    /// The code that is not trusted after all, to find out what a proof rests on.
    pub doubted: Vec<Site>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Held {
    /// The property's place, while the conditions run.
    Subject,
    /// What this condition reads, until its last evaluation.
    Inputs(RowId),
}

fn is_prelude(site: Site) -> bool {
    match site {
        Site::Condition(_) | Site::Tracer => true,
        Site::Otherwise(_) | Site::Hook(_) | Site::Stub(_) | Site::Cell(..) => false,
    }
}

impl<'a> Trust<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self { table, held: Vec::new(), doubted: Vec::new() }
    }

    fn is_sealed(&self) -> bool {
        self.table.options.sealed
    }

    /// Whether a macro in `piece` must be taken to do anything. No borrow can hold back a `return`.
    fn fears_macro(&self, piece: Piece) -> bool {
        piece.effects.has_unknown_macro && (self.is_sealed() || self.doubted.contains(&piece.site))
    }

    pub fn exit(&self, piece: Piece) -> Exit {
        piece.effects.exit.max(if self.fears_macro(piece) { Exit::Maybe } else { Exit::Never })
    }

    /// Whether `piece` may change the place `target`.
    pub fn changes(&self, piece: Piece, target: &Target) -> bool {
        let is_doubted = self.doubted.contains(&piece.site);
        match target.touched_by(piece.effects) {
            Touch::Changes => true,
            _ if self.is_sealed() => false,
            _ if self.fears_macro(piece) => true,
            Touch::Borrows => !(is_prelude(piece.site) && self.held.contains(&Held::Subject)),
            Touch::Around => is_doubted,
            Touch::Beside | Touch::None => false,
        }
    }

    /// Whether the condition `row` may give another answer once `piece` has run.
    pub fn disturbs(&self, piece: Piece, row: RowId) -> bool {
        let condition = &self.table.conditions[row].effects;
        let is_doubted = self.doubted.contains(&piece.site);
        // A call may answer from a clock or a `Cell`, which no borrow holds still.
        let is_own_call = piece.site == Site::Condition(row) && condition.calls;
        if is_own_call && (self.is_sealed() || is_doubted) || self.fears_macro(piece) {
            return true;
        }
        let touch = piece.effects.touch_of_answer(condition);
        if self.can_hold(piece.site, touch) {
            return !self.held.contains(&Held::Inputs(row));
        }
        match touch {
            Touch::Changes | Touch::Borrows => true,
            Touch::Around => !is_prelude(piece.site) || is_doubted,
            Touch::Beside | Touch::None => false,
        }
    }

    /// Whether a hold on a condition's inputs is what settles `touch`.
    fn can_hold(&self, site: Site, touch: Touch) -> bool {
        match touch {
            Touch::Beside => self.is_sealed(),
            Touch::Around => self.is_sealed() && is_prelude(site),
            Touch::Borrows => is_prelude(site),
            Touch::None | Touch::Changes => false,
        }
    }

    /// The code that can run before the condition `row` is evaluated for the last time.
    fn before(&self, row: RowId) -> Vec<Piece<'a>> {
        let table = self.table;
        if table.machine.as_ref().is_none_or(|machine| machine.transient.is_empty()) {
            return table.prelude().take(row.index()).collect();
        }
        let scripts = table.columns.indices().map(|column| table.script(column, None));
        let steps = scripts
            .filter(|script| matches!(script.ending, Ending::Continues(_)))
            .flat_map(|script| script.steps);
        table.prelude().chain(steps.flat_map(crate::table::Step::pieces)).collect()
    }

    /// Each hold that could help a proof about `subject`.
    pub fn useful_holds(&self, subject: Option<&Target>) -> Vec<Held> {
        let table = self.table;
        let is_borrowed = |target: &Target| {
            table.prelude().any(|piece| target.touched_by(piece.effects) == Touch::Borrows)
        };
        let mut holds = Vec::new();
        if !self.is_sealed()
            && subject.is_some_and(|target| target.can_be_sealed() && is_borrowed(target))
        {
            holds.push(Held::Subject);
        }
        for (row, condition) in table.conditions.iter_enumerated() {
            let can_hold = |piece: &Piece| {
                self.can_hold(piece.site, piece.effects.touch_of_answer(&condition.effects))
            };
            if self.before(row).iter().any(can_hold) {
                holds.push(Held::Inputs(row));
            }
        }
        holds
    }

    /// Has rustc prove what was taken to be held, for the property at `reason`.
    pub fn defer(&self, subject: Option<&Target>, reason: Location, deferred: &mut Deferred) {
        if let Some(target) = subject {
            for piece in self.table.pieces() {
                let is_held = match target.touched_by(piece.effects) {
                    Touch::Changes => false,
                    _ if self.is_sealed() => !piece.effects.is_pure(),
                    touch => touch == Touch::Borrows && !self.changes(piece, target),
                };
                if is_held {
                    deferred.hold_target(piece.site, target, reason);
                }
            }
        }
        for held in &self.held {
            let Held::Inputs(row) = *held else { continue };
            for piece in self.before(row).into_iter().filter(|&piece| !self.disturbs(piece, row)) {
                for input in &self.table.conditions[row].effects.accesses {
                    if self.can_hold(piece.site, piece.effects.touch_of_input(&input.place, true)) {
                        deferred.hold(piece.site, input.place.holder(), reason);
                    }
                }
            }
        }
    }
}
