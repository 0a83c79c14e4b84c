//! Splits text into words, numbers, quotations and signs.

use std::ops::Range;

use crate::Mistake;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Quoted,
    /// An identifier in square brackets, or before a colon.
    Label,
    Sign,
    Stop,
}

pub struct Token<'t> {
    pub kind: Kind,
    /// As written, without quotation marks or brackets.
    pub text: &'t str,
    pub lower: String,
    pub place: Range<usize>,
    pub starts_line: bool,
}

/// A unit may follow with no blank.
fn number_length(text: &str) -> usize {
    let is_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let mut at = usize::from(text.starts_with(['-', '+']));
    if !is_digit(at) {
        return 0;
    }
    while is_digit(at) || text[at..].starts_with(['.', ',']) && is_digit(at + 1) {
        at += 1;
    }
    at
}

/// A dot, dash or slash is part of a word only between two of its letters or digits.
fn word_length(text: &str) -> usize {
    let is_letter = |sign: char| sign.is_alphanumeric() || sign == '_';
    let ends = |&(at, sign): &(usize, char)| {
        let is_inner = ".-/:".contains(sign) && at > 0 && text[at + 1..].starts_with(is_letter);
        !is_letter(sign) && !is_inner
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

fn is_blank(sign: char) -> bool {
    sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}' | '\u{AD}' | '\u{1A}')
}

pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, Mistake> {
    let mut tokens = Vec::<Token>::new();
    let mut at = 0;
    let mut starts_line = true;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_blank(first) || first == '#' || rest.starts_with("//") {
            starts_line |= first == '\n';
            at += if is_blank(first) {
                first.len_utf8()
            } else {
                rest.find('\n').unwrap_or(rest.len())
            };
            continue;
        }
        let open = first.len_utf8();
        let closed = |kind, closers: &[char]| {
            let (inner, close) =
                rest[open..].match_indices(closers).next().ok_or_else(|| Mistake {
                    place: at..at + open,
                    message: format!("this `{first}` is never closed"),
                    expected: Vec::new(),
                })?;
            Ok((kind, open + inner + close.len(), &rest[open..open + inner]))
        };
        let number = number_length(rest);
        let word = word_length(rest);
        let is_at_start = starts_line || tokens.last().is_some_and(|last| last.kind == Kind::Stop);
        let plain = |kind, length: usize| (kind, length, &rest[..length]);
        let (kind, length, inner) = match first {
            '"' => closed(Kind::Quoted, &['"'])?,
            '“' | '„' | '”' => closed(Kind::Quoted, &['”', '“'])?,
            '\'' | '‘' => closed(Kind::Quoted, &['\'', '’'])?,
            '[' => closed(Kind::Label, &[']'])?,
            _ if word > 0 && is_at_start && rest[word..].starts_with(':') => {
                (Kind::Label, word + 1, &rest[..word])
            }
            _ if number > 0 => plain(Kind::Number, number),
            _ if word > 0 => plain(Kind::Word, word),
            '.' => plain(Kind::Stop, 1),
            _ if ["<=", ">=", "!="].iter().any(|sign| rest.starts_with(sign)) => {
                plain(Kind::Sign, 2)
            }
            _ => plain(Kind::Sign, open),
        };
        tokens.push(Token {
            kind,
            text: inner,
            lower: inner.to_lowercase(),
            place: at..at + length,
            starts_line,
        });
        (at, starts_line) = (at + length, false);
    }
    Ok(tokens)
}
