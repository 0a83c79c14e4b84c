//! Runs every matching column, for `hit = "all"`.

use proc_macro2::TokenStream;
use quote::quote;

use super::actions::Blocks;
use super::expander::{Expander, local, number};
use super::lookup::is_literal;
use crate::ids::{ActionId, ColumnId};
use crate::plan::Selector;
use crate::syntax::Optimize;
use crate::table::{Action, Mode, Piece};

impl Expander<'_> {
    pub(super) fn run_all_matching(&self) -> TokenStream {
        let actions = &self.table.actions;
        let schedule = &self.plan.schedule;
        let only_gives_constants = schedule.is_all_lookups()
            && schedule.diverging.is_empty()
            && actions.iter().all(Action::is_result);
        // A few small results side by side are added up with no loop.
        let is_tiny = matches!(self.plan.selector, Selector::Chain(_))
            && self.table.options.optimize == Optimize::Speed
            && actions.iter().flat_map(|action| &action.outputs).all(is_literal);
        if only_gives_constants && !actions.is_empty() && !is_tiny {
            let runtime = &self.context.runtime;
            let matching = local("matching");
            let column = local("column");
            let value = self.run_batches(&[]);
            return quote!(#runtime::Lookups::new(#matching, |#column: usize| { #value }));
        }
        let needs_loop = schedule.is_heavy && !self.has_jumps() && !self.may_move_once();
        self.with_blocks(
            |blocks| if needs_loop { self.in_a_loop(blocks) } else { self.one_by_one(blocks) },
        )
    }

    /// Whether some code may `break` or `continue`, which a loop of ours would catch.
    pub(super) fn has_jumps(&self) -> bool {
        self.table.pieces().chain(self.table.refusals()).any(|piece| piece.effects.jumps)
    }

    /// Whether code that only one column runs may move a variable, which a loop would not allow.
    fn may_move_once(&self) -> bool {
        let may_move =
            |piece: Piece| piece.effects.accesses.iter().any(|access| access.mode > Mode::Read);
        self.table.steps().any(|step| {
            let Some(row) = step.action() else { return false };
            let is_once = self.table.actions[row].picks.iter().flatten().count() == 1;
            step.value_piece().is_some_and(may_move)
                || is_once && step.stub_piece().is_some_and(may_move)
        })
    }

    fn one_by_one(&self, blocks: Blocks) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let all_rows: Vec<ActionId> = self.table.actions.indices().collect();
        let fire = |column: ColumnId| {
            let index = number(column);
            let body = match self.plan.schedule.diverging.binary_search(&column) {
                Ok(_) => self.diverge(column, blocks),
                Err(_) if !self.table.has_results() => self.run(column, &all_rows, blocks),
                Err(_) => {
                    let value = self.run(column, &all_rows, blocks);
                    quote!(#runtime::Some(#value))
                }
            };
            quote!(if #matching.contains(#index) { #body })
        };
        let columns = self.table.columns.indices().map(fire);
        if self.table.has_results() {
            quote!(#runtime::Results::new([#(#columns else { #runtime::None }),*]))
        } else {
            columns.collect()
        }
    }

    /// Holds each action once. Inside the labelled block, a `break` that a macro hides from
    /// [`Self::has_jumps`] is an error, and never ends this loop in place of the user's.
    fn in_a_loop(&self, blocks: Blocks) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let column = local("column");
        let results = local("results");
        let value = local("value");
        let batches = self.run_batches(blocks);
        let fire = quote!('__dectab_column: { #batches });
        let each = quote!(while let #runtime::Some(#column) = #matching.pop_first());
        if !self.table.has_results() {
            return quote!(let mut #matching = #matching; #each { let () = #fire; });
        }
        let count = number(self.table.columns.len());
        quote! {
            let mut #matching = #matching;
            let mut #results = #runtime::Results::<_, #count>::NONE;
            #each { let #value = #fire; #results.set(#column, #value); }
            #results
        }
    }
}
