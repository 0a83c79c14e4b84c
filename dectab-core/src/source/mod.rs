//! The first stage: inline tokens and `.dt` text both become lines of tokens with places.

mod file;
pub(crate) mod inline;
pub(crate) mod print;
pub(crate) mod scan;
pub(crate) mod sections;

use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

pub use file::{File, Position, Unreadable};

/// Where something was written.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// In Rust source. Stable Rust cannot join spans, so both ends are kept.
    Tokens {
        /// The first token.
        first: Span,
        /// The last token.
        last: Span,
    },
    /// In the decoded text of a file.
    Text {
        /// The offset of the first byte.
        start: u32,
        /// The offset after the last byte.
        end: u32,
    },
}

impl Place {
    pub(crate) fn of(span: Span) -> Self {
        Self::Tokens { first: span, last: span }
    }

    pub(crate) fn text(bytes: Range<usize>) -> Self {
        // The limit on a file's size keeps every offset far below this bound.
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self::Text { start: narrow(bytes.start), end: narrow(bytes.end) }
    }

    /// Whether `next` is known to follow with no space. That may refuse a table, but never gives
    /// it a meaning, since editors and other macros do not keep positions.
    pub(crate) fn touches(self, next: Self) -> bool {
        match (self, next) {
            (Self::Text { end, .. }, Self::Text { start, .. }) => end == start,
            (Self::Tokens { last, .. }, Self::Tokens { first, .. })
                if proc_macro::is_available() =>
            {
                let position = |span: proc_macro::Span| (span.line(), span.column());
                let last = last.unwrap();
                let first = first.unwrap();
                position(last.start()) != position(last.end())
                    && position(last.end()) == position(first.start())
            }
            _ => false,
        }
    }

    /// The place from the start of `self` to the end of `other`.
    pub(crate) fn to(self, other: Self) -> Self {
        match (self, other) {
            (Self::Tokens { first, .. }, Self::Tokens { last, .. }) => Self::Tokens { first, last },
            (Self::Text { start, .. }, Self::Text { end, .. }) => Self::Text { start, end },
            _ => self,
        }
    }
}

/// A token with its place, which a token read from a file does not have by itself.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub tree: TokenTree,
    pub place: Place,
}

impl Token {
    pub fn inline(tree: TokenTree) -> Self {
        Self { place: Place::of(tree.span()), tree }
    }

    pub fn is(&self, symbol: char) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.as_char() == symbol)
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.tree, TokenTree::Ident(ident) if ident == word)
    }

    pub fn is_ident(&self) -> bool {
        matches!(self.tree, TokenTree::Ident(_))
    }

    fn is_joint(&self) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
    }

    /// The tokens inside, if this is a group with that delimiter.
    pub fn inside(&self, delimiter: Delimiter) -> Option<Vec<Self>> {
        let TokenTree::Group(group) = &self.tree else { return None };
        let placed = |tree| match self.place {
            Place::Tokens { .. } => Self::inline(tree),
            Place::Text { .. } => Self { tree, place: self.place },
        };
        (group.delimiter() == delimiter).then(|| group.stream().into_iter().map(placed).collect())
    }
}

/// What the parser asks of a run of tokens.
pub(crate) trait Tokens {
    fn place(&self) -> Place;
    fn stream(&self) -> TokenStream;
    /// Whether the characters of `operator` stand at `index`, with nothing between them.
    fn has_operator(&self, index: usize, operator: &str) -> bool;
    fn strip_operator(&self, operator: &str) -> Option<&Self>;
    /// The tokens before and after the first `operator`.
    fn split_operator(&self, operator: &str) -> Option<(&Self, &Self)>;
    /// Whether `symbol` stands at `index` and is not half of `||`, `::` or the like.
    fn has_single(&self, index: usize, symbol: char) -> bool;
    /// The same tokens without the invisible groups that `macro_rules!` puts around fragments.
    fn flatten(&self) -> Vec<Token>;
}

impl Tokens for [Token] {
    fn place(&self) -> Place {
        match (self.first(), self.last()) {
            (Some(first), Some(last)) => first.place.to(last.place),
            _ => Place::of(Span::call_site()),
        }
    }

    fn stream(&self) -> TokenStream {
        self.iter().map(|token| token.tree.clone()).collect()
    }

    fn has_operator(&self, index: usize, operator: &str) -> bool {
        self.get(index..index + operator.len()).is_some_and(|tokens| {
            tokens.iter().zip(operator.chars()).all(|(token, symbol)| token.is(symbol))
                && tokens[..tokens.len() - 1].iter().all(Token::is_joint)
        })
    }

    fn strip_operator(&self, operator: &str) -> Option<&Self> {
        self.has_operator(0, operator).then(|| &self[operator.len()..])
    }

    fn split_operator(&self, operator: &str) -> Option<(&Self, &Self)> {
        let index = (0..self.len()).find(|&index| self.has_operator(index, operator))?;
        Some((&self[..index], &self[index + operator.len()..]))
    }

    fn has_single(&self, index: usize, symbol: char) -> bool {
        let doubled = |at: usize| {
            self[at].is(symbol)
                && self[at].is_joint()
                && self.get(at + 1).is_some_and(|next| next.is(symbol))
        };
        self[index].is(symbol) && !doubled(index) && !index.checked_sub(1).is_some_and(doubled)
    }

    fn flatten(&self) -> Vec<Token> {
        let mut flat = Vec::with_capacity(self.len());
        for token in self {
            match token.inside(Delimiter::None) {
                Some(inner) => flat.extend(inner.flatten()),
                None => flat.push(token.clone()),
            }
        }
        flat
    }
}

/// Every token of `stream` in reading order, each with the number of groups around it.
pub(crate) fn walk(stream: TokenStream) -> impl Iterator<Item = (usize, TokenTree)> {
    let mut open = vec![stream.into_iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(tree) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let depth = open.len() - 1;
            if let TokenTree::Group(group) = &tree {
                open.push(group.stream().into_iter());
            }
            return Some((depth, tree));
        }
    })
}
