//! What a field looks like on its own. The layout and the types are worked out from this.
//!
//! `ja` looks like a truth, `✓` like a tick, `18-65` like a range and `Gold` like a word.

use super::numbers::{self, Alternative};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// Also an empty field.
    Dash,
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
            "" | "-" | "--" | "–" | "—" | "−" | "*" | "?" => Self::Dash,
            "y" | "yes" | "t" | "true" | "j" | "ja" | "wahr" | "oui" | "vrai" => Self::Truth(true),
            "n" | "no" | "f" | "false" | "nein" | "falsch" | "non" | "faux" => Self::Truth(false),
            "x" | "×" | "✓" | "✔" => Self::Tick,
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
    for negation in ["not ", "Not ", "NOT ", "!=", "<>", "≠"] {
        if let Some(rest) = text.strip_prefix(negation) {
            return (true, rest.trim());
        }
    }
    (false, text.trim())
}

/// A single letter may be a name, though it looks like a truth or a tick.
pub fn is_letter(text: &str) -> bool {
    text.len() == 1 && text.starts_with(char::is_alphabetic)
}
