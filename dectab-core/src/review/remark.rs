//! What `dectab check` says of a table that compiles all the same.

use super::Amendment;
use crate::location::Location;
use crate::report::Message;

/// A remark that does not keep a table from compiling.
pub struct Remark {
    /// What it is about.
    pub kind: RemarkKind,
    /// In words.
    pub message: Message,
    /// The changes that follow it, in order, if a machine can make them.
    pub cure: Vec<Amendment>,
}

/// The kinds of remark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RemarkKind {
    /// The table compiles only if an enum has, or has not, further variants.
    ForRustc,
    /// A proof takes a call or a macro on trust.
    RestsOn,
    /// Two columns can be one.
    Merge,
    /// A condition decides nothing.
    IdleCondition,
    /// An action never runs.
    IdleAction,
    /// A y/n row tests a bit.
    Flag,
    /// The table is several independent ones.
    Split,
    /// A cell stands below an action that leaves the table.
    AfterExit,
    /// A column sets a state, and may leave before the state's `@entry` runs.
    SkippedHook,
    /// A column enters a transient state, which drops its result.
    DroppedResult,
    /// A protocol's other side was not among the tables.
    NoPartner,
    /// Partners are not proved free of deadlock in all that they can do.
    Unproved,
}

impl Remark {
    pub(super) fn new(kind: RemarkKind, location: Location, message: Message) -> Self {
        Self { kind, message: Message { location, ..message }, cure: Vec::new() }
    }
}
