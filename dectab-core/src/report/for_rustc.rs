//! What rustc is to say if a proof that was left to it fails.

use super::words::list;
use crate::finding::ColumnRef;

pub(crate) fn unreachable_column(column: &ColumnRef, types: &str) -> String {
    format!(
        "column {column} is never chosen: it could only take a value of {types} that no cell names, and there is none"
    )
}

pub(crate) fn vacuous_for_want_of(types: &str) -> String {
    format!(
        "the property says nothing: its right side needs a value of {types} that the table does not name, and there is none"
    )
}

pub(crate) fn second_spelling(name: &str) -> String {
    format!(
        "{name} stands for a value that this row also spells in another way, so the checks would count it twice"
    )
}

pub(crate) fn ambiguous_constant(name: &str, ty: &str) -> String {
    format!(
        "`{name}` is ambiguous: write `{ty}::{name}` for the type's, or a path such as `self::{name}` for your own"
    )
}

pub(crate) fn gap_by_constants(facts: &[String]) -> String {
    format!("the table has a gap, since {}", list(facts))
}

pub(crate) fn overlap_by_constants(facts: &[String]) -> String {
    format!("two columns match one case, since {}", list(facts))
}

pub(crate) fn broken_by_constants(facts: &[String]) -> String {
    format!("this property is broken, since {}", list(facts))
}

pub(crate) fn dead_by_constants(column: &ColumnRef, chances: &[Vec<String>]) -> String {
    format!("column {column} is never chosen: it would be only if {}", any_of(chances))
}

pub(crate) fn vacuous_by_constants(chances: &[Vec<String>]) -> String {
    format!("the property says nothing: its right side could hold only if {}", any_of(chances))
}

fn any_of(chances: &[Vec<String>]) -> String {
    chances.iter().map(list).collect::<Vec<_>>().join(", or if ")
}
