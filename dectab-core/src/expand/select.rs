//! Evaluates the conditions and selects the column.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::expander::{Expander, class, local, number, numbered};
use super::slices::side_by_side;
use crate::plan::{Facts, Lazy, Scan, Selector};
use crate::syntax::Optimize;

impl Expander<'_> {
    /// Statements that set `column` to the chosen column, or under `hit = "all"` set `matching`.
    pub(super) fn select(&self) -> TokenStream {
        let column = local("column");
        let selection = match &self.plan.selector {
            Selector::Lazy(lazy) => return self.lazy(lazy),
            Selector::Direct(direct) => self.direct(direct),
            Selector::Sliced(sliced) => self.sliced(sliced),
            Selector::Logic(facts) => self.logic(facts),
            Selector::Switches(switch) => {
                let switch = self.switches(switch);
                quote!(let #column: usize = #switch;)
            }
            Selector::Masks(facts) => self.masks(facts),
            Selector::Chain(facts) => self.chain(facts),
            Selector::Tree(facts) => self.tree(facts),
            Selector::Scan(facts, scan) => self.scan(facts, scan),
        };
        let in_windows = self.plan.selector.rows_read_in_place();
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

    /// The statement that sets `column` from `matching`, unless all columns fire.
    pub(super) fn first_of_matching(&self) -> Option<TokenStream> {
        let column = local("column");
        let matching = local("matching");
        let last = number(self.table.columns.len() - 1);
        (!self.table.hits_all()).then(|| quote!(let #column = #matching.first_or(#last);))
    }

    /// Whether anything reads `column`. Constants may be found without it.
    pub(super) fn needs_column(&self) -> bool {
        let Self { table, plan, .. } = self;
        let only_looks_up = plan.schedule.is_all_lookups()
            && table.actions.iter().all(|action| !action.picks.contains(&None));
        !only_looks_up
            || self.keyed_columns().is_none() && !matches!(plan.selector, Selector::Logic(_))
            || table.tracer.is_some()
            || table
                .machine
                .as_ref()
                .is_some_and(|machine| !machine.hooks.is_empty() || !machine.transient.is_empty())
    }

    /// Says of each column whether it matches, with no jump.
    fn logic(&self, facts: &Facts) -> TokenStream {
        let column = local("column");
        let names: Vec<_> = (0..facts.columns.len()).map(|at| numbered("matches", at)).collect();
        let tests = self.tests_of_columns(facts, &quote!(&));
        let numbers = (0..names.len()).map(number);
        let last = number(names.len());
        let chosen = self
            .needs_column()
            .then(|| quote!(let #column: usize = #(if #names { #numbers } else)* { #last };));
        quote!(#(let #names = #tests;)* #chosen)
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
            let finished = row.finished.as_deref().map(fixed).into_iter();
            let is_needed = self.is_needed(number, quote!(#matching.meets(#askers)));
            let kept = self.kept_class(number).into_iter();
            quote!(if #is_needed {
                #evaluation #note #(#kept = #class as usize;)*
                #matching.keep(&#possible);
                #(#matching.keep_up_to_first_of(#finished);)*
            })
        });
        let first = self.first_of_matching();
        let start = fixed(&lazy.start);
        let trace = self.start_lazy_trace();
        let ids = || self.table.conditions.indices();
        let classes = ids().filter_map(|row| self.kept_class(row));
        let values = ids().filter_map(|row| self.kept_word(row).or_else(|| self.kept_value(row)));
        quote!(#trace #(let mut #classes = 0_usize;)* #(let mut #values = #runtime::None;)* let mut #matching = #start; #(#rows)* #first)
    }

    fn masks(&self, facts: &Facts) -> TokenStream {
        let column = local("column");
        let bits = local("bits");
        let answers = (0..facts.list.len()).map(|fact| self.fact(facts, fact).into_token_stream());
        let answers = side_by_side(&answers.collect::<Vec<_>>());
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
            let #bits = #answers;
            let #column: usize = #(if #matches { #numbers } else)* { #last };
        }
    }

    /// For each tested column, its tests with `and` between them.
    fn tests_of_columns(&self, facts: &Facts, and: &TokenStream) -> Vec<TokenStream> {
        let test = |&(fact, wanted): &(usize, bool)| {
            let negation = (!wanted).then(|| quote!(!));
            let fact = self.fact(facts, fact);
            quote!(#negation #fact)
        };
        let all =
            |tests: &Vec<_>| tests.iter().map(test).reduce(|one, next| quote!(#one #and #next));
        facts.columns.iter().map(|tests| all(tests).unwrap_or(quote!(true))).collect()
    }

    fn chain(&self, facts: &Facts) -> TokenStream {
        let is_straight = self.table.hits_all() && self.table.options.optimize == Optimize::Speed;
        let matches =
            self.tests_of_columns(facts, &if is_straight { quote!(&) } else { quote!(&&) });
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
        quote!(let #column: usize = match (#(#subjects,)*) { #(#arms)* _ => #last };)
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
}
