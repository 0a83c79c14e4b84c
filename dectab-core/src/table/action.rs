//! The rows below the line.

use std::collections::HashMap;

use super::Output;
use crate::finding::{Finding, Mistake};
use crate::source::Place;
use crate::syntax::{Cell, Code, Form, Row, RowType, Stub};

pub(crate) struct Action {
    pub effect: Effect,
    /// The place of the stub.
    pub place: Place,
    pub cells: Vec<Cell>,
    /// The different values in the row. An `x` row has none.
    pub outputs: Vec<Output>,
    /// For each column `None` if it says `-`, or else an index into `outputs`, which is 0 for `x`.
    pub picks: Vec<Option<usize>>,
}

pub(crate) enum Effect {
    Run(Code),
    Assign(Code, RowType),
    Give(RowType),
}

impl Action {
    /// Reads a row below the line. After a finding, the row may hold less than was written.
    pub(super) fn build(row: Row, findings: &mut Vec<Finding>) -> Option<Self> {
        let effect = match row.stub {
            Stub::Plain(code) => Effect::Run(code),
            Stub::Typed(code, ty) => Effect::Assign(code, ty),
            Stub::Result(ty) => Effect::Give(ty),
            Stub::Names => {
                findings.push(Finding::new(row.place, Mistake::LateNames));
                return None;
            }
        };
        let mut outputs = Vec::new();
        let mut constants = HashMap::new();
        let mut pick = |cell: &Cell| match (&cell.form, effect.ty()) {
            (Form::Dash, _) => Ok(None),
            (Form::Undecided, _) => Err(Finding::new(cell.place, Mistake::Undecided)),
            (_, None) if cell.is_mark() => Ok(Some(0)),
            (_, None) => Err(Finding::new(cell.place, Mistake::NotAMark(cell.text()))),
            (_, Some(ty)) => {
                let output = Output::parse(cell, ty)?;
                // Expressions are never shared: hygiene can give two with one text two meanings.
                let index = match output.constant {
                    Some(_) => *constants.entry(output.code.text.clone()).or_insert(outputs.len()),
                    None => outputs.len(),
                };
                if index == outputs.len() {
                    outputs.push(output);
                }
                Ok(Some(index))
            }
        };
        let picks = super::build::read_cells(&row.cells, &mut pick, findings)?;
        Some(Self { effect, place: row.place, cells: row.cells, outputs, picks })
    }

    pub fn text(&self) -> String {
        match &self.effect {
            Effect::Run(code) => code.text.clone(),
            Effect::Assign(place, ty) => format!("{}: {}", place.text, ty.text),
            Effect::Give(ty) => format!("-> {}", ty.text),
        }
    }

    pub fn is_result(&self) -> bool {
        matches!(self.effect, Effect::Give(_))
    }

    pub fn output(&self, column: usize) -> Option<&Output> {
        self.outputs.get(self.picks[column]?)
    }

    /// All of the user's code in the row.
    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        self.effect.code().into_iter().chain(self.outputs.iter().map(|output| &output.code))
    }

    /// Whether the row runs code in `column` that might never come back.
    pub fn may_diverge(&self, column: usize) -> bool {
        self.picks[column].is_some()
            && self.output(column).is_none_or(|output| output.constant.is_none())
    }
}

impl Effect {
    pub fn code(&self) -> Option<&Code> {
        match self {
            Self::Run(code) | Self::Assign(code, _) => Some(code),
            Self::Give(_) => None,
        }
    }

    pub fn ty(&self) -> Option<&RowType> {
        match self {
            Self::Run(_) => None,
            Self::Assign(_, ty) | Self::Give(ty) => Some(ty),
        }
    }
}
