//! Gives the cells of a draft their meaning.

use std::collections::HashSet;

use proc_macro2::TokenTree;

use super::conditions::{Upper, conditions};
use super::premise::Stubs;
use super::property::{Pending, Vocabulary};
use super::{Action, Column, Machine, Table};
use crate::finding::{Finding, Kind, Mistake};
use crate::syntax::pattern::{Pattern, Value};
use crate::syntax::{Cell, Directive, DirectiveKind, Draft, Row};

/// The values that properties and a machine name in each condition row. They help to cut the
/// row's classes, so they are gathered before it is classified.
pub(super) struct Mentions {
    pub by_row: Vec<Vec<Pattern>>,
    /// The row that must name all its variants.
    pub closed_row: Option<usize>,
}

impl Mentions {
    /// Returns the index of `pattern` among the mentions of `row`.
    pub fn add(&mut self, row: usize, pattern: Pattern) -> usize {
        self.by_row[row].push(pattern);
        self.by_row[row].len() - 1
    }
}

/// Builds the table, unless a mistake leaves its conditions in doubt. With mistakes only below the
/// line there is a table to check, but rows and directives may be missing from it.
pub(crate) fn build(mut draft: Draft, findings: &mut Vec<Finding>) -> Option<Table> {
    let names = draft.names.as_ref().and_then(|row| column_names(row, findings));

    // Their findings come after those of the conditions, as in the text.
    let mut later = Vec::new();
    let rows_below = std::mem::take(&mut draft.actions).into_iter();
    let mut actions: Vec<_> = rows_below.filter_map(|row| Action::build(row, &mut later)).collect();
    let mut mentions =
        Mentions { by_row: vec![Vec::new(); draft.conditions.len()], closed_row: None };
    let has_all_rows = draft.has_all_conditions && draft.has_all_actions && later.is_empty();
    let (machine, properties) = if has_all_rows && draft.options.are_understood {
        check_missing_results(&actions, &mut later);
        directives(&draft, &mut actions, &mut mentions, &mut later)
    } else {
        (None, Vec::new())
    };

    let reported = findings.len();
    let upper = conditions(std::mem::take(&mut draft.conditions), draft.width, mentions, findings);
    let is_sound =
        findings.len() == reported && draft.has_all_conditions && draft.options.are_understood;
    findings.append(&mut later);
    let Upper { conditions, cubes, mentioned } = is_sound.then_some(upper)?;

    let machine = machine
        .filter(|_| draft.has_all_directives)
        .map(|machine| machine.finish(&conditions, &mentioned));
    let machine = machine.transpose().map_err(|finding| findings.push(finding)).ok()?;
    let can_prove = machine.is_some() || draft.options.machine.is_none();
    let properties = properties
        .into_iter()
        .filter(|_| can_prove)
        .map(|pending| pending.finish(&conditions, &mentioned))
        .collect();
    let columns = cubes.into_iter().enumerate().map(|(column, cube)| {
        let name = names.as_ref().and_then(|names| names[column].clone());
        let cells = match &draft.names {
            Some(row) => &row.cells,
            None => &conditions[cube.rows().next().unwrap_or(0)].cells,
        };
        Column { name, cube, place: cells[column].place }
    });
    let columns = columns.collect();
    let directives = draft.directives.iter().map(|directive| directive.text.clone()).collect();
    let Draft { name, description, options, divider, .. } = draft;
    Some(Table {
        name,
        description,
        options,
        conditions,
        columns,
        actions,
        properties,
        machine,
        directives,
        divider,
    })
}

fn directives(
    draft: &Draft,
    actions: &mut [Action],
    mentions: &mut Mentions,
    findings: &mut Vec<Finding>,
) -> (Option<Machine>, Vec<Pending>) {
    let stubs = Stubs::of(&draft.conditions);
    let read = |options| {
        Machine::read((options, draft.options.hit), &stubs, actions, &draft.directives, mentions)
    };
    let Ok(machine) = draft
        .options
        .machine
        .as_ref()
        .map(read)
        .transpose()
        .map_err(|finding| findings.push(finding))
    else {
        return (None, Vec::new());
    };
    let hooks = machine.as_ref().map_or(&[][..], |machine| &machine.hooks);
    let vocabulary = Vocabulary { stubs, actions, hooks };
    let mut properties = Vec::new();
    for Directive { kind, place, .. } in &draft.directives {
        if let DirectiveKind::Property { is_always, outcome, inputs } = kind {
            match vocabulary.property((*is_always, outcome, inputs), *place, mentions) {
                Ok(property) => properties.push(property),
                Err(faults) => findings.extend(faults),
            }
        }
    }
    let mut of_machines = draft
        .directives
        .iter()
        .filter(|directive| !matches!(directive.kind, DirectiveKind::Property { .. }));
    if let (None, Some(first)) = (&machine, of_machines.next()) {
        findings.push(Finding::new(first.place, Mistake::NotAMachine));
    }
    (machine, properties)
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

pub(super) fn report_each_sort_once(faults: Vec<Finding>, findings: &mut Vec<Finding>) {
    let mut sorts = HashSet::new();
    findings.extend(faults.into_iter().filter(|fault| match &*fault.kind {
        Kind::Mistake(mistake) => sorts.insert(std::mem::discriminant(mistake)),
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
