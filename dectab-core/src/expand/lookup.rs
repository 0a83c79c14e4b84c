//! Rows of constants as data. A jump on the column would be mispredicted; a load is not.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::actions::{names_its_type, result};
use super::expander::{Expander, local};
use super::values::{Constants, ascribed};
use crate::ids::{ActionId, ColumnId, OutputId};
use crate::plan::Selector;
use crate::syntax::{RowType, Value};
use crate::table::{Action, Output, Scale, Site};

impl Expander<'_> {
    /// The statement for a row that holds only constants.
    pub(super) fn look_up(&self, row: ActionId) -> TokenStream {
        let context = self.context;
        let action = &self.table.actions[row];
        let Some(target) = action.target() else {
            let name = result(row);
            let value =
                context.on_line(action.location, self.chosen_constant(action).unwrap_or_default());
            return if self.tail().is_some() { value } else { quote!(let #name = #value;) };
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
        let value = self.chosen_constant(action).unwrap_or_else(|| filler.clone());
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

    /// The constant `output` with the row's type, and with no variable that takes room.
    fn typed(&self, output: &Output, ty: &RowType) -> TokenStream {
        let value = self.output(output, ty);
        if names_its_type(output) {
            return value;
        }
        let typed = ascribed(&value, &self.context.ty(ty), self.context.at(ty.location));
        quote!(const #typed)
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
        let (picks, index) = self.picks(action);
        let offsets: Vec<usize> = picks.iter().map(offset).collect::<Option<_>>()?;
        let offset = if offsets.iter().copied().eq(0..offsets.len()) {
            index
        } else if ordinals.len() > 1 && offsets.iter().all(|&offset| offset <= 0xFF) {
            self.number_at(&offsets, &index)
        } else {
            return None;
        };
        let runtime = &self.context.runtime;
        let ty = self.context.ty(row_type);
        let least = scale.literal(least);
        Some(quote!(#runtime::Integer::<#ty>(#least).plus(#offset)))
    }

    /// The column of each key, if constants are stored by key in place of that.
    pub(super) fn keyed_columns(&self) -> Option<&[ColumnId]> {
        const MOST_KEYS: usize = 256;
        let Selector::Direct(direct) = &self.plan.selector else { return None };
        (direct.columns.len() <= MOST_KEYS).then_some(&direct.columns)
    }

    /// The row's output for each value of an index, and that index.
    fn picks(&self, action: &Action) -> (Vec<Option<OutputId>>, TokenStream) {
        match self.keyed_columns() {
            Some(columns) => (
                columns.iter().map(|&column| action.picks[column]).collect(),
                local("key").into_token_stream(),
            ),
            None => (action.picks.raw.clone(), local("column").into_token_stream()),
        }
    }

    /// The constants of a row. A column that has none gets another column's.
    pub(super) fn constants(&self, action: &Action) -> Option<Constants<'_>> {
        let row_type = action.ty()?;
        let is_constant = |&pick: &OutputId| action.outputs[pick].constant().is_some();
        let own: Vec<OutputId> = action.outputs.indices().filter(is_constant).collect();
        let outputs = || own.iter().map(|&pick| &action.outputs[pick]);
        let slot = |pick: Option<OutputId>| pick.and_then(|pick| own.binary_search(&pick).ok());
        let is_all_literals = outputs().all(is_literal);
        let (picks, index) = self.picks(action);
        let value = |output| {
            if is_all_literals {
                self.output(output, row_type)
            } else {
                self.typed(output, row_type)
            }
        };
        (!own.is_empty()).then(|| Constants {
            expander: self,
            ty: self.context.ty(row_type),
            span: self.context.at(row_type.location),
            values: outputs().map(value).collect(),
            is_all_literals,
            slots: picks.into_iter().map(|pick| slot(pick).unwrap_or(0)).collect(),
            index,
        })
    }

    /// The chosen column's constant.
    fn chosen_constant(&self, action: &Action) -> Option<TokenStream> {
        if matches!(self.plan.selector, Selector::Logic(_)) {
            return Some(self.constants(action)?.moved());
        }
        self.small_integer(action, action.ty()?)
            .or_else(|| Some(self.constants(action)?.looked_up()))
    }
}

pub(super) fn is_literal(output: &Output) -> bool {
    !matches!(output.constant(), Some(Value::Name(_)))
}
