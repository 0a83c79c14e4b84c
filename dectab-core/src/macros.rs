//! What the two macros do.

use std::env;
use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::quote;

use crate::expand::{self, Context, errors};
use crate::finding::Finding;
use crate::load::{self, Loaded};
use crate::source::inline;
use crate::{check, plan};

/// Expands `dectab!`. The input starts with one token that names the `dectab` crate.
#[must_use]
pub fn dectab(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let root = input.next();
    let mut loaded = load::call(inline::tokens(input), &crate_folder());
    let mut findings = std::mem::take(&mut loaded.findings);
    let context = context(&loaded, quote!(#root::__private));

    let is_well_formed = findings.is_empty();
    let expansion = loaded.table.as_ref().and_then(|table| {
        let deferred = check::check(table, &mut findings);
        let plan = is_well_formed.then(|| plan::plan(table, &deferred))?;
        let plan = plan.map_err(|limit| findings.push(Finding::new(table.divider, limit))).ok()?;
        let errors = errors::beside_expansion(&context, table, &findings);
        let code = expand::expand(&context, table, &plan, &deferred);
        Some(quote!(#errors #code))
    });
    let expansion = expansion.unwrap_or_else(|| {
        let remnants = errors::remnants(&context, &loaded.remnants);
        let refusal = errors::refusal(&context, &findings);
        quote!(#remnants #refusal)
    });

    // Including the file is what tells cargo to rebuild when it changes.
    let path = loaded.file.iter().filter_map(|(_, path)| path.to_str());
    quote!({ #(const _: &[u8] = ::core::include_bytes!(#path);)* #expansion })
}

/// Expands `markdown!`.
#[must_use]
pub fn markdown(input: TokenStream) -> TokenStream {
    let loaded = load::call(inline::tokens(input.into_iter()), &crate_folder());
    let (Some(table), []) = (&loaded.table, &loaded.findings[..]) else {
        // An attribute has room for one macro call only.
        return errors::refusal(&context(&loaded, TokenStream::new()), &loaded.findings[..1]);
    };
    let page = crate::markdown::render(table);
    // The result must be a literal. The message of `env!` is the one place in a literal where a
    // file can be included, and so be watched by cargo, without leaving a trace.
    let watched =
        loaded.file.as_ref().filter(|(file, _)| file.is_utf8()).and_then(|(_, path)| path.to_str());
    let empty = EMPTY_VARIABLES
        .into_iter()
        .find(|name| env::var_os(name).is_some_and(|value| value.is_empty()));
    let Some((path, empty)) = watched.zip(empty) else { return quote!(#page) };
    quote!(::core::concat!(#page, ::core::env!(#empty, ::core::include_str!(#path))))
}

/// Variables that cargo always sets, and of which nearly every package leaves one empty.
const EMPTY_VARIABLES: [&str; 4] =
    ["CARGO_PKG_VERSION_PRE", "CARGO_PKG_LICENSE_FILE", "CARGO_PKG_LICENSE", "CARGO_PKG_HOMEPAGE"];

fn crate_folder() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR")
        .map_or_else(|| env::current_dir().unwrap_or_default(), PathBuf::from)
}

fn context(loaded: &Loaded, runtime: TokenStream) -> Context<'_> {
    Context { runtime, file: loaded.file.as_ref().map(|(file, _)| file), anchor: loaded.anchor }
}
