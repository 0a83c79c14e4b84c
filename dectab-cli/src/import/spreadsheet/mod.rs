//! Reads tables from spreadsheets as people make them, which follow no one layout.
//!
//! *Row*, *column* and *cell* always mean those of a table. A spreadsheet has its own words, since
//! it may be turned on its side and holds more than the table:
//!
//! ```text
//!      A        B    C
//! 1    Shipping               a record of the frame
//! 2    Member?  yes  no       a record of the body, and with the stubs on the left a strip
//! 3    Greet    x             `x` is the field at the address B3, and looks like a tick
//! ```
//!
//! | from | to | in |
//! |---|---|---|
//! | a file | a [`grid`] of fields for each worksheet | [`open`], [`delimited`], [`workbook`], [`merges`] |
//! | a grid | a block of records for each table, and its body | [`block`], [`frame`] |
//! | a body | an outline of strips, in two halves | [`outline`], [`orientation`], [`halves`] |
//! | a strip | a row | [`rows`], [`stubs`], [`content`], [`cells`] |

mod block;
mod cells;
mod content;
mod delimited;
mod dialect;
mod frame;
mod grid;
mod halves;
mod labels;
mod look;
mod merges;
mod notation;
mod numbers;
mod open;
mod orientation;
mod outline;
mod rows;
mod stubs;
mod workbook;

use super::hints::Hints;
use super::imported::Tables;
use notation::Notation;

pub fn read(bytes: &[u8], hints: &Hints) -> Result<Tables, String> {
    let mut sheets = Vec::new();
    for grid in open::grids(bytes, hints)? {
        let notation = Notation::of(&grid, hints.decimal);
        for block in block::split(&grid) {
            sheets
                .push(block::to_sheet(block, hints, notation).map_err(|error| grid.error(error))?);
        }
    }
    if sheets.is_empty() {
        return Err("the file holds no table".to_owned());
    }
    Ok(sheets.into_iter().map(|sheet| Ok(sheet.into())).collect())
}
