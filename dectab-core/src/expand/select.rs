//! Evaluates the conditions and selects the column.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::expander::{Expander, class, local, number, number_table};
use crate::plan::{Direct, Facts, Key, Lazy, Scan, Selector, Slice, Sliced};
use crate::syntax::Optimize;

impl Expander<'_> {
    /// Statements that set `column` to the chosen column, or under `hit = "all"` set `matching`.
    pub(super) fn select(&self) -> TokenStream {
        let column = local("column");
        let matching = local("matching");
        let last = number(self.table.columns.len() - 1);
        let first =
            (!self.table.hits_all()).then(|| quote!(let #column = #matching.first_or(#last);));
        let selection = match &self.plan.selector {
            Selector::Lazy(lazy) => return [self.lazy(lazy), quote!(#first)].into_iter().collect(),
            Selector::Direct(direct) => self.direct(direct),
            Selector::Sliced(sliced) => [self.sliced(sliced), quote!(#first)].into_iter().collect(),
            Selector::Masks(facts) => self.masks(facts),
            Selector::Chain(facts) => self.chain(facts),
            Selector::Tree(facts) => self.tree(facts),
            Selector::Scan(facts, scan) => self.scan(facts, scan),
        };
        let in_windows = self.plan.selector.rows_in_windows();
        let assumed = self.table.assumed();
        let conditions = self.table.conditions.iter_enumerated().map(|(row, condition)| {
            let needs_class =
                !in_windows.contains(&row) || self.table.tracer.is_some() || assumed.tests(row);
            match &condition.bits {
                Some(bits) if !needs_class => self.read_bits(row, bits).0,
                _ => self.evaluate(row),
            }
        });
        quote!(#(#conditions)* #selection)
    }

    fn direct(&self, direct: &Direct) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let index = self.index(&direct.key);
        let (columns, width) =
            number_table(&direct.columns.iter().map(|column| column.index()).collect::<Vec<_>>());
        quote!(let #column = #runtime::number::<#width>(#columns, #index);)
    }

    /// All slices share one array, so that one register reaches them all.
    fn sliced(&self, sliced: &Sliced) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let data = local("data");
        let index = local("index");
        let bytes = Literal::byte_string(&sliced.data);
        let words = number(sliced.bytes_per_set.div_ceil(8));
        let part_words = number(sliced.bytes_per_part.div_ceil(8));
        let part_bytes = number(sliced.bytes_per_part);
        let lookups = sliced.slices.iter().map(|Slice { key, parts }| {
let value = self.index(key);
let size = number(key.size);
            let parts = parts.iter().enumerate().filter_map(|(word, start)| {
let word = number(word);
let start = number((*start)?);
                Some(quote!(.and_at(#word, #runtime::set::<#part_words, #part_bytes>(#data, #start + #index))))
            });
            quote!(let #index = #runtime::clamp(#value, #size); let #matching = #matching #(#parts)*;)
        });
        let bytes = match self.table.options.optimize {
            Optimize::Speed => quote!(&const { &#runtime::Aligned(*#bytes) }.0),
            Optimize::Size => bytes.into_token_stream(),
        };
        let columns = number(sliced.columns);
        quote! {
            let #data: &[u8] = #bytes;
            let #matching = #runtime::Columns::<#words>::below(#columns);
            #(#lookups)*
        }
    }

    fn lazy(&self, lazy: &Lazy) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let words = number(lazy.bytes_per_set.div_ceil(8));
        let bytes = number(lazy.bytes_per_set);
        let set = |sets: &[u8], index: &TokenStream| {
            let sets = Literal::byte_string(sets);
            quote!(#runtime::set::<#words, #bytes>(#sets, #index))
        };
        let fixed = |only: &[u8]| set(only, &quote!(0));
        let rows = lazy.rows.iter_enumerated().map(|(number, row)| {
let askers = fixed(&row.askers);
let evaluation = self.evaluate(number);
let class = class(number);
            let possible = set(&row.sets, &quote!(#class as usize));
            let note = self.note_lazily(number);
            let cut = row.finished.as_deref().map(fixed).map(|finished| quote!(.up_to_first_of(#finished)));
            let is_needed = self.is_needed(number, quote!(#matching.meets(#askers)));
            let kept = self.kept_class(number).into_iter();
            let note = quote!(#note #(#kept = #class as usize;)*);
            quote! {
                let #matching = if #is_needed { #evaluation #note #matching.and_at(0, #possible) #cut } else { #matching };
            }
        });
        let start = fixed(&lazy.start);
        let trace = self.start_lazy_trace();
        let ids = || self.table.conditions.indices();
        let classes = ids().filter_map(|row| self.kept_class(row));
        let values = ids().filter_map(|row| self.kept_word(row).or_else(|| self.kept_value(row)));
        quote!(#trace #(let mut #classes = 0_usize;)* #(let mut #values = #runtime::None;)* let #matching = #start; #(#rows)*)
    }

    fn masks(&self, facts: &Facts) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let bits = local("bits");
        let answers = (0..facts.list.len()).map(|fact| self.fact(facts, fact));
        let matches = facts.columns.iter().map(|tests| {
            let mask = tests.iter().map(|&(fact, _)| 1 << fact).sum();
            let value = tests.iter().map(|&(fact, wanted)| u64::from(wanted) << fact).sum();
            let mask = Literal::u64_unsuffixed(mask);
            let value = Literal::u64_unsuffixed(value);
            quote!(#bits & #mask == #value)
        });
        let numbers = (0..facts.columns.len()).map(number);
        let last = number(facts.columns.len());
        quote! {
            let #bits = #runtime::bits([#(#answers),*]);
            let #column: usize = #(if #matches { #numbers } else)* { #last };
        }
    }

    fn chain(&self, facts: &Facts) -> TokenStream {
        let test = |&(fact, wanted): &(usize, bool)| {
            let negation = (!wanted).then(|| quote!(!));
            let fact = self.fact(facts, fact);
            quote!(#negation #fact)
        };
        let matches = facts.columns.iter().map(|tests| match &tests[..] {
            [] => quote!(true),
            tests => {
                let tests = tests.iter().map(test);
                quote!(#(#tests)&&*)
            }
        });
        let column = local("column");
        let matching = local("matching");
        let runtime = &self.context.runtime;
        let count = facts.columns.len();
        if self.table.hits_all() {
            let words = number(count.div_ceil(64));
            return quote!(let #matching = #runtime::Columns::<#words>::of(&[#(#matches),*]););
        }
        let numbers = (0..count).map(number);
        let last = number(count);
        quote!(let #column: usize = #(if #matches { #numbers } else)* { #last };)
    }

    fn tree(&self, facts: &Facts) -> TokenStream {
        let arms = facts.columns.iter().enumerate().map(|(column, tests)| {
            let mut patterns = vec![quote!(_); facts.list.len()];
            for &(fact, wanted) in tests {
                patterns[fact] = wanted.into_token_stream();
            }
            let column = number(column);
            quote!((#(#patterns,)*) => #column,)
        });
        let column = local("column");
        let last = number(facts.columns.len());
        let subjects = (0..facts.list.len()).map(|fact| self.fact(facts, fact));
        quote! {

            let #column: usize = match (#(#subjects,)*) { #(#arms)* _ => #last };
        }
    }

    fn scan(&self, facts: &Facts, scan: &Scan) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let answers = (0..facts.list.len()).map(|fact| self.fact(facts, fact));
        let bytes = Literal::byte_string(&scan.bytes);
        let count = number(facts.columns.len());
        let width = scan.code_width.map(number);
        let (function, count) = match width {
            Some(width) => (quote!(scan_lists::<#width>), None),
            None => (quote!(scan_grid), Some(count)),
        };
        quote!(let #column = #runtime::#function(&[#(#answers),*], #bytes, #count);)
    }

    fn index(&self, key: &Key) -> TokenStream {
        if let Some(window) = key.window {
            let word = self.word_of(key.rows[0]);
            let low = Literal::u32_unsuffixed(window.low);
            let mask = number(key.size - 1);
            return quote!((#word >> #low) as usize & #mask);
        }
        let runtime = &self.context.runtime;
        let truths = key.rows.iter().take_while(|&&row| self.table.domain(row).is_truth()).count();
        let bytes = key.rows[..truths].chunks(8).map(|rows| {
            let bits = rows.iter().map(|&row| class(row));
            (quote!(#runtime::pack([#(#bits),*])), 1 << rows.len())
        });
        let others = key.rows[truths..]
            .iter()
            .map(|&row| (class(row).into_token_stream(), self.plan.classes[row]));
        let mut terms = Vec::new();
        let mut stride = 1;
        for (digit, base) in bytes.chain(others) {
            let factor = Literal::usize_unsuffixed(stride);
            terms.push(if stride == 1 { digit } else { quote!(#digit * #factor) });
            stride *= base;
        }
        if terms.is_empty() { quote!(0) } else { quote!(#(#terms)+*) }
    }
}
