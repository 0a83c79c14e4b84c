//! Reads the worksheets of an xlsx, xls or ods file, whose fields hold more than text.
//!
//! Someone who types `1-5` gets the fifth of January, so a date that shows no year is a flaw. So is
//! a formula that failed or never ran. Calamine gives the values, and a module for each format
//! gives the [`marks`].

mod marks;
mod ods;
mod xls;
mod xlsx;

use std::fmt::Display;
use std::io::{Cursor, Read};
use std::panic::{self, AssertUnwindSafe};

use calamine::{Data, Range, Reader, SheetType, SheetVisible, Sheets, Xls};
use dectab_io::xml;
use zip::ZipArchive;

use super::grid::{Address, Field, Grid, GridBuilder};
use super::look::is_date;
use crate::diagnostics;
use crate::import::hints::Hints;
use marks::Marks;

const MOST_UNPACKED_BYTES: u64 = 256 << 20;

type Bytes<'a> = Cursor<&'a [u8]>;
type Grids = Vec<Result<Grid, String>>;

pub fn read(bytes: &[u8], hints: &Hints) -> Result<Grids, String> {
    // Calamine panics on some damaged files.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let read = if bytes.starts_with(b"PK") { read_archive } else { read_xls };
    let grids = panic::catch_unwind(AssertUnwindSafe(|| read(bytes, hints)));
    panic::set_hook(hook);
    grids.unwrap_or_else(|_| Err(broken("it is damaged")))
}

fn read_archive(bytes: &[u8], hints: &Hints) -> Result<Grids, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    check_unpacked_size(&mut archive)?;
    match calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(broken)? {
        Sheets::Xlsx(mut workbook) => {
            let mut parts = xlsx::Parts::of(archive)?;
            grids(&mut workbook, hints, |workbook, _, name, builder| {
                parts.worksheet(workbook, name, builder)
            })
        }
        Sheets::Ods(mut workbook) => {
            let content = member(&mut archive, "content.xml")?;
            let content = xml::parse(&content).map_err(broken)?;
            grids(&mut workbook, hints, |workbook, _, name, builder| {
                add_range(&workbook.worksheet_range(name).map_err(broken)?, builder)?;
                Ok(ods::marks(&content, name))
            })
        }
        Sheets::Xls(_) | Sheets::Xlsb(_) => Err(broken("save it as .xlsx")),
    }
}

fn read_xls(bytes: &[u8], hints: &Hints) -> Result<Grids, String> {
    let stream = xls::stream(bytes)?;
    let mut marks = xls::marks(&stream)?;
    let mut workbook = Xls::new(xls::repacked(&stream).map_err(broken)?).map_err(broken)?;
    grids(&mut workbook, hints, |workbook, index, name, builder| {
        add_range(&workbook.worksheet_range(name).map_err(broken)?, builder)?;
        let merges = workbook.merge_cells_by_sheet_name(name).map_err(broken)?;
        Ok(Marks { merges, ..marks.get_mut(index).map(std::mem::take).unwrap_or_default() })
    })
}

/// The worksheets that are wanted. `fill` gets the place and the name of each.
fn grids<Source: Read + std::io::Seek, Workbook: Reader<Source>>(
    workbook: &mut Workbook,
    hints: &Hints,
    mut fill: impl FnMut(&mut Workbook, usize, &str, &mut GridBuilder) -> Result<Marks, String>,
) -> Result<Grids, String> {
    let tabs = workbook.sheets_metadata().to_vec();
    let mut grids = Vec::new();
    for (index, tab) in tabs.iter().enumerate().filter(|(_, tab)| tab.typ == SheetType::WorkSheet) {
        let name = &tab.name;
        match &hints.sheet {
            Some(wanted) if wanted.to_lowercase() != name.to_lowercase() => continue,
            None if tab.visible != SheetVisible::Visible && !hints.hidden => {
                diagnostics::warn(&format!(
                    "worksheet `{name}` is hidden, and is left out; `--hidden` reads it"
                ));
                continue;
            }
            _ => {}
        }
        let mut builder = GridBuilder::default();
        let grid = fill(workbook, index, name, &mut builder)
            .and_then(|marks| marks.apply(builder.finish(name.clone())?, hints.hidden));
        grids.push(grid.map_err(|error| format!("worksheet `{name}`, {error}")));
    }
    if let Some(wanted) = hints.sheet.as_ref().filter(|_| grids.is_empty()) {
        let names: Vec<String> = tabs.iter().map(|tab| format!("`{}`", tab.name)).collect();
        return Err(format!("there is no worksheet `{wanted}`, but {}", names.join(", ")));
    }
    Ok(grids)
}

fn broken(error: impl Display) -> String {
    format!("this is no workbook that can be read: {error}")
}

fn check_unpacked_size(archive: &mut ZipArchive<Bytes>) -> Result<(), String> {
    let mut room = MOST_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(broken)?;
        let size =
            std::io::copy(&mut member.take(room + 1), &mut std::io::sink()).map_err(broken)?;
        if size > room {
            return Err(format!(
                "unpacked, it is larger than the limit of {} MiB",
                MOST_UNPACKED_BYTES >> 20
            ));
        }
        room -= size;
    }
    Ok(())
}

fn member(archive: &mut ZipArchive<Bytes>, name: &str) -> Result<String, String> {
    let mut bytes = Vec::new();
    archive.by_name(name).map_err(broken)?.read_to_end(&mut bytes).map_err(broken)?;
    xml::decode(&bytes).map_err(broken)
}

/// In any namespace.
fn attribute<'a>(node: xml::Node<'a, '_>, name: &str) -> Option<&'a str> {
    Some(node.attributes().find(|attribute| attribute.name() == name)?.value())
}

/// The elements of that name in `node`, at any depth.
fn elements<'a, 'i>(
    node: xml::Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = xml::Node<'a, 'i>> {
    node.descendants().filter(move |inner| inner.tag_name().name() == name)
}

fn add_range(range: &Range<Data>, builder: &mut GridBuilder) -> Result<(), String> {
    let corner = Address::from(range.start().unwrap_or_default());
    for (down, across, data) in range.used_cells() {
        let address = Address { down: corner.down + down, across: corner.across + across };
        builder.add(field(data, address))?;
    }
    Ok(())
}

fn field(data: &Data, address: Address) -> Field {
    let text = match data {
        // A spreadsheet shows 15 digits, so that 0.1 + 0.2 is 0.3.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::DateTime(moment) if moment.is_datetime() && moment.as_f64().fract() == 0.0 => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        _ => data.to_string(),
    };
    let flaw = match data {
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) if !is_date(&text) => {
            Some("is stored for a time, which is not read")
        }
        Data::Error(_) => Some("is what its formula gives"),
        _ => None,
    };
    let is_number = matches!(data, Data::Int(_) | Data::Float(_));
    Field { is_number, flaw, ..Field::new(&text, address) }
}
