//! Puts the user's code into an expansion so that rustc's errors lead back to it.

use std::collections::HashMap;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::check::Deferred;
use crate::source::{File, Location, Token, Tokens};
use crate::syntax::{Code, RowType};
use crate::table::Table;

/// What an expansion knows about the call.
pub(crate) struct Context<'a> {
    /// The path of the hidden module of `dectab`, however the user's crate names that.
    pub runtime: TokenStream,
    pub file: Option<&'a File>,
    /// The span of all that comes from the file.
    pub anchor: Span,
    /// For each line of the file that runs under a seal, the line of the property that asks for it.
    sealers: HashMap<usize, usize>,
}

/// The blocks of one row, of which the expansion may need several copies.
pub(super) struct RowBlocks {
    pub location: Location,
    pub blocks: Vec<TokenStream>,
}

impl<'a> Context<'a> {
    pub fn new(runtime: TokenStream, file: Option<&'a File>, anchor: Span) -> Self {
        Self { runtime, file, anchor, sealers: HashMap::new() }
    }

    pub(super) fn with_seals(&self, table: &Table, deferred: &Deferred) -> Self {
        let lines = table.pieces().filter_map(|piece| {
            let hold = deferred.holds.get(&piece.site)?.first()?;
            self.line(piece.code.location).zip(self.line(hold.reason))
        });
        Self { sealers: lines.collect(), runtime: self.runtime.clone(), ..*self }
    }

    fn line(&self, location: Location) -> Option<usize> {
        let Location::Text { start, .. } = location else { return None };
        Some(self.file?.line_number(start))
    }

    /// The spans of the first and the last token of `location`.
    pub(super) fn ends(&self, location: Location) -> (Span, Span) {
        match location {
            Location::Tokens { first, last } => (first, last),
            Location::Text { .. } => (self.anchor, self.anchor),
        }
    }
    /// The user's own span for `location`.
    pub(super) fn span(&self, location: Location) -> Span {
        self.ends(location).0
    }

    /// A span for our own tokens: errors point at `location`, but lints know that a macro wrote them.
    pub(super) fn at(&self, location: Location) -> Span {
        Span::mixed_site().located_at(self.span(location))
    }

    pub(super) fn code(&self, code: &Code) -> TokenStream {
        self.tokens(&code.tokens)
    }

    /// A condition's stub. Parentheses around all of it keep it apart from its type, and so no
    /// lint should call them needless.
    pub(super) fn stub(&self, code: &Code) -> TokenStream {
        let stream = self.code(code);
        if code.tokens.len() == 1 && code.text.starts_with('(') { unlinted(stream) } else { stream }
    }

    pub(super) fn tokens(&self, tokens: &[Token]) -> TokenStream {
        self.located(tokens.stream(), tokens.location())
    }

    pub(super) fn ty(&self, ty: &RowType) -> TokenStream {
        self.located(ty.tokens.clone(), ty.location)
    }

    pub(super) fn referent(&self, ty: &RowType) -> TokenStream {
        self.located(ty.referent.clone(), ty.location)
    }

