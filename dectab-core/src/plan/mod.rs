//! The fifth stage: how a table will run. The choice rests on the table's shape alone.

mod blend;
mod choose;
mod facts;
mod scan;
#[cfg(test)]
pub(crate) mod simulate;
mod slices;
mod steps;

use crate::check::Deferred;
use crate::finding::Limit;
use crate::syntax::Hit;
use crate::table::{ClassSet, Table};

pub(crate) use blend::{Blend, Blends, Form};
pub(crate) use facts::Facts;
pub(crate) use scan::{Scan, bytes_for};
pub(crate) use slices::{Direct, Key, Lazy, Slice, Sliced};
pub(crate) use steps::{Step, Steps, Store, arms};

pub(crate) struct Plan {
    /// For each row, the number of classes that can occur at run time.
    pub classes: Vec<usize>,
    pub selector: Selector,
    pub steps: Steps,
}

/// How the conditions select the column.
pub(crate) enum Selector {
    /// One lookup, keyed by all conditions.
    Direct(Direct),
    /// A lookup for each few conditions, and the AND of the sets of columns that they give.
    Sliced(Sliced),
    /// One comparison of packed facts, and so one jump, for each column.
    Masks(Facts),
    /// Code that tests one cell after another.
    Chain(Facts),
    /// A `match` on the facts, which rustc turns into a decision tree.
    Tree(Facts),
    /// A loop that tests one column after another.
    Scan(Facts, Scan),
    /// A lookup for each condition, unless no column that is left asks for it.
    Lazy(Lazy),
}

impl Selector {
    pub fn facts(&self) -> Option<&Facts> {
        match self {
            Self::Masks(facts) | Self::Chain(facts) | Self::Tree(facts) | Self::Scan(facts, _) => {
                Some(facts)
            }
            Self::Direct(_) | Self::Sliced(_) | Self::Lazy(_) => None,
        }
    }
}

/// A table's conditions as they can turn out at run time.
pub(crate) struct Shape<'a> {
    pub table: &'a Table,
    pub classes: Vec<usize>,
    /// The columns that must be tested. If none of them matches, the last column is chosen.
    pub tested: usize,
}

impl<'a> Shape<'a> {
    pub fn new(table: &'a Table, deferred: &Deferred) -> Self {
        let classes = (0..table.conditions.len()).map(|row| deferred.classes(table, row));
        let has_fallback = table.options.hit != Hit::All;
        Self {
            table,
            classes: classes.collect(),
            tested: table.columns.len() - usize::from(has_fallback),
        }
    }

    /// The tests of `column` that can fail.
    pub fn tests(&self, column: usize) -> impl Iterator<Item = &'a (usize, ClassSet)> {
        let tests = self.table.cube(column).tests().iter();
        tests.filter(|(row, set)| set.runs()[0].start > 0 || set.runs()[0].end < self.classes[*row])
    }
}

pub(crate) fn plan(table: &Table, deferred: &Deferred) -> Result<Plan, Limit> {
    let shape = Shape::new(table, deferred);
    let mut steps = Steps::new(table, true);
    let selector = choose::selector(&shape, &steps)?;
    if matches!(selector, Selector::Masks(_) | Selector::Chain(_) | Selector::Tree(_))
        && table.options.hit != Hit::All
        && steps.are_all_lookups()
    {
        // The jumps are there already, and can lead straight to the actions.
        steps = Steps::new(table, false);
    }
    Ok(Plan { classes: shape.classes, selector, steps })
}
