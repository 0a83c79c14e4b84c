//! Gives a parsed table its meaning.

use super::effects::{Usage, lower};
use super::machine::Outline;
use super::partition::{Partition, Rising, orders_in};
use super::property::{Rows, formula};
use super::protocol::protocols;
use super::{Action, ClassSet, Column, Condition, Cube, Machine, Property, Table, Tracer};
use super::{Assumption, Binder, Statement, words};
use crate::finding::{Finding, Kind, Mistake, keep_one_of_each_sort};
use crate::ids::{ActionId, ClassId, ColumnId, IndexVec, RowId};
use crate::syntax::{AssumptionLine, Axiom, Code, PropertyLine};
use crate::syntax::{ConditionRow, DirectiveKind, Draft, Hit, Parsed, Pattern, Row, Tests};

/// Builds the table, unless a mistake leaves its conditions in doubt. With mistakes only below the
/// line there is a table to check, but rows and directives may be missing from it.
pub(crate) fn build(draft: &Draft, parsed: Parsed, findings: &mut Vec<Finding>) -> Option<Table> {
    let Parsed { names, conditions, actions: rows, mut properties, assumptions, .. } = parsed;
    let clashes = findings.len();
    findings.extend(words::clashes(&conditions));
    let is_understood =
        parsed.has_all_conditions && !draft.options.have_mistakes && findings.len() == clashes;
    let mut has_all_rows = is_understood && parsed.has_all_actions;

    // Findings about the lower half come after those of the conditions, as in the text.
    let mut later = Vec::new();
    let action = |row| Action::build(row).map_err(|faults| later.extend(faults)).ok();
    let mut actions: IndexVec<ActionId, Action> = rows.into_iter().filter_map(action).collect();
    has_all_rows &= later.is_empty();
    let mut outline = None;
    if has_all_rows {
        outline = find_machine(draft, &conditions, &mut actions).unwrap_or_else(|finding| {
            later.push(finding);
            None
        });
    }
    if !has_all_rows || outline.is_none() && draft.options.machine.is_some() {
        properties.clear();
    }

    let known = known_orders(&conditions, &assumptions.of_constants);
    let rows = Rows { conditions: &conditions, actions: &actions, known: &known };
    let named = named_values(&rows, outline.as_ref(), &properties, &assumptions.of_cases);
    let upper = upper_half(
        &rows,
        &named,
        outline.as_ref().map(|outline| outline.row),
        draft.width,
        findings,
    );
    // An assumption with a mistake may have been meant to tell the order.
    if !parsed.has_all_conditions || !draft.has_all_directives {
        findings
            .retain(|finding| !matches!(*finding.kind, Kind::Mistake(Mistake::UnknownOrder(_))));
    }
    findings.append(&mut later);
    let (partitions, cubes) = upper.filter(|_| is_understood)?;

    let finish = |outline: Outline| {
        let row = outline.row;
        outline.finish(&partitions[row], conditions[row].stub.location)
    };
    let machine = outline.filter(|_| draft.has_all_directives).map(finish).transpose();
    let machine = machine.map_err(|finding| findings.push(finding)).ok()?;
    if machine.is_none() && draft.options.machine.is_some() {
        properties.clear();
    }
    let hooks = machine.as_ref().map_or(&[][..], |machine| &machine.hooks.raw);
    let property = |line| {
        rows.property(line, hooks, &partitions).map_err(|finding| findings.push(finding)).ok()
    };
    let properties: Vec<Property> = properties.iter().filter_map(property).collect();
    if has_all_rows && machine.is_some() == draft.options.machine.is_some() {
        findings.extend(missing_results(&actions, machine.as_ref(), draft));
    }

    let protocols = machine.as_ref().map_or_else(IndexVec::new, |machine| {
        protocols(&draft.directives, machine, &conditions, &actions, findings)
    });

    let has_else = has_else(draft, parsed.else_column, &cubes);
    let has_else = has_else.map_err(|finding| findings.push(finding)).ok()?;
    let column = |(id, cube): (ColumnId, Cube)| {
        let cells = match &draft.names {
            Some(row) => &row.cells,
            None => &conditions[cube.rows().next().unwrap_or_default()].cells,
        };
        let name = names.as_ref().and_then(|names| names[id].clone());
        Column {
            name,
            binders: binders(&conditions, &cube, id),
            cube,
            location: cells[id.index()].location,
        }
    };
    let columns = cubes.into_iter_enumerated().map(column).collect();
    let assumption = |line: AssumptionLine| Assumption {
        holds: formula(&line.premise, &partitions),
        text: line.text,
        otherwise: line.otherwise.map(Statement::new),
        location: line.location,
    };
    let mut table = Table {
        assumptions: assumptions.of_cases.into_iter().map(assumption).collect(),
        axioms: assumptions.of_constants,
        name: draft.name.clone(),
        description: draft.description.clone(),
        options: draft.options.clone(),
        conditions: conditions.into_iter().zip(partitions).map(condition).collect(),
        columns,
        has_else,
        tracer: draft.options.trace.as_ref().map(tracer),
        actions,
        properties,
        machine,
        protocols,
        directives: draft.directives.iter().map(|directive| directive.text.clone()).collect(),
        divider: draft.divider,
    };
    table.settle_bindings(findings);
    Some(table)
}

