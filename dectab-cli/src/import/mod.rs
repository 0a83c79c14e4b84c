//! `dectab import`: tables that were made in other tools become a `.dt` file.
//!
//! Each format has a reader that gives `Sheet`s, which are tables as text. Those are then checked
//! as any table file is, so no reader needs to know what a table means.
//!
//! ```text
//! Member?,yes,no            y n | member
//! Greet,x,            →     ====|=======
//!                           x - | greet
//! ```

mod dmn;
mod hints;
mod identifier;
mod imported;
mod save;
mod spreadsheet;

use std::path::Path;

use crate::{Status, input};

pub use hints::Hints;

pub fn run(path: &Path, output: &Path, hints: &Hints) -> Result<Status, String> {
    save::check_target(path, output)?;
    let bytes = dectab_io::read(path)?;
    let mut status = Status::Fine;
    let sheets = match input::extension(path).as_str() {
        "dmn" | "xml" => dmn::read(&bytes, &mut status)
            .map(|sheets| sheets.into_iter().map(|sheet| Ok(sheet.into())).collect()),
        "csv" | "tsv" | "txt" | "xls" | "xlsx" | "xlsm" | "ods" => spreadsheet::read(&bytes, hints),
        _ => Err("expected a .csv, .tsv, .xlsx, .ods or .dmn file".to_owned()),
    };
    let sheets = sheets.and_then(|tables| {
        tables.into_iter().map(|table| Ok(table?.sheet)).collect::<Result<Vec<_>, String>>()
    });
    let sheets = sheets.map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(status.max(save::write_checked(&sheets, path, output)?))
}
