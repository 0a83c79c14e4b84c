//! What is wrong with a table, as data. The `report` module words it.

mod mistake;
mod proof;

use crate::source::Place;

pub use mistake::{Limit, Mistake};
pub use proof::{Because, Broken, MachineFault};

/// One thing that is wrong with a table.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The cell or row that it is about.
    pub place: Place,
    /// What it is.
    pub kind: Box<Kind>,
}

/// The kinds of finding.
#[derive(Clone, Debug)]
pub enum Kind {
    /// The table is not written as the language asks.
    Mistake(Mistake),
    /// The table is too large or too hard.
    Limit(Limit),
    /// Some case matches no column.
    Gap(Gap),
    /// Earlier columns take all cases of a column.
    Dead(Dead),
    /// Columns match one case under `hit = "unique"`.
    Overlap(Overlap),
    /// Two columns break `order = "strict"`.
    Order(Order),
    /// A case breaks an `@always` or `@never`.
    Broken(Broken),
    /// The right side of a property can never hold.
    Vacuous,
    /// A machine's states or transitions are wrong.
    Machine(MachineFault),
}

impl Finding {
    pub(crate) fn new(place: Place, kind: impl Into<Kind>) -> Self {
        Self { place, kind: Box::new(kind.into()) }
    }
}

impl From<Mistake> for Kind {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake(mistake)
    }
}

impl From<Limit> for Kind {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A column, as a reader finds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnRef {
    /// Counted from 1.
    pub number: usize,
    /// From the `@rule` row.
    pub name: Option<String>,
}

/// Columns of condition cells, spelt so that they can be pasted into the table.
#[derive(Clone, Debug)]
pub struct Cases {
    /// The stub of each condition row.
    pub stubs: Vec<String>,
    /// Each has one cell for each stub.
    pub columns: Vec<Vec<String>>,
    /// Whether one of the cases needs a float to be NaN.
    pub needs_nan: bool,
}

/// See [`Kind::Gap`].
#[derive(Clone, Debug)]
pub struct Gap {
    /// The most general of the missing columns.
    pub missing: Cases,
    /// Whether adding them would leave a gap still.
    pub has_more: bool,
}

/// See [`Kind::Dead`].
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
}

/// See [`Kind::Overlap`].
#[derive(Clone, Debug)]
pub struct Overlap {
    /// The later column.
    pub column: ColumnRef,
    /// All earlier columns that it overlaps.
    pub earlier: Vec<ColumnRef>,
    /// A case that it shares with the first of them.
    pub case: Cases,
}

/// See [`Kind::Order`].
#[derive(Clone, Debug)]
pub struct Order {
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

/// The candidate that `written` is most probably a misspelling of.
pub(crate) fn nearest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let (distance, candidate) = closest(written, candidates)?;
    (distance <= written.len().div_ceil(3)).then_some(candidate)
}

/// The candidate with the least edit distance from `written`, however large that is.
pub(crate) fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(usize, &'a str)> {
    // The distance takes quadratic time, and the start of a text tells enough.
    let start = |text: &str| text.chars().take(80).collect::<String>().to_lowercase();
    let written = start(written);
    let measured = |candidate| (strsim::osa_distance(&written, &start(candidate)), candidate);
    candidates.into_iter().map(measured).min_by_key(|&(distance, _)| distance)
}
