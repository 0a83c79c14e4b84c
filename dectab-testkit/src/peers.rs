//! Writes one table as a call of the macro, and as the code that a programmer would write.

use std::fmt::Write;

use fastrand::Rng;

use crate::{Model, RowKind};

/// A way to choose the column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// `dectab!`
    Table,
    /// A `match` on all conditions.
    Match,
    /// `if`, `else if`, with `&&`.
    Chain,
    /// A scan of (mask, value) pairs.
    Scan,
}

/// The macro, and then its peers.
pub const WAYS: [Way; 4] = [Way::Table, Way::Match, Way::Chain, Way::Scan];

/// What the chosen column does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// Gives its number.
    Value,
    /// Assigns constants to some of eight fields: two enums, two numbers and four flags.
    Stores,
    /// Calls a function of its own.
    Calls,
}

/// What the functions need.
pub fn prelude() -> String {
    let mut text = String::from(
        "#[derive(Clone, Debug, Default, PartialEq)] pub struct Out { pub sum: u64, pub parts: (Colour, Colour, u8, u8, bool, bool, bool, bool) }
         #[derive(Clone, Copy, Debug, Default, PartialEq)] pub enum Colour { #[default] C0, C1, C2, C3, C4, C5 }
         #[inline(never)] pub fn call<const COLUMN: u64>(out: &mut Out) { out.sum = out.sum.wrapping_add(COLUMN) }\n",
    );
    for count in 2..=16 {
        let variants: Vec<String> = (0..count).map(|index| format!("V{index}")).collect();
        let variants = variants.join(", ");
        writeln!(text, "#[derive(Clone, Copy)] pub enum Enum{count} {{ {variants} }}").unwrap();
    }
    text
}

fn is_all_truths(model: &Model) -> bool {
    model.rows.iter().all(|row| row.kind == RowKind::Truth)
}

/// The type that holds all conditions: an array of `bool`, or a tuple.
pub fn input_type(model: &Model) -> String {
    if is_all_truths(model) {
        return format!("[bool; {}]", model.rows.len());
    }
    format!("({})", join(model.rows.iter().map(crate::Row::ty), ", "))
}

/// An expression of that type, from `case: &[usize]`.
pub fn input_of_case(model: &Model) -> String {
    let rows = model.rows.iter().enumerate();
    let values =
        join(rows.map(|(n, row)| format!("[{}][case[{n}]]", row.samples.join(", "))), ", ");
    if is_all_truths(model) { format!("[{values}]") } else { format!("({values})") }
}

