//! One shape for the contents of a CSV, xlsx or ods file, so that later stages know no format.
//!
//! A *grid* is a rectangle of *fields*, and a *record* is one line of them. Each field keeps its
//! address wherever it is moved, for messages: the one that is 2 down and 1 across is `B3`.

use std::fmt;

use index_vec::{IndexVec, define_index_type};

/// Height times width, not counting the empty fields at the ends.
pub const MOST_FIELDS: usize = 4_000_000;

define_index_type! { #[doc = "How far a record is from the top."] pub struct Down = usize; }
define_index_type! { #[doc = "How far a field is from the left."] pub struct Across = usize; }

/// Shown as a spreadsheet shows it, such as `B3`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    pub down: Down,
    pub across: Across,
}

impl Address {
    pub fn error(self, text: &str) -> String {
        format!("cell {self}: {text}")
    }
}

/// The order is calamine's.
impl From<(u32, u32)> for Address {
    fn from((down, across): (u32, u32)) -> Self {
        Self { down: Down::new(down as usize), across: Across::new(across as usize) }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits =
            std::iter::successors(Some(self.across.index()), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = digits.filter_map(|digit| ('A'..='Z').nth(digit % 26)).collect();
        let letters: String = letters.iter().rev().collect();
        write!(formatter, "{letters}{}", self.down.index() + 1)
    }
}

#[derive(Clone)]
pub struct Field {
    pub text: String,
    /// Whether the file holds it as a number, so that its point is a decimal point.
    pub is_number: bool,
    pub address: Address,
    /// The first field of the merged ones that this is among, or else its own address.
    pub origin: Address,
    pub double_lines: DoubleLines,
    pub lost_ends: LostEnds,
    /// Why it can be no cell.
    pub flaw: Option<&'static str>,
}

/// The borders with which the DMN standard parts inputs, outputs and annotations.
#[derive(Clone, Copy, Default)]
pub struct DoubleLines {
    pub left: bool,
    pub above: bool,
}

/// The ends that a range leaves to its neighbours, as `--shared-end` says.
#[derive(Clone, Copy, Default)]
pub struct LostEnds {
    pub low: bool,
    pub high: bool,
}

impl Field {
    /// A field of text, without the blanks around it and without its formula guard.
    pub fn new(text: &str, address: Address) -> Self {
        let is_blank = |sign: char| sign.is_whitespace() || matches!(sign, '\u{200B}' | '\u{FEFF}');
        let tidy = text.trim_matches(is_blank).replace(['\u{A0}', '\u{202F}'], " ");
        Self {
            text: crate::formula_guard::unguarded(&tidy).to_owned(),
            is_number: false,
            address,
            origin: address,
            double_lines: DoubleLines::default(),
            lost_ends: LostEnds::default(),
            flaw: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn error(&self, text: &str) -> String {
        self.address.error(text)
    }

    /// Refuses a field with a second reading, and shows the flag with an `example` of a cell.
    pub fn doubt(&self, doubt: &str, example: &str) -> String {
        let text = &self.text;
        self.error(&format!(
            "`{text}` {doubt}; say what it means, as in `--read '{text}' '{example}'`"
        ))
    }

    /// Whether it has text that no merge gave it.
    pub fn is_own(&self) -> bool {
        !self.is_empty() && self.origin == self.address
    }
}

pub fn refuse_flawed<'a>(fields: impl IntoIterator<Item = &'a Field>) -> Result<(), String> {
    let doubt = |field: &Field| Some(field.doubt(field.flaw?, "5"));
    fields.into_iter().find_map(doubt).map_or(Ok(()), Err)
}

pub type Record = IndexVec<Across, Field>;

pub fn filled(record: &Record) -> impl Iterator<Item = &Field> {
    record.iter().filter(|field| !field.is_empty())
}

/// The filled field of a record that has just one.
pub fn only_field(record: &Record) -> Option<&Field> {
    let mut fields = filled(record);
    let first = fields.next();
    if fields.next().is_none() { first } else { None }
}

pub struct Grid {
    /// Empty for a text file.
    pub worksheet: String,
    /// All of one length.
    pub records: IndexVec<Down, Record>,
    /// What separates the fields of a text file. Where it is `;`, a comma is often a decimal mark.
    pub delimiter: Option<u8>,
    /// Whether a text file is in a code page that nothing names.
    pub is_encoding_unknown: bool,
}

impl Grid {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.records.iter().flatten()
    }

    /// Adds the worksheet to a message.
    pub fn error(&self, text: String) -> String {
        if self.worksheet.is_empty() {
            text
        } else {
            format!("worksheet `{}`, {text}", self.worksheet)
        }
    }
}

/// Gathers the filled fields, so that the size of a grid is known before it takes any room.
#[derive(Default)]
pub struct GridBuilder(Vec<Field>);

impl GridBuilder {
    pub fn add(&mut self, field: Field) -> Result<(), String> {
        if self.0.len() == MOST_FIELDS {
            return Err(format!("the sheet has more cells than the limit of {MOST_FIELDS}"));
        }
        if !field.is_empty() {
            self.0.push(field);
        }
        Ok(())
    }

    pub fn finish(self, worksheet: String) -> Result<Grid, String> {
        let addresses = || self.0.iter().map(|field| field.address);
        let height = addresses().map(|address| address.down.index() + 1).max().unwrap_or(0);
        let width = addresses().map(|address| address.across.index() + 1).max().unwrap_or(0);
        if height.saturating_mul(width) > MOST_FIELDS {
            return Err(format!(
                "the sheet has {height} rows and {width} columns, and the limit is {MOST_FIELDS} cells"
            ));
        }
        let empty_record = |down| {
            let empty_field = |across| Field::new("", Address { down, across });
            (0..width).map(Across::new).map(empty_field).collect()
        };
        let mut records: IndexVec<Down, Record> =
            (0..height).map(Down::new).map(empty_record).collect();
        for field in self.0 {
            let address = field.address;
            records[address.down][address.across] = field;
        }
        Ok(Grid { worksheet, records, delimiter: None, is_encoding_unknown: false })
    }
}
