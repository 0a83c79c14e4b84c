//! Rows of constants as data. A jump on the column would be mispredicted; a load is not.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::actions::result;
use super::{Expander, local, number, number_table};
use crate::plan::Store;
use crate::syntax::pattern::Value;
use crate::syntax::{Optimize, RowType};
use crate::table::{Action, Output, Scale};

impl Expander<'_> {
    /// The statement for a row that holds only constants.
    pub(super) fn look_up(&self, row: usize) -> TokenStream {
        let context = self.context;
        let action = &self.table.actions[row];
        let returning = &self.plan.steps.returning;
        let Some(store) = Store::of(action) else {
            let name = result(row);
            let value = context.on_line(action.place, self.constant(action));
            return quote!(let #name = #value;);
        };
        let place = context.code(&store.place);
        let span = context.at(action.place);
        let value = store
            .constant
            .as_ref()
            .map_or_else(|| self.constant(action), |code| context.code(code));
        let stores = returning.iter().filter(|&&column| action.picks[column].is_some()).count();
        let blends = &self.plan.steps.blends.rows;
        let statement = if let Ok(index) = blends.binary_search_by_key(&row, |blend| blend.row) {
            self.blend(&blends[index], &place, &value)
        } else if stores == returning.len() {
            quote_spanned!(span=> { #place = #value; })
        } else if stores == 0 {
            return TokenStream::new();
        } else {
            let first = action.outputs.iter().find(|output| output.constant.is_some());
            let filler = first.zip(action.effect.ty()).map(|(output, ty)| self.typed(output, ty));
            self.store_or_discard(row, &place, &value, filler.as_ref().unwrap_or(&value))
        };
        let statement = context.on_line(action.place, statement);
        quote!(#statement;)
    }

    /// Integers that lie close together are the least one plus a byte, or plus the column's number.
    fn small_integer(&self, action: &Action, row_type: &RowType) -> Option<TokenStream> {
        let scale =
            Scale::of_primitive(&row_type.text).filter(|scale| scale.integer_type().is_some())?;
        // Any other literal is left for rustc to judge.
        let ordinal = |output: &Output| {
            let value =
                output.constant.as_ref().filter(|value| value.text() == output.code.text)?;
            scale.ordinal(value).ok()
        };
        let ordinals: Vec<u128> = action.outputs.iter().map(ordinal).collect::<Option<_>>()?;
        let least =
            *ordinals.iter().min().filter(|&&least| scale.constant_name(least).is_none())?;
        let offset = |pick: &Option<usize>| {
            usize::try_from(pick.map_or(0, |pick| ordinals[pick] - least)).ok()
        };
        let offsets: Vec<usize> = action.picks.iter().map(offset).collect::<Option<_>>()?;
        let runtime = &self.context.runtime;
        let column = local("column");
        let offset = if offsets.iter().copied().eq(0..offsets.len()) {
            quote!(#column)
        } else if ordinals.len() > 1
            && scale.max - scale.min > 0xFF
            && offsets.iter().all(|&offset| offset <= 0xFF)
        {
            let (offsets, width) = number_table(&offsets);
            quote!(#runtime::number::<#width>(#offsets, #column))
        } else {
            return None;
        };
        let ty = self.context.ty(row_type);
        let least = scale.literal(least);
        Some(quote!(#runtime::Integer::<#ty>(#least).plus(#offset)))
    }

    /// The chosen column's constant. A column that has none gets another column's.
    pub(super) fn constant(&self, action: &Action) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let Some(row_type) = action.effect.ty() else { return TokenStream::new() };
        if let Some(sum) = self.small_integer(action, row_type) {
            return sum;
        }
        let ty = self.context.ty(row_type);
        let span = self.context.at(action.place);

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
                let by_column = slots.iter().map(|&slot| &values[slot]);
                let count = number(slots.len());
                quote_spanned!(span=> { let #name: &[#ty; #count] = &[#(#by_column),*]; #runtime::copy(#name, #column) })
            }
            [first, ..] => {
                let (mut entries, index) = self.array_of(&values, &slots);
                // The optimiser would build a shorter array on the stack, at each call.
                if self.table.options.optimize == Optimize::Speed {
                    entries.resize(entries.len().max(17), first);
                }
                let count = number(entries.len());
                quote_spanned!(span=> {
                    let #name: [#ty; #count] = const { [#(#entries),*] };
                    #runtime::take(#name, #first, #index)
                })
            }
        }
    }

    /// An array that holds `values`, and the chosen column's index in it.
    fn array_of<'a>(
        &self,
        values: &'a [TokenStream],
        slots: &[usize],
    ) -> (Vec<&'a TokenStream>, TokenStream) {
        /// An unoptimised build copies the array to the stack.
        const MOST_COLUMNS: usize = 256;
        let runtime = &self.context.runtime;
        let column = local("column");
        if slots.len() <= MOST_COLUMNS && self.table.options.optimize == Optimize::Speed {
            let count = number(slots.len());
            return (
                slots.iter().map(|&slot| &values[slot]).collect(),
                quote!(#runtime::clamp(#column, #count)),
            );
        }
        let (slots, width) = number_table(slots);
        (values.iter().collect(), quote!(#runtime::number::<#width>(#slots, #column)))
    }
}
