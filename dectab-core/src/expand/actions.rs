//! Runs the actions of the chosen column.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::context::Pieces;
use super::{Expander, local, number, numbered};
use crate::plan::{Step, arms};
use crate::syntax::RowType;
use crate::table::{Action, Effect, Output, Scope};

/// For each row below the line, a block for each of its outputs, or the one block of an `x` row.
pub(super) type Blocks<'a> = &'a [Vec<TokenStream>];

impl Expander<'_> {
    pub(super) fn run_chosen(&self) -> TokenStream {
        let steps = &self.plan.steps;
        if steps.are_all_lookups() && steps.diverging.is_empty() {
            return self.run_steps(&[]);
        }
        self.with_blocks(|blocks| self.run_steps(blocks))
    }

    /// Has rustc check the `x` rows that no column runs, in a branch that moves nothing for good.
    pub(super) fn unused_actions(&self) -> TokenStream {
        let unused =
            self.table.actions.iter().filter(|action| action.picks.iter().all(Option::is_none));
        let blocks = unused.flat_map(|action| {
            self.blocks(action).into_iter().map(|block| self.context.on_line(action.place, block))
        });
        quote!(#(if false { #blocks; #[allow(unreachable_code)] loop {} })*)
    }

    pub(super) fn with_blocks(&self, body: impl FnOnce(Blocks) -> TokenStream) -> TokenStream {
        let pieces = |action: &Action| Pieces { place: action.place, blocks: self.blocks(action) };
        self.context.with_pieces(self.table.actions.iter().map(pieces).collect(), body)
    }

    /// Statements that run `column`, and then its value.
    pub(super) fn run_steps(&self, blocks: Blocks) -> TokenStream {
        let steps = &self.plan.steps;
        let all_rows = 0..self.table.actions.len();
        let diverging = arms(self.table, all_rows.clone(), &steps.diverging);
        let diverging =
            diverging.iter().map(|arm| (&arm[..], self.diverge(arm[0], blocks))).collect();
        if steps.returning.is_empty() {
            return self.switch(diverging, None);
        }
        let leave = (!steps.diverging.is_empty()).then(|| self.switch(diverging, Some(quote!({}))));
        let statements = steps.sequence.iter().map(|step| match step {
            Step::Lookup(row) => self.look_up(*row),
            Step::Match(rows) => self.match_rows(rows.clone(), blocks),
        });
        let value = self.results(all_rows);
        let blends = self.blend_data();
        quote!(#leave #blends #(#statements)* #value)
    }

    fn match_rows(&self, rows: Range<usize>, blocks: Blocks) -> TokenStream {
        let groups = arms(self.table, rows.clone(), &self.plan.steps.returning);
        let arm = |group: &'_ Vec<usize>| self.run(group[0], rows.clone(), blocks);
        let switch =
            self.switch(groups.iter().map(|group| (&group[..], arm(group))).collect(), None);
        if self.table.actions[rows.clone()].iter().any(Action::is_result) {
            let results = self.results(rows);
            quote!(let #results = #switch;)
        } else {
            switch
        }
    }

    /// A `match` on the column. With no `otherwise`, only the columns of `arms` can occur.
    fn switch(
        &self,
        mut arms: Vec<(&[usize], TokenStream)>,
        mut otherwise: Option<TokenStream>,
    ) -> TokenStream {
        if otherwise.is_none() {
            let fallback = (0..arms.len()).max_by_key(|&arm| arms[arm].0.last());
            otherwise = fallback.map(|arm| arms.remove(arm).1);
        }
        let arms = arms.into_iter().map(|(columns, body)| {
            let pattern = self.columns_pattern(columns);
            quote!(#pattern => #body)
        });
        let column = local("column");
        quote!(match #column { #(#arms,)* _ => #otherwise, })
    }

    pub(super) fn columns_pattern(&self, columns: &[usize]) -> TokenStream {
        let patterns = columns.iter().map(|&column| {
            let literal = number(column);
            if column + 1 == self.table.columns.len() {
                quote!(#literal..)
            } else {
                quote!(#literal)
            }
        });
        quote!(#(#patterns)|*)
    }

    /// A block that runs `rows` of `column`, and whose value is their results.
    pub(super) fn run(&self, column: usize, rows: Range<usize>, blocks: Blocks) -> TokenStream {
        let statements = self.statements(column, rows.clone(), blocks);
        let value = self.results(rows);
        quote!({ #statements #value })
    }

    /// A block that runs `column`, and compiles only if it never ends.
    pub(super) fn diverge(&self, column: usize, blocks: Blocks) -> TokenStream {
        let actions = &self.table.actions;
        let statements = self.statements(column, 0..actions.len(), blocks);
        let missing =
            actions.iter().find(|action| action.is_result() && action.picks[column].is_none());
        let place = missing.map_or(self.table.divider, |action| action.cells[column].place);
        let span = self.context.at(place);
        let never = local("never");
        let runtime = super::context::respan_location(self.context.runtime.clone(), span);
        let proof = quote_spanned!(span=> {
            #[allow(clippy::diverging_sub_expression)]
            let #never: #runtime::ResultOrDivergingAction = { #statements };
            match #never {}
        });
        self.context.on_line(place, proof)
    }

    fn statements(&self, column: usize, rows: Range<usize>, blocks: Blocks) -> TokenStream {
        let statement = |row: usize| {
            let action = &self.table.actions[row];
            let block = &blocks[row][action.picks[column]?];
            let name = result(row);
            Some(if action.is_result() { quote!(let #name = #block;) } else { quote!(#block;) })
        };
        rows.filter_map(statement).collect()
    }

    /// The variables of the `->` rows among `rows`: none, one or a tuple.
    fn results(&self, rows: Range<usize>) -> Option<TokenStream> {
        match &rows
            .filter(|&row| self.table.actions[row].is_result())
            .map(result)
            .collect::<Vec<_>>()[..]
        {
            [] => None,
            [only] => Some(quote!(#only)),
            several => Some(quote!((#(#several),*))),
        }
    }

    fn blocks(&self, action: &Action) -> Vec<TokenStream> {
        let span = self.context.at(action.place);
        match &action.effect {
            Effect::Run(code) => {
                let code = self.context.code(code);
                vec![quote_spanned!(span=> { #code; })]
            }
            Effect::Assign(place, ty) => {
                let place = self.context.code(place);
                let values = action.outputs.iter().map(|output| self.typed(output, ty));
                values.map(|value| quote_spanned!(span=> { #place = #value; })).collect()
            }
            Effect::Give(ty) => {
                action.outputs.iter().map(|output| self.typed(output, ty)).collect()
            }
        }
    }

    /// A block whose value is `output`, coerced to the row's type.
    pub(super) fn typed(&self, output: &Output, ty: &RowType) -> TokenStream {
        let name = local("value");
        let value = self.output(output, ty);
        let span = self.context.at(ty.place);
        let ty = self.context.ty(ty);
        let may_diverge =
            output.constant.is_none().then(|| quote!(#[allow(clippy::diverging_sub_expression)]));
        quote_spanned!(span=> { #may_diverge let #name: #ty = #value; #name })
    }

    pub(super) fn output(&self, output: &Output, ty: &RowType) -> TokenStream {
        let code = self.context.code(&output.code);
        let span = self.context.span(output.code.place);
        match output.scope {
            Scope::Path => code,
            // A variable of that name must not pass for a constant.
            Scope::Constants => {
                quote_spanned!(self.context.at(output.code.place)=> const { #code })
            }
            Scope::Type if output.constant.is_none() => {
                let path = self.context.tokens(&ty.path);
                quote_spanned!(span=> #path::#code)
            }
            Scope::Type => {
                let referent = self.context.referent(ty);
                let borrows = (0..ty.references).map(|_| quote!(&));
                quote_spanned!(span=> #(#borrows)* <#referent>::#code)
            }
        }
    }
}

/// The variable that holds the value of the `->` row `row`.
pub(super) fn result(row: usize) -> Ident {
    numbered("result", row)
}
