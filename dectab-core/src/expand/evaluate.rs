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
        let span = context.at(code.location);
        // `read` runs the stub. If it is empty, `value` does.
        let (read, value) = match (&self.table.conditions[row].bits, self.kept_value(row)) {
            (Some(bits), _) => self.read_bits(row, bits),
            (None, Some(kept)) => {
                let (read, value) = self.keep_value(row, &kept);
                (self.sealed(Site::Condition(row), read), value)
            }
            (None, None) => {
                self.read_for_switches(row).unwrap_or((TokenStream::new(), context.stub(code)))
            }
        };
        let statement = match self.value_row(row) {
            None if context.file.is_none() => quote_spanned!(span=> let #name: bool = #value;),
            None => {
                let answer = quote_spanned!(span=> { let #name: bool = #value; #name });
                let answer = context.on_line(code.location, answer);
                quote!(let #name = #answer;)
            }
            Some(typed) => {
                let facts: Vec<Ident> =
                    self.facts_of(row).map(|(fact, _)| numbered("fact", fact)).collect();
                let names =
                    if facts.is_empty() { quote!(#name) } else { quote!((#name, #(#facts),*)) };
                let class = self.with_subject(typed, &value, span, &|subject| {
                    let class = self.class_of_subject(typed, subject, self.plan.classes[row], span);
                    self.with_facts(typed, subject, class)
                });
                let class = context.on_line(code.location, class);
                quote!(let #names = #class;)
            }
        };
        if read.is_empty() {
            self.sealed(Site::Condition(row), statement)
        } else {
            quote!(#read #statement)
        }
    }

    /// A statement that keeps the value of `row` if the switches test that, and its variable.
    fn read_for_switches(&self, row: RowId) -> Option<(TokenStream, TokenStream)> {
        let name = self.switched_value(row)?;
        let code = &self.table.conditions[row].stub;
        let ty = self.context.ty(self.value_row(row)?.ty);
        let stub = self.context.stub(code);
        let value =
            quote_spanned!(self.context.at(code.location)=> { let #name: #ty = #stub; #name });
        let value = self.context.on_line(code.location, value);
        Some((self.sealed(Site::Condition(row), quote!(let #name = #value;)), quote!(#name)))
    }

    /// The class of `value`, which is one of the first `classes`.
    pub(super) fn class_of(
        &self,
        row: ValueRow,
        value: &TokenStream,
        classes: usize,
        span: Span,
    ) -> TokenStream {
        self.with_subject(row, value, span, &|subject| {
            self.class_of_subject(row, subject, classes, span)
        })
    }

    /// Evaluates `stub` once, checks its type, and has `body` test what stands for it.
    fn with_subject(
        &self,
        row: ValueRow,
        stub: &TokenStream,
        span: Span,
        body: &dyn Fn(&TokenStream) -> TokenStream,
    ) -> TokenStream {
        // With the stub's own span, rustc's errors about the value make no mention of macros.
        let own_span = self.context.span(self.table.conditions[row.id].stub.location);
        let ty = self.context.ty(row.ty);
        let mut value = local("value");
        value.set_span(own_span);
        let is_primitive = row.ty.name == "bool" || Scale::of_primitive(&row.ty.name).is_some();
        if is_primitive && row.ty.references == 0 {
            let body = body(&value.to_token_stream());
            return quote_spanned!(span=> { let #value: #ty = #stub; #body });
        }
        let stars = (0..=row.ty.references).map(|_| quote_spanned!(own_span=> *));
        let place = quote!(#(#stars)* #value);
        // `&str` takes a `String` too, as it would in a function's parameter.
        let is_slice = row.ty.name == "str" || row.ty.is_byte_slice();
        let typed = (!is_slice).then(|| {
            let reference = self.context.reference(row.ty, &ty, span);
            quote_spanned!(span=> let #value: #reference = #value;)
        });
        let as_slice = match (row.is_text(), row.is_bytes()) {
            (true, _) => Some(quote_spanned!(span=> let #value: &str = #value;)),
            (false, true) if is_slice => Some(quote_spanned!(span=> let #value: &[u8] = #value;)),
            (false, true) => Some(quote_spanned!(span=> let #value: &[u8] = &#place;)),
            (false, false) => None,
        };
        let body = body(&if as_slice.is_some() { value.to_token_stream() } else { place });
        // In a `match`, the stub's temporaries live as long as the borrow.
        quote_spanned!(span=> match &(#stub) { #value => { #typed #as_slice #body } })
    }

    pub(super) fn class_of_subject(
        &self,
        row: ValueRow,
        subject: &TokenStream,
        classes: usize,
        span: Span,
    ) -> TokenStream {
        let domain = row.domain;
        if let Some(nest) = &domain.nest {
            return self.shape_of(row, nest, subject, span);
        }
        // A field of no known type may be a reference, which only a pattern sees through.
        let is_whole_scale =
            |scale: Scale| scale.is_float() || domain.is_all_intervals() && !row.ty.is_unknown();
        match domain.scale {
            _ if domain.has_thresholds() => self.stretch_of(row, subject),
            _ if domain.is_truth() => subject.clone(),
            _ if domain.len() == 1 && classes == 1 && domain.named().next().is_none() => {
                quote!(0_usize)
            }
            Some(scale) if is_whole_scale(scale) => self
                .look_up_class(row, scale, subject)
                .unwrap_or_else(|| self.rank(row, scale, subject)),
            Some(_) | None => {
                let by_match =
                    |subject: &TokenStream| self.match_classes(row, subject, classes, span);
                self.look_up_named_class(row, subject, by_match)
                    .unwrap_or_else(|| by_match(subject))
            }
        }
    }
}
