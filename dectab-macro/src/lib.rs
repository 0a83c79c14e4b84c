//! The procedural macros of [dectab](https://docs.rs/dectab). Use them through that crate.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

/// Does the work of `dectab!`, which passes it the path of its own crate first.
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    dectab_core::dectab(input.into()).into()
}

#[expect(missing_docs, reason = "documented where `dectab` exports it")]
#[proc_macro]
pub fn markdown(input: TokenStream) -> TokenStream {
    dectab_core::markdown(input.into()).into()
}
