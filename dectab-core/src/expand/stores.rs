//! Stores a constant in some columns and not in others, with no jump.
//!
//! A value that is not stored is forgotten, so that no destructor can tell. Types with no
//! destructor skip that, since the optimiser turns two tests of one flag back into a jump.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::{Expander, local, number};
use crate::plan::{Blend, Form};

impl Expander<'_> {
    /// Looks up the bytes of all rows at once.
    pub(super) fn blend_data(&self) -> Option<TokenStream> {
        let data = Some(&self.plan.steps.blends.data).filter(|data| !data.is_empty())?;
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
        let field = local("field");
        let old = local("old");
        let action = &self.table.actions[blend.row];
        let byte = |index| {
            let index = number(index);
            quote!(#bytes[#index])
        };
        let keep = byte(blend.row);
        let span = self.context.at(action.place);
        let ty = action.effect.ty().map_or(quote!(bool), |ty| self.context.ty(ty));
        let masked =
            |result| quote_spanned!(span=> let #field: &mut #ty = &mut #place; *#field = #result;);
        let store = match blend.form {
            Form::Truth { value, only_sets } => {
                let keep = if only_sets { quote!(0xFF) } else { keep };
                let value = byte(value);
                masked(quote!(#runtime::blend(*#field, #keep, #value)))
            }
            Form::Integer { value } => {
                let value = byte(value);
                masked(quote!(#runtime::Integer(*#field).blend(#keep, #value)))
            }
            Form::Swap => quote_spanned! {span=>
                let #old = #runtime::replace_unless(#keep != 0, &mut #place, #value);
                if #runtime::needs_drop(&#old) && #keep != 0 { #runtime::forget(#old) }
            },
        };
        if blend.skipped.is_empty() {
            return quote!({ #store });
        }
        let column = local("column");
        let skipped = self.columns_pattern(&blend.skipped);
        quote!({ if !::core::matches!(#column, #skipped) { #store } })
    }

    /// Stores in the place or in a spare one. The place is not even borrowed where its cell is `-`.
    pub(super) fn store_or_discard(
        &self,
        row: usize,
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
        quote_spanned!(self.context.at(self.table.actions[row].place)=> {
            let #stores = #bytes[#keep] == 0;
            let mut #spare = [#filler, #filler];
            let #old = #runtime::replace(if #stores { &mut #place } else { &mut #spare[#column & 1] }, #value);
            #runtime::forget(#spare);
            if #runtime::needs_drop(&#old) && !#stores { #runtime::forget(#old) }
        })
    }
}
