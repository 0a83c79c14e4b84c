//! What `@always` and `@never` claim.

use std::collections::HashMap;

use super::partition::Partition;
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
                let pattern =
                    Pattern { negated: *is_negated && !line.is_always, ..pattern.clone() };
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
        let mut values = judged(&outputs, ty, pattern)?;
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
fn judged(outputs: &[&Output], ty: &RowType, claimed: &Pattern) -> Result<Values, Finding> {
    let has_range = claimed.items.iter().any(|item| matches!(item, Item::Range(..)));
    let pattern_of = |output: &&Output| {
        // Whether a constant lies in a range depends on its value.
        let value =
            output.known_value().filter(|value| !(has_range && matches!(value, Value::Name(_))))?;
        let pattern = Pattern::of(value, output.code.location);
        Partition::new(ty, &[claimed, &pattern], false).is_ok().then(|| (output.key(), pattern))
    };
    let known: Vec<(String, Pattern)> = outputs.iter().filter_map(pattern_of).collect();
    let patterns: Vec<&Pattern> =
        known.iter().map(|(_, pattern)| pattern).chain([claimed]).collect();
    let partition =
        Partition::new(ty, &patterns, false).map_err(|mut findings| findings.swap_remove(0))?;
    let classes = partition.classes_of(claimed);
    if classes.is_empty() {
        return Err(Finding::new(claimed.location, Mistake::NoSuchValue(ty.text.clone())));
    }
    let verdict = |(key, pattern)| (key, partition.classes_of(&pattern).is_within(&classes));
    let verdicts = known.into_iter().map(verdict).collect();
    Ok(Values { ty: ty.clone(), domain: partition.domain, verdicts, if_unchanged: None })
}

fn formula(premise: &Premise, partitions: &IndexVec<RowId, Partition>) -> Formula {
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
