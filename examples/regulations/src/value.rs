//! Values with their units, and the tests on them.

use std::cmp::Ordering;

use regex_lite::Regex;

/// Values that differ by less are equal, so that `0.021 km` is `21 m`.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    Length,
    Speed,
}

/// The properties whose values may stand before a class, as in "main signal".
pub const KINDS: [&str; 3] = ["type", "function", "kind"];

/// What a restriction is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    /// Along the track. It needs its unit.
    Distance,
    Length,
    Speed,
    Slope,
    /// One of a few words, which may also stand before a class.
    Kind,
    Any,
}

impl Sort {
    pub fn of(property: &str) -> Self {
        match property.replace(' ', "").as_str() {
            "abspos" | "height" | "length" | "pos" | "radius" | "sight" => Self::Length,
            "vmax" => Self::Speed,
            "slope" => Self::Slope,
            name if KINDS.contains(&name) => Self::Kind,
            _ => Self::Any,
        }
    }

    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Kind | Self::Any)
    }

    pub fn dimension(self) -> Option<Dimension> {
        match self {
            Self::Distance | Self::Length => Some(Dimension::Length),
            Self::Speed => Some(Dimension::Speed),
            Self::Slope | Self::Kind | Self::Any => None,
        }
    }
}

/// Each unit, in those of railML: metres, and kilometres an hour.
const UNITS: [(&[&str], Dimension, f64); 5] = [
    (&["mm", "millimetre", "millimeter"], Dimension::Length, 0.001),
    (&["cm", "centimetre", "centimeter"], Dimension::Length, 0.01),
    (&["m", "metre", "meter"], Dimension::Length, 1.0),
    (&["km", "kilometre", "kilometer"], Dimension::Length, 1000.0),
    (&["km/h", "kmh", "kph"], Dimension::Speed, 1.0),
];

#[derive(Clone, Copy)]
pub struct Quantity {
    pub number: f64,
    /// `None` if it has no unit, and then it is taken to be in railML's.
    pub dimension: Option<Dimension>,
}

#[derive(Clone)]
pub enum Test {
    /// It holds if the value compares in one of these ways.
    Number(&'static [Ordering], Quantity),
    /// In lower case.
    Word {
        text: String,
        is_equal: bool,
    },
    Pattern(Regex),
}

impl Quantity {
    pub fn new(number: f64, unit: &str) -> Option<Self> {
        if unit.is_empty() {
            return Some(Self { number, dimension: None });
        }
        let unit = unit.to_lowercase();
        let singular = unit.strip_suffix('s').filter(|own| own.len() > 3).unwrap_or(&unit);
        let &(_, dimension, factor) = UNITS.iter().find(|(names, ..)| names.contains(&singular))?;
        Some(Self { number: number * factor, dimension: Some(dimension) })
    }

    pub fn of_text(text: &str) -> Option<Self> {
        let digits = text.trim_end_matches(|sign: char| sign.is_alphabetic() || sign == '/');
        let number = digits.trim().parse().ok().filter(|own: &f64| own.is_finite())?;
        Self::new(number, &text[digits.len()..])
    }

    fn compare(self, other: Self) -> Option<Ordering> {
        let is_alike = self.dimension.zip(other.dimension).is_none_or(|(one, other)| one == other);
        let is_equal = billionths(self.number - other.number).abs() < billionths(TOLERANCE);
        is_alike
            .then(|| if is_equal { Ordering::Equal } else { self.number.total_cmp(&other.number) })
    }
}

impl Test {
    pub fn accepts(&self, text: &str) -> bool {
        match self {
            Self::Number(..) => {
                Quantity::of_text(text).is_some_and(|value| self.accepts_quantity(value))
            }
            Self::Word { text: word, is_equal } => {
                // XML also writes its truth values as digits.
                let is_truth = matches!((text, word.as_str()), ("1", "true") | ("0", "false"));
                (is_truth || text.to_lowercase() == *word) == *is_equal
            }
            Self::Pattern(pattern) => pattern.is_match(text),
        }
    }

    /// The number that it compares with.
    pub fn bound(&self) -> Option<f64> {
        if let Self::Number(_, bound) = self { Some(bound.number) } else { None }
    }

    /// The one value that it accepts, as a file would write it.
    pub fn only_value(&self) -> Option<String> {
        match self {
            Self::Number([Ordering::Equal], Quantity { number, dimension }) => {
                let unit = dimension
                    .map_or("", |own| if own == Dimension::Length { " m" } else { " km/h" });
                Some(format!("{}{unit}", (number * 1e6).round() / 1e6))
            }
            Self::Word { text, is_equal: true } => Some(text.clone()),
            _ => None,
        }
    }

    pub fn accepts_quantity(&self, value: Quantity) -> bool {
        matches!(self, Self::Number(ways, bound) if value.compare(*bound).is_some_and(|way| ways.contains(&way)))
    }
}

/// Whole billionths add and compare without the noise of binary fractions.
pub fn billionths(number: f64) -> f64 {
    (number * 1e9).round()
}

/// Rounded to a tenth of a millimetre.
pub fn metres(length: f64) -> f64 {
    (length * 1e4).round() / 1e4
}
