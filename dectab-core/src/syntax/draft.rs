//! A table whose cells are counted but not yet read.

use std::rc::Rc;

use super::{Cell, Directive, Options, Stub};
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
    /// The `=` line.
    pub divider: Location,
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
    pub cells: Rc<[Cell]>,
    pub stub: Stub,
    /// The location of the stub.
    pub location: Location,
}
