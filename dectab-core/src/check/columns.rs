//! Sets of columns, and which of them each class of each row leaves possible.

use bitvec::prelude::{BitVec, Lsb0};

use crate::ids::{ClassId, ColumnId, IndexVec, RowId};
use crate::table::{ClassSet, Table};

/// A set of columns. Proc macros run unoptimised, so bulk work goes by words, not by bits.
#[derive(Clone, Debug)]
pub(crate) struct ColumnSet(BitVec<u64, Lsb0>);

impl ColumnSet {
    pub fn none(table: &Table) -> Self {
        Self(BitVec::from_vec(vec![0; table.columns.len().div_ceil(64)]))
    }

    pub fn all(table: &Table) -> Self {
        Self::before(table, table.columns.next_idx())
    }

    pub fn of(table: &Table, columns: impl IntoIterator<Item = ColumnId>) -> Self {
        let mut words = Self::none(table).0.into_vec();
        for column in columns.into_iter().map(ColumnId::index) {
            words[column / 64] |= 1 << (column % 64);
        }
        Self(BitVec::from_vec(words))
    }

    /// The columns to the left of `end`.
    pub fn before(table: &Table, end: ColumnId) -> Self {
        let mut words = vec![u64::MAX; end.index() / 64];
        words.push((1 << (end.index() % 64)) - 1);
        words.resize(table.columns.len().div_ceil(64), 0);
        Self(BitVec::from_vec(words))
    }

    pub fn insert(&mut self, column: ColumnId) {
        self.0.set(column.index(), true);
    }

    pub fn without(mut self, column: ColumnId) -> Self {
        self.0.set(column.index(), false);
        self
    }

    pub fn survivors(&self) -> Survivors {
        let words = self.0.as_raw_slice().iter().copied().enumerate();
        Survivors(words.filter(|&(_, word)| word != 0).collect())
    }
}

/// A set that only shrinks: its words that are not zero, each with its index.
#[derive(Clone)]
pub(crate) struct Survivors(Vec<(usize, u64)>);

impl Survivors {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What one pass over the set costs.
    pub fn words(&self) -> usize {
        self.0.len()
    }

    pub fn keep(&mut self, words: &[u64]) {
        self.0.retain_mut(|(index, word)| {
            *word &= words[*index];
            *word != 0
        });
    }

    pub fn count_within(&self, words: &[u64]) -> u32 {
        let mut count = 0;
        for (index, word) in &self.0 {
            count += (word & words[*index]).count_ones();
        }
        count
    }

    pub fn iter(&self) -> impl Iterator<Item = ColumnId> {
        self.0.iter().flat_map(|&(index, word)| {
            let next = |word: &u64| Some(word & (word - 1)).filter(|&word| word != 0);
            std::iter::successors(Some(word), next).map(move |word| {
                ColumnId::from_raw_unchecked(index * 64 + word.trailing_zeros() as usize)
            })
        })
    }
}

/// For each class of each row, the columns whose cell may match it.
///
/// In a row of very many classes, neighbours share a set. That bounds the memory, and makes the
/// sets a filter whose survivors still need an exact test.
pub(super) struct ColumnIndex {
    rows: IndexVec<RowId, RowIndex>,
    words: usize,
}

struct RowIndex {
    classes_per_set: usize,
    sets: Vec<u64>,
}

const MOST_SETS_IN_A_ROW: usize = 256;

impl ColumnIndex {
    pub fn new(table: &Table) -> Self {
        let words = table.columns.len().div_ceil(64);
        let everything_matches = |row| {
            let classes = table.domain(row).len();
            let classes_per_set = classes.div_ceil(MOST_SETS_IN_A_ROW);
            let sets = vec![u64::MAX; classes.div_ceil(classes_per_set) * words];
            RowIndex { classes_per_set, sets }
        };
        let mut rows: IndexVec<RowId, _> =
            table.conditions.indices().map(everything_matches).collect();
        for (column, cube) in table.columns.iter().map(|column| &column.cube).enumerate() {
            let word = column / 64;
            let bit = 1 << (column % 64);
            for (row, classes) in cube.tests() {
                let RowIndex { classes_per_set, sets } = &mut rows[*row];
                let mut set = 0;
                for run in
                    classes.runs().iter().chain([&(sets.len() / words * *classes_per_set..0)])
                {
                    while set < run.start / *classes_per_set {
                        sets[set * words + word] &= !bit;
                        set += 1;
                    }
                    set = run.end.div_ceil(*classes_per_set);
                }
            }
        }
        Self { rows, words }
    }

    /// Whether several classes of `row` share a set.
    pub fn is_coarse(&self, row: RowId) -> bool {
        self.rows[row].classes_per_set > 1
    }

    pub fn admitted(&self, row: RowId, class: ClassId) -> &[u64] {
        let RowIndex { classes_per_set, sets } = &self.rows.raw[row.raw()];
        &sets[class.raw() / classes_per_set * self.words..][..self.words]
    }

    /// Drops columns that match none of `classes`, if few enough sets tell.
    pub fn filter(&self, survivors: &mut Survivors, row: RowId, classes: &ClassSet) {
        const MOST_SETS_TO_JOIN: usize = 8;
        if let Some(class) = classes.only() {
            return survivors.keep(self.admitted(row, class));
        }
        let step = self.rows[row].classes_per_set;
        let sets = classes.runs().iter().flat_map(|run| run.start / step..run.end.div_ceil(step));
        if sets.clone().nth(MOST_SETS_TO_JOIN).is_none() {
            survivors.0.retain_mut(|(index, word)| {
                *word &= sets
                    .clone()
                    .fold(0, |any, set| any | self.admitted(row, ClassId::new(set * step))[*index]);
                *word != 0
            });
        }
    }
}
