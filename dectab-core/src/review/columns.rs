//! What an editor asks about a table's columns, and the edits that it makes to them.
//!
//! Each edit gives the whole new text of the file. Comments stay, and the cells are left unaligned.

use std::ops::Range;

use super::layout::{Edit, Layout, PartLayout, apply, indent};
use super::repair::{move_for, shift};
use super::wide::{self, Misfit};
use super::{Listing, Repair};
use crate::finding::{ColumnRef, Finding, Kind, MachineFault};
use crate::ids::{ColumnId, RowId};
use crate::source::File;
use crate::source::lines::is_blank;

/// A change to a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amendment {
    /// Adds a column of `?` after this one.
    Insert(ColumnId),
    /// Adds a copy after it, with no name.
    Duplicate(ColumnId),
    /// Takes it out.
    Delete(ColumnId),
    /// Gives the first column the place of the second.
    Move(ColumnId, ColumnId),
    /// Writes this text in a cell above the line.
    Set(ColumnId, RowId, String),
    /// Adds the columns that close the gaps.
    AddMissing,
    /// Declares the transitions from these states to that one.
    Allow(Vec<String>, String),
}

impl ColumnRef {
    /// Its index.
    #[must_use]
    pub fn id(&self) -> ColumnId {
        ColumnId::new(self.number - 1)
    }
}

impl Finding {
    /// What would mend it, if a machine can tell.
    #[must_use]
    pub fn cure(&self) -> Option<Amendment> {
        match &*self.kind {
            Kind::Gap(_) => Some(Amendment::AddMissing),
            Kind::Dead(dead) => {
                move_for(dead).map(|(from, to)| Amendment::Move(from.into(), to.into()))
            }
            Kind::Machine(MachineFault::Undeclared { from, to, .. }) => {
                Some(Amendment::Allow(from.clone(), to.clone()))
            }
            _ => None,
        }
    }

    /// The other columns that it speaks of, each with its part in it.
    #[must_use]
    pub fn related(&self) -> Vec<(&ColumnRef, &'static str)> {
        fn each<'a>(
            columns: &'a [ColumnRef],
            part: &'static str,
        ) -> Vec<(&'a ColumnRef, &'static str)> {
            columns.iter().map(|column| (column, part)).collect()
        }
        match &*self.kind {
            Kind::Dead(dead) => {
                [each(&dead.hiders, "takes its cases"), each(&dead.columns, "is never chosen")]
                    .concat()
            }
            Kind::Overlap(overlap) => each(&overlap.earlier, "matches a case of it too"),
            Kind::Order(order) => {
                vec![(&order.left, "stands too early"), (&order.right, "stands too late")]
            }
            Kind::Broken(broken) => [
                each(&broken.through, "is chosen first"),
                each(broken.column.as_slice(), "breaks it"),
            ]
            .concat(),
            Kind::Machine(
                MachineFault::Stays { column, .. } | MachineFault::Undeclared { column, .. },
            ) => {
                vec![(column, "is chosen")]
            }
            Kind::Protocol(misconduct) => {
                let own = misconduct.run.iter().filter(|leg| leg.table.is_none());
                own.filter_map(|leg| Some((leg.column.as_ref()?, "is chosen on the way"))).collect()
            }
            Kind::Mistake(_) | Kind::Limit(_) | Kind::Gap(_) | Kind::Vacuous | Kind::Machine(_) => {
                Vec::new()
            }
        }
    }
}

impl Layout {
    /// The part that holds `column`, and its index there.
    fn part_of(&self, column: ColumnId) -> Option<(&PartLayout, usize)> {
        let part = self.parts.iter().find(|part| part.columns.contains(&column.index()))?;
        Some((part, column.index() - part.columns.start))
    }
}

impl Listing {
    /// Its text in its file, with its description, options and directives.
    #[must_use]
    pub fn extent(&self) -> Range<usize> {
        self.body.clone()
    }

    /// The column of the cell at `offset`, or of the cell that only blanks keep from it.
    #[must_use]
    pub fn column_at(&self, file: &File, offset: usize) -> Option<ColumnId> {
        let in_part = |part: &PartLayout| {
            part.rows.iter().find_map(|row| {
                let at = row.cells.partition_point(|cell| cell.start <= offset).checked_sub(1)?;
                let between = file.text().get(row.cells[at].end..offset).unwrap_or_default();
                between
                    .chars()
                    .all(|blank| blank != '\n' && is_blank(blank))
                    .then(|| ColumnId::new(part.columns.start + at))
            })
        };
        self.layout.as_ref()?.parts.iter().find_map(in_part)
    }

