//! `dectab import`

mod cells;
mod dmn;
mod feel;
mod grid;
mod numbers;
mod outline;
mod spreadsheet;
mod workbook;

use std::path::Path;

use clap::ValueEnum;
use dectab_core::review::{Sheet, stub_kind};
use heck::ToSnakeCase;

use crate::input::{self, Source};
use crate::{Outcome, Status, diagnostics};

/// What a sheet may leave open.
#[derive(clap::Args)]
pub struct Hints {
    /// Where the stubs stand; with `top`, each row is a rule
    #[arg(long, value_enum, value_name = "SIDE")]
    stubs: Option<Side>,
    /// How many of the stubs are conditions; the rest are actions
    #[arg(long, value_name = "N")]
    conditions: Option<usize>,
    /// The decimal mark
    #[arg(long, value_enum, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// The worksheet to read
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The character between the cells of a text file
    #[arg(long, value_name = "CHARACTER")]
    delimiter: Option<char>,
    /// The encoding of a text file that is not Unicode [default: windows-1252]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Side {
    Left,
    Right,
    Top,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

pub fn run(path: &Path, output: &Path, hints: &Hints) -> Outcome {
    dectab_io::refuse_to_overwrite(path, output)?;
    if input::extension(output) != "dt" {
        return Err(format!("`{}` must end in .dt", output.display()));
    }
    let (bytes, mut status) = (dectab_io::read(path)?, Status::Fine);
    let sheets = match input::extension(path).as_str() {
        "dmn" | "xml" => dmn::read(&bytes, &mut status),
        "csv" | "tsv" | "txt" | "xlsx" | "xlsm" | "ods" => {
            grid::read(&bytes, hints).and_then(|grids| spreadsheet::tables(grids, hints))
        }
        _ => Err("expected a .csv, .tsv, .xlsx, .ods or .dmn file".to_owned()),
    };
    let sheets: Vec<Sheet> = sheets.map_err(|error| format!("{}: {error}", path.display()))?;
    let text = sheets.iter().map(Sheet::to_text).collect::<Vec<_>>().join("\n");
    let source = Source::of_bytes(output, text.into_bytes())?;
    let entries = &source.document.entries;
    if let Some(entry) = entries.iter().find(|entry| !entry.is_well_formed()) {
        diagnostics::tell_findings(&source.document.file, entry);
        return Err(format!(
            "{}: the table shown above is not well formed, so nothing is written",
            path.display()
        ));
    }
    dectab_io::write(output, &source.bytes)?;
    for entry in entries {
        diagnostics::tell_findings(&source.document.file, entry);
        status = status.max(Status::findings_if(!entry.findings.is_empty()));
    }
    Ok(status)
}

/// A variable's name for words such as "Customer is a member?".
fn identifier(words: &str) -> Option<String> {
    let signs = [
        ("<=", " at most "),
        (">=", " at least "),
        ("≤", " at most "),
        ("≥", " at least "),
        ("!=", " is not "),
        ("<", " below "),
        (">", " above "),
        ("=", " is "),
    ];
    let spelt =
        signs.iter().fold(words.to_owned(), |words, (sign, word)| words.replace(sign, word));
    let name = spelt.to_snake_case();
    let is_variable = |name: &String| {
        !name.starts_with(|first: char| first.is_ascii_digit())
            && stub_kind(&format!("a.{name} + {name}")).is_some()
            && !["self", "super", "crate", "await", "gen"].contains(&name.as_str())
    };
    [name.clone(), format!("{name}_"), format!("_{name}")]
        .into_iter()
        .find(is_variable)
        .filter(|_| !name.is_empty())
}
