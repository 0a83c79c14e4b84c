//! Writes a grid's numbers as Rust, which takes knowing its decimal mark.
//!
//! `1,234` alone is refused. If another field holds `2,5`, it is `1.234`.

use super::grid::{Field, Grid};
use super::numbers::{self, Alternative, Bound};
use crate::import::hints::Decimal;

/// How one grid writes its numbers.
#[derive(Clone, Copy)]
pub struct Notation {
    /// The decimal mark, if anything tells.
    mark: Option<Decimal>,
    /// Whether `1.234` may be a thousand and more, while the mark is unknown.
    doubts_points: bool,
}

impl Notation {
    pub fn of(grid: &Grid, given: Option<Decimal>) -> Self {
        Self { mark: given.or_else(|| agreed_mark(grid)), doubts_points: grid.has_semicolons }
    }

    /// `text`, which is from `field`, as Rust alternatives, if it holds numbers and ranges.
    pub fn to_rust(self, field: &Field, text: &str) -> Result<Option<String>, String> {
        let Some(alternatives) = numbers::alternatives(text) else { return Ok(None) };
        let literal = |number: &str| self.literal(field, number);
        let comparison = |bound: &Bound| {
            literal(&bound.number).map(|literal| format!("{} {literal}", bound.operator))
        };
        let mut patterns = Vec::new();
        for alternative in &alternatives {
            patterns.push(match alternative {
                Alternative::Exactly(number) => literal(number)?,
                Alternative::OneSided(bound) => comparison(bound)?,
                Alternative::TwoSided(low, high) => {
                    format!("{} && {}", comparison(low)?, comparison(high)?)
                }
                Alternative::FromTo(low, high) => format!("{}..={}", literal(low)?, literal(high)?),
            });
        }
        Ok(Some(patterns.join(" | ")))
    }

    fn literal(self, field: &Field, number: &str) -> Result<String, String> {
        let number = number.trim_start_matches('+');
        let (decimal, grouping) = match self.mark_of(field, number) {
            Some(Decimal::Point) => ('.', ','),
            Some(Decimal::Comma) => (',', '.'),
            None => return Err(field.error(&format!("`{number}` may be a fraction or a number of thousands; settle it with `--decimal comma` or `--decimal point`"))),
        };
        let (whole, fraction) = number.split_once(decimal).unwrap_or((number, ""));
        if fraction.contains(['.', ','])
            || whole.split(grouping).skip(1).any(|group| group.len() != 3)
        {
            return Err(field.error(&format!("`{number}` is no number with `{decimal}` as its decimal mark; a list needs `;` or a space after each comma")));
        }
        let whole = whole.replace(grouping, "");
        Ok(if fraction.is_empty() { whole } else { format!("{whole}.{fraction}") })
    }

    fn mark_of(self, field: &Field, number: &str) -> Option<Decimal> {
        if field.is_number || !number.contains(['.', ',']) {
            return Some(Decimal::Point);
        }
        if let Some(mark) = self.mark.or(evident_mark(number)) {
            return Some(mark);
        }
        if number.contains(',') || self.doubts_points { None } else { Some(Decimal::Point) }
    }
}

/// The decimal mark, if some fields show one and all of those agree.
fn agreed_mark(grid: &Grid) -> Option<Decimal> {
    let mut marks = Vec::new();
    for field in grid.fields().filter(|field| !field.is_number) {
        for alternative in numbers::alternatives(&field.text).unwrap_or_default() {
            marks.extend(alternative.numbers().into_iter().filter_map(evident_mark));
        }
    }
    let first = *marks.first()?;
    if marks.iter().all(|&mark| mark == first) { Some(first) } else { None }
}

/// The decimal mark, if `number` can be read in only one way.
fn evident_mark(number: &str) -> Option<Decimal> {
    let at = number.rfind(['.', ','])?;
    let last = if number[at..].starts_with(',') { Decimal::Comma } else { Decimal::Point };
    let whole = number[..at].trim_start_matches(['-', '+']);
    let fraction = &number[at + 1..];
    let Some(earlier) = whole.rfind(['.', ',']) else {
        let may_be_thousands = fraction.len() == 3 && whole.len() <= 3 && !whole.starts_with('0');
        return if may_be_thousands { None } else { Some(last) };
    };
    // A sign that stands twice groups thousands.
    let is_repeated = whole[earlier..=earlier] == number[at..=at];
    Some(match last {
        Decimal::Point if is_repeated => Decimal::Comma,
        Decimal::Comma if is_repeated => Decimal::Point,
        Decimal::Point | Decimal::Comma => last,
    })
}
