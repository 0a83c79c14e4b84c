//! Tests each `@assume` at run time, so that no column runs in a case that it excludes.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::expander::{Expander, class, classes_pattern, numbered};
use crate::ids::RowId;
use crate::report;
use crate::table::{Assumption, Formula, Site};

impl Expander<'_> {
    /// Statements that leave if an assumption does not hold.
    pub(super) fn check_assumptions(&self) -> TokenStream {
        let check = |(index, assumption): (usize, &Assumption)| {
            let holds = self.holds(&assumption.holds, self.table.conditions.next_idx(), true);
            let span = self.context.at(assumption.location);
            let Some(statement) = &assumption.otherwise else {
                let message = self.context.prefix(assumption.location)
                    + &report::broken_assumption(&assumption.text);
                return quote_spanned!(span=> if !(#holds) { ::core::panic!("{}", #message); });
            };
            let code = self.context.code(&statement.code);
            let (seals, _) = self.seals(Site::Otherwise(index));
            let otherwise =
                quote_spanned!(self.context.at(statement.code.location)=> { #seals #code; });
            let check = self.context.on_line(
                assumption.location,
                quote_spanned!(span=> { let true = (#holds) else #otherwise; }),
            );
            quote!(#check;)
        };
        self.table.assumptions.iter().enumerate().map(check).collect()
    }

    /// In a lazy table, the variable that keeps the class of `row` for the assumptions.
    pub(super) fn kept_class(&self, row: RowId) -> Option<Ident> {
        let is_assumed =
            self.table.assumptions.iter().any(|assumption| assumption.holds.tests(row));
        (is_assumed && self.table.options.lazy).then(|| numbered("kept_class", row))
    }

    /// Whether a lazy table evaluates `row`: for a column if it `is_asked` and no assumption has
    /// failed, or else for an assumption that is still open.
    pub(super) fn is_needed(&self, row: RowId, is_asked: TokenStream) -> TokenStream {
        let mut needed = is_asked;
        // The first to fail is the one that counts, so those below it need no answer.
        for Assumption { holds, .. } in self.table.assumptions.iter().rev() {
            let may_hold = self.holds(holds, row, true);
            let is_sure = holds.tests(row).then(|| self.holds(holds, row, false)).into_iter();
            needed = quote!(#may_hold && (#(!#is_sure ||)* #needed));
        }
        needed
    }

    /// Whether `formula` holds, if each test of a row from `end` on gives `unknown`.
    fn holds(&self, formula: &Formula, end: RowId, unknown: bool) -> TokenStream {
        match formula {
            Formula::Is(row, _) if *row >= end => quote!(#unknown),
            Formula::Is(row, classes) => {
                let class = self.kept_class(*row).unwrap_or_else(|| class(*row));
                if classes.is_empty() {
                    return quote!(false);
                }
                let pattern = classes_pattern(classes);
                quote!((match #class as usize { #pattern => true, _ => false }))
            }
            Formula::All(parts) => {
                let parts = parts.iter().map(|part| self.holds(part, end, unknown));
                quote!((true #(&& #parts)*))
            }
            Formula::Any(parts) => {
                let parts = parts.iter().map(|part| self.holds(part, end, unknown));
                quote!((false #(|| #parts)*))
            }
        }
    }
}
