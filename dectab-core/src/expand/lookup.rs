//! Rows of constants as data. A jump on the column would be mispredicted; a load is not.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::actions::result;
use super::expander::{Expander, local, number, number_table};
use crate::ids::{ActionId, OutputId};
use crate::syntax::{Optimize, RowType, Value};
use crate::table::{Action, Output, Scale, Site};

impl Expander<'_> {
    /// The statement for a row that holds only constants.
    pub(super) fn look_up(&self, row: ActionId) -> TokenStream {
        let context = self.context;
        let action = &self.table.actions[row];
        let Some(target) = action.target() else {
            let name = result(row);
            let value = context.on_line(action.location, self.chosen_constant(action));
            return quote!(let #name = #value;);
        };
        let returning = &self.plan.schedule.returning;
        let stores = returning.iter().filter(|&&column| action.picks[column].is_some()).count();
        let constants = action.stores();
        let first = constants.iter().find(|store| store.value.constant().is_some());
        let Some(first) = first.filter(|_| stores > 0) else { return TokenStream::new() };

        let place = context.code(&target.code);
        let filler = first
            .ty
            .map_or_else(|| context.code(&first.value.code), |ty| self.typed(first.value, ty));
        let value = if first.ty.is_some() { self.chosen_constant(action) } else { filler.clone() };
        let blend = self.plan.schedule.blends.rows.iter().find(|blend| blend.row == row);
        let statement = match blend {
            Some(blend) => self.blend(blend, &place, &value),
            None if stores == returning.len() => {
                quote_spanned!(context.at(action.location)=> { #place = #value; })
            }
            None => self.store_or_discard(row, &place, &value, &filler),
        };
        let statement = context.on_line(action.location, statement);
        self.sealed(Site::Stub(row), quote!(#statement;))
    }

    /// A block whose value is the constant `output`, coerced to the row's type.
    fn typed(&self, output: &Output, ty: &RowType) -> TokenStream {
        let name = local("value");
        let value = self.output(output, ty);
        let annotation = self.context.ty(ty);
        quote_spanned!(self.context.at(ty.location)=> { let #name: #annotation = #value; #name })
    }

    /// Integers that lie close together are the least one plus a byte, or plus the column's number.
    fn small_integer(&self, action: &Action, row_type: &RowType) -> Option<TokenStream> {
        let scale =
            Scale::of_primitive(&row_type.text).filter(|scale| scale.integer_type().is_some())?;
        // Any other literal is left for rustc to judge.
        let ordinal = |output: &Output| {
            let value = output.constant().filter(|value| value.text() == output.code.text)?;
            scale.ordinal(value).ok()
        };
        let ordinals: Vec<u128> = action.outputs.iter().map(ordinal).collect::<Option<_>>()?;
        let least =
            *ordinals.iter().min().filter(|&&least| scale.constant_name(least).is_none())?;
        let offset = |pick: &Option<OutputId>| {
            usize::try_from(pick.map_or(0, |pick| ordinals[pick.index()] - least)).ok()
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
    fn chosen_constant(&self, action: &Action) -> TokenStream {
        let runtime = &self.context.runtime;
        let Some(row_type) = action.ty() else { return TokenStream::new() };
        if let Some(sum) = self.small_integer(action, row_type) {
            return sum;
        }
        let ty = self.context.ty(row_type);
        let span = self.context.at(action.location);

        let is_constant = |&pick: &OutputId| action.outputs[pick].constant().is_some();
        let constants: Vec<OutputId> = action.outputs.indices().filter(is_constant).collect();
        let slot = |pick: &Option<OutputId>| {
            pick.and_then(|pick| constants.binary_search(&pick).ok()).unwrap_or(0)
        };
        let slots: Vec<usize> = action.picks.iter().map(slot).collect();
        let values: Vec<_> =
            constants.iter().map(|&pick| self.output(&action.outputs[pick], row_type)).collect();

        let name = local("value");
        let is_literal =
            |&pick: &OutputId| !matches!(action.outputs[pick].constant(), Some(Value::Name(_)));
        match &values[..] {
            [] => TokenStream::new(),
            [only] => quote_spanned!(span=> { let #name: #ty = #only; #name }),
            // The type of a literal is `Copy`.
            _ if constants.iter().all(is_literal) => {
                let (by_column, column) = self.by_column(&values, &slots);
                let count = number(by_column.len());
                quote_spanned!(span=> { let #name: &[#ty; #count] = &[#(#by_column),*]; #runtime::copy(#name, #column) })
            }
            [first, ..] => {
                let (mut entries, index) = self.array_of(&values, &slots);
                // The optimiser would build a shorter array on the stack, at each call.
                if self.table.options.optimize == Optimize::Speed {
                    entries.resize(entries.len().max(17), first);
                }
                let count = number(entries.len());
                // Only rustc knows how large a value is. It builds just the branch that is taken,
                // but a debug build would keep room for a variable of the other.
                let slot = self.slot(&slots);
                let (last, others) = values.split_last().unwrap_or((first, &[]));
                let numbers = (0..others.len()).map(number);
                quote_spanned!(span=> if const { #runtime::is_small::<#ty>() } {
                    #runtime::take::<#ty, #count>(const { [#(#entries),*] }, #first, #index)
                } else {
                    #runtime::same::<#ty>(match #slot { #(#numbers => #others,)* _ => #last })
                })
            }
        }
    }

    /// The value of each column, and the chosen column's index. The optimiser would turn a test of
    /// its bound into a jump, so a mask keeps it inside.
    fn by_column<'a>(
        &self,
        values: &'a [TokenStream],
        slots: &[usize],
    ) -> (Vec<&'a TokenStream>, TokenStream) {
        let column = local("column");
        let mut entries: Vec<&TokenStream> = slots.iter().map(|&slot| &values[slot]).collect();
        if self.table.options.optimize == Optimize::Size {
            return (entries, quote!(#column));
        }
        entries.resize(slots.len().next_power_of_two(), &values[0]);
        let mask = number(entries.len() - 1);
        (entries, quote!(#column & #mask))
    }

    /// Which of the row's constants the chosen column has.
    fn slot(&self, slots: &[usize]) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let (slots, width) = number_table(slots);
        quote!(#runtime::number::<#width>(#slots, #column))
    }

    /// An array that holds `values`, and the chosen column's index in it.
    fn array_of<'a>(
        &self,
        values: &'a [TokenStream],
        slots: &[usize],
    ) -> (Vec<&'a TokenStream>, TokenStream) {
        /// An unoptimised build copies the array to the stack.
        const MOST_COLUMNS: usize = 256;
        if slots.len() <= MOST_COLUMNS && self.table.options.optimize == Optimize::Speed {
            return self.by_column(values, slots);
        }
        (values.iter().collect(), self.slot(slots))
    }
}
