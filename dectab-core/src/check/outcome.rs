//! Follows what the actions of an evaluation do to the claim of one property.

use super::OutOfSteps;
use super::search::Budget;
use crate::finding::Because;
use crate::syntax::{Code, Hit};
use crate::table::{Claim, Cube, Effect, Formula, Output, Property, Subject, Table, Values};

/// One way for a property to break: in which cases, through which column, and how.
#[derive(Clone)]
pub(super) struct Breach {
    pub cases: Formula,
    pub column: Option<usize>,
    pub because: Because,
}

/// The breaches at the end of an evaluation, and those at which an action may leave it early.
pub(super) struct Breaches {
    pub at_end: Vec<Breach>,
    pub early: Vec<Breach>,
}

pub(super) struct Follower<'a> {
    pub table: &'a Table,
    pub property: &'a Property,
    pub budget: &'a Budget,
}

/// Whether the claim holds after some action, if the checker can tell, and why.
type Verdict = (Option<bool>, Because);

impl Follower<'_> {
    /// The breaches if no action ran at all.
    pub fn before_any_action(&self) -> Vec<Breach> {
        let must_hold = self.property.must_hold;
        let (cases, because) = match &self.property.claim {
            Claim::Runs(action) => {
                (Formula::constant(must_hold), Because::DoesNotRun(action.clone()))
            }
            Claim::Has(Subject::Result(_), _) => (Formula::constant(must_hold), Because::NoResult),
            Claim::Has(Subject::Place(place), _) if self.writer_of(place).is_some() => {
                let condition =
                    self.writer_of(place).map(|code| code.text.clone()).unwrap_or_default();
                (Formula::TRUE, Because::MayChange { action: condition, place: place.text.clone() })
            }
            Claim::Has(Subject::Place(place), values) => match values.if_unchanged.clone() {
                None => (Formula::TRUE, Because::LeavesUnread(place.text.clone())),
                Some(holds) if must_hold => (
                    holds.negated(&|row| self.table.domain(row).len()),
                    Because::Leaves(place.text.clone()),
                ),
                Some(holds) => (holds, Because::Leaves(place.text.clone())),
            },
        };
        if cases.is_false() { Vec::new() } else { vec![Breach { cases, column: None, because }] }
    }

    /// A condition that has an effect on `place`.
    fn writer_of(&self, place: &Code) -> Option<&Code> {
        self.table
            .conditions
            .iter()
            .map(|condition| &condition.stub)
            .find(|stub| stub.writes(place))
    }

    /// Runs `column` in the cases of `guard`.
    pub fn run(
        &self,
        column: usize,
        guard: &Cube,
        breaches: &mut Breaches,
    ) -> Result<(), OutOfSteps> {
        let machine = self.table.machine.as_ref();
        let transition = machine.and_then(|machine| Some((machine, machine.targets[column]?)));
        if let Some((machine, _)) = transition {
            for hook in machine.hooks.iter().filter(|hook| !hook.is_entry) {
                let states = crate::table::ClassSet::from_runs(
                    hook.states.iter().map(|&state| state..state + 1),
                );
                let guard = [(machine.row, states)].into_iter().collect();
                self.step(column, &guard, self.after_code(&hook.code), Some(&hook.code), breaches)?;
            }
        }
        for (row, action) in self
            .table
            .actions
            .iter()
            .enumerate()
            .filter(|(_, action)| action.picks[column].is_some())
        {
            match (&action.effect, action.output(column)) {
                (Effect::Run(code), _) => {
                    self.step(column, guard, self.after_code(code), Some(code), breaches)?;
                }
                (effect, Some(output)) => {
                    self.step(
                        column,
                        guard,
                        self.after_effects_of(&output.code),
                        Some(&output.code),
                        breaches,
                    )?;
                    self.step(
                        column,
                        guard,
                        self.after_value(row, effect, output),
                        None,
                        breaches,
                    )?;
                }
                (_, None) => {}
            }
        }
        for code in transition.iter().flat_map(|&(machine, target)| machine.hooks_of(true, target))
        {
            self.step(column, guard, self.after_code(code), Some(code), breaches)?;
        }
        Ok(())
    }

    fn step(
        &self,
        column: usize,
        guard: &Cube,
        verdict: Option<Verdict>,
        code: Option<&Code>,
        breaches: &mut Breaches,
    ) -> Result<(), OutOfSteps> {
        let escapes = code.filter(|code| !self.is_about_result() && code.may_escape());
        // An action that is the claim has run once it starts. An assignment may be left undone.
        let is_run = matches!(self.property.claim, Claim::Runs(_));
        if let (Some(code), false) = (escapes, is_run) {
            self.escape(column, guard, code, breaches)?;
        }
        if let Some((holds, because)) = verdict {
            self.budget.spend(8 * (1 + breaches.at_end.len()) * (1 + guard.tests().len()))?;
            if guard.tests().is_empty() {
                breaches.at_end.clear();
            }
            for breach in &mut breaches.at_end {
                breach.cases.and(Formula::outside(guard, self.table));
            }
            if holds != Some(self.property.must_hold) {
                breaches.at_end.push(Breach {
                    cases: Formula::inside(guard),
                    column: Some(column),
                    because,
                });
            }
        }
        escapes.map_or(Ok(()), |code| self.escape(column, guard, code, breaches))
    }

    fn escape(
        &self,
        column: usize,
        guard: &Cube,
        code: &Code,
        breaches: &mut Breaches,
    ) -> Result<(), OutOfSteps> {
        for breach in &breaches.at_end {
            self.budget.spend(8 * breach.cases.size())?;
            let cases = Formula::All(vec![breach.cases.clone(), Formula::inside(guard)]);
            breaches.early.push(Breach {
                cases,
                column: Some(column),
                because: Because::Escapes(code.text.clone()),
            });
        }
        Ok(())
    }

    fn is_about_result(&self) -> bool {
        matches!(self.property.claim, Claim::Has(Subject::Result(_), _))
    }

    fn after_code(&self, code: &Code) -> Option<Verdict> {
        match &self.property.claim {
            Claim::Runs(action) if *action == code.text => {
                Some((Some(true), Because::Runs(action.clone())))
            }
            Claim::Runs(_) => self.after_effects_of(code),
            Claim::Has(Subject::Place(place), values) => match Output::assigned_by(code, place) {
                Some(output) => Some(stored(place, values, &output)),
                None => self.after_effects_of(code),
            },
            Claim::Has(Subject::Result(_), _) => None,
        }
    }

    fn after_effects_of(&self, code: &Code) -> Option<Verdict> {
        let place = match &self.property.claim {
            Claim::Has(Subject::Place(place), _) => place,
            Claim::Runs(action) if !self.property.must_hold && code.contains(action) => {
                return Some((
                    None,
                    Because::MayRun { action: code.text.clone(), inner: action.clone() },
                ));
            }
            _ => return None,
        };
        code.may_change(place).then(|| {
            (None, Because::MayChange { action: code.text.clone(), place: place.text.clone() })
        })
    }

    fn after_value(&self, row: usize, effect: &Effect, output: &Output) -> Option<Verdict> {
        match (&self.property.claim, effect) {
            (Claim::Has(Subject::Place(place), values), Effect::Assign(to, _))
                if to.text == place.text =>
            {
                Some(stored(place, values, output))
            }
            (Claim::Has(Subject::Place(place), _), Effect::Assign(to, _)) if to.overlaps(place) => {
                Some((
                    None,
                    Because::MayChange {
                        action: format!("{} = {}", to.text, output.code.text),
                        place: place.text.clone(),
                    },
                ))
            }
            (Claim::Has(Subject::Result(result), values), _) if *result == row => {
                let holds = values.verdicts.get(&output.key()).copied();
                let verdict = match holds {
                    _ if output.code.diverges() => (Some(false), Because::NoResult),
                    Some(_) => (holds, Because::Gives(output.code.text.clone())),
                    None => (None, Because::Computes(output.code.text.clone())),
                };
                // When all columns fire, the claim is about any of the results, and stays true.
                let counts = if self.property.must_hold {
                    verdict.0 == Some(true)
                } else {
                    verdict.0 != Some(false)
                };
                (self.table.options.hit != Hit::All || counts).then_some(verdict)
            }
            _ => None,
        }
    }
}

fn stored(place: &Code, values: &Values, output: &Output) -> Verdict {
    let value = output.code.text.clone();
    match values.verdicts.get(&output.key()) {
        Some(&holds) => (Some(holds), Because::Sets { place: place.text.clone(), value }),
        None => (None, Because::Computes(value)),
    }
}
