//! Reads the right side of a row.

use super::{Bits, Code, RowType, Value};
use crate::finding::{Finding, Mistake};
use crate::source::{Token, Tokens};

pub(crate) enum Stub {
    /// `@rule`
    Names,
    /// `expression`
    Plain(Code),
    /// `expression: Type`
    Typed(Code, RowType),
    /// `word: u32 & FLAG` or `word: u32[0..7]`. The code reads the word, and its text is the row's
    /// name in properties: `word & FLAG` or `word[0..7]`.
    Bits(Code, Box<Bits>),
    /// `-> Type`
    Result(RowType),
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
    /// What a row above the line evaluates, and the type of its values unless it is a y/n row.
    pub fn condition(&self) -> Option<(&Code, Option<&RowType>)> {
        match self {
            Self::Plain(code) => Some((code, None)),
            Self::Typed(code, ty) => Some((code, Some(ty))),
            Self::Bits(code, bits) => Some((code, bits.values())),
            Self::Names | Self::Result(_) => None,
        }
    }
    /// As it is written, with normal spacing.
    pub fn text(&self) -> String {
        match self {
            Self::Names => "@rule".to_owned(),
            Self::Plain(code) => code.text.clone(),
            Self::Typed(code, ty) => format!("{}: {}", code.text, ty.text),
            Self::Bits(_, bits) => bits.text(),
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
        if let Some(bits) = Bits::parse(&tokens[..colon], &tokens[colon + 1..]) {
            let word = Code::parse(&tokens[..colon])?;
            let bits = bits?;
            let text = format!("{}{}", word.text, bits.suffix);
            return Ok(Self::Bits(Code { text, ..word }, Box::new(bits)));
        }
        match RowType::parse(&tokens[colon + 1..], &tokens[colon]) {
            Ok(ty) => Ok(Self::Typed(Code::parse(&tokens[..colon])?, ty)),
            // The colon may be that of a label or of a closure's parameter.
            Err(finding) => Code::parse(tokens).map(Self::Plain).or(Err(finding)),
        }
    }
}
