//! Reads the cells of a CSV, xlsx or ods file as text.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheets};

use super::Hints;
use crate::{Outcome, diagnostics};

/// Rows times columns, not counting the empty ones at the ends.
const MOST_CELLS: usize = 4_000_000;
const MOST_UNPACKED_BYTES: u64 = 256 << 20;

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
        [b'P', b'K', 3, 4, ..] => workbook(bytes)?,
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

fn tidy(text: &str) -> String {
    let is_blank =
        |character: char| character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}');
    text.trim_matches(is_blank).replace(['\u{A0}', '\u{202F}'], " ")
}

fn grid(name: String, cells: Vec<Cell>) -> Outcome<Grid> {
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

fn add(cells: &mut Vec<Cell>, cell: Cell) -> Outcome<()> {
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
            let text = crate::export::unguarded(&tidy(field)).to_owned();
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

fn workbook(bytes: &[u8]) -> Outcome<Vec<Grid>> {
    let broken =
        |error: &dyn std::fmt::Display| format!("this is no workbook that can be read: {error}");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| broken(&error))?;
    let mut room = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| broken(&error))?;
        let size = std::io::copy(&mut part.take(room + 1), &mut std::io::sink())
            .map_err(|error| broken(&error))?;
        room = room.checked_sub(size).ok_or(format!(
            "unpacked, it is larger than the limit of {} MiB",
            MOST_UNPACKED_BYTES >> 20
        ))?;
    }
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| broken(&error))?;
    let visible = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.visible == calamine::SheetVisible::Visible
            && sheet.typ == calamine::SheetType::WorkSheet
    });
    let mut grids = Vec::new();
    for name in visible.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut cells = Vec::new();
        let merged = if let Sheets::Xlsx(xlsx) = &mut workbook {
            // Cell by cell, since one stray cell far away would make a range of the whole sheet huge.
            let mut reader = xlsx.worksheet_cells_reader(&name).map_err(|error| broken(&error))?;
            while let Some(cell) = reader.next_cell().map_err(|error| broken(&error))? {
                add(&mut cells, cell_of(&cell.get_value().clone().into(), cell.get_position())?)?;
            }
            drop(reader);
            xlsx.merge_cells_by_sheet_name(&name).map_err(|error| broken(&error))?
        } else {
            let range = workbook.worksheet_range(&name).map_err(|error| broken(&error))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                let narrow = |index| u32::try_from(index).unwrap_or(0);
                add(&mut cells, cell_of(data, (top + narrow(row), left + narrow(column)))?)?;
            }
            Vec::new()
        };
        let mut grid = grid(name, cells)?;
        for region in &merged {
            spread(&mut grid, region);
        }
        grids.push(grid);
    }
    Ok(grids)
}

/// A value that is merged over several rules holds for each. A title or a heading stays one cell.
fn spread(grid: &mut Grid, region: &calamine::Dimensions) {
    let (top, left) = (region.start.0 as usize, region.start.1 as usize);
    let Some(row) = grid.rows.get(top) else { return };
    let Some(first) = row.get(left).cloned() else { return };
    if row.iter().filter(|cell| !cell.text.is_empty()).count() < 2
        || super::outline::section(&first.text).is_some()
    {
        return;
    }
    for row in grid.rows.iter_mut().take(region.end.0 as usize + 1).skip(top) {
        for cell in row.iter_mut().take(region.end.1 as usize + 1).skip(left) {
            (cell.text, cell.is_number) = (first.text.clone(), first.is_number);
        }
    }
}

fn cell_of(data: &Data, (row, column): (u32, u32)) -> Outcome<Cell> {
    let cell = Cell {
        text: tidy(&data.to_string()),
        is_number: matches!(data, Data::Int(_) | Data::Float(_)),
        row: row as usize,
        column: column as usize,
    };
    match data {
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Err(cell.error(
            "this is a date or a time; if it was typed as a range, format the cell as text",
        )),
        Data::Error(error) => Err(cell.error(&format!("its formula gives `{error}`"))),
        _ => Ok(Cell { text: crate::export::unguarded(&cell.text).to_owned(), ..cell }),
    }
}
