//! Reads every cell of a draft, and then its properties.

use std::collections::HashSet;
use std::rc::Rc;

use proc_macro2::TokenTree;

use super::premise::Stubs;
use super::property::Vocabulary;
use super::{Assumptions, Bits};
use super::{Cell, Code, DirectiveKind, Draft, Form, Pattern, PropertyLine};
use super::{Row, RowType, Stub, Value, ValueCell};
use crate::finding::{Finding, Mistake, keep_one_of_each_sort};
use crate::ids::{ActionId, ColumnId, IndexVec, RowId};
use crate::location::Location;

/// What a draft says. A row with a mistake is missing from it.
pub(crate) struct Parsed {
    pub names: Option<IndexVec<ColumnId, Option<String>>>,
    /// The column whose name is the word `else`.
    pub else_column: Option<ColumnId>,
    pub conditions: IndexVec<RowId, ConditionRow>,
    pub actions: IndexVec<ActionId, ActionRow>,
    /// Empty unless all rows are there.
    pub properties: Vec<PropertyLine>,
    pub assumptions: Assumptions,
    /// False too if an assumption is missing, since the checks would find the gaps that it closes.
    pub has_all_conditions: bool,
    pub has_all_actions: bool,
}

pub(crate) struct ConditionRow {
    pub stub: Code,
    pub label: Option<String>,
    pub bits: Option<Bits>,
    pub cells: Rc<[Cell]>,
    pub tests: Tests,
}

impl ConditionRow {
    /// For each column, `None` for `-`. Empty in a y/n row.
    pub fn patterns(&self) -> &[Option<Pattern>] {
        if let Tests::Patterns(_, patterns) = &self.tests { patterns } else { &[] }
    }
}

/// What each column asks of a condition. `None` stands for `-`.
pub(crate) enum Tests {
    Truths(Vec<Option<bool>>),
    Patterns(RowType, Vec<Option<Pattern>>),
}

pub(crate) struct ActionRow {
    /// That of the stub.
    pub location: Location,
    pub label: Option<String>,
    pub cells: Rc<[Cell]>,
    pub marks: Marks,
}

/// What each column does in a row below the line. `None` stands for `-`.
pub(crate) enum Marks {
    Run(Code, Vec<bool>),
    Assign(Code, RowType, Vec<Option<ValueCell>>),
    Give(RowType, Vec<Option<ValueCell>>),
}

pub(crate) fn parse(draft: &Draft, findings: &mut Vec<Finding>) -> Parsed {
    let names = draft.names.as_ref().and_then(|row| reported(column_names(row), findings));
    let mut stubs = HashSet::new();
    let condition = |row| reported(condition(row, &mut stubs), findings);
    let conditions: IndexVec<RowId, _> = draft.conditions.iter().filter_map(condition).collect();
    let action = |row| reported(action(row), findings);
    let actions: IndexVec<ActionId, _> = draft.actions.iter().filter_map(action).collect();

    let mut has_all_conditions =
        draft.has_all_conditions && conditions.len() == draft.conditions.len();
    let mut assumptions = Assumptions::default();
    for directive in &draft.directives {
        if let (DirectiveKind::Assume { inputs, otherwise }, true) =
            (&directive.kind, has_all_conditions)
        {
            let stubs = Stubs::of(&draft.conditions);
            let added = assumptions.add(&stubs, inputs, otherwise.as_ref(), directive.location);
            has_all_conditions = added.map_err(|finding| findings.push(finding)).is_ok();
        }
    }
    let has_all_actions = draft.has_all_actions && actions.len() == draft.actions.len();
    let mut properties = Vec::new();
    if has_all_conditions && has_all_actions && !draft.options.have_mistakes {
        let vocabulary = Vocabulary::of(draft);
        for directive in &draft.directives {
            if let DirectiveKind::Property(sides) = &directive.kind {
                properties
                    .extend(reported(vocabulary.property(sides, directive.location), findings));
            }
        }
    }
    let is_else = |cell: &Cell| cell.text() == "else";
    let else_column =
        draft.names.as_ref().and_then(|row| row.cells.iter().position(is_else)).map(ColumnId::new);
    Parsed {
        names,
        else_column,
        conditions,
        actions,
        properties,
        assumptions,
        has_all_conditions,
        has_all_actions,
    }
}

