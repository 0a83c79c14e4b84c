//! Reads the type of a value row.

use proc_macro2::{Delimiter, Ident, Span, TokenStream};

use super::code::tree_of;
use super::list::split_types;
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens, print};

/// The type of a value row.
#[derive(Clone)]
pub(crate) struct RowType {
    pub tokens: TokenStream,
    pub location: Location,
    pub text: String,
    /// The number of `&` that it starts with.
    pub references: usize,
    /// The type behind those references.
    pub referent: TokenStream,
    /// The referent without its generic arguments: what stands before a variant's name.
    pub path: Vec<Token>,
    /// The last segment of `path`.
    pub name: String,
    /// The fields of a tuple, or the arguments of an `Option` or a `Result`.
    pub parts: Vec<Self>,
    /// In a row that tests a field of a word, the number of its bits.
    pub field_bits: Option<u32>,
}

impl RowType {
    /// A type that is one word. `_` stands for that of a variant's field, which no row names.
    pub fn of_name(name: &str, location: Location) -> Self {
        let path = vec![Token { tree: Ident::new(name, Span::call_site()).into(), location }];
        Self {
            tokens: path.stream(),
            location,
            text: name.to_owned(),
            references: 0,
            referent: path.stream(),
            path,
            name: name.to_owned(),
            parts: Vec::new(),
            field_bits: None,
        }
    }

    pub fn is_unknown(&self) -> bool {
        self.name == "_"
    }

    pub fn is_byte_slice(&self) -> bool {
        self.name.is_empty() && self.text.ends_with("[u8]")
    }

    /// The size of a primitive integer, on the widest target.
    pub fn integer_bits(&self) -> Option<u32> {
        match self.name.strip_prefix(['u', 'i']).filter(|_| self.references == 0)? {
            "size" => Some(64),
            bits @ ("8" | "16" | "32" | "64" | "128") => bits.parse().ok(),
            _ => None,
        }
    }

    pub(super) fn parse(tokens: &[Token], before: &Token) -> Result<Self, Finding> {
        if tokens.is_empty() {
            return Err(Finding::new(before.location, Mistake::TypeExpected));
        }
        let is_shallow = tree_of::<syn::Type>(tokens, "a type")?.is_some();
        let flat = tokens.flatten();
        let mut referent = &flat[..];
        let mut references = 0;
        loop {
            referent = match referent {
                [quote, _, rest @ ..] if quote.is('\'') => rest,
                [word, rest @ ..] if word.is_word("mut") => rest,
                [ampersand, rest @ ..] if ampersand.is('&') => {
                    references += 1;
                    rest
                }
                _ => break,
            };
        }
        let path = &referent[..referent.path_length().unwrap_or(0)];
        let name = path.last().map(|token| token.tree.to_string()).unwrap_or_default();
        let list = match (name.as_str(), &referent[path.len()..]) {
            ("Option" | "Result", [_, arguments @ .., _]) => Some(arguments.to_vec()),
            ("", [tuple]) => tuple.inside(Delimiter::Parenthesis),
            _ => None,
        };
        let list = list.filter(|_| is_shallow).unwrap_or_default();
        let parts: Result<_, _> =
            split_types(&list).map(|part| Self::parse(part, before)).collect();
        Ok(Self {
            parts: parts.unwrap_or_default(),
            field_bits: None,
            tokens: tokens.stream(),
            location: tokens.location(),
            text: print::ty(tokens),
            references,
            referent: referent.stream(),
            path: path.to_vec(),
            name,
        })
    }
}
