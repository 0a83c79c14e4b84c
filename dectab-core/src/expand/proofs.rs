//! Makes rustc prove what the checks deferred, above all what depends on the variants of an enum.
//!
//! Each proof about variants is a `match` in a closure that is never called. That one row is
//! closed needs no closure: its own `match` simply has no `_` arm.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::arms::is_parameter;
use super::expander::{Expander, ValueRow, numbered};
use crate::check::{Doubt, Need, Reachable, Waiting};
use crate::ids::RowId;
use crate::location::Location;
use crate::report;
use crate::table::{Claim, Class, Property, Values};

impl Expander<'_> {
    pub(super) fn proofs(&self) -> TokenStream {
        let deferred = self.deferred;
        let mut proofs = self.prove_unambiguous();
        proofs.extend(
            deferred.least_empty().filter_map(|(doubts, need)| self.prove_one_empty(doubts, need)),
        );
        for reachable in &deferred.reachable {
            proofs.extend(self.prove_constants_reach(reachable));
            proofs.extend(self.prove_variants_reach(reachable));
        }
        proofs.extend(
            self.table.properties.iter().filter_map(|property| self.prove_spellings(property)),
        );
        proofs
    }

    /// A property compares values by name, so each name must exist and mean a value of its own.
    fn prove_spellings(&self, property: &Property) -> Option<TokenStream> {
        let Claim::Has(_, values) = &property.claim else { return None };
        let Values { ty, domain, .. } = &**values;
        domain.named().next()?;
        let row = ValueRow { id: RowId::default(), domain, ty };
        let value = numbered("value", row.id);
        let parameter = if row.is_text() { quote!(str) } else { self.context.referent(ty) };
        let subject = if row.is_text() { quote!(#value) } else { quote!(*#value) };
        let proof =
            self.match_classes(row, &subject, domain.len(), self.context.at(property.location));
        let closure = self.context.on_line(property.location, quote!(|#value: &#parameter| #proof));
        Some(quote!(let _ = #closure;))
    }

    fn prove_one_empty(&self, doubts: &[Doubt], need: Need) -> Option<TokenStream> {
        let location = match need {
            Need::Property(location) => location,
            Need::NoGap | Need::NoOverlap => self.table.conditions[doubts[0].row].stub.location,
        };
        let (of_constants, of_variants) = self.sorted(doubts);
        // rustc cannot prove "this or that" across both kinds, so one of them has to do. Most
        // constants lie outside most ranges.
        let is_inside = |doubt: &Doubt| {
            matches!(self.table.domain(doubt.row).classes[doubt.class], Class::Inside { .. })
        };
        if of_variants.is_empty() || of_constants.iter().any(is_inside) {
            let tests = of_constants.iter().filter_map(|&doubt| self.is_inhabited(doubt));
            let facts = self.facts_in_doubt(&of_constants);
            let message = match need {
                Need::NoGap => report::gap_by_constants(&facts),
                Need::NoOverlap => report::overlap_by_constants(&facts),
                Need::Property(_) => report::broken_by_constants(&facts),
            };
            return Some(self.assert(&quote!(!(#(#tests)&&*)), &of_constants, location, &message));
        }
        if doubts.iter().any(|doubt| self.deferred.is_closed(self.table, doubt.row)) {
            return None;
        }
        // "Some row has a named value" is exhaustive exactly if one of the rows is closed. If not,
        // rustc names the variants that are not covered.
        let subject = self.subject(&of_variants, location);
        let pattern = self.some_row_is_named(&of_variants);
        let inert = Self::inert_arm(&quote!({}));
        let import = self.inert_import();
        let closure = self
            .closure(&of_variants, &quote!({ #import match #subject { #pattern => {} #inert } }));
        let closure = self.context.on_line(location, closure);
        Some(quote!(let _ = #closure;))
    }

    /// The doubts about constants, and those about variants.
    fn sorted(&self, doubts: &[Doubt]) -> (Vec<Doubt>, Vec<Doubt>) {
        doubts.iter().partition(|doubt| self.table.domain(doubt.row).rest() != Some(doubt.class))
    }

    fn facts_in_doubt(&self, doubts: &[Doubt]) -> Vec<String> {
        doubts.iter().map(|doubt| self.table.domain(doubt.row).fact(doubt.class)).collect()
    }

    fn location_of(&self, waiting: Waiting) -> Location {
        match waiting {
            Waiting::Column(column) => self.table.columns[column].location,
            Waiting::Premise(location) => location,
        }
    }

    fn prove_constants_reach(
        &self,
        Reachable { what, if_inhabited }: &Reachable,
    ) -> Option<TokenStream> {
        let sets: Vec<Vec<Doubt>> =
            if_inhabited.iter().map(|doubts| self.sorted(doubts).0).collect();
        if sets.iter().any(Vec::is_empty) {
            return None;
        }
        let chances = sets.iter().map(|doubts| {
            let tests = doubts.iter().filter_map(|&doubt| self.is_inhabited(doubt));
            quote!(#(#tests)&&*)
        });
        let facts: Vec<Vec<String>> =
            sets.iter().map(|doubts| self.facts_in_doubt(doubts)).collect();
        let message = match *what {
            Waiting::Column(column) => {
                report::dead_by_constants(&self.table.column_ref(column), &facts)
            }
            Waiting::Premise(_) => report::vacuous_by_constants(&facts),
        };
        Some(self.assert(
            &quote!(#(#chances)||*),
            &sets.concat(),
            self.location_of(*what),
            &message,
        ))
    }

    /// After an arm for "in each set some row has a named value", `_` is reachable exactly if the
    /// column is.
    fn prove_variants_reach(
        &self,
        Reachable { what, if_inhabited }: &Reachable,
    ) -> Option<TokenStream> {
        /// rustc's check can take time exponential in this. A column with so many chances stands.
        const MOST_SETS: usize = 12;
        let sets: Vec<Vec<Doubt>> =
            if_inhabited.iter().map(|doubts| self.sorted(doubts).1).collect();
        if sets.len() > MOST_SETS || sets.iter().any(Vec::is_empty) {
            return None;
        }
        let location = self.location_of(*what);
        let subjects = sets.iter().map(|doubts| self.subject(doubts, location));
        let patterns = sets.iter().map(|doubts| self.some_row_is_named(doubts));
        let doubts = sets.concat();
        let types = doubts.iter().filter_map(|doubt| Some(&self.value_row(doubt.row)?.ty.text));
        let types = report::quoted_list(types.collect::<BTreeSet<_>>());
        let reason = self.context.prefix(location)
            + &match *what {
                Waiting::Column(column) => {
                    report::unreachable_column(&self.table.column_ref(column), &types)
                }
                Waiting::Premise(_) => report::vacuous_for_want_of(&types),
            };
        let wildcard = quote_spanned!(self.context.span(location)=> _);
        let proof = quote_spanned!(self.context.at(location)=> match (#(#subjects,)*) {
            (#(#patterns,)*) => {}
            #[deny(unreachable_patterns, reason = #reason)] #wildcard => {}
        });
        let closure = self.context.on_line(location, self.closure(&doubts, &proof));
        Some(quote!(let _ = #closure;))
    }

    fn subject(&self, doubts: &[Doubt], location: Location) -> TokenStream {
        let values = doubts.iter().map(|doubt| numbered("value", doubt.row));
        quote_spanned!(self.context.at(location)=> (#(#values,)*))
    }

    fn some_row_is_named(&self, doubts: &[Doubt]) -> TokenStream {
        let runtime = &self.context.runtime;
        let alternative = |named: &Doubt| {
            let cell = |doubt: &Doubt| {
                let Some(row) = self.value_row(doubt.row).filter(|_| doubt == named) else {
                    return quote!(_);
                };
                let has_pattern = |class: &Class| match class {
                    Class::Named(named) => !is_parameter(row, named),
                    Class::Truth(_) | Class::Interval(_) | Class::Text(_) => true,
                    Class::Inside { .. } | Class::Rest => false,
                };
                let classes =
                    row.domain.classes.iter_enumerated().filter(|(_, class)| has_pattern(class));
                let patterns = classes.map(|(class, _)| self.pattern(row, class));
                quote!(#(#runtime::borrowed!(#patterns))|*)
            };
            let cells = doubts.iter().map(cell);
            quote!(#runtime::tuple!(#(#cells),*))
        };
        let alternatives = doubts.iter().map(alternative);
        quote!(#(#alternatives)|*)
    }

    fn closure(&self, doubts: &[Doubt], proof: &TokenStream) -> TokenStream {
        let rows: BTreeSet<RowId> = doubts.iter().map(|doubt| doubt.row).collect();
        let rows = || rows.iter().filter_map(|&row| self.value_row(row));
        let parameters = rows().map(|row| {
            let value = numbered("value", row.id);
            let ty = self.context.referent(row.ty);
            quote!(#value: &#ty)
        });
        let constants = rows().map(|row| self.constant_items(row));
        quote!({ #(#constants)* |#(#parameters),*| #proof })
    }
}
