//! The rows below the line.

use std::collections::HashMap;

use super::Scope;
use super::classify::scope_of_bare;
use crate::finding::{Finding, Mistake};
use crate::source::{Place, Token, Tokens};
use crate::syntax::pattern::Value;
use crate::syntax::{Cell, Code, Form, Row, RowType, Stub, Written};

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

pub(crate) struct Output {
    pub code: Code,
    /// `None` for an expression, which may do anything.
    pub constant: Option<Value>,
    /// Where to look `code` up, if it is a bare name.
    pub scope: Scope,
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
        let (mut outputs, mut constants) = (Vec::new(), HashMap::new());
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

    /// Whether the row runs code in `column` that might never come back.
    pub fn may_diverge(&self, column: usize) -> bool {
        self.picks[column].is_some()
            && self.output(column).is_none_or(|output| output.constant.is_none())
    }
}

impl Effect {
    pub fn ty(&self) -> Option<&RowType> {
        match self {
            Self::Run(_) => None,
            Self::Assign(_, ty) | Self::Give(ty) => Some(ty),
        }
    }
}

impl Output {
    fn parse(cell: &Cell, ty: &RowType) -> Result<Self, Finding> {
        let refuse = || Finding::new(cell.place, Mistake::NotAnOutput(cell.text()));
        let Some(Written { negated: false, grouped, tokens }) = cell.written() else {
            return Err(refuse());
        };
        if let (Some(truth), "bool") = (cell.truth(), ty.text.as_str()) {
            let word = proc_macro2::Ident::new(&truth.to_string(), tokens[0].tree.span());
            let code = Code::unchecked(&[Token { tree: word.into(), place: cell.place }]);
            return Ok(Self { code, constant: Some(Value::Truth(truth)), scope: Scope::Path });
        }
        let (constant, scope) = match Value::parse(&tokens.flatten()) {
            Some(Value::Name(name)) if name.is_bare() && grouped => (None, Scope::Path),
            Some(Value::Name(name)) if name.is_bare() => {
                let scope = scope_of_bare(&name.last_segment(), ty);
                (Some(Value::Name(name)), scope)
            }
            constant => (constant, Scope::Path),
        };
        let code = match constant {
            Some(_) => Code::unchecked(&tokens),
            None if tokens.is_empty() || tokens.iter().any(|token| token.is(',')) => {
                // The parentheses are those of a tuple.
                let tuple =
                    proc_macro2::Group::new(proc_macro2::Delimiter::Parenthesis, tokens.stream());
                let mut tree = proc_macro2::TokenTree::from(tuple);
                if let Place::Tokens { first, .. } = cell.place {
                    tree.set_span(first);
                }
                Code::parse(&[Token { tree, place: cell.place }])?
            }
            None if tokens[0].is_word("_") => return Err(refuse()),
            None => Code::parse(&tokens)?,
        };
        Ok(Self { code, constant, scope })
    }
}
