//! What `@always` and `@never` claim.

use std::collections::HashMap;

use super::partition::{Partition, Rising};
use super::{Action, ActionKind, ClassSet, Domain, Formula, Hook, Output, Statement};
use crate::finding::{Finding, Mistake};
use crate::ids::{ActionId, ClassId, IndexVec, RowId};
use crate::location::Location;
use crate::syntax::{
    Assertion, ConditionRow, Item, Pattern, Premise, PropertyLine, RowType, Tests, Value,
};

pub(crate) struct Property {
    pub is_always: bool,
    /// Whether the claim must hold, or else must not. `@always a != b` is held as `@never a == b`.
    pub must_hold: bool,
    pub claim: Claim,
    pub premise: Formula,
    /// The word and left side as they are written.
    pub text: String,
    pub location: Location,
    pub premise_location: Location,
}

pub(crate) enum Claim {
    /// An action or hook runs this.
    Runs(Box<Statement>),
    /// A place or a result has one of some values.
    Has(Subject, Box<Values>),
}

/// What a claim about a value speaks of, by its row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Place(ActionId),
    Result(ActionId),
}

pub(crate) struct Values {
    pub ty: RowType,
    /// The values of the claim and of the cells. rustc must confirm that their names differ.
    pub domain: Domain,
    /// Whether it names only variants, and so says nothing of their data.
    pub is_about_variant: bool,
    /// Whether the claim holds of a value, by the value's key. The checker cannot see others.
    verdicts: HashMap<String, bool>,
    /// When it holds of a place that is left as it is, if a condition reads that place.
    pub if_unchanged: Option<Formula>,
}

impl Values {
    /// Whether the claim holds of `value`, if the checker can tell.
    pub fn judge(&self, value: &Output) -> Option<bool> {
        self.verdicts.get(&value.key()).copied()
    }
}

/// The rows that a property is about.
pub(super) struct Rows<'a> {
    pub conditions: &'a IndexVec<RowId, ConditionRow>,
    pub actions: &'a IndexVec<ActionId, Action>,
    pub known: &'a [Rising],
}

impl Rows<'_> {
    /// The values that `line` names in conditions. They help to cut those rows into classes.
    pub fn patterns(&self, line: &PropertyLine) -> Vec<(RowId, Pattern)> {
        let mut patterns = Vec::new();
        if let Assertion::Has { action, pattern, .. } = &line.assertion {
            patterns.extend(self.reader(*action).map(|row| (row, pattern.clone())));
        }
        line.premise.for_each_pattern(&mut |row, pattern| patterns.push((row, pattern.clone())));
        patterns.retain(|(row, _)| matches!(self.conditions[*row].tests, Tests::Patterns(..)));
        patterns
    }

    /// The condition that reads the place which `action` assigns.
    fn reader(&self, action: ActionId) -> Option<RowId> {
        let target = self.actions[action].target()?;
        self.conditions.position(|row| row.stub.text == target.code.text)
    }

    pub fn property(
        &self,
        line: &PropertyLine,
        hooks: &[Hook],
        partitions: &IndexVec<RowId, Partition>,
    ) -> Result<Property, Finding> {
        let (must_hold, claim) = match &line.assertion {
            Assertion::Runs(code) => {
                (line.is_always, Claim::Runs(Box::new(Statement::new(code.clone()))))
            }
            Assertion::Has { action, pattern, is_negated } => {
                let negated = pattern.negated != (*is_negated && !line.is_always);
                let pattern = Pattern { negated, ..pattern.clone() };
                (line.is_always && !is_negated, self.claim(*action, &pattern, hooks, partitions)?)
            }
        };
        Ok(Property {
            is_always: line.is_always,
            must_hold,
            claim,
            premise: formula(&line.premise, partitions),
            text: line.text.clone(),
            location: line.location,
            premise_location: line.premise_location,
        })
    }

    fn claim(
        &self,
        id: ActionId,
        pattern: &Pattern,
        hooks: &[Hook],
        partitions: &IndexVec<RowId, Partition>,
    ) -> Result<Claim, Finding> {
        let action = &self.actions[id];
        let (subject, ty, outputs): (_, _, Vec<&Output>) = match &action.kind {
            ActionKind::Give(ty) => (Subject::Result(id), ty, action.outputs.iter().collect()),
            ActionKind::Assign(target, ty) => {
                let rows = self.actions.iter().flat_map(Action::stores);
                let stores = rows.chain(hooks.iter().filter_map(|hook| hook.statement.store()));
                let values =
                    stores.filter(|store| store.target.is(target)).map(|store| store.value);
                (Subject::Place(id), ty, values.collect())
            }
            ActionKind::Run(_) => {
                return Err(Finding::new(pattern.location, Mistake::NotAValueRow(action.text())));
            }
        };
        let mut values = judged(&outputs, ty, pattern, self.known)?;
        // An alias may stand for `f32`, in which two literals can be one value.
        if values.domain.scale.is_some_and(|scale| scale.is_float() && scale.primitive.is_none()) {
            let narrow =
                judged(&outputs, &RowType::of_name("f32", ty.location), pattern, self.known);
            if let Ok(narrow) = narrow {
                values
                    .verdicts
                    .retain(|key, holds| narrow.verdicts.get(key).is_none_or(|own| own == holds));
            }
        }
        if let Some(row) = self.reader(id) {
            let classes = match (&self.conditions[row].tests, pattern.truth()) {
                (Tests::Patterns(..), _) => partitions[row].classes_of(pattern),
                (Tests::Truths(_), Some(truth)) => ClassSet::single(ClassId::of_truth(truth)),
                (Tests::Truths(_), None) => {
                    let stub = self.conditions[row].stub.text.clone();
                    return Err(Finding::new(pattern.location, Mistake::NotAValueRow(stub)));
                }
            };
            values.if_unchanged = Some(Formula::Is(row, classes));
        }
        Ok(Claim::Has(subject, Box::new(values)))
    }
}

