//! Comparisons, lists of values, and patterns.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use regex_lite::RegexBuilder;

use super::cursor::{Cursor, Parsed};
use super::tokens::{Kind, Token};
use crate::Mistake;
use crate::sentence::Logic;
use crate::value::{Dimension, Quantity, Sort, Test};

/// The bytes of a compiled pattern, which bound the time that it takes for each letter.
const LARGEST_PATTERN: usize = 20_000;

type Ways = &'static [Ordering];

/// A longer phrase comes before one that it starts with.
const COMPARISONS: [(&[&str], Ways); 6] = [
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
    (
        &[
            "greater than",
            "larger than",
            "more than",
            "longer than",
            "higher than",
            "above",
            "over",
            "exceeding",
            ">",
        ],
        &[Greater],
    ),
    (&["less than", "smaller than", "shorter than", "lower than", "below", "under", "<"], &[Less]),
    (&["not equal to", "other than", "!=", "≠"], &[Less, Greater]),
    (&["equal to", "exactly", "one of", "either", "="], &[Equal]),
];
/// What may follow a number and `or`.
const OPEN_ENDS: [(&[&str], Ways); 2] = [
    (&["more", "greater", "larger", "longer", "higher", "above", "over"], &[Greater, Equal]),
    (&["less", "fewer", "smaller", "shorter", "lower", "below", "under"], &[Less, Equal]),
];
const MATCHING: [&str; 4] = ["matching", "which matches", "that matches", "matches"];

fn mistake(token: &Token, message: String) -> Mistake {
    Mistake { place: token.place.clone(), message, expected: Vec::new() }
}

