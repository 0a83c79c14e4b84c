//! Gives the cells of a draft their meaning.

use std::collections::HashSet;

use proc_macro2::TokenTree;

use super::classify::classify;
use super::{Action, ClassSet, Column, Condition, Cube, Domain, Table};
use crate::finding::{Finding, Mistake};
use crate::syntax::pattern::{Pattern, Value};
use crate::syntax::{Cell, Draft, Form, Row, RowType, Stub};

/// Builds the table, unless a mistake leaves its conditions in doubt. With mistakes only below the
/// line there is a table to check, but rows may be missing from it.
pub(crate) fn build(draft: Draft, findings: &mut Vec<Finding>) -> Option<Table> {
    let names = draft.names.as_ref().and_then(|row| column_names(row, findings));
    let mut cubes = vec![Cube::default(); draft.width];
    let mut conditions = Vec::new();
    let mut stubs = HashSet::new();
    let reported = findings.len();
    for row in draft.conditions {
        let Some((condition, tests)) = condition(row, findings) else { continue };
        if !stubs.insert(condition.stub.text.clone()) {
            let mistake = Mistake::ConditionTwice(condition.stub.text.clone());
            findings.push(Finding::new(condition.stub.place, mistake));
        }
        for (cube, test) in cubes.iter_mut().zip(tests) {
            if let Some(classes) = test {
                cube.push(conditions.len(), classes);
            }
        }
        conditions.push(condition);
    }
    let is_sound =
        findings.len() == reported && draft.has_all_conditions && draft.options.are_understood;

    let rows_below = draft.actions.len();
    let actions: Vec<_> =
        draft.actions.into_iter().filter_map(|row| Action::build(row, findings)).collect();
    if draft.has_all_actions && actions.len() == rows_below {
        check_missing_results(&actions, findings);
    }
    if !is_sound {
        return None;
    }
    let columns = cubes.into_iter().enumerate().map(|(column, cube)| {
        let name = names.as_ref().and_then(|names| names[column].clone());
        let cells = match &draft.names {
            Some(row) => &row.cells,
            None => &conditions[cube.rows().next().unwrap_or(0)].cells,
        };
        Column { name, cube, place: cells[column].place }
    });
    let columns = columns.collect();
    let Draft { description, options, divider, .. } = draft;
    Some(Table { description, options, conditions, columns, actions, divider })
}

/// Reads every cell. A row of the wrong sort is one mistake, so each sort is reported only once.
pub(super) fn read_cells<T>(
    cells: &[Cell],
    mut read: impl FnMut(&Cell) -> Result<T, Finding>,
    findings: &mut Vec<Finding>,
) -> Option<Vec<T>> {
    let mut values = Vec::with_capacity(cells.len());
    let mut faults = Vec::new();
    for cell in cells {
        match read(cell) {
            Ok(value) => values.push(value),
            Err(finding) => faults.push(finding),
        }
    }
    let is_sound = faults.is_empty();
    report_each_sort_once(faults, findings);
    is_sound.then_some(values)
}

fn report_each_sort_once(faults: Vec<Finding>, findings: &mut Vec<Finding>) {
    let mut sorts = HashSet::new();
    findings.extend(faults.into_iter().filter(|fault| match &*fault.kind {
        crate::finding::Kind::Mistake(mistake) => sorts.insert(std::mem::discriminant(mistake)),
        _ => true,
    }));
}

fn column_names(row: &Row, findings: &mut Vec<Finding>) -> Option<Vec<Option<String>>> {
    let mut seen = HashSet::new();
    let name = |cell: &Cell| {
        let written = cell.written().filter(|written| !written.negated && !written.grouped);
        let name = match written.as_ref().map(|written| &written.tokens[..]) {
            None if cell.is_dash() => return Ok(None),
            Some(tokens @ [token]) => match (Value::parse(tokens), &token.tree) {
                (Some(Value::Text(text)), _) => text,
                (_, TokenTree::Ident(ident)) => syn::ext::IdentExt::unraw(ident).to_string(),
                (_, other) => other.to_string(),
            },
            _ => return Err(Finding::new(cell.place, Mistake::NotAName(cell.text()))),
        };
        if !seen.insert(name.clone()) {
            return Err(Finding::new(cell.place, Mistake::NameTwice(name)));
        }
        Ok(Some(name))
    };
    read_cells(&row.cells, name, findings)
}

