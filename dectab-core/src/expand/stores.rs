//! Stores a constant in some columns and not in others, with no jump.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::expander::{Expander, local, number};
use crate::ids::ActionId;
use crate::plan::{Blend, Blending};

impl Expander<'_> {
    /// Looks up the bytes of all rows at once.
    pub(super) fn blend_data(&self) -> Option<TokenStream> {
        let data = Some(&self.plan.schedule.blends.data).filter(|data| !data.is_empty())?;
        let runtime = &self.context.runtime;
        let column = local("column");
        let bytes = local("bytes");
        let width = data.len() / self.table.columns.len();
        let count = self.table.columns.len().next_power_of_two();
        let mut data = data.clone();
        data.resize(count * width, 0);
        let data = Literal::byte_string(&data);
        let [width, count, mask] = [width, count, count - 1].map(number);
        // A copy, since rustc 1.95 crashes on an unused reference to an entry.
        let entries = quote!(const { &#runtime::aligned::<#width, #count>(#data).0 });
        Some(quote!(let #bytes = #runtime::at!((#entries), #column & #mask);))
    }

    pub(super) fn blend(
        &self,
        blend: &Blend,
        place: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        let runtime = &self.context.runtime;
        let bytes = local("bytes");
        let old = local("old");
        let action = &self.table.actions[blend.row];
        let byte = |index: usize| {
            let index = number(index);
            quote!(#bytes[#index])
        };
        let keep = byte(blend.row.index());
        let span = self.context.at(action.location);
        let ty = action.ty().map_or(quote!(_), |ty| self.context.ty(ty));
        // A number is copied, never borrowed, so it may be a field of a packed struct.
        let copied = |new| quote_spanned!(span=> let #old: #ty = #place; #place = #new;);
        let store = match blend.how {
            Blending::Plain => quote_spanned!(span=> #place = #value;),
            Blending::Truth { value, only_sets } => {
                let keep = if only_sets { quote!(0xFF) } else { keep };
                let value = byte(value);
                copied(quote!(#runtime::blend(#old, #keep, #value)))
            }
            Blending::Integer { value } => {
                let value = byte(value);
                copied(quote!(#runtime::Integer(#old).blend(#keep, #value)))
            }
            Blending::Pick => copied(quote!(#runtime::pick(#old, #keep, #value))),
            Blending::Swap => {
                let store =
                    quote_spanned!(span=> #runtime::store_unless(#keep != 0, &mut #place, #value));
                self.if_stored_as_data(blend.row, place, &store)
            }
        };
        if blend.skipped.is_empty() {
            return quote!({ #store });
        }
        let is_skipped = self.is_one_of(&blend.skipped);
        quote!({ if !#is_skipped { #store } })
    }

    /// Stores in the place or in a spare one. The place is not even borrowed where its cell is `-`.
    pub(super) fn store_or_discard(
        &self,
        row: ActionId,
        place: &TokenStream,
        value: &TokenStream,
        filler: &TokenStream,
    ) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let bytes = local("bytes");
        let spares = local("spares");
        let keep = number(row);
        // With a single spare place, the optimiser would see that it is never read, and jump.
        let store = quote_spanned!(self.context.at(self.table.actions[row].location)=> {
            match &mut [#filler, #filler] {
                #spares => #runtime::forget(#runtime::replace(
                    if #bytes[#keep] == 0 { &mut #place } else { &mut #runtime::at!(#spares, #column & 1) },
                    #value,
                )),
            }
        });
        self.if_stored_as_data(row, place, &store)
    }

    /// `store` if the row's type is small and has no destructor, and else a plain assignment.
    fn if_stored_as_data(
        &self,
        row: ActionId,
        place: &TokenStream,
        store: &TokenStream,
    ) -> TokenStream {
        let constants = self.constants(&self.table.actions[row]);
        let Some(constants) = constants.filter(|constants| !constants.is_all_literals) else {
            return store.clone();
        };
        let bytes = local("bytes");
        let keep = number(row);
        let value = constants.built();
        let span = self.context.at(self.table.actions[row].location);
        constants.if_data(store, &quote_spanned!(span=> if #bytes[#keep] == 0 { #place = #value; }))
    }
}