impl Cursor<'_> {
    fn starts(&self, phrases: &[&str]) -> bool {
        phrases
            .iter()
            .any(|phrase| phrase.split(' ').zip(0..).all(|(word, ahead)| self.word(ahead) == word))
    }

    fn is_comparison(&self) -> bool {
        self.starts(&MATCHING)
            || self.word(0) == "between"
            || COMPARISONS.iter().any(|(phrases, _)| self.starts(phrases))
    }

    /// A signal may well be called `A`.
    fn is_word_value(&self) -> bool {
        self.is_name(0)
            || self.word(0) == "a"
                && !self.is_name(1)
                && !self.peek(0).is_some_and(|own| own.starts_line)
    }

    pub fn is_restriction(&self) -> bool {
        let is_literal = self.peek(0).is_some_and(|own| {
            matches!(own.kind, Kind::Number | Kind::Quoted) && !self.starts_rule()
        });
        is_literal || self.is_comparison() || self.is_word_value() || self.word(0) == "not"
    }

    /// The wording of the next rule, after a sentence that lacks its full stop.
    fn starts_rule(&self) -> bool {
        self.peek(0).is_some_and(|own| own.starts_line && own.kind == Kind::Quoted)
            && super::starts_sentence(self.word(1))
    }

    /// A name is the next property, and no value, if it is a known one or a value follows it.
    fn is_next_property(&self, sort: Sort) -> bool {
        let is_known =
            self.property_length(0).is_some() && !self.vocabulary.has_adjective(self.word(0));
        let has_value = self.peek(1).is_some_and(|own| {
            matches!(own.kind, Kind::Number | Kind::Quoted | Kind::Sign) && own.text != ","
        });
        let has_words =
            self.is_name(1) || matches!(self.word(1), "which" | "that" | "of" | "not" | "no");
        self.is_name(0)
            && !self.is_comparison()
            && (sort.is_numeric() || is_known || has_value || has_words)
    }

    pub fn restriction(&mut self, sort: Sort) -> Parsed<Logic<Test>> {
        let goes_on = |own: &Self| {
            sort == Sort::Distance
                || own.is_restriction() && !own.is_next_property(sort) && !own.is_relation()
        };
        self.joined(goes_on, |own| {
            if sort != Sort::Distance && own.take(&MATCHING) {
                return own.pattern();
            }
            if own.take(&["between"]) {
                return own.range(sort);
            }
            let found = COMPARISONS.iter().find(|(phrases, _)| own.take(phrases));
            let ways = found.map_or_else(
                || if own.skip(&["not"]) { &[Less, Greater][..] } else { &[Equal] },
                |own| own.1,
            );
            if ways != [Less, Greater] {
                return own.value(ways, sort).map(Logic::Atom);
            }
            // "Not equal to 1 or 2" rules out both.
            let is_listed =
                |own: &Self| goes_on(own) && own.word(0) != "not" && !own.is_comparison();
            let list = own.joined(is_listed, |own| own.value(ways, sort).map(Logic::Atom))?;
            Ok(Logic::All(list.atoms().into_iter().cloned().map(Logic::Atom).collect()))
        })
    }

    fn range(&mut self, sort: Sort) -> Parsed<Logic<Test>> {
        let start = self.at;
        let low = self.value(&[Greater, Equal], sort)?;
        self.require(&["and"])?;
        let high = self.value(&[Less, Equal], sort)?;
        if low.bound() > high.bound() {
            let message = "this range is empty; the lower value comes first".to_owned();
            return Err(Mistake { place: self.since(start), message, expected: Vec::new() });
        }
        Ok(Logic::All(vec![Logic::Atom(low), Logic::Atom(high)]))
    }

    fn value(&mut self, ways: Ways, sort: Sort) -> Parsed<Test> {
        if let Some(number) = self.take_kind(Kind::Number) {
            let quantity = self.quantity(number, sort)?;
            let is_open = self.word(0) == "or"
                && self.word(2) != "than"
                && !self.peek(2).is_some_and(|own| own.kind == Kind::Number);
            let open = OPEN_ENDS
                .iter()
                .find(|(words, _)| ways == [Equal] && is_open && words.contains(&self.word(1)));
            self.at += if open.is_some() { 2 } else { 0 };
            return Ok(Test::Number(open.map_or(ways, |own| own.1), quantity));
        }
        let takes_words = !sort.is_numeric() && (ways == [Equal] || ways == [Less, Greater]);
        let Some(token) = self
            .peek(0)
            .filter(|own| takes_words && (own.kind == Kind::Quoted || self.is_word_value()))
        else {
            return self.expecting(match sort {
                Sort::Distance | Sort::Length => "a length, such as `21 m`",
                _ if takes_words => "a value",
                _ => "a number",
            });
        };
        if let Some(meant) = self
            .vocabulary
            .misspelt_kind(token.text)
            .filter(|_| sort == Sort::Kind && token.kind == Kind::Word)
        {
            let expected = vec![
                format!("`{meant}`"),
                "the word in quotation marks, if it is meant".to_owned(),
            ];
            return Err(Mistake {
                expected,
                ..mistake(token, format!("unknown value `{}`", token.text))
            });
        }
        Ok(Test::Word { text: self.name(1).text(), is_equal: ways == [Equal] })
    }

    fn quantity(&mut self, number: &Token, sort: Sort) -> Parsed<Quantity> {
        let text = number.text;
        if text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0") {
            return Err(mistake(
                number,
                format!(
                    "the comma in `{text}` could mark thousands or decimals; leave it out, or write a point"
                ),
            ));
        }
        let digits = text.replace(',', ".").parse().ok().filter(|own: &f64| own.is_finite());
        let digits = digits.ok_or_else(|| mistake(number, format!("`{text}` is not a number")))?;
        // In "between 4 and 5 km", the last unit goes for both.
        let is_glue = |&ahead: &usize| {
            let glue = [",", "and", "or", "less", "greater", "more", "than", "at", "least", "most"];
            glue.contains(&self.word(ahead))
                || self.peek(ahead).is_some_and(|own| own.kind == Kind::Number)
        };
        let ahead = (0..self.limit).take_while(is_glue).count();
        let quantity = Some(self.word(ahead))
            .filter(|unit| !unit.is_empty())
            .and_then(|unit| Quantity::new(digits, unit));
        let quantity = quantity
            .filter(|own| sort.dimension().is_none_or(|wanted| own.dimension == Some(wanted)));
        self.at += usize::from(quantity.is_some() && ahead == 0);
        if quantity.is_none() {
            let units = if sort.dimension() == Some(Dimension::Speed) {
                "`km/h`"
            } else {
                "`mm`, `cm`, `m`, `km`"
            };
            self.could_be(0, format!("a unit ({units})"));
        }
        match quantity {
            None if sort == Sort::Distance => Err(self.stuck()),
            _ => Ok(quantity.unwrap_or(Quantity { number: digits, dimension: None })),
        }
    }

    fn pattern(&mut self) -> Parsed<Logic<Test>> {
        let Some(token) = self.take_kind(Kind::Quoted) else {
            return self.expecting("a pattern in quotation marks");
        };
        let build = |text: &str| RegexBuilder::new(text).size_limit(LARGEST_PATTERN).build();
        let pattern = build(token.text).and_then(|_| build(&format!("^(?:{})$", token.text)));
        let pattern = pattern
            .map_err(|error| mistake(token, format!("this pattern cannot be used: {error}")))?;
        Ok(Logic::Atom(Test::Pattern(pattern)))
    }
}
