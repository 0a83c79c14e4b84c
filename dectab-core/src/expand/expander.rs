//! What all parts of an expansion share.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::Context;
use crate::check::Deferred;
use crate::ids::{ColumnId, RowId};
use crate::plan::{self, Plan};
use crate::syntax::RowType;
use crate::table::{ClassSet, Domain, Table};

#[derive(Clone, Copy)]
pub(super) struct Expander<'a> {
    pub context: &'a Context<'a>,
    pub table: &'a Table,
    pub deferred: &'a Deferred,
    pub plan: &'a Plan,
    /// The column whose bindings are in scope.
    pub binding_column: Option<ColumnId>,
}

/// A domain with what it takes to spell its classes in Rust.
#[derive(Clone, Copy)]
pub(super) struct ValueRow<'a> {
    /// Tells this row's items from those of other rows.
    pub id: RowId,
    /// Which field of the row it is, in a row with a nest. The value as a whole is 0.
    pub position: RowId,
    pub domain: &'a Domain,
    pub ty: &'a RowType,
}

impl Expander<'_> {
    pub fn value_row(&self, id: RowId) -> Option<ValueRow<'_>> {
        let condition = &self.table.conditions[id];
        Some(ValueRow {
            id,
            position: RowId::default(),
            domain: &condition.domain,
            ty: condition.ty.as_ref()?,
        })
    }
}

impl ValueRow<'_> {
    pub fn is_text(self) -> bool {
        self.domain.is_text(&self.ty.name)
    }

    pub fn is_bytes(self) -> bool {
        self.ty.is_byte_slice() || self.domain.has_bytes()
    }
}

/// A variable of the expansion. Hygiene hides it from the user's variables, and the prefix from
/// the user's constants, which hygiene does not cover.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(&format!("__dectab_{name}"), Span::mixed_site())
}

pub(super) fn numbered(name: &str, number: impl Into<usize>) -> Ident {
    local(&format!("{name}_{}", number.into()))
}

/// The variable that holds the class of `row`.
pub(super) fn class(row: RowId) -> Ident {
    numbered("row", row)
}

/// A pattern for the numbers of `classes`.
pub(super) fn classes_pattern(classes: &ClassSet) -> TokenStream {
    let runs = classes.runs().iter().map(|run| {
        let [first, last] = [run.start, run.end - 1].map(number);

        quote!(#first..=#last)
    });
    quote!(#(#runs)|*)
}

pub(super) fn number(value: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(value.into())
}

/// One byte string for many numbers, which rustc reads far faster than an array of literals.
/// Returns the bytes per number too.
pub(super) fn number_table(values: &[usize]) -> (Literal, Literal) {
    let width = plan::bytes_for(values.iter().copied().max().unwrap_or(0));
    let mut bytes = Vec::with_capacity(values.len() * width);
    for value in values {
        bytes.extend_from_slice(&value.to_le_bytes()[..width]);
    }
    (Literal::byte_string(&bytes), number(width))
}
