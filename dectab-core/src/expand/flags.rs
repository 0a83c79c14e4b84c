//! Flags that constants name. rustc proves that each is a bit of its own, and builds their lookups.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::constants::is_local;
use super::expander::{Expander, local, number};
use super::values::ascribed;
use crate::ids::RowId;
use crate::plan::SievedWord;
use crate::report;
use crate::source::Tokens;
use crate::syntax::{Bits, Code, Mask};

impl Expander<'_> {
    /// The constant `code`, of the word's type.
    pub(super) fn flag(&self, bits: &Bits, code: &Code) -> TokenStream {
        let constant = self.context.code(code);
        let is_bare = code.tokens.len() == 1 && code.tokens.path_length().is_some();
        if bits.ty.integer_bits().is_some() || !is_bare {
            return constant;
        }
        let ty = self.context.ty(&bits.ty);
        quote_spanned!(self.context.at(code.location)=> <#ty>::#constant)
    }

    /// A constant array of the masks of `rows`.
    fn masks_of(&self, rows: &[RowId]) -> TokenStream {
        let mask = |bits: &Bits| {
            let Mask::Constant(code) = &bits.mask else {
                return bits.known_mask().map(Literal::u128_unsuffixed).into_token_stream();
            };
            let mut flag = self.flag(bits, code);
            if code.tokens.path_length() != Some(code.tokens.len()) {
                let typed =
                    ascribed(&flag, &self.context.ty(&bits.ty), self.context.at(code.location));
                flag = quote!((#typed));
            }
            let unwrap = bits.ty.integer_bits().is_none().then(|| quote!(.bits()));
            quote_spanned!(self.context.at(code.location)=> #flag #unwrap as u128)
        };
        let masks =
            rows.iter().filter_map(|&row| self.table.conditions[row].bits.as_ref()).map(mask);
        quote!([#(#masks),*])
    }

    pub(super) fn sieve(&self, word: &SievedWord, words: usize) -> TokenStream {
        let runtime = &self.context.runtime;
        let sizes =
            [word.rows.len(), words, words * SievedWord::entries(word.rows.len())].map(number);
        let masks = self.masks_of(&word.rows);
        let answers = Literal::byte_string(&word.answers);
        quote!(const { &#runtime::Sieve::<#(#sizes),*>::new(#masks, #answers) })
    }

    /// The flags `rows` of one word as the bits of a `usize`, the first one lowest.
    pub(super) fn gather(&self, rows: &[RowId]) -> TokenStream {
        let runtime = &self.context.runtime;
        let masks = self.masks_of(rows);
        let word = self.word_of(rows[0]);
        quote!((const { &#runtime::Gather::new(#masks) }).pack(#word as u128))
    }

    /// In the first row of a word, asserts that each constant is one bit that no other row has.
    /// One constant for all rows is much quicker to check than one for each.
    pub(super) fn prove_flags(&self, row: RowId) -> Option<TokenStream> {
        let word =
            self.table.conditions[row].bits.as_ref().filter(|bits| self.first_row(bits) == row)?;
        let rows = || self.rows_of_word(word).map(|(_, bits)| bits);
        let taken: u128 = rows().filter_map(Bits::known_mask).sum();
        let mut others: Vec<String> =
            rows().filter(|bits| bits.known_mask().is_some()).map(Bits::text).collect();
        let mut is_generic = word.ty.name.len() == 1 || word.ty.name == "Self";
        let [masks, mask, at, seen, is_one_bit] =
            ["masks", "mask", "at", "seen", "is_one_bit"].map(local);
        let mut flags = Vec::new();
        let mut failures = Vec::new();
        for bits in rows() {
            let Mask::Constant(code) = &bits.mask else { continue };
            is_generic |= is_local(&code.tokens);
            let messages =
                [report::not_one_bit(&code.text), report::shared_bit(&bits.text(), &others)];
            let messages = messages.map(|message| self.context.prefix(code.location) + &message);
            let index = number(flags.len());
            let span = self.context.at(code.location);
            failures.push(quote_spanned!(span=> #index => ::core::panic!("{}", [#(#messages),*][#is_one_bit as usize]),));
            flags.push(self.flag(bits, code));
            others.push(bits.text());
        }
        let count = Some(flags.len()).filter(|&count| count > 0).map(number)?;
        let ty = self.context.ty(&word.ty);
        let unwrap = word.ty.integer_bits().is_none().then(|| quote!(.bits()));
        let taken = Literal::u128_suffixed(taken);
        let span = self.context.at(word.ty.location);
        let proof = quote_spanned!(span=> {
            let #masks: &[#ty; #count] = &[#(#flags),*];
            let mut #seen = #taken;
            let mut #at = 0;
            while #at < #count {
                let #mask = #masks[#at] #unwrap;
                let #is_one_bit = #mask.count_ones() == 1;
                if !#is_one_bit || #seen & #mask as u128 != 0 {
                    match #at { #(#failures)* _ => {} }
                }
                #seen |= #mask as u128;
                #at += 1;
            }
        });
        Some(Self::at_compile_time(&proof, is_generic))
    }
}
