//! Reads the cells of a CSV, xlsx or ods file as text.

use super::Hints;
use crate::{Outcome, diagnostics};

/// Rows times columns, not counting the empty ones at the ends.
pub const MOST_CELLS: usize = 4_000_000;

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    /// Whether the file holds it as a number, so that its point is a decimal point.
    pub is_number: bool,
    pub row: usize,
    pub column: usize,
}

impl Cell {
    /// Its name in a spreadsheet, such as `B3`.
    pub fn name(&self) -> String {
        let places =
            std::iter::successors(Some(self.column), |column| (column / 26).checked_sub(1));
        let letters: Vec<char> = places.filter_map(|column| ('A'..='Z').nth(column % 26)).collect();
        format!("{}{}", letters.iter().rev().collect::<String>(), self.row + 1)
    }

    pub fn error(&self, text: &str) -> String {
        format!("cell {}: {text}", self.name())
    }
}

pub struct Grid {
    /// The worksheet.
    pub name: String,
    /// All of one length.
    pub rows: Vec<Vec<Cell>>,
    /// Whether `;` separates the cells, as where the decimal mark is a comma.
    pub has_semicolons: bool,
}

pub fn read(bytes: &[u8], hints: &Hints) -> Outcome<Vec<Grid>> {
    let mut grids = match bytes {
        [b'P', b'K', 3, 4, ..] => super::workbook::read(bytes)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(
                "this is an old or encrypted Excel file: save it as .xlsx with no password"
                    .to_owned(),
            );
        }
        _ => return separated(bytes, hints).map(|grid| vec![grid]),
    };
    grids.retain(|grid| !grid.rows.is_empty());
    let names = grids.iter().map(|grid| format!("`{}`", grid.name)).collect::<Vec<_>>().join(", ");
    if let Some(wanted) = &hints.sheet {
        grids.retain(|grid| grid.name.to_lowercase() == wanted.to_lowercase());
        if grids.is_empty() {
            return Err(format!("there is no worksheet `{wanted}`, but {names}"));
        }
    }
    let is_marked =
        |grid: &Grid| grid.rows.iter().flatten().any(|cell| cell.text.starts_with("DecTabBegin "));
    if grids.len() > 1 && !grids.iter().all(is_marked) {
        return Err(format!("there are several worksheets, so choose one with `--sheet`: {names}"));
    }
    Ok(grids)
}

pub fn tidy(text: &str) -> String {
    let is_blank =
        |character: char| character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}');
    text.trim_matches(is_blank).replace(['\u{A0}', '\u{202F}'], " ")
}

pub fn grid(name: String, cells: Vec<Cell>) -> Outcome<Grid> {
    let extent = |of: fn(&Cell) -> usize| cells.iter().map(|cell| of(cell) + 1).max().unwrap_or(0);
    let (height, width) = (extent(|cell| cell.row), extent(|cell| cell.column));
    if height.saturating_mul(width) > MOST_CELLS {
        return Err(format!(
            "the sheet has {height} rows and {width} columns, and the limit is {MOST_CELLS} cells"
        ));
    }
    let empty_row =
        |row| (0..width).map(|column| Cell { row, column, ..Cell::default() }).collect();
    let mut rows: Vec<Vec<Cell>> = (0..height).map(empty_row).collect();
    for cell in cells {
        let (row, column) = (cell.row, cell.column);
        rows[row][column] = cell;
    }
    Ok(Grid { name, rows, has_semicolons: false })
}

pub fn add(cells: &mut Vec<Cell>, cell: Cell) -> Outcome<()> {
    if cells.len() == MOST_CELLS {
        return Err(format!("the sheet has more cells than the limit of {MOST_CELLS}"));
    }
    cells.extend((!cell.text.is_empty()).then_some(cell));
    Ok(())
}

fn separated(bytes: &[u8], hints: &Hints) -> Outcome<Grid> {
    let decoded = dectab_io::decode(bytes, hints.encoding.as_deref())?;
    if let Some(line) = decoded.guessed_at {
        diagnostics::note(&format!(
            "line {line} is not UTF-8, so the file is read as Windows-1252; `--encoding` names another"
        ));
    }
    // Excel's own way to name the delimiter.
    let declared = decoded
        .text
        .strip_prefix("sep=")
        .and_then(|rest| rest.split_once('\n'))
        .filter(|(sign, _)| sign.len() == 1);
    let text = declared.map_or(&*decoded.text, |(_, rest)| rest);
    let delimiter = match hints.delimiter.or(declared.and_then(|(sign, _)| sign.chars().next())) {
        Some(sign) => u8::try_from(sign)
            .ok()
            .filter(u8::is_ascii)
            .ok_or("the delimiter must be an ASCII character")?,
        None => guess_delimiter(text),
    };
    let (mut cells, mut row) = (Vec::new(), 0);
    for record in reader(text, delimiter).records() {
        let record = record.map_err(|error| error.to_string())?;
        // The reader skips empty lines, which count as rows.
        let start =
            record.position().map_or(0, |position| usize::try_from(position.byte()).unwrap_or(0));
        row += text[start..].bytes().take_while(|&byte| byte == b'\n').count();
        for (column, field) in record.iter().enumerate() {
            let text = crate::formula_guard::unguarded(&tidy(field)).to_owned();
            add(&mut cells, Cell { text, is_number: false, row, column })?;
        }
        row += 1;
    }
    Ok(Grid { has_semicolons: delimiter == b';', ..grid(String::new(), cells)? })
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The sign that splits the most lines. A comma loses a tie, since cells hold commas too.
fn guess_delimiter(text: &str) -> u8 {
    let split_lines = |&sign: &u8| {
        reader(text, sign).records().take(200).flatten().filter(|record| record.len() > 1).count()
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(split_lines).unwrap_or(b',')
}
