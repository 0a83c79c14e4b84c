//! Evaluates a condition to its class: a `bool` in a y/n row, and otherwise a `usize`.

use std::ops::RangeInclusive;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::context::respan;
use super::{Expander, local, number, numbered};
use crate::source::{Place, Tokens};
use crate::syntax::RowType;
use crate::table::{Class, Domain, Named, Scale, Scope};

/// A domain with what it takes to spell its classes in Rust.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    /// Tells this row's items from those of other rows.
    pub number: usize,
    pub domain: &'a Domain,
    pub ty: &'a RowType,
}

impl Expander<'_> {
    /// Statements that evaluate `row` once and leave its class in [`class`].
    pub(super) fn evaluate(&self, row: usize) -> TokenStream {
        let context = self.context;
        let condition = &self.table.conditions[row];
        let name = class(row);
        let stub = context.code(&condition.stub);
        let span = context.at(condition.stub.place);
        let evaluation = match &condition.ty {
            None if context.file.is_none() => {
                return quote_spanned!(span=> let #name: bool = #stub;);
            }
            None => quote_spanned!(span=> { let #name: bool = #stub; #name }),
            Some(ty) => {
                let row_type = Row { number: row, domain: &condition.domain, ty };
                self.classify(row_type, &stub, self.plan.classes[row], span)
            }
        };
        let evaluation = context.on_line(condition.stub.place, evaluation);
        let facts: Vec<Ident> =
            self.facts_of(row).map(|(fact, _)| numbered("fact", fact)).collect();
        if facts.is_empty() {
            quote!(let #name = #evaluation;)
        } else {
            quote!(let (#name, #(#facts),*) = #evaluation;)
        }
    }

    fn classify(&self, row: Row, stub: &TokenStream, classes: usize, span: Span) -> TokenStream {
        // With the stub's own span, rustc's errors about the value make no mention of macros.
        let own_span = self.context.span(self.table.conditions[row.number].stub.place);
        let ty = self.context.ty(row.ty);
        let mut value = local("value");
        value.set_span(own_span);
        let is_primitive = row.ty.name == "bool" || Scale::of_primitive(&row.ty.name).is_some();
        let is_copied = is_primitive && row.ty.references == 0;
        let is_text = row.is_text();
        let stars = (0..=row.ty.references).map(|_| quote_spanned!(own_span=> *));
        let subject =
            if is_copied || is_text { value.to_token_stream() } else { quote!(#(#stars)* #value) };

        let class = match row.domain.scale {
            _ if row.domain.is_truth() => subject.clone(),
            _ if row.domain.len() == 1 && classes == 1 && row.domain.named().next().is_none() => {
                quote!(0_usize)
            }
            Some(scale) if row.is_whole_scale() => self
                .look_up_class(row, scale, &subject)
                .unwrap_or_else(|| self.rank(row, scale, &subject)),
            _ => self.match_classes(row, &subject, classes, span),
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

    pub(super) fn ordinal(&self, row: Row, scale: Scale, ordinal: u128) -> TokenStream {
        if let Some(name) = scale.constant_name(ordinal) {
            let ty = self.context.referent(row.ty);
            let name = Ident::new(name, Span::call_site());
            return quote!(<#ty>::#name);
        }
        // With the user's span, rustc objects to a literal that is too large for an aliased type.
        respan(scale.literal(ordinal).into_token_stream(), self.context.span(row.ty.place))
    }

    /// A `match` on `subject` that gives its class. It has no `_` arm unless the rest is one of
    /// the first `classes`, and so makes rustc prove that there is no rest.
    pub(super) fn match_classes(
        &self,
        row: Row,
        subject: &TokenStream,
        classes: usize,
        span: Span,
    ) -> TokenStream {
        // Unlike strings, bytes can be matched in a `const fn`.
        let as_bytes = row.is_text() && row.domain.named().next().is_none();
        let subject = if as_bytes { quote!(#subject.as_bytes()) } else { subject.clone() };
        let constants = self.constants(row);
        let arms = self.arms(row, as_bytes, true);
        let rest = row.domain.rest().filter(|&rest| rest < classes).map(number);
        let rest = rest.map_or_else(
            || inert_arm(&quote!(0)),
            |rest| quote!(#[allow(unreachable_patterns)] _ => #rest,),
        );
        let distinct = self.prove_distinct(row);
        let name = local("class");
        let deny =
            row.domain.named().next().map(|_| self.deny_second_spelling("a name", row.ty.place));
        quote_spanned!(span=> {
            #constants #distinct
            #[allow(overlapping_range_endpoints, clippy::all, clippy::pedantic)]
            #deny let #name: usize = match #subject { #arms #rest };
            #name
        })
    }

    fn deny_second_spelling(&self, name: &str, place: Place) -> TokenStream {
        let reason = self.context.prefix(place) + &crate::report::second_spelling(name);
        quote_spanned!(self.context.span(place)=> #[deny(unreachable_patterns, reason = #reason)])
    }

    /// Items for the bare names of constants. In a pattern, a misspelt one would match everything.
    pub(super) fn constants(&self, row: Row) -> TokenStream {
        let ty = if row.is_text() { quote!(&str) } else { self.context.referent(row.ty) };
        let item = |(class, named): (usize, &Named)| {
            let item = constant(row, class, Span::mixed_site());
            let name = self.context.tokens(&named.name.path);
            quote!(const #item: #ty = #name;)
        };
        row.domain.named().filter(|(_, named)| named.scope == Scope::Constants).map(item).collect()
    }

    /// Names that stand for a single value come last, so that rustc calls one unreachable if
    /// anything else matches it too.
    fn arms(&self, row: Row, as_bytes: bool, lints: bool) -> TokenStream {
        let mut arms: Vec<(u8, TokenStream)> = Vec::new();
        for (index, class) in row.domain.classes.iter().enumerate() {
            let pattern = self.pattern(row, index);
            let result = number(index);
            arms.push(match class {
                Class::Rest => continue,
                Class::Text(text) if as_bytes => {
                    let bytes = Literal::byte_string(text.as_bytes());
                    (0, quote!(#bytes => #result,))
                }
                Class::Interval(interval) if row.is_outer(interval) => {
                    (1, quote!(#[allow(unreachable_patterns)] #pattern => #result,))
                }
                Class::Named(named) if looks_like_a_constant(named) => {
                    let deny = lints.then(|| {
                        self.deny_second_spelling(&format!("`{}`", named.text()), named.place)
                    });
                    (3, quote!(#deny #pattern => #result,))
                }
                Class::Named(named) if named.name.payload.is_none() => {
                    (2, quote!(#pattern => #result,))
                }
                _ => (0, quote!(#pattern => #result,)),
            });
        }
        arms.sort_by_key(|&(rank, _)| rank);
        arms.into_iter().map(|(_, arm)| arm).collect()
    }

    pub(super) fn pattern(&self, row: Row, class: usize) -> TokenStream {
        match (&row.domain.classes[class], row.domain.scale) {
            (Class::Truth(truth), _) => truth.to_token_stream(),
            (Class::Text(text), _) => text.to_token_stream(),
            (Class::Named(named), _) => self.named_pattern(row, class, named),
            (Class::Interval(interval), Some(scale)) => {
                self.interval_pattern(row, class, interval, scale)
            }
            (Class::Interval(_) | Class::Rest, _) => quote!(_),
        }
    }

    fn named_pattern(&self, row: Row, class: usize, named: &Named) -> TokenStream {
        let context = self.context;
        let name = &named.name;
        let span = context.span(named.place);
        let last = respan(name.path[name.path.len() - 1..].stream(), span);
        let payload = context.tokens(name.payload.as_slice());
        match named.scope {
            Scope::Constants => constant(row, class, span).into_token_stream(),
            Scope::Path => [context.tokens(&name.path), payload].into_iter().collect(),
            // A path of two segments is never a binding.
            Scope::Type if name.payload.is_none() => {
                let ty = context.referent(row.ty);
                quote_spanned!(span=> <#ty>::#last)
            }
            Scope::Type => {
                let path = context.tokens(&row.ty.path);
                quote_spanned!(span=> #path::#last #payload)
            }
        }
    }

    fn interval_pattern(
        &self,
        row: Row,
        class: usize,
        interval: &RangeInclusive<u128>,
        scale: Scale,
    ) -> TokenStream {
        // The value next to a written one may lie outside an aliased type. An outer interval's
        // arm comes after its neighbour's, so it can reach over to the written one instead.
        let is_class = |class: Option<usize>, ordinal: u128| {
            let class = class.and_then(|class| row.domain.classes.get(class));
            matches!(class, Some(Class::Interval(other)) if other.contains(&ordinal) && !row.is_outer(other))
        };
        let end = |inside: u128, outside: u128, neighbour| {
            let reaches_over =
                !row.domain.written.contains(&inside) && is_class(neighbour, outside);
            self.ordinal(
                row,
                scale,
                if row.is_outer(interval) && reaches_over { outside } else { inside },
            )
        };
        let low = *interval.start();
        let high = *interval.end();
        let low = (low > scale.min).then(|| end(low, low - 1, class.checked_sub(1)));
        match (low, (high < scale.max).then(|| end(high, high + 1, Some(class + 1)))) {
            (None, None) => quote!(_),
            (Some(low), None) => quote_spanned!(self.context.span(row.ty.place)=> #low..),
            (low, Some(high)) => quote_spanned!(self.context.span(row.ty.place)=> #low..=#high),
        }
    }

    /// The lint is silent in a dependency and in another crate's macro, so constants get a second
    /// proof, which runs when the code is built.
    fn prove_distinct(&self, row: Row) -> Option<TokenStream> {
        let constants = row.domain.named().filter(|(_, named)| looks_like_a_constant(named));
        let (classes, names): (Vec<Literal>, Vec<TokenStream>) =
            constants.map(|(class, _)| (number(class), self.pattern(row, class))).unzip();
        if names.is_empty() || row.is_text() {
            return None;
        }
        let arms = self.arms(row, false, false);
        let runtime = &self.context.runtime;
        let rest = local("rest");
        let value = local("value");
        let class = local("class");
        Some(quote! {
            #[allow(unreachable_patterns)]
            let () = const {
                let mut #rest: &[(&_, usize)] = &[#((&#names, #classes)),*];
                while let [(#value, #class), ..] = *#rest {
                    #runtime::one_spelling(#class == match *#value { #arms _ => #class });
                    #rest = #rest.split_at(1).1;
                }
            };
        })
    }
}

/// The variable that holds the class of `row`.
pub(super) fn class(row: usize) -> Ident {
    numbered("row", row)
}

/// A last arm that matches nothing. Since another macro seems to have written it, rustc does not
/// suggest pasting the missing arm into the source of `dectab!`.
pub(super) fn inert_arm(value: &TokenStream) -> TokenStream {
    let value = respan(value.clone(), Span::mixed_site());
    quote_spanned!(Span::mixed_site()=> #[allow(unreachable_patterns)] _ if false => #value,)
}

fn constant(row: Row, class: usize, span: Span) -> Ident {
    Ident::new(&format!("__DECTAB_CONSTANT_{}_{class}", row.number), span)
}

fn looks_like_a_constant(named: &Named) -> bool {
    let name = named.name.last_segment();
    let is_shouted = name.len() > 1 && !name.contains(char::is_lowercase);
    named.name.payload.is_none() && (is_shouted || named.scope != Scope::Type)
}

impl<'a> Row<'a> {
    pub fn is_text(self) -> bool {
        self.domain.is_text(&self.ty.name)
    }

    pub fn intervals(self) -> impl Iterator<Item = &'a RangeInclusive<u128>> {
        self.domain.classes.iter().filter_map(|class| match class {
            Class::Interval(interval) => Some(interval),
            _ => None,
        })
    }

    /// Whether every value but NaN lies in one of the intervals.
    fn is_whole_scale(self) -> bool {
        self.domain.scale.is_some_and(Scale::is_float)
            || self.intervals().count() == self.domain.len()
    }

    fn is_outer(self, interval: &RangeInclusive<u128>) -> bool {
        self.domain
            .scale
            .is_some_and(|scale| *interval.start() == scale.min || *interval.end() == scale.max)
    }
}
