//! Puts the cell of a value row into words: `(50..80)` is "at least 50 and below 80".
//!
//! It goes by the cell's text and not by its classes, so that a reader meets the table's own
//! `0x33` and `LOW`. What it has no words for, such as `Coin(50..)`, stays as it is written.

use proc_macro2::{Delimiter, TokenStream};

use super::words::{list, printable};
use crate::source::{Token, Tokens, print};

pub struct Reading {
    pub is_negated: bool,
    alternatives: Vec<Phrase>,
}

enum Phrase {
    Written(String),
    Range(Option<End>, Option<End>),
}

struct End {
    value: String,
    is_inside: bool,
}

impl Reading {
    /// `cell` may also be a comparison without its left side, such as `<= 80`.
    pub fn of(cell: &str) -> Self {
        let Ok(stream) = cell.parse::<TokenStream>() else {
            return Self {
                is_negated: false,
                alternatives: vec![Phrase::Written(printable(cell))],
            };
        };
        let tokens: Vec<Token> = stream.into_iter().map(Token::inline).collect();
        let negated = tokens.strip_operator("!=").or_else(|| tokens.strip_operator("!"));
        let positive = negated.or_else(|| tokens.strip_operator("==")).unwrap_or(&tokens);
        Self { is_negated: negated.is_some(), alternatives: alternatives(positive) }
    }

    /// The values that are listed, whether or not they are negated.
    pub fn listed(&self) -> String {
        match &self.alternatives[..] {
            [Phrase::Range(Some(low), Some(high))] => {
                format!("{} and {}", low.as_lower(), high.as_upper())
            }
            _ => list(&self.each(), "or"),
        }
    }

    /// What follows "is". NaN lies on neither side of a bound, so `has_nan` keeps a "not".
    pub fn predicate(&self, has_nan: bool) -> String {
        if !self.is_negated {
            return self.listed();
        }
        match (&self.alternatives[..], &self.each()[..]) {
            ([Phrase::Range(low, high)], _) if !has_nan && (low.is_some() || high.is_some()) => {
                let below = low.iter().map(|low| low.flipped().as_upper());
                let above = high.iter().map(|high| high.flipped().as_lower());
                list(&below.chain(above).collect::<Vec<_>>(), "or")
            }
            (_, [only]) => format!("not {only}"),
            (_, each) => format!("neither {}", each.join(" nor ")),
        }
    }

    fn each(&self) -> Vec<String> {
        self.alternatives.iter().map(Phrase::text).collect()
    }
}

impl Phrase {
    fn text(&self) -> String {
        match self {
            Self::Written(text) => text.clone(),
            Self::Range(None, None) => "any number".to_owned(),
            Self::Range(Some(low), None) => low.as_lower(),
            Self::Range(None, Some(high)) => high.as_upper(),
            Self::Range(Some(low), Some(high)) => {
                let above = if low.is_inside { "" } else { "above " };
                let below = if high.is_inside { "" } else { "below " };
                format!("from {above}{} to {below}{}", low.value, high.value)
            }
        }
    }
}

impl End {
    fn new(tokens: &[Token], is_inside: bool) -> Option<Self> {
        (!tokens.is_empty()).then(|| Self { value: text(tokens), is_inside })
    }

    fn flipped(&self) -> Self {
        Self { value: self.value.clone(), is_inside: !self.is_inside }
    }

    fn as_lower(&self) -> String {
        format!("{} {}", if self.is_inside { "at least" } else { "above" }, self.value)
    }

    fn as_upper(&self) -> String {
        format!("{} {}", if self.is_inside { "at most" } else { "below" }, self.value)
    }
}

fn text(tokens: &[Token]) -> String {
    printable(&print::expression(tokens))
}

fn alternatives(tokens: &[Token]) -> Vec<Phrase> {
    let mut all = Vec::new();
    // `||` leaves an empty part.
    for part in tokens.split(|token| token.is('|')).filter(|part| !part.is_empty()) {
        let inner = if let [group] = part { group.inside(Delimiter::Parenthesis) } else { None };
        let is_tuple = |inner: &Vec<Token>| inner.is_empty() || inner.iter().any(|own| own.is(','));
        match inner.filter(|inner| !is_tuple(inner)) {
            Some(inner) => all.extend(alternatives(&inner)),
            None => all.push(range(part).unwrap_or_else(|| Phrase::Written(text(part)))),
        }
    }
    all
}

fn range(tokens: &[Token]) -> Option<Phrase> {
    if tokens.iter().any(|token| token.is('@')) {
        return None;
    }
    let (low, high) = if let Some((left, right)) = tokens.split_operator("&&") {
        match (comparison(left)?, comparison(right)?) {
            ((low, None), (None, high)) | ((None, high), (low, None)) => (low, high),
            _ => return None,
        }
    } else if let Some((low, high)) = tokens.split_operator("..=") {
        (End::new(low, true), End::new(high, true))
    } else if let Some((low, high)) = tokens.split_operator("..") {
        (End::new(low, true), End::new(high, false))
    } else {
        comparison(tokens)?
    };
    Some(Phrase::Range(low, high))
}

fn comparison(tokens: &[Token]) -> Option<(Option<End>, Option<End>)> {
    let end = |with_equal: &str, strict: &str| match tokens.strip_operator(with_equal) {
        Some(value) => End::new(value, true),
        None => End::new(tokens.strip_operator(strict)?, false),
    };
    Some((end(">=", ">"), end("<=", "<"))).filter(|(low, high)| low.is_some() || high.is_some())
}

#[cfg(test)]
mod tests {
    use super::Reading;

    #[test]
    fn cells_become_predicates() {
        for (cell, words) in [
            ("Left", "Left"),
            ("(-1)", "-1"),
            ("0x33", "0x33"),
            ("(A | B || (C | D))", "A, B, C or D"),
            ("!Left", "not Left"),
            ("!(A | B)", "neither A nor B"),
            ("(50..80)", "at least 50 and below 80"),
            ("(LOW..=limits::HIGH)", "at least LOW and at most limits::HIGH"),
            ("(< 2.5 && > -1.0)", "above -1.0 and below 2.5"),
            ("(..5 | 7 | 9..=12 | 20..30)", "below 5, 7, from 9 to 12 or from 20 to below 30"),
            ("!(50..80)", "below 50 or at least 80"),
            ("!(<= 5)", "above 5"),
            ("('|' | \"a..b\")", "'|' or \"a..b\""),
            ("(Coin(50..) | Some(A | B))", "Coin(50..) or Some(A | B)"),
            ("((1..3, true))", "(1..3, true)"),
            ("!= (A | B)", "neither A nor B"),
        ] {
            assert_eq!(Reading::of(cell).predicate(false), words, "{cell}");
        }
    }

    #[test]
    fn a_negated_bound_keeps_nan() {
        assert_eq!(Reading::of("!(<= 0.5)").predicate(true), "not at most 0.5");
        assert_eq!(Reading::of("!(0.0..1.0)").predicate(true), "not from 0.0 to below 1.0");
    }
}
