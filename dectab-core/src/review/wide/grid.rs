//! The rows of all parts of a table as one grid, each piece spelt as its author spelt it.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use crate::ids::ColumnId;
use crate::review::layout::{Layout, PartLayout, RowLayout, indent, width};
use crate::review::sheet::{Sheet, SheetRow};
use crate::source::lines::{after_comments, is_blank};

/// An offset in the file, and why the table cannot be written anew.
pub(super) type Obstacle = (usize, String);

pub(super) struct Grid {
    /// The whole lines from its first row to its last, without the last line end.
    pub region: Range<usize>,
    pub margin: String,
    /// What ends a row: `;` or nothing.
    pub terminator: &'static str,
    pub rows: Vec<GridRow>,
    /// The positions of the rows between the `@rule` row and the `=` line.
    pub conditions: Range<usize>,
    /// The first column of each part.
    pub starts: Vec<usize>,
    /// The lines before a part, by its first column, where they hold a comment.
    pub headings: BTreeMap<usize, String>,
    pub comments: Vec<Comment>,
}

#[derive(Default)]
pub(super) struct GridRow {
    pub cells: Vec<String>,
    /// For each cell, whether it is more than `-`.
    pub is_used: Vec<bool>,
    pub stub: String,
    /// With its ` as `, or empty.
    pub label: String,
    /// The rows that have its stub, itself among them. They can be told apart only side by side.
    pub twins: Vec<usize>,
    /// Where it is first written.
    pub offset: usize,
}

pub(super) struct Comment {
    /// `None` for the `=` line.
    pub row: Option<usize>,
    /// It goes to the part that has this column.
    pub column: usize,
    /// Whether it follows the row on its line. If not, it is whole lines above the row.
    pub is_beside: bool,
    pub text: String,
}

/// The width of a line, with tabs as rustfmt counts them.
pub(super) fn line_width(line: &str) -> usize {
    line.split('\t').map(width).sum::<usize>() + 4 * line.matches('\t').count()
}

impl Grid {
    pub fn read(text: &str, layout: &Layout, sheet: &Sheet) -> Result<Self, Obstacle> {
        let first_condition = usize::from(sheet.names.is_some());
        let blank = |row: &SheetRow| GridRow {
            cells: vec!["-".to_owned(); row.cells.len()],
            is_used: row.cells.iter().map(|cell| cell != "-").collect(),
            ..GridRow::default()
        };
        let mut grid = Self {
            region: 0..0,
            margin: String::new(),
            terminator: "",
            rows: sheet.rows().map(blank).collect(),
            conditions: first_condition..first_condition + sheet.conditions.len(),
            starts: Vec::new(),
            headings: BTreeMap::new(),
            comments: Vec::new(),
        };
        for part in &layout.parts {
            let above = part.rows.partition_point(|row| row.position < grid.conditions.end);
            let mut lines: Vec<Option<&RowLayout>> = part.rows.iter().map(Some).collect();
            lines.insert(above, None);
            for row in lines {
                grid.read_line(text, part, row)?;
            }
        }
        grid.find_twins(&layout.subjects);
        Ok(grid)
    }

    /// Takes a row or the `=` line, and the comments since the line before.
    fn read_line(
        &mut self,
        text: &str,
        part: &PartLayout,
        row: Option<&RowLayout>,
    ) -> Result<(), Obstacle> {
        let own = row.map_or(part.divider.clone(), |row| row.cells[0].start..row.end);
        let obstacle = |fault: &str| {
            let name = row.map_or("the `=` line".to_owned(), |row| {
                format!("the row `{}`", text[row.stub.clone()].lines().next().unwrap_or_default())
            });
            (own.start, format!("{name} {fault}, and cannot be moved"))
        };
        let end = text[own.end..].find('\n').map_or(text.len(), |length| own.end + length);
        let rest = text[own.end..end].trim_matches(is_blank);
        let beside = rest.trim_start_matches(|next| next == ';' || is_blank(next));
        let margin = indent(text, own.start)
            .filter(|_| after_comments(beside).is_empty())
            .ok_or_else(|| obstacle("shares its line"))?;
        let is_plain = match row {
            Some(row) => self.read_row(text, part, row),
            None => text[own.clone()].chars().all(|sign| "=|+ \t".contains(sign)),
        };
        if !is_plain {
            return Err(obstacle("has a comment or a line break inside"));
        }
        if rest.starts_with(';') {
            self.terminator = ";";
        }

        let row = row.map(|row| row.position);
        let is_used = |&column: &usize| row.is_some_and(|row| self.rows[row].is_used[column]);
        let column = part.columns.clone().find(is_used).unwrap_or(part.columns.start);
        let above = text.get(self.region.end + 1..margin.start).unwrap_or_default();
        if self.starts.is_empty() {
            self.region.start = margin.start;
            text[margin].clone_into(&mut self.margin);
        } else if self.starts.last() != Some(&part.columns.start) {
            if above.replace(|next| next == ';' || is_blank(next), "") != "@continue" {
                self.headings.insert(part.columns.start, above.to_owned());
            }
        } else if !above.chars().all(is_blank) {
            self.comments.push(Comment { row, column, is_beside: false, text: above.to_owned() });
        }
        if !beside.is_empty() {
            self.comments.push(Comment { row, column, is_beside: true, text: beside.to_owned() });
        }
        if self.starts.last() != Some(&part.columns.start) {
            self.starts.push(part.columns.start);
        }
        self.region.end = end;
        Ok(())
    }

