//! The cells of value rows above the line: the patterns that the checker understands.

use std::ops::Bound;

use super::{Name, RowType, Value};
use crate::source::{Location, Token};

#[derive(Clone)]
pub(crate) struct Pattern {
    pub negated: bool,
    /// The alternatives.
    pub items: Vec<Item>,
    /// The tokens of each alternative. Empty in a pattern that no cell has.
    pub written: Vec<Vec<Token>>,
    /// The name that it gives to the whole value.
    pub binding: Option<Binding>,
    pub location: Location,
}

#[derive(Clone)]
pub(crate) enum Item {
    /// `_`, or a binding.
    Any,
    Is(Value),
    Range(Bound<Value>, Bound<Value>),
    Compound(Compound),
}

/// A variant or a tuple, with patterns for its fields: `Coin(50..)` or `(Idle, _)`.
#[derive(Clone)]
pub(crate) struct Compound {
    /// `None` for a tuple.
    pub name: Option<Name>,
    pub fields: Vec<(Field, Pattern)>,
    pub is_braced: bool,
    /// Whether it has a `..`.
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Index(usize),
    /// After a `..`, counted from 0 at the last field.
    FromEnd(usize),
    Named(proc_macro2::Ident),
}

/// `value`, `ref value` or `ref mut value`.
#[derive(Clone)]
pub(crate) struct Binding {
    pub tokens: Vec<Token>,
    pub name: String,
    pub borrow: Borrow,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Borrow {
    None,
    Shared,
    Mutable,
}

impl Pattern {
    pub fn of(value: Value, location: Location) -> Self {
        Self::of_item(Item::Is(value), location)
    }

    pub(super) fn of_item(item: Item, location: Location) -> Self {
        Self { negated: false, items: vec![item], written: Vec::new(), binding: None, location }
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

    /// The values and the ends of ranges, but not those of fields.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.items.iter().flat_map(Item::values)
    }

    pub fn compounds(&self) -> impl Iterator<Item = &Compound> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Compound(inner) = item { Some(inner) } else { None })
    }

    /// Calls `each` with the pattern, and with those of its fields at any depth.
    pub fn visit<'a>(&'a self, each: &mut dyn FnMut(&'a Self)) {
        each(self);
        for compound in self.compounds() {
            compound.fields.iter().for_each(|(_, field)| field.visit(each));
        }
    }

    /// Whether it matches every value, as `_` and a binding do.
    pub fn is_wildcard(&self) -> bool {
        !self.negated && matches!(self.items[..], [Item::Any])
    }

    /// Whether it tests a field.
    pub fn is_nested(&self) -> bool {
        self.compounds().any(|inner| inner.fields.iter().any(|(_, field)| !field.is_wildcard()))
    }

    /// Its bindings at any depth. Each alternative has its own.
    pub fn bindings(&self) -> Vec<&Binding> {
        let mut bindings = Vec::new();
        self.visit(&mut |pattern| bindings.extend(&pattern.binding));
        bindings
    }

    /// Where each binding takes its value from, as in `ref body = .Text.body`.
    pub fn sources(&self, path: &str, all: &mut Vec<(String, String)>) {
        if let Some(binding) = &self.binding {
            let written = crate::source::print::expression(&binding.tokens);
            all.push((binding.name.clone(), format!("{written} = {path}")));
        }
        for compound in self.compounds() {
            let variant = compound.name.as_ref().map(|name| format!(".{}", name.last_segment()));
            for (field, pattern) in &compound.fields {
                let field = match field {
                    Field::Index(index) => index.to_string(),
                    Field::FromEnd(index) => format!("-{}", index + 1),
                    Field::Named(name) => name.to_string(),
                };
                pattern
                    .sources(&format!("{path}{}.{field}", variant.as_deref().unwrap_or("")), all);
            }
        }
    }
}

impl Item {
    /// The lower and the upper end, each a value and whether the cut is after it.
    pub fn ends(&self) -> [Option<(&Value, bool)>; 2] {
        fn end(bound: &Bound<Value>, is_upper: bool) -> Option<(&Value, bool)> {
            match bound {
                Bound::Included(value) => Some((value, is_upper)),
                Bound::Excluded(value) => Some((value, !is_upper)),
                Bound::Unbounded => None,
            }
        }
        match self {
            Self::Is(value) => [Some((value, false)), Some((value, true))],
            Self::Range(low, high) => [end(low, false), end(high, true)],
            Self::Any | Self::Compound(_) => [None, None],
        }
    }

    /// The value, or the ends of the range.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let count = if matches!(self, Self::Is(_)) { 1 } else { 2 };
        self.ends().into_iter().take(count).flatten().map(|(value, _)| value)
    }
}

impl Compound {
    /// The number of its fields, if it counts them all.
    pub fn arity(&self) -> Option<usize> {
        (!self.is_open && !self.is_braced).then_some(self.fields.len())
    }

    /// The type of a field, where `whole` tells it: in a tuple, an `Option` or a `Result`.
    pub fn type_of(&self, field: &Field, whole: &RowType) -> RowType {
        let variant = self.name.as_ref().map(Name::last_segment);
        let index = match (whole.name.as_str(), variant.as_deref(), field) {
            ("", None, Field::Index(index)) => Some(*index),
            ("", None, Field::FromEnd(index)) => whole.parts.len().checked_sub(index + 1),
            ("Option", Some("Some"), _) | ("Result", Some("Ok"), _) => Some(0),
            // Another crate's `Result` may wrap its error.
            ("Result", Some("Err"), _) if whole.path.len() == 1 => Some(1),
            _ => None,
        };
        let known = index.and_then(|index| whole.parts.get(index)).filter(|ty| ty.name.len() != 1);
        known.cloned().unwrap_or_else(|| RowType::of_name("_", whole.location))
    }
}
