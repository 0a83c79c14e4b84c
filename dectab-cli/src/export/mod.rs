//! `dectab export`

mod plc;
mod sheets;

use std::path::Path;

use crate::input::{self, Input};
use crate::{Choice, Fallible, Status};

pub fn run(path: &Path, output: &Path, choice: &Choice) -> Fallible {
    dectab_io::refuse_to_overwrite(path, output)?;
    let source = Input::read(path)?;
    let bytes = match input::extension(output).as_str() {
        "csv" => sheets::separated(&sheets::of(&source, choice)?, b',')?,
        "tsv" => sheets::separated(&sheets::of(&source, choice)?, b'\t')?,
        "xlsx" => sheets::workbook(&sheets::of(&source, choice)?)
            .map_err(|error| format!("cannot make a workbook: {error}"))?,
        "st" => plc::program(&source, choice)?.into_bytes(),
        _ => return Err(format!("`{}` must end in .csv, .tsv, .xlsx or .st", output.display())),
    };
    dectab_io::write(output, &bytes).map(|()| Status::Fine)
}
