//! Spells the classes of a value row as the arms of a `match`.

use std::ops::RangeInclusive;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::context::{respan, unlinted};
use super::expander::{Expander, ValueRow, local, number};
use crate::ids::ClassId;
use crate::location::Location;
use crate::sorting::sort_by_number;
use crate::source::Tokens;
use crate::syntax::RowType;
use crate::table::{Class, Named, Scale, Scope};

/// The arms stand in this order. Names for single values come late, so that rustc calls one
/// unreachable if anything else spells it too.
#[derive(Clone, Copy)]
enum Rank {
    Literal,
    Variant,
    Constant,
    /// A range that constants may lie in.
    Range,
    /// A range that reaches over its neighbour.
    OuterRange,
}

impl Expander<'_> {
    /// A `match` on `subject` that gives its class. It has no `_` arm unless the rest is one of
    /// the first `classes`, and so makes rustc prove that there is no rest.
    pub(super) fn match_classes(
        &self,
        row: ValueRow,
        subject: &TokenStream,
        classes: usize,
        span: Span,
    ) -> TokenStream {
        // Unlike strings, bytes can be matched in a `const fn`.
        let as_bytes = row.is_text() && row.domain.named().next().is_none();
        let subject = if as_bytes { quote!(#subject.as_bytes()) } else { subject.clone() };
        let has_rest = row.domain.rest().filter(|&rest| rest < classes).map(number);
        let import = has_rest.is_none().then(|| self.inert_import());
        let rest = has_rest
            .map_or_else(|| Self::inert_arm(&quote!(0)), |rest| self.last_arm(&quote!(#rest)));
        let constants = self.constant_items(row);
        let distinct = self.prove_distinct(row);
        let within = self.prove_within_field(row);
        let beyond = row.beyond_field().into_iter().map(|pattern| {
            let runtime = &self.context.runtime;
            if row.domain.intervals().next().is_some() {
                quote!(#runtime::borrowed!(#pattern))
            } else {
                pattern
            }
        });
        let (subject, arms) = self.arms(row, &subject, as_bytes);
        let name = local("class");
        let deny =
            row.domain.named().next().map(|_| self.deny_second_spelling("a name", row.ty.location));
        quote_spanned!(span=> {
            #import #constants #within #distinct
            #deny let #name: usize = match #subject { #arms #(#beyond => 0,)* #rest };
            #name
        })
    }

    /// An arm for all other values, which no lint minds if there are none.
    pub(super) fn last_arm(&self, value: &TokenStream) -> TokenStream {
        let runtime = &self.context.runtime;
        quote!(#runtime::wildcard!() => #value,)
    }

    /// A last arm that matches nothing. Since it seems to come from another macro than the arms
    /// before it, rustc does not suggest pasting the missing arm into the source of `dectab!`.
    pub(super) fn inert_arm(value: &TokenStream) -> TokenStream {
        let value = respan(value.clone(), Span::mixed_site());
        quote_spanned!(Span::mixed_site()=> __dectab_nothing!() if false => #value,)
    }

    /// What must stand in scope of [`Self::inert_arm`].
    pub(super) fn inert_import(&self) -> TokenStream {
        let runtime = &self.context.runtime;
        quote!(use #runtime::wildcard as __dectab_nothing;)
    }

    fn deny_second_spelling(&self, name: &str, location: Location) -> TokenStream {
        let reason = self.context.prefix(location) + &crate::report::second_spelling(name);
        quote_spanned!(self.context.span(location)=> #[deny(unreachable_patterns, reason = #reason)])
    }

    /// What to match on, and an arm for each class but the rest.
    fn arms(
        &self,
        row: ValueRow,
        subject: &TokenStream,
        as_bytes: bool,
    ) -> (TokenStream, TokenStream) {
        let runtime = &self.context.runtime;
        // An interval may be empty in an aliased type, or be filled by constants. Behind a `&` of
        // our own macro, no lint minds that.
        let is_borrowed = row.domain.intervals().next().is_some();
        let mut arms: Vec<(Rank, TokenStream)> = Vec::new();
        for (id, class) in row.domain.classes.iter_enumerated() {
            let mut pattern = self.pattern(row, id);
            let mut result = number(id).into_token_stream();
            let mut deny = None;
            let rank = match class {
                Class::Rest | Class::Inside { .. } | Class::Between(_) | Class::Shape(_) => {
                    continue;
                }
                Class::Text(text) if as_bytes => {
                    pattern = Literal::byte_string(text.as_bytes()).into_token_stream();
                    Rank::Literal
                }
                Class::Truth(_) | Class::Text(_) | Class::Bytes(_) => Rank::Literal,
                Class::Interval(interval) => rank_of(row, id, interval),
                Class::Named(named) if named.name.payload.is_some() => Rank::Literal,
                Class::Named(named) if named.is_constant() => {
                    result = self
                        .class_of_constant(row, id)
                        .map_or(result, |class| quote!(const { #class }));
                    deny = Some(
                        self.deny_second_spelling(&format!("`{}`", named.text()), named.location),
                    );
                    if is_parameter(row, named) {
                        let value = self.constant(row, named);
                        arms.push((
                            Rank::Constant,
                            quote!(_ if #subject == const { #value } => #result,),
                        ));
                        continue;
                    }
                    Rank::Constant
                }
                Class::Named(_) => Rank::Variant,
            };
            if let Some(named) = class.named().filter(|_| is_borrowed) {
                pattern = quote_spanned!(self.context.span(named.location)=> &#pattern);
            } else if class.interval().is_some() {
                pattern = quote!(#runtime::borrowed!(#pattern));
            }
            arms.push((rank, quote!(#deny #pattern => #result,)));
        }
        sort_by_number(&mut arms, |arm| arm.0 as usize);
        let subject = if is_borrowed { quote!(&#subject) } else { subject.clone() };
        (subject, arms.into_iter().map(|(_, arm)| arm).collect())
    }

    /// Arms that give `result` for the class of each interval, in an order in which each is exact.
    pub(super) fn interval_arms(
        &self,
        row: ValueRow,
        result: impl Fn(ClassId) -> ClassId,
    ) -> TokenStream {
        let runtime = &self.context.runtime;
        let mut intervals: Vec<_> = row.domain.intervals().collect();
        sort_by_number(&mut intervals, |(_, interval)| is_outer(row, interval).into());
        let arm = |(id, _)| {
            let pattern = self.pattern(row, id);
            let result = number(result(id));
            quote!(#runtime::borrowed!(#pattern) => #result,)
        };
        intervals.into_iter().map(arm).collect()
    }

    pub(super) fn pattern(&self, row: ValueRow, class: ClassId) -> TokenStream {
        match (&row.domain.classes[class], row.domain.scale) {
            (Class::Truth(truth), _) => truth.to_token_stream(),
            (Class::Text(text), _) => text.to_token_stream(),
            (Class::Bytes(bytes), _) => Literal::byte_string(bytes).into_token_stream(),
            (Class::Named(named), _) => self.named_pattern(row, class, named),
            (Class::Inside { constant, .. }, _) => self.pattern(row, *constant),
            (Class::Interval(interval), Some(scale)) => {
                self.interval_pattern(row, class, interval, scale)
            }
            (Class::Interval(_) | Class::Between(_) | Class::Shape(_) | Class::Rest, _) => {
                quote!(_)
            }
        }
    }

    fn named_pattern(&self, row: ValueRow, class: ClassId, named: &Named) -> TokenStream {
        let span = self.context.span(named.location);
        match named.scope {
            Scope::Constants => item_name(row, class, span).into_token_stream(),
            Scope::Type | Scope::Path | Scope::Variant => self.variant_pattern(row.ty, named),
        }
    }

    /// Whether it is a machine's external state, of which no cell may tell whether it holds data.
    fn is_external(&self, named: &Named) -> bool {
        let mut states = self.table.options.machine.iter().flat_map(|machine| &machine.external);
        named.scope == Scope::Type
            && !named.is_constant()
            && states.any(|state| state.last_segment() == named.text())
    }

    /// A pattern that never binds, however the name is misspelt.
    pub(super) fn variant_pattern(&self, ty: &RowType, named: &Named) -> TokenStream {
        let path = self.variant_path(ty, named);
        match &named.name.payload {
            Some(payload) => {
                [path, self.context.tokens(std::slice::from_ref(payload))].into_iter().collect()
            }
            None if named.scope == Scope::Variant
                && named.name.is_bare()
                && named.text() != "None" =>
            {
                quote_spanned!(self.context.at(named.location)=> #path {})
            }
            None if self.is_external(named) => {
                quote_spanned!(self.context.at(named.location)=> #path { .. })
            }
            None => path,
        }
    }

    pub(super) fn variant_path(&self, ty: &RowType, named: &Named) -> TokenStream {
        if named.scope != Scope::Type {
            return self.context.tokens(&named.name.path);
        }
        let span = self.context.span(named.location);
        let last = last_segment(named, span);
        // Stable Rust has no `<Type>::Variant(..)` in a pattern.
        if named.name.payload.is_some() || self.is_external(named) {
            let path = unlinted(self.context.tokens(&ty.path));
            return quote_spanned!(span=> #path::#last);
        }
        let ty = self.context.referent(ty);
        quote_spanned!(span=> <#ty>::#last)
    }

    /// The value that a name stands for. A path of two segments is never a binding.
    pub(super) fn constant(&self, row: ValueRow, named: &Named) -> TokenStream {
        self.variant_path(row.ty, named)
    }

    /// Items for the bare names of constants. In a pattern, a misspelt one would match everything.
    pub(super) fn constant_items(&self, row: ValueRow) -> TokenStream {
        let ty = match (row.is_text(), row.is_bytes()) {
            (true, _) => quote!(&str),
            (false, true) => quote!(&[u8]),
            (false, false) => self.context.referent(row.ty),
        };
        let item = |(class, named): (ClassId, &Named)| {
            let item = item_name(row, class, Span::mixed_site());
            let value = self.constant(row, named);
            quote!(const #item: #ty = #value;)
        };
        let has_item = |(_, named): &(ClassId, &Named)| {
            named.scope == Scope::Constants && !is_parameter(row, named)
        };
        row.domain.named().filter(has_item).map(item).collect()
    }

    fn interval_pattern(
        &self,
        row: ValueRow,
        class: ClassId,
        interval: &RangeInclusive<u128>,
        scale: Scale,
    ) -> TokenStream {
        // The value next to a written one may lie outside an aliased type. An outer interval's
        // arm comes after its neighbour's, so it can reach over the whole neighbour instead.
        let neighbour = |inside: u128, outside: u128, neighbour: Option<usize>| {
            let other = row.domain.classes.raw.get(neighbour?)?.interval()?;
            let is_in_doubt = scale.has_unknown_bounds()
                && is_outer(row, interval)
                && !row.domain.surely_has(inside);
            (is_in_doubt && other.contains(&outside) && !is_outer(row, other)).then_some(other)
        };
        let low = *interval.start();
        let high = *interval.end();
        let low = (low > scale.min).then(|| {
            neighbour(low, low - 1, class.index().checked_sub(1))
                .map_or(low, |other| *other.start())
        });
        let high = (high < scale.max).then(|| {
            neighbour(high, high + 1, Some(class.index() + 1)).map_or(high, |other| *other.end())
        });
        let span = self.context.span(row.ty.location);
        match [low, high].map(|end| end.map(|ordinal| self.ordinal(row, scale, ordinal))) {
            [None, None] => quote!(_),
            [Some(low), None] => quote_spanned!(span=> #low..),
            [low, Some(high)] => quote_spanned!(span=> #low..=#high),
        }
    }

    pub(super) fn ordinal(&self, row: ValueRow, scale: Scale, ordinal: u128) -> TokenStream {
        if let Some(name) = scale.constant_name(ordinal) {
            let ty = self.context.referent(row.ty);
            let name = Ident::new(name, Span::call_site());
            return quote!(<#ty>::#name);
        }
        // With the user's span, rustc objects to a literal that is too large for an aliased type.
        respan(scale.literal(ordinal).into_token_stream(), self.context.span(row.ty.location))
    }

    /// The lint is silent in a dependency and in another crate's macro, so constants get a second
    /// proof, which runs when the code is built.
    fn prove_distinct(&self, row: ValueRow) -> Option<TokenStream> {
        let constants = row.domain.named().filter(|(_, named)| named.is_constant());
        let pair = |(class, named): (ClassId, &Named)| {
            let value = if is_parameter(row, named) {
                self.constant(row, named)
            } else {
                self.pattern(row, class)
            };
            let class = self
                .class_of_constant(row, class)
                .unwrap_or_else(|| number(class).into_token_stream());
            quote!((&#value, #class))
        };
        let pairs: Vec<TokenStream> = constants.map(pair).collect();
        if pairs.is_empty() || row.is_text() {
            return None;
        }
        let runtime = &self.context.runtime;
        let rest = local("rest");
        let value = local("value");
        let class = local("class");
        let (subject, arms) = self.arms(row, &quote!(*#value), false);
        let other = self.last_arm(&quote!(#class));
        Some(quote! {
            let () = const {
                let mut #rest: &[(&_, usize)] = &[#(#pairs),*];
                while let [(#value, #class), ..] = *#rest {
                    #runtime::one_spelling(#class == match #subject { #arms #other });
                    #rest = #rest.split_at(1).1;
                }
            };
        })
    }
}

fn rank_of(row: ValueRow, id: ClassId, interval: &RangeInclusive<u128>) -> Rank {
    if row.domain.insides().all(|(_, _, host)| host != id) && interval.start() == interval.end() {
        Rank::Literal
    } else if is_outer(row, interval) {
        Rank::OuterRange
    } else {
        Rank::Range
    }
}

fn item_name(row: ValueRow, class: ClassId, span: Span) -> Ident {
    Ident::new(
        &format!("__DECTAB_CONSTANT_{}_{}_{}", row.id.index(), row.position.index(), class.index()),
        span,
    )
}

fn last_segment(named: &Named, span: Span) -> TokenStream {
    respan(named.name.path[named.name.path.len() - 1..].stream(), span)
}

/// Whether it may be a const parameter, which can be neither a pattern nor part of an item.
pub(super) fn is_parameter(row: ValueRow, named: &Named) -> bool {
    row.domain.scale.is_some() && named.scope == Scope::Constants && named.text().len() == 1
}

fn is_outer(row: ValueRow, interval: &RangeInclusive<u128>) -> bool {
    row.domain
        .scale
        .is_some_and(|scale| *interval.start() == scale.min || *interval.end() == scale.max)
}
