//! `@always` and `@never`.

use std::collections::HashMap;

use super::build::Mentions;
use super::classify::classify;
use super::premise::{Premise, Stubs, comparison, no_such_stub};
use super::{Action, ClassSet, Condition, Domain, Effect, Formula, Hook, Output};
use crate::finding::{Finding, Mistake};
use crate::source::{Place, Token, Tokens, print};
use crate::syntax::pattern::{Item, Pattern, Value};
use crate::syntax::{Code, RowType};

pub(crate) struct Property {
    /// Whether the claim must hold, or else must not. `@always a != b` is held as `@never a == b`.
    pub must_hold: bool,
    pub claim: Claim,
    pub premise: Formula,
    /// The word and left side as they are written.
    pub text: String,
    pub place: Place,
    pub premise_place: Place,
}

pub(crate) enum Claim {
    /// An action or hook with this text runs.
    Runs(String),
    /// A place, or the `->` row of that index, has one of some values.
    Has(Subject, Box<Values>),
}

pub(crate) enum Subject {
    Place(Code),
    Result(usize),
}

pub(crate) struct Values {
    pub ty: RowType,
    /// The values of the claim and of the cells. rustc must confirm that their names differ.
    pub domain: Domain,
    /// Whether the claim holds of a value, by the value's text. The checker cannot see others.
    pub verdicts: HashMap<String, bool>,
    /// When it holds of a place that is left as it is, if a condition reads that place.
    pub if_unchanged: Option<Formula>,
}

/// A property whose values are not yet classes.
pub(super) struct Pending {
    property: Property,
    premise: Premise,
    if_unchanged: Option<Premise>,
}

/// What the words of a property can refer to.
pub(super) struct Vocabulary<'a> {
    pub stubs: Stubs<'a>,
    pub actions: &'a [Action],
    pub hooks: &'a [Hook],
}