/// Decides for each of `outputs` whether it is `claimed`.
fn judged(
    outputs: &[&Output],
    ty: &RowType,
    claimed: &Pattern,
    orders: &[Rising],
) -> Result<Values, Finding> {
    let partition = |patterns: &[&Pattern]| Partition::new(ty, patterns, false, orders);
    let has_range = claimed.items.iter().any(|item| matches!(item, Item::Range(..)));
    let pattern_of = |output: &&Output| {
        let pattern = output.known_value(claimed.is_nested())?;
        let pair = partition(&[claimed, &pattern]).ok()?;
        // Whether a constant lies in a range depends on its value, unless their order is known.
        let is_constant = matches!(output.constant(), Some(Value::Name(_)));
        (!has_range || !is_constant || pair.domain.has_thresholds())
            .then(|| (output.key(), pattern))
    };
    let known: Vec<(String, Pattern)> = outputs.iter().filter_map(pattern_of).collect();
    let patterns: Vec<&Pattern> =
        known.iter().map(|(_, pattern)| pattern).chain([claimed]).collect();
    let partition = partition(&patterns).map_err(|mut findings| findings.swap_remove(0))?;
    let classes = partition.classes_of(claimed);
    if classes.is_empty() {
        return Err(Finding::new(claimed.location, Mistake::NoSuchValue(ty.text.clone())));
    }
    let verdict = |(key, pattern)| {
        let own = partition.classes_of(&pattern);
        (own.is_within(&classes) || !own.meets(&classes)).then(|| (key, own.meets(&classes)))
    };
    let verdicts = known.into_iter().filter_map(verdict).collect();
    let is_claimed_constant = |(class, named): (ClassId, &super::Named)| {
        named.is_constant() && classes.contains(class) != claimed.negated
    };
    let is_about_variant =
        !claimed.is_nested() && !partition.domain.named().any(is_claimed_constant);
    Ok(Values {
        is_about_variant,
        ty: ty.clone(),
        domain: partition.domain,
        verdicts,
        if_unchanged: None,
    })
}

pub(super) fn formula(premise: &Premise, partitions: &IndexVec<RowId, Partition>) -> Formula {
    let each = |parts: &[Premise]| parts.iter().map(|part| formula(part, partitions)).collect();
    match premise {
        Premise::Truth(row, truth) => Formula::is(*row, ClassId::of_truth(*truth)),
        Premise::Matches(row, pattern) => Formula::Is(*row, partitions[*row].classes_of(pattern)),
        Premise::Not(inner) => {
            formula(inner, partitions).negated(&|row| partitions[row].domain.len())
        }
        Premise::All(parts) => Formula::All(each(parts)),
        Premise::Any(parts) => Formula::Any(each(parts)),
    }
}
