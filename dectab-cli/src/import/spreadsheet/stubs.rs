//! A stub may be written in Rust or in words, and some words would pass for Rust.
//!
//! `order.total()` stays as it is. `Weight (kg)` is no call, and becomes `weight_kg`.

use dectab_core::review::{StubKind, stub_kind};

use super::content::Content;
use super::dialect::Dialect;
use super::look::Look;
use super::strip::Strip;
use crate::import::identifier::identifier;

pub struct RustStub {
    /// With its type, if it has one.
    pub text: String,
    pub ty: Option<String>,
}

impl RustStub {
    pub fn of(strip: &Strip, dialect: Dialect) -> Result<Self, String> {
        let field = &strip.stub;
        let text = field.text.trim_end_matches(';');
        let is_prose = is_prose(text);
        match stub_kind(text) {
            // `Customer: Member` over `y` and `n` names no type.
            Some(StubKind::Typed(ty))
                if !dialect.is_exact
                    && text.starts_with(char::is_uppercase)
                    && Content::of_type(&ty) == Content::Variants
                    && strip.looks().all(|look| look != Look::Word) => {}
            Some(StubKind::Typed(ty) | StubKind::Result(ty)) => {
                return Ok(Self { text: text.to_owned(), ty: Some(ty) });
            }
            Some(StubKind::Plain) if dialect.is_exact || !is_prose => {
                return Ok(Self { text: text.to_owned(), ty: None });
            }
            Some(StubKind::Plain | StubKind::Names) | None => {}
        }
        if dialect.is_exact && !is_prose && text.contains(['.', '(', '[', '=']) {
            return Err(field.error(&format!("`{text}` is no Rust expression")));
        }
        Self::of_words(text).ok_or_else(|| {
            field.error(&format!("`{text}` is no stub; `--stubs` says where those stand"))
        })
    }

    fn of_words(text: &str) -> Option<Self> {
        if let Some((words, ty)) = text.rsplit_once(": ")
            && ["bool", "&str", "f64", "i64"].contains(&ty)
        {
            let text = format!("{}: {ty}", identifier(words)?);
            return Some(Self { text, ty: Some(ty.to_owned()) });
        }
        Some(Self { text: identifier(text)?, ty: None })
    }
}

fn is_prose(text: &str) -> bool {
    let has_aside = text.contains(" (") && !text.contains(['.', '_']);
    let is_capitalized =
        text.starts_with(char::is_uppercase) && !text.contains(['.', '_', '(', ':']);
    let is_question = text.ends_with('?') && !text.ends_with(")?");
    let is_hyphenated = text.contains(['-', '/'])
        && text.chars().all(|letter| letter.is_alphanumeric() || "-/".contains(letter));
    has_aside || is_capitalized || is_question || is_hyphenated
}