fn constant(field: usize, number: u8) -> String {
    match field {
        0..2 => format!("Colour::C{number}"),
        2..4 => number.to_string(),
        _ => true.to_string(),
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

/// The writer of one table's functions.
pub struct Writer<'a> {
    model: &'a Model,
    work: Work,
    /// For each of the eight fields, what each column stores in it.
    stores: Vec<Vec<Option<u8>>>,
}

impl<'a> Writer<'a> {
    /// A writer for `model`.
    pub fn new(model: &'a Model, work: Work) -> Self {
        let mut rng = Rng::with_seed(1);
        let row = |_| (0..model.width()).map(|_| rng.bool().then(|| rng.u8(1..6))).collect();
        Self { model, work, stores: (0..8).map(row).collect() }
    }

    /// A function from the conditions to a `u32`. Only a table takes `options`.
    pub fn function(&self, name: &str, way: Way, options: &str) -> String {
        let body = match way {
            Way::Table => format!("dectab::dectab! {{ #![dectab({options})]\n{} }}", self.table()),
            Way::Match => self.matched(),
            Way::Chain => self.chained(),
            Way::Scan => self.scanned(),
        };
        let input = input_type(self.model);
        let end = if self.work == Work::Value { "" } else { "; 0" };
        format!("pub fn {name}(c: &{input}, out: &mut Out) -> u32 {{ {body}{end} }}\n")
    }

    /// The rows of the table.
    pub fn table(&self) -> String {
        let model = self.model;
        let mark = |is_marked| if is_marked { "x" } else { "-" }.to_owned();
        let store = |(field, cells): (usize, &Vec<Option<u8>>)| match field {
            0..4 => {
                let cell =
                    |column: usize| cells[column].map_or(mark(false), |n| constant(field, n));
                model.row_of(
                    cell,
                    &format!("out.parts.{field}: {}", if field < 2 { "Colour" } else { "u8" }),
                )
            }
            _ => model.row_of(|at| mark(cells[at].is_some()), &format!("out.parts.{field} = true")),
        };
        let call = |row| model.row_of(|column| mark(column == row), &format!("call::<{row}>(out)"));
        model.conditions(|row| self.stub(row))
            + &match self.work {
                Work::Value => model.row_of(|column| (column + 1).to_string(), "-> u32"),
                Work::Stores => self.stores.iter().enumerate().map(store).collect(),
                Work::Calls => (0..model.width()).map(call).collect(),
            }
    }

    fn stub(&self, row: usize) -> String {
        if is_all_truths(self.model) { format!("c[{row}]") } else { format!("c.{row}") }
    }

    fn action(&self, column: usize) -> String {
        let store = |(field, cells): (usize, &Vec<Option<u8>>)| {
            let value = cells[column].map(|n| constant(field, n));
            Some(format!("out.parts.{field} = {};", value?))
        };
        match self.work {
            Work::Value => (column + 1).to_string(),
            Work::Stores => self.stores.iter().enumerate().filter_map(store).collect(),
            Work::Calls => format!("call::<{column}>(out)"),
        }
    }

    /// The row and pattern of each cell of `column` but `-`.
    fn tests(&self, column: usize) -> impl Iterator<Item = (usize, &str)> {
        self.model.rows.iter().enumerate().filter_map(move |(row, cells)| {
            match cells.cells[column].text.as_str() {
                "-" => None,
                "y" => Some((row, "true")),
                "n" => Some((row, "false")),
                pattern => Some((row, pattern)),
            }
        })
    }

    fn test(&self, row: usize, pattern: &str) -> String {
        match pattern {
            "true" => self.stub(row),
            "false" => format!("!{}", self.stub(row)),
            _ => format!("matches!({}, {pattern})", self.stub(row)),
        }
    }

    fn last(&self) -> usize {
        self.model.width() - 1
    }

    fn arms(&self, subject: &str, pattern: impl Fn(usize) -> String) -> String {
        let arm = |column| format!("{} => {{ {} }}\n", pattern(column), self.action(column));
        let arms: String = (0..self.last()).map(arm).collect();
        format!("match {subject} {{ {arms} _ => {{ {} }} }}", self.action(self.last()))
    }

    fn matched(&self) -> String {
        self.arms("*c", |column| {
            let mut patterns = vec!["_"; self.model.rows.len()];
            self.tests(column).for_each(|(row, pattern)| patterns[row] = pattern);
            let patterns = patterns.join(", ");
            if is_all_truths(self.model) {
                format!("[{patterns}]")
            } else {
                format!("({patterns})")
            }
        })
    }

    fn chained(&self) -> String {
        let link = |column| {
            let tests =
                join(self.tests(column).map(|(row, pattern)| self.test(row, pattern)), " && ");
            format!("if {tests} {{ {} }} else ", self.action(column))
        };
        format!(
            "{}{{ {} }}",
            (0..self.last()).map(link).collect::<String>(),
            self.action(self.last())
        )
    }

    fn scanned(&self) -> String {
        let truths =
            (0..self.model.rows.len()).filter(|&row| self.model.rows[row].kind == RowKind::Truth);
        let mut facts: Vec<(usize, &str)> = truths.map(|row| (row, "true")).collect();
        let mut pairs = String::new();
        for column in 0..self.last() {
            let mut mask = 0_u128;
            let mut value = 0_u128;
            for (row, pattern) in self.tests(column) {
                let fact = (row, if pattern == "false" { "true" } else { pattern });
                let bit = facts.iter().position(|&known| known == fact).unwrap_or_else(|| {
                    facts.push(fact);
                    facts.len() - 1
                });
                (mask, value) = (mask | 1 << bit, value | u128::from(pattern != "false") << bit);
            }
            write!(pairs, "({mask}, {value}),").unwrap();
        }
        let word = format!("u{}", facts.len().next_power_of_two().max(8));
        let last = self.last();
        let bit = |(bit, &(row, pattern)): (usize, &(usize, &str))| {
            format!("{word}::from({}) << {bit}", self.test(row, pattern))
        };
        let bits = join(facts.iter().enumerate().map(bit), " | ");
        let act = match self.work {
            Work::Value => "column as u32 + 1".to_owned(),
            _ => self.arms("column", |column| column.to_string()),
        };
        format!(
            "static PAIRS: [({word}, {word}); {last}] = [{pairs}]; let bits = {bits};
             let column = PAIRS.iter().position(|&(mask, value)| bits & mask == value).unwrap_or({last}); {act}"
        )
    }
}
