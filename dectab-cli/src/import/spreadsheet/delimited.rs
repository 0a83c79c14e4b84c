//! Reads a CSV or TSV file, which seldom says what its encoding and its delimiter are.
//!
//! `Weight;2,5;4` has three fields, and not two.

use dectab_core::review::Sheet;

use super::grid::{Across, Address, Down, Field, Grid, GridBuilder};
use crate::diagnostics;
use crate::import::hints::Hints;

pub fn read(bytes: &[u8], hints: &Hints) -> Result<Grid, String> {
    let decoded = dectab_io::decode(bytes, hints.encoding.as_deref())?;
    if let Some(line) = decoded.guessed_at {
        diagnostics::note(&format!(
            "line {line} is not UTF-8, so the file is read as Windows-1252; `--encoding` names another"
        ));
    }
    let (declared, text) = take_declared_delimiter(&decoded.text);
    let delimiter = match hints.delimiter.or(declared).map(u8::try_from) {
        Some(Ok(byte)) if byte.is_ascii() => byte,
        Some(_) => return Err("the delimiter must be an ASCII character".to_owned()),
        None => guess_delimiter(text),
    };
    Ok(Grid { is_encoding_unknown: decoded.guessed_at.is_some(), ..split(text, delimiter)? })
}

/// A wrong code page only garbles a name, but it changes what a string matches.
pub fn refuse_guessed_letters(grid: &Grid, sheet: &Sheet) -> Result<(), String> {
    if !grid.is_encoding_unknown {
        return Ok(());
    }
    let cells = sheet.conditions.iter().chain(&sheet.actions).flat_map(|row| &row.cells);
    let mut values = cells.flat_map(|cell| cell.split('"'));
    let Some(value) = values.find(|value| !value.is_ascii()) else { return Ok(()) };
    let message = format!(
        "the file is not Unicode, so `{value}` may have other letters; settle it with `--encoding windows-1252` or another code page"
    );
    let field = grid.fields().find(|field| field.text.contains(value));
    Err(field.map_or_else(|| message.clone(), |field| field.error(&message)))
}

/// Excel's own way to name the delimiter is a first line such as `sep=;`.
fn take_declared_delimiter(text: &str) -> (Option<char>, &str) {
    if let Some(declaration) = text.strip_prefix("sep=")
        && let Some((sign, rest)) = declaration.split_once('\n')
        && sign.len() == 1
    {
        return (sign.chars().next(), rest);
    }
    (None, text)
}

/// The sign that splits the most lines. A comma loses a tie, since fields hold commas too.
fn guess_delimiter(text: &str) -> u8 {
    let split_lines = |&sign: &u8| {
        reader(text, sign).records().take(200).flatten().filter(|record| record.len() > 1).count()
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(split_lines).unwrap_or(b',')
}

fn split(text: &str, delimiter: u8) -> Result<Grid, String> {
    let mut builder = GridBuilder::default();
    let mut down = Down::new(0);
    let has_lone_quote = text.matches('"').count() % 2 == 1;
    for record in reader(text, delimiter).records() {
        let record = record.map_err(|error| error.to_string())?;
        // The reader skips empty lines, which count as records.
        let start =
            record.position().map_or(0, |position| usize::try_from(position.byte()).unwrap_or(0));
        down += text[start..].bytes().take_while(|&byte| byte == b'\n').count();
        for (across, field) in (0..).map(Across::new).zip(&record) {
            let address = Address { down, across };
            if has_lone_quote && field.contains('\n') {
                return Err(address.error("its quote is not closed"));
            }
            builder.add(Field::new(field, address))?;
        }
        down += 1;
    }
    Ok(Grid { delimiter: Some(delimiter), ..builder.finish(String::new())? })
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}
