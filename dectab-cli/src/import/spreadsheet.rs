//! Finds the tables in a grid, between its titles and its notes.

use dectab_core::review::{Sheet, SheetRow, is_cell, stub_kind};

use unicode_normalization::UnicodeNormalization;

use super::Hints;
use super::cells::{Kind, Translator, kind};
use super::grid::{Cell, Grid};
use super::numbers::Numbers;
use super::outline::{Outline, Section, is_divider, section};
use crate::{Outcome, diagnostics};

pub fn tables(grids: Vec<Grid>, hints: &Hints) -> Outcome<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for grid in grids {
        let is_begin = |row: &Vec<Cell>| {
            only_cell(row).is_some_and(|cell| cell.text.starts_with("DecTabBegin "))
        };
        let numbers = Numbers { mark: hints.decimal, doubts_points: grid.has_semicolons }
            .learn(grid.rows.iter().flatten());
        let mut parts: Vec<&[Vec<Cell>]> = grid.rows.chunk_by(|_, next| !is_begin(next)).collect();
        if parts.len() > 1
            && parts[0].iter().all(|row| filled(row).count() < 2)
            && !is_begin(&parts[0][0])
        {
            parts.remove(0);
        }
        for rows in parts {
            let in_worksheet = |error| {
                if grid.name.is_empty() {
                    error
                } else {
                    format!("worksheet `{}`, {error}", grid.name)
                }
            };
            sheets.push(table(rows, hints, numbers).map_err(in_worksheet)?);
        }
    }
    if sheets.is_empty() { Err("the file holds no table".to_owned()) } else { Ok(sheets) }
}

fn filled(row: &[Cell]) -> impl Iterator<Item = &Cell> {
    row.iter().filter(|cell| !cell.text.is_empty())
}

fn only_cell(row: &[Cell]) -> Option<&Cell> {
    filled(row).next().filter(|_| filled(row).count() == 1)
}

/// Whether a row above the table is a title, or a line such as "Version", "3".
fn is_title(row: &[Cell], follows_a_gap: bool) -> bool {
    let is_plain = |cell: &Cell| {
        matches!(kind(&cell.text), Kind::Word | Kind::Number) && section(&cell.text).is_none()
    };
    let is_short = filled(row).count() <= 1
        || follows_a_gap && filled(row).count() * 2 <= row.len() + 1 && filled(row).count() < 4;
    is_short && filled(row).all(is_plain)
}

/// Moves titles, options, properties and notes to `sheet`, and returns the other rows.
fn body(rows: &[Vec<Cell>], sheet: &mut Sheet) -> Vec<Vec<Cell>> {
    let mut body: Vec<Vec<Cell>> = Vec::new();
    let is_wide = |row: &Vec<Cell>| filled(row).count() > 1;
    let last_wide = rows.iter().rposition(is_wide).unwrap_or(0);
    for (index, row) in rows.iter().enumerate() {
        let text = only_cell(row).map_or("", |cell| &cell.text);
        // A title of several cells needs an empty row after it, and a wider row after that.
        let next = rows[index..]
            .iter()
            .take(8)
            .skip_while(|row| filled(row).count() > 0)
            .find(|row| is_wide(row));
        let is_set_apart = next.is_some_and(|next| filled(next).count() > filled(row).count());
        let is_note = index > last_wide
            && text.contains(' ')
            && kind(text) == Kind::Word
            && !is_cell(text)
            && stub_kind(text).is_none();
        if let Some(name) = text.strip_prefix("DecTabBegin ") {
            sheet.name = Some(name.trim().to_owned());
        } else if let Some(options) =
            text.strip_prefix("#![dectab(").and_then(|rest| rest.strip_suffix(")]"))
        {
            sheet.options.push(options.to_owned());
        } else if ["@always", "@never", "@entry", "@exit", "@allow"]
            .iter()
            .any(|word| text.starts_with(word))
        {
            sheet.directives.push(text.to_owned());
        } else if text.starts_with("DecTabEnd ") {
            // The next table starts at its own name.
        } else if body.is_empty() && is_title(row, is_set_apart) {
            sheet
                .description
                .push(filled(row).map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" "));
        } else if is_note || text.starts_with("//") || text.starts_with("# ") {
            sheet.comments.push(text.trim_start_matches(['/', '#', ' ']).to_owned());
        } else {
            body.push(row.clone());
        }
    }
    sheet.description.dedup_by(|one, other| one.is_empty() && other.is_empty());
    sheet.description.pop_if(|line| line.is_empty());
    sheet.description.drain(..usize::from(sheet.description.first().is_some_and(String::is_empty)));
    body
}

fn table(rows: &[Vec<Cell>], hints: &Hints, numbers: Numbers) -> Outcome<Sheet> {
    let mut sheet = Sheet::default();
    let mut body = body(rows, &mut sheet);
    let is_exact = body.iter().flatten().any(|cell| is_divider(&cell.text));
    // Some systems store an accent apart from its letter, which no one means in a value.
    for cell in body.iter_mut().flatten().filter(|cell| !is_exact && !cell.text.is_ascii()) {
        cell.text = cell.text.nfc().collect();
    }
    let translator = Translator { numbers, is_exact };
    let mut headings = body
        .iter()
        .filter_map(|row| only_cell(row))
        .filter(|cell| section(&cell.text) == Some(Section::Actions));
    if let Some(second) = headings.nth(1) {
        return Err(second.error("this is a second heading for actions; give each table a sheet of its own, or a first row `DecTabBegin Name`"));
    }
    let mut outline = Outline::find(&body, hints.stubs)?;
    let actions = outline.split_off_actions(hints.conditions)?;
    sheet.conditions =
        outline.lines.iter().map(|line| translator.row(line, true)).collect::<Outcome<_>>()?;
    sheet.actions =
        actions.iter().map(|line| translator.row(line, false)).collect::<Outcome<_>>()?;
    for (index, (row, line)) in sheet.conditions.iter().zip(&outline.lines).enumerate() {
        if let Some(earlier) =
            sheet.conditions[..index].iter().position(|other| other.stub == row.stub)
        {
            return Err(line.stub.error(&format!(
                "`{}` is the condition of {} again",
                row.stub,
                outline.lines[earlier].stub.name()
            )));
        }
    }
    let is_counting = |cells: &Vec<Cell>| {
        !is_exact && (1..).zip(cells).all(|(number, cell)| cell.text == number.to_string())
    };
    let name = |cell: &Cell| match cell.text.as_str() {
        "" | "-" => "-".to_owned(),
        text if is_cell(text)
            && !text.starts_with(['(', '!', '-', '?'])
            && !text.contains("::") =>
        {
            text.to_owned()
        }
        text => format!("{text:?}"),
    };
    let names = outline.names.filter(|cells| !is_counting(cells));
    sheet.names = names.map(|cells| SheetRow {
        cells: cells.iter().map(name).collect(),
        stub: "@rule".to_owned(),
    });
    sheet.comments.extend(outline.remarks);
    if !is_exact {
        let stubs = |rows: &[SheetRow]| {
            rows.iter().map(|row| format!("`{}`", row.stub)).collect::<Vec<_>>().join(", ")
        };
        diagnostics::note(&format!(
            "read the conditions {}, and the actions {}",
            stubs(&sheet.conditions),
            stubs(&sheet.actions)
        ));
    }
    Ok(sheet)
}
