//! Reads the path of a file: a literal, or `concat!(env!("OUT_DIR"), "/rules.dt")`.
//!
//! A macro gets these calls unexpanded, so it does their work itself.

use proc_macro2::TokenTree;

use super::Value;
use super::list::split_list;
use crate::source::{Token, Tokens};

pub(crate) enum PathPiece {
    Text(String),
    /// The value of this environment variable.
    Variable(String),
}

pub(super) fn parse(tokens: &[Token]) -> Option<Vec<PathPiece>> {
    let tokens = tokens.flatten();
    let [path @ .., name, bang, list] = &tokens[..] else {
        return match Value::parse(&tokens)? {
            Value::Text(text) => Some(vec![PathPiece::Text(text)]),
            _ => None,
        };
    };
    let TokenTree::Group(group) = &list.tree else { return None };
    let is_std = |token: &Token| token.is(':') || token.is_word("core") || token.is_word("std");
    let list =
        list.inside(group.delimiter()).filter(|_| bang.is('!') && path.iter().all(is_std))?;
    let mut pieces = Vec::new();
    for argument in split_list(&list) {
        pieces.append(&mut match Value::parse(&argument.flatten()) {
            Some(Value::Char(character)) => vec![PathPiece::Text(character.to_string())],
            Some(number @ Value::Number { is_float: false, .. }) => {
                vec![PathPiece::Text(number.text())]
            }
            _ => parse(argument)?,
        });
    }
    match &pieces[..] {
        _ if name.is_word("concat") => Some(pieces),
        [PathPiece::Text(variable)] | [PathPiece::Text(variable), _] if name.is_word("env") => {
            Some(vec![PathPiece::Variable(variable.clone())])
        }
        _ => None,
    }
}
