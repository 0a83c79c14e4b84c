//! The last stage: a plan becomes Rust.
//!
//! An expansion has no loop, label or closure around the user's code, so that `break`, `return`,
//! `?` and `.await` in an action mean what they would mean in a `match`.

mod actions;
mod all;
mod classify;
mod context;
pub(crate) mod errors;
mod facts;
mod lookup;
mod machine;
mod proofs;
mod ranges;
mod select;
mod stores;
mod trace;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::check::Deferred;
use crate::plan::{self, Plan};
use crate::syntax::Hit;
use crate::table::Table;

pub(crate) use context::Context;

struct Expander<'a> {
    context: &'a Context<'a>,
    table: &'a Table,
    plan: &'a Plan,
}

/// The statements of a block whose value is the table's.
pub(crate) fn expand(
    context: &Context,
    table: &Table,
    plan: &Plan,
    deferred: &Deferred,
) -> TokenStream {
    let expander = Expander { context, table, plan };
    let proofs = expander.proofs(deferred);
    let select = expander.select();
    let trace = expander.trace();
    let unused = expander.unused_actions();
    let selection = quote!(#select #trace #unused);
    let actions = match table.options.hit {
        Hit::All => expander.run_all_matching(),
        Hit::First | Hit::Unique => expander.run_chosen(),
    };
    let body = if let Some(machine) = &table.machine {
        expander.run_machine(machine, &selection, &actions, deferred.most_evaluations)
    } else {
        quote!(#selection #actions)
    };
    if table.options.hit != Hit::All
        && table.actions.iter().all(|action| action.effect.ty().is_none())
    {
        return quote!(#proofs #body);
    }
    // A cell may diverge, and what we put after it is no fault of the user's.
    quote!(#proofs match () { #[allow(unreachable_code)] () => { #body } })
}

/// A variable of the expansion. Hygiene hides it from the user's variables, and the prefix from
/// the user's constants, which hygiene does not cover.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__dectab_{name}"), Span::mixed_site())
}

fn numbered(name: &str, number: usize) -> Ident {
    local(&format!("{name}_{number}"))
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// One byte string for many numbers, which rustc reads far faster than an array of literals.
/// Returns the bytes per number too.
fn number_table(values: &[usize]) -> (Literal, Literal) {
    let width = plan::bytes_for(values.iter().copied().max().unwrap_or(0));
    let mut bytes = Vec::with_capacity(values.len() * width);
    for value in values {
        bytes.extend_from_slice(&value.to_le_bytes()[..width]);
    }
    (Literal::byte_string(&bytes), number(width))
}
