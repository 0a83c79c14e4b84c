//! The ways to choose one of a row's constants.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::expander::{Expander, local, number, numbered};
use crate::syntax::Optimize;

/// The constants of one row, and which of them is wanted.
#[derive(Clone)]
pub(super) struct Constants<'a> {
    pub expander: &'a Expander<'a>,
    pub ty: TokenStream,
    pub span: Span,
    /// Each once. Unless all are literals, each has the row's type by itself.
    pub values: Vec<TokenStream>,
    /// Then their type is small and `Copy`.
    pub is_all_literals: bool,
    /// For each value of `index`, the number of a value.
    pub slots: Vec<usize>,
    pub index: TokenStream,
}

/// A block that coerces `value` to `ty`. All copies of it give one and the same error.
pub(super) fn ascribed(value: &TokenStream, ty: &TokenStream, span: Span) -> TokenStream {
    let name = local("value");
    quote_spanned!(span=> { let #name: #ty = #value; #name })
}

impl Constants<'_> {
    fn runtime(&self) -> &TokenStream {
        &self.expander.context.runtime
    }

    fn is_fast(&self) -> bool {
        self.expander.table.options.optimize == Optimize::Speed
    }

    fn typed(&self, slot: usize) -> TokenStream {
        let value = &self.values[slot];
        if self.is_all_literals { ascribed(value, &self.ty, self.span) } else { value.clone() }
    }

    /// Only rustc knows whether the type is small. It compiles just the branch that is taken, but a
    /// debug build would keep room for a variable of the other.
    pub fn if_data(&self, small: &TokenStream, large: &TokenStream) -> TokenStream {
        let runtime = self.runtime();
        let ty = &self.ty;
        quote_spanned!(self.span=> if const { #runtime::is_data::<#ty>() } { #small } else { #large })
    }

    /// By a `match`, which needs no copy of a value.
    pub fn built(&self) -> TokenStream {
        let slot = self.expander.number_at(&self.slots, &self.index);
        let last = self.values.len() - 1;
        let numbers = (0..last).map(number);
        let others = (0..last).map(|slot| self.typed(slot));
        let last = self.typed(last);
        quote_spanned!(self.span=> match #slot { #(#numbers => #others,)* _ => #last })
    }

    /// By conditional moves, which the optimiser can vectorise. With `if`, it would move a later
    /// test into its branch, and so keep the jump.
    pub fn moved(&self) -> TokenStream {
        let runtime = self.runtime();
        let ty = &self.ty;
        let mut columns = (0..self.slots.len()).map(|column| numbered("matches", column));
        let mut links: Vec<(TokenStream, TokenStream)> = Vec::new();
        for alike in self.slots.chunk_by(|one, next| one == next) {
            let tests = columns.by_ref().take(alike.len());
            links.push((quote!(#(#tests)|*), self.typed(alike[0])));
        }
        let (_, last) = links.pop().unwrap_or_default();
        let mut moves = last.clone();
        let mut jumps = quote!({ #last });
        for (test, value) in links.iter().rev() {
            moves = quote_spanned!(self.span=> #runtime::either::<#ty>(#test, #value, #moves));
            jumps = quote!(if #test { #value } else #jumps);
        }
        if links.is_empty() || self.is_all_literals { moves } else { self.if_data(&moves, &jumps) }
    }

    /// From an array, if the values are small.
    pub fn looked_up(&self) -> TokenStream {
        /// An array of more is no longer small.
        const MOST_ENTRIES: usize = 256;
        /// The optimiser would build a shorter array on the stack, at each call.
        const FEWEST_TO_TAKE: usize = 17;
        let Self { ty, span, values, .. } = self;
        let runtime = self.runtime();
        let first = self.typed(0);
        if values.len() == 1 {
            return first;
        }
        if self.is_all_literals {
            let name = local("values");
            let (array, count, index) = self.array(1);
            let value = if self.is_fast() {
                quote!(#runtime::at!(#name, #index))
            } else {
                quote!(#runtime::copy(#name, #index))
            };
            return quote_spanned!(*span=> { let #name: &[#ty; #count] = const { &#array }; #value });
        }
        let (array, count, index) = if self.is_fast() && self.slots.len() <= MOST_ENTRIES {
            self.array(FEWEST_TO_TAKE)
        } else {
            let index = self.expander.number_at(&self.slots, &self.index);
            Self { slots: (0..values.len()).collect(), index, ..self.clone() }.array(FEWEST_TO_TAKE)
        };
        let taken =
            quote_spanned!(*span=> #runtime::take::<#ty, #count>(const { #array }, #first, #index));
        self.if_data(&taken, &self.built())
    }

    /// A constant array of the values by index, its length, and an index that is inside. The
    /// optimiser would turn a test of the bound into a jump, so a mask does that.
    fn array(&self, fewest: usize) -> (TokenStream, Literal, TokenStream) {
        /// rustc checks a loop sooner than a longer list.
        const MOST_TO_LIST: usize = 32;
        let Self { ty, span, values, .. } = self;
        let runtime = self.runtime();
        let mut slots = self.slots.clone();
        let mut index = self.index.clone();
        if self.is_fast() {
            let mask = slots.len().next_power_of_two() - 1;
            slots.resize(fewest.max(mask + 1), 0);
            index = quote!(#index & #mask);
        }
        let count = number(slots.len());
        if slots.len() <= MOST_TO_LIST.max(2 * values.len()) {
            let entries = slots.iter().map(|&slot| &values[slot]);
            return (quote_spanned!(*span=> [#(#entries),*]), count, index);
        }
        let [array, at] = ["array", "at"].map(local);
        let first = self.typed(0);
        let value = Self { slots, index: at.to_token_stream(), ..self.clone() }.built();
        let filled = quote_spanned!(*span=> {
            let mut #array: [#ty; #count] = [const { #first }; #count];
            let mut #at = 0;
            while #at < #count {
                #runtime::store_unless(false, &mut #runtime::at!(#array, #at), #value);
                #at += 1;
            }
            #array
        });
        (filled, count, index)
    }
}