    /// `&target`, where that is `ty` or its referent. Clippy objects to a plain `&Option<&T>`.
    pub(super) fn reference(&self, ty: &RowType, target: &TokenStream, span: Span) -> TokenStream {
        let runtime = &self.runtime;
        if ty.text.contains("Option<&") {
            quote!(#runtime::Shared<'_, #target>)
        } else {
            quote_spanned!(span=> &#target)
        }
    }

    pub(super) fn located(&self, stream: TokenStream, location: Location) -> TokenStream {
        match location {
            Location::Tokens { .. } => stream,
            Location::Text { .. } => respan(stream, self.anchor),
        }
    }

    /// "tables/switch.dt:3:9: ", for a message that rustc cannot location by itself.
    pub(super) fn prefix(&self, location: Location) -> String {
        let (Some(file), Location::Text { start, .. }) = (self.file, location) else {
            return String::new();
        };
        let position = file.position(start);
        format!("{}:{}:{}: ", file.name(), position.line, position.column)
    }

    /// Tokens from a file have no location that rustc could show. It does name the macro that an
    /// error comes from, so `expression` goes into one that is named after its file and line.
    pub(super) fn on_line(&self, location: Location, expression: TokenStream) -> TokenStream {
        let Some(name) = self.line_name(location) else { return expression };
        let name = Ident::new(&name, self.anchor);
        quote_spanned!(self.anchor=> { macro_rules! #name { () => { #expression } } #name!() })
    }

    /// Calls `body` with what stands for each block of `rows`.
    ///
    /// Copies that came from separate calls of a line's macro would each repeat an error. So each
    /// line's macro runs once and hands its blocks to the next, and the last one expands `body`.
    /// A block that is relayed so cannot see a variable that `body` declares.
    pub(super) fn with_blocks(
        &self,
        rows: Vec<RowBlocks>,
        may_relay: bool,
        body: impl FnOnce(&[Vec<TokenStream>]) -> TokenStream,
    ) -> TokenStream {
        /// Each row takes one level of rustc's recursion limit, which is 128 by default.
        const MOST_ROWS_TO_RELAY: usize = 40;
        const MOST_BLOCKS_TO_RELAY: usize = 400;
        let mut names: Vec<String> =
            rows.iter().filter_map(|row| self.line_name(row.location)).collect();
        names.dedup();
        let blocks: usize = rows.iter().map(|row| row.blocks.len()).sum();
        if !may_relay
            || names.len() != rows.len()
            || !(1..=MOST_ROWS_TO_RELAY).contains(&rows.len())
            || blocks > MOST_BLOCKS_TO_RELAY
        {
            let located = |RowBlocks { location, blocks }| {
                blocks.into_iter().map(|block| self.on_line(location, block)).collect()
            };
            return body(&rows.into_iter().map(located).collect::<Vec<_>>());
        }

        let stand_ins = |(index, row): (usize, &RowBlocks)| {
            let stand_in =
                |block| format_ident!("__dectab_block_{index}_{block}", span = Span::mixed_site());
            (0..row.blocks.len()).map(stand_in).map(|name| quote!($#name)).collect()
        };
        let stand_ins: Vec<Vec<TokenStream>> = rows.iter().enumerate().map(stand_ins).collect();
        let parameters = stand_ins.iter().flatten();
        let body = body(&stand_ins);
        let last = Ident::new("__dectab_actions", Span::mixed_site());
        let names: Vec<Ident> = names.iter().map(|name| Ident::new(name, self.anchor)).collect();
        let nexts = names.iter().skip(1).chain([&last]);
        let relays =
            rows.iter().zip(&names).zip(nexts).map(|((RowBlocks { blocks, .. }, name), next)| {
                quote_spanned!(self.anchor=> macro_rules! #name {
                    ($($earlier:tt)*) => { #next! { $($earlier)* #(#blocks)* } }
                })
            });
        let first = &names[0];
        quote! {
            macro_rules! #last { (#(#parameters:tt)*) => {{ #body }} }
            #(#relays)*
            #first!()
        }
    }

    fn line_name(&self, location: Location) -> Option<String> {
        let line = self.line(location)?;
        let base = self.file?.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let base = base.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        let lead = if base.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
        let seal = self.sealers.get(&line).map(|sealer| format!("_sealed_by_line_{sealer}"));
        Some(format!("{lead}{base}_line_{line}{}", seal.unwrap_or_default()))
    }
}

pub(super) fn respan(stream: TokenStream, span: Span) -> TokenStream {
    let respanned = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    stream.into_iter().map(respanned).collect()
}

/// Moves tokens to `span` without changing what they mean.
pub(super) fn relocated(stream: TokenStream, span: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        let own = tree.span();
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), relocated(group.stream(), span)).into();
        }
        tree.set_span(own.located_at(span));
        tree
    };
    stream.into_iter().map(moved).collect()
}

/// The path of a type that we put before a variant, so that no lint calls it needless.
pub(super) fn unlinted(path: TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = path.into_iter().collect();
    if let Some(last) = trees.last_mut() {
        last.set_span(Span::mixed_site().located_at(last.span()));
    }
    trees.into_iter().collect()
}
