//! Keeps code away from syn that would overflow its stack.

use proc_macro2::{Spacing, TokenStream, TokenTree};

/// Calls of syn's parser inside one another, each of which is large in an unoptimised build.
const MOST_FRAMES: usize = 32;
/// A chain such as `a.b.c` or `a + b + c` is parsed in a loop, but its tree is walked by recursion.
const MOST_CHAINED_TOKENS: usize = 256;

/// What the expression that is being read has cost so far.
#[derive(Clone, Copy, Default)]
struct Cost {
    frames: usize,
    tokens: usize,
}

/// Whether syn can parse `stream` on a small stack. A long list or block is fine, since syn is
/// done with each item before the next.
pub(super) fn is_shallow(stream: TokenStream) -> bool {
    is_shallow_after(stream, Cost::default())
}

fn is_shallow_after(stream: TokenStream, outside: Cost) -> bool {
    let mut cost = outside;
    // In `A<B, C<D, ..>>` and in `|a, b| |c, d| ..`, a comma ends nothing.
    let mut may_be_in_a_list = false;
    let mut previous: Option<TokenTree> = None;
    for tree in stream {
        let after_operand = previous.as_ref().is_some_and(is_operand);
        cost.tokens += 1;
        match &tree {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if may_be_in_a_list => {}
                ',' | ';' => cost = outside,
                ':' => {}
                '.' => cost.frames += usize::from(punct.spacing() == Spacing::Joint),
                '+' | '-' | '*' | '/' | '%' | '^' | '?' if after_operand => {}
                '&' | '|' if after_operand || previous.as_ref().is_some_and(is_half_of_infix) => {}
                symbol => {
                    may_be_in_a_list |= matches!(symbol, '<' | '|');
                    cost.frames += 1 + usize::from(symbol == '<');
                }
            },
            TokenTree::Ident(_) => cost.frames += usize::from(!is_operand(&tree)),
            TokenTree::Literal(_) => {}
            TokenTree::Group(group) => {
                let inside = Cost { frames: cost.frames + 3, ..cost };
                if inside.frames > MOST_FRAMES || !is_shallow_after(group.stream(), inside) {
                    return false;
                }
            }
        }
        if cost.frames > MOST_FRAMES || cost.tokens > MOST_CHAINED_TOKENS {
            return false;
        }
        // Only the second half of an infix `&&` or `||` may follow its first half for free.
        let is_prefix = !after_operand && is_half_of_infix(&tree);
        previous = (!is_prefix).then_some(tree);
    }
    true
}

fn is_operand(tree: &TokenTree) -> bool {
    const PREFIXES: [&str; 17] = [
        "async", "become", "box", "break", "const", "dyn", "fn", "for", "if", "impl", "in",
        "match", "move", "mut", "return", "while", "yield",
    ];
    match tree {
        TokenTree::Ident(word) => !PREFIXES.contains(&word.to_string().as_str()),
        TokenTree::Literal(_) | TokenTree::Group(_) => true,
        TokenTree::Punct(_) => false,
    }
}

fn is_half_of_infix(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(punct)
        if matches!(punct.as_char(), '&' | '|') && punct.spacing() == Spacing::Joint)
}
