//! Stores a constant in some columns and not in others, with no jump.
//!
//! A value that is not stored is forgotten, so that no destructor can tell. Types with no
//! destructor skip that, since the optimiser turns two tests of one flag back into a jump.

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
        let width = number(data.len() / self.table.columns.len());
        let data = Literal::byte_string(data);
        Some(quote!(let #bytes = #runtime::entry::<#width>(#data, #column);))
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
            Blending::Swap => quote_spanned! {span=>
                let #old = #runtime::replace_unless(#keep != 0, &mut #place, #value);
                if #runtime::needs_drop(&#old) && #keep != 0 { #runtime::forget(#old) }
            },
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
        let stores = local("stores");
        let spare = local("spare");
        let old = local("old");
        let keep = number(row);
        // With a single spare place, the optimiser would see that it is never read, and jump.
        quote_spanned!(self.context.at(self.table.actions[row].location)=> {
            let #stores = #bytes[#keep] == 0;
            let mut #spare = [#filler, #filler];
            let #old = #runtime::replace(if #stores { &mut #place } else { &mut #spare[#column & 1] }, #value);
            #runtime::forget(#spare);
            if #runtime::needs_drop(&#old) && !#stores { #runtime::forget(#old) }
        })
    }
}
