//! Sets of a row's classes.

use std::ops::Range;
use std::rc::Rc;

/// Classes of one row, held as sorted runs that do not touch. A cell costs the same however many
/// classes its row has, and a copy costs nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClassSet(Rc<[Range<usize>]>);

impl ClassSet {
    pub fn from_runs(runs: impl IntoIterator<Item = Range<usize>>) -> Self {
        let mut runs: Vec<_> = runs.into_iter().filter(|run| !run.is_empty()).collect();
        runs.sort_by_key(|run| run.start);
        runs.dedup_by(|next, run| {
            let touches = next.start <= run.end;
            if touches {
                run.end = run.end.max(next.end);
            }
            touches
        });
        Self(runs.into())
    }

    pub fn run(run: Range<usize>) -> Self {
        Self::from_runs([run])
    }

    pub fn single(class: usize) -> Self {
        Self::run(class..class + 1)
    }

    pub fn runs(&self) -> &[Range<usize>] {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().cloned().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(ExactSizeIterator::len).sum()
    }

    /// The class, if there is exactly one.
    pub fn only(&self) -> Option<usize> {
        match &*self.0 {
            [run] if run.start + 1 == run.end => Some(run.start),
            _ => None,
        }
    }

    pub fn contains(&self, class: usize) -> bool {
        self.first_run_past(class).is_some_and(|run| run.start <= class)
    }

    pub fn meets(&self, other: &Self) -> bool {
        let meets = |run: &Range<usize>| {
            other.first_run_past(run.start).is_some_and(|found| found.start < run.end)
        };
        self.0.iter().any(meets)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().all(|run| {
            let found = other.first_run_past(run.start);
            found.is_some_and(|found| found.start <= run.start && run.end <= found.end)
        })
    }

    /// The classes below `count` that are not in the set.
    pub fn complement(&self, count: usize) -> Self {
        let starts = std::iter::once(0).chain(self.0.iter().map(|run| run.end));
        let ends = self.0.iter().map(|run| run.start.min(count)).chain([count]);
        Self::from_runs(starts.zip(ends).map(|(start, end)| start..end))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let outside = [self, other].map(|set| set.complement(usize::MAX));
        Self::union(&outside).complement(usize::MAX)
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_runs(sets.into_iter().flat_map(|set| set.0.iter().cloned()))
    }

    /// The first run that holds `class` or a later one.
    fn first_run_past(&self, class: usize) -> Option<&Range<usize>> {
        match &*self.0 {
            [run] => (run.end > class).then_some(run),
            runs => runs.get(runs.partition_point(|run| run.end <= class)),
        }
    }
}
