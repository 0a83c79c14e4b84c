//! Runs the actions of the chosen column.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::context::{RowBlocks, relocated, unlinted};
use super::expander::{Expander, local, number, numbered};
use crate::ids::{ActionId, ColumnId, OutputId};
use crate::plan::{Batch, arms};
use crate::syntax::{RowType, Value};
use crate::table::{Action, Ending, Output, Piece, Scope, Step, Work};

/// For each row below the line, a block for each of its outputs, or the one block of an `x` row.
pub(super) type Blocks<'a> = &'a [Vec<TokenStream>];

/// What the compiler is to make of code that diverges.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Divergence {
    /// It may go unnoticed, since what we put after it is no fault of the user's.
    Overlooked,
    /// It must be seen, since the column has no result.
    Seen,
}

impl Expander<'_> {
    pub(super) fn run_chosen(&self) -> TokenStream {
        let schedule = &self.plan.schedule;
        if schedule.is_all_lookups() && schedule.diverging.is_empty() {
            return self.run_batches(&[]);
        }
        self.with_blocks(|blocks| self.run_batches(blocks))
    }

    /// Has rustc check the `x` rows that no column runs, in a branch that moves nothing for good.
    pub(super) fn unused_actions(&self) -> TokenStream {
        let runtime = &self.context.runtime;
        let unused = self.table.actions.iter_enumerated().filter(|(_, action)| {
            action.ty().is_none() && action.picks.iter().all(Option::is_none)
        });
        let blocks = unused.map(|(id, action)| {
            let block = self.block(self.table.step(id, OutputId::default()), Divergence::Seen);
            self.context.on_line(action.location, block)
        });
        quote!(#(if false { #runtime::carry_on!(#blocks); #runtime::impossible() })*)
    }

    pub(super) fn with_blocks(&self, body: impl FnOnce(Blocks) -> TokenStream) -> TokenStream {
        let table = self.table;
        let mut rows: Vec<RowBlocks> = table
            .actions
            .iter()
            .map(|action| RowBlocks { location: action.location, blocks: Vec::new() })
            .collect();
        // In a table of `x` rows alone, only the user's own code follows, as it would in a `match`.
        let is_plain =
            !table.hits_all() && table.actions.iter().all(|action| action.ty().is_none());
        for step in table.steps() {
            let Some(row) = step.action() else { continue };
            let is_seen = is_plain && !self.deferred.holds.contains_key(&step.site);
            rows[row.index()].blocks.push(
                self.block(step, if is_seen { Divergence::Seen } else { Divergence::Overlooked }),
            );
        }
        self.context.with_blocks(rows, !table.has_bindings(), body)
    }

    /// Statements that run `column`, and then its value.
    pub(super) fn run_batches(&self, blocks: Blocks) -> TokenStream {
        let schedule = &self.plan.schedule;
        let all_rows: Vec<ActionId> = self.table.actions.indices().collect();
        let diverging = arms(self.table, &all_rows, &schedule.diverging);
        let diverging =
            diverging.iter().map(|arm| (&arm[..], self.diverge(arm[0], blocks))).collect();
        if schedule.returning.is_empty() {
            return self.switch(diverging, None);
        }
        let leave =
            (!schedule.diverging.is_empty()).then(|| self.switch(diverging, Some(quote!({}))));
        let statements = schedule.batches.iter().map(|batch| match batch {
            Batch::Lookup(row) => self.look_up(*row),
            Batch::Match(rows) => self.match_rows(rows, blocks),
        });
        let value = self.results(&all_rows).filter(|_| self.tail().is_none());
        let blends = self.blend_data();
        quote!(#leave #blends #(#statements)* #value)
    }

    /// The last row, if it alone gives the table's value. That then needs no variable, for each of
    /// which a debug build would keep room.
    pub(super) fn tail(&self) -> Option<ActionId> {
        let table = self.table;
        let row = table.actions.position(Action::is_result)?;
        let is_sealed = || {
            let mut steps = table.steps().filter(|step| step.action() == Some(row));
            steps.any(|step| {
                step.value_piece()
                    .is_some_and(|piece| self.deferred.holds.contains_key(&piece.site))
            })
        };
        let is_tail = row == table.actions.last_idx()
            && !table.hits_all()
            && !self.plan.schedule.drops_results
            && (self.deferred.holds.is_empty() || !is_sealed());
        is_tail.then_some(row)
    }

    fn match_rows(&self, rows: &[ActionId], blocks: Blocks) -> TokenStream {
        let groups = arms(self.table, rows, &self.plan.schedule.returning);
        let arms = groups.iter().map(|group| (&group[..], self.run(group[0], rows, blocks)));
        let switch = self.switch(arms.collect(), None);
        let tail = self.tail().filter(|row| rows.contains(row)).map(|row| &self.table.actions[row]);
        match (tail.and_then(|action| Some((action, action.ty()?))), self.results(rows)) {
            (Some((action, _)), _) if action.outputs.iter().all(names_its_type) => switch,
            (Some((_, ty)), name) => {
                let annotation = self.context.ty(ty);
                quote!(let #name: #annotation = #switch; #name)
            }
            (None, Some(results)) => quote!(let #results = #switch;),
            (None, None) => switch,
        }
    }

    /// A `match` on the column. With no `otherwise`, only the columns of `arms` can occur.
    fn switch(
        &self,
        mut arms: Vec<(&[ColumnId], TokenStream)>,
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

    pub(super) fn columns_pattern(&self, columns: &[ColumnId]) -> TokenStream {
        let patterns = columns.iter().map(|&column| {
            let literal = number(column);
            if column == self.table.columns.last_idx() {
                quote!(#literal..)
            } else {
                quote!(#literal)
            }
        });
        quote!(#(#patterns)|*)
    }

    /// A block that runs `rows` of `column`, and whose value is their results.
    pub(super) fn run(&self, column: ColumnId, rows: &[ActionId], blocks: Blocks) -> TokenStream {
        let runtime = &self.context.runtime;
        let statements = self.statements(column, rows, self.shared(column, blocks));
        let is_dropped = |row: &&ActionId| {
            self.table.actions[**row].is_result()
                && self.table.actions[**row].picks[column].is_none()
        };
        let dropped = rows.iter().filter(is_dropped).map(|&row| result(row));
        let value = self.results(rows).filter(|_| self.tail().is_none());
        self.with_bindings(
            column,
            quote!({ #statements #(let #dropped = #runtime::None;)* #value }),
        )
    }

    /// Finds each step's block among those that columns share, unless bindings change its seals.
    fn shared(
        &self,
        column: ColumnId,
        blocks: Blocks,
    ) -> impl Fn(ActionId, OutputId, Step) -> TokenStream {
        let has_own =
            !self.table.columns[column].binders.is_empty() && !self.deferred.holds.is_empty();
        move |row, pick, step| {
            if has_own {
                self.own_block(column, row, step, Divergence::Overlooked)
            } else {
                blocks[row.index()][pick.index()].clone()
            }
        }
    }

    fn own_block(
        &self,
        column: ColumnId,
        row: ActionId,
        step: Step,
        divergence: Divergence,
    ) -> TokenStream {
        let block = Expander { binding_column: Some(column), ..*self }.block(step, divergence);
        self.context.on_line(self.table.actions[row].location, block)
    }

    /// A block that runs `column`, and compiles only if it never ends.
    pub(super) fn diverge(&self, column: ColumnId, blocks: Blocks) -> TokenStream {
        let actions = &self.table.actions;
        let all_rows: Vec<ActionId> = actions.indices().collect();
        let script = self.table.script(column, None);
        let leaves_in_a_row = script.steps.last().is_some_and(|step| step.action().is_some());
        if script.ending == Ending::Leaves && leaves_in_a_row {
            let runtime = &self.context.runtime;
            let statements = self.statements(column, &all_rows, self.shared(column, blocks));
            return self.with_bindings(column, quote!({ #statements #runtime::impossible() }));
        }
        let statements = self.statements(column, &all_rows, |row, _, step| {
            self.own_block(column, row, step, Divergence::Seen)
        });

        let missing =
            actions.iter().find(|action| action.is_result() && action.picks[column].is_none());
        let location = missing.map_or(self.table.divider, |action| action.cell(column).location);
        let span = self.context.at(location);
        let runtime = relocated(self.context.runtime.clone(), span);
        let proof = quote_spanned!(span=> #runtime::diverge(if true { #statements } else { #runtime::any() }));
        self.with_bindings(column, self.context.on_line(location, proof))
    }

    /// The steps of `column` in `rows`. Those after an exit are there for rustc to check.
    fn statements(
        &self,
        column: ColumnId,
        rows: &[ActionId],
        block: impl Fn(ActionId, OutputId, Step) -> TokenStream,
    ) -> TokenStream {
        let runtime = &self.context.runtime;
        let script = self.table.script(column, None);
        let tail = self.tail();
        let statement = |&step: &Step| {
            let row = step.action().filter(|row| rows.binary_search(row).is_ok())?;
            let block = block(row, self.table.actions[row].picks[column]?, step);
            let name = result(row);
            Some(match step.work {
                Work::Give(..) if self.plan.schedule.drops_results => {
                    quote!(let #name = #runtime::Some(#block);)
                }
                Work::Give(..) if tail == Some(row) => block,
                Work::Give(..) => quote!(let #name = #block;),
                Work::Run(_) | Work::Assign(_) => quote!(#block;),
            })
        };
        script.steps.iter().chain(&script.skipped).filter_map(statement).collect()
    }

    /// The variables of the `->` rows among `rows`: none, one or a tuple.
    pub(super) fn results(&self, rows: &[ActionId]) -> Option<TokenStream> {
        let results = rows.iter().filter(|&&row| self.table.actions[row].is_result());
        match &results.map(|&row| result(row)).collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some(quote!(#only)),
            several => Some(quote!((#(#several),*))),
        }
    }

    /// A block that does `step`, and whose value is its result.
    pub(super) fn block(&self, step: Step, divergence: Divergence) -> TokenStream {
        let name = local("value");
        let guarded = |piece: Option<Piece>,
                       code: TokenStream,
                       statement: &dyn Fn(TokenStream) -> TokenStream| {
            let runtime = &self.context.runtime;
            match (piece, divergence) {
                (None, _) => statement(code),
                (Some(piece), Divergence::Seen) => {
                    [self.seals(piece.site).0, statement(code)].into_iter().collect()
                }
                (Some(piece), Divergence::Overlooked) if piece.effects.may_diverge() => {
                    self.sealed(piece.site, statement(quote!(#runtime::carry_on!(#code))))
                }
                (Some(piece), Divergence::Overlooked) => self.sealed(piece.site, statement(code)),
            }
        };
        let value = |output: &Output, ty: &RowType| {
            let span = self.context.at(ty.location);
            let annotation = self.context.ty(ty);
            guarded(
                step.value_piece(),
                self.output(output, ty),
                &|value| quote_spanned!(span=> let #name: #annotation = #value;),
            )
        };
        match step.work {
            Work::Run(statement) => {
                let span = self.context.at(statement.code.location);
                let code = self.context.code(&statement.code);
                let block = quote_spanned!(span=> { #code; });
                let is_bare = !self.deferred.holds.contains_key(&step.site)
                    && (divergence == Divergence::Seen || !statement.effects.may_diverge());
                if is_bare {
                    return block;
                }
                let body =
                    guarded(step.stub_piece(), block, &|block| quote_spanned!(span=> #block;));
                quote_spanned!(span=> { #body })
            }
            Work::Assign(store) => {
                let span = self.context.at(store.target.code.location);
                let place = self.context.code(&store.target.code);
                if let Some(ty) = store.ty.filter(|_| names_its_type(store.value)) {
                    let value = self.output(store.value, ty);
                    let assignment =
                        self.sealed(step.site, quote_spanned!(span=> #place = #value;));
                    return quote_spanned!(span=> { #assignment });
                }
                let value = store.ty.map(|ty| value(store.value, ty));
                let assignment = self.sealed(step.site, quote_spanned!(span=> #place = #name;));
                quote_spanned!(span=> { #value #assignment })
            }
            Work::Give(output, ty) if step.action() == self.tail() => {
                let value = guarded(step.value_piece(), self.output(output, ty), &|value| value);
                quote_spanned!(self.context.at(ty.location)=> { #value })
            }
            Work::Give(output, ty) => {
                let value = value(output, ty);
                quote_spanned!(self.context.at(ty.location)=> { #value #name })
            }
        }
    }

    pub(super) fn output(&self, output: &Output, ty: &RowType) -> TokenStream {
        let code = self.context.code(&output.code);
        let span = self.context.span(output.code.location);
        match output.scope {
            Scope::Path | Scope::Variant => code,
            // A variable of that name must not pass for a constant.
            Scope::Constants => {
                quote_spanned!(self.context.at(output.code.location)=> const { #code })
            }
            // Stable Rust has no `<Type>::Variant { .. }`.
            Scope::Type if output.code.text.ends_with('}') => {
                let path = unlinted(self.context.tokens(&ty.path));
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

/// Whether `output` is a variant of the row's type, and so needs no variable to have that type.
pub(super) fn names_its_type(output: &Output) -> bool {
    let is_variant = |value: &Value| matches!(value, Value::Name(name) if !name.is_shouted());
    output.scope == Scope::Type && output.constant().is_some_and(is_variant)
}

/// The variable that holds the value of the `->` row `row`.
pub(super) fn result(row: ActionId) -> Ident {
    numbered("result", row)
}
