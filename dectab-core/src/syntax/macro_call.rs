//! Reads the arguments of a macro that a stub calls, which syn leaves as tokens.
//!
//! `info!(target: "io", state = ?self.phase, "lost {}", take(&mut n))` is no list of expressions.
//! It is cut at its separators until each part is one.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser as _};
use syn::punctuated::Punctuated;
use syn::{Block, Expr, Pat, Stmt, Token as Sign};

use super::{Code, Parser, Stub, ValueCell};
use crate::location::Location;
use crate::source::{Token, Tokens};

/// One part of a macro's input.
pub(crate) enum Argument {
    Expression(Expr),
    /// The left side of an `=`, or the stub of an assignment row in a table.
    Assigned(Expr),
    Statements(Vec<Stmt>),
    /// Tokens that are not Rust.
    Unread(TokenStream),
}

pub(crate) fn arguments(input: TokenStream) -> Vec<Argument> {
    let tokens: Vec<Token> = input.into_iter().map(Token::inline).collect();
    let mut arguments = Vec::new();
    cut(&tokens, &mut arguments);
    arguments
}

fn cut(tokens: &[Token], arguments: &mut Vec<Argument>) {
    if let Ok(list) = Punctuated::<Expr, Sign![,]>::parse_terminated.parse2(tokens.stream()) {
        return arguments.extend(list.into_iter().map(Argument::Expression));
    }
    if let Ok(statements) = Block::parse_within.parse2(tokens.stream()) {
        return arguments.push(Argument::Statements(statements));
    }
    let split_at = |symbol| {
        let at = (0..tokens.len()).find(|&at| tokens.has_single(at, symbol))?;
        Some((&tokens[..at], &tokens[at + 1..]))
    };
    let is_separator = |token: &Token| token.is(',') || token.is(';');
    if tokens.iter().any(is_separator) {
        tokens.split(is_separator).for_each(|part| cut(part, arguments));
    } else if let Some((left, right)) = tokens.split_operator("=>").or_else(|| split_at(':')) {
        cut(left, arguments);
        cut(right, arguments);
    } else if let Some((left, right)) = split_at('=')
        && let Ok(place) = syn::parse2(left.stream())
    {
        arguments.push(Argument::Assigned(place));
        cut(right, arguments);
    } else {
        match tokens {
            [sign, rest @ ..] if sign.is('?') || sign.is('%') => cut(rest, arguments),
            [Token { tree: TokenTree::Group(group), .. }] => {
                cut(&tokens[0].inside(group.delimiter()).unwrap_or_default(), arguments);
            }
            _ => arguments.push(Argument::Unread(tokens.stream())),
        }
    }
}

/// The value and the pattern, with its guard, in the input of `matches!`.
pub(crate) fn match_test(input: TokenStream) -> Option<(Expr, Pat, Option<Expr>)> {
    let parser = |input: ParseStream| {
        let value = input.parse()?;
        input.parse::<Sign![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard = input.parse::<Option<Sign![if]>>()?.map(|_| input.parse()).transpose()?;
        input.parse::<Option<Sign![,]>>()?;
        Ok((value, pattern, guard))
    };
    parser.parse2(input).ok()
}

/// The variables that a format string such as `"{count:>3}"` reads.
pub(crate) fn captures(format: &syn::LitStr) -> Vec<Ident> {
    let text = format.value().replace("{{", "");
    let names = text.split('{').skip(1).filter_map(|rest| rest.split(['}', ':']).next());
    let is_word = |name: &&str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    };
    names.filter(is_word).map(|name| Ident::new(name, format.span())).collect()
}

/// The code in the input of a `dectab!` inside a stub, if that is an inline table.
pub(crate) fn nested_table(input: TokenStream) -> Option<Vec<Argument>> {
    let tokens: Vec<Token> = input.into_iter().map(Token::inline).collect();
    let start = Location::text(0..0);
    let draft = Parser::inline(&tokens).finish(start, &mut Vec::new(), &mut Vec::new())?;
    let argument = |code: &Code, role: fn(Expr) -> Argument| match code.tree.as_deref() {
        Some(tree) => role(tree.clone()),
        None => Argument::Unread(code.stream()),
    };
    let mut arguments = Vec::new();
    for (index, row) in draft.conditions.iter().chain(&draft.actions).enumerate() {
        let is_action = index >= draft.conditions.len();
        // A binding may write what the stub names, in a way that these arguments do not show.
        if !is_action && row.cells.iter().any(|cell| !cell.lower_case_names().is_empty()) {
            arguments.extend(row.stub.condition().map(|(code, _)| Argument::Unread(code.stream())));
        }
        match &row.stub {
            Stub::Typed(place, _) if is_action => {
                arguments.push(argument(place, Argument::Assigned));
            }
            Stub::Plain(code) | Stub::Typed(code, _) | Stub::Bits(code, _) => {
                arguments.push(argument(code, Argument::Expression));
            }
            Stub::Names | Stub::Result(_) => {}
        }
        if let (Stub::Typed(_, ty) | Stub::Result(ty), true) = (&row.stub, is_action) {
            let cells = row.cells.iter().filter_map(|cell| ValueCell::parse(cell, ty).ok());
            arguments.extend(cells.map(|cell| argument(&cell.code, Argument::Expression)));
        }
    }
    for directive in &draft.directives {
        arguments.extend(directive.code().map(|code| argument(code, Argument::Expression)));
    }
    arguments.extend(draft.options.trace.iter().map(|code| argument(code, Argument::Expression)));
    Some(arguments)
}
