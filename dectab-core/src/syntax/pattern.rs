//! Reads the cells of value rows above the line: the few patterns that the checker understands.

use std::ops::Bound;

use proc_macro2::{Delimiter, TokenTree};

use super::cell::path_length;
use super::{RowType, Written};
use crate::finding::{Finding, Mistake};
use crate::source::{Place, Token, Tokens, print};

#[derive(Clone)]
pub(crate) struct Pattern {
    pub negated: bool,
    /// The alternatives.
    pub items: Vec<Item>,
    pub place: Place,
}

#[derive(Clone)]
pub(crate) enum Item {
    Is(Value),
    Range(Bound<Value>, Bound<Value>),
}

#[derive(Clone)]
pub(crate) enum Value {
    Truth(bool),
    /// The digits are decimal, after an optional `-`.
    Number {
        digits: String,
        is_float: bool,
    },
    Char(char),
    Text(String),
    Name(Name),
}

/// A variant or a constant.
#[derive(Clone)]
pub(crate) struct Name {
    pub path: Vec<Token>,
    /// The `(_)` or `{ .. }` of a variant that holds something.
    pub payload: Option<Token>,
}

impl Name {
    pub fn last_segment(&self) -> String {
        self.path.last().map(|token| token.tree.to_string()).unwrap_or_default()
    }

    pub fn is_bare(&self) -> bool {
        self.path.len() == 1
    }

    /// What stands before the last `::`.
    pub fn prefix(&self) -> &[Token] {
        &self.path[..self.path.len().saturating_sub(3)]
    }
}

impl Value {
    pub fn text(&self) -> String {
        match self {
            Self::Truth(truth) => truth.to_string(),
            Self::Number { digits, .. } => digits.clone(),
            Self::Char(character) => format!("{character:?}"),
            Self::Text(text) => format!("{text:?}"),
            Self::Name(name) => print::expression(&name.path),
        }
    }

    /// Reads a literal, a negative number or a path.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        match tokens {
            [word] if word.is_word("true") => Some(Self::Truth(true)),
            [word] if word.is_word("false") => Some(Self::Truth(false)),
            [word] if word.is_word("_") => None,
            [Token { tree: TokenTree::Literal(literal), .. }] => Self::literal(literal),
            [minus, Token { tree: TokenTree::Literal(literal), .. }] if minus.is('-') => {
                let Self::Number { digits, is_float } = Self::literal(literal)? else {
                    return None;
                };
                Some(Self::Number { digits: format!("-{digits}"), is_float })
            }
            _ => (path_length(tokens)? == tokens.len())
                .then(|| Self::Name(Name { path: tokens.to_vec(), payload: None })),
        }
    }

    fn literal(literal: &proc_macro2::Literal) -> Option<Self> {
        // syn converts digits in quadratic time, and no number that fits a type is this long.
        let text = literal.to_string();
        if text.len() > 1024 && text.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        let number = |digits: &str, is_float| Self::Number { digits: digits.to_owned(), is_float };
        Some(match syn::Lit::new(literal.clone()) {
            syn::Lit::Int(int) if int.suffix().starts_with('f') => {
                number(int.base10_digits(), true)
            }
            syn::Lit::Int(int) if is_integer_suffix(int.suffix()) => {
                number(int.base10_digits(), false)
            }
            syn::Lit::Float(float) if matches!(float.suffix(), "" | "f32" | "f64") => {
                number(float.base10_digits(), true)
            }
            syn::Lit::Byte(byte) => number(&byte.value().to_string(), false),
            syn::Lit::Char(character) => Self::Char(character.value()),
            syn::Lit::Str(text) => Self::Text(text.value()),
            _ => return None,
        })
    }
}

/// Any other suffix, as in `80km`, is a unit that would silently be ignored.
fn is_integer_suffix(suffix: &str) -> bool {
    let width = suffix.strip_prefix(['u', 'i']);
    suffix.is_empty() || matches!(width, Some("8" | "16" | "32" | "64" | "128" | "size"))
}

impl Pattern {
    pub fn parse(written: &Written, place: Place) -> Result<Self, Finding> {
        let mut items = Vec::new();
        match alternatives(&written.tokens, &mut items) {
            Some(()) => Ok(Self { negated: written.negated, items, place }),
            None => Err(Finding::new(place, Mistake::OtherPattern(written.text()))),
        }
    }

    pub fn of(value: Value, place: Place) -> Self {
        Self { negated: false, items: vec![Item::Is(value)], place }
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
            Some(truth) if ty.name == "bool" => Self::of(Value::Truth(truth), self.place),
            _ => self,
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        fn end(bound: &Bound<Value>) -> Option<&Value> {
            match bound {
                Bound::Included(value) | Bound::Excluded(value) => Some(value),
                Bound::Unbounded => None,
            }
        }
        let values = self.items.iter().flat_map(|item| match item {
            Item::Is(value) => [Some(value), None],
            Item::Range(low, high) => [end(low), end(high)],
        });
        values.flatten()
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
    let fits = path_length(path)? == path.len() && fields.split(|token| token.is(',')).all(is_any);
    fits.then(|| Value::Name(Name { path: path.to_vec(), payload: Some(payload.clone()) }))
}
