//! The half of a sentence that follows "when".

use std::ops::Range;

use super::negation::negated;
use super::protocols::message;
use super::values::Reading;
use super::words::{code, label, series, subject};
use crate::ids::{ClassId, ColumnId, RowId};
use crate::table::{ClassSet, Condition, Domain, Formula, Scale, Table};

/// What `column` asks of `row`, unless that is `-`.
pub fn cell_clause(table: &Table, column: ColumnId, row: RowId) -> Option<String> {
    let condition = &table.conditions[row];
    let cell = condition.cell(column);
    if condition.domain.is_truth() {
        return table.cube(column).get(row).map(|classes| test(table, row, classes));
    }
    (!cell.is_dash()).then(|| value_clause(condition, &cell.text()))
}

/// All that `column` asks, unless that is nothing.
pub fn of_column(table: &Table, column: ColumnId) -> Option<String> {
    let clauses: Vec<String> =
        table.conditions.indices().filter_map(|row| cell_clause(table, column, row)).collect();
    (!clauses.is_empty()).then(|| series(&clauses, "and"))
}

pub fn of_formula(table: &Table, formula: &Formula) -> String {
    let (parts, conjunction) = match formula {
        Formula::Is(row, classes) => return test(table, *row, classes),
        Formula::All(parts) => (parts, "and"),
        Formula::Any(parts) => (parts, "or"),
    };
    let clause = |part: &Formula| match (formula, part) {
        // Commas alone would not show which of "and" and "or" binds closer.
        (Formula::All(_), Formula::Any(_)) | (Formula::Any(_), Formula::All(_))
            if parts.len() > 1 =>
        {
            format!("({})", of_formula(table, part))
        }
        _ => of_formula(table, part),
    };
    series(&parts.iter().map(clause).collect::<Vec<_>>(), conjunction)
}

fn test(table: &Table, row: RowId, classes: &ClassSet) -> String {
    let condition = &table.conditions[row];
    let domain = &condition.domain;
    let others = classes.complement(domain.len());
    if others.is_empty() || classes.is_empty() {
        return if others.is_empty() { "anything holds" } else { "the impossible holds" }
            .to_owned();
    }
    if domain.is_truth() {
        let holds = classes.contains(ClassId::of_truth(true));
        if let Some(message) = message(table, condition.label.as_ref()) {
            return format!("{message} {}", if holds { "comes" } else { "does not come" });
        }
        return match label(condition.label.as_ref()) {
            Some(label) if holds => label,
            Some(label) => negated(&label),
            None if condition.bits.is_some() => {
                format!("{} is {}", code(&condition.stub.text), if holds { "set" } else { "clear" })
            }
            None => format!("{} is {holds}", code(&condition.stub.text)),
        };
    }
    let opposite = domain.cell(&others);
    if reads_better_negated(domain, classes) && !opposite.starts_with('!') {
        return value_clause(condition, &format!("!{opposite}"));
    }
    value_clause(condition, &domain.cell(classes))
}

/// "not Moving" is better than all the other states, and `> 90` than "at least 91".
fn reads_better_negated(domain: &Domain, classes: &ClassSet) -> bool {
    if domain.rest().is_some() || domain.nest.is_some() {
        return false;
    }
    match domain.classes[classes.first()].interval() {
        Some(lowest) => {
            let is_open = |run: &Range<usize>| run.end == domain.len();
            classes.runs().iter().all(is_open) && !domain.written.contains(lowest.start())
        }
        None => classes.len() * 2 > domain.len(),
    }
}

fn value_clause(condition: &Condition, cell: &str) -> String {
    let has_nan = condition.domain.scale.is_none_or(Scale::is_float);
    let subject = subject(condition.label.as_ref(), &condition.stub.text);
    format!("{subject} is {}", Reading::of(cell).predicate(has_nan))
}
