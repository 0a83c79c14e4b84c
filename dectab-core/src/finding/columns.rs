//! Findings about columns.

use super::{Cases, ColumnRef};

/// Cases that no column matches.
#[derive(Clone, Debug)]
pub struct Gap {
    /// The most general of the missing columns.
    pub missing: Cases,
    /// Whether adding them would leave a gap still.
    pub has_more: bool,
}

/// Columns that are never chosen.
#[derive(Clone, Debug)]
pub struct Dead {
    /// Several only if one column hides them all, and one move cures that.
    pub columns: Vec<ColumnRef>,
    /// The columns that take their cases. Empty if the solver had no steps left to find them.
    pub hiders: Vec<ColumnRef>,
    /// What would help, unless the solver had no steps left to tell.
    pub cure: Option<Cure>,
}

/// What helps a dead column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cure {
    /// Move it before this column.
    MoveBefore(ColumnRef),
    /// Move the one hider after the last of the dead columns.
    MoveHider,
    /// Wherever it could be chosen, it would hide another column.
    NoMove,
    /// It is the `else` column, and the others leave no case.
    RemoveElse,
    /// No column hides it. The assumptions leave it no case.
    Excluded,
}

/// Columns that share a case.
#[derive(Clone, Debug)]
pub struct Overlap {
    /// The later column.
    pub column: ColumnRef,
    /// All earlier columns that it overlaps.
    pub earlier: Vec<ColumnRef>,
    /// A case that it shares with the first of them.
    pub case: Cases,
    /// Under `hit = "any"`, the first row in which those two differ.
    pub conflict: Option<String>,
    /// Whether the column is the last and has only `-`, so that it may be meant as `else`.
    pub is_catch_all: bool,
}

/// Two columns that break `order = "strict"`.
#[derive(Clone, Debug)]
pub struct Misorder {
    /// The column to the left.
    pub left: ColumnRef,
    /// The column to the right.
    pub right: ColumnRef,
    /// What is wrong between them.
    pub fault: OrderFault,
}

/// The two ways to break `order = "strict"`.
#[derive(Clone, Debug)]
pub enum OrderFault {
    /// The left column has more hyphens.
    Falling {
        /// The hyphens of the left and of the right column.
        hyphens: (usize, usize),
        /// An order that passes all checks, if there is one.
        passing: Option<Reordering>,
    },
    /// They have equally many hyphens, in different rows.
    Misplaced {
        /// How many.
        hyphens: usize,
        /// A row in which only one of them has a hyphen.
        stub: String,
    },
}

/// Another order of all columns.
#[derive(Clone, Debug)]
pub struct Reordering {
    /// The columns' present numbers, from left to right.
    pub numbers: Vec<usize>,
    /// Whether some case would go to another column than now.
    pub changes_choices: bool,
}
