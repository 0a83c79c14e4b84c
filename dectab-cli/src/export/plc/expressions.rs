//! The conditions of a table as expressions of Structured Text.

use std::ops::Range;

use dectab_core::ids::{ClassId, IndexVec, RowId};
use dectab_core::review::{ClassView, Logic, RowView};

use super::names::literal;

/// Whether the input `name` is in one class.
pub fn class_test(name: &str, ty: &str, value: &ClassView, constant: &str) -> String {
    match value {
        ClassView::Truth(true) => name.to_owned(),
        ClassView::Truth(false) => format!("NOT {name}"),
        ClassView::Interval(ends) => {
            let end = |(bound, is_inside): &(String, bool)| Some((literal(bound, ty)?, *is_inside));
            range_test(name, ends.each_ref().map(|own| own.as_ref().and_then(end)))
        }
        ClassView::Text(_)
        | ClassView::Named(_)
        | ClassView::Inside(..)
        | ClassView::Other
        | ClassView::Rest => {
            format!("({name} = {constant})")
        }
    }
}

/// Whether the input is in one of `runs`. `None` if it always is.
pub fn cell_test(
    view: &RowView,
    tests: &IndexVec<ClassId, String>,
    runs: &[Range<usize>],
) -> Option<String> {
    let is_negated = is_negated(view, runs);
    let is_listed = |class: ClassId| is_named(view, runs, class, is_negated);
    let listed: Vec<&str> =
        tests.indices().filter(|&class| is_listed(class)).map(|class| &*tests[class]).collect();
    match (&listed[..], is_negated) {
        ([], _) => None,
        ([only], false) => Some((*only).to_owned()),
        (_, false) => Some(format!("({})", listed.join(" OR "))),
        (_, true) => Some(format!("NOT ({})", listed.join(" OR "))),
    }
}

/// Whether the test for `runs` speaks of `class`.
pub fn is_listed(view: &RowView, runs: &[Range<usize>], class: ClassId) -> bool {
    is_named(view, runs, class, is_negated(view, runs))
}

fn is_named(view: &RowView, runs: &[Range<usize>], class: ClassId, is_negated: bool) -> bool {
    is_in(runs, class) != is_negated && !matches!(view.classes[class].0, ClassView::Inside(..))
}

fn is_in(runs: &[Range<usize>], class: ClassId) -> bool {
    runs.iter().any(|run| run.contains(&class.index()))
}

/// A cell lists values, or lists those that it does not match. Only a `!` cell has the rest,
/// or has a range without a constant that lies in it.
fn is_negated(view: &RowView, runs: &[Range<usize>]) -> bool {
    view.classes.iter_enumerated().any(|(class, (value, _))| match *value {
        ClassView::Rest => is_in(runs, class),
        ClassView::Inside(constant, interval) => {
            !is_in(runs, class) && (is_in(runs, constant) || is_in(runs, interval))
        }
        ClassView::Truth(_)
        | ClassView::Interval(_)
        | ClassView::Text(_)
        | ClassView::Named(_)
        | ClassView::Other => false,
    })
}

/// Whether `name` lies between two ends. Each is an expression, and whether that is inside.
pub fn range_test(name: &str, ends: [Option<(String, bool)>; 2]) -> String {
    let compare = |(end, sign): (Option<(String, bool)>, char)| {
        let (bound, is_inside) = end?;
        Some(format!("{name} {sign}{} {bound}", if is_inside { "=" } else { "" }))
    };
    let tests: Vec<String> = ends.into_iter().zip(['>', '<']).filter_map(compare).collect();
    // NaN is in no range, and is not equal to itself.
    if tests.is_empty() {
        format!("({name} = {name})")
    } else {
        format!("({})", tests.join(" AND "))
    }
}

/// `tests` has the test of each class of each of `rows`.
pub fn logic_test(
    logic: &Logic,
    rows: &IndexVec<RowId, RowView>,
    tests: &IndexVec<RowId, IndexVec<ClassId, String>>,
) -> String {
    let (parts, operator, neutral) = match logic {
        Logic::Is(row, runs) => {
            let has_any = runs.first().is_some_and(|run| run.start < tests[*row].len());
            let test = has_any.then(|| cell_test(&rows[*row], &tests[*row], runs));
            return test.map_or("FALSE".to_owned(), |test| test.unwrap_or("TRUE".to_owned()));
        }
        Logic::All(parts) => (parts, " AND ", "TRUE"),
        Logic::Any(parts) => (parts, " OR ", "FALSE"),
    };
    let parts: Vec<String> = parts.iter().map(|part| logic_test(part, rows, tests)).collect();
    if parts.is_empty() { neutral.to_owned() } else { format!("({})", parts.join(operator)) }
}
