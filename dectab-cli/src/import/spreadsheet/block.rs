//! A grid may hold several tables. A *block* is the records of one, and becomes one sheet.
//!
//! ```text
//! DecTabBegin Door      the first block
//! open,y,n
//! DecTabBegin Lamp      the second
//! lit,y,n
//! ```

use dectab_core::review::{Sheet, SheetRow};
use unicode_normalization::UnicodeNormalization;

use super::dialect::Dialect;
use super::grid::{Grid, Record, filled, only_field};
use super::labels::{self, Half};
use super::notation::Notation;
use super::{frame, halves, orientation, rows};
use crate::diagnostics;
use crate::import::hints::Hints;

pub fn split(grid: &Grid) -> Vec<&[Record]> {
    let begins = |record: &Record| {
        only_field(record).is_some_and(|field| labels::table_name(&field.text).is_some())
    };
    let is_preface = |block: &[Record]| {
        !begins(&block[0]) && block.iter().all(|record| filled(record).count() < 2)
    };
    let mut blocks: Vec<_> =
        grid.records.as_raw_slice().chunk_by(|_, next| !begins(next)).collect();
    if blocks.len() > 1 && is_preface(blocks[0]) {
        blocks.remove(0);
    }
    blocks
}

pub fn to_sheet(block: &[Record], hints: &Hints, notation: Notation) -> Result<Sheet, String> {
    let mut sheet = Sheet::default();
    let mut body = frame::take_off(block, &mut sheet);
    let dialect = Dialect::of(&body, notation);
    if !dialect.is_exact {
        compose_accents(&mut body);
    }
    refuse_second_table(&body)?;

    let outline = orientation::best_outline(&body, hints.stubs)?;
    let (conditions, actions) = halves::divide(&outline, hints.conditions)?;

    sheet.conditions = rows::of_half(&conditions, Half::Conditions, dialect)?;
    sheet.actions = rows::of_half(&actions, Half::Actions, dialect)?;
    rows::refuse_repeated(&sheet.conditions, &conditions)?;
    sheet.names = rows::of_names(&outline, dialect);
    sheet.comments.extend(outline.remarks);
    if !dialect.is_exact {
        tell_halves(&sheet);
    }
    Ok(sheet)
}

/// Some systems store an accent apart from its letter, which no one means in a value.
fn compose_accents(body: &mut [Record]) {
    for field in body.iter_mut().flatten().filter(|field| !field.text.is_ascii()) {
        field.text = field.text.nfc().collect();
    }
}

fn refuse_second_table(body: &[Record]) -> Result<(), String> {
    let mut headings = body
        .iter()
        .filter_map(only_field)
        .filter(|field| labels::heading(&field.text) == Some(Half::Actions));
    match headings.nth(1) {
        Some(second) => Err(second.error("this is a second heading for actions; give each table a sheet of its own, or a first row `DecTabBegin Name`")),
        None => Ok(()),
    }
}

fn tell_halves(sheet: &Sheet) {
    let stubs = |rows: &[SheetRow]| {
        rows.iter().map(|row| format!("`{}`", row.stub)).collect::<Vec<_>>().join(", ")
    };
    diagnostics::note(&format!(
        "read the conditions {}, and the actions {}",
        stubs(&sheet.conditions),
        stubs(&sheet.actions)
    ));
}
