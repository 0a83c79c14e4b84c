//! Reads the cells of value rows above the line: the few patterns that the checker understands.

use std::ops::Bound;

use proc_macro2::{Delimiter, TokenTree};

use super::{Cell, Name, RowType, Value, Written};
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens};

#[derive(Clone)]
pub(crate) struct Pattern {
    pub negated: bool,
    /// The alternatives.
    pub items: Vec<Item>,
    pub location: Location,
}

#[derive(Clone)]
pub(crate) enum Item {
    Is(Value),
    Range(Bound<Value>, Bound<Value>),
}

impl Pattern {
    pub(super) fn of_cell(cell: &Cell, ty: &RowType) -> Result<Self, Finding> {
        let undecided = || Finding::new(cell.location, Mistake::Undecided);
        Ok(Self::parse(&cell.written().ok_or_else(undecided)?, cell.location)?.for_type(ty))
    }

    pub(super) fn parse(written: &Written, location: Location) -> Result<Self, Finding> {
        let mut items = Vec::new();
        match alternatives(&written.tokens, &mut items) {
            Some(()) => Ok(Self { negated: written.negated, items, location }),
            None => Err(Finding::new(location, Mistake::OtherPattern(written.text()))),
        }
    }

    pub fn of(value: Value, location: Location) -> Self {
        Self { negated: false, items: vec![Item::Is(value)], location }
    }

    /// The value of a pattern that is just `true` or `false`, or one of their short spellings.
    pub fn truth(&self) -> Option<bool> {
        let truth = match &self.items[..] {
            [Item::Is(Value::Truth(truth))] => *truth,
            [Item::Is(Value::Name(name))] if name.payload.is_none() => {
                super::cell::first(&name.path)?.0.truth()?
            }
            _ => return None,
        };
        Some(truth != self.negated)
    }

    /// Reads `y` and `n` as truth values if the row holds those.
    pub fn for_type(self, ty: &RowType) -> Self {
        match self.truth() {
            Some(truth) if ty.name == "bool" => Self::of(Value::Truth(truth), self.location),
            _ => self,
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.items.iter().flat_map(Item::values)
    }
}

impl Item {
    /// The value, or the ends of the range.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        fn end(bound: &Bound<Value>) -> Option<&Value> {
            match bound {
                Bound::Included(value) | Bound::Excluded(value) => Some(value),
                Bound::Unbounded => None,
            }
        }
        let values = match self {
            Self::Is(value) => [Some(value), None],
            Self::Range(low, high) => [end(low), end(high)],
        };
        values.into_iter().flatten()
    }
}

fn alternatives(tokens: &[Token], items: &mut Vec<Item>) -> Option<()> {
    let tokens = tokens.flatten();
    let mut rest = &tokens[..];
    loop {
        let end = rest.iter().position(|token| token.is('|')).unwrap_or(rest.len());
        match &rest[..end] {
            [group] if matches!(group.tree, TokenTree::Group(_)) => {
                alternatives(&group.inside(Delimiter::Parenthesis)?, items)?;
            }
            alternative => items.push(item(alternative)?),
        }
        rest = &rest[end..];
        match rest.strip_operator("||").or_else(|| rest.strip_operator("|")) {
            Some(next) => rest = next,
            None => return Some(()),
        }
    }
}

fn item(tokens: &[Token]) -> Option<Item> {
    if let Some((left, right)) = tokens.split_operator("&&") {
        return match (comparison(left)?, comparison(right)?) {
            ((low, Bound::Unbounded), (Bound::Unbounded, high))
            | ((Bound::Unbounded, high), (low, Bound::Unbounded)) => Some(Item::Range(low, high)),
            _ => None,
        };
    }
    if let Some((low, high)) = comparison(tokens) {
        return Some(Item::Range(low, high));
    }
    let end = |tokens: &[Token], bound: fn(Value) -> Bound<Value>| match tokens {
        [] => Some(Bound::Unbounded),
        _ => Value::parse(tokens).map(bound),
    };
    if let Some((low, high)) = tokens.split_operator("..=") {
        return Some(Item::Range(end(low, Bound::Included)?, Bound::Included(Value::parse(high)?)));
    }
    if let Some((low, high)) = tokens.split_operator("..") {
        return Some(Item::Range(end(low, Bound::Included)?, end(high, Bound::Excluded)?));
    }
    Value::parse(tokens).or_else(|| variant_with_any_payload(tokens)).map(Item::Is)
}

fn comparison(tokens: &[Token]) -> Option<(Bound<Value>, Bound<Value>)> {
    let after = |operator| Value::parse(tokens.strip_operator(operator)?);
    let below = |bound| (Bound::Unbounded, bound);
    let above = |bound| (bound, Bound::Unbounded);
    (after("<=").map(Bound::Included).or_else(|| after("<").map(Bound::Excluded)).map(below))
        .or(after(">=").map(Bound::Included).or_else(|| after(">").map(Bound::Excluded)).map(above))
}

fn variant_with_any_payload(tokens: &[Token]) -> Option<Value> {
    let (payload, path) = tokens.split_last()?;
    let fields =
        payload.inside(Delimiter::Parenthesis).or_else(|| payload.inside(Delimiter::Brace))?;
    let is_any = |field: &[Token]| match field {
        [] => true,
        [wildcard] => wildcard.is_word("_"),
        [_, colon, wildcard] => colon.is(':') && wildcard.is_word("_"),
        _ => field.strip_operator("..").is_some_and(<[Token]>::is_empty),
    };
    let fits = path.path_length()? == path.len() && fields.split(|token| token.is(',')).all(is_any);
    fits.then(|| Value::Name(Name { path: path.to_vec(), payload: Some(payload.clone()) }))
}
