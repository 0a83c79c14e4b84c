//! FEEL's values, and how Rust spells them.
//!
//! A date is the number `20261231`, and a date and time `20261231235959`. Those sort as time does.

use std::cmp::Ordering;

/// The types that a row can have.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Truth,
    /// FEEL has no integers, but Camunda's models declare them.
    Integer,
    Decimal,
    Text,
    Date,
    DateTime,
}

#[derive(Clone, PartialEq)]
pub enum Literal {
    Null,
    Truth(bool),
    /// One spelling for each number, with a `.` only before a fraction.
    Number(String),
    Text(String),
    Date(u64),
    DateTime(u64),
}

/// What a date is multiplied by in a date and time.
const DAY: u64 = 1_000_000;

impl Kind {
    pub fn of_name(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().replace(' ', "").as_str() {
            "boolean" => Self::Truth,
            "integer" | "long" | "int" => Self::Integer,
            "number" | "double" | "decimal" => Self::Decimal,
            "string" => Self::Text,
            "date" => Self::Date,
            "datetime" | "dateandtime" => Self::DateTime,
            _ => return None,
        })
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }

    /// Whether values of the two can be compared.
    pub fn goes_with(self, other: Self) -> bool {
        self == other || self.is_number() && other.is_number()
    }

    pub fn plural(self) -> &'static str {
        match self {
            Self::Truth => "booleans",
            Self::Integer | Self::Decimal => "numbers",
            Self::Text => "strings",
            Self::Date => "dates",
            Self::DateTime => "dates with times",
        }
    }

    pub fn rust(self) -> &'static str {
        match self {
            Self::Truth => "bool",
            Self::Integer => "i64",
            Self::Decimal => "f64",
            Self::Text => "&str",
            Self::Date => "u32",
            Self::DateTime => "u64",
        }
    }

    /// How a value is written, where its Rust type does not tell.
    pub fn notation(self) -> Option<&'static str> {
        match self {
            Self::Date => Some("a date as the number YYYYMMDD"),
            Self::DateTime => Some("a date and time as the number YYYYMMDDhhmmss"),
            Self::Truth | Self::Integer | Self::Decimal | Self::Text => None,
        }
    }
}

impl Literal {
    pub fn of_number(text: &str) -> Option<Self> {
        if let Ok(exact) = text.parse::<i64>() {
            return Some(Self::Number(exact.to_string()));
        }
        let float = text.parse::<f64>().ok().filter(|float| float.is_finite())?;
        // Adding zero turns -0 into 0.
        Some(Self::Number((float + 0.0).to_string()))
    }

    /// Whether a number has kept all digits that count of how it was `written`.
    pub fn has_digits(&self, written: &str) -> bool {
        let digits = |text: &str| {
            let digits = text.split(['e', 'E']).next().unwrap_or(text).replace(['-', '.'], "");
            digits.trim_matches('0').to_owned()
        };
        digits(&self.pattern()) == digits(written)
    }

    /// Whether it is an integer that an `f64` would round.
    pub fn is_rounded(&self) -> bool {
        self.number().is_some_and(|float| !self.has_digits(&float.to_string()))
    }

    /// Reads `2026-12-31` or `2026-12-31T23:59:59`.
    pub fn of_moment(text: &str) -> Option<Self> {
        let shape = text.replace(|character: char| character.is_ascii_digit(), "9");
        let number: u64 = text.replace(['-', 'T', ':'], "").parse().ok()?;
        let is_date = |date: u64| (1..=days_of_month(date)).contains(&(date % 100));
        let is_time = |time: u64| time / 10_000 < 24 && time / 100 % 100 < 60 && time % 100 < 60;
        match shape.as_str() {
            "9999-99-99" if is_date(number) => Some(Self::Date(number)),
            "9999-99-99T99:99:99" if is_date(number / DAY) && is_time(number % DAY) => {
                Some(Self::DateTime(number))
            }
            _ => None,
        }
    }

    /// A number is `Integer` if it can be.
    pub fn kind(&self) -> Option<Kind> {
        Some(match self {
            Self::Null => return None,
            Self::Truth(_) => Kind::Truth,
            Self::Number(digits) if digits.parse::<i64>().is_ok() => Kind::Integer,
            Self::Number(_) => Kind::Decimal,
            Self::Text(_) => Kind::Text,
            Self::Date(_) => Kind::Date,
            Self::DateTime(_) => Kind::DateTime,
        })
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(digits) = self { digits.parse().ok() } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// Values of different kinds have no order, and count as equal.
    pub fn order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Truth(one), Self::Truth(two)) => one.cmp(two),
            (Self::Text(one), Self::Text(two)) => one.cmp(two),
            (Self::Date(one), Self::Date(two)) | (Self::DateTime(one), Self::DateTime(two)) => {
                one.cmp(two)
            }
            (Self::Number(one), Self::Number(two)) => {
                match (one.parse::<i64>(), two.parse::<i64>()) {
                    (Ok(one), Ok(two)) => one.cmp(&two),
                    _ => self.number().partial_cmp(&other.number()).unwrap_or(Ordering::Equal),
                }
            }
            _ => Ordering::Equal,
        }
    }

    /// The next day, or the next second.
    pub fn next_moment(&self) -> Option<Self> {
        let next_day = |date: u64| match date % 10_000 {
            1231 => date / 10_000 * 10_000 + 10_101,
            _ if date % 100 == days_of_month(date) => date / 100 * 100 + 101,
            _ => date + 1,
        };
        match *self {
            Self::Date(date) => Some(Self::Date(next_day(date))),
            Self::DateTime(moment) => Some(Self::DateTime(match moment {
                _ if moment % DAY == 235_959 => next_day(moment / DAY) * DAY,
                _ if moment % 10_000 == 5959 => moment + 4041,
                _ if moment % 100 == 59 => moment + 41,
                _ => moment + 1,
            })),
            Self::Null | Self::Truth(_) | Self::Number(_) | Self::Text(_) => None,
        }
    }

    /// As a pattern spells it.
    pub fn pattern(&self) -> String {
        match self {
            Self::Null => "None".to_owned(),
            Self::Truth(truth) => truth.to_string(),
            // Rust's integers end long before its floats.
            Self::Number(digits) if digits.len() > 30 && !digits.contains('.') => {
                format!("{digits}.0")
            }
            Self::Number(digits) => digits.clone(),
            Self::Text(text) => format!("{text:?}"),
            Self::Date(number) | Self::DateTime(number) => number.to_string(),
        }
    }

    /// As an expression of the type `kind`.
    pub fn rust(&self, kind: Kind) -> String {
        let text = self.pattern();
        let needs_point = kind == Kind::Decimal && self.number().is_some() && !text.contains('.');
        if needs_point { text + ".0" } else { text }
    }
}

/// Zero if `date` has no real month.
fn days_of_month(date: u64) -> u64 {
    let year = date / 10_000;
    let is_leap = year.is_multiple_of(4) && !year.is_multiple_of(100) || year.is_multiple_of(400);
    match date / 100 % 100 {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    }
}
