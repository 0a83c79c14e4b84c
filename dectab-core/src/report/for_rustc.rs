//! What rustc is to say if a proof that was left to it fails.

use super::words::{list, quoted_list};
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

pub(crate) fn untaken_by_constants(column: &ColumnRef, chances: &[Vec<String>]) -> String {
    format!(
        "the checks count on a transition of column {column}, which happens only if {}",
        any_of(chances)
    )
}

pub(crate) fn excluded_by_constants(chances: &[Vec<String>]) -> String {
    format!("the assumptions exclude every case: they would leave one only if {}", any_of(chances))
}

pub(crate) fn excluded_for_want_of(types: &str) -> String {
    format!(
        "the assumptions exclude every case: they need a value of {types} that the table does not name, and there is none"
    )
}

pub(crate) fn has_value(cell: &str) -> String {
    format!("`{cell}` holds some value")
}

pub(crate) fn out_of_order([low, high]: &[String; 2], is_strict: bool) -> String {
    format!(
        "the table's checks rest on `{low} {} {high}`, which is not so: change the constants, or their order in the table",
        if is_strict { "<" } else { "<=" }
    )
}

pub(crate) fn other_kind_of_number(constant: &str, is_taken_for_float: bool) -> String {
    if is_taken_for_float {
        format!("`{constant}` is not a float, as the other values of its row are")
    } else {
        format!(
            "`{constant}` is a float, so NaN needs a column: write the row's type as `f32` or `f64`, or give a range a literal such as `0.0`"
        )
    }
}

pub(crate) fn false_assumption(text: &str) -> String {
    format!("`@assume {text}` is false")
}

pub(crate) fn not_one_bit(mask: &str) -> String {
    format!("a flag is exactly one bit, and `{mask}` is not: give each bit a row")
}

pub(crate) fn shared_bit(row: &str, others: &[String]) -> String {
    let which = if others.len() > 1 { "one of " } else { "" };
    format!(
        "the row `{row}` shares a bit with {which}{}, and the checks take rows to be independent",
        quoted_list(others)
    )
}

pub(crate) fn beyond_field(constant: &str, field: &str) -> String {
    format!(
        "`{constant}` is out of range for `{field}`: a field's value starts at its own lowest bit"
    )
}

/// This one and the next are said at run time.
pub(crate) fn broken_assumption(text: &str) -> String {
    format!("`@assume {text}` does not hold")
}

pub(crate) fn changed_before_binding(stub: &str) -> String {
    format!(
        "`{stub}` changed after its column was chosen, and no longer matches the cell that binds it"
    )
}

fn any_of(chances: &[Vec<String>]) -> String {
    chances.iter().map(list).collect::<Vec<_>>().join(", or if ")
}
