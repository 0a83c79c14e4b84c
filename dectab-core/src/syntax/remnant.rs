//! What is left to show rustc of a table that cannot be expanded.

use proc_macro2::Delimiter;

use super::{Cell, Code, Directive, Form, RowType, Stub};
use crate::source::{Token, Tokens, walk};

/// A piece of the user's code. If it vanished, the imports that it uses would be called unused.
pub(crate) enum Remnant {
    Expression(Code),
    Type(RowType),
    /// Code that needs a binding, which only the expansion would make.
    Unbound,
}

impl Remnant {
    pub(super) fn of_directive(directive: &Directive) -> Option<Self> {
        directive.code().cloned().map(Self::Expression)
    }

    /// Gives up code that names one of the table's `bindings`.
    pub(super) fn declare(&mut self, bindings: &[String]) {
        let is_bound = |(_, tree): (usize, proc_macro2::TokenTree)| {
            let text = tree.to_string();
            bindings.iter().any(|name| text == *name || text.contains(&format!("{{{name}")))
        };
        if matches!(self, Self::Expression(code) if !bindings.is_empty() && walk(code.stream()).any(is_bound))
        {
            *self = Self::Unbound;
        }
    }

    pub(super) fn of_row(cells: &[Cell], stub: Option<&Stub>, is_action: bool) -> Vec<Self> {
        let (code, ty) = match stub {
            Some(Stub::Plain(code)) => (Some(code), None),
            Some(Stub::Typed(code, ty)) => (Some(code), Some(ty)),
            Some(Stub::Bits(code, bits)) => (Some(code), Some(&bits.ty)),
            Some(Stub::Result(ty)) => (None, Some(ty)),
            Some(Stub::Names) | None => (None, None),
        };
        let expression = |cell: &Cell| match &cell.form {
            Form::Other(written) if written.grouped => plain_rust(&written.tokens),
            Form::Other(_) | Form::Dash | Form::Undecided | Form::Letter(_) => Vec::new(),
        };
        let cells = if is_action && ty.is_some() { cells } else { &[] };
        let codes = cells.iter().flat_map(expression).chain(code.cloned());
        codes.map(Self::Expression).chain(ty.cloned().map(Self::Type)).collect()
    }
}

/// The expressions in a value cell. Of `Jump(next)`, only the expansion would find `Jump`.
fn plain_rust(tokens: &[Token]) -> Vec<Code> {
    let parts = match tokens {
        [name, fields] if name.tree.to_string().starts_with(char::is_uppercase) => {
            let Some(list) = fields.inside(Delimiter::Brace) else {
                return Code::parse(std::slice::from_ref(fields)).into_iter().collect();
            };
            // A comma in a closure's head ends no field.
            if list.iter().any(|token| token.is('|')) { Vec::new() } else { list }
        }
        _ => return Code::parse(tokens).into_iter().collect(),
    };
    let value = |field: &[Token]| {
        let start = if field.len() > 2 && field.has_single(1, ':') { 2 } else { 0 };
        Code::parse(&field[start..]).ok()
    };
    parts.split(|token| token.is(',')).filter(|field| !field.is_empty()).filter_map(value).collect()
}
