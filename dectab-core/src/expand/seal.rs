//! Borrows places while a piece of code runs, so that rustc refuses any change to them.
//!
//! ```text
//! let seal = if false { Seal::on(&self.phase) } else { Seal::NONE };
//! self.reset();       // error: `self.phase` is borrowed
//! seal.release();
//! ```
//!
//! The borrow checker follows both branches, and the program only the second. A `Seal` has a
//! destructor, so the borrow lasts even if the code leaves early.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::bindings::Keeper;
use super::context::relocated;
use super::expander::{Expander, numbered};
use crate::table::Site;

impl Expander<'_> {
    /// `statement`, between the making and the release of the seals that `site` needs.
    pub(super) fn sealed(&self, site: Site, statement: TokenStream) -> TokenStream {
        if !self.deferred.holds.contains_key(&site) {
            return statement;
        }
        let (seals, releases) = self.seals(site);
        quote!(#seals #statement #releases)
    }

    pub(super) fn seals(&self, site: Site) -> (TokenStream, TokenStream) {
        let mut seals = TokenStream::new();
        let mut releases = TokenStream::new();
        for (index, hold) in self.deferred.holds.get(&site).into_iter().flatten().enumerate() {
            // The borrow spans the property, which is where rustc's message then points.
            let (first, last) = self.context.ends(hold.reason);
            let place = relocated(self.context.located(hold.place.clone(), hold.reason), last);
            let mut seal = numbered("seal_for_the_proof", index);
            seal.set_span(seal.span().located_at(first));
            let runtime = relocated(self.context.runtime.clone(), first);
            let borrow = quote_spanned!(first=> &#place);
            let span = self.context.at(hold.reason);
            seals.extend(match self.keeper(site, hold) {
                Keeper::Nothing => continue,
                Keeper::Binding(binding) => {
                    let name = self.context.tokens(&binding.tokens[binding.tokens.len() - 1..]);
                    quote_spanned!(span=> let (#name, #seal) = #runtime::Seal::through(&mut *#name); let _ = &#name;)
                }
                Keeper::Seal => quote_spanned!(span=> let #seal = if false { #runtime::Seal::on(#borrow) } else { #runtime::Seal::NONE };),
            });
            releases.extend(quote_spanned!(span=> #seal.release();));
        }
        (seals, releases)
    }
}
