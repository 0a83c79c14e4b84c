//! The cells of value rows below the line.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};

use super::classify::scope_of_bare;
use super::scale::Misfit;
use super::{Scale, Scope};
use crate::finding::{Finding, Mistake};
use crate::source::{Place, Token, Tokens, print};
use crate::syntax::pattern::{Name, Value};
use crate::syntax::{Cell, Code, RowType, Written};

pub(crate) struct Output {
    pub code: Code,
    /// `None` for an expression, which may do anything.
    pub constant: Option<Value>,
    /// Where to look up the name that `code` starts with.
    pub scope: Scope,
}

impl Output {
    pub(super) fn parse(cell: &Cell, ty: &RowType) -> Result<Self, Finding> {
        let refuse = || Finding::new(cell.place, Mistake::NotAnOutput(cell.text()));
        let Some(Written { negated: false, grouped, tokens }) = cell.written() else {
            return Err(refuse());
        };
        if let (Some(truth), "bool") = (cell.truth(), ty.text.as_str()) {
            let word = Ident::new(&truth.to_string(), tokens[0].tree.span());
            let code = Code::unchecked(&[Token { tree: word.into(), place: cell.place }]);
            return Ok(Self { code, constant: Some(Value::Truth(truth)), scope: Scope::Path });
        }
        let (constant, scope) = match Value::parse(&tokens.flatten()) {
            Some(Value::Name(name)) if name.is_bare() && grouped => (None, Scope::Path),
            Some(Value::Name(name)) if name.is_bare() => {
                let scope = scope_of_bare(&name.last_segment(), ty);
                (Some(Value::Name(name)), scope)
            }
            constant => (constant, Scope::Path),
        };
        if let (Some(scale), Some(value)) = (Scale::of_primitive(&ty.text), &constant)
            && matches!(scale.ordinal(value), Err(Misfit::OutOfRange))
        {
            return Err(Finding::new(
                cell.place,
                Mistake::OutOfRange { value: value.text(), ty: ty.text.clone() },
            ));
        }
        let code = match constant {
            Some(_) => Code::unchecked(&tokens),
            None if tokens.is_empty() || tokens.iter().any(|token| token.is(',')) => {
                // The parentheses are those of a tuple.
                let tuple = Group::new(Delimiter::Parenthesis, tokens.stream());
                let mut tree = TokenTree::from(tuple);
                if let Place::Tokens { first, .. } = cell.place {
                    tree.set_span(first);
                }
                Code::parse(&[Token { tree, place: cell.place }])?
            }
            None if tokens[0].is_word("_") => return Err(refuse()),
            None => Code::parse(&tokens)?,
        };
        Ok(Self { code, constant, scope })
    }

    /// The value of `code`, if that is `place = value`.
    pub fn assigned_by(code: &Code, place: &Code) -> Option<Self> {
        let (_, value) = code
            .assignment()
            .filter(|(to, value)| !value.is_empty() && print::expression(to) == place.text)?;
        // Here a bare name is plain Rust, and so may be a variable.
        let is_constant = |value: &Value| !matches!(value, Value::Name(name) if name.is_bare() && name.last_segment() != "None");
        let constant = Value::parse(&value.flatten()).filter(is_constant);
        Some(Self { code: Code::unchecked(value), constant, scope: Scope::Path })
    }

    /// Equal for outputs that are the same constant or are built the same way.
    pub fn key(&self) -> String {
        format!("{}{}", if self.constant.is_some() { "" } else { "(" }, self.code.text)
    }

    /// The constant, or the variant that the expression builds.
    pub(super) fn known_value(&self) -> Option<Value> {
        let is_sure = |name: &Name| {
            !name.is_bare()
                || self.scope == Scope::Type
                || matches!(name.last_segment().as_str(), "Some" | "Ok" | "Err")
        };
        self.constant.clone().or_else(|| self.constructor().filter(is_sure).map(Value::Name))
    }

    /// The variant, in the state row of a machine.
    pub(super) fn state(&self) -> Option<Name> {
        match &self.constant {
            Some(Value::Name(name)) => Some(name.clone()),
            Some(_) => None,
            None => self.constructor(),
        }
    }

    /// The name in `Name(..)` or `Name { .. }`, if it is capitalised as no function's is.
    fn constructor(&self) -> Option<Name> {
        let tokens = self.code.tokens.flatten();
        let (fields, path) = tokens.split_last()?;
        let (TokenTree::Group(group), Value::Name(mut name)) = (&fields.tree, Value::parse(path)?)
        else {
            return None;
        };
        let any = Group::new(Delimiter::Brace, quote::quote!(..));
        name.payload = Some(Token { tree: any.into(), place: fields.place });
        (group.delimiter() != Delimiter::Bracket
            && name.last_segment().starts_with(char::is_uppercase))
        .then_some(name)
    }
}
