//! Pieces of the user's Rust, which pass through the compiler unchanged.

use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Expr;
use syn::parse::Parse;

use super::depth::is_shallow;
use super::fragments::regrouped;
use crate::finding::{Finding, Mistake};
use crate::location::Location;
use crate::source::{Token, Tokens, print, walk};

/// An expression that the user wrote.
#[derive(Clone)]
pub(crate) struct Code {
    pub tokens: Vec<Token>,
    /// The tokens with normal spacing: both what messages show and what makes two stubs the same.
    pub text: String,
    pub location: Location,
    /// `None` for a constant, and for code that is too deep for syn.
    pub tree: Option<Rc<Expr>>,
}

impl Code {
    /// Takes `tokens` as an expression.
    pub(super) fn parse(tokens: &[Token]) -> Result<Self, Finding> {
        if tokens.first().is_some_and(|token| token.is_word("let")) {
            return Err(Finding::new(tokens.location(), Mistake::LetStub));
        }
        let code = Self::unparsed(tokens);
        Ok(Self { tree: tree_of::<Expr>(&code.tokens, "an expression")?.map(Rc::new), ..code })
    }

    pub(super) fn unparsed(tokens: &[Token]) -> Self {
        let tokens = regrouped(tokens);
        Self { text: print::expression(&tokens), location: tokens.location(), tokens, tree: None }
    }

    /// The text that `tokens` would have as a stub.
    pub(super) fn text_of(tokens: &[Token]) -> String {
        print::expression(&regrouped(tokens))
    }

    /// The two sides, if this is `place = value`.
    pub fn assignment(&self) -> Option<[Self; 2]> {
        let Expr::Assign(assignment) = self.bare_tree()? else { return None };
        let side = |side: &Expr| {
            let located = |tree| match self.location {
                Location::Tokens { .. } => Token::inline(tree),
                Location::Text { .. } => Token { tree, location: self.location },
            };
            let tokens: Vec<Token> = side.to_token_stream().into_iter().map(located).collect();
            Self { tree: Some(Rc::new(side.clone())), ..Self::unparsed(&tokens) }
        };
        // An attribute such as `#[cfg(..)]` may take it away.
        (!self.text.starts_with('#')).then(|| [side(&assignment.left), side(&assignment.right)])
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

    /// The tree without the invisible brackets of a fragment.
    fn bare_tree(&self) -> Option<&Expr> {
        let mut tree = self.tree.as_deref()?;
        while let Expr::Group(group) = tree {
            tree = &group.expr;
        }
        Some(tree)
    }
}

/// Parses `tokens` as a `T`. Code that is too deep for syn is left for rustc to judge.
pub(super) fn tree_of<T: Parse>(
    tokens: &[Token],
    expected: &'static str,
) -> Result<Option<T>, Finding> {
    let stream = tokens.stream();
    if !is_shallow(stream.clone()) {
        return Ok(None);
    }
    syn::parse2::<T>(stream).map(Some).map_err(|error| {
        let cause = error.to_string();
        let location = match tokens.location() {
            Location::Tokens { .. } if !cause.contains("end of input") => {
                Location::of(error.span())
            }
            whole => whole,
        };
        Finding::new(location, Mistake::NotRust { expected, cause })
    })
}
