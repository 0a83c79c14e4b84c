//! What a field looks like on its own. The layout and the types are worked out from this.
//!
//! `ja` looks like a truth, `✓` like a tick, `18-65` like a range and `Gold` like a word.

use super::numbers::{self, Alternative};
use super::vocabulary::{self, ANY, MAYBE_ANY, OTHERWISE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// Also an empty field.
    Dash,
    /// A word that may stand for a dash, such as `any` or `n/a`.
    Wild,
    Truth(bool),
    /// `x`
    Tick,
    Number,
    /// A range or a list of numbers.
    Range,
    Word,
}

impl Look {
    pub fn of(text: &str) -> Self {
        match text.to_lowercase().as_str() {
            "" | "-" | "--" | "---" | "–" | "—" | "−" | "‑" | "?" => Self::Dash,
            "y" | "yes" | "t" | "true" | "j" | "ja" | "wahr" | "oui" | "vrai" | "sí" | "sì"
            | "verdadero" | "vero" | "waar" => Self::Truth(true),
            "n" | "no" | "f" | "false" | "nein" | "falsch" | "non" | "faux" | "falso" | "nee"
            | "onwaar" => Self::Truth(false),
            "x" | "×" | "✓" | "✔" => Self::Tick,
            _ if !text.contains(|sign: char| sign.is_ascii_digit())
                && [ANY, OTHERWISE, MAYBE_ANY].iter().any(|list| vocabulary::has(list, text)) =>
            {
                Self::Wild
            }
            _ => {
                let (is_negated, positive) = split_negation(text);
                match numbers::alternatives(positive).as_deref() {
                    Some([Alternative::Exactly(_)]) if !is_negated => Self::Number,
                    Some(_) => Self::Range,
                    None => Self::Word,
                }
            }
        }
    }
}

/// Whether `text` starts with a negation, and the rest of it.
pub fn split_negation(text: &str) -> (bool, &str) {
    let after = |start: &str| {
        text.split_at_checked(start.len())
            .filter(|(own, _)| own.eq_ignore_ascii_case(start))
            .map(|(_, rest)| rest.trim())
    };
    let called = || after("not(").or_else(|| after("not ("))?.strip_suffix(')');
    match called().or_else(|| vocabulary::NEGATIONS.split('|').find_map(after)) {
        Some(rest) => (true, rest.trim()),
        None => (false, text.trim()),
    }
}

/// A single letter may be a name, though it looks like a truth or a tick.
pub fn is_letter(text: &str) -> bool {
    text.len() == 1 && text.starts_with(char::is_alphabetic)
}

/// Such as `2024-12-31`.
pub fn is_date(text: &str) -> bool {
    let fits = |(sign, shape): (u8, u8)| sign == shape || shape == b'0' && sign.is_ascii_digit();
    text.len() == 10 && text.bytes().zip(*b"0000-00-00").all(fits)
}