impl Vocabulary<'_> {
    pub fn property(
        &self,
        (is_always, outcome, inputs): (bool, &[Token], &[Token]),
        place: Place,
        mentions: &mut Mentions,
    ) -> Result<Pending, Vec<Finding>> {
        let premise = if inputs.is_empty() {
            Ok(Premise::All(Vec::new()))
        } else {
            self.stubs.premise(inputs, mentions)
        };
        let ((must_hold, claim, if_unchanged), premise) =
            match (self.claim(is_always, outcome, mentions), premise) {
                (Ok(claim), Ok(premise)) => (claim, premise),
                (claim, premise) => {
                    return Err(claim.err().into_iter().chain(premise.err()).collect());
                }
            };
        let text = format!(
            "@{} {}",
            if is_always { "always" } else { "never" },
            print::expression(outcome)
        );
        let premise_place = if inputs.is_empty() { place } else { inputs.place() };
        let place = place.to(outcome.place()).to(premise_place);
        let property =
            Property { must_hold, claim, premise: Formula::TRUE, text, place, premise_place };
        Ok(Pending { property, premise, if_unchanged })
    }

    fn runnable(&self) -> impl Iterator<Item = &Code> {
        let rows = self.actions.iter().filter_map(|action| match &action.effect {
            Effect::Run(code) => Some(code),
            _ => None,
        });
        rows.chain(self.hooks.iter().map(|hook| &hook.code))
    }

    /// Each text that can stand before `==`, with its row.
    fn subjects(&self) -> Vec<(String, usize)> {
        let several = self.actions.iter().filter(|action| action.is_result()).count() > 1;
        let mut fields = 0..;
        let subject = |(row, action): (usize, &Action)| match &action.effect {
            Effect::Run(_) => None,
            Effect::Assign(place, _) => Some((place.text.clone(), row)),
            Effect::Give(_) if several => Some((format!("result.{}", fields.next()?), row)),
            Effect::Give(_) => Some(("result".to_owned(), row)),
        };
        self.actions.iter().enumerate().filter_map(subject).collect()
    }

    fn claim(
        &self,
        is_always: bool,
        outcome: &[Token],
        mentions: &mut Mentions,
    ) -> Result<(bool, Claim, Option<Premise>), Finding> {
        let text = print::expression(outcome);
        if self.runnable().any(|code| code.text == text) {
            return Ok((is_always, Claim::Runs(text), None));
        }
        let subjects = self.subjects();
        let comparison = comparison(outcome);
        let written = comparison.as_ref().map(|comparison| print::expression(comparison.subject));
        let mut rows = subjects
            .iter()
            .filter(|(subject, _)| Some(subject) == written.as_ref())
            .map(|&(_, row)| row);
        let (Some(comparison), Some(row)) = (&comparison, rows.next()) else {
            let stubs = self.runnable().map(|code| &*code.text);
            let subjects = subjects.iter().map(|(text, _)| &**text);
            let subject = comparison.map_or(outcome, |comparison| comparison.subject);
            return Err(no_such_stub(outcome, Some(subject), stubs, subjects, "action"));
        };
        let (subject, ty) = match &self.actions[row].effect {
            // A variable may be called `result` too.
            _ if written.as_deref() == Some("result")
                && rows.any(|other| {
                    self.actions[other].is_result() != self.actions[row].is_result()
                }) =>
            {
                return Err(Finding::new(comparison.subject.place(), Mistake::AmbiguousResult));
            }
            Effect::Assign(place, ty) => (Subject::Place(place.clone()), ty),
            Effect::Give(ty) => (Subject::Result(row), ty),
            Effect::Run(_) => return Err(Finding::new(outcome.place(), Mistake::AmbiguousResult)),
        };
        let mut pattern = comparison.pattern()?.for_type(ty);
        pattern.negated = comparison.is_negated && !is_always;
        let reader = match &subject {
            Subject::Place(place) => self.stubs.find(&place.text),
            Subject::Result(_) => None,
        };
        let if_unchanged =
            reader.map(|row| self.stubs.test(row, pattern.clone(), mentions)).transpose()?;
        let values = self.values(&subject, ty, pattern)?;
        Ok((
            is_always && !comparison.is_negated,
            Claim::Has(subject, Box::new(values)),
            if_unchanged,
        ))
    }

    /// Judges every value that the table can give `subject`.
    fn values(&self, subject: &Subject, ty: &RowType, claimed: Pattern) -> Result<Values, Finding> {
        let mut known: Vec<(String, Pattern)> = Vec::new();
        let has_range = claimed.items.iter().any(|item| matches!(item, Item::Range(..)));
        let mut add = |output: &Output| {
            // Whether a constant lies in a range depends on its value.
            let is_opaque = |value: &Value| has_range && matches!(value, Value::Name(_));
            let pattern = output
                .known_value()
                .filter(|value| !is_opaque(value))
                .map(|value| Pattern::of(value, output.code.place));
            let is_understood = |pattern: &Pattern| {
                classify(ty, &[claimed.clone(), pattern.clone()], false).is_ok()
            };
            known.extend(pattern.filter(is_understood).map(|pattern| (output.key(), pattern)));
        };
        match subject {
            Subject::Result(row) => self.actions[*row].outputs.iter().for_each(add),
            Subject::Place(place) => {
                let assigns = |action: &&Action| matches!(&action.effect, Effect::Assign(to, _) if to.text == place.text);
                self.actions
                    .iter()
                    .filter(assigns)
                    .flat_map(|action| &action.outputs)
                    .for_each(&mut add);
                self.runnable()
                    .filter_map(|code| Output::assigned_by(code, place))
                    .for_each(|output| add(&output));
            }
        }
        let (keys, mut patterns): (Vec<String>, Vec<Pattern>) = known.into_iter().unzip();
        patterns.push(claimed);
        let (domain, mut sets) =
            classify(ty, &patterns, false).map_err(|mut findings| findings.swap_remove(0))?;
        let claimed = sets.pop().filter(|set| !set.is_empty());
        let claimed = claimed.ok_or_else(|| {
            Finding::new(patterns[keys.len()].place, Mistake::NoSuchValue(ty.text.clone()))
        })?;
        let verdicts =
            keys.into_iter().zip(sets).map(|(key, set)| (key, set.is_within(&claimed))).collect();
        Ok(Values { ty: ty.clone(), domain, verdicts, if_unchanged: None })
    }
}

impl Pending {
    pub fn finish(self, conditions: &[Condition], mentioned: &[Vec<ClassSet>]) -> Property {
        let mut property = self.property;
        property.premise = self.premise.into_formula(conditions, mentioned);
        if let Claim::Has(_, values) = &mut property.claim {
            values.if_unchanged =
                self.if_unchanged.map(|test| test.into_formula(conditions, mentioned));
        }
        property
    }
}
