//! Tables as rows of a spreadsheet, with their stubs on the left.

use dectab_core::review::{Sheet, SheetRow};
use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Workbook, XlsxError};

use crate::formula_guard::guarded;
use crate::input::Input;
use crate::label_field::{self, STUBS};
use crate::{Choice, Fallible};

/// Tables with gaps or `?` cells are taken too, since those are what an expert is asked about.
pub fn of(source: &Input, choice: &Choice) -> Fallible<Vec<Sheet>> {
    let listings = source.listings(choice)?;
    let mut sheets = Vec::new();
    for listing in &listings {
        let mut sheet = listing
            .sheet
            .clone()
            .filter(|_| listing.is_well_formed())
            .ok_or_else(|| source.refuse(listing))?;
        if listings.len() > 1 {
            sheet.name.get_or_insert_with(|| format!("Line{}_{}", listing.line, sheets.len() + 1));
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

const DIVIDER: &str = "=====";

/// How many fields stand before a row's cells: its stub, and its label if any row has one.
fn margin(sheet: &Sheet) -> usize {
    1 + usize::from(sheet.rows().any(|row| row.stub_and_label().1.is_some()))
}

fn rows(sheet: &Sheet) -> Vec<Vec<String>> {
    let margin = margin(sheet);
    let single = |text: String| vec![text];
    let record = |stub: &str, label: String, cells: &[String]| {
        [&[stub.to_owned(), label][..margin], cells].concat()
    };
    let row = |row: &SheetRow| {
        let (stub, label) = row.stub_and_label();
        record(stub, label.as_deref().map(label_field::written).unwrap_or_default(), &row.cells)
    };
    let heading = label_field::HEADING.to_owned();
    let names = match &sheet.names {
        Some(names) => Some(record(names.stub_and_label().0, heading, &names.cells)),
        None => (margin > 1).then(|| record(STUBS, heading, &vec![String::new(); sheet.width()])),
    };
    let marker =
        |word: &'static str| sheet.name.iter().map(move |name| single(format!("{word} {name}")));
    let head = marker("DecTabBegin")
        .chain(sheet.description.iter().cloned().chain(sheet.options_line()).map(single));
    let upper = names.into_iter().chain(sheet.conditions.iter().map(row));
    let lower = sheet.actions.iter().map(row).chain(sheet.directives.iter().cloned().map(single));
    head.chain(upper)
        .chain([vec![DIVIDER.to_owned(); sheet.width() + margin]])
        .chain(lower)
        .chain(marker("DecTabEnd"))
        .collect()
}

pub fn separated(sheets: &[Sheet], delimiter: u8) -> Fallible<Vec<u8>> {
    let rows: Vec<Vec<String>> = sheets.iter().flat_map(rows).collect();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    // Without the byte-order mark, Excel reads the file in a legacy code page.
    let start = if rows.iter().flatten().all(|cell| cell.is_ascii()) { "" } else { "\u{FEFF}" };
    let mut builder = csv::WriterBuilder::new();
    // A program that splits at `;` must not find the start of a formula in the middle of a cell.
    let is_risky = rows.iter().flatten().any(|cell| cell.contains(';'));
    let quotes = if is_risky { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    let mut writer = builder
        .delimiter(delimiter)
        .terminator(csv::Terminator::CRLF)
        .quote_style(quotes)
        .from_writer(start.as_bytes().to_vec());
    for mut row in rows {
        row.resize(width, String::new());
        writer.write_record(row.into_iter().map(guarded)).map_err(|error| error.to_string())?;
    }
    writer.into_inner().map_err(|error| error.to_string())
}

pub fn workbook(sheets: &[Sheet]) -> Result<Vec<u8>, XlsxError> {
    // In a cell that is formatted as text, what a person types next is no formula either.
    let text = Format::new().set_num_format("@");
    let stub = text.clone().set_border(FormatBorder::Thin).set_border_color(Color::Silver);
    let cell = stub.clone().set_align(FormatAlign::Center);
    let band = cell.clone().set_bold().set_background_color(Color::RGB(0x00E8_ECF0));
    let mut workbook = Workbook::new();
    for (index, sheet) in sheets.iter().enumerate() {
        let worksheet = workbook.add_worksheet();
        // Excel takes 31 characters, and two names that differ only in case are one.
        let name: String = format!("{} {}", index + 1, sheet.name.as_deref().unwrap_or("Table"))
            .chars()
            .take(31)
            .collect();
        let margin = margin(sheet);
        worksheet.set_name(name)?.set_freeze_panes(0, if margin > 1 { 2 } else { 1 })?;
        let mut widths = vec![4; sheet.width() + margin];
        for (number, row) in (0..).zip(rows(sheet)) {
            for (column, value) in (0..).zip(&row) {
                let format = match row[0].as_str() {
                    _ if row.len() == 1 => &text,
                    DIVIDER | STUBS | "@rule" => &band,
                    _ if usize::from(column) < margin => &stub,
                    _ => &cell,
                };
                worksheet.write_string_with_format(number, column, value, format)?;
                let width = &mut widths[usize::from(column)];
                *width =
                    if row.len() > 1 { value.chars().count().clamp(*width, 80) } else { *width };
            }
        }
        for (column, width) in (0..).zip(widths) {
            worksheet.set_column_width(column, u8::try_from(width + 2).unwrap_or(u8::MAX))?;
        }
    }
    workbook.save_to_buffer()
}
