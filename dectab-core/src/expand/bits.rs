//! Rows that test bits. Each word is read once, by the first of its rows that is evaluated.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::constants::is_local;
use super::expander::{Expander, ValueRow, local, numbered};
use crate::ids::RowId;
use crate::report;

use crate::syntax::{Bits, Mask};
use crate::table::{Scale, Site};

impl Expander<'_> {
    pub(super) fn rows_of_word<'a>(
        &'a self,
        bits: &'a Bits,
    ) -> impl Iterator<Item = (RowId, &'a Bits)> {
        let rows = self
            .table
            .conditions
            .iter_enumerated()
            .filter_map(|(id, row)| Some((id, row.bits.as_ref()?)));
        rows.filter(|(_, other)| other.word == bits.word)
    }

    pub(super) fn first_row(&self, bits: &Bits) -> RowId {
        self.rows_of_word(bits).map(|(id, _)| id).next().unwrap_or_default()
    }

    /// The variable that holds the word of `row`, once that is read.
    pub(super) fn word_of(&self, row: RowId) -> Option<Ident> {
        Some(numbered("word", self.first_row(self.table.conditions[row].bits.as_ref()?)))
    }

    /// In a lazy table, the variable that keeps the word of `row` for its later rows.
    pub(super) fn kept_word(&self, row: RowId) -> Option<Ident> {
        let bits = self.table.conditions[row].bits.as_ref()?;
        (self.first_row(bits) == row).then(|| numbered("kept_word", row))
    }

    /// Statements that read the word unless that is done, and an expression for the row's bits.
    pub(super) fn read_bits(&self, row: RowId, bits: &Bits) -> (TokenStream, TokenStream) {
        let runtime = &self.context.runtime;
        let code = &self.table.conditions[row].stub;
        let span = self.context.at(code.location);
        let first = self.first_row(bits);
        let word = numbered("word", first);
        let value = local("value");
        let stub = self.context.stub(code);
        let ty = self.context.ty(&bits.ty);
        let read = if bits.ty.integer_bits().is_some() {
            quote_spanned!(span=> { let #value: #ty = #stub; #value })
        } else {
            quote_spanned!(span=> match &(#stub) { #value => { let #value: &#ty = #value; #value.bits() } })
        };
        let read = self.context.on_line(code.location, read);
        let statements = if self.table.options.lazy {
            let kept = numbered("kept_word", first);
            let read = quote!(let #word = match #kept { #runtime::Some(#value) => #value, #runtime::None => #read };);
            let read = self.sealed(Site::Condition(row), read);
            quote!(#read #kept = #runtime::Some(#word);)
        } else if row == first {
            self.sealed(Site::Condition(row), quote!(let #word = #read;))
        } else {
            TokenStream::new()
        };
        let part = if let Mask::Field { low, width, .. } = bits.mask {
            let low = Literal::u32_unsuffixed(low);
            let mask = Literal::u128_unsuffixed(u128::MAX >> (128 - width));
            quote!(#word >> #low & #mask)
        } else {
            let mask = self.mask(bits);
            quote!(#word & #mask != 0)
        };
        (statements, part)
    }

    fn mask(&self, bits: &Bits) -> TokenStream {
        let Mask::Constant(code) = &bits.mask else {
            // A shift reaches the sign bit, which no literal of a signed type does.
            let mask = bits.known_mask().unwrap_or_default();
            let low = Literal::u32_unsuffixed(mask.trailing_zeros());
            let ones =
                Literal::u128_unsuffixed(mask.checked_shr(mask.trailing_zeros()).unwrap_or(0));
            return quote!((#ones << #low));
        };
        let constant = self.flag(bits, code);
        let ty = self.context.ty(&bits.ty);
        let value = local("value");
        let unwrap = bits.ty.integer_bits().is_none().then(|| quote!(.bits()));
        quote_spanned!(self.context.at(code.location)=> (const { let #value: #ty = #constant; #value #unwrap }))
    }

    /// Asserts that the field can hold each constant of its row.
    pub(super) fn prove_within_field(&self, row: ValueRow) -> TokenStream {
        let mut proofs = TokenStream::new();
        let bits = row.ty.field_bits.filter(|&bits| Some(bits) != row.ty.integer_bits());
        let Some(bits) = bits.map(Literal::u32_unsuffixed) else { return proofs };
        for (_, named) in row.domain.named() {
            let constant = self.constant(row, named);
            let message = report::beyond_field(&named.text(), &row.ty.text);
            proofs.extend(self.assertion(
                &quote!(#constant >> #bits == 0),
                is_local(&named.name.path),
                named.location,
                &message,
            ));
        }
        proofs
    }
}

impl ValueRow<'_> {
    /// Patterns for the values of a word's type that its field cannot hold.
    pub fn beyond_field(self) -> Vec<TokenStream> {
        let scales = self.domain.scale.zip(Scale::of_primitive(&self.ty.name));
        let Some((field, word)) = scales.filter(|_| self.ty.field_bits.is_some()) else {
            return Vec::new();
        };
        let below = (word.min < field.min).then(|| quote!(..0));
        let above = (field.max < word.max)
            .then(|| field.literal(field.max + 1))
            .map(|first| quote!(#first..));
        below.into_iter().chain(above).collect()
    }
}
