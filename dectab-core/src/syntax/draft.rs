//! A table whose cells are counted but not yet read.

use std::ops::Range;
use std::rc::Rc;

use super::{Cell, Directive, Options, Stub};
use crate::ids::{ActionId, ColumnId};
use crate::location::Location;

pub(crate) struct Draft {
    /// The name that its file gives it.
    pub name: Option<String>,
    pub description: Vec<String>,
    pub options: Options,
    /// The number of columns. Every row here has that many cells.
    pub width: usize,
    pub names: Option<Row>,
    pub conditions: Vec<Row>,
    /// The first `=` line.
    pub divider: Location,
    /// One, unless the table has a `@continue`.
    pub parts: Vec<Part>,
    pub actions: Vec<Row>,
    pub directives: Vec<Directive>,
    /// False if a row above the line was too broken to keep, so that checks would mislead.
    pub has_all_conditions: bool,
    /// The same for the rows below the line.
    pub has_all_actions: bool,
    /// The same for the directives.
    pub has_all_directives: bool,
}

/// Where one part stands in its table.
pub(crate) struct Part {
    pub columns: Range<usize>,
    /// Its `=` line.
    pub divider: Location,
    pub rows: Vec<PartRow>,
}

/// A row as one part writes it.
#[cfg_attr(not(feature = "review"), expect(dead_code, reason = "only the command edits tables"))]
pub(crate) struct PartRow {
    /// Among all rows of the table.
    pub position: usize,
    pub stub: Location,
    /// The stub and its label.
    pub extent: Location,
}

impl Draft {
    /// The number of the part that holds `column`, if it leaves out the row `action`.
    pub fn part_without(&self, action: ActionId, column: ColumnId) -> Option<usize> {
        let position = self.names.iter().len() + self.conditions.len() + action.index();
        let part = self.parts.iter().position(|part| part.columns.contains(&column.index()))?;
        self.parts[part].rows.iter().all(|row| row.position != position).then_some(part)
    }
}

impl PartRow {
    pub(super) fn new(position: usize, row: &Row) -> Self {
        Self { position, stub: row.location, extent: row.extent }
    }
}

pub(crate) struct Row {
    pub cells: Rc<[Cell]>,
    pub stub: Stub,
    /// What stands after `as`.
    pub label: Option<String>,
    /// The location of the stub.
    pub location: Location,
    /// That of the stub and its label.
    pub extent: Location,
}

impl Row {
    /// All that stands after the `|`.
    pub fn text(&self) -> String {
        match &self.label {
            Some(label) => format!("{} as {label:?}", self.stub.text()),
            None => self.stub.text(),
        }
    }
}
