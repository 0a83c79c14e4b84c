//! Writes the rows of a table anew, in parts.
//!
//! ```text
//! y n - | a             y n | a
//! - - y | b     becomes ====|==    and then    y | b
//! ======|====                                  ==|====
//! - - x | f()                                  x | f()
//! ```
//!
//! `grid` reads the rows with their comments, `breaks` says where each part starts, and `draw`
//! picks the rows of each part and writes them.

mod breaks;
mod draw;
mod grid;

use std::ops::Range;

use self::grid::{Grid, line_width};
use super::layout::{Edit, Layout};
use super::{Listing, Repair};
use crate::ids::ColumnId;
use crate::source::File;
use crate::source::lines::{is_blank, is_options};

/// A line that is too wide, or that keeps its table from being written anew.
#[derive(Debug)]
pub struct Misfit {
    /// Its number.
    pub line: usize,
    /// What is wrong, and what would help.
    pub reason: String,
}

impl Misfit {
    fn new(file: &File, (offset, reason): (usize, String)) -> Self {
        Self { line: file.line_number(u32::try_from(offset).unwrap_or(u32::MAX)), reason }
    }
}

/// The edits that make a table at most `limit` wide. What they cannot mend goes to `misfits`.
pub(super) fn fit(
    file: &File,
    listing: &Listing,
    limit: usize,
    misfits: &mut Vec<Misfit>,
) -> Vec<Edit> {
    let text = file.text();
    let (Some(layout), Some(sheet)) = (&listing.layout, &listing.sheet) else { return Vec::new() };
    let rows = rows_extent(layout);
    let fits = widest(text, rows.clone()) <= limit;
    let mut edits = layout.aligned(text);
    let mut are_rows_settled = true;
    if !fits || layout.parts.len() > 1 {
        let drawn = Grid::read(text, layout, sheet).and_then(|grid| {
            let starts = breaks::choose(&grid, limit)?;
            Ok((grid.region.clone(), draw::parts(&grid, &starts, limit)))
        });
        match drawn {
            Ok((region, new)) => {
                are_rows_settled = text[region.clone()] == new;
                edits = vec![(region, new)];
            }
            Err(_) if fits => {}
            Err(obstacle) => {
                are_rows_settled = false;
                misfits.push(Misfit::new(file, obstacle));
            }
        }
    }
    for (start, line) in lines(text, listing.body.clone()) {
        let is_row = start < rows.end && rows.start < start + line.len();
        if line_width(line) > limit && (are_rows_settled || !is_row) {
            misfits.push(Misfit::new(file, (start, too_wide(line, limit))));
        }
    }
    edits
}

/// The edits of a repair. Each part keeps its number of columns, and the last takes the new ones.
pub(super) fn repair(file: &File, listing: &Listing, repair: &Repair) -> Result<Vec<Edit>, Misfit> {
    let text = file.text();
    let (Some(layout), Some(sheet)) = (&listing.layout, &listing.sheet) else {
        return Ok(Vec::new());
    };
    if let [whole] = &layout.parts[..] {
        return Ok(whole.rearranged(text, &repair.order, &repair.added));
    }
    // A column that moves may need rows that its new part leaves out.
    let mut grid =
        Grid::read(text, layout, sheet).map_err(|obstacle| Misfit::new(file, obstacle))?;
    grid.rearrange(&repair.order, &repair.added);
    let new = draw::parts(&grid, &grid.starts, widest(text, rows_extent(layout)));
    Ok(vec![(grid.region, new)])
}

/// The edits that take out a column which is a part by itself.
pub(super) fn without_part(
    file: &File,
    listing: &Listing,
    column: ColumnId,
) -> Result<Vec<Edit>, Misfit> {
    let text = file.text();
    let (Some(layout), Some(sheet)) = (&listing.layout, &listing.sheet) else {
        return Ok(Vec::new());
    };
    if layout.parts.len() == 1 {
        return Ok(Vec::new());
    }
    let mut grid =
        Grid::read(text, layout, sheet).map_err(|obstacle| Misfit::new(file, obstacle))?;
    grid.remove_part(column.index());
    let new = draw::parts(&grid, &grid.starts, widest(text, rows_extent(layout)));
    Ok(vec![(grid.region, new)])
}

fn rows_extent(layout: &Layout) -> Range<usize> {
    let start = layout.parts.first().map_or(0, |part| part.extent().start);
    start..layout.parts.last().map_or(0, |part| part.extent().end)
}

/// The whole lines in which `range` has more than blanks, each with its offset.
fn lines(text: &str, range: Range<usize>) -> impl Iterator<Item = (usize, &str)> {
    let first = range.end - text[range.clone()].trim_start_matches(is_blank).len();
    let end = range.start + text[range].trim_end_matches(is_blank).len();
    let mut next = text[..first].rfind('\n').map_or(0, |before| before + 1);
    let located = text[next..].split('\n').map(move |line| {
        let start = next;
        next += line.len() + 1;
        (start, line)
    });
    located.take_while(move |&(start, _)| start < end)
}

fn widest(text: &str, range: Range<usize>) -> usize {
    lines(text, range).map(|(_, line)| line_width(line)).max().unwrap_or(0)
}

fn too_wide(line: &str, limit: usize) -> String {
    let (what, help) = if line.trim_start_matches(is_blank).starts_with('@') {
        ("directive", "make it several, or break it inside brackets")
    } else if is_options(line) {
        ("line of options", "make it several `#![dectab(...)]` lines, or break it inside brackets")
    } else {
        ("line", "break it by hand")
    };
    format!("this {what} is {} wide, and the limit is {limit}: {help}", line_width(line))
}
