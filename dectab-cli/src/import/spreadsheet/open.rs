//! A file's name may lie, and a workbook may hold more than tables, so this picks the reader by
//! the first bytes and then picks the worksheets.
//!
//! Of the worksheets `Rules` and `Notes`, `--sheet rules` takes the first. Without the flag, each
//! that may hold a table is taken, and the others are named.

use super::grid::{Grid, filled};
use super::{delimited, labels, workbook};
use crate::diagnostics;
use crate::import::hints::Hints;

pub fn grids(bytes: &[u8], hints: &Hints) -> Result<Vec<Result<Grid, String>>, String> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read(bytes, hints),
        _ => Ok(vec![Ok(delimited::read(bytes, hints)?)]),
    }
}

/// Whether a grid, which is one of several, may hold a table. If not, it is named.
pub fn may_hold_table(grid: &Grid) -> bool {
    let has = |text: &str| grid.fields().any(|field| field.text == text);
    let is_named = grid.fields().any(|field| labels::table_name(&field.text).is_some());
    let is_narrow = grid.records.iter().filter(|record| filled(record).count() > 1).count() < 2;
    // The first three are those of pyDMNrules.
    let cause = if is_glossary(grid) {
        "it is a glossary"
    } else if has("Execute Decision Tables") {
        "it says which tables to run, and when"
    } else if has("DMNrulesTests") {
        "it holds tests"
    } else if is_narrow && !is_named && !is_drools(grid) {
        "it holds no table"
    } else {
        return true;
    };
    diagnostics::note(&format!("worksheet `{}` is left out: {cause}", grid.worksheet));
    false
}

fn is_glossary(grid: &Grid) -> bool {
    !variables(grid).is_empty()
}

/// The names that a glossary lists.
pub fn variables(grid: &Grid) -> Vec<String> {
    let mut records = grid.records.iter();
    let heading = records.find_map(|record| {
        record
            .raw
            .windows(2)
            .position(|pair| pair[0].text == "Variable" && pair[1].text == "Business Concept")
    });
    let Some(at) = heading else { return Vec::new() };
    records.map(|record| record.raw[at].text.clone()).filter(|name| !name.is_empty()).collect()
}

pub fn is_drools(grid: &Grid) -> bool {
    let has = |keyword: &str| {
        let is_keyword = |word: &str| word.eq_ignore_ascii_case(keyword);
        grid.fields().any(|field| field.text.split(' ').next().is_some_and(is_keyword))
    };
    has("RuleTable") && (has("RuleSet") || has("CONDITION") || has("ACTION"))
}
