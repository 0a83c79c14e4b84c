//! What it means for a rule that others may apply to the same case.

use super::words::{list, printable};
use crate::check::{OutOfSteps, Search};
use crate::ids::ColumnId;
use crate::review::Reviewed;
use crate::syntax::Hit;
use crate::table::Table;

/// A longer list helps nobody, and takes long to find.
const MOST_NAMED: usize = 12;

pub fn policy(table: &Table) -> &'static str {
    match table.options.hit {
        Hit::First => "Only the first rule that applies is followed.",
        Hit::Unique if table.has_else => {
            "No two rules apply to the same case. The last takes the cases that no other does."
        }
        Hit::Unique => "Exactly one rule applies to each case, so their order does not matter.",
        Hit::Any if table.has_else => {
            "Rules that apply to the same case do the same, and it is done once. The last takes \
             the cases that no other does."
        }
        Hit::Any => {
            "Rules that apply to the same case do the same, and it is done once, so their order \
             does not matter."
        }
        Hit::All => "Every rule that applies is followed, in this order. It may be that none does.",
    }
}

/// A column's name as words: "drop unused" for `drop_unused`.
pub fn name(table: &Table, column: ColumnId) -> Option<String> {
    let name = table.columns[column].name.as_ref().filter(|_| !table.is_else(column))?;
    let is_identifier = name.chars().all(|sign| sign.is_alphanumeric() || sign == '_');
    let words = if is_identifier { name.replace('_', " ") } else { printable(name) };
    Some(words.trim().to_owned()).filter(|words| !words.is_empty())
}

/// Names the earlier rules that are followed in some case to which `column` applies too.
pub fn of_column(reviewed: &Reviewed, search: &Search, column: ColumnId) -> Option<String> {
    let table = &reviewed.table;
    let (one, several) = match table.options.hit {
        Hit::First => ("comes first where it applies too", "come first where they apply too"),
        Hit::All => (
            "ends the table before this rule where it applies too",
            "end the table before this rule where they apply too",
        ),
        Hit::Unique | Hit::Any => return None,
    };
    let Ok(takers) = takers(reviewed, search, column) else {
        let leaves = if table.hits_all() { " and ends the table" } else { "" };
        return Some(format!("Any earlier rule that applies{leaves} comes first."));
    };
    let mention = |&taker: &ColumnId| match name(table, taker) {
        Some(name) => format!("{} ({name})", taker.index() + 1),
        None => (taker.index() + 1).to_string(),
    };
    let mut names: Vec<String> = takers.iter().take(MOST_NAMED).map(mention).collect();
    names.extend((takers.len() > MOST_NAMED).then(|| "others".to_owned()));
    match &names[..] {
        [] => None,
        [only] => Some(format!("Rule {only} {one}.")),
        _ => Some(format!("Rules {} {several}.", list(&names, "and"))),
    }
}

/// To overlap is not enough: a still earlier column may take all the cases that two share.
fn takers(
    reviewed: &Reviewed,
    search: &Search,
    column: ColumnId,
) -> Result<Vec<ColumnId>, OutOfSteps> {
    let mut takers = Vec::new();
    let Some(cases) = reviewed.table.cube(column).intersection(&reviewed.universe()) else {
        return Ok(takers);
    };
    for rival in search.rivals(&cases, &reviewed.rivals_of(column))? {
        if takers.len() <= MOST_NAMED && reviewed.case_of(search, rival, &cases)?.is_some() {
            takers.push(rival);
        }
    }
    Ok(takers)
}
