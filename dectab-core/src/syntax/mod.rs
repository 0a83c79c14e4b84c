//! The second stage: lines of tokens become rows of cells. Inline tables and files meet here.

pub(crate) mod call;
pub(crate) mod cell;
mod code;
mod directive;
pub(crate) mod document;
mod effects;
mod machine;
mod options;
pub(crate) mod pattern;
mod remnant;
mod rows;
mod stub;

use crate::source::Place;

pub(crate) use cell::{Cell, Form, Written};
pub(crate) use code::Code;
pub(crate) use directive::{Directive, DirectiveKind};
pub(crate) use document::parse_section;
pub(crate) use machine::MachineOptions;
pub(crate) use options::{Hit, Optimize, Options};
pub(crate) use remnant::Remnant;
pub(crate) use rows::Parser;
pub(crate) use stub::{RowType, Stub};

/// A table whose cells are counted but not yet understood.
pub(crate) struct Draft {
    /// The name that its file gives it.
    pub name: Option<String>,
    pub description: Vec<String>,
    pub options: Options,
    /// The number of columns. Every row here has that many cells.
    pub width: usize,
    pub names: Option<Row>,
    pub conditions: Vec<Row>,
    /// The `=` line.
    pub divider: Place,
    pub actions: Vec<Row>,
    pub directives: Vec<Directive>,
    /// False if a row above the line was too broken to keep, so that checks would mislead.
    pub has_all_conditions: bool,
    /// The same for the rows below the line.
    pub has_all_actions: bool,
    /// The same for the directives.
    pub has_all_directives: bool,
}

pub(crate) struct Row {
    pub cells: Vec<Cell>,
    pub stub: Stub,
    /// The place of the stub.
    pub place: Place,
}
