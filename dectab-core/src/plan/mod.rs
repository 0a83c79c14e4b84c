//! The fifth stage: how a table will run. The choice rests on the table's shape alone.

mod scan;
#[cfg(test)]
pub(crate) mod simulate;
mod slices;
mod steps;

use crate::check::Deferred;
use crate::finding::Limit;
use crate::limits;
use crate::syntax::{Hit, Optimize};
use crate::table::{ClassSet, Table};

pub(crate) use scan::Scan;
pub(crate) use slices::{Direct, Key, Lazy, Sliced};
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
    /// Code that tests one column after another.
    Chain,
    /// A loop that tests one column after another.
    Scan(Scan),
    /// A lookup for each condition, unless no column that is left asks for it.
    Lazy(Lazy),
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
        let classes = (0..table.conditions.len())
            .map(|row| table.domain(row).len() - usize::from(deferred.closed.contains(&vec![row])));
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
    let steps = Steps::new(table);
    let selector = if table.options.lazy {
        Lazy::new(&shape, limits::LOOKUP_BYTES).map(Selector::Lazy).ok_or(Limit::LookupBytes)?
    } else if table.options.optimize == Optimize::Size {
        smallest(&shape)
    } else {
        fastest(&shape)
    };
    Ok(Plan { classes: shape.classes, selector, steps })
}

fn fastest(shape: &Shape) -> Selector {
    if shape.table.options.hit != Hit::All
        && let Some(direct) = Direct::new(shape)
    {
        return Selector::Direct(direct);
    }
    // Sets for each of thousands of classes would take quadratic room. The others are linear.
    Sliced::new(shape, limits::LOOKUP_BYTES / 4).map_or_else(|| smallest(shape), Selector::Sliced)
}

fn smallest(shape: &Shape) -> Selector {
    /// Below this, the tests take less room as code than the loop that would read them.
    const FEW_TESTS: usize = 24;
    let tests: usize = (0..shape.tested).map(|column| shape.tests(column).count()).sum();
    if tests <= FEW_TESTS || shape.table.options.hit == Hit::All {
        Selector::Chain
    } else {
        Selector::Scan(Scan::new(shape))
    }
}