    /// Takes the cells, stub and label of a row, and tells whether that is all there is to it.
    fn read_row(&mut self, text: &str, part: &PartLayout, written: &RowLayout) -> bool {
        let row = &mut self.rows[written.position];
        for (cell, range) in row.cells[part.columns.clone()].iter_mut().zip(&written.cells) {
            text[range.clone()].clone_into(cell);
        }
        let stub = &text[written.stub.clone()];
        if row.stub.is_empty() {
            stub.clone_into(&mut row.stub);
            row.offset = written.stub.start;
        }
        let after_stub = text[written.stub.end..written.end].trim_start_matches(is_blank);
        let label = after_stub.strip_prefix("as").map(|label| label.trim_start_matches(is_blank));
        if let Some(label) = label {
            row.label = format!(" as {label}");
        }
        let has_own_comment = stub != row.stub && (stub.contains("//") || stub.contains("/*"));
        let cells = PartLayout::plain_cells(text, &written.cells);
        cells.is_some_and(|cells| cells.end == written.stub.start)
            && label.map_or(after_stub.is_empty(), |label| !label.starts_with('/'))
            && !has_own_comment
    }

    fn find_twins(&mut self, subjects: &[String]) {
        let key = |row: usize| (self.conditions.contains(&row), &subjects[row]);
        let mut twins: HashMap<_, Vec<usize>> = HashMap::new();
        for row in 0..subjects.len() {
            twins.entry(key(row)).or_default().push(row);
        }
        for (position, row) in self.rows.iter_mut().enumerate() {
            row.twins.clone_from(&twins[&key(position)]);
        }
    }

    /// Puts the columns in `order`, and adds cells to each row.
    pub fn rearrange(&mut self, order: &[ColumnId], added: &[Vec<String>]) {
        for (row, added) in self.rows.iter_mut().zip(added) {
            let cells = order.iter().map(|old| row.cells[old.index()].clone());
            row.cells = cells.chain(added.iter().cloned()).collect();
            let is_used = order.iter().map(|old| row.is_used[old.index()]);
            row.is_used = is_used.chain(added.iter().map(|cell| cell != "-")).collect();
        }
        for comment in &mut self.comments {
            let new = order.iter().position(|old| old.index() == comment.column);
            comment.column = new.unwrap_or(comment.column);
        }
    }

    /// Takes out a column that is a part by itself. Its comments go to the part after it, if any.
    pub fn remove_part(&mut self, column: usize) {
        for row in &mut self.rows {
            row.cells.remove(column);
            row.is_used.remove(column);
        }
        // One `@continue` goes with it, and the first part has none before it.
        let heading = self.headings.remove(&column.max(1)).unwrap_or_default();
        let lines = heading
            .lines()
            .map(|line| line.replacen("@continue;", "", 1).replacen("@continue", "", 1));
        let text = lines.filter(|line| !line.chars().all(is_blank)).map(|line| line + "\n");
        let text: String = text.collect();
        let row = Some(self.conditions.start);
        self.comments.extend((!text.is_empty()).then_some(Comment {
            row,
            column,
            is_beside: false,
            text,
        }));

        let width = self.rows[0].cells.len();
        let shifted = |other: usize| if other > column { other - 1 } else { other };
        self.starts = self
            .starts
            .iter()
            .filter(|&&start| start != column)
            .map(|&start| shifted(start))
            .collect();
        self.headings = std::mem::take(&mut self.headings)
            .into_iter()
            .map(|(start, text)| (shifted(start), text))
            .collect();
        for comment in &mut self.comments {
            comment.column = shifted(comment.column).min(width - 1);
        }
    }

    /// The width of each column.
    pub fn widths(&self) -> Vec<usize> {
        let count = self.rows.first().map_or(0, |row| row.cells.len());
        let widest = |column: usize| self.rows.iter().map(|row| width(&row.cells[column])).max();
        (0..count).map(|column| widest(column).unwrap_or(0)).collect()
    }

    /// What stands after the `|` of a row. Twins always have their labels.
    pub fn right_side(&self, row: usize, is_labelled: bool) -> String {
        let GridRow { stub, label, twins, .. } = &self.rows[row];
        let label = if is_labelled || twins.len() > 1 { label.as_str() } else { "" };
        format!("{stub}{label}{}", self.terminator)
    }

    /// The width that a row and its twins take besides their cells.
    pub fn overhead(&self, row: usize, is_labelled: bool) -> usize {
        let own =
            |&twin: &usize| self.right_side(twin, is_labelled).lines().next().map_or(0, line_width);
        let right = self.rows[row].twins.iter().map(own).max().unwrap_or(0);
        line_width(&self.margin) + "| ".len() + right
    }

    /// For each row, the column whose part must show it with its label: the first that uses it,
    /// or else the first that has room.
    pub fn homes(&self, widths: &[usize], limit: usize) -> Vec<usize> {
        let home = |(position, row): (usize, &GridRow)| {
            let room = limit.saturating_sub(self.overhead(position, true));
            let rank = |&column: &usize| (widths[column] >= room, !row.is_used[column]);
            (0..widths.len()).min_by_key(rank).unwrap_or(0)
        };
        self.rows.iter().enumerate().map(home).collect()
    }

    /// The columns whose parts must show a row.
    pub fn demands(&self, row: usize, home: usize) -> impl Iterator<Item = usize> {
        let used = self.rows[row].is_used.iter().enumerate().filter(|&(_, &is_used)| is_used);
        let comments = self.comments.iter().filter(move |comment| comment.row == Some(row));
        used.map(|(column, _)| column).chain(comments.map(|comment| comment.column)).chain([home])
    }
}
