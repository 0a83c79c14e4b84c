//! Runs every matching column, for `hit = "all"`.

use proc_macro2::TokenStream;
use quote::quote;

use super::actions::Blocks;
use super::{Expander, local, number};
use crate::table::Action;

impl Expander<'_> {
    pub(super) fn run_all_matching(&self) -> TokenStream {
        let actions = &self.table.actions;
        let steps = &self.plan.steps;
        let only_gives_constants = steps.are_all_lookups()
            && steps.diverging.is_empty()
            && actions.iter().all(Action::is_result);
        if only_gives_constants && !actions.is_empty() {
            let runtime = &self.context.runtime;
            let matching = local("matching");
            let column = local("column");
            let value = self.run_steps(&[]);
            return quote!(#runtime::Lookups::new(#matching, |#column: usize| { #value }));
        }
        self.with_blocks(|blocks| {
            if steps.is_heavy && !self.has_jumps() {
                self.in_a_loop(blocks)
            } else {
                self.one_by_one(blocks)
            }
        })
    }

    /// Whether an action may `break` or `continue`, which a loop of ours would catch.
    pub(super) fn has_jumps(&self) -> bool {
        let table = self.table;
        let hooks = table.machine.iter().flat_map(|machine| &machine.hooks).map(|hook| &hook.code);
        let conditions = table.conditions.iter().map(|condition| &condition.stub);
        let mut codes = table.actions.iter().flat_map(Action::codes).chain(hooks).chain(conditions);
        codes.any(|code| code.mentions(&["break", "continue"]))
    }

    fn has_results(&self) -> bool {
        self.table.actions.iter().any(Action::is_result)
    }

    fn one_by_one(&self, blocks: Blocks) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let columns = 0..self.table.columns.len();
        let bodies =
            columns.clone().map(|column| match self.plan.steps.diverging.binary_search(&column) {
                Ok(_) => self.diverge(column, blocks),
                Err(_) => self.run(column, 0..self.table.actions.len(), blocks),
            });
        let numbers = columns.map(number);
        if !self.has_results() {
            return quote!(#(if #matching.contains(#numbers) #bodies)*);
        }
        quote!(#runtime::Results::new([#(
            if #matching.contains(#numbers) { #runtime::Some(#bodies) } else { #runtime::None }
        ),*]))
    }

    /// Holds each action once. Inside the labelled block, a `break` that a macro hides from
    /// [`Self::has_jumps`] is an error, and never ends this loop in place of the user's.
    fn in_a_loop(&self, blocks: Blocks) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let column = local("column");
        let results = local("results");
        let steps = self.run_steps(blocks);
        let fire = quote!('__dectab_column: { #steps });
        let each = quote!(while let #runtime::Some(#column) = #matching.pop_first());
        if !self.has_results() {
            return quote!(let mut #matching = #matching; #each { #[allow(unused_labels)] let () = #fire; });
        }
        let count = number(self.table.columns.len());
        quote! {
            let (mut #matching, mut #results) = (#matching, #runtime::Results::<_, #count>::NONE);
            #each { #[allow(unused_labels)] let #column = (#column, #fire); #results.set(#column.0, #column.1); }
            #results
        }
    }
}
