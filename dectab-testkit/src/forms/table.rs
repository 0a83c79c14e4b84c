//! A table as data.

use super::number::{Line, Point};
use super::pattern::{Pattern, Spelt};
use super::value::{Type, Value};

/// A table over any of the language's forms.
#[derive(Clone)]
pub struct Table {
    pub(crate) inputs: Vec<Input>,
    pub(crate) rows: Vec<Row>,
    pub(crate) columns: Vec<Column>,
    /// Its hit policy.
    pub hit: Hit,
    pub(crate) has_else: bool,
    pub(crate) assumptions: Vec<Assumption>,
    /// The line that has the constants, and their values.
    pub(crate) line: Option<Line>,
    pub(crate) constants: Vec<i128>,
    pub(crate) axioms: Vec<Axiom>,
    /// Whether the axioms order all constants, and these leave no stretch empty.
    pub(crate) is_roomy: bool,
    pub(crate) style: Style,
}

/// A hit policy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "they are the option's words")]
pub enum Hit {
    First,
    Unique,
    Any,
    All,
}

/// What must not change the outcome.
#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "each choice stands alone")]
pub struct Style {
    pub options: Vec<&'static str>,
    pub is_traced: bool,
    pub is_in_file: bool,
    pub has_labels: bool,
    pub columns_per_part: usize,
    /// Which end of a tuple `..` stands at. With both, the macro could not count the fields.
    pub skips_first: bool,
}

/// A variable of the table's function.
#[derive(Clone)]
pub enum Input {
    Value(Type, Access),
    /// One that rows of bits read, by the name of its type.
    Word(&'static str),
}

/// How a stub reaches its variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// `a: T`
    Place,
    /// `*a: T`
    Deref,
    /// `a.clone(): T`
    Call,
    /// `&a: &T`
    Shared,
    /// `&mut a: &mut T`
    Lent,
    /// `a: &mut T`
    Mutable,
}

#[derive(Clone)]
pub struct Row {
    pub input: usize,
    pub view: View,
    /// The type of what its cells match.
    pub ty: Type,
    /// What its cells call the field that they bind.
    pub binding: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Whole,
    Flag { mask: u32, is_constant: bool },
    Field { low: u32, width: u32 },
}

#[derive(Clone)]
pub struct Column {
    pub cells: Vec<Cell>,
    pub result: u8,
}

#[derive(Clone)]
pub struct Cell {
    pub spelt: Spelt,
    pub usage: Usage,
}

/// What a column does with the field that a cell binds.
#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Unbound,
    Read,
    Move,
    Edit,
}

#[derive(Clone)]
pub struct Assumption {
    pub premise: Premise,
    pub has_else: bool,
}

#[derive(Clone)]
pub enum Premise {
    Test(usize, Spelt),
    Not(Box<Premise>),
    And(Box<[Premise; 2]>),
    Or(Box<[Premise; 2]>),
}

#[derive(Clone, Copy)]
pub struct Axiom {
    pub sides: [Point; 2],
    pub is_strict: bool,
}

impl Cell {
    pub fn dash() -> Self {
        Self { spelt: Spelt { text: "-".to_owned(), pattern: Pattern::Any }, usage: Usage::Unbound }
    }

    pub fn is_dash(&self) -> bool {
        matches!(self.spelt.pattern, Pattern::Any)
    }
}

impl View {
    pub fn mask(self) -> u32 {
        match self {
            Self::Whole => 0,
            Self::Flag { mask, .. } => mask,
            Self::Field { low, width } => ((1 << width) - 1) << low,
        }
    }
}

impl Row {
    /// What its cells see of the value of its input.
    pub fn see(&self, input: &Value) -> Value {
        let Value::Number(word) = input else { return input.clone() };
        let bits = word & i128::from(self.view.mask());
        match self.view {
            View::Whole => input.clone(),
            View::Flag { .. } => Value::Variant(usize::from(bits != 0), Vec::new()),
            View::Field { low, .. } => Value::Number(bits >> low),
        }
    }
}

impl Table {
    /// The number of its columns.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub(crate) fn is_else(&self, column: usize) -> bool {
        self.has_else && column + 1 == self.width()
    }

    pub(crate) fn uses(&self, row: usize, usage: Usage) -> bool {
        self.columns.iter().any(|column| column.cells[row].usage == usage)
    }

    /// The rows whose variable the function can still print after a column may have edited it.
    pub(crate) fn edited_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len())
            .filter(|&row| self.uses(row, Usage::Edit) && !self.uses(row, Usage::Move))
    }
}
