//! `dectab import`: tables that were made in other tools become a `.dt` file or a Rust module.
//!
//! Each format has a reader that gives `Sheet`s, which are tables as text. Those are then checked
//! as any table file is, so no reader needs to know what a table means.
//!
//! ```text
//! Member?,yes,no            y n | member
//! Greet,x,            →     ====|=======
//!                           x - | greet
//! ```

mod decision;
mod dmn;
mod hints;
mod identifier;
mod imported;
mod names;
mod rust;
mod save;
mod spreadsheet;

use std::path::Path;

use crate::{Status, input};

pub use hints::Hints;

pub fn run(path: &Path, output: &Path, hints: &Hints) -> Result<Status, String> {
    save::check_target(path, output)?;
    let bytes = dectab_io::read(path)?;
    let tables = match input::extension(path).as_str() {
        "dmn" | "xml" => dmn::read(&bytes),
        "csv" | "tsv" | "txt" | "xls" | "xlsx" | "xlsm" | "ods" => spreadsheet::read(&bytes, hints),
        _ => Err("expected a .csv, .tsv, .xlsx, .xls, .ods or .dmn file".to_owned()),
    };
    save::write(tables.map_err(|error| format!("{}: {error}", path.display()))?, path, output)
}
