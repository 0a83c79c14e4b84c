//! Reads the visible worksheets of an xlsx or ods file, whose fields hold more than text.
//!
//! Someone who types `1-5` gets the fifth of January, so a date is refused. So is a formula that
//! failed or never ran.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{Data, DataRef, Range, Reader, SheetType, SheetVisible, Sheets, Xlsx};
use dectab_io::xml;
use zip::ZipArchive;

use super::grid::{Address, Field, Grid, GridBuilder, MOST_FIELDS};
use super::merges;

const MOST_UNPACKED_BYTES: u64 = 256 << 20;

type Bytes<'a> = Cursor<&'a [u8]>;

pub fn read(bytes: &[u8]) -> Result<Vec<Grid>, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    check_unpacked_size(&mut archive)?;
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(broken)?;
    let ods_text = ods_text(&mut archive);
    let ods_xml = ods_text.as_deref().and_then(|text| xml::parse(text).ok());
    let worksheets = visible_worksheets(&workbook);
    worksheets.into_iter().map(|name| worksheet(&mut workbook, ods_xml.as_ref(), name)).collect()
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

/// Only an ods file has this, and it holds all worksheets.
fn ods_text(archive: &mut ZipArchive<Bytes>) -> Option<String> {
    std::io::read_to_string(archive.by_name("content.xml").ok()?).ok()
}

fn visible_worksheets(workbook: &Sheets<Bytes>) -> Vec<String> {
    workbook
        .sheets_metadata()
        .iter()
        .filter(|tab| tab.visible == SheetVisible::Visible && tab.typ == SheetType::WorkSheet)
        .map(|tab| tab.name.clone())
        .collect()
}

fn worksheet(
    workbook: &mut Sheets<Bytes>,
    ods_xml: Option<&xml::Document>,
    name: String,
) -> Result<Grid, String> {
    let mut builder = GridBuilder::default();
    let merges = if let Sheets::Xlsx(xlsx) = workbook {
        add_xlsx_fields(xlsx, &name, &mut builder)?;
        xlsx.merge_cells_by_sheet_name(&name).map_err(broken)?
    } else {
        add_range(&workbook.worksheet_range(&name).map_err(broken)?, &mut builder)?;
        ods_xml.map_or(Vec::new(), |ods_xml| merges::in_ods(ods_xml, &name))
    };
    let mut grid = builder.finish(name)?;
    for merge in merges {
        merges::spread(&mut grid, merge.start.into(), merge.end.into());
    }
    Ok(grid)
}

/// One by one, since a stray field far away would make a range of the whole worksheet huge.
fn add_xlsx_fields(
    xlsx: &mut Xlsx<Bytes>,
    name: &str,
    builder: &mut GridBuilder,
) -> Result<(), String> {
    let mut blanks = HashSet::new();
    let mut reader = xlsx.worksheet_cells_reader(name).map_err(broken)?;
    while let Some(stored) = reader.next_cell().map_err(broken)? {
        let address = Address::from(stored.get_position());
        if *stored.get_value() == DataRef::Empty && blanks.len() < MOST_FIELDS {
            blanks.insert(address);
        }
        builder.add(field(&stored.get_value().clone().into(), address)?)?;
    }
    drop(reader);
    let mut reader = xlsx.worksheet_cells_reader(name).map_err(broken)?;
    while let Some(formula) = reader.next_formula().map_err(broken)? {
        let address = Address::from(formula.get_position());
        if !formula.get_value().is_empty() && blanks.contains(&address) {
            return Err(address.error(
                "its formula has no stored value; open and save the file in a spreadsheet program",
            ));
        }
    }
    Ok(())
}

fn add_range(range: &Range<Data>, builder: &mut GridBuilder) -> Result<(), String> {
    let corner = Address::from(range.start().unwrap_or_default());
    for (down, across, data) in range.used_cells() {
        let address = Address { down: corner.down + down, across: corner.across + across };
        builder.add(field(data, address)?)?;
    }
    Ok(())
}

fn field(data: &Data, address: Address) -> Result<Field, String> {
    let is_number = match data {
        Data::Int(_) | Data::Float(_) => true,
        Data::String(_) | Data::Bool(_) | Data::Empty => false,
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
            return Err(address.error(
                "this is a date or a time; if it was typed as a range, format the cell as text",
            ));
        }
        Data::Error(error) => return Err(address.error(&format!("its formula gives `{error}`"))),
    };
    Ok(Field { is_number, ..Field::new(&data.to_string(), address) })
}
