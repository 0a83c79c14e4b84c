//! Reads the cells of value rows below the line.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};

use super::{Cell, Code, Name, Pattern, RowType, Value, Written};
use crate::finding::{Finding, Mistake};
use crate::location::Location;
use crate::source::{Token, Tokens};

pub(crate) struct ValueCell {
    pub code: Code,
    pub spelling: Spelling,
}

/// How much the spelling of a value tells of it.
#[derive(Clone)]
pub(crate) enum Spelling {
    /// `3`, `Stop` or `Aspect::Stop`
    Constant(Value),
    /// `(Moving { since: now })` or `(Some(id))`: the name is capitalised, as no function's is.
    Constructor(Name, Pattern),
    /// `(count + 1)`
    Expression,
}

impl ValueCell {
    pub(super) fn parse(cell: &Cell, ty: &RowType) -> Result<Self, Finding> {
        let refuse = || Finding::new(cell.location, Mistake::NotAnOutput(cell.text()));
        let Some(Written { negated: false, grouped, tokens }) = cell.written() else {
            return Err(refuse());
        };
        if let (Some(truth), "bool") = (cell.truth(), ty.text.as_str()) {
            let word = Ident::new(&truth.to_string(), tokens[0].tree.span());
            let code = Code::unparsed(&[Token { tree: word.into(), location: cell.location }]);
            return Ok(Self { code, spelling: Spelling::Constant(Value::Truth(truth)) });
        }
        let code = match Value::parse(&tokens.flatten()) {
            // In parentheses, a bare name is plain Rust, and so may be a variable.
            Some(Value::Name(name)) if name.is_bare() && grouped => Code::parse(&tokens)?,
            Some(value) => {
                return Ok(Self {
                    code: Code::unparsed(&tokens),
                    spelling: Spelling::Constant(value),
                });
            }
            None if tokens.is_empty() || tokens.iter().any(|token| token.is(',')) => {
                // The parentheses are those of a tuple.
                let mut tree = TokenTree::from(Group::new(Delimiter::Parenthesis, tokens.stream()));
                if let Location::Tokens { first, .. } = cell.location {
                    tree.set_span(first);
                }
                Code::parse(&[Token { tree, location: cell.location }])?
            }
            None if tokens[0].is_word("_") => return Err(refuse()),
            None => Code::parse(&tokens)?,
        };
        Ok(Self::computed(code))
    }

    /// The right side of `place = value`, where a bare name may be a variable.
    pub fn of_plain_rust(code: Code) -> Self {
        match Value::parse(&code.tokens.flatten()) {
            Some(Value::Name(name)) if name.is_bare() && name.last_segment() != "None" => {
                Self::computed(code)
            }
            Some(value) => Self { code, spelling: Spelling::Constant(value) },
            None => Self::computed(code),
        }
    }

    fn computed(code: Code) -> Self {
        let built = |name| Spelling::Constructor(name, Pattern::of_expression(&code.tokens));
        let spelling = constructor(&code).map_or(Spelling::Expression, built);
        Self { code, spelling }
    }
}

/// The name in `Name(..)` or `Name { .. }`.
fn constructor(code: &Code) -> Option<Name> {
    let tokens = code.tokens.flatten();
    let (fields, path) = tokens.split_last()?;
    let (TokenTree::Group(group), Value::Name(mut name)) = (&fields.tree, Value::parse(path)?)
    else {
        return None;
    };
    let any = Group::new(Delimiter::Brace, quote::quote!(..));
    name.payload = Some(Token { tree: any.into(), location: fields.location });
    let is_capitalised = name.last_segment().starts_with(char::is_uppercase);
    (group.delimiter() != Delimiter::Bracket && is_capitalised).then_some(name)
}
