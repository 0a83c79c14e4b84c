//! Writes a table of y/n rows over the flags of one `word`, and the same by hand.

use std::fmt::Write;

use crate::{Model, RowKind};

/// How the flags are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Masks {
    /// `0x4`, from the lowest bit up.
    Literals,
    /// `F2`
    Constants,
    /// The constants of a `bitflags!` type.
    Bitflags,
    /// Constants whose bits are in no order.
    Shuffled,
}

/// All of them.
pub const MASKS: [Masks; 4] = [Masks::Literals, Masks::Constants, Masks::Bitflags, Masks::Shuffled];

/// The writer of one table's code. Each column gives its number, from 1.
#[derive(Clone)]
pub struct Flags<'a> {
    model: &'a Model,
    masks: Masks,
    /// The number of each row's bit.
    bits: Vec<usize>,
}

impl<'a> Flags<'a> {
    /// `None` unless the rows are y/n and fit a word.
    pub fn new(model: &'a Model, masks: Masks) -> Option<Self> {
        let mut bits: Vec<usize> = (0..model.rows.len()).collect();
        if masks == Masks::Shuffled {
            fastrand::Rng::with_seed(2).shuffle(&mut bits);
        }
        let fits = bits.len() <= 64 && model.rows.iter().all(|row| row.kind == RowKind::Truth);
        fits.then_some(Self { model, masks, bits })
    }

    /// The same bits, with no names.
    #[must_use]
    pub fn with_literals(&self) -> Self {
        Self { masks: Masks::Literals, ..self.clone() }
    }

    /// The type of `word`.
    pub fn word(&self) -> String {
        format!("u{}", self.bits.len().next_power_of_two().max(32))
    }

    /// The word that holds one truth value for each row.
    pub fn of_case(&self, case: &[usize]) -> u64 {
        case.iter().zip(&self.bits).map(|(&truth, bit)| (truth as u64) << bit).sum()
    }

    /// The constants that the table names.
    pub fn items(&self) -> String {
        let word = self.word();
        let constants = |ty: &str| {
            self.bits.iter().enumerate().fold(String::new(), |mut text, (row, bit)| {
                write!(text, "const F{row}{ty} = 1 << {bit};").unwrap();
                text
            })
        };
        match self.masks {
            Masks::Literals => String::new(),
            Masks::Constants | Masks::Shuffled => constants(&format!(": {word}")),
            Masks::Bitflags => {
                format!("bitflags::bitflags! {{ struct Status: {word} {{ {} }} }}", constants(""))
            }
        }
    }

    fn mask(&self, row: usize) -> String {
        match self.masks {
            Masks::Literals => format!("{:#x}", 1_u64 << self.bits[row]),
            Masks::Constants | Masks::Shuffled | Masks::Bitflags => format!("F{row}"),
        }
    }

    /// A call of the macro.
    pub fn table(&self) -> String {
        let (start, ty) = match self.masks {
            Masks::Bitflags => ("let word = Status::from_bits_retain(word);", "Status".to_owned()),
            Masks::Literals | Masks::Constants | Masks::Shuffled => ("", self.word()),
        };
        let upper = self.model.conditions(|row| format!("word: {ty} & {}", self.mask(row)));
        let lower = self.model.row_of(|column| (column + 1).to_string(), "-> u32");
        format!("{start} dectab::dectab! {{ {upper}{lower} }}")
    }

    /// For each column but the last, the flags that it tests and those that it wants set.
    fn pairs(&self) -> impl Iterator<Item = [String; 2]> {
        let flags = |column: usize, cells: &[&str]| {
            let is_in = |&row: &usize| cells.contains(&&*self.model.rows[row].cells[column].text);
            let rows = (0..self.bits.len()).filter(is_in);
            if self.masks == Masks::Literals {
                return format!("{:#x}", rows.map(|row| 1_u64 << self.bits[row]).sum::<u64>());
            }
            let names: Vec<String> = rows.map(|row| self.mask(row)).collect();
            if names.is_empty() { "0".to_owned() } else { format!("({})", names.join(" | ")) }
        };
        (0..self.model.width() - 1).map(move |at| [flags(at, &["y", "n"]), flags(at, &["y"])])
    }

    /// `if word & mask == value { 1 } else if ...`
    pub fn chain(&self) -> String {
        let mut text = String::new();
        for ([mask, value], number) in self.pairs().zip(1..) {
            write!(text, "if word & {mask} == {value} {{ {number} }} else ").unwrap();
        }
        format!("{text}{{ {} }}", self.model.width())
    }

    /// A loop over the same pairs.
    pub fn scan(&self) -> String {
        let pairs: Vec<String> = self.pairs().map(|pair| format!("({})", pair.join(","))).collect();
        let word = self.word();
        let count = pairs.len();
        format!(
            "static PAIRS: [({word}, {word}); {count}] = [{}];
             PAIRS.iter().position(|&(mask, value)| word & mask == value).unwrap_or({count}) as u32 + 1",
            pairs.join(",")
        )
    }
}
