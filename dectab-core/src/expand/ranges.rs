//! Finds the class of a number, with no jump, in a row whose intervals cover its whole type.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::quote;

use super::expander::{Expander, ValueRow, number, number_table};
use crate::syntax::Optimize;
use crate::table::Scale;

impl Expander<'_> {
    /// One load, if the bounds are many and lie close together.
    pub(super) fn look_up_class(
        &self,
        row: ValueRow,
        scale: Scale,
        subject: &TokenStream,
    ) -> Option<TokenStream> {
        const FEWEST_CLASSES: usize = 4;
        const MOST_ENTRIES: u128 = 1024;
        let intervals: Vec<&RangeInclusive<u128>> =
            row.domain.intervals().map(|(_, interval)| interval).collect();
        let is_worth_it =
            intervals.len() >= FEWEST_CLASSES && self.table.options.optimize == Optimize::Speed;
        scale.integer_type().filter(|_| is_worth_it)?;
        // Reaching to the end of the type saves a comparison.
        let low = *intervals[0].end();
        let high = *intervals[intervals.len() - 1].start();
        let mut spans = [(scale.min, scale.max), (scale.min, high), (low, high)].into_iter();
        let (low, high) = spans.find(|(low, high)| high - low < MOST_ENTRIES)?;
        let class = |ordinal| intervals.partition_point(|interval| *interval.end() < ordinal);
        let (classes, width) = number_table(&(low..=high).map(class).collect::<Vec<_>>());
        let runtime = &self.context.runtime;
        let low = self.ordinal(row, scale, low);
        let high = self.ordinal(row, scale, high);
        Some(
            quote!(#runtime::number::<#width>(#classes, #runtime::Integer(#subject).offset(#low, #high))),
        )
    }

    /// Counts the lower ends of intervals that the value reaches.
    pub(super) fn rank(&self, row: ValueRow, scale: Scale, subject: &TokenStream) -> TokenStream {
        let reaches = |interval: &RangeInclusive<u128>| {
            // Only a written bound is sure to be exact in the row's real type.
            let low = *interval.start();
            let (sign, bound) = if row.domain.written.contains(&low) {
                (quote!(>=), low)
            } else {
                (quote!(>), low - 1)
            };
            let bound = self.ordinal(row, scale, bound);
            quote!(#subject #sign #bound)
        };
        let thresholds: Vec<TokenStream> =
            row.domain.intervals().map(|(_, interval)| interval).skip(1).map(reaches).collect();
        let runtime = &self.context.runtime;
        let rank = count_reached(runtime, &thresholds, 0);
        match row.domain.rest().map(number) {
            Some(nan) => quote!(#rank + #runtime::count([(#subject).is_nan()]) * #nan),
            None => rank,
        }
    }
}

/// `passed` plus the number of `thresholds` that hold. Many are bisected first.
pub(super) fn count_reached(
    runtime: &TokenStream,
    thresholds: &[TokenStream],
    passed: usize,
) -> TokenStream {
    const MOST_TO_ADD_UP: usize = 24;
    if thresholds.len() <= MOST_TO_ADD_UP {
        let passed = (passed > 0).then(|| number(passed)).into_iter();
        return quote!(#runtime::count([#(#thresholds),*]) #(+ #passed)*);
    }
    let half = thresholds.len() / 2;
    let middle = &thresholds[half];
    let below = count_reached(runtime, &thresholds[..half], passed);
    let above = count_reached(runtime, &thresholds[half + 1..], passed + half + 1);
    quote!((if #middle { #above } else { #below }))
}
