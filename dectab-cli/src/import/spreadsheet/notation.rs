//! Writes a grid's numbers as Rust or as FEEL, which takes knowing its decimal mark.
//!
//! `1,234` alone is refused. If another field holds `< 2,5`, it is `1.234`.

use super::grid::{Field, Grid, LostEnds};
use super::labels::Half;
use super::look::split_negation;
use super::numbers::{self, Alternative};
use super::numeral::{Numeral, PERCENT};
use super::strip::Strip;
use crate::diagnostics;
use crate::import::hints::Decimal;

/// How one grid writes its numbers.
#[derive(Clone, Copy)]
pub struct Notation {
    /// The decimal mark, if a flag tells.
    given: Option<Decimal>,
    /// The decimal mark, if the fields tell.
    agreed: Option<Decimal>,
    /// Whether `1.234` may be a thousand and more, while the mark is unknown.
    doubts_points: bool,
    /// Whether `(1..5)` is FEEL.
    pub is_feel: bool,
}

/// An alternative whose numbers are literals. Operators are as in Rust.
pub enum Test {
    Equal(String),
    Compare(&'static str, String),
    Between(&'static str, String, &'static str, String),
}

impl Test {
    fn without(self, lost: LostEnds) -> Self {
        let open = |operator| match operator {
            ">=" if lost.low => ">",
            "<=" if lost.high => "<",
            _ => operator,
        };
        match self {
            Self::Equal(_) => self,
            Self::Compare(operator, number) => Self::Compare(open(operator), number),
            Self::Between(above, low, below, high) => {
                Self::Between(open(above), low, open(below), high)
            }
        }
    }

    pub fn to_rust(&self) -> String {
        match self {
            Self::Equal(number) => number.clone(),
            Self::Compare(operator, number) => format!("{operator} {number}"),
            Self::Between(">=", low, "<=", high) => format!("{low}..={high}"),
            Self::Between(above, low, below, high) => format!("{above} {low} && {below} {high}"),
        }
    }

    pub fn to_feel(&self) -> String {
        let Self::Between(above, low, below, high) = self else { return self.to_rust() };
        let open = if *above == ">" { '(' } else { '[' };
        let close = if *below == "<" { ')' } else { ']' };
        format!("{open}{low}..{high}{close}")
    }
}

impl Notation {
    pub fn of(grid: &Grid, given: Option<Decimal>) -> Self {
        let is_interval = |field: &Field| {
            field.text.contains(['[', ']']) && numbers::alternatives(&field.text).is_some()
        };
        Self {
            given,
            agreed: agreed_mark(grid),
            doubts_points: grid.delimiter != Some(b','),
            is_feel: grid.fields().any(is_interval),
        }
    }

    /// In FEEL, `1.234` has a decimal point.
    pub fn for_feel(self, grid: &Grid) -> Self {
        Self { doubts_points: grid.delimiter == Some(b';'), is_feel: true, ..self }
    }

    /// What `text`, which is from `field`, tests. Nothing, unless it holds numbers and ranges.
    pub fn tests(self, field: &Field, text: &str, half: Half) -> Result<Vec<Test>, String> {
        let mut tests = Vec::new();
        for alternative in numbers::alternatives(text).unwrap_or_default() {
            let literal = |number| self.literal(field, number);
            match &alternative {
                Alternative::Exactly(number) if half == Half::Conditions => {
                    tests.extend(self.list(field, number)?.into_iter().map(Test::Equal));
                }
                Alternative::Exactly(number) => tests.push(Test::Equal(literal(number)?)),
                Alternative::OneSided(bound) => {
                    tests.push(Test::Compare(bound.operator, literal(&bound.number)?));
                }
                Alternative::TwoSided(low, high) => tests.push(Test::Between(
                    low.operator,
                    literal(&low.number)?,
                    high.operator,
                    literal(&high.number)?,
                )),
                Alternative::Round(low, high) if self.is_feel => {
                    tests.push(Test::Between(">", literal(low)?, "<", literal(high)?));
                }
                Alternative::Round(..) => {
                    let doubt = "holds its first number in Rust, and not in FEEL";
                    return Err(field.doubt(doubt, "[1..5)"));
                }
            }
        }
        if half == Half::Actions && !matches!(tests[..], [] | [Test::Equal(_)]) {
            return Err(field.error("an action needs one value and no range; `--conditions N` says how many stubs are conditions"));
        }
        refuse_senseless(field, &tests)?;
        Ok(tests.into_iter().map(|test| test.without(field.lost_ends)).collect())
    }

    /// In a condition, the commas of `1,2` may make a list.
    fn list(self, field: &Field, number: &Numeral) -> Result<Vec<String>, String> {
        if !may_be_list(number) {
            return Ok(vec![self.literal(field, number)?]);
        }
        let items: Vec<&str> = number.digits.split(',').collect();
        let is_grouped = items[0].len() <= 3 && items[1..].iter().all(|item| item.len() == 3);
        match self.given {
            Some(Decimal::Comma) if items.len() == 2 => Ok(vec![self.literal(field, number)?]),
            Some(Decimal::Point) if is_grouped => Ok(vec![self.literal(field, number)?]),
            None if items.len() == 2 || is_grouped => Err(field.error(&format!(
                "`{}` may be a list or one number; settle it with `--decimal comma` or `--decimal point`, or put a space after each comma of a list",
                number.digits
            ))),
            _ => {
                let signs = [if number.is_negative { "-" } else { "" }].into_iter();
                let signs = signs.chain(std::iter::repeat(""));
                Ok(signs.zip(items).map(|(sign, item)| format!("{sign}{item}")).collect())
            }
        }
    }

