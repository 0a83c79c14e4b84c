//! The marks of an xls file, of which calamine tells only the merges.
//!
//! The file is a container with one stream of records. Their numbers and offsets are those of
//! \[MS-XLS\], section 2.4.

use std::collections::HashSet;
use std::io::{self, Cursor, Read, Write};

use calamine::Dimensions;
use cfb::{CompoundFile, Version};

use super::marks::{self, Marks, Strike, Style};
use super::{MOST_UNPACKED_BYTES, broken};
use crate::import::spreadsheet::grid::MOST_FIELDS;

const BOF: u16 = 0x809;
const BOUND_SHEET: u16 = 0x85;
const COL_INFO: u16 = 0x7D;
const DIMENSIONS: u16 = 0x200;
const EOF: u16 = 0xA;
const FILE_PASS: u16 = 0x2F;
const FONT: u16 = 0x31;
const FORMAT: u16 = 0x41E;
const ROW: u16 = 0x208;
const XF: u16 = 0xE0;
const BLANK: u16 = 0x201;
const MUL_BLANK: u16 = 0xBE;
const MUL_RK: u16 = 0xBD;
/// The records that hold the value of one field.
const VALUES: [u16; 7] = [0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E];

const ENCRYPTED: &str = "the workbook is encrypted: save it with no password";

pub fn stream(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut container = CompoundFile::open(Cursor::new(bytes)).map_err(broken)?;
    if container.exists("EncryptedPackage") {
        return Err(ENCRYPTED.to_owned());
    }
    let stream = container.open_stream("Workbook");
    let stream = stream.map_err(|_| broken("it is not of Excel 97 or later; save it as .xlsx"))?;
    let mut bytes = Vec::new();
    stream.take(MOST_UNPACKED_BYTES).read_to_end(&mut bytes).map_err(broken)?;
    Ok(bytes)
}

/// A sound container for `stream`, so that calamine meets no damaged one.
pub fn repacked(stream: &[u8]) -> io::Result<Cursor<Vec<u8>>> {
    let mut container = CompoundFile::create_with_version(Version::V3, Cursor::new(Vec::new()))?;
    container.create_stream("Workbook")?.write_all(stream)?;
    container.flush()?;
    Ok(Cursor::new(container.into_inner().into_inner()))
}

/// For each sheet, in their order.
pub fn marks(stream: &[u8]) -> Result<Vec<Marks>, String> {
    let mut struck_fonts = Vec::new();
    // `d-mmm` and `mmm-yy` are built in.
    let mut short_dates = HashSet::from([16, 17]);
    let mut ranges = HashSet::new();
    let mut styles = Vec::new();
    let mut starts = Vec::new();
    for (kind, data) in records(stream) {
        match kind {
            FILE_PASS => return Err(ENCRYPTED.to_owned()),
            FONT => struck_fonts.push(word(data, 2) & 8 != 0),
            FORMAT => {
                // A format in UTF-16 has a zero after each letter of ASCII.
                let format =
                    String::from_utf8_lossy(data.get(5..).unwrap_or(&[])).replace('\0', "");
                short_dates.extend(marks::shortens_dates(&format).then(|| word(data, 0)));
                ranges.extend(marks::shows_range(&format).then(|| word(data, 0)));
            }
            XF => {
                // No font has the number 4.
                let font = word(data, 0) - u32::from(word(data, 0) > 4);
                let is_struck = struck_fonts.get(font as usize) == Some(&true);
                styles.push(Style {
                    strike: if is_struck { Strike::Whole } else { Strike::None },
                    double: [0, 4, 8, 12].map(|shift| word(data, 10) >> shift & 15 == 6),
                    shows_range: ranges.contains(&word(data, 2)),
                    shortens_dates: short_dates.contains(&word(data, 2)),
                });
            }
            BOUND_SHEET => starts.push(long(data, 0) as usize),
            _ => {}
        }
    }
    if starts.iter().collect::<HashSet<_>>().len() < starts.len() {
        return Err(broken("two worksheets start at one place"));
    }
    starts.iter().map(|&start| worksheet(stream.get(start..).unwrap_or(&[]), &styles)).collect()
}

fn worksheet(stream: &[u8], styles: &[Style]) -> Result<Marks, String> {
    if records(stream).next().is_none_or(|(kind, _)| kind != BOF) {
        return Err(broken("a worksheet is missing"));
    }
    let mut marks = Marks::default();
    let mut height = 0;
    let mut width = 0;
    for (kind, data) in records(stream) {
        let down = word(data, 0);
        // The bytes that each field of the record takes, and how many fields it has.
        let (step, count) = match kind {
            MUL_RK => (6, data.len().saturating_sub(6) / 6),
            MUL_BLANK => (2, data.len().saturating_sub(6) / 2),
            _ => (0, usize::from(kind == BLANK || VALUES.contains(&kind))),
        };
        for (across, at) in (word(data, 2)..).zip(0..count) {
            let style = styles.get(word(data, 4 + at * step) as usize).copied();
            marks.add_style(
                Dimensions::new((down, across), (down, across)),
                style.unwrap_or_default(),
            );
            if kind != BLANK && kind != MUL_BLANK {
                height = height.max(down as usize + 1);
                width = width.max(across as usize + 1);
            }
        }
        match kind {
            ROW if word(data, 12) & 0x20 != 0 => marks.hidden_rows.push(down..=down),
            COL_INFO if word(data, 8) & 1 != 0 => marks.hidden_columns.push(down..=word(data, 2)),
            // Calamine reserves as much memory as this record asks for.
            DIMENSIONS if !is_possible_size(data) => {
                return Err(broken("a worksheet has an impossible size"));
            }
            _ => {}
        }
    }
    if height * width > MOST_FIELDS {
        return Err(format!("a sheet has more cells than the limit of {MOST_FIELDS}"));
    }
    Ok(marks)
}

fn is_possible_size(data: &[u8]) -> bool {
    data.len() == 14
        && (long(data, 0)..=0x1_0000).contains(&long(data, 4))
        && (word(data, 8)..=0x100).contains(&word(data, 10))
}

/// The kind and the data of each record, up to the first end of a part.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (&[low, high, ..], rest) = stream.split_first_chunk::<4>()?;
        let (data, rest) = rest.split_at_checked(word(stream, 2) as usize)?;
        stream = rest;
        Some((u16::from_le_bytes([low, high]), data))
    })
    .take_while(|&(kind, _)| kind != EOF)
}

/// Zero past the end.
fn word(data: &[u8], at: usize) -> u32 {
    data.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]).into())
}

fn long(data: &[u8], at: usize) -> u32 {
    word(data, at) | word(data, at + 2) << 16
}
