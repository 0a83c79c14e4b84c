//! Picks the rows that each part shows, and writes the parts.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use super::breaks::ranges;
use super::grid::{Grid, line_width};
use crate::review::layout::pad;
use crate::syntax::joined_order;

/// A part that is being laid out.
struct Sketch {
    columns: Range<usize>,
    /// The width that its cells leave.
    room: usize,
    rows: BTreeSet<usize>,
}

impl Sketch {
    fn show(&mut self, grid: &Grid, row: usize) {
        self.rows.extend(&grid.rows[row].twins);
    }

    fn has_room(&self, grid: &Grid, row: usize) -> bool {
        grid.overhead(row, false) <= self.room
    }
}

/// The text for the grid's region. A label is repeated where its line stays within `limit`.
pub(super) fn parts(grid: &Grid, starts: &[usize], limit: usize) -> String {
    let widths = grid.widths();
    let homes = grid.homes(&widths, limit);
    let empty = |columns: Range<usize>| {
        let cells: usize = widths[columns.clone()].iter().map(|width| width + 1).sum();
        Sketch { columns, room: limit.saturating_sub(cells), rows: BTreeSet::new() }
    };
    let mut parts: Vec<Sketch> = ranges(starts, widths.len()).map(empty).collect();
    for (row, &home) in homes.iter().enumerate() {
        for column in grid.demands(row, home) {
            parts[starts.partition_point(|&start| start <= column) - 1].show(grid, row);
        }
    }
    for part in &mut parts {
        if part.rows.range(grid.conditions.clone()).next().is_none() {
            let row = grid.conditions.clone().find(|&row| part.has_room(grid, row));
            part.show(grid, row.unwrap_or(grid.conditions.start));
        }
    }
    keep_order(grid, &mut parts, &grid.conditions);
    keep_order(grid, &mut parts, &(grid.conditions.end..grid.rows.len()));

    let mut text = String::new();
    for part in &parts {
        if let Some(heading) = grid.headings.get(&part.columns.start) {
            text.push_str(heading);
        } else if part.columns.start > 0 {
            let _ = write!(text, "\n{}@continue{}\n\n", grid.margin, grid.terminator);
        }
        write_part(&mut text, grid, part, &widths[part.columns.clone()], &homes, limit);
    }
    text.pop();
    text
}

/// Adds rows of only `-` until the parts, once joined, have the rows of `band` in their order.
fn keep_order(grid: &Grid, parts: &mut [Sketch], band: &Range<usize>) {
    loop {
        let shown = |part: &Sketch| part.rows.range(band.clone()).copied().collect();
        let order = joined_order(&parts.iter().map(shown).collect::<Vec<_>>());
        let Some((upper, lower)) = band.clone().zip(order).find(|(meant, found)| meant != found)
        else {
            return;
        };
        // No part has both yet. The narrower row has room in any part that shows the wider.
        let choices = parts.iter().enumerate().flat_map(|(index, part)| {
            let pairs = [(lower, upper), (upper, lower)].into_iter();
            let missing = pairs.filter(|(shown, _)| part.rows.contains(shown));
            missing.map(move |(_, row)| (!part.has_room(grid, row), index, row))
        });
        let Some((_, index, row)) = choices.min() else { return };
        parts[index].show(grid, row);
    }
}

fn write_part(
    text: &mut String,
    grid: &Grid,
    part: &Sketch,
    widths: &[usize],
    homes: &[usize],
    limit: usize,
) {
    let right_side = |row: usize| {
        let is_home = part.columns.contains(&homes[row]);
        grid.right_side(row, is_home || grid.overhead(row, true) <= part.room)
    };
    let line = |&row: &usize| {
        let cells = grid.rows[row].cells[part.columns.clone()].iter().map(String::as_str);
        (Some(row), format!("{}| {}", pad(cells, widths), right_side(row)))
    };
    let right_width = |&row: &usize| right_side(row).lines().next().map_or(0, line_width);
    let left = "=".repeat(widths.iter().sum::<usize>() + widths.len());
    let right = "=".repeat(1 + part.rows.iter().map(right_width).max().unwrap_or(0));
    let upper = part.rows.range(..grid.conditions.end).map(line);
    let lower = part.rows.range(grid.conditions.end..).map(line);
    for (row, line) in upper.chain([(None, format!("{left}|{right}"))]).chain(lower) {
        let mut line = format!("{}{line}", grid.margin);
        let mut has_comment = false;
        let comments = grid.comments.iter().filter(|comment| comment.row == row);
        for comment in comments.filter(|comment| part.columns.contains(&comment.column)) {
            let longer = format!("{line} {}", comment.text);
            if !comment.is_beside {
                text.push_str(&comment.text);
            } else if has_comment || longer.lines().last().map_or(0, line_width) > limit {
                let _ = writeln!(text, "{}{}", grid.margin, comment.text);
            } else {
                line = longer;
                has_comment = true;
            }
        }
        let _ = writeln!(text, "{line}");
    }
}
