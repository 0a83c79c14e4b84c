//! Evaluates the conditions and selects the column.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::classify::class;
use super::{Expander, local, number, number_table, numbered};
use crate::plan::{Direct, Key, Lazy, Scan, Selector, Sliced};
use crate::syntax::Hit;
use crate::table::ClassSet;

impl Expander<'_> {
    /// Statements that set `column` to the chosen column, or under `hit = "all"` set `matching`.
    ///
    /// A `column` past the last one stands for the last one.
    pub(super) fn select(&self) -> TokenStream {
        let (column, matching) = (local("column"), local("matching"));
        let first =
            (self.table.options.hit != Hit::All).then(|| quote!(let #column = #matching.first();));
        let selection = match &self.plan.selector {
            Selector::Lazy(lazy) => return [self.lazy(lazy), quote!(#first)].into_iter().collect(),
            Selector::Direct(direct) => self.direct(direct),
            Selector::Sliced(sliced) => [self.sliced(sliced), quote!(#first)].into_iter().collect(),
            Selector::Chain => self.chain(),
            Selector::Scan(scan) => self.scan(scan),
        };
        let conditions = (0..self.table.conditions.len()).map(|row| self.evaluate(row));
        quote!(#(#conditions)* #selection)
    }

    fn direct(&self, direct: &Direct) -> TokenStream {
        let (runtime, column, index) =
            (&self.context.runtime, local("column"), self.index(&direct.key));
        let (columns, width) = number_table(&direct.columns);
        quote!(let #column = #runtime::number::<#width>(#columns, #index);)
    }

    fn sliced(&self, sliced: &Sliced) -> TokenStream {
        let matching = local("matching");
        let lookups = sliced.slices.iter().enumerate().map(|(position, (key, sets))| {
            let set = self.set(sliced.bytes_per_set, sets, &self.index(key));
            if position == 0 {
                quote!(let #matching = #set;)
            } else {
                quote!(let #matching = #matching.and(#set);)
            }
        });
        lookups.collect()
    }

    fn lazy(&self, lazy: &Lazy) -> TokenStream {
        let matching = local("matching");
        let fixed = |set: &[u8]| self.set(lazy.bytes_per_set, set, &quote!(0));
        let rows = lazy.rows.iter().enumerate().map(|(number, row)| {
            let (askers, evaluation, class) = (fixed(&row.askers), self.evaluate(number), class(number));
            let possible = self.set(lazy.bytes_per_set, &row.sets, &quote!(#class as usize));
            let note = self.note_lazily(number);
            let cut = row.finished.as_deref().map(fixed).map(|finished| quote!(.up_to_first_of(#finished)));
            quote! {
                let #matching = if #matching.meets(#askers) { #evaluation #note #matching.and(#possible) #cut } else { #matching };
            }
        });
        let (start, trace) = (fixed(&lazy.start), self.start_lazy_trace());
        quote!(#trace let #matching = #start; #(#rows)*)
    }

    fn chain(&self) -> TokenStream {
        let table = self.table;
        let matches = |column: usize| {
            let tests: Vec<_> =
                table.cube(column).tests().iter().map(|(row, set)| self.is_in(*row, set)).collect();
            if tests.is_empty() { quote!(true) } else { quote!(#(#tests)&&*) }
        };
        let (column, matching, runtime) =
            (local("column"), local("matching"), &self.context.runtime);
        if table.options.hit == Hit::All {
            let (words, tests) =
                (number(table.columns.len().div_ceil(64)), (0..table.columns.len()).map(matches));
            return quote!(let #matching = #runtime::Columns::<#words>::of(&[#(#tests),*]););
        }
        let last = table.columns.len() - 1;
        let (tests, numbers, last) = ((0..last).map(matches), (0..last).map(number), number(last));
        quote!(let #column: usize = #(if #tests { #numbers } else)* { #last };)
    }

    fn scan(&self, scan: &Scan) -> TokenStream {
        let (runtime, column) = (&self.context.runtime, local("column"));
        let facts = scan.facts.iter().map(|(row, classes)| self.is_in(*row, classes));
        let (program, width) =
            number_table(&scan.program.iter().map(|&code| code as usize).collect::<Vec<_>>());
        quote!(let #column = #runtime::scan::<#width>(&[#(#facts),*], #program);)
    }

    /// Whether the class of `row` is one of `classes`.
    fn is_in(&self, row: usize, classes: &ClassSet) -> TokenStream {
        let class = numbered("row", row);
        if self.table.domain(row).is_truth() {
            return match classes.only() {
                Some(0) => quote!(!#class),
                Some(_) => class.into_token_stream(),
                None => quote!(true),
            };
        }
        let runs = classes.runs().iter().map(|run| {
            let (first, last) = (number(run.start), number(run.end - 1));
            quote!(#first..=#last)
        });
        quote!(::core::matches!(#class, #(#runs)|*))
    }

    /// The set at `index` in `sets`.
    fn set(&self, bytes_per_set: usize, sets: &[u8], index: &TokenStream) -> TokenStream {
        let (runtime, sets) = (&self.context.runtime, Literal::byte_string(sets));
        let (words, bytes) = (number(bytes_per_set.div_ceil(8)), number(bytes_per_set));
        quote!(#runtime::set::<#words, #bytes>(#sets, #index))
    }

    fn index(&self, key: &Key) -> TokenStream {
        let runtime = &self.context.runtime;
        let truths = key.rows.iter().take_while(|&&row| self.table.domain(row).is_truth()).count();
        let bytes = key.rows[..truths].chunks(8).map(|rows| {
            let bits = rows.iter().map(|&row| class(row));
            (quote!(#runtime::pack([#(#bits),*])), 1 << rows.len())
        });
        let others = key.rows[truths..]
            .iter()
            .map(|&row| (class(row).into_token_stream(), self.plan.classes[row]));
        let (mut terms, mut stride) = (Vec::new(), 1);
        for (digit, base) in bytes.chain(others) {
            let factor = number(stride);
            terms.push(if stride == 1 { digit } else { quote!(#digit * #factor) });
            stride *= base;
        }
        if terms.is_empty() { quote!(0) } else { quote!(#(#terms)+*) }
    }
}
