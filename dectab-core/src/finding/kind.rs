//! A finding, and its kinds.

use super::{Broken, Dead, Gap, Limit, MachineFault, Misconduct, Misorder, Mistake, Overlap};
use crate::location::Location;

/// One thing that is wrong with a table.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The cell or row that it is about.
    pub location: Location,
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
    Order(Misorder),
    /// A case breaks an `@always` or `@never`.
    Broken(Broken),
    /// The right side of a property can never hold.
    Vacuous,
    /// A machine's states or transitions are wrong.
    Machine(MachineFault),
    /// A machine does not keep to a protocol, or does not get on with its partner.
    Protocol(Misconduct),
}

impl Finding {
    pub(crate) fn new(location: Location, kind: impl Into<Kind>) -> Self {
        Self { location, kind: Box::new(kind.into()) }
    }
}

/// A row of the wrong sort has the same mistake in each cell, and is one mistake all the same.
pub(crate) fn keep_one_of_each_sort(mut findings: Vec<Finding>) -> Vec<Finding> {
    let mut sorts = std::collections::HashSet::new();
    findings.retain(|finding| {
        let Kind::Mistake(mistake) = &*finding.kind else { return true };
        sorts.insert(std::mem::discriminant(mistake))
    });
    findings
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
