//! Makes rustc prove what depends on the variants of an enum, which a macro cannot see.
//!
//! Each proof is a `match` in a closure that is never called. That one row is closed needs no
//! closure: its own `match` simply has no `_` arm.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::classify::{Row, inert_arm};
use super::{Expander, numbered};
use crate::check::{Deferred, Reachable, Waiting};
use crate::report;
use crate::source::Place;
use crate::table::{Claim, Property, Values};

impl Expander<'_> {
    pub(super) fn proofs(&self, deferred: &Deferred) -> TokenStream {
        let is_closed = |&row: &usize| deferred.is_closed(row);
        let closed = deferred.closed.iter().filter(|rows| !rows.iter().any(is_closed));
        let reachable = deferred.reachable.iter().filter_map(|column| self.prove_reachable(column));
        let spellings =
            self.table.properties.iter().filter_map(|property| self.prove_spellings(property));
        let closed = closed
            .map(|rows| self.prove_one_closed(rows, self.table.conditions[rows[0]].stub.place));
        closed.chain(self.prove_properties(deferred)).chain(reachable).chain(spellings).collect()
    }

    /// rustc points at the property, and names the variants that break it as not covered.
    fn prove_properties(&self, deferred: &Deferred) -> impl Iterator<Item = TokenStream> {
        let is_implied = |rows: &Vec<usize>| {
            let is_within = |other: &Vec<usize>| other.iter().all(|row| rows.contains(row));
            let mut others = deferred.closed_for_property.keys().filter(|&other| other != rows);
            deferred.closed.iter().any(is_within) || others.any(is_within)
        };
        let open = deferred.closed_for_property.iter().filter(move |(rows, _)| !is_implied(rows));
        open.map(|(rows, &place)| self.prove_one_closed(rows, place))
    }

    /// A property compares values by name, so each name must exist and mean a value of its own.
    fn prove_spellings(&self, property: &Property) -> Option<TokenStream> {
        let Claim::Has(_, values) = &property.claim else { return None };
        let Values { ty, domain, .. } = &**values;
        domain.named().next()?;
        let row = Row { number: 0, domain, ty };
        let span = self.context.at(property.place);
        let value = numbered("value", 0);
        let referent = self.context.referent(ty);
        let (parameter, subject) =
            if row.is_text() { (quote!(str), quote!(#value)) } else { (referent, quote!(*#value)) };
        let proof = self.match_classes(row, &subject, domain.len(), span);
        let closure = self.context.on_line(property.place, quote!(|#value: &#parameter| #proof));
        Some(quote!(let _ = #closure;))
    }

    /// "Some row has a named value" is exhaustive exactly if one of the rows is closed.
    fn prove_one_closed(&self, rows: &[usize], place: Place) -> TokenStream {
        let subject = self.subject(rows, place);
        let pattern = self.some_row_is_named(rows);
        let inert = inert_arm(&quote!({}));
        let proof = quote!(match #subject { #[allow(unreachable_patterns)] #pattern => {} #inert });
        self.closure(&rows.iter().copied().collect(), place, &proof)
    }

    /// After an arm for "in each set some row has a named value", `_` is reachable exactly if the
    /// column is.
    fn prove_reachable(&self, Reachable { what, if_open }: &Reachable) -> Option<TokenStream> {
        /// rustc's check can take time exponential in this. A column with so many chances stands.
        const MOST_SETS: usize = 12;
        if if_open.len() > MOST_SETS {
            return None;
        }
        let place = match *what {
            Waiting::Column(column) => self.table.columns[column].place,
            Waiting::Premise(place) => place,
        };
        let subjects = if_open.iter().map(|rows| self.subject(rows, place));
        let patterns = if_open.iter().map(|rows| self.some_row_is_named(rows));
        let rows: BTreeSet<usize> = if_open.iter().flatten().copied().collect();
        let types = rows.iter().filter_map(|&row| self.table.conditions[row].ty.as_ref());
        let types = report::quoted_list(types.map(|ty| &ty.text).collect::<BTreeSet<_>>());
        let reason = self.context.prefix(place)
            + &match *what {
                Waiting::Column(column) => {
                    report::unreachable_column(&self.table.column_ref(column), &types)
                }
                Waiting::Premise(_) => report::vacuous_for_want_of(&types),
            };
        let wildcard = quote_spanned!(self.context.span(place)=> _);
        let proof = quote_spanned!(self.context.at(place)=> match (#(#subjects,)*) {
            #[allow(unreachable_patterns)] (#(#patterns,)*) => {}
            #[deny(unreachable_patterns, reason = #reason)] #wildcard => {}
        });
        Some(self.closure(&rows, place, &proof))
    }

    fn row(&self, row: usize) -> Option<Row<'_>> {
        let condition = &self.table.conditions[row];
        Some(Row { number: row, domain: &condition.domain, ty: condition.ty.as_ref()? })
    }

    fn subject(&self, rows: &[usize], place: Place) -> TokenStream {
        let values = rows.iter().map(|&row| numbered("value", row));
        quote_spanned!(self.context.at(place)=> (#(#values,)*))
    }

    fn some_row_is_named(&self, rows: &[usize]) -> TokenStream {
        let alternative = |&named: &usize| {
            let cell = |&row: &usize| {
                if let Some(row) = self.row(row).filter(|_| row == named) {
                    let patterns = (0..row.domain.len() - 1).map(|class| self.pattern(row, class));
                    quote!(&(#((#patterns))|*))
                } else {
                    quote!(_)
                }
            };
            let cells = rows.iter().map(cell);
            quote!((#(#cells,)*))
        };
        let alternatives = rows.iter().map(alternative);
        quote!(#(#alternatives)|*)
    }

    fn closure(&self, rows: &BTreeSet<usize>, place: Place, proof: &TokenStream) -> TokenStream {
        let typed =
            || rows.iter().filter_map(|&row| Some((numbered("value", row), self.row(row)?)));
        let parameters = typed().map(|(value, row)| {
            let ty = self.context.referent(row.ty);
            quote!(#value: &#ty)
        });
        let constants = typed().map(|(_, row)| self.constants(row));
        let closure = quote!({ #(#constants)* |#(#parameters),*| #proof });
        let closure = self.context.on_line(place, closure);
        quote!(#[allow(unused_parens, overlapping_range_endpoints, clippy::all, clippy::pedantic)] let _ = #closure;)
    }
}
