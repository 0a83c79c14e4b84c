//! Comma-separated lists.

use proc_macro2::TokenTree;

use crate::source::Token;

/// Splits the types between `<` and `>`, or those of a tuple.
pub(super) fn split_types(list: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut open_angles = 0_usize;
    list.split(move |token| {
        open_angles =
            (open_angles + usize::from(token.is('<'))).saturating_sub(token.is('>').into());
        token.is(',') && open_angles == 0
    })
    .filter(|item| !item.is_empty())
}

/// Splits at commas, other than those between the angle brackets of a turbofish.
pub(super) fn split_list(list: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut open_angles = 0_usize;
    let mut after_colon = false;
    list.split(move |token| {
        let symbol = match &token.tree {
            TokenTree::Punct(punct) => punct.as_char(),
            _ => ' ',
        };
        match symbol {
            '<' if after_colon || open_angles > 0 => open_angles += 1,
            '>' => open_angles = open_angles.saturating_sub(1),
            _ => {}
        }
        after_colon = symbol == ':';
        symbol == ',' && open_angles == 0
    })
    .filter(|item| !item.is_empty())
}
