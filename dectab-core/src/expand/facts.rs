//! Answers a plan's facts. A test on the value itself is smaller and sooner than one on its class.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::expander::{Expander, ValueRow, class, classes_pattern, local, numbered};
use crate::ids::{ClassId, RowId};
use crate::plan::Facts;
use crate::table::{Class, ClassSet, Scope};

impl Expander<'_> {
    /// The variable that holds the answer to a fact.
    pub(super) fn fact(&self, facts: &Facts, fact: usize) -> Ident {
        let row = facts.list[fact].0;
        if self.table.domain(row).is_truth() { class(row) } else { numbered("fact", fact) }
    }

    /// The facts that evaluating `row` must answer besides its class.
    pub(super) fn facts_of(&self, row: RowId) -> impl Iterator<Item = (usize, &ClassSet)> {
        let facts = self.plan.selector.facts().filter(|_| !self.table.domain(row).is_truth());
        facts.into_iter().flat_map(move |facts| facts.of_row(row))
    }

    /// `class` by itself, or in a tuple with the answers to the row's facts.
    pub(super) fn with_facts(
        &self,
        row: ValueRow,
        subject: &TokenStream,
        class: TokenStream,
    ) -> TokenStream {
        let name = local("class");
        let test = |(_, classes)| (self.test_on_value(row, subject, classes), classes);
        let tests: Vec<(_, &ClassSet)> = self.facts_of(row.id).map(test).collect();
        let reads_class = tests.iter().any(|(test, _)| test.is_none());
        let answer = |(test, classes): (Option<TokenStream>, &ClassSet)| {
            let pattern = classes_pattern(classes);
            test.unwrap_or_else(|| quote!(::core::matches!(#name, #pattern)))
        };
        let answers: Vec<TokenStream> = tests.into_iter().map(answer).collect();
        if answers.is_empty() && self.switched_value(row.id).is_none() {
            return class;
        }
        // rustc must still check the `match` that gives the class, but it would disturb the optimiser.
        let is_needed = self.table.options.trace.is_some()
            || self
                .table
                .machine
                .as_ref()
                .is_some_and(|machine| machine.row == row.id && !machine.hooks.is_empty())
            || reads_class
            || self.table.assumed().tests(row.id);
        let class = if is_needed { class } else { quote!(if false { #class } else { 0_usize }) };
        if answers.is_empty() {
            return class;
        }
        quote!({ let #name: usize = #class; (#name, #(#answers),*) })
    }

    fn test_on_value(
        &self,
        row: ValueRow,
        subject: &TokenStream,
        classes: &ClassSet,
    ) -> Option<TokenStream> {
        let domain = row.domain;
        if domain.nest.is_some() || domain.has_thresholds() || row.is_bytes() {
            return None;
        }
        let has_rest = domain.rest().is_some_and(|rest| classes.contains(rest));
        let listed = if has_rest { classes.complement(domain.len()) } else { classes.clone() };
        if let Some(scale) = domain.scale.filter(|scale| scale.is_float() && !row.ty.is_unknown()) {
            let start = |class: usize, reaches| {
                let interval = domain.classes.raw.get(class)?.interval().filter(|_| class > 0)?;
                Some(self.beside_start(row, scale, subject, interval, reaches))
            };
            let runtime = &self.context.runtime;
            let mut tests = Vec::new();
            for run in listed.runs() {
                let ends: Vec<_> =
                    start(run.start, true).into_iter().chain(start(run.end, false)).collect();
                let count = Some(ends.len()).filter(|&count| count > 0)?;
                tests.push(quote!((#runtime::count!(#(#ends),*) == #count)));
            }
            let negation = has_rest.then(|| quote!(!));
            return (!tests.is_empty()).then(|| quote!(#negation (#(#tests)|*)));
        }
        let mut patterns = Vec::new();
        for run in listed.runs() {
            match (&domain.classes.raw[run.start], &domain.classes.raw[run.end - 1], domain.scale) {
                (Class::Interval(first), Class::Interval(last), Some(scale))
                    if scale.integer_type().is_some() && domain.is_all_intervals() =>
                {
                    let low = self.ordinal(row, scale, *first.start());
                    let high = self.ordinal(row, scale, *last.end());
                    patterns.push(quote!(#low..=#high));
                }
                _ if domain.scale.is_some() || row.is_text() => return None,
                _ if domain.named().any(|(_, named)| named.scope == Scope::Constants) => {
                    return None;
                }
                _ => {
                    patterns
                        .extend(run.clone().map(|class| self.pattern(row, ClassId::new(class))));
                }
            }
        }
        let holds = !has_rest;
        let other = self.last_arm(&quote!(#has_rest));
        (!patterns.is_empty()).then(|| quote!(match #subject { #(#patterns)|* => #holds, #other }))
    }
}
