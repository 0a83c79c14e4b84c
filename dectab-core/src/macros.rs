//! What the two macros do.

use std::env;
use std::path::PathBuf;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use crate::expand::{self, Context};
use crate::load::{self, Loaded, Opened};
use crate::location::Location;
use crate::plan;
use crate::source::inline;
use crate::syntax::call::{self, Call};

/// Expands `dectab!`. The input starts with one token that names the `dectab` crate.
#[must_use]
pub fn dectab(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let root = input.next();
    let (loaded, origin) = read(input);
    let loaded = loaded.checked();
    let code = expand_or_refuse(&loaded, &origin.context(quote!(#root::__private)));

    // Including the file is what tells cargo to rebuild when it changes.
    let path = origin.opened.iter().filter_map(|opened| opened.path.to_str());
    let variables = origin.opened.iter().flat_map(|opened| &opened.variables);
    quote!({
        #(const _: &[u8] = ::core::include_bytes!(#path);)*
        #(const _: &str = ::core::env!(#variables);)*
        #code
    })
}

fn expand_or_refuse(loaded: &Loaded, context: &Context) -> TokenStream {
    let Some(table) = loaded.expandable() else {
        let remnants = expand::remnants(context, &loaded.remnants);
        let refusal = expand::refusal(context, &loaded.findings);
        return quote!(#remnants #refusal);
    };
    let plan = plan::plan(table, &loaded.deferred);
    expand::expand(context, table, &loaded.deferred, &plan, &loaded.findings)
}

/// Expands `markdown!`.
#[must_use]
pub fn markdown(input: TokenStream) -> TokenStream {
    let (loaded, origin) = read(input.into_iter());
    let Some(table) = loaded.expandable() else {
        // An attribute has room for one macro call only.
        return expand::refusal(&origin.context(TokenStream::new()), &loaded.findings[..1]);
    };
    let page = crate::markdown::render(table);
    // The result must be a literal. The message of `env!` is the one place in a literal where a
    // file can be included, and so be watched by cargo, without leaving a trace.
    let watched = origin.opened.as_ref().filter(|opened| opened.file.is_utf8());
    let path = watched.and_then(|opened| opened.path.to_str());
    let empty = EMPTY_VARIABLES
        .into_iter()
        .find(|name| env::var_os(name).is_some_and(|value| value.is_empty()));
    let Some((path, empty)) = path.zip(empty) else { return quote!(#page) };
    quote!(::core::concat!(#page, ::core::env!(#empty, ::core::include_str!(#path))))
}

/// Variables that cargo always sets, and of which nearly every package leaves one empty.
const EMPTY_VARIABLES: [&str; 4] =
    ["CARGO_PKG_VERSION_PRE", "CARGO_PKG_LICENSE_FILE", "CARGO_PKG_LICENSE", "CARGO_PKG_HOMEPAGE"];

/// Where a call's table comes from.
struct Origin {
    opened: Option<Opened>,
    anchor: Span,
}

impl Origin {
    fn context(&self, runtime: TokenStream) -> Context<'_> {
        Context::new(runtime, self.opened.as_ref().map(|opened| &opened.file), self.anchor)
    }
}

/// Reads the table that the input of a macro holds or names.
fn read(input: impl Iterator<Item = TokenTree>) -> (Loaded, Origin) {
    let here = Origin { opened: None, anchor: Span::call_site() };
    match inline::tokens(input).map_err(|finding| vec![finding]).and_then(call::parse) {
        Err(findings) => (Loaded::refused(findings), here),
        Ok(Call::Inline(tokens)) => (Loaded::inline(&tokens, Location::of(here.anchor)), here),
        Ok(Call::File(call)) => {
            let (opened, section) = load::open(&call, &crate_folder());
            (
                load::called(&call, opened.as_ref().map(|opened| &opened.file), section),
                Origin { opened, anchor: call.anchor },
            )
        }
    }
}

fn crate_folder() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR")
        .map_or_else(|| env::current_dir().unwrap_or_default(), PathBuf::from)
}
