//! What is left to show rustc of a table that cannot be expanded.

use super::{Cell, Code, Directive, Form, RowType, Stub};
use crate::source::walk;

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
            Form::Other(written) if written.grouped => Code::parse(&written.tokens).ok(),
            Form::Other(_) | Form::Dash | Form::Undecided | Form::Letter(_) => None,
        };
        let cells = if is_action && ty.is_some() { cells } else { &[] };
        let codes = cells.iter().filter_map(expression).chain(code.cloned());
        codes.map(Self::Expression).chain(ty.cloned().map(Self::Type)).collect()
    }
}
