//! Finds the class of a number, with no jump, in a row whose intervals cover its whole type.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::quote;

use super::expander::{Expander, ValueRow, local, number};
use crate::plan::Selector;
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
        let classes: Vec<usize> = (low..=high).map(class).collect();
        let is_whole =
            (low, high) == (scale.min, scale.max) && scale.literal(low).to_string() == "0";
        let runtime = &self.context.runtime;
        let low = self.ordinal(row, scale, low);
        let high = self.ordinal(row, scale, high);
        let index = if is_whole {
            quote!(#runtime::cast!(#subject, usize))
        } else {
            quote!(#runtime::Integer(#subject).offset(#low, #high))
        };
        Some(self.number_at(&classes, &index))
    }

    /// One load, in a row of at most 8 bits with constants. rustc works out the class of each value.
    pub(super) fn look_up_named_class(
        &self,
        row: ValueRow,
        subject: &TokenStream,
        class_of: impl FnOnce(&TokenStream) -> TokenStream,
    ) -> Option<TokenStream> {
        let selector = &self.plan.selector;
        let is_worth_it = matches!(selector, Selector::Direct(_) | Selector::Sliced(_))
            && self.table.options.optimize == Optimize::Speed
            && row.domain.len() <= 0x100
            && row.ty.references == 0;
        let bits = row.ty.field_bits.or((row.ty.text == "u8").then_some(8));
        let values = 1_usize << bits.filter(|&bits| bits <= 8 && is_worth_it)?;
        let [classes, at, value] = ["classes", "at", "value"].map(local);
        let runtime = &self.context.runtime;
        let class = class_of(&quote!(#value));
        let ty = self.context.ty(row.ty);
        let [count, mask] = [values, values - 1].map(number);
        let classes = quote!(const { &{
            let mut #classes = [0; #count];
            let mut #at = 0;
            while #at < #count {
                let #value = #runtime::cast!(#at, #ty);
                #runtime::at!(#classes, #at) = #runtime::cast!(#class, u8);
                #at += 1;
            }
            #classes
        }});
        Some(quote!(#runtime::byte!((#classes), #runtime::cast!(#subject, usize) & #mask)))
    }

    /// Tests whether the value is at least the start of `interval`, or else whether it is less.
    /// NaN is neither.
    pub(super) fn beside_start(
        &self,
        row: ValueRow,
        scale: Scale,
        subject: &TokenStream,
        interval: &RangeInclusive<u128>,
        reaches: bool,
    ) -> TokenStream {
        // Only a written bound is sure to be exact in the row's real type.
        let low = *interval.start();
        let is_written = row.domain.written.contains(&low);
        let bound = self.ordinal(row, scale, if is_written { low } else { low - 1 });
        match (reaches, is_written) {
            (true, true) => quote!(#subject >= #bound),
            (true, false) => quote!(#subject > #bound),
            (false, true) => quote!(#subject < #bound),
            (false, false) => quote!(#subject <= #bound),
        }
    }

    /// Counts the lower ends of intervals that the value reaches.
    pub(super) fn rank(&self, row: ValueRow, scale: Scale, subject: &TokenStream) -> TokenStream {
        let reaches = |(_, interval)| self.beside_start(row, scale, subject, interval, true);
        let thresholds: Vec<TokenStream> = row.domain.intervals().skip(1).map(reaches).collect();
        let runtime = &self.context.runtime;
        let rank = count_reached(runtime, &thresholds, 0);
        match row.domain.rest().map(number) {
            Some(nan) => quote!(#rank + #runtime::count!((#subject).is_nan()) * #nan),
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
        let reached = quote!(#runtime::count!(#(#thresholds),*));
        let passed = (passed > 0).then(|| number(passed)).into_iter();
        return quote!(#reached #(+ #passed)*);
    }
    let half = thresholds.len() / 2;
    let middle = &thresholds[half];
    let below = count_reached(runtime, &thresholds[..half], passed);
    let above = count_reached(runtime, &thresholds[half + 1..], passed + half + 1);
    quote!((if #middle { #above } else { #below }))
}
