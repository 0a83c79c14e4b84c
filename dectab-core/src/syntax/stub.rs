//! Reads the right side of a row.

use proc_macro2::TokenStream;

use super::Value;
use super::code::{Code, tree_of};
use crate::finding::{Finding, Mistake};
use crate::source::{Location, Token, Tokens, print};

pub(crate) enum Stub {
    /// `@rule`
    Names,
    /// `expression`
    Plain(Code),
    /// `expression: Type`
    Typed(Code, RowType),
    /// `-> Type`
    Result(RowType),
}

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
}

/// The stub, and the label after it. No Rust ends in `as "text"`.
pub(crate) fn split_label(tokens: &[Token]) -> (&[Token], Option<String>) {
    if let [stub @ .., word, label] = tokens
        && word.is_word("as")
        && let Some(Value::Text(label)) = Value::parse(&std::slice::from_ref(label).flatten())
    {
        return (stub, Some(label));
    }
    (tokens, None)
}

impl Stub {
    /// As it is written, with normal spacing.
    pub fn text(&self) -> String {
        match self {
            Self::Names => "@rule".to_owned(),
            Self::Plain(code) => code.text.clone(),
            Self::Typed(code, ty) => format!("{}: {}", code.text, ty.text),
            Self::Result(ty) => format!("-> {}", ty.text),
        }
    }
    /// Reads `tokens`, which are not empty.
    pub(crate) fn parse(tokens: &[Token]) -> Result<Self, Finding> {
        if let [at, rest @ ..] = tokens
            && at.is('@')
        {
            return match rest {
                [word] if word.is_word("rule") => Ok(Self::Names),
                _ => Err(Finding::new(tokens.location(), Mistake::UnknownStubDirective)),
            };
        }
        if let Some(ty) = tokens.strip_operator("->") {
            return RowType::parse(ty, &tokens[1]).map(Self::Result);
        }
        let Some(colon) = (1..tokens.len()).rfind(|&index| tokens.has_single(index, ':')) else {
            return Code::parse(tokens).map(Self::Plain);
        };
        match RowType::parse(&tokens[colon + 1..], &tokens[colon]) {
            Ok(ty) => Ok(Self::Typed(Code::parse(&tokens[..colon])?, ty)),
            // The colon may be that of a label or of a closure's parameter.
            Err(finding) => Code::parse(tokens).map(Self::Plain).or(Err(finding)),
        }
    }
}

impl RowType {
    fn parse(tokens: &[Token], before: &Token) -> Result<Self, Finding> {
        if tokens.is_empty() {
            return Err(Finding::new(before.location, Mistake::TypeExpected));
        }
        tree_of::<syn::Type>(tokens, "a type")?;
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
        Ok(Self {
            tokens: tokens.stream(),
            location: tokens.location(),
            text: print::ty(tokens),
            references,
            referent: referent.stream(),
            path: path.to_vec(),
            name: path.last().map(|token| token.tree.to_string()).unwrap_or_default(),
        })
    }
}
