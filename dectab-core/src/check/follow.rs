//! Follows what one evaluation does to the claim of a property.
//!
//! It keeps the *breaches*: the ways in which the property would be broken if nothing more ran.
//! For `@always lamp == Off`, there is one at first, since `lamp` could hold anything. The step
//! `lamp = Off` removes it, and a later `dim(&mut lamp)` adds another.

use super::budget::{Budget, OutOfSteps};
use super::trust::Trust;
use crate::finding::Because;
use crate::ids::{ColumnId, RowId};
use crate::table::{
    Claim, Exit, Formula, Output, Piece, Property, Site, Step, Subject, Table, Target, Touch,
    Values, Work,
};

/// One way for a property to break: in which cases, through which column, and how.
#[derive(Clone)]
pub(super) struct Breach {
    pub cases: Formula,
    pub column: Option<ColumnId>,
    /// `None` if an earlier evaluation is to blame.
    pub because: Option<Because>,
}

#[derive(Clone, Default)]
pub(super) struct Breaches {
    /// Those that stand if the evaluation runs to its end.
    pub at_end: Vec<Breach>,
    /// Those at which something may leave it early.
    pub early: Vec<Breach>,
    /// For each exit that is sure, the cases which get past it.
    past_exits: Vec<Formula>,
}

impl Breaches {
    pub fn starting_with(at_end: Vec<Breach>) -> Self {
        Self { at_end, ..Self::default() }
    }
}

pub(super) struct Follower<'a> {
    pub table: &'a Table,
    pub property: &'a Property,
    pub trust: &'a Trust<'a>,
    pub budget: &'a Budget,
}

/// When a piece of code runs: in which cases, and for which column.
#[derive(Clone, Copy)]
struct Turn<'a> {
    cases: &'a Formula,
    column: Option<ColumnId>,
    /// Whether it is the last thing that its column asks for.
    is_last: bool,
}

/// Whether the claim holds after some code, if the checker can tell, and why.
type Judgement = (Option<bool>, Because);

