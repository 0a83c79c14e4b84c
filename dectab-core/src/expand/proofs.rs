//! Makes rustc prove what the checks deferred, above all what depends on the variants of an enum.
//!
//! Each proof about variants is a `match` in a closure that is never called. That one row is
//! closed needs no closure: its own `match` simply has no `_` arm.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::arms::is_parameter;
use super::constants::Uncertain;
use super::expander::{Expander, ValueRow, local};
use crate::check::{Doubt, Need, Reachable, Waiting};
use crate::ids::RowId;
use crate::location::Location;
use crate::report;
use crate::table::{Claim, Class, Property, Values};

impl Uncertain<'_> {
    fn key(&self) -> [usize; 3] {
        [self.row.id.index(), self.row.position.index(), self.class.index()]
    }

    /// In a proof, the variable that refers to its row's value, or to its field.
    fn value(&self) -> Ident {
        local(&format!("value_{}_{}", self.row.id.index(), self.row.position.index()))
    }
}

impl Expander<'_> {
    pub(super) fn proofs(&self) -> TokenStream {
        let Self { table, deferred, .. } = self;
        let mut proofs = self.prove_unambiguous();
        proofs.extend(table.axioms.iter().map(|axiom| self.prove_axiom(axiom)));
        for row in table.conditions.indices() {
            proofs.extend(self.prove_flags(row));
            proofs.extend(self.prove_patterns(row));
        }
        let mut proved = HashSet::new();
        for (doubts, need) in deferred.least_empty() {
            let doubts = self.uncertain(doubts);
            // Many shapes can hang on one field.
            if proved.insert(doubts.iter().map(Uncertain::key).collect::<Vec<_>>()) {
                proofs.extend(self.prove_one_empty(&doubts, need));
            }
        }
        for Reachable { what, if_inhabited } in &deferred.reachable {
            let mut seen = HashSet::new();
            let mut sets: Vec<_> =
                if_inhabited.iter().map(|doubts| self.uncertain(doubts)).collect();
            sets.retain(|doubts| {
                seen.insert(doubts.iter().map(Uncertain::key).collect::<Vec<_>>())
            });
            proofs.extend(self.prove_constants_reach(*what, &sets));
            proofs.extend(self.prove_variants_reach(*what, &sets));
        }
        proofs.extend(deferred.inhabited.iter().map(|inhabited| self.prove_inhabited(inhabited)));
        proofs
            .extend(table.properties.iter().filter_map(|property| self.prove_spellings(property)));
        proofs
    }

    /// The classes that must all have values for `doubts` to have them.
    fn uncertain(&self, doubts: &[Doubt]) -> Vec<Uncertain<'_>> {
        let mut all: Vec<Uncertain> = Vec::new();
        for doubt in doubts {
            for (row, class) in
                self.value_row(doubt.row).map(|row| row.parts_of(doubt.class)).unwrap_or_default()
            {
                let part = Uncertain { row, class };
                if row.domain.doubtful.contains(class)
                    && all.iter().all(|other| other.key() != part.key())
                {
                    all.push(part);
                }
            }
        }
        all
    }

    /// A property compares values by name, so each name must exist and mean a value of its own.
    fn prove_spellings(&self, property: &Property) -> Option<TokenStream> {
        let Claim::Has(_, values) = &property.claim else { return None };
        let Values { ty, domain, .. } = &**values;
        if domain.named().next().is_none() && domain.nest.is_none() && !domain.has_thresholds() {
            return None;
        }
        // No row has this position, so none of its items or states are taken for these.
        let row = ValueRow {
            id: RowId::default(),
            position: RowId::new(crate::limits::FIELDS + 1),
            domain,
            ty,
        };
        let value = local("claimed");
        let parameter = self.context.reference(ty, &self.context.ty(ty), Span::call_site());
        let proof =
            self.class_of(row, &quote!(*#value), domain.len(), self.context.at(property.location));
        let closure = self.context.on_line(property.location, quote!(|#value: #parameter| #proof));
        Some(quote!(let _ = #closure;))
    }

    fn prove_one_empty(&self, doubts: &[Uncertain], need: Need) -> Option<TokenStream> {
        let location = match need {
            Need::Property(location) => location,
            Need::NoGap | Need::NoOverlap => {
                self.table.conditions[doubts.first()?.row.id].stub.location
            }
        };
        let (of_constants, of_variants) = by_kind(doubts);
        // rustc cannot prove "this or that" across both kinds, so one of them has to do. Most
        // constants lie outside most ranges, and none lies outside ranges that leave no rest.
        let is_unlikely = |Uncertain { row, class }: &Uncertain| {
            matches!(row.domain.classes[*class], Class::Inside { .. })
                || row.domain.scale.is_some() && row.domain.rest().is_none()
        };
        if of_variants.is_empty() || of_constants.iter().any(is_unlikely) {
            let tests = of_constants.iter().filter_map(|&doubt| self.is_inhabited(doubt));
            let facts = facts_in_doubt(&of_constants);
            let message = match need {
                Need::NoGap => report::gap_by_constants(&facts),
                Need::NoOverlap => report::overlap_by_constants(&facts),
                Need::Property(_) => report::broken_by_constants(&facts),
            };
            return Some(self.assert(&quote!(!(#(#tests)&&*)), &of_constants, location, &message));
        }
        if doubts.iter().any(|doubt| self.deferred.is_closed(self.table, doubt.row.id)) {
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

    pub(super) fn location_of(&self, waiting: Waiting) -> Location {
        match waiting {
            Waiting::Column(column) | Waiting::Transition(column) => {
                self.table.columns[column].location
            }
            Waiting::Premise(location) | Waiting::Assumption(location) => location,
        }
    }

    fn prove_constants_reach(&self, what: Waiting, sets: &[Vec<Uncertain>]) -> Option<TokenStream> {
        let sets: Vec<Vec<Uncertain>> = sets.iter().map(|doubts| by_kind(doubts).0).collect();
        if sets.iter().any(Vec::is_empty) {
            return None;
        }
        let chances = sets.iter().map(|doubts| {
            let tests = doubts.iter().filter_map(|&doubt| self.is_inhabited(doubt));
            quote!(#(#tests)&&*)
        });
        let facts: Vec<Vec<String>> = sets.iter().map(|doubts| facts_in_doubt(doubts)).collect();
        let message = self.unreached_by_constants(what, &facts);
        Some(self.assert(&quote!(#(#chances)||*), &sets.concat(), self.location_of(what), &message))
    }

    /// After an arm for "in each set some row has a named value", `_` is reachable exactly if the
    /// column is.
    fn prove_variants_reach(&self, what: Waiting, sets: &[Vec<Uncertain>]) -> Option<TokenStream> {
        /// rustc's check can take time exponential in this. A column with so many chances stands.
        const MOST_SETS: usize = 12;
        let sets: Vec<Vec<Uncertain>> = sets.iter().map(|doubts| by_kind(doubts).1).collect();
        if sets.len() > MOST_SETS || sets.iter().any(Vec::is_empty) {
            return None;
        }
        let location = self.location_of(what);
        let subjects = sets.iter().map(|doubts| self.subject(doubts, location));
        let patterns = sets.iter().map(|doubts| self.some_row_is_named(doubts));
        let doubts = sets.concat();
        let mut types: Vec<String> = doubts.iter().map(|doubt| self.type_text(doubt.row)).collect();
        let mut seen = HashSet::new();
        types.retain(|ty| seen.insert(ty.clone()));
        let types = report::quoted_list(types);
        let reason = self.context.prefix(location)
            + &match what {
                Waiting::Assumption(_) => report::excluded_for_want_of(&types),
                Waiting::Column(column) | Waiting::Transition(column) => {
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

    /// A field of no known type is told of by the row's.
    fn type_text(&self, row: ValueRow) -> String {
        let whole = self.table.conditions[row.id].ty.as_ref().filter(|_| row.ty.is_unknown());
        whole.unwrap_or(row.ty).text.clone()
    }

    fn subject(&self, doubts: &[Uncertain], location: Location) -> TokenStream {
        let values = doubts.iter().map(Uncertain::value);
        quote_spanned!(self.context.at(location)=> (#(#values,)*))
    }

    fn some_row_is_named(&self, doubts: &[Uncertain]) -> TokenStream {
        let runtime = &self.context.runtime;
        let alternative = |named: &Uncertain| {
            let cell = |doubt: &Uncertain| {
                if doubt.key() != named.key() {
                    return quote!(_);
                }
                let row = doubt.row;
                let has_pattern = |class: &Class| match class {
                    Class::Named(named) => !is_parameter(row, named),
                    Class::Truth(_) | Class::Interval(_) | Class::Text(_) | Class::Bytes(_) => true,
                    Class::Inside { .. } | Class::Between(_) | Class::Shape(_) | Class::Rest => {
                        false
                    }
                };
                let classes =
                    row.domain.classes.iter_enumerated().filter(|(_, class)| has_pattern(class));
                let patterns =
                    classes.map(|(class, _)| self.pattern(row, class)).chain(row.beyond_field());
                quote!(#(#runtime::borrowed!(#patterns))|*)
            };
            let cells = doubts.iter().map(cell);
            quote!(#runtime::tuple!(#(#cells),*))
        };
        let alternatives = doubts.iter().map(alternative);
        quote!(#(#alternatives)|*)
    }

    /// A closure in which `proof` sees the [`Uncertain::value`] of each of `doubts`.
    fn closure(&self, doubts: &[Uncertain], proof: &TokenStream) -> TokenStream {
        let mut seen = HashSet::new();
        let mut parameters = Vec::new();
        let mut statements = TokenStream::new();
        for doubt in doubts.iter().filter(|doubt| seen.insert(doubt.value().to_string())) {
            let Some(whole) = self.value_row(doubt.row.id) else { continue };
            let value = doubt.value();
            let ty = self.context.referent(whole.ty);
            let ty = self.context.reference(whole.ty, &ty, Span::call_site());
            parameters.push(quote!(#value: #ty));
            statements.extend(self.constant_items(doubt.row));
            if doubt.row.position != 0 {
                let path = self.path_to(whole, doubt.row.position, quote!(#value));
                let stars = (0..doubt.row.ty.references).map(|_| quote!(*));
                let other = self.last_arm(&quote!(return));
                statements.extend(
                    quote!(let #value = match #value { #path => #(#stars)* #value, #other };),
                );
            }
        }
        quote!(|#(#parameters),*| { #statements #proof })
    }
}

/// The doubts about constants, and those about variants.
fn by_kind<'a>(doubts: &[Uncertain<'a>]) -> (Vec<Uncertain<'a>>, Vec<Uncertain<'a>>) {
    doubts.iter().partition(|doubt| doubt.row.domain.rest() != Some(doubt.class))
}

fn facts_in_doubt(doubts: &[Uncertain]) -> Vec<String> {
    doubts.iter().map(|doubt| doubt.row.domain.fact(doubt.class)).collect()
}
