//! The values that a cell can spell out: `3`, `-1.5`, `'a'`, `"High"`, `Left` and `limits::HIGH`.

use proc_macro2::TokenTree;

use crate::source::{Token, Tokens, print};

#[derive(Clone)]
pub(crate) enum Value {
    Truth(bool),
    /// The digits are decimal, after an optional `-`.
    Number {
        digits: String,
        is_float: bool,
        is_hexadecimal: bool,
    },
    Bytes(Vec<u8>),
    Char(char),
    Text(String),
    Name(Name),
}

/// A variant or a constant.
#[derive(Clone)]
pub(crate) struct Name {
    pub path: Vec<Token>,
    /// The `(_)` or `{ .. }` of a variant that holds something.
    pub payload: Option<Token>,
}

impl Name {
    /// A list of states, which is not empty.
    pub(super) fn parse_list(list: &[Token]) -> Option<Vec<Self>> {
        let list = list.flatten();
        let list = match list.split_last() {
            Some((comma, others)) if comma.is(',') => others,
            _ => &list[..],
        };
        let name = |tokens: &[Token]| {
            if let Value::Name(name) = Value::parse(tokens)? { Some(name) } else { None }
        };
        list.split(|token| token.is(',') || token.is('|')).map(name).collect()
    }

    /// Whether it is a bare name that primitive types have, and that the user may have too.
    pub fn may_be_shadowed(&self) -> bool {
        const OF_PRIMITIVES: [&str; 15] = [
            "BITS",
            "DIGITS",
            "EPSILON",
            "INFINITY",
            "MANTISSA_DIGITS",
            "MAX",
            "MAX_10_EXP",
            "MAX_EXP",
            "MIN",
            "MIN_10_EXP",
            "MIN_EXP",
            "MIN_POSITIVE",
            "NEG_INFINITY",
            "RADIX",
            "REPLACEMENT_CHARACTER",
        ];
        self.is_bare()
            && self.payload.is_none()
            && OF_PRIMITIVES.contains(&self.last_segment().as_str())
    }

    /// Whether it is written as constants are, and as variants are not.
    pub fn is_shouted(&self) -> bool {
        let name = self.last_segment();
        name.len() > 1 && !name.contains(char::is_lowercase)
    }
    pub fn last_segment(&self) -> String {
        self.path.last().map(|token| token.tree.to_string()).unwrap_or_default()
    }

    pub fn is_bare(&self) -> bool {
        self.path.len() == 1
    }

    /// What stands before the last `::`.
    pub fn prefix(&self) -> &[Token] {
        &self.path[..self.path.len().saturating_sub(3)]
    }
}

impl Value {
    pub fn text(&self) -> String {
        match self {
            Self::Truth(truth) => truth.to_string(),
            Self::Number { digits, .. } => digits.clone(),
            Self::Char(character) => format!("{character:?}"),
            Self::Text(text) => format!("{text:?}"),
            Self::Bytes(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
            Self::Name(name) => print::expression(&name.path),
        }
    }

    /// The text, but in hexadecimal if a number was written so.
    pub fn as_written(&self) -> String {
        match (self, self.text().parse::<u128>()) {
            (Self::Number { is_hexadecimal: true, .. }, Ok(number)) => format!("{number:#04X}"),
            _ => self.text(),
        }
    }

    /// Reads a literal, a negative number or a path.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        match tokens {
            [word] if word.is_word("true") => Some(Self::Truth(true)),
            [word] if word.is_word("false") => Some(Self::Truth(false)),
            [word] if word.is_word("_") => None,
            [Token { tree: TokenTree::Literal(literal), .. }] => Self::literal(literal),
            [minus, Token { tree: TokenTree::Literal(literal), .. }] if minus.is('-') => {
                let Self::Number { digits, is_float, is_hexadecimal } = Self::literal(literal)?
                else {
                    return None;
                };
                Some(Self::Number { digits: format!("-{digits}"), is_float, is_hexadecimal })
            }
            _ => (tokens.path_length()? == tokens.len())
                .then(|| Self::Name(Name { path: tokens.to_vec(), payload: None })),
        }
    }

    fn literal(literal: &proc_macro2::Literal) -> Option<Self> {
        // syn converts digits in quadratic time, and no number that fits a type is this long.
        let text = literal.to_string();
        if text.len() > 1024 && text.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        Self::of_literal(&syn::Lit::new(literal.clone()))
    }

    pub fn of_literal(literal: &syn::Lit) -> Option<Self> {
        let is_hexadecimal =
            matches!(literal, syn::Lit::Int(int) if int.to_string().starts_with("0x"));
        let number = |digits: &str, is_float| Self::Number {
            digits: digits.to_owned(),
            is_float,
            is_hexadecimal,
        };
        Some(match literal {
            syn::Lit::Bool(truth) => Self::Truth(truth.value),
            syn::Lit::Int(int) if int.suffix().starts_with('f') => {
                number(int.base10_digits(), true)
            }
            syn::Lit::Int(int) if is_integer_suffix(int.suffix()) => {
                number(int.base10_digits(), false)
            }
            syn::Lit::Float(float) if matches!(float.suffix(), "" | "f32" | "f64") => {
                number(float.base10_digits(), true)
            }
            syn::Lit::Byte(byte) => number(&byte.value().to_string(), false),
            syn::Lit::ByteStr(bytes) => Self::Bytes(bytes.value()),
            syn::Lit::Char(character) => Self::Char(character.value()),
            syn::Lit::Str(text) => Self::Text(text.value()),
            _ => return None,
        })
    }
}

/// Any other suffix, as in `80km`, is a unit that would silently be ignored.
fn is_integer_suffix(suffix: &str) -> bool {
    let width = suffix.strip_prefix(['u', 'i']);
    suffix.is_empty() || matches!(width, Some("8" | "16" | "32" | "64" | "128" | "size"))
}
