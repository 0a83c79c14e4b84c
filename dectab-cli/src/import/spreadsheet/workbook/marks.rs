//! A workbook says some things by how fields look: they are merged, hidden, struck through or
//! parted by double lines.
//!
//! `Member | yes | no (two wide)` is read as `Member | yes | no | no`. A rule that is hidden or
//! struck through is left out, and named.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use calamine::Dimensions;

use crate::diagnostics;
use crate::import::spreadsheet::grid::{Address, Field, Grid, MOST_FIELDS, filled};
use crate::import::spreadsheet::labels;
use crate::import::spreadsheet::look::{Look, is_date};

#[derive(Default)]
pub struct Marks {
    pub merges: Vec<Dimensions>,
    pub hidden_rows: Vec<RangeInclusive<u32>>,
    pub hidden_columns: Vec<RangeInclusive<u32>>,
    pub styles: Vec<(Dimensions, Style)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Style {
    pub strike: Strike,
    /// Whether the left, right, top and bottom borders are double.
    pub double: [bool; 4],
    /// Whether a date in it lacks its day or its year.
    pub shortens_dates: bool,
    /// Whether it shows a number as a range.
    pub shows_range: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Strike {
    #[default]
    None,
    Part,
    Whole,
}

/// Whether a number format shows only a part of a date, as `d-mmm` does.
pub fn shortens_dates(format: &str) -> bool {
    let format = format.to_lowercase();
    format.contains('m') && format.contains('d') != format.contains('y')
}

/// Whether a number format shows 18 as a range, as `"under "0` and `0"+"` do.
pub fn shows_range(format: &str) -> bool {
    // Square brackets hold a colour, a locale or a condition.
    let visible: String = format
        .split('[')
        .map(|piece| piece.split_once(']').map_or(piece, |(_, after)| after))
        .collect();
    visible.replace(['"', '\\'], "").split(';').any(|section| {
        let Some((before, _)) = section.split_once(['0', '#']) else { return false };
        let after = section.rsplit(['0', '#']).next().unwrap_or_default();
        [format!("{before}1"), format!("1{after}")]
            .iter()
            .any(|shown| Look::of(shown) == Look::Range)
    })
}

impl Marks {
    pub fn add_style(&mut self, area: Dimensions, style: Style) {
        if style != Style::default() {
            self.styles.push((area, style));
        }
    }

    pub fn apply(self, mut grid: Grid, keeps_hidden: bool) -> Result<Grid, String> {
        let areas = self.merges.iter().chain(self.styles.iter().map(|(area, _)| area));
        let mut marked = areas.flat_map(|&area| addresses(&grid, area));
        if marked.nth(2 * MOST_FIELDS).is_some() {
            return Err(super::broken("its merged cells overlap"));
        }
        let mut struck = HashSet::new();
        for &(area, style) in &self.styles {
            for address in addresses(&grid, area) {
                draw_lines(&mut grid, address, style.double);
                let field = &mut grid.records[address.down][address.across];
                if style.shortens_dates && is_date(&field.text) {
                    field.flaw = Some("is stored as a date, but may have been typed as a range");
                }
                if style.shows_range && field.is_number {
                    field.flaw = Some("is stored as a number, but its format shows it as a range");
                }
                if style.strike != Strike::None && !keeps_hidden && !field.is_empty() {
                    field.flaw = Some("has text that is struck through, which `--hidden` reads");
                    struck.extend((style.strike == Strike::Whole).then_some(address));
                }
            }
        }
        for &merge in &self.merges {
            spread(&mut grid, merge);
        }
        if !keeps_hidden {
            self.leave_out(&mut grid, &struck);
        }
        Ok(grid)
    }

    fn leave_out(&self, grid: &mut Grid, struck: &HashSet<Address>) {
        let rows = grid.records.iter().map(|record| record.iter().collect());
        let rows = kept(grid, rows, &self.hidden_rows, struck, |address| {
            format!("row {}", address.down.index() + 1)
        });
        let width = grid.records.first().map_or(0, |record| record.raw.len());
        let columns =
            (0..width).map(|at| grid.records.iter().map(|record| &record.raw[at]).collect());
        let columns = kept(grid, columns, &self.hidden_columns, struck, |address| {
            format!("column {}", address.to_string().trim_end_matches(char::is_numeric))
        });
        // A double line moves on to what is kept.
        for (down, &is_row_kept) in rows.iter().enumerate() {
            for (across, &is_column_kept) in columns.iter().enumerate() {
                let lines = grid.records.raw[down].raw[across].double_lines;
                let passed =
                    [false, lines.left && !is_column_kept, false, lines.above && !is_row_kept];
                let address = grid.records.raw[down].raw[across].address;
                draw_lines(grid, address, passed);
            }
        }
        retain(&mut grid.records.raw, &rows);
        for record in &mut grid.records {
            retain(&mut record.raw, &columns);
        }
    }
}

fn retain<Item>(items: &mut Vec<Item>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

/// Whether each of the rows or columns stays. The others are named.
fn kept<'a>(
    grid: &Grid,
    lines: impl Iterator<Item = Vec<&'a Field>>,
    hidden: &[RangeInclusive<u32>],
    struck: &HashSet<Address>,
    name: impl Fn(Address) -> String,
) -> Vec<bool> {
    let mut hidden = hidden.to_vec();
    hidden.sort_by_key(|range| *range.start());
    let mut hidden = hidden.into_iter().peekable();
    let stays = |(at, line): (u32, Vec<&Field>)| {
        while hidden.next_if(|range| *range.end() < at).is_some() {}
        let is_hidden = hidden.peek().is_some_and(|range| range.contains(&at));
        if !is_hidden && !is_struck(&line, struck) {
            return true;
        }
        if let Some(first) = line.iter().find(|field| !field.is_empty()) {
            let cause = if is_hidden { "hidden" } else { "struck through" };
            diagnostics::warn(&grid.error(format!(
                "{}, which starts with `{}`, is {cause}, and is left out; `--hidden` reads it",
                name(first.address),
                first.text
            )));
        }
        false
    };
    (0..).zip(lines).map(stays).collect()
}

/// People leave dashes, the rule's number, and fields that are merged with others as they are.
fn is_struck(line: &[&Field], struck: &HashSet<Address>) -> bool {
    let own = line.iter().filter(|field| field.is_own());
    let (gone, left): (Vec<&Field>, Vec<&Field>) =
        own.partition(|field| struck.contains(&field.address));
    let is_number = |field: &Field| {
        labels::is_numbering(&field.text)
            && line
                .iter()
                .find(|first| !first.is_empty())
                .is_some_and(|first| first.address == field.address)
    };
    gone.len() > 1
        && left.iter().all(|field| Look::of(&field.text) == Look::Dash || is_number(field))
}

/// Those of `area` that are in the grid.
fn addresses(grid: &Grid, area: Dimensions) -> impl Iterator<Item = Address> + use<> {
    let bound = |length: usize, last: u32| {
        u32::try_from(length).unwrap_or(u32::MAX).min(last.saturating_add(1))
    };
    let width = grid.records.first().map_or(0, |record| record.raw.len());
    let across = area.start.1..bound(width, area.end.1);
    let height = if across.is_empty() { 0 } else { grid.records.len() };
    (area.start.0..bound(height, area.end.0))
        .flat_map(move |down| across.clone().map(move |across| Address::from((down, across))))
}

fn draw_lines(grid: &mut Grid, address: Address, [left, right, top, bottom]: [bool; 4]) {
    for (down, across, left, above) in
        [(0, 0, left, top), (0, 1, right, false), (1, 0, false, bottom)]
    {
        let record = grid.records.get_mut(address.down + down);
        if let Some(field) = record.and_then(|record| record.get_mut(address.across + across)) {
            field.double_lines.left |= left;
            field.double_lines.above |= above;
        }
    }
}

/// Copies the first field of `merge` over the rest. A title or a heading stays one field.
fn spread(grid: &mut Grid, merge: Dimensions) {
    let first = Address::from(merge.start);
    let Some(record) = grid.records.get(first.down) else { return };
    let Some(merged) = record.get(first.across).cloned() else { return };
    let is_first = record.iter().take(first.across.index()).all(Field::is_empty);
    let is_title = is_first && filled(record).nth(1).is_none();
    if is_title || labels::heading(&merged.text).is_some() {
        return;
    }
    for address in addresses(grid, merge) {
        let field = &mut grid.records[address.down][address.across];
        *field = Field { address, double_lines: field.double_lines, ..merged.clone() };
    }
}
