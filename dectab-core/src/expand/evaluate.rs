//! Evaluates a condition to its class: a `bool` in a y/n row, and otherwise a `usize`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::expander::{Expander, ValueRow, class, local, numbered};
use crate::ids::RowId;
use crate::table::{Scale, Site};

impl Expander<'_> {
    /// Statements that evaluate `row` once and leave its class in [`class`].
    pub(super) fn evaluate(&self, row: RowId) -> TokenStream {
        let context = self.context;
        let code = &self.table.conditions[row].stub;
        let name = class(row);
        let stub = context.code(code);
        let span = context.at(code.location);
        let statement = match self.value_row(row) {
            None => quote_spanned!(span=> let #name: bool = #stub;),
            Some(typed) => {
                let facts: Vec<Ident> =
                    self.facts_of(row).map(|(fact, _)| numbered("fact", fact)).collect();
                let names =
                    if facts.is_empty() { quote!(#name) } else { quote!((#name, #(#facts),*)) };
                let class = self.class_of(typed, &stub, span);
                let class = context.on_line(code.location, class);
                return self.sealed(Site::Condition(row), quote!(let #names = #class;));
            }
        };
        if context.file.is_none() {
            return self.sealed(Site::Condition(row), statement);
        }
        let answer = context.on_line(code.location, quote_spanned!(span=> { #statement #name }));
        self.sealed(Site::Condition(row), quote!(let #name = #answer;))
    }

    fn class_of(&self, row: ValueRow, stub: &TokenStream, span: Span) -> TokenStream {
        // With the stub's own span, rustc's errors about the value make no mention of macros.
        let own_span = self.context.span(self.table.conditions[row.id].stub.location);
        let ty = self.context.ty(row.ty);
        let mut value = local("value");
        value.set_span(own_span);
        let is_primitive = row.ty.name == "bool" || Scale::of_primitive(&row.ty.name).is_some();
        let is_copied = is_primitive && row.ty.references == 0;
        let is_text = row.is_text();
        let stars = (0..=row.ty.references).map(|_| quote_spanned!(own_span=> *));
        let subject =
            if is_copied || is_text { value.to_token_stream() } else { quote!(#(#stars)* #value) };

        let domain = row.domain;
        let classes = self.plan.classes[row.id];
        let is_whole_scale =
            |scale: Scale| scale.is_float() || domain.intervals().count() == domain.len();
        let class = match domain.scale {
            _ if domain.is_truth() => subject.clone(),
            _ if domain.len() == 1 && classes == 1 && domain.named().next().is_none() => {
                quote!(0_usize)
            }
            Some(scale) if is_whole_scale(scale) => self
                .look_up_class(row, scale, &subject)
                .unwrap_or_else(|| self.rank(row, scale, &subject)),
            Some(_) | None => self.match_classes(row, &subject, classes, span),
        };
        let class = self.with_facts(row, &subject, class);
        if is_copied {
            return quote_spanned!(span=> { let #value: #ty = #stub; #class });
        }
        // `&str` takes a `String` too, as it would in a function's parameter.
        let typed =
            (row.ty.name != "str").then(|| quote_spanned!(span=> let #value: &#ty = #value;));
        let as_text = is_text.then(|| quote_spanned!(span=> let #value: &str = #value;));
        // In a `match`, the stub's temporaries live as long as the borrow.
        quote_spanned!(span=> match &(#stub) { #value => { #typed #as_text #class } })
    }
}
