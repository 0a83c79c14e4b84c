//! Reads tables from spreadsheets as people make them, which follow no one layout.
//!
//! *Row*, *column* and *cell* always mean those of a table. A spreadsheet has its own words, since
//! it may be turned on its side and holds more than the table:
//!
//! ```text
//!      A        B    C
//! 1    Shipping               a record of the frame
//! 2    Member?  yes  no       a record of the body, and with the stubs on the left a strip
//! 3    Greet    x             `x` is the field at the address B3, and looks like a tick
//! ```
//!
//! | from | to | in |
//! |---|---|---|
//! | a file | a [`grid`] of fields for each worksheet | [`open`], [`delimited`], [`workbook`] |
//! | a grid | a block of records for each table, and its body | [`block`], [`frame`] |
//! | a body | an outline of strips, in two halves | [`outline`], [`orientation`], [`halves`] |
//! | a strip | a row | [`rows`], [`stubs`], [`content`], [`cells`] |
//! | a grid in a layout of the DMN standard | a decision for each table | [`standard`] |
//!
//! Both ways share one grammar of cells: [`look`], [`numbers`], [`notation`] and [`words`].

mod block;
mod bounds;
mod cells;
mod content;
mod delimited;
mod dialect;
mod frame;
mod grid;
mod halves;
mod labels;
mod look;
mod notation;
mod numbers;
mod numeral;
mod open;
mod orientation;
mod outline;
mod rows;
mod settle;
mod standard;
mod strays;
mod strip;
mod stubs;
mod vocabulary;
mod words;
mod workbook;

use unicode_normalization::UnicodeNormalization;

use super::hints::Hints;
use super::imported::{Imported, Tables};
use grid::Grid;
use notation::Notation;

pub fn read(bytes: &[u8], hints: &Hints) -> Result<Tables, String> {
    let mut grids = open::grids(bytes, hints)?;
    grids.retain(|grid| !grid.as_ref().is_ok_and(|grid| grid.fields().all(grid::Field::is_empty)));
    let variables: Vec<String> = grids.iter().flatten().flat_map(open::variables).collect();
    if grids.len() > 1 {
        grids.retain(|grid| grid.as_ref().map_or(true, open::may_hold_table));
    }
    let mut tables = Vec::new();
    for grid in grids {
        match grid {
            Ok(grid) => tables.extend(of_grid(grid, hints, &variables)),
            Err(error) => tables.push(Err(error)),
        }
    }
    match &tables[..] {
        [] => Err("the file holds no table".to_owned()),
        [Err(error)] => Err(error.clone()),
        _ => Ok(tables),
    }
}

fn of_grid(mut grid: Grid, hints: &Hints, variables: &[String]) -> Tables {
    if open::is_drools(&grid) {
        return vec![Err(grid.error("this is a Drools sheet, whose rules are Java".to_owned()))];
    }
    let is_exported = dialect::is_exported(grid.records.as_raw_slice());
    if !is_exported {
        compose_accents(&mut grid);
    }
    settle::replacements(&mut grid, hints);
    let notation = Notation::of(&grid, hints.decimal);
    let mut tables = Vec::new();
    if !is_exported && hints.stubs.is_none() {
        tables = standard::read(&grid, hints, notation.for_feel(&grid), variables);
    }
    if tables.is_empty() {
        tables.extend(block::split(&grid).into_iter().map(|own| block::read(own, hints, notation)));
    }
    let finish = |table: Result<Imported, String>| {
        let mut table = table?;
        delimited::refuse_guessed_letters(&grid, &table.sheet)?;
        if table.title.is_empty() {
            table.title.clone_from(&grid.worksheet);
        }
        Ok(table)
    };
    tables.into_iter().map(|table| finish(table).map_err(|error| grid.error(error))).collect()
}

/// Some systems store an accent apart from its letter, which no one means in a value.
fn compose_accents(grid: &mut Grid) {
    for field in grid.records.iter_mut().flatten().filter(|field| !field.text.is_ascii()) {
        field.text = field.text.nfc().collect();
    }
}