    /// Where the cells of `column` are written, from the top.
    #[must_use]
    pub fn cells_of(&self, column: ColumnId) -> Vec<Range<usize>> {
        let Some((part, at)) = self.layout.as_ref().and_then(|layout| layout.part_of(column))
        else {
            return Vec::new();
        };
        part.rows.iter().map(|row| row.cells[at].clone()).collect()
    }

    /// The text of `file` with this table changed.
    ///
    /// # Errors
    /// If that takes rows to be written anew, and one cannot be.
    pub fn amended(&self, file: &File, amendment: &Amendment) -> Result<String, Misfit> {
        let text = file.text();
        let (Some(layout), Some(sheet)) = (&self.layout, &self.sheet) else {
            return Ok(text.to_owned());
        };
        let is_name = |position: usize| position == 0 && sheet.names.is_some();
        let after = |column: ColumnId, cell: &dyn Fn(&str) -> &str| -> Vec<Edit> {
            let Some((part, at)) = layout.part_of(column) else { return Vec::new() };
            let edit = |row: &super::layout::RowLayout| {
                let own = row.cells[at].clone();
                let new = if is_name(row.position) { "-" } else { cell(&text[own.clone()]) };
                let gap = if text[own.end..].starts_with(is_blank) { "" } else { " " };
                (own.end..own.end, format!(" {new}{gap}"))
            };
            part.rows.iter().map(edit).collect()
        };
        let edits = match amendment {
            Amendment::Insert(column) => after(*column, &|_| "?"),
            Amendment::Duplicate(column) => after(*column, &|cell| cell),
            Amendment::Delete(column)
                if layout.part_of(*column).is_some_and(|(part, _)| part.columns.len() == 1) =>
            {
                wide::without_part(file, self, *column)?
            }
            Amendment::Delete(column) => {
                self.cells_of(*column).into_iter().map(|cell| erased(text, cell)).collect()
            }
            Amendment::Move(from, to) => self.moved(file, layout, *from, *to)?,
            Amendment::Set(column, row, cell) => {
                let position = usize::from(sheet.names.is_some()) + row.index();
                let own = layout.part_of(*column).and_then(|(part, at)| {
                    Some(part.rows.iter().find(|row| row.position == position)?.cells[at].clone())
                });
                own.map(|own| (own, format!("{cell} "))).into_iter().collect()
            }
            Amendment::AddMissing => wide::repair(file, self, &sheet.completion(self.hit))?,
            Amendment::Allow(from, to) => allowing(text, layout, from, to),
        };
        Ok(apply(text, edits))
    }

    fn moved(
        &self,
        file: &File,
        layout: &Layout,
        from: ColumnId,
        to: ColumnId,
    ) -> Result<Vec<Edit>, Misfit> {
        let order = |count: usize, from: usize, to: usize| {
            let mut order: Vec<ColumnId> = ColumnId::first(count).collect();
            shift(&mut order, from, to);
            order
        };
        let nothing = vec![Vec::new(); layout.subjects.len()];
        let (Some((part, start)), Some((other, end))) = (layout.part_of(from), layout.part_of(to))
        else {
            return Ok(Vec::new());
        };
        if part.columns == other.columns {
            return Ok(part.rearranged(
                file.text(),
                &order(part.columns.len(), start, end),
                &nothing,
            ));
        }
        let width = layout.parts.last().map_or(0, |last| last.columns.end);
        let order = order(width, from.index(), to.index());
        wide::repair(file, self, &Repair { order, added: nothing, moved: vec![from] })
    }
}

/// Takes out `cell` and the spaces after it.
fn erased(text: &str, cell: Range<usize>) -> Edit {
    let rest = text[cell.end..].trim_start_matches([' ', '\t']);
    let is_apart = text[..cell.start].ends_with(is_blank) || cell.start == 0;
    (cell.start..text.len() - rest.len(), if is_apart { "" } else { " " }.to_owned())
}

/// A line for each transition, before the first `@allow`, and written as that is.
fn allowing(text: &str, layout: &Layout, from: &[String], to: &str) -> Vec<Edit> {
    let is_allow =
        |directive: &&Range<usize>| text[directive.start + 1..].trim_start().starts_with("allow");
    let Some(first) = layout.directives.iter().find(is_allow) else { return Vec::new() };
    let margin = indent(text, first.start).map_or("", |margin| &text[margin]);
    let is_terminated = text[layout.parts[0].rows[0].end..].trim_start().starts_with(';');
    let end = if is_terminated { ";" } else { "" };
    let line =
        |from: &String| (first.start..first.start, format!("@allow {from} -> {to}{end}\n{margin}"));
    from.iter().map(line).collect()
}
