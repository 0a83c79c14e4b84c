//! Comparisons, lists of values, and patterns.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use regex_lite::RegexBuilder;

use super::cursor::{Cursor, Parsed};
use super::tokens::Kind;
use crate::Mistake;
use crate::sentence::Logic;
use crate::value::{Dimension, Quantity, Test};

/// The bytes of a compiled pattern, which bound the time that it takes for each letter.
const LARGEST_PATTERN: usize = 20_000;

/// A longer phrase comes before one that it starts with.
const COMPARISONS: [(&[&str], &[Ordering]); 6] = [
    (
        &["at least", "greater than or equal to", "no less than", "not less than", ">=", "≥"],
        &[Greater, Equal],
    ),
    (
        &[
            "at most",
            "less than or equal to",
            "no more than",
            "not more than",
            "no greater than",
            "not greater than",
            "<=",
            "≤",
        ],
        &[Less, Equal],
    ),
    (&["greater than", "larger than", "more than", "longer than", "higher than", ">"], &[Greater]),
    (&["less than", "smaller than", "shorter than", "lower than", "<"], &[Less]),
    (&["not equal to", "other than", "!=", "≠"], &[Less, Greater]),
    (&["equal to", "exactly", "one of", "either", "="], &[Equal]),
];
const MATCHING: [&str; 4] = ["matching", "which matches", "that matches", "matches"];

impl Cursor<'_> {
    fn starts(&self, phrases: &[&str]) -> bool {
        phrases
            .iter()
            .any(|phrase| phrase.split(' ').zip(0..).all(|(word, ahead)| self.word(ahead) == word))
    }

    pub fn is_restriction(&self) -> bool {
        let is_literal = self.peek(0).is_some_and(|own| {
            matches!(own.kind, Kind::Number | Kind::Quoted) && !self.starts_rule()
        });
        let is_phrase =
            self.starts(&MATCHING) || COMPARISONS.iter().any(|(phrases, _)| self.starts(phrases));
        is_literal || is_phrase || self.is_name(0) || self.word(0) == "not"
    }

    /// The wording of the next rule, after a sentence that lacks its full stop.
    fn starts_rule(&self) -> bool {
        self.peek(0).is_some_and(|own| own.starts_line && own.kind == Kind::Quoted)
            && super::starts_sentence(self.word(1))
    }

    /// A name that is followed by a value is the next property, and no value itself.
    fn is_next_property(&self) -> bool {
        let length = self.property_length(0).unwrap_or(1);
        let has_value = self.peek(length).is_some_and(|own| {
            matches!(own.kind, Kind::Number | Kind::Quoted | Kind::Sign) && own.text != ","
        });
        let is_phrase =
            self.starts(&MATCHING) || COMPARISONS.iter().any(|(phrases, _)| self.starts(phrases));
        let has_words = self.is_name(length)
            || matches!(self.word(length), "which" | "that" | "of" | "not" | "no");
        self.is_name(0) && !is_phrase && self.word(0) != "between" && (has_value || has_words)
    }

    pub fn restriction(&mut self, is_distance: bool) -> Parsed<Logic<Test>> {
        let goes_on = |own: &Self| {
            is_distance || own.is_restriction() && !own.is_next_property() && !own.is_relation()
        };
        self.joined(goes_on, |own| {
            if !is_distance && own.take(&MATCHING) {
                return own.pattern();
            }
            if own.take(&["between"]) {
                let low = own.value(&[Greater, Equal], is_distance)?;
                own.require(&["and"])?;
                return Ok(Logic::All(vec![low, own.value(&[Less, Equal], is_distance)?]));
            }
            let found = COMPARISONS.iter().find(|(phrases, _)| own.take(phrases));
            let ways = found.map_or_else(
                || if own.skip(&["not"]) { &[Less, Greater][..] } else { &[Equal] },
                |own| own.1,
            );
            if ways != [Less, Greater] {
                return own.value(ways, is_distance);
            }
            // "Not equal to 1 or 2" rules out both.
            let is_listed = |own: &Self| {
                goes_on(own)
                    && own.word(0) != "not"
                    && !COMPARISONS.iter().any(|(phrases, _)| own.starts(phrases))
            };
            let list = own.joined(is_listed, |own| own.value(ways, is_distance))?;
            Ok(Logic::All(list.atoms().into_iter().cloned().map(Logic::Atom).collect()))
        })
    }

    fn value(&mut self, ways: &'static [Ordering], is_distance: bool) -> Parsed<Logic<Test>> {
        let is_equality = !is_distance && (ways == [Equal] || ways == [Less, Greater]);
        let word = |text: String| Ok(Logic::Atom(Test::Word { text, is_equal: ways == [Equal] }));
        let Some(number) = self.take_kind(Kind::Number) else {
            return match self
                .peek(0)
                .filter(|own| is_equality && (own.kind == Kind::Quoted || self.is_name(0)))
            {
                Some(_) => word(self.name(1).text()),
                None => self.expecting(if is_distance {
                    "a length, such as `21 m`"
                } else if is_equality {
                    "a value"
                } else {
                    "a number"
                }),
            };
        };
        let mistake = |message: String| Mistake {
            place: number.place.clone(),
            message,
            expected: Vec::new(),
        };
        if number.text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0")
        {
            return Err(mistake(format!(
                "the comma in `{}` could mark thousands or decimals; leave it out, or write a point",
                number.text
            )));
        }
        let digits = number.text.replace(',', ".").parse().ok().filter(|own: &f64| own.is_finite());
        let digits = digits.ok_or_else(|| mistake(format!("`{}` is not a number", number.text)))?;
        let unit = self.peek(0).filter(|own| own.kind == Kind::Word);
        let quantity = unit.and_then(|unit| Quantity::new(digits, unit.text));
        let quantity =
            quantity.filter(|own| !is_distance || own.dimension == Some(Dimension::Length));
        self.at += usize::from(quantity.is_some());
        if quantity.is_none() {
            self.could_be(
                0,
                format!(
                    "a unit: `mm`, `cm`, `m`, `km`{}",
                    if is_distance { "" } else { ", `km/h`" }
                ),
            );
        }
        match quantity {
            None if is_distance => Err(self.stuck()),
            _ => Ok(Logic::Atom(Test::Number(
                ways,
                quantity.unwrap_or(Quantity { number: digits, dimension: None }),
            ))),
        }
    }

    fn pattern(&mut self) -> Parsed<Logic<Test>> {
        let Some(token) = self.take_kind(Kind::Quoted) else {
            return self.expecting("a pattern in quotation marks");
        };
        let build = |text: &str| RegexBuilder::new(text).size_limit(LARGEST_PATTERN).build();
        let pattern = build(token.text).and_then(|_| build(&format!("^(?:{})$", token.text)));
        pattern.map(|own| Logic::Atom(Test::Pattern(own))).map_err(|error| Mistake {
            place: token.place.clone(),
            message: format!("this pattern cannot be used: {error}"),
            expected: Vec::new(),
        })
    }
}
