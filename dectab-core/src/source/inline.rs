//! Takes the tokens of a macro call.

use proc_macro2::{TokenStream, TokenTree};

use super::{Location, Token, walk};
use crate::finding::{Finding, Limit};
use crate::limits;

/// Gives each token its location, and refuses nesting that later stages could not recurse into.
pub(crate) fn tokens(input: impl Iterator<Item = TokenTree>) -> Result<Vec<Token>, Finding> {
    let mut tokens = Vec::new();
    for tree in input {
        if let TokenTree::Group(group) = &tree {
            check_nesting(group.stream())?;
        }
        tokens.push(Token::inline(tree));
    }
    Ok(tokens)
}

fn check_nesting(inside_a_group: TokenStream) -> Result<(), Finding> {
    let too_deep = |(depth, tree): &(usize, TokenTree)| {
        depth + 2 > limits::NESTING && matches!(tree, TokenTree::Group(_))
    };
    match walk(inside_a_group).find(too_deep) {
        Some((_, group)) => Err(Finding::new(Location::of(group.span()), Limit::Nesting)),
        None => Ok(()),
    }
}
