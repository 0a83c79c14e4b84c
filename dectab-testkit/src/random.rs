//! Makes up tables from a seed.

use fastrand::Rng;

use crate::{Cell, Model, Row, RowKind};

/// The declarations of the enums that random tables use.
pub const ENUMS: &str = "
#[derive(Clone, Copy, Debug, PartialEq)] pub enum Enum2 { A, B }
#[derive(Clone, Copy, Debug, PartialEq)] pub enum Enum3 { A, B, C }
#[derive(Clone, Copy, Debug, PartialEq)] pub enum Enum4 { A, B, C, D }
#[derive(Clone, Copy, Debug, PartialEq)] pub enum Enum5 { A, B, C, D, E }
";

/// The variants of those enums, in order.
pub const VARIANTS: [&str; 5] = ["A", "B", "C", "D", "E"];
const TEXTS: [&str; 4] = ["\"low\"", "\"a|b\"", "\"\"", "\"never in a cell\""];

impl Model {
    /// A table small enough for brute force. It may have gaps and dead columns.
    pub fn random(rng: &mut Rng, most_cases: usize, most_columns: usize) -> Self {
        let mut kinds = Vec::new();
        let mut cases = 1;
        let most_rows = rng.usize(1..=14);
        let only_truths = rng.u8(..4) == 0;
        while kinds.len() < most_rows {
            let kind = if only_truths { RowKind::Truth } else { RowKind::random(rng) };
            cases *= kind.samples().len();
            if cases > most_cases && !kinds.is_empty() {
                break;
            }
            kinds.push(kind);
        }
        let columns = rng.usize(1..=most_columns);
        let dashes = rng.f64() * 0.6;
        Self::of_kinds(rng, &kinds, columns, dashes)
    }

    /// A table with these rows, in which `dashes` is the chance of a `-`.
    pub fn of_kinds(rng: &mut Rng, kinds: &[RowKind], columns: usize, dashes: f64) -> Self {
        let row = |&kind: &RowKind| {
            let mut row = Row { kind, samples: kind.samples(), cells: Vec::new() };
            for _ in 0..columns {
                row.cells.push(if rng.f64() < dashes { row.dash() } else { kind.cell(rng) });
            }
            row
        };
        Self { rows: kinds.iter().map(row).collect() }
    }
}

impl RowKind {
    /// Any kind, with y/n rows the most likely.
    pub fn random(rng: &mut Rng) -> Self {
        match rng.u8(..12) {
            0..5 => Self::Truth,
            5..8 => Self::Enum(rng.usize(2..=5)),
            8 => Self::Unsigned,
            9 => Self::Signed,
            10 => Self::Float,
            _ => Self::Text,
        }
    }

    /// The numbers that cells mention, and the samples: those and one in each stretch between.
    fn numbers(self) -> (&'static [f64], &'static [f64]) {
        match self {
            Self::Unsigned => (&[0.0, 1.0, 9.0, 255.0], &[0.0, 1.0, 5.0, 9.0, 10.0, 255.0]),
            Self::Signed => (&[-7.0, 0.0, 1.0], &[-32768.0, -7.0, -6.0, 0.0, 1.0, 2.0]),
            _ => (&[-1.5, 0.0], &[f64::NEG_INFINITY, -1.5, -0.25, -0.0, 7.0, f64::NAN]),
        }
    }

    fn spell(self, number: f64) -> String {
        match self {
            Self::Float if number.is_nan() => "f32::NAN".to_owned(),
            Self::Float if number.is_infinite() => "f32::NEG_INFINITY".to_owned(),
            Self::Float => format!("{number:?}"),
            _ => number.to_string(),
        }
    }

    fn samples(self) -> Vec<String> {
        match self {
            Self::Truth => vec!["false".to_owned(), "true".to_owned()],
            Self::Enum(count) => {
                VARIANTS[..count].iter().map(|name| format!("Enum{count}::{name}")).collect()
            }
            Self::Text => TEXTS.map(str::to_owned).to_vec(),
            _ => self.numbers().1.iter().map(|&number| self.spell(number)).collect(),
        }
    }

    /// Any cell but `-`.
    pub fn cell(self, rng: &mut Rng) -> Cell {
        if self == Self::Truth {
            let truth = rng.bool();
            let spellings = if truth { ["y", "Y", "t", "true"] } else { ["n", "N", "f", "false"] };
            return Cell {
                text: spellings[rng.usize(..4)].to_owned(),
                matches: vec![!truth, truth],
            };
        }
        loop {
            let mut cell = self.alternative(rng);
            if rng.u8(..4) == 0 {
                let other = self.alternative(rng);
                cell.text = format!("{} | {}", cell.text, other.text);
                cell.matches
                    .iter_mut()
                    .zip(other.matches)
                    .for_each(|(ours, theirs)| *ours |= theirs);
            }
            if !cell
                .text
                .chars()
                .all(|character| character.is_alphanumeric() || "\":".contains(character))
            {
                cell.text = format!("({})", cell.text);
            }
            if rng.u8(..4) == 0 {
                cell.text.insert(0, '!');
                cell.matches.iter_mut().for_each(|matches| *matches = !*matches);
            }
            if cell.matches.contains(&true) {
                return cell;
            }
        }
    }

    fn alternative(self, rng: &mut Rng) -> Cell {
        let samples = self.samples();
        let single = |text: &str, index| Cell {
            text: text.to_owned(),
            matches: (0..samples.len()).map(|sample| sample == index).collect(),
        };
        match self {
            Self::Enum(count) => {
                let index = rng.usize(..count);
                single(if rng.u8(..5) == 0 { &samples[index] } else { VARIANTS[index] }, index)
            }
            Self::Text => {
                let index = rng.usize(..TEXTS.len() - 1);
                single(TEXTS[index], index)
            }
            _ => self.range(rng),
        }
    }

    #[expect(clippy::float_cmp, reason = "a cell means exactly its number")]
    fn range(self, rng: &mut Rng) -> Cell {
        let (bounds, samples) = self.numbers();
        let low = bounds[rng.usize(..bounds.len())];
        let high = bounds[rng.usize(..bounds.len())];
        let from = self.spell(low);
        let to = self.spell(high);
        let (text, admits): (String, &dyn Fn(f64) -> bool) = match rng.u8(..9) {
            0 => (from, &|value| value == low),
            1 => (format!("{from}..={to}"), &|value| low <= value && value <= high),
            2 => (format!("{from}..{to}"), &|value| low <= value && value < high),
            3 => (format!("{from}.."), &|value| low <= value),
            4 => (format!("..{to}"), &|value| value < high),
            5 => (format!("<= {to}"), &|value| value <= high),
            6 => (format!("> {from}"), &|value| value > low),
            7 => (format!("> {from} && <= {to}"), &|value| low < value && value <= high),
            _ => (format!("< {to} && >= {from}"), &|value| low <= value && value < high),
        };
        Cell { text, matches: samples.iter().map(|&sample| admits(sample)).collect() }
    }
}
