//! Findings about properties and machines.

use super::{Cases, ColumnRef};

/// A case that breaks an `@always` or `@never`.
#[derive(Clone, Debug)]
pub struct Broken {
    /// The word and left side of the property.
    pub property: String,
    /// The case.
    pub case: Cases,
    /// The columns that were chosen first, each of which entered a transient state.
    pub through: Vec<ColumnRef>,
    /// The column that is chosen. Under `hit = "all"`, the fault may be that none does something.
    pub column: Option<ColumnRef>,
    /// What it does.
    pub because: Because,
    /// The conditions that have to give another answer when they are evaluated again.
    pub reread: Vec<String>,
    /// The inputs that the case contradicts, since an earlier condition may have changed them.
    pub stale: Vec<String>,
}

/// What a column does that breaks a property, or that keeps it from being proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`report::proofs` words each variant")]
pub enum Because {
    Runs(String),
    DoesNotRun(String),
    Sets { place: String, value: String },
    Leaves(String),
    LeavesUnread(String),
    Gives(String),
    NoResult,
    Computes(String),
    MayChange { action: String, place: String },
    MayBorrow { action: String, place: String },
    NotUnderstood(String),
    MayRun { action: String, inner: String },
    Escapes(String),
    MacroMayEscape(String),
    EscapesBeforeChoice(String),
}

/// What is wrong with a machine's states or transitions.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "`report::proofs` words each variant")]
pub enum MachineFault {
    Unreachable { state: String, initial: String, behind: Vec<String>, is_a_target: bool },
    NoWayOut(String),
    Stays { state: String, column: ColumnRef, case: Cases },
    Cycle(Vec<String>),
    Undeclared { column: ColumnRef, from: Vec<String>, to: String, case: Cases },
    Untaken { from: String, to: String },
}