fn reported<T>(result: Result<T, Vec<Finding>>, findings: &mut Vec<Finding>) -> Option<T> {
    result.map_err(|faults| findings.extend(faults)).ok()
}

fn condition<'a>(row: &'a Row, stubs: &mut HashSet<&'a str>) -> Result<ConditionRow, Vec<Finding>> {
    let refuse = |location, mistake| Err(vec![Finding::new(location, mistake)]);
    let Some((stub, ty)) = row.stub.condition() else {
        let is_names = matches!(row.stub, Stub::Names);
        return refuse(
            row.location,
            if is_names { Mistake::LateNames } else { Mistake::ResultAboveLine },
        );
    };
    let bits = if let Stub::Bits(_, bits) = &row.stub { Some((**bits).clone()) } else { None };
    if !stubs.insert(&stub.text) {
        return refuse(stub.location, Mistake::ConditionTwice(stub.text.clone()));
    }
    let tests = match ty {
        None => Tests::Truths(read_cells(row, |cell| {
            let mistake = if bits.is_some() { Mistake::NotAFlagCell } else { Mistake::NotATruth };
            cell.truth().ok_or_else(|| Finding::new(cell.location, mistake(cell.text())))
        })?),
        Some(ty) => {
            Tests::Patterns(ty.clone(), read_cells(row, |cell| Pattern::of_cell(cell, ty))?)
        }
    };
    Ok(ConditionRow {
        stub: stub.clone(),
        bits,
        label: row.label.clone(),
        cells: row.cells.clone(),
        tests,
    })
}

fn action(row: &Row) -> Result<ActionRow, Vec<Finding>> {
    let values = |ty| read_cells(row, |cell| ValueCell::parse(cell, ty));
    let mark = |cell: &Cell| {
        let refusal = || Finding::new(cell.location, Mistake::NotAMark(cell.text()));
        cell.is_mark().then_some(()).ok_or_else(refusal)
    };
    let marks = match &row.stub {
        Stub::Plain(code) => {
            Marks::Run(code.clone(), read_cells(row, mark)?.iter().map(Option::is_some).collect())
        }
        Stub::Typed(place, ty) => Marks::Assign(place.clone(), ty.clone(), values(ty)?),
        Stub::Result(ty) => Marks::Give(ty.clone(), values(ty)?),
        Stub::Bits(..) => return Err(vec![Finding::new(row.location, Mistake::BitsBelowLine)]),
        Stub::Names => return Err(vec![Finding::new(row.location, Mistake::LateNames)]),
    };
    Ok(ActionRow {
        location: row.location,
        label: row.label.clone(),
        cells: row.cells.clone(),
        marks,
    })
}

/// Reads every cell but `-`.
fn read_cells<T>(
    row: &Row,
    mut read: impl FnMut(&Cell) -> Result<T, Finding>,
) -> Result<Vec<Option<T>>, Vec<Finding>> {
    let mut values = Vec::with_capacity(row.cells.len());
    let mut faults = Vec::new();
    for cell in row.cells.iter() {
        match cell.form {
            Form::Dash => values.push(None),
            Form::Undecided => faults.push(Finding::new(cell.location, Mistake::Undecided)),
            Form::Letter(_) | Form::Other(_) => match read(cell) {
                Ok(value) => values.push(Some(value)),
                Err(finding) => faults.push(finding),
            },
        }
    }
    if faults.is_empty() { Ok(values) } else { Err(keep_one_of_each_sort(faults)) }
}

fn column_names(row: &Row) -> Result<IndexVec<ColumnId, Option<String>>, Vec<Finding>> {
    let mut seen = HashSet::new();
    let name = |cell: &Cell| {
        let written = cell.written().filter(|written| !written.negated && !written.grouped);
        let Some(tokens @ [token]) = written.as_ref().map(|written| &written.tokens[..]) else {
            return Err(Finding::new(cell.location, Mistake::NotAName(cell.text())));
        };
        let name = match (Value::parse(tokens), &token.tree) {
            (Some(Value::Text(text)), _) => text,
            (_, TokenTree::Ident(ident)) => syn::ext::IdentExt::unraw(ident).to_string(),
            (_, other) => other.to_string(),
        };
        if !seen.insert(name.clone()) {
            return Err(Finding::new(cell.location, Mistake::NameTwice(name)));
        }
        Ok(name)
    };
    read_cells(row, name).map(IndexVec::from_vec)
}
