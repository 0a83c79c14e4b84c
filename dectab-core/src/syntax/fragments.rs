//! Keeps the grouping of `macro_rules!` fragments.
//!
//! If `$n` is `1 + 2`, then `$n * 2` is 6. rustc marks the fragment with invisible brackets, but
//! ignores them in what a procedural macro hands back. So they become parentheses: `(1 + 2) * 2`.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Expr;

use super::depth::is_shallow;
use crate::source::{Token, Tokens, walk};

/// `tokens`, with parentheses around each fragment that its neighbours could tear apart.
pub(super) fn regrouped(tokens: &[Token]) -> Vec<Token> {
    if !has_fragment(tokens.stream()) {
        return tokens.to_vec();
    }
    let trees = regroup(tokens.stream()).into_iter();
    trees.zip(tokens).map(|(tree, token)| Token { tree, location: token.location }).collect()
}

fn has_fragment(stream: TokenStream) -> bool {
    walk(stream).any(
        |(_, tree)| matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::None),
    )
}

fn regroup(stream: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = stream.into_iter().collect();
    let regrouped = |(at, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let before = trees[..at].last();
            let after = trees.get(at + 1);
            let is_alone = [before, after].into_iter().all(|next| next.is_none_or(is_separator));
            if is_alone || holds_together(group.stream(), after) {
                with_inside_regrouped(group)
            } else {
                // With a span of ours, no lint calls the parentheses needless.
                let mut parentheses = Group::new(Delimiter::Parenthesis, regroup(group.stream()));
                parentheses.set_span(Span::mixed_site().located_at(group.span()));
                parentheses.into()
            }
        }
        TokenTree::Group(group) => with_inside_regrouped(group),
        _ => tree.clone(),
    };
    trees.iter().enumerate().map(regrouped).collect()
}

fn with_inside_regrouped(group: &Group) -> TokenTree {
    if !has_fragment(group.stream()) {
        return group.clone().into();
    }
    let mut new = Group::new(group.delimiter(), regroup(group.stream()));
    new.set_span(group.span());
    new.into()
}

fn is_separator(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(punct) if matches!(punct.as_char(), ',' | ';'))
}

/// Whether a fragment means the same without brackets. What is no expression is left as it is.
fn holds_together(fragment: TokenStream, after: Option<&TokenTree>) -> bool {
    if !is_shallow(fragment.clone()) {
        return false;
    }
    let is_called =
        matches!(after, Some(TokenTree::Group(next)) if next.delimiter() == Delimiter::Parenthesis);
    let is_operated_on = after.is_some_and(|next| {
        matches!(next, TokenTree::Punct(_)) && !is_separator(next) || next.to_string() == "as"
    });
    let Ok(mut expression) = syn::parse2::<Expr>(fragment) else { return true };
    while let Expr::Group(inner) = expression {
        expression = *inner.expr;
    }
    match expression {
        // `a.b` and then `()` would be a call of a method.
        Expr::Field(_) => !is_called,
        // A `block` fragment is also the body of an `if`, where parentheses cannot stand.
        Expr::Block(_) => !is_operated_on,
        Expr::Lit(literal) => !quote::quote!(#literal).to_string().starts_with('-'),
        Expr::Array(_)
        | Expr::Call(_)
        | Expr::Index(_)
        | Expr::Infer(_)
        | Expr::Let(_)
        | Expr::Macro(_)
        | Expr::MethodCall(_)
        | Expr::Paren(_)
        | Expr::Path(_)
        | Expr::Repeat(_)
        | Expr::Tuple(_) => true,
        _ => false,
    }
}