/// The condition, and for each column the classes that its cell matches, or `None` for `-`.
fn condition(row: Row, findings: &mut Vec<Finding>) -> Option<(Condition, Vec<Option<ClassSet>>)> {
    let (stub, ty) = match row.stub {
        Stub::Plain(code) => (code, None),
        Stub::Typed(code, ty) => (code, Some(ty)),
        Stub::Names | Stub::Result(_) => {
            let is_names = matches!(row.stub, Stub::Names);
            let mistake = if is_names { Mistake::LateNames } else { Mistake::ResultAboveLine };
            findings.push(Finding::new(row.place, mistake));
            return None;
        }
    };
    let (domain, tests) = match &ty {
        None => (Domain::truth(), truth_tests(&row.cells, findings)?),
        Some(ty) => value_tests(&row.cells, ty, findings)?,
    };
    Some((Condition { stub, ty, domain, cells: row.cells }, tests))
}

fn truth_tests(cells: &[Cell], findings: &mut Vec<Finding>) -> Option<Vec<Option<ClassSet>>> {
    let sets = [ClassSet::single(0), ClassSet::single(1)];
    let test = |cell: &Cell| match (&cell.form, cell.truth()) {
        (Form::Dash, _) => Ok(None),
        (_, Some(truth)) => Ok(Some(sets[usize::from(truth)].clone())),
        (Form::Undecided, None) => Err(Finding::new(cell.place, Mistake::Undecided)),
        (_, None) => Err(Finding::new(cell.place, Mistake::NotATruth(cell.text()))),
    };
    read_cells(cells, test, findings)
}

fn value_tests(
    cells: &[Cell],
    ty: &RowType,
    findings: &mut Vec<Finding>,
) -> Option<(Domain, Vec<Option<ClassSet>>)> {
    let mut patterns = Vec::new();
    let pattern = |cell: &Cell| {
        let pattern = match (cell.written(), cell.truth().filter(|_| ty.name == "bool")) {
            (None, _) if cell.is_dash() => return Ok(None),
            (None, _) => return Err(Finding::new(cell.place, Mistake::Undecided)),
            (_, Some(truth)) => Pattern::of(Value::Truth(truth), cell.place),
            (Some(written), None) => Pattern::parse(&written, cell.place)?,
        };
        patterns.push(pattern);
        Ok(Some(patterns.len() - 1))
    };
    let indices = read_cells(cells, pattern, findings)?;
    let (domain, sets) =
        classify(ty, &patterns).map_err(|faults| report_each_sort_once(faults, findings)).ok()?;
    let mut indices = indices.into_iter();
    let test = |cell: &Cell| match indices.next().flatten().map(|index| sets[index].clone()) {
        Some(classes) if classes.is_empty() => {
            let mistake = Mistake::MatchesNothing { cell: cell.text(), ty: ty.text.clone() };
            Err(Finding::new(cell.place, mistake))
        }
        test => Ok(test),
    };
    Some((domain, read_cells(cells, test, findings)?))
}

/// A `-` for the result needs actions that diverge. rustc judges that, if there are any at all.
fn check_missing_results(actions: &[Action], findings: &mut Vec<Finding>) {
    let mut reported = HashSet::new();
    for action in actions.iter().filter(|action| action.is_result()) {
        for (column, cell) in action.cells.iter().enumerate() {
            if cell.is_dash()
                && !actions.iter().any(|action| action.may_diverge(column))
                && reported.insert(column)
            {
                findings.push(Finding::new(cell.place, Mistake::NoResult));
            }
        }
    }
}
