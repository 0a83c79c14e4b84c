//! Puts a machine's hooks around its actions, and evaluates it again after a transient state.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::actions::{Divergence, result};
use super::expander::{Expander, class, local, number};
use crate::ids::{ActionId, ColumnId};
use crate::syntax::Moment;
use crate::table::{Ending, Machine, Site};

impl Expander<'_> {
    /// `selection` and `actions` are those of one evaluation.
    pub(super) fn run_machine(
        &self,
        machine: &Machine,
        selection: &TokenStream,
        actions: &TokenStream,
    ) -> TokenStream {
        let mut runners: HashMap<Site, Vec<ColumnId>> = HashMap::new();
        let mut continuing = Vec::new();
        for column in self.table.columns.indices() {
            let script = self.table.script(column, None);
            for step in script.steps.iter().filter(|step| step.action().is_none()) {
                runners.entry(step.site).or_default().push(column);
            }
            continuing.extend(matches!(script.ending, Ending::Continues(_)).then_some(column));
        }
        let value = local("value");
        let exits = self.hooks(machine, Moment::Exit, &runners);
        let entries = self.hooks(machine, Moment::Entry, &runners);
        let once = quote!(#selection #exits let #value = { #actions }; #entries);
        let value = if continuing.is_empty() && entries.is_empty() {
            quote!({ #selection #exits #actions })
        } else if continuing.is_empty() {
            quote!({ #once #value })
        } else {
            self.repeated(&once, &continuing)
        };
        self.without_dropped_results(value)
    }

    /// Evaluates again for as long as one of the `continuing` columns is chosen.
    fn repeated(&self, once: &TokenStream, continuing: &[ColumnId]) -> TokenStream {
        let value = local("value");
        let again = local("again");
        let continues = self.is_one_of(continuing);
        let once = quote!({ #once (#value, #continues) });
        if !self.has_jumps() {
            // In the labelled block, a `break` that a macro hides is an error, and never ends this loop.
            return quote!(loop {
                let (#value, #again) = '__dectab_evaluation: #once;
                if !#again { break #value; }
            });
        }
        let later = (1..self.deferred.most_evaluations)
            .map(|_| quote!(let (#value, #again) = if #again #once else { (#value, false) };));
        quote!({ let (#value, #again) = #once; #(#later)* #value })
    }

    /// Where a dropped result is `-`, each result is an `Option`. The last evaluation has them all.
    fn without_dropped_results(&self, value: TokenStream) -> TokenStream {
        if !self.plan.schedule.drops_results {
            return value;
        }
        let runtime = &self.context.runtime;
        let rows: Vec<ActionId> = self
            .table
            .actions
            .indices()
            .filter(|&row| self.table.actions[row].is_result())
            .collect();
        let names = rows.iter().map(|&row| result(row));
        let results = self.results(&rows);
        quote!(match (#value) { (#(#runtime::Some(#names)),*) => #results, _ => #runtime::impossible() })
    }

    fn hooks(
        &self,
        machine: &Machine,
        moment: Moment,
        runners: &HashMap<Site, Vec<ColumnId>>,
    ) -> TokenStream {
        let mut hooks = TokenStream::new();
        for step in self.table.steps() {
            let Site::Hook(id) = step.site else { continue };
            let hook = &machine.hooks[id];
            if hook.moment != moment {
                continue;
            }
            let is_sealed = self.deferred.holds.contains_key(&step.site);
            let block =
                self.block(step, if is_sealed { Divergence::Overlooked } else { Divergence::Seen });
            let block = self.context.on_line(hook.statement.code.location, block);
            let mut runs =
                runners.get(&step.site).map_or(quote!(false), |columns| self.is_one_of(columns));
            if moment == Moment::Exit {
                // A lazy table may have chosen without reading the state.
                let read = self.table.options.lazy.then(|| self.evaluate(machine.row));
                let state = class(machine.row);
                let states = hook.states.iter().map(number);
                runs = quote!(#runs && { #read #(#state == #states)||* });
            }
            hooks.extend(quote!(if #runs { #block; }));
        }
        hooks
    }

    /// A test of whether the chosen column is one of these.
    pub(super) fn is_one_of(&self, columns: &[ColumnId]) -> TokenStream {
        let column = local("column");
        let pattern = self.columns_pattern(columns);
        quote!(::core::matches!(#column, #pattern))
    }
}
