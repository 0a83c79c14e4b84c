//! A file's name may lie, and a workbook may hold more than is wanted, so this picks the reader by
//! the first bytes and then picks the worksheets.
//!
//! Of the worksheets `Rules` and `Notes`, `--sheet rules` takes the first. Without the flag,
//! several are taken only if each has a `DecTabBegin`, as exported ones do.

use super::grid::Grid;
use super::{delimited, labels, workbook};
use crate::import::hints::Hints;

pub fn grids(bytes: &[u8], hints: &Hints) -> Result<Vec<Grid>, String> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => choose(workbook::read(bytes)?, hints.sheet.as_deref()),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Err("this is an old or encrypted Excel file: save it as .xlsx with no password"
                .to_owned())
        }
        _ => Ok(vec![delimited::read(bytes, hints)?]),
    }
}

fn choose(mut grids: Vec<Grid>, wanted: Option<&str>) -> Result<Vec<Grid>, String> {
    grids.retain(|grid| !grid.records.is_empty());
    let names: Vec<String> = grids.iter().map(|grid| format!("`{}`", grid.worksheet)).collect();
    let names = names.join(", ");
    if let Some(wanted) = wanted {
        grids.retain(|grid| grid.worksheet.to_lowercase() == wanted.to_lowercase());
        if grids.is_empty() {
            return Err(format!("there is no worksheet `{wanted}`, but {names}"));
        }
    }
    let names_a_table =
        |grid: &Grid| grid.fields().any(|field| labels::table_name(&field.text).is_some());
    if grids.len() > 1 && !grids.iter().all(names_a_table) {
        return Err(format!("there are several worksheets, so choose one with `--sheet`: {names}"));
    }
    Ok(grids)
}