fn tracer(code: &Code) -> Tracer {
    Tracer { code: code.clone(), effects: lower(code, Usage::Called) }
}

/// The values that a machine, properties and assumptions name in conditions.
fn named_values(
    rows: &Rows,
    machine: Option<&Outline>,
    properties: &[PropertyLine],
    assumptions: &[AssumptionLine],
) -> Vec<(RowId, Pattern)> {
    let mut named = Vec::new();
    if let Some(outline) = machine {
        named.extend(outline.patterns().into_iter().map(|pattern| (outline.row, pattern)));
    }
    named.extend(properties.iter().flat_map(|line| rows.patterns(line)));
    for line in assumptions {
        line.premise.for_each_pattern(&mut |row, pattern| named.push((row, pattern.clone())));
    }
    named
}

/// What the cells and the assumptions tell of the order of constants.
fn known_orders(rows: &IndexVec<RowId, ConditionRow>, axioms: &[Axiom]) -> Vec<Rising> {
    let mut known: Vec<Rising> = axioms.iter().filter_map(Axiom::order).collect();
    for pattern in rows.iter().flat_map(ConditionRow::patterns).flatten() {
        orders_in(pattern, &mut known);
    }
    known
}

fn binders(rows: &IndexVec<RowId, ConditionRow>, cube: &Cube, column: ColumnId) -> Vec<Binder> {
    let binder = |row: RowId| {
        let pattern = rows[row].patterns().get(column.index())?.as_ref()?;
        (!pattern.bindings().is_empty()).then(|| Binder { row, pattern: pattern.clone() })
    };
    cube.rows().filter_map(binder).collect()
}

/// Whether `column`, whose name is `else`, takes the rest. Elsewhere that is a name like any other.
fn has_else(
    draft: &Draft,
    column: Option<ColumnId>,
    cubes: &IndexVec<ColumnId, Cube>,
) -> Result<bool, Finding> {
    let hit = draft.options.hit;
    let (Some(column), Some(names), Hit::Unique | Hit::Any) = (column, &draft.names, hit) else {
        return Ok(false);
    };
    let refuse =
        |row: &Row, mistake| Err(Finding::new(row.cells[column.index()].location, mistake));
    match cubes[column].rows().next() {
        // Such a column overlaps no other, so it too takes only what they do not.
        Some(_) if hit == Hit::Unique => Ok(false),
        Some(row) => refuse(&draft.conditions[row.index()], Mistake::ElseTests),
        None if column == cubes.last_idx() => Ok(true),
        None => refuse(names, Mistake::ElseNotLast),
    }
}

fn find_machine<'a>(
    draft: &'a Draft,
    conditions: &IndexVec<RowId, ConditionRow>,
    actions: &mut IndexVec<ActionId, Action>,
) -> Result<Option<Outline<'a>>, Finding> {
    let Some(options) = &draft.options.machine else {
        let mut directives = draft.directives.iter();
        let stray = directives.find(|line| {
            matches!(
                line.kind,
                DirectiveKind::Hook { .. }
                    | DirectiveKind::Allow { .. }
                    | DirectiveKind::Protocol(_)
            )
        });
        return stray
            .map_or(Ok(None), |line| Err(Finding::new(line.location, Mistake::NotAMachine)));
    };
    if draft.options.hit == Hit::All {
        return Err(Finding::new(options.location, Mistake::MachineHitsAll));
    }
    Outline::find(options, &draft.directives, conditions, actions).map(Some)
}

