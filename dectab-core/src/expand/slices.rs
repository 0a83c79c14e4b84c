//! Selects by lookups.
//!
//! The code is straight and uses few helpers, since a debug build runs it as it stands. Each array
//! has a power of two of entries, so that a mask keeps the index inside with no jump.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::expander::{Expander, class, local, number, number_table, numbered};
use crate::plan::{Direct, Indexing, Key, Slice, Sliced, Window};
use crate::syntax::Optimize;

impl Expander<'_> {
    /// An expression for the number at `index` in `numbers`.
    pub(super) fn number_at(&self, numbers: &[usize], index: &TokenStream) -> TokenStream {
        let runtime = &self.context.runtime;
        let is_fast = self.table.options.optimize == Optimize::Speed;
        let mut numbers = numbers.to_vec();
        let mut index = index.clone();
        if is_fast {
            numbers.resize(numbers.len().next_power_of_two(), numbers[0]);
            let mask = numbers.len() - 1;
            index = quote!((#index) & #mask);
        }
        let (bytes, width) = number_table(&numbers);
        if is_fast && numbers.iter().all(|&number| number <= 0xFF) {
            return quote!(#runtime::byte!(#bytes, #index));
        }
        quote!(#runtime::number::<#width>(#bytes, #index))
    }

    pub(super) fn direct(&self, direct: &Direct) -> TokenStream {
        let key = local("key");
        let column = local("column");
        let index = self.index(&direct.key);
        let columns: Vec<usize> = direct.columns.iter().map(|column| column.index()).collect();
        let chosen = self.number_at(&columns, &key.to_token_stream());
        let chosen = self.needs_column().then(|| quote!(let #column = #chosen;));
        quote!(let #key: usize = #index; #chosen)
    }

    /// Statements that set `column`, or under `hit = "all"` set `matching`.
    pub(super) fn sliced(&self, sliced: &Sliced) -> TokenStream {
        if sliced.is_split { self.word_by_word(sliced) } else { self.set_by_set(sliced) }
    }

    /// All slices share one array, so that one register reaches them all.
    fn word_by_word(&self, sliced: &Sliced) -> TokenStream {
        let runtime = &self.context.runtime;
        let data = local("data");
        let words = sliced.bytes_per_set.div_ceil(8);
        let mut statements = TokenStream::new();
        let mut factors: Vec<Vec<TokenStream>> = vec![Vec::new(); words];
        let integer = format_ident!("u{}", 8 * sliced.bytes_per_part);
        for (at, Slice { key, parts }) in sliced.slices.iter().enumerate() {
            let mut index = self.index(key);
            if parts.iter().flatten().count() > 1 {
                let name = numbered("index", at);
                statements.extend(quote!(let #name: usize = #index;));
                index = name.into_token_stream();
            }
            for (factors, start) in factors.iter_mut().zip(parts) {
                let entry = match start {
                    None => continue,
                    Some(0) => quote!(#data[#index]),
                    Some(start) => quote!(#data[#start | #index]),
                };
                factors.push(if sliced.bytes_per_part == 1 {
                    entry
                } else {
                    quote!(#integer::from_le_bytes(#entry))
                });
            }
        }
        for factors in
            factors.iter_mut().filter(|factors| sliced.bytes_per_part < 8 && !factors.is_empty())
        {
            *factors = vec![quote!((#(#factors)&*) as u64)];
        }
        for (at, word) in sliced.sieved.iter().enumerate() {
            let sieve = numbered("sieve", at);
            let value = self.sieve(word, words);
            statements.extend(quote!(let #sieve = #value;));
            let flags = self.word_of(word.rows[0]);
            for (factors, word) in factors.iter_mut().zip((0_usize..).map(number)) {
                factors.push(quote!(#sieve.sift::<#word>(#flags as u128)));
            }
        }
        let bytes = Literal::byte_string(&sliced.data);
        let width = number(sliced.bytes_per_part);
        let count = number(sliced.data.len() / sliced.bytes_per_part);
        let data = match sliced.bytes_per_part {
            _ if sliced.data.is_empty() => None,
            1 => Some(quote!(let #data = #bytes;)),
            _ => {
                Some(quote!(let #data = const { &#runtime::aligned::<#width, #count>(#bytes).0 };))
            }
        };
        let end = self.chosen_of_words(&factors, sliced.columns);
        quote!(#data #statements #end)
    }

    /// Each word of the set of matching columns is the AND of its `factors`.
    fn chosen_of_words(&self, factors: &[Vec<TokenStream>], columns: usize) -> TokenStream {
        let runtime = &self.context.runtime;
        let column = local("column");
        let matching = local("matching");
        let bits = |word: usize| columns.saturating_sub(64 * word).min(64);
        let all = |word| Literal::u64_suffixed((0..bits(word)).map(|bit| 1 << bit).sum());
        if self.table.hits_all() {
            let words = factors.iter().enumerate().map(|(word, factors)| {
                let all = all(word);
                quote!(#all #(& #factors)*)
            });
            return quote!(let #matching = #runtime::Columns([#(#words),*]););
        }
        let words = factors.iter().enumerate().map(|(word, factors)| {
            let set = if factors.is_empty() {
                all(word).into_token_stream()
            } else {
                quote!(#(#factors)&*)
            };
            // The last column is not tested, and so always matches.
            let last =
                (bits(word) < 64).then(|| Literal::u64_suffixed(1 << bits(word))).into_iter();
            quote!((#set #(| #last)*).trailing_zeros() as usize)
        });
        let first = words.rev().reduce(|later, word| quote!(#runtime::first(#word, #later)));
        quote!(let #column = #first;)
    }

    /// Long sets are better as vectors, and helpers take less code.
    fn set_by_set(&self, sliced: &Sliced) -> TokenStream {
        let runtime = &self.context.runtime;
        let matching = local("matching");
        let data = local("data");
        let words = number(sliced.bytes_per_set.div_ceil(8));
        let width = number(sliced.bytes_per_set);
        let lookups = sliced.slices.iter().filter_map(|Slice { key, parts }| {
            let index = self.index(key);
            let size = number(key.size);
            let start = number(parts[0]?);
            let index = quote!(#start + #runtime::clamp(#index, #size));
            Some(quote!(#matching.keep(&#runtime::set::<#words, #width>(#data, #index));))
        });
        let bytes = Literal::byte_string(&sliced.data);
        let count = number(sliced.data.len());
        let bytes = match self.table.options.optimize {
            Optimize::Speed => {
                quote!((const { &#runtime::aligned::<1, #count>(#bytes).0 }).as_flattened())
            }
            Optimize::Size => bytes.into_token_stream(),
        };
        let columns = number(sliced.columns);
        let first = self.first_of_matching();
        quote! {
            let #data: &[u8] = #bytes;
            let mut #matching = #runtime::Columns::<#words>::below(#columns);
            #(#lookups)*
            #first
        }
    }

    /// The index of `key`, below its size rounded up to a power of two. Literals have a type here,
    /// since rustc takes long to infer many.
    fn index(&self, key: &Key) -> TokenStream {
        let runtime = &self.context.runtime;
        let mask = key.size.next_power_of_two() - 1;
        let mut rows = &key.rows[..];
        let mut digits: Vec<(TokenStream, usize)> = Vec::new();
        match key.indexing {
            Indexing::Window(Window { low, .. }) => {
                let word = self.word_of(rows[0]);
                return quote!((#word >> #low) as usize & #mask);
            }
            Indexing::Gathered(flags) => {
                digits.push((self.gather(&rows[..flags]), 1 << flags));
                rows = &rows[flags..];
            }
            Indexing::Classes => {}
        }
        let truths = rows.iter().take_while(|&&row| self.table.domain(row).is_truth()).count();
        for rows in rows[..truths].chunks(8) {
            let truths: Vec<_> = rows.iter().map(|&row| class(row).into_token_stream()).collect();
            let packed = if rows.len() <= 3 {
                let bits = side_by_side(&truths);
                quote!(#bits as usize)
            } else {
                let padding = (rows.len()..8).map(|_| quote!(false));
                let mask = (1_usize << rows.len()) - 1;
                quote!((#runtime::pack(#(#truths,)* #(#padding),*) & #mask))
            };
            digits.push((packed, 1 << rows.len()));
        }
        let is_inside = truths == rows.len() || self.table.options.optimize == Optimize::Size;
        let others = rows[truths..].iter();
        digits.extend(others.map(|&row| (class(row).into_token_stream(), self.plan.classes[row])));
        let mut terms = Vec::new();
        let mut stride = 1_usize;
        for (digit, base) in digits {
            terms.push(if stride == 1 { digit } else { quote!(#digit * #stride) });
            stride *= base;
        }
        match terms.len() {
            0 => quote!(0),
            _ if is_inside => quote!(#(#terms)+*),
            _ => quote!((#(#terms)+*) & #mask),
        }
    }
}

/// A `u64` that holds the truth values as bits, the first one lowest.
pub(super) fn side_by_side(truths: &[TokenStream]) -> TokenStream {
    let Some((first, others)) = truths.split_first() else { return quote!(0_u64) };
    let shifts = (1_u32..).take(others.len());
    quote!((#first as u64 #(| (#others as u64) << #shifts)*))
}
