//! Calls, assignments and exits without their spelling, for properties such as `@never show(Clear)`.
//!
//! `show(Aspect::Clear)` and `show(next)` may both be that deed. `show(Aspect::Stop)` is not.

use super::Place;
use crate::syntax::Value;

#[derive(Clone)]
pub(crate) struct Deed {
    pub(super) verb: Verb,
    /// A method's receiver comes first. `None` for a function that is handed on uncalled.
    pub(super) operands: Option<Vec<Operand>>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Verb {
    /// A function, by the segments of its path.
    Call(Vec<String>),
    Method(String),
    Macro(String),
    Assign,
    /// `+=` and the like.
    Update(String),
    Jump(&'static str),
}

#[derive(Clone)]
pub(crate) enum Operand {
    Literal(String),
    /// A variant or struct, by the last segment of its name.
    Built(String, Vec<Operand>),
    /// A constant, which is compared with others by its name.
    Constant(String),
    Place(Place),
    /// Any other expression: its text, and the places that it may refer into.
    Computed(String, Vec<Place>),
}

impl Deed {
    pub fn assignment(place: Place, value: Operand) -> Self {
        Self { verb: Verb::Assign, operands: Some(vec![Operand::Place(place), value]) }
    }

    pub(super) fn calls(&self, function: &str) -> bool {
        matches!(&self.verb, Verb::Call(path) if path.last().is_some_and(|last| last == function))
    }

    pub(super) fn assigned_place(&self) -> Option<&Place> {
        match (&self.verb, self.operands.as_deref()?) {
            (Verb::Assign | Verb::Update(_), [Operand::Place(place), _]) => Some(place),
            _ => None,
        }
    }

    pub fn may_be(&self, claimed: &Self) -> bool {
        if let (Some(ours), Some(theirs)) = (self.assigned_place(), claimed.assigned_place()) {
            return ours.overlaps(theirs) && (!ours.is(theirs) || self.may_store_as(claimed));
        }
        let is_same_verb = match (&self.verb, &claimed.verb) {
            (Verb::Call(ours), Verb::Call(theirs)) => {
                ours.ends_with(theirs) || theirs.ends_with(ours)
            }
            (Verb::Call(path), Verb::Method(name)) | (Verb::Method(name), Verb::Call(path)) => {
                path.len() > 1 && path.last() == Some(name)
            }
            (ours, theirs) => ours == theirs,
        };
        is_same_verb && self.may_have_operands_of(claimed)
    }

    /// Both assign one place.
    fn may_store_as(&self, claimed: &Self) -> bool {
        let is_computed = || {
            let value = self.operands.iter().flatten().last();
            matches!(value, Some(Operand::Computed(..) | Operand::Place(_)))
        };
        match (&self.verb, &claimed.verb) {
            (ours, theirs) if ours == theirs => self.may_have_operands_of(claimed),
            (Verb::Assign, _) => is_computed(),
            (_, theirs) => *theirs == Verb::Assign,
        }
    }

    fn may_have_operands_of(&self, claimed: &Self) -> bool {
        match (&self.operands, &claimed.operands) {
            (Some(ours), Some(theirs)) => may_all_be(ours, theirs),
            _ => true,
        }
    }
}

fn may_all_be(ours: &[Operand], claimed: &[Operand]) -> bool {
    ours.len() == claimed.len()
        && ours.iter().zip(claimed).all(|(ours, theirs)| ours.may_be(theirs))
}

impl Operand {
    pub fn of_value(value: &Value) -> Self {
        match value {
            Value::Name(name) => Self::of_name(name.last_segment()),
            // `1.0` is `1.00`, and `16` is `0x10` already.
            Value::Number { digits, is_float: true, .. } => Self::Literal(
                digits.parse().map_or(digits.clone(), |number: f64| number.to_string()),
            ),
            Value::Truth(_)
            | Value::Number { .. }
            | Value::Char(_)
            | Value::Text(_)
            | Value::Bytes(_) => Self::Literal(value.text()),
        }
    }

    pub(super) fn of_name(name: String) -> Self {
        if name.len() > 1 && !name.contains(char::is_lowercase) {
            Self::Constant(name)
        } else {
            Self::Built(name, Vec::new())
        }
    }

    /// A value in the claim stands for that value. A variable or a computation stands for itself.
    fn may_be(&self, claimed: &Self) -> bool {
        match (self, claimed) {
            (Self::Literal(ours), Self::Literal(theirs))
            | (Self::Constant(ours), Self::Constant(theirs))
            | (Self::Computed(ours, _), Self::Computed(theirs, _)) => ours == theirs,
            (Self::Built(ours, our_fields), Self::Built(theirs, their_fields)) => {
                ours == theirs && may_all_be(our_fields, their_fields)
            }
            (Self::Place(ours), Self::Place(theirs)) => ours.overlaps(theirs),
            (Self::Computed(_, origins), Self::Place(theirs)) => {
                origins.iter().any(|origin| origin.overlaps(theirs))
            }
            (_, Self::Literal(_) | Self::Built(..) | Self::Constant(_)) => true,
            (_, Self::Place(_) | Self::Computed(..)) => false,
        }
    }
}