/// The classes of each row and the cube of each column. `named` are the values that properties and
/// a machine name in the rows, and `state_row` must name all its variants.
fn upper_half(
    Rows { conditions: rows, known, .. }: &Rows,
    named: &[(RowId, Pattern)],
    state_row: Option<RowId>,
    width: usize,
    findings: &mut Vec<Finding>,
) -> Option<(IndexVec<RowId, Partition>, IndexVec<ColumnId, Cube>)> {
    let mut partitions = IndexVec::new();
    let mut cubes = IndexVec::from_vec(vec![Cube::default(); width]);
    for (id, row) in rows.iter_enumerated() {
        let named = named.iter().filter(|(own, _)| *own == id).map(|(_, pattern)| pattern);
        match add_tests(id, row, named.collect(), state_row == Some(id), known, &mut cubes) {
            Ok(partition) => drop(partitions.push(partition)),
            Err(faults) => findings.extend(keep_one_of_each_sort(faults)),
        }
    }
    (partitions.len() == rows.len()).then_some((partitions, cubes))
}

/// Cuts one row into classes, and adds the test of each cell to its column's cube.
fn add_tests(
    id: RowId,
    row: &ConditionRow,
    named: Vec<&Pattern>,
    names_all: bool,
    known: &[Rising],
    cubes: &mut IndexVec<ColumnId, Cube>,
) -> Result<Partition, Vec<Finding>> {
    let (ty, cells) = match &row.tests {
        Tests::Patterns(ty, cells) => (ty, cells),
        Tests::Truths(cells) => {
            let sets = [false, true].map(|truth| ClassSet::single(ClassId::of_truth(truth)));
            for (cube, cell) in cubes.iter_mut().zip(cells) {
                if let Some(truth) = *cell {
                    cube.push(id, sets[usize::from(truth)].clone());
                }
            }
            return Ok(Partition::of_truths());
        }
    };
    let patterns: Vec<&Pattern> = cells.iter().flatten().chain(named).collect();
    let partition = Partition::new(ty, &patterns, names_all, known)?;
    let mut faults = Vec::new();
    for ((cube, pattern), cell) in cubes.iter_mut().zip(cells).zip(row.cells.iter()) {
        let Some(pattern) = pattern else { continue };
        let classes = partition.classes_of(pattern);
        if classes.is_empty() {
            let mistake = Mistake::MatchesNothing { cell: cell.text(), ty: ty.text.clone() };
            faults.push(Finding::new(cell.location, mistake));
        }
        cube.push(id, classes);
    }
    if faults.is_empty() { Ok(partition) } else { Err(faults) }
}

fn condition((row, partition): (ConditionRow, Partition)) -> Condition {
    let patterns = row.patterns().iter().flatten();
    let compounds =
        patterns.filter(|pattern| pattern.compounds().next().is_some()).cloned().collect();
    let ty = match row.tests {
        Tests::Truths(_) => None,
        Tests::Patterns(ty, _) => Some(ty),
    };
    let effects = lower(&row.stub, Usage::Tested);
    Condition {
        stub: row.stub,
        label: row.label,
        bits: row.bits,
        compounds,
        effects,
        ty,
        domain: partition.domain,
        cells: row.cells,
    }
}

/// A `-` for the result needs a transient state, which drops the result, or code that diverges.
/// rustc judges the latter, if there is any code at all.
fn missing_results(
    actions: &IndexVec<ActionId, Action>,
    machine: Option<&Machine>,
    draft: &Draft,
) -> impl Iterator<Item = Finding> {
    let mut blamed_part = None;
    ColumnId::first(draft.width).filter_map(move |column| {
        let row =
            actions.position(|action| action.is_result() && action.picks[column].is_none())?;
        let has_code = |action: &Action| {
            action.picks[column].is_some()
                && action.output(column).is_none_or(|value| value.constant().is_none())
        };
        let is_dropped = machine.is_some_and(|machine| machine.names_a_choice(column));
        if is_dropped || actions.iter().any(has_code) {
            return None;
        }
        let location = actions[row].cell(column).location;
        match draft.part_without(row, column) {
            None => Some(Finding::new(location, Mistake::NoResult)),
            Some(part) if blamed_part.replace(part) == Some(part) => None,
            Some(_) => Some(Finding::new(location, Mistake::NoResultRow(actions[row].text()))),
        }
    })
}
