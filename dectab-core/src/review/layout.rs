//! Edits the cells of a table in place, and leaves every other byte of its file alone.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::ids::ColumnId;
use crate::source::Location;
use crate::source::lines::is_blank;
use crate::syntax::{Draft, Part, PartRow, Row, subject};

/// Where the pieces of a table stand in its file.
pub(super) struct Layout {
    pub parts: Vec<PartLayout>,
    /// For each row of the table, what makes it one row in all parts.
    pub subjects: Vec<String>,
    pub directives: Vec<Range<usize>>,
}

pub(super) struct PartLayout {
    pub columns: Range<usize>,
    /// The rows that it has, from the top.
    pub rows: Vec<RowLayout>,
    pub divider: Range<usize>,
}

pub(super) struct RowLayout {
    /// Among all rows of the table.
    pub position: usize,
    pub cells: Vec<Range<usize>>,
    pub stub: Range<usize>,
    /// The end of its label, or else of its stub.
    pub end: usize,
}

pub(super) type Edit = (Range<usize>, String);

pub(super) fn range(location: Location) -> Range<usize> {
    match location {
        Location::Text { start, end } => start as usize..end as usize,
        Location::Tokens { .. } => 0..0,
    }
}

/// The columns that `text` takes in a terminal.
#[must_use]
pub fn width(text: &str) -> usize {
    text.width()
}

/// Each cell with spaces after it, up to its width and one more.
pub(super) fn pad<'a>(cells: impl Iterator<Item = &'a str>, widths: &[usize]) -> String {
    let mut text = String::new();
    for (cell, most) in cells.zip(widths) {
        text.push_str(cell);
        text.extend(std::iter::repeat_n(' ', most + 1 - width(cell)));
    }
    text
}

/// The blanks before `at`, if nothing else stands before it in its line.
pub(super) fn indent(text: &str, at: usize) -> Option<Range<usize>> {
    let before = text[..at].trim_end_matches(|blank| blank != '\n' && is_blank(blank));
    (before.is_empty() || before.ends_with('\n')).then_some(before.len()..at)
}

impl Layout {
    pub fn of(draft: &Draft) -> Self {
        let rows: Vec<&Row> =
            draft.names.iter().chain(&draft.conditions).chain(&draft.actions).collect();
        let part = |part: &Part| {
            let row = |row: &PartRow| {
                let cells = &rows[row.position].cells[part.columns.clone()];
                RowLayout {
                    position: row.position,
                    cells: cells.iter().map(|cell| range(cell.location)).collect(),
                    stub: range(row.stub),
                    end: range(row.extent).end,
                }
            };
            PartLayout {
                columns: part.columns.clone(),
                rows: part.rows.iter().map(row).collect(),
                divider: range(part.divider),
            }
        };
        Self {
            parts: draft.parts.iter().map(part).collect(),
            subjects: rows.iter().map(|row| subject(row)).collect(),
            directives: draft
                .directives
                .iter()
                .map(|directive| range(directive.location))
                .collect(),
        }
    }

    /// Aligns each part by itself.
    pub fn aligned(&self, text: &str) -> Vec<Edit> {
        self.parts.iter().flat_map(|part| part.aligned(text)).collect()
    }
}

impl PartLayout {
    /// From its first cell to the end of its last row.
    pub fn extent(&self) -> Range<usize> {
        let start = self.rows.first().map_or(usize::MAX, |row| row.cells[0].start);
        let end = self.rows.last().map_or(0, |row| row.end);
        start.min(self.divider.start)..end.max(self.divider.end)
    }

    /// From the start of the row's line to its stub, if only cells, blanks and the `|` stand there.
    pub fn plain_cells(text: &str, cells: &[Range<usize>]) -> Option<Range<usize>> {
        let start = indent(text, cells.first()?.start)?.start;
        let after_bar = text[cells.last()?.end..].trim_start_matches(is_blank).strip_prefix('|')?;
        let end = text.len() - after_bar.trim_start_matches(is_blank).len();
        let is_gap = |pair: &[Range<usize>]| {
            text.get(pair[0].end..pair[1].start).is_some_and(|gap| gap.chars().all(is_blank))
        };
        (cells.windows(2).all(is_gap) && !text[start..end].contains('\n')).then_some(start..end)
    }

    fn aligned(&self, text: &str) -> Vec<Edit> {
        let rows = self.rows.iter().map(|row| &row.cells);
        let plain = rows.filter_map(|cells| Some((Self::plain_cells(text, cells)?, cells)));
        let plain: Vec<_> = plain.collect();
        let Some((first, first_cells)) = plain.first() else { return Vec::new() };
        let margin = &text[first.start..first_cells[0].start];
        let widest = |column: usize| {
            plain.iter().map(|(_, cells)| width(&text[cells[column].clone()])).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..first_cells.len()).map(widest).collect();
        let row = |(part, cells): &(Range<usize>, &Vec<Range<usize>>)| {
            (
                part.clone(),
                format!("{margin}{}| ", pad(cells.iter().map(|cell| &text[cell.clone()]), &widths)),
            )
        };
        let mut edits: Vec<Edit> = plain.iter().map(row).collect();
        if let Some(blanks) = indent(text, self.divider.start) {
            let bar =
                text[self.divider.clone()].find(['|', '+', '\n']).map(|at| self.divider.start + at);
            edits.push(
                match bar.filter(|&bar| {
                    !text[bar..].starts_with('\n') && !text[blanks.end..bar].contains('/')
                }) {
                    Some(bar) => (
                        blanks.start..bar,
                        format!(
                            "{margin}{}",
                            "=".repeat(widths.iter().sum::<usize>() + widths.len())
                        ),
                    ),
                    None => (blanks, margin.to_owned()),
                },
            );
        }
        edits
    }

    /// Puts the columns in `order`, and adds cells to each row. Comments between cells stay where they are.
    pub fn rearranged(&self, text: &str, order: &[ColumnId], added: &[Vec<String>]) -> Vec<Edit> {
        let mut edits = Vec::new();
        for (RowLayout { cells, .. }, added) in self.rows.iter().zip(added) {
            for (cell, source) in cells.iter().zip(order) {
                let space = |is_tight: bool| if is_tight { " " } else { "" };
                let after = space(!text[cell.end..].starts_with(is_blank));
                edits.push((
                    cell.clone(),
                    format!("{}{after}", &text[cells[source.index()].clone()]),
                ));
            }
            let end = cells[cells.len() - 1].end;
            edits.extend(added.iter().map(|cell| (end..end, format!(" {cell}"))));
        }
        edits
    }
}

pub(super) fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let mut edited = String::with_capacity(text.len());
    let mut done = 0;
    // A table in a cell of another table has edits inside that cell's, which are left out.
    for (range, new) in edits {
        if range.start >= done {
            edited.extend([&text[done..range.start], &new]);
            done = range.end;
        }
    }
    edited + &text[done..]
}