    fn literal(self, field: &Field, numeral: &Numeral) -> Result<String, String> {
        let number = numeral.digits.as_str();
        let (decimal, grouping) = match self.mark_of(field, number) {
            Some(Decimal::Point) => ('.', ','),
            Some(Decimal::Comma) => (',', '.'),
            None => return Err(field.error(&format!("`{number}` may be a fraction or a number of thousands; settle it with `--decimal comma` or `--decimal point`"))),
        };
        let (whole, fraction) = number.split_once(decimal).unwrap_or((number, ""));
        if fraction.contains(['.', ','])
            || whole.split(grouping).skip(1).any(|group| group.len() != 3)
        {
            return Err(field.error(&format!("`{number}` is no number with `{decimal}` as its decimal mark; `--decimal` names the mark, `--text STUB` reads text, and a list needs a space after each comma")));
        }
        Ok(numeral.literal(&whole.replace(grouping, ""), fraction))
    }

    fn mark_of(self, field: &Field, number: &str) -> Option<Decimal> {
        if field.is_number || !number.contains(['.', ',']) {
            return Some(Decimal::Point);
        }
        if let Some(mark) = self.given.or(self.agreed).or(evident_mark(number)) {
            return Some(mark);
        }
        let is_doubtful = number.contains(',') || self.doubts_points || number.ends_with("00");
        if is_doubtful { None } else { Some(Decimal::Point) }
    }
}

/// Whole numbers with commas between them, of which none is padded as in `1,000`.
fn may_be_list(number: &Numeral) -> bool {
    let is_item = |item: &str| item == "0" || !item.starts_with('0');
    let digits = &number.digits;
    number.unit.is_none()
        && digits.contains(',')
        && !digits.contains('.')
        && digits.split(',').all(is_item)
}

/// A test that holds never or always was meant otherwise.
fn refuse_senseless(field: &Field, tests: &[Test]) -> Result<(), String> {
    let is_below = |low: &str, high: &str| low.parse::<f64>().ok() < high.parse::<f64>().ok();
    if tests
        .iter()
        .any(|test| matches!(test, Test::Between(_, low, _, high) if is_below(high, low)))
    {
        return Err(field.doubt("looks like a range, but ends below its start", "1-5"));
    }
    match tests {
        [Test::Compare(">" | ">=", low), Test::Compare("<" | "<=", high)]
        | [Test::Compare("<" | "<=", high), Test::Compare(">" | ">=", low)]
            if is_below(low, high) =>
        {
            Err(field.doubt("holds for every number as a list, and may be a range", "> 1 and < 5"))
        }
        _ => Ok(()),
    }
}

/// Refuses `5%` beside `10`, and `$5` beside `€5`. Says what becomes of a percentage.
pub fn check_units(strip: &Strip) -> Result<(), String> {
    let mut units = Vec::new();
    for field in &strip.fields {
        for alternative in numbers::alternatives(split_negation(&field.text).1).unwrap_or_default()
        {
            // A workbook stores `5%` as 0.05.
            let numbers = alternative.numbers().into_iter().filter(|number| {
                number.digits != "0" && !(field.is_number && number.digits.starts_with('0'))
            });
            units.extend(numbers.map(|number| (number.unit, field)));
        }
    }
    let Some(&(unit, first)) = units.iter().find(|(unit, _)| unit.is_some()) else { return Ok(()) };
    let differs = |other: Option<&str>| other != unit && (other.is_some() || unit == Some(PERCENT));
    if let Some((_, odd)) = units.iter().find(|(other, _)| differs(*other)) {
        let doubt = format!("has another unit than `{}` in {}", first.text, first.address);
        return Err(odd.doubt(&doubt, &first.text));
    }
    if unit == Some(PERCENT) {
        diagnostics::note(&format!("`{}` is read as a fraction: 5% is 0.05", strip.stub.text));
    }
    Ok(())
}

/// The decimal mark, if some fields show one and all of those agree.
fn agreed_mark(grid: &Grid) -> Option<Decimal> {
    let mut marks = Vec::new();
    for field in grid.fields().filter(|field| !field.is_number) {
        for alternative in numbers::alternatives(&field.text).unwrap_or_default() {
            if !matches!(&alternative, Alternative::Exactly(number) if may_be_list(number)) {
                let numbers = alternative.numbers().into_iter();
                marks.extend(numbers.filter_map(|number| evident_mark(&number.digits)));
            }
        }
    }
    let first = *marks.first()?;
    if marks.iter().all(|&mark| mark == first) { Some(first) } else { None }
}

/// The decimal mark, if `number` can be read in only one way.
fn evident_mark(number: &str) -> Option<Decimal> {
    let at = number.rfind(['.', ','])?;
    let last = if number[at..].starts_with(',') { Decimal::Comma } else { Decimal::Point };
    let whole = &number[..at];
    let fraction = &number[at + 1..];
    let Some(earlier) = whole.rfind(['.', ',']) else {
        let may_be_thousands =
            fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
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
