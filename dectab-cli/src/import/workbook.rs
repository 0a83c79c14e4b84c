//! Reads the worksheets of an xlsx or ods file.

use std::collections::HashSet;
use std::io::{Cursor, Read};

use calamine::{Data, DataRef, Dimensions, Reader, Sheets};
use dectab_io::xml::{self, Node};

use super::grid::{Cell, Grid, MOST_CELLS, add, grid, tidy};
use crate::Outcome;

const MOST_UNPACKED_BYTES: u64 = 256 << 20;

pub fn read(bytes: &[u8]) -> Outcome<Vec<Grid>> {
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
    // Only an ods file has this, and it holds all sheets.
    let text =
        archive.by_name("content.xml").ok().and_then(|own| std::io::read_to_string(own).ok());
    let content = text.as_deref().and_then(|text| xml::parse(text).ok());
    for name in visible.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut cells = Vec::new();
        let merged = if let Sheets::Xlsx(xlsx) = &mut workbook {
            // Cell by cell, since one stray cell far away would make a range of the whole sheet huge.
            let mut reader = xlsx.worksheet_cells_reader(&name).map_err(|error| broken(&error))?;
            let mut blank = HashSet::new();
            while let Some(cell) = reader.next_cell().map_err(|error| broken(&error))? {
                blank.extend(
                    (*cell.get_value() == DataRef::Empty && blank.len() < MOST_CELLS)
                        .then(|| cell.get_position()),
                );
                add(&mut cells, cell_of(&cell.get_value().clone().into(), cell.get_position())?)?;
            }
            drop(reader);
            let mut reader = xlsx.worksheet_cells_reader(&name).map_err(|error| broken(&error))?;
            while let Some(cell) = reader.next_formula().map_err(|error| broken(&error))? {
                if !cell.get_value().is_empty() && blank.contains(&cell.get_position()) {
                    return Err(cell_of(&Data::Empty, cell.get_position())?.error("its formula has no stored value; open and save the file in a spreadsheet program"));
                }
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
            content.as_ref().and_then(|content| merged_in_ods(content, &name)).unwrap_or_default()
        };
        let mut grid = grid(name, cells)?;
        for region in &merged {
            spread(&mut grid, region);
        }
        grids.push(grid);
    }
    Ok(grids)
}

/// calamine does not tell these.
fn merged_in_ods(document: &xml::Document, sheet: &str) -> Option<Vec<Dimensions>> {
    let attribute = |node: Node<'_, '_>, name: &str| {
        Some(node.attributes().find(|attribute| attribute.name() == name)?.value().to_owned())
    };
    let count = |node, name| {
        attribute(node, name).and_then(|value| value.parse().ok()).unwrap_or(1_u32).max(1)
    };
    let table = document.descendants().find(|&node| {
        node.tag_name().name() == "table" && attribute(node, "name").as_deref() == Some(sheet)
    })?;
    let (mut regions, mut row) = (Vec::new(), 0_u32);
    for line in table.descendants().filter(|node| node.tag_name().name() == "table-row") {
        let mut column = 0_u32;
        for cell in line.children().filter(Node::is_element) {
            let end = (
                row.saturating_add(count(cell, "number-rows-spanned") - 1),
                column.saturating_add(count(cell, "number-columns-spanned") - 1),
            );
            regions.extend((end != (row, column)).then(|| Dimensions::new((row, column), end)));
            column = column.saturating_add(count(cell, "number-columns-repeated"));
        }
        row = row.saturating_add(count(line, "number-rows-repeated"));
    }
    Some(regions)
}

/// A value that is merged over several rules holds for each. A title or a heading stays one cell.
fn spread(grid: &mut Grid, region: &Dimensions) {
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
        _ => Ok(Cell { text: crate::formula_guard::unguarded(&cell.text).to_owned(), ..cell }),
    }
}
