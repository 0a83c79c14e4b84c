//! Puts the parts of an expansion in order.

use proc_macro2::TokenStream;
use quote::quote;

use super::expander::Expander;
use super::{Context, errors};
use crate::check::Deferred;
use crate::finding::Finding;
use crate::plan::Plan;
use crate::table::Table;

/// The statements of a block whose value is the table's. rustc reports `findings` beside its own.
pub(crate) fn expand(
    context: &Context,
    table: &Table,
    deferred: &Deferred,
    plan: &Plan,
    findings: &[Finding],
) -> TokenStream {
    let context = &context.with_seals(table, deferred);
    let expander = Expander { context, table, deferred, plan, binding_column: None };
    let errors = errors::beside_expansion(context, table, findings);
    let proofs = expander.proofs();
    let selection = [
        expander.select(),
        expander.check_assumptions(),
        expander.trace(),
        expander.unused_actions(),
    ];
    let selection: TokenStream = selection.into_iter().collect();
    let actions =
        if table.hits_all() { expander.run_all_matching() } else { expander.run_chosen() };
    let body = if let Some(machine) = &table.machine {
        expander.run_machine(machine, &selection, &actions)
    } else {
        quote!(#selection #actions)
    };
    quote!(#errors #proofs #body)
}
