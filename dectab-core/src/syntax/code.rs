//! Pieces of the user's Rust, which pass through the compiler unchanged.

use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::parse::Parse;

use crate::finding::{Finding, Mistake};
use crate::source::{Place, Token, Tokens, print, walk};

/// An expression that the user wrote.
#[derive(Clone)]
pub(crate) struct Code {
    pub tokens: Vec<Token>,
    /// The tokens with normal spacing: both what messages show and what makes two stubs the same.
    pub text: String,
    pub place: Place,
}

impl Code {
    /// Takes `tokens` as an expression.
    pub fn parse(tokens: &[Token]) -> Result<Self, Finding> {
        if tokens.first().is_some_and(|token| token.is_word("let")) {
            return Err(Finding::new(tokens.place(), Mistake::LetStub));
        }
        check::<syn::Expr>(tokens, "an expression")?;
        Ok(Self::unchecked(tokens))
    }

    pub fn unchecked(tokens: &[Token]) -> Self {
        Self { tokens: tokens.to_vec(), text: print::expression(tokens), place: tokens.place() }
    }

    pub fn stream(&self) -> TokenStream {
        self.tokens.stream()
    }

    pub fn is_closure(&self) -> bool {
        self.text.starts_with('|') || self.text.starts_with("move |")
    }

    /// The number of tokens at any depth, as a measure of what a copy costs rustc.
    pub fn size(&self) -> usize {
        walk(self.stream()).count()
    }

    /// Whether one of `words` stands anywhere in the code.
    pub fn mentions(&self, words: &[&str]) -> bool {
        walk(self.stream()).any(|(_, tree)| {
            matches!(tree, TokenTree::Ident(ident) if words.iter().any(|word| ident == word))
        })
    }
}

/// Whether syn can parse `stream` on a small stack. It recurses for each bracket and operator.
pub(super) fn is_shallow(stream: TokenStream) -> bool {
    const MOST_FRAMES: usize = 32;
    // A chain of fields or calls is parsed in a loop, but its tree is dropped by recursion.
    const MOST_TOKENS: usize = 256;
    let mut frames = 0;
    let mut after_word = false;
    walk(stream).enumerate().all(|(count, (depth, tree))| {
        frames += match &tree {
            // Paths and lists are parsed in loops, but `..` recurses.
            TokenTree::Punct(punct) => match punct.as_char() {
                ':' | ',' | ';' => 0,
                '.' => usize::from(punct.spacing() == Spacing::Joint),
                '<' => 2,
                _ => 1,
            },
            // Of two words in a row, one is a keyword.
            TokenTree::Ident(_) => usize::from(after_word),
            TokenTree::Literal(_) | TokenTree::Group(_) => 0,
        };
        after_word = matches!(tree, TokenTree::Ident(_));
        frames + 3 * depth <= MOST_FRAMES && count < MOST_TOKENS
    })
}

/// Checks that `tokens` are a `T`. Code that is too deep for syn is left for rustc to judge.
pub(super) fn check<T: Parse>(tokens: &[Token], expected: &'static str) -> Result<(), Finding> {
    let stream = tokens.stream();
    if !is_shallow(stream.clone()) {
        return Ok(());
    }
    syn::parse2::<T>(stream).map(drop).map_err(|error| {
        let cause = error.to_string();
        let place = match tokens.place() {
            Place::Tokens { .. } if !cause.contains("end of input") => Place::of(error.span()),
            whole => whole,
        };
        Finding::new(place, Mistake::NotRust { expected, cause })
    })
}
