//! Rows of constants as data. A jump on the column would be mispredicted; a load is not.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::actions::result;
use super::{Expander, local, number_table};
use crate::plan::Store;
use crate::syntax::pattern::Value;
use crate::table::Action;

impl Expander<'_> {
    /// The statement for a row that holds only constants.
    pub(super) fn look_up(&self, row: usize) -> TokenStream {
        let (context, action) = (self.context, &self.table.actions[row]);
        let returning = &self.plan.steps.returning;
        let Some(store) = Store::of(action) else {
            let (name, value) = (result(row), context.on_line(action.place, self.constant(action)));
            return quote!(let #name = #value;);
        };
        let (place, span) = (context.code(&store.place), context.at(action.place));
        let value = store
            .constant
            .as_ref()
            .map_or_else(|| self.constant(action), |code| context.code(code));
        let stores = returning.iter().filter(|&&column| action.picks[column].is_some()).count();
        let statement = if stores == returning.len() {
            quote_spanned!(span=> { #place = #value; })
        } else if stores == 0 {
            return TokenStream::new();
        } else {
            let first = action.outputs.iter().find(|output| output.constant.is_some());
            let filler = first.zip(action.effect.ty()).map(|(output, ty)| self.typed(output, ty));
            self.store_or_discard(action, &place, &value, filler.as_ref().unwrap_or(&value))
        };
        let statement = context.on_line(action.place, statement);
        quote!(#statement;)
    }

    /// Stores in the place or in a spare one, which the processor chooses between with no jump.
    /// The place is not even borrowed in a column that says `-`.
    fn store_or_discard(
        &self,
        action: &Action,
        place: &TokenStream,
        value: &TokenStream,
        filler: &TokenStream,
    ) -> TokenStream {
        let (runtime, column) = (&self.context.runtime, local("column"));
        let (stores, spare, old) = (local("stores"), local("spare"), local("old"));
        let (flags, _) = number_table(
            &action.picks.iter().map(|pick| usize::from(pick.is_some())).collect::<Vec<_>>(),
        );
        // With a single spare place, the optimiser would see that it is never read, and bring back
        // the jump. A value that is not stored is forgotten, so that no destructor can tell.
        quote_spanned!(self.context.at(action.place)=> {
            let #stores = #runtime::number::<1>(#flags, #column) != 0;
            let mut #spare = [#filler, #filler];
            let #old = #runtime::replace(if #stores { &mut #place } else { &mut #spare[#column & 1] }, #value);
            #runtime::forget(#spare);
            if !#stores { #runtime::forget(#old) }
        })
    }

    /// The chosen column's constant. A column that has none gets another column's.
    pub(super) fn constant(&self, action: &Action) -> TokenStream {
        let (runtime, column) = (&self.context.runtime, local("column"));
        let Some(row_type) = action.effect.ty() else { return TokenStream::new() };
        let (ty, span) = (self.context.ty(row_type), self.context.at(action.place));

        let is_constant = |&pick: &usize| action.outputs[pick].constant.is_some();
        let constants: Vec<usize> = (0..action.outputs.len()).filter(is_constant).collect();
        let slot = |pick: &Option<usize>| {
            pick.and_then(|pick| constants.binary_search(&pick).ok()).unwrap_or(0)
        };
        let slots: Vec<usize> = action.picks.iter().map(slot).collect();
        let values: Vec<_> =
            constants.iter().map(|&pick| self.output(&action.outputs[pick], row_type)).collect();

        let name = local("value");
        let is_literal =
            |&pick: &usize| !matches!(action.outputs[pick].constant, Some(Value::Name(_)));
        match &values[..] {
            [] => TokenStream::new(),
            [only] => quote_spanned!(span=> { let #name: #ty = #only; #name }),
            // The type of a literal is `Copy`.
            _ if constants.iter().all(is_literal) => {
                let (by_column, count) =
                    (slots.iter().map(|&slot| &values[slot]), super::number(slots.len()));
                quote_spanned!(span=> { let #name: &[#ty; #count] = &[#(#by_column),*]; #runtime::copy(#name, #column) })
            }
            [first, ..] => {
                let ((slots, width), count) = (number_table(&slots), super::number(values.len()));
                quote_spanned!(span=> {
                    let #name: [#ty; #count] = const { [#(#values),*] };
                    #runtime::take(#name, #first, #runtime::number::<#width>(#slots, #column))
                })
            }
        }
    }
}
