//! Puts the user's code into an expansion so that rustc's errors lead back to it.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::source::{File, Place, Token, Tokens};
use crate::syntax::{Code, RowType};

/// What an expansion knows about the call.
pub(crate) struct Context<'a> {
    /// The path of the hidden module of `dectab`, however the user's crate names that.
    pub runtime: TokenStream,
    pub file: Option<&'a File>,
    /// The span of all that comes from the file.
    pub anchor: Span,
}

/// Pieces of one row's code, of which the expansion may need several copies.
pub(super) struct Pieces {
    pub place: Place,
    pub blocks: Vec<TokenStream>,
}

impl Context<'_> {
    /// The user's own span for `place`.
    pub(super) fn span(&self, place: Place) -> Span {
        match place {
            Place::Tokens { first, .. } => first,
            Place::Text { .. } => self.anchor,
        }
    }

    /// A span for our own tokens: errors point at `place`, but lints know that a macro wrote them.
    pub(super) fn at(&self, place: Place) -> Span {
        Span::mixed_site().located_at(self.span(place))
    }

    pub(super) fn code(&self, code: &Code) -> TokenStream {
        self.tokens(&code.tokens)
    }

    pub(super) fn tokens(&self, tokens: &[Token]) -> TokenStream {
        self.placed(tokens.stream(), tokens.place())
    }

    pub(super) fn ty(&self, ty: &RowType) -> TokenStream {
        self.placed(ty.tokens.clone(), ty.place)
    }

    pub(super) fn referent(&self, ty: &RowType) -> TokenStream {
        self.placed(ty.referent.clone(), ty.place)
    }

    fn placed(&self, stream: TokenStream, place: Place) -> TokenStream {
        match place {
            Place::Tokens { .. } => stream,
            Place::Text { .. } => respan(stream, self.anchor),
        }
    }

    /// "tables/switch.dt:3:9: ", for a message that rustc cannot place by itself.
    pub(super) fn prefix(&self, place: Place) -> String {
        let (Some(file), Place::Text { start, .. }) = (self.file, place) else {
            return String::new();
        };
        let position = file.position(start);
        format!("{}:{}:{}: ", file.name(), position.line, position.column)
    }

    /// Tokens from a file have no place that rustc could show. It does name the macro that an
    /// error comes from, so `expression` goes into one that is named after its file and line.
    pub(super) fn on_line(&self, place: Place, expression: TokenStream) -> TokenStream {
        let Some(name) = self.line_name(place) else { return expression };
        let name = Ident::new(&name, self.anchor);
        quote_spanned!(self.anchor=> { macro_rules! #name { () => { #expression } } #name!() })
    }

    /// Calls `body` with what stands for each block of `rows`.
    ///
    /// Copies that came from separate calls of a line's macro would each repeat an error. So each
    /// line's macro runs once and hands its blocks to the next, and the last one expands `body`.
    pub(super) fn with_pieces(
        &self,
        rows: Vec<Pieces>,
        body: impl FnOnce(&[Vec<TokenStream>]) -> TokenStream,
    ) -> TokenStream {
        /// Each row takes one level of rustc's recursion limit, which is 128 by default.
        const MOST_ROWS_TO_RELAY: usize = 40;
        const MOST_BLOCKS_TO_RELAY: usize = 400;
        let mut names: Vec<String> =
            rows.iter().filter_map(|row| self.line_name(row.place)).collect();
        names.dedup();
        let blocks: usize = rows.iter().map(|row| row.blocks.len()).sum();
        if names.len() != rows.len()
            || !(1..=MOST_ROWS_TO_RELAY).contains(&rows.len())
            || blocks > MOST_BLOCKS_TO_RELAY
        {
            let placed = |Pieces { place, blocks }| {
                blocks.into_iter().map(|block| self.on_line(place, block)).collect()
            };
            return body(&rows.into_iter().map(placed).collect::<Vec<_>>());
        }

        let stand_ins = |(index, row): (usize, &Pieces)| {
            let stand_in = |block| super::numbered(&format!("piece_{index}"), block);
            (0..row.blocks.len()).map(stand_in).map(|name| quote!($#name)).collect()
        };
        let stand_ins: Vec<Vec<TokenStream>> = rows.iter().enumerate().map(stand_ins).collect();
        let parameters = stand_ins.iter().flatten();
        let body = body(&stand_ins);
        let last = super::local("actions");
        let names: Vec<Ident> = names.iter().map(|name| Ident::new(name, self.anchor)).collect();
        let nexts = names.iter().skip(1).chain([&last]);
        let relays =
            rows.iter().zip(&names).zip(nexts).map(|((Pieces { blocks, .. }, name), next)| {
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

    fn line_name(&self, place: Place) -> Option<String> {
        let (file, Place::Text { start, .. }) = (self.file?, place) else { return None };
        let base = file.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let base = base.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        let lead = if base.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
        Some(format!("{lead}{base}_line_{}", file.line_number(start)))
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

/// Moves the tokens of a path to `span` without changing what they mean.
pub(super) fn respan_location(path: TokenStream, span: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        tree.set_span(tree.span().located_at(span));
        tree
    };
    path.into_iter().map(moved).collect()
}
