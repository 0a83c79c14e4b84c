//! Selects by nested `match`es. Where it can, each tests a row's value itself and not its class,
//! since a jump that was mispredicted is then put right sooner.

use std::ops::RangeInclusive;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::expander::{Expander, ValueRow, class, number, numbered};
use crate::ids::{ClassId, RowId};
use crate::plan::{Scanner, Selector, Switch};
use crate::sorting::sort_by_number;
use crate::table::{ClassSet, Scale};

/// Neighbouring values that take one arm.
struct Stretch {
    values: RangeInclusive<u128>,
    arm: usize,
}

impl Expander<'_> {
    /// The variable that keeps the byte or character of `row` for the switches.
    pub(super) fn switched_value(&self, row: RowId) -> Option<Ident> {
        let ValueRow { ty, domain, .. } = self.value_row(row)?;
        let is_kept = matches!(self.plan.selector, Selector::Switches(_))
            && matches!(&*ty.text, "u8" | "char")
            && !domain.has_thresholds()
            && domain.nest.is_none()
            && self.kept_value(row).is_none();
        is_kept.then(|| numbered("switched", row))
    }

    /// An expression for the chosen column. The usual states are tested by themselves, and the
    /// optimiser makes a tight loop of each.
    pub(super) fn switches(&self, Scanner { switch, usual, .. }: &Scanner) -> TokenStream {
        let Switch::On(row, arms) = switch else { return self.switch_on(switch) };
        let runtime = &self.context.runtime;
        let class = class(*row);
        let mut others = arms.clone();
        let mut peeled = Vec::new();
        for &state in usual {
            let arm = others.iter().position(|(classes, _)| classes.contains(state));
            let Some(arm) = arm.filter(|_| others.len() > 1) else { continue };
            peeled.push(others.remove(arm));
        }
        // Unless one test is by far the likeliest, the optimiser joins them all into a jump table.
        peeled.iter().rfold(self.switch_on(&Switch::On(*row, others)), |later, (classes, inner)| {
            let pattern = each_of(classes);
            let inner = self.switch_on(inner);
            quote!(match #class as usize { #pattern => #inner, _ => { #runtime::rarely(); #later } })
        })
    }

    fn switch_on(&self, switch: &Switch) -> TokenStream {
        let (row, arms) = match switch {
            Switch::Chosen(column) => return number(*column).into_token_stream(),
            Switch::On(row, arms) => (*row, arms),
        };
        let sets: Vec<&ClassSet> = arms.iter().map(|(classes, _)| classes).collect();
        let by_value = self.switched_value(row).zip(self.value_row(row));
        let subject = by_value.as_ref().and_then(|(value, row)| self.arm_of(*row, value, &sets));
        let arms = arms.iter().enumerate().map(|(at, (classes, inner))| {
            let pattern = match subject {
                _ if at + 1 == arms.len() => quote!(_),
                Some(_) => number(at).into_token_stream(),
                None => each_of(classes),
            };
            let inner = self.switch_on(inner);
            quote!(#pattern => #inner,)
        });
        let class = class(row);
        let subject = subject.clone().unwrap_or(quote!(#class as usize));
        quote!(match #subject { #(#arms)* })
    }

    /// An expression for the number of the one of `arms` that holds the class of `value`.
    fn arm_of(&self, row: ValueRow, value: &Ident, arms: &[&ClassSet]) -> Option<TokenStream> {
        let scale = row.domain.scale?;
        let arm_of = |class| arms.iter().position(|classes| classes.contains(class));
        let mut stretches: Vec<Stretch> = Vec::new();
        for (class, interval) in row.domain.intervals() {
            let Some(arm) = arm_of(class) else { continue };
            match stretches.last_mut() {
                Some(last) if last.arm == arm && last.values.end() + 1 == *interval.start() => {
                    last.values = *last.values.start()..=*interval.end();
                }
                _ => stretches.push(Stretch { values: interval.clone(), arm }),
            }
        }
        sort_by_number(&mut stretches, |stretch| usize::MAX - commonness(&stretch.values));
        // The arm with the most and the widest stretches is the one that needs no test.
        let pieces = |arm: &usize| {
            let own = || stretches.iter().filter(|stretch| stretch.arm == *arm);
            (own().count(), own().map(|it| it.values.end() - it.values.start()).sum::<u128>())
        };
        let otherwise = row.domain.rest().and_then(arm_of);
        let otherwise =
            otherwise.or(stretches.iter().map(|stretch| stretch.arm).max_by_key(pieces));
        let otherwise = otherwise.unwrap_or(0);
        stretches.retain(|stretch| stretch.arm != otherwise);
        let ranges = stretches.iter().map(|stretch| self.arm(row, scale, stretch));

        let constants = row.domain.named().map(|(own, named)| {
            let constant = self.constant(row, named);
            let class = self.class_of_constant(row, own).unwrap_or(number(own).into_token_stream());
            let arms = ClassId::first(row.domain.len()).map(|class| arm_of(class).unwrap_or(0));
            let arm = self.number_at(&arms.collect::<Vec<_>>(), &class);
            quote!(if #value == const { #constant } { const { #arm } } else)
        });
        let otherwise = self.last_arm(&number(otherwise).into_token_stream());
        Some(quote!(#(#constants)* { match #value { #(#ranges)* #otherwise } }))
    }

    fn arm(&self, row: ValueRow, scale: Scale, Stretch { values, arm }: &Stretch) -> TokenStream {
        let [low, high] = [values.start(), values.end()].map(|&end| self.ordinal(row, scale, end));
        let arm = number(*arm);
        if values.start() == values.end() {
            quote!(#low => #arm,)
        } else {
            quote!(#low..=#high => #arm,)
        }
    }
}

/// A pattern with no ranges, since rustc makes a switch only of single values.
fn each_of(classes: &ClassSet) -> TokenStream {
    let numbers = classes.iter().map(number);
    quote!(#(#numbers)|*)
}

/// A guess at how much of a text has these values, so that the likeliest test comes first.
fn commonness(values: &RangeInclusive<u128>) -> usize {
    let share =
        |bytes: RangeInclusive<u8>| bytes.filter(|&byte| values.contains(&byte.into())).count();
    16 * share(b'a'..=b'z') + 4 * share(b'0'..=b'9') + 2 * share(b' '..=b'~') + share(0..=0xFF)
}
