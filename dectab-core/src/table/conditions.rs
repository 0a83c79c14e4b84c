//! The rows above the line.

use std::collections::HashSet;

use super::build::{Mentions, read_cells, report_each_sort_once};
use super::classify::classify;
use super::{ClassSet, Condition, Cube, Domain};
use crate::finding::{Finding, Mistake};
use crate::syntax::pattern::Pattern;
use crate::syntax::{Cell, Form, Row, RowType, Stub};

/// The upper half of a table. After a finding, rows may be missing from it.
pub(super) struct Upper {
    pub conditions: Vec<Condition>,
    pub cubes: Vec<Cube>,
    /// For each row, the classes of each of its mentions.
    pub mentioned: Vec<Vec<ClassSet>>,
}

/// What the cells of one row test.
struct Tests {
    domain: Domain,
    /// For each column the classes that its cell matches, or `None` for `-`.
    cells: Vec<Option<ClassSet>>,
    mentioned: Vec<ClassSet>,
}

pub(super) fn conditions(
    rows: Vec<Row>,
    width: usize,
    mentions: Mentions,
    findings: &mut Vec<Finding>,
) -> Upper {
    let mut upper = Upper {
        conditions: Vec::new(),
        cubes: vec![Cube::default(); width],
        mentioned: Vec::new(),
    };
    let mut stubs = HashSet::new();
    for (number, (row, mentioned)) in rows.into_iter().zip(mentions.by_row).enumerate() {
        let (stub, ty) = match row.stub {
            Stub::Plain(code) => (code, None),
            Stub::Typed(code, ty) => (code, Some(ty)),
            Stub::Names | Stub::Result(_) => {
                let is_names = matches!(row.stub, Stub::Names);
                let mistake = if is_names { Mistake::LateNames } else { Mistake::ResultAboveLine };
                findings.push(Finding::new(row.place, mistake));
                continue;
            }
        };
        if !stubs.insert(stub.text.clone()) {
            findings.push(Finding::new(stub.place, Mistake::ConditionTwice(stub.text.clone())));
        }
        let tests = match &ty {
            None => truth_tests(&row.cells, findings),
            Some(ty) => value_tests(
                &row.cells,
                ty,
                mentioned,
                mentions.closed_row == Some(number),
                findings,
            ),
        };
        let Some(Tests { domain, cells, mentioned }) = tests else { continue };
        for (cube, classes) in upper.cubes.iter_mut().zip(cells) {
            if let Some(classes) = classes {
                cube.push(number, classes);
            }
        }
        upper.conditions.push(Condition { stub, ty, domain, cells: row.cells });
        upper.mentioned.push(mentioned);
    }
    upper
}

fn truth_tests(cells: &[Cell], findings: &mut Vec<Finding>) -> Option<Tests> {
    let sets = [ClassSet::single(0), ClassSet::single(1)];
    let test = |cell: &Cell| match (&cell.form, cell.truth()) {
        (Form::Dash, _) => Ok(None),
        (_, Some(truth)) => Ok(Some(sets[usize::from(truth)].clone())),
        (Form::Undecided, None) => Err(Finding::new(cell.place, Mistake::Undecided)),
        (_, None) => Err(Finding::new(cell.place, Mistake::NotATruth(cell.text()))),
    };
    Some(Tests {
        domain: Domain::truth(),
        cells: read_cells(cells, test, findings)?,
        mentioned: Vec::new(),
    })
}

fn value_tests(
    cells: &[Cell],
    ty: &RowType,
    mentions: Vec<Pattern>,
    names_all: bool,
    findings: &mut Vec<Finding>,
) -> Option<Tests> {
    let pattern = |cell: &Cell| match cell.written() {
        None if cell.is_dash() => Ok(None),
        None => Err(Finding::new(cell.place, Mistake::Undecided)),
        Some(written) => Pattern::parse(&written, cell.place).map(Some),
    };
    let patterns = read_cells(cells, pattern, findings)?.into_iter().flatten().chain(mentions);
    let patterns: Vec<Pattern> = patterns.map(|pattern| pattern.for_type(ty)).collect();
    let (domain, sets) = classify(ty, &patterns, names_all)
        .map_err(|faults| report_each_sort_once(faults, findings))
        .ok()?;

    let mut sets = sets.into_iter();
    let test = |cell: &Cell| match (!cell.is_dash()).then(|| sets.next()).flatten() {
        Some(classes) if classes.is_empty() => {
            let mistake = Mistake::MatchesNothing { cell: cell.text(), ty: ty.text.clone() };
            Err(Finding::new(cell.place, mistake))
        }
        test => Ok(test),
    };
    Some(Tests { domain, cells: read_cells(cells, test, findings)?, mentioned: sets.collect() })
}
