//! Sets of a row's classes.

use std::ops::Range;
use std::rc::Rc;

use crate::ids::ClassId;
use crate::sorting::sort_by_number;

/// Classes of one row, held as sorted runs that do not touch. A cell costs the same however many
/// classes its row has, and a copy costs nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClassSet(Rc<[Range<usize>]>);

impl ClassSet {
    /// The classes at these positions of their row.
    pub fn from_runs(runs: impl IntoIterator<Item = Range<usize>>) -> Self {
        Self::from_list(runs.into_iter().collect())
    }

    fn from_list(mut runs: Vec<Range<usize>>) -> Self {
        runs.retain(|run| !run.is_empty());
        if runs.len() > 1 {
            sort_by_number(&mut runs, |run| run.start);
        }
        runs.dedup_by(|next, run| {
            let touches = next.start <= run.end;
            if touches {
                run.end = run.end.max(next.end);
            }
            touches
        });
        Self(runs.into())
    }

    /// The first `count` classes.
    pub fn below(count: usize) -> Self {
        Self::from_runs(std::iter::once(0..count))
    }

    pub fn single(class: ClassId) -> Self {
        std::iter::once(class).collect()
    }

    /// The positions of its classes, for those who index by them.
    pub fn runs(&self) -> &[Range<usize>] {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = ClassId> {
        self.0.iter().cloned().flatten().map(ClassId::new)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(ExactSizeIterator::len).sum()
    }

    /// The lowest class of a set that is not empty.
    pub fn first(&self) -> ClassId {
        ClassId::from_raw_unchecked(self.0[0].start)
    }

    /// The class, if there is exactly one.
    pub fn only(&self) -> Option<ClassId> {
        match &*self.0 {
            [run] if run.start + 1 == run.end => Some(ClassId::from_raw_unchecked(run.start)),
            _ => None,
        }
    }

    pub fn contains(&self, class: ClassId) -> bool {
        let class = class.raw();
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

    /// Those of the first `count` classes that are not in the set.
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

    /// The first run that holds `position` or a later one.
    fn first_run_past(&self, position: usize) -> Option<&Range<usize>> {
        match &*self.0 {
            [run] => (run.end > position).then_some(run),
            runs => runs.get(runs.partition_point(|run| run.end <= position)),
        }
    }
}

impl FromIterator<ClassId> for ClassSet {
    fn from_iter<I: IntoIterator<Item = ClassId>>(classes: I) -> Self {
        Self::from_runs(classes.into_iter().map(|class| class.raw()..class.raw() + 1))
    }
}
