//! Tokens that know where they were written.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::location::Location;

/// A token with its location, which a token read from a file does not have by itself.
#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub tree: TokenTree,
    pub location: Location,
}

impl Token {
    pub fn inline(tree: TokenTree) -> Self {
        Self { location: Location::of(tree.span()), tree }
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

    pub(super) fn is_joint(&self) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
    }

    /// The tokens inside, if this is a group with that delimiter.
    pub fn inside(&self, delimiter: Delimiter) -> Option<Vec<Self>> {
        let TokenTree::Group(group) = &self.tree else { return None };
        let located = |tree| match self.location {
            Location::Tokens { .. } => Self::inline(tree),
            Location::Text { .. } => Self { tree, location: self.location },
        };
        (group.delimiter() == delimiter).then(|| group.stream().into_iter().map(located).collect())
    }
}

/// What the parser asks of a run of tokens.
pub(crate) trait Tokens {
    fn location(&self) -> Location;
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
    /// The number of tokens in the `::` path that starts them.
    fn path_length(&self) -> Option<usize>;
}

impl Tokens for [Token] {
    fn location(&self) -> Location {
        match (self.first(), self.last()) {
            (Some(first), Some(last)) => first.location.to(last.location),
            _ => Location::of(Span::call_site()),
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

    fn path_length(&self) -> Option<usize> {
        let has_name = |index: usize| self.get(index).is_some_and(Token::is_ident);
        let mut length = if self.has_operator(0, "::") { 2 } else { 0 };
        if !has_name(length) {
            return None;
        }
        length += 1;
        while self.has_operator(length, "::") && has_name(length + 2) {
            length += 3;
        }
        Some(length)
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