impl<'a> Follower<'a> {
    /// The place that the property is about.
    pub fn subject(&self) -> Option<&'a Target> {
        self.table.subject(self.property)
    }

    pub fn is_about_result(&self) -> bool {
        matches!(self.property.claim, Claim::Has(Subject::Result(_), _))
    }

    /// The breaches if nothing ran at all.
    pub fn at_start(&self) -> Vec<Breach> {
        let must_hold = self.property.must_hold;
        let place = || self.subject().map(|target| target.code.text.clone()).unwrap_or_default();
        let (cases, because) = match &self.property.claim {
            Claim::Runs(_) | Claim::Has(Subject::Result(_), _) if !must_hold => return Vec::new(),
            Claim::Runs(action) => (Formula::TRUE, Because::DoesNotRun(action.code.text.clone())),
            Claim::Has(Subject::Result(_), _) => (Formula::TRUE, Because::NoResult),
            Claim::Has(Subject::Place(_), values) => match values.if_unchanged.clone() {
                None => (Formula::TRUE, Because::LeavesUnread(place())),
                Some(holds) if must_hold => (self.table.not(holds), Because::Leaves(place())),
                Some(holds) => (holds, Because::Leaves(place())),
            },
        };
        vec![Breach { cases, column: None, because: Some(because) }]
    }

    /// Runs the conditions and the tracer.
    pub fn prelude(&self, breaches: &mut Breaches) -> Result<(), OutOfSteps> {
        for piece in self.table.prelude() {
            if self.judge(piece).is_none() && self.trust.exit(piece) == Exit::Never {
                continue;
            }
            let cases = match piece.site {
                Site::Condition(row) if self.table.options.lazy => self.asked(row)?,
                _ => Formula::TRUE,
            };
            self.piece(piece, Turn { cases: &cases, column: None, is_last: false }, breaches)?;
        }
        Ok(())
    }

    /// The cases in which a lazy table may evaluate `row`.
    fn asked(&self, row: RowId) -> Result<Formula, OutOfSteps> {
        let table = self.table;
        self.budget.spend(table.columns.len() * (8 + row.index()))?;
        if table.assumed().tests(row) {
            return Ok(Formula::TRUE);
        }
        let mut askers = Vec::new();
        let mut is_open = Formula::TRUE;
        for cube in table.columns.iter().map(|column| &column.cube) {
            if cube.get(row).is_some() {
                askers.push(Formula::inside(&cube.filtered(|own| own < row)));
            } else if askers.is_empty() && !table.hits_all() && cube.rows().all(|own| own < row) {
                is_open = is_open.and(table.outside(cube));
            }
        }
        Ok(is_open.and(Formula::Any(askers)))
    }

    /// Runs `column` in `cases`.
    pub fn column(
        &self,
        column: ColumnId,
        cases: &Formula,
        breaches: &mut Breaches,
    ) -> Result<(), OutOfSteps> {
        let script = self.table.script(column, None);
        for (index, &step) in script.steps.iter().enumerate() {
            let states = self.table.machine.as_ref().zip(step.only_from);
            let cases = &states.map_or(cases.clone(), |(machine, states)| {
                Formula::Is(machine.row, states.clone())
            });
            let is_last = index + 1 == script.steps.len() && script.skipped.is_empty();
            self.step(step, Turn { cases, column: Some(column), is_last }, breaches)?;
        }
        Ok(())
    }

    fn step(&self, step: Step, turn: Turn, breaches: &mut Breaches) -> Result<(), OutOfSteps> {
        if let Some(piece) = step.value_piece() {
            self.piece(piece, turn, breaches)?;
        }
        let Some(judgement) = self.judge_step(step) else {
            return step.stub_piece().map_or(Ok(()), |piece| self.piece(piece, turn, breaches));
        };
        let Some(piece) = step.stub_piece() else {
            // When all columns fire, the claim is about any of the results, and stays true.
            let counts = if self.property.must_hold {
                judgement.0 == Some(true)
            } else {
                judgement.0 != Some(false)
            };
            let is_given = step.exit() != Exit::Always && (counts || !self.table.hits_all());
            return if is_given { self.settle(judgement, turn, breaches) } else { Ok(()) };
        };
        // What is worked out on the way may leave before the deed is done.
        let may_leave = self.trust.exit(piece) != Exit::Never;
        let is_claimed = matches!(self.property.claim, Claim::Runs(_)) && step.store().is_none();
        if may_leave && (!is_claimed || piece.effects.is_one_deed && piece.effects.may_leave_first)
        {
            let unfinished =
                self.subject().filter(|_| step.store().is_some_and(|store| store.ty.is_none()));
            if let Some(target) = unfinished.filter(|&target| self.may_change_early(step, target)) {
                self.settle((None, changes(piece, target, Touch::Changes)), turn, breaches)?;
            }
            self.leave(piece, Exit::Maybe, turn, breaches)?;
        }
        self.settle(judgement, turn, breaches)?;
        if is_claimed || piece.effects.exit == Exit::Always {
            self.leave(piece, self.trust.exit(piece), turn, breaches)?;
        }
        Ok(())
    }

    /// Whether the right side of `place = value` may change the place before it leaves.
    fn may_change_early(&self, step: Step, target: &Target) -> bool {
        step.store().is_some_and(|store| {
            let value =
                Piece { site: step.site, code: &store.value.code, effects: &store.value.effects };
            // No borrow can be held across the statement that assigns the place.
            self.trust.changes(value, target)
                || self.table.options.sealed && !value.effects.is_pure()
        })
    }

    /// What a step tells of the claim, if it is the very thing that the claim speaks of.
    fn judge_step(&self, step: Step) -> Option<Judgement> {
        match (&self.property.claim, step.work) {
            (Claim::Runs(claimed), Work::Run(statement)) => (statement.code.text
                == claimed.code.text)
                .then(|| (Some(true), Because::Runs(step.text()))),
            (Claim::Runs(claimed), Work::Assign(store)) => {
                let because =
                    Because::MayRun { action: step.text(), inner: claimed.code.text.clone() };
                (!self.property.must_hold && store.may_do(&claimed.effects))
                    .then_some((None, because))
            }
            (Claim::Has(Subject::Place(_), values), Work::Run(_) | Work::Assign(_)) => {
                let target = self.subject()?;
                let store = step.store().filter(|store| store.target.is(target))?;
                let place = target.code.text.clone();
                Some(judged(values, store.value, |value| Because::Sets { place, value }))
            }
            (Claim::Has(Subject::Result(row), values), Work::Give(value, _)) => {
                (step.action() == Some(*row)).then(|| judged(values, value, Because::Gives))
            }
            (Claim::Runs(_) | Claim::Has(Subject::Place(_), _), Work::Give(..))
            | (Claim::Has(Subject::Result(_), _), Work::Run(_) | Work::Assign(_)) => None,
        }
    }

    /// What any other code does to the claim: nothing, or something that cannot be told.
    fn judge(&self, piece: Piece) -> Option<Judgement> {
        let because = match &self.property.claim {
            Claim::Runs(claimed) => {
                // A row's target is judged with its value, as a step.
                let is_target =
                    matches!(piece.site, Site::Stub(row) if self.table.actions[row].ty().is_some());
                let may_run =
                    piece.code.text == claimed.code.text || piece.effects.may_do(&claimed.effects);
                let inner = claimed.code.text.clone();
                (!self.property.must_hold && !is_target && may_run)
                    .then(|| Because::MayRun { action: piece.code.text.clone(), inner })?
            }
            Claim::Has(Subject::Place(_), values) => {
                let is_changed = |target: &&Target| {
                    self.trust.changes(piece, target) || edits(piece, target, values)
                };
                let target = self.subject().filter(is_changed)?;
                changes(piece, target, target.touched_by(piece.effects))
            }
            Claim::Has(Subject::Result(_), _) => return None,
        };
        Some((
            None,
            if piece.effects.is_unclear {
                Because::NotUnderstood(piece.code.text.clone())
            } else {
                because
            },
        ))
    }

    fn piece(&self, piece: Piece, turn: Turn, breaches: &mut Breaches) -> Result<(), OutOfSteps> {
        if let Some(judgement) = self.judge(piece) {
            self.settle(judgement, turn, breaches)?;
        }
        self.leave(piece, self.trust.exit(piece), turn, breaches)
    }

    /// In the cases of `turn`, what was so before no longer counts.
    fn settle(
        &self,
        (holds, because): Judgement,
        turn: Turn,
        breaches: &mut Breaches,
    ) -> Result<(), OutOfSteps> {
        self.forget(turn, breaches)?;
        if holds != Some(self.property.must_hold) {
            let cases = turn.cases.clone().and(Formula::All(breaches.past_exits.clone()));
            self.budget.spend(8 * cases.size())?;
            breaches.at_end.push(Breach { cases, column: turn.column, because: Some(because) });
        }
        Ok(())
    }

    fn forget(&self, turn: Turn, breaches: &mut Breaches) -> Result<(), OutOfSteps> {
        self.budget.spend(8 * (1 + breaches.at_end.len()) * turn.cases.size())?;
        if turn.cases.is_true() {
            breaches.at_end.clear();
        }
        for breach in &mut breaches.at_end {
            let cases = std::mem::replace(&mut breach.cases, Formula::TRUE);
            breach.cases = cases.and(self.table.not(turn.cases.clone()));
        }
        Ok(())
    }

    /// What would break the property now does break it, if `piece` leaves.
    fn leave(
        &self,
        piece: Piece,
        exit: Exit,
        turn: Turn,
        breaches: &mut Breaches,
    ) -> Result<(), OutOfSteps> {
        let text = piece.code.text.clone();
        let escapes = match (exit, piece.effects.exit, turn.column) {
            (Exit::Never, ..) => return Ok(()),
            (_, Exit::Never, _) => Because::MacroMayEscape(text),
            (_, _, None) => Because::EscapesBeforeChoice(text),
            (_, _, Some(_)) => Because::Escapes(text),
        };
        let is_plain_end = exit == Exit::Always && turn.is_last;
        if !self.is_about_result() {
            for breach in &breaches.at_end {
                self.budget.spend(8 * breach.cases.size())?;
                let stands = is_plain_end
                    || matches!(breach.because, Some(Because::Runs(_) | Because::MayRun { .. }));
                breaches.early.push(Breach {
                    cases: breach.cases.clone().and(turn.cases.clone()),
                    column: turn.column,
                    because: if stands { breach.because.clone() } else { Some(escapes.clone()) },
                });
            }
        } else if self.property.is_always {
            let cases = turn.cases.clone().and(Formula::All(breaches.past_exits.clone()));
            let because = if is_plain_end { Because::NoResult } else { escapes };
            breaches.early.push(Breach { cases, column: turn.column, because: Some(because) });
        }
        if exit == Exit::Always {
            self.forget(turn, breaches)?;
            breaches.past_exits.push(self.table.not(turn.cases.clone()));
        }
        Ok(())
    }
}

/// Whether `piece` may change, through a binding, what the claim says of `target`. It cannot
/// change which variant the bound value is.
fn edits(piece: Piece, target: &Target, values: &Values) -> bool {
    let Some(place) = &target.place else { return !piece.effects.edits.is_empty() };

    piece
        .effects
        .edits
        .iter()
        .any(|edited| edited.overlaps(place) && !(values.is_about_variant && edited.is(place)))
}

fn judged(values: &Values, value: &Output, because: impl FnOnce(String) -> Because) -> Judgement {
    let text = value.code.text.clone();
    match values.judge(value) {
        Some(holds) => (Some(holds), because(text)),
        None => (None, Because::Computes(text)),
    }
}

fn changes(piece: Piece, target: &Target, touch: Touch) -> Because {
    let action = piece.code.text.clone();
    let place = target.code.text.clone();
    if touch == Touch::Borrows {
        Because::MayBorrow { action, place }
    } else {
        Because::MayChange { action, place }
    }
}
