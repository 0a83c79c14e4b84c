//! Puts a machine's hooks around its actions, and evaluates it again after a transient state.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::classify::class;
use super::{Expander, local, number};
use crate::table::{Hook, Machine};

impl Expander<'_> {
    /// `selection` and `actions` are those of one evaluation, of which a call takes up to `most`.
    pub(super) fn run_machine(
        &self,
        machine: &Machine,
        selection: &TokenStream,
        actions: &TokenStream,
        most: usize,
    ) -> TokenStream {
        let value = local("value");
        let again = local("again");
        let exits = self.exits(machine);
        let entries = self.entries(machine);
        let once = quote!(#selection #exits let #value = { #actions }; #entries);
        let choices = self.columns_where(|column| machine.choice_entered_by(column).is_some());
        let Some(choices) = choices else { return quote!(#once #value) };
        let once = quote!({ #once (#value, #choices) });
        if !self.has_jumps() {
            // In the labelled block, a `break` that a macro hides is an error, and never ends this loop.
            return quote!(loop {
                #[allow(unused_labels)]
                let (#value, #again) = '__dectab_evaluation: #once;
                if !#again { break #value; }
            });
        }
        let later = (1..most)
            .map(|_| quote!(let (#value, #again) = if #again #once else { (#value, false) };));
        quote!(let (#value, #again) = #once; #(#later)* #value)
    }

    fn exits(&self, machine: &Machine) -> Option<TokenStream> {
        let state = class(machine.row);
        let exit = |hook: &Hook| {
            let states = hook.states.iter().copied().map(number);
            let code = self.hook(hook);
            quote!(if #(#state == #states)||* { #code; })
        };
        let exits: TokenStream =
            machine.hooks.iter().filter(|hook| !hook.is_entry).map(exit).collect();
        let moves = self
            .columns_where(|column| machine.targets[column].is_some())
            .filter(|_| !exits.is_empty())?;
        // A lazy table may have chosen without reading the state.
        let read = self.table.options.lazy.then(|| self.evaluate(machine.row));
        Some(quote!(if #moves { #read #exits }))
    }

    fn entries(&self, machine: &Machine) -> TokenStream {
        let entry = |hook: &Hook| {
            let enters = self.columns_where(|column| {
                machine.targets[column].is_some_and(|to| hook.states.contains(&to))
            });
            let enters = enters.unwrap_or(quote!(false));
            let code = self.hook(hook);
            quote!(if #enters { #code; })
        };
        machine.hooks.iter().filter(|hook| hook.is_entry).map(entry).collect()
    }

    fn hook(&self, hook: &Hook) -> TokenStream {
        let code = self.context.code(&hook.code);
        self.context
            .on_line(hook.code.place, quote_spanned!(self.context.at(hook.code.place)=> { #code; }))
    }

    /// A test of whether the chosen column is one of these, unless there are none.
    fn columns_where(&self, is_one: impl Fn(usize) -> bool) -> Option<TokenStream> {
        let columns: Vec<usize> =
            (0..self.table.columns.len()).filter(|&column| is_one(column)).collect();
        let column = local("column");
        let pattern = self.columns_pattern(&columns);
        (!columns.is_empty()).then(|| quote!(::core::matches!(#column, #pattern)))
    }
}
