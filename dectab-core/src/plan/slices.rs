//! Lookup tables that are keyed by the classes of several rows.

use super::flags::{SievedWord, named_flags};
use super::shape::Shape;
use super::windows::{self, Window};
use crate::ids::{ColumnId, IndexVec, RowId};
use crate::sorting::sort_by_number;

/// Rows whose classes are the digits of one index, the first row lowest.
#[derive(Default)]
pub(crate) struct Key {
    pub rows: Vec<RowId>,
    pub indexing: Indexing,
    /// The number of different indices.
    pub size: usize,
}

/// How a key's index is found.
#[derive(Clone, Copy, Default)]
pub(crate) enum Indexing {
    /// From the class of each row.
    #[default]
    Classes,
    /// The same, but so many rows come first that are named flags of one word.
    Gathered(usize),
    /// All rows lie in this window, whose bits are the index instead.
    Window(Window),
}

impl Key {
    pub fn rows_read_in_place(&self) -> &[RowId] {
        match self.indexing {
            Indexing::Classes => &[],
            Indexing::Gathered(flags) => &self.rows[..flags],
            Indexing::Window(_) => &self.rows,
        }
    }
}

/// The chosen column for every case.
pub(crate) struct Direct {
    pub key: Key,
    pub columns: Vec<ColumnId>,
}

/// For each key, the columns that each index leaves possible.
pub(crate) struct Sliced {
    /// How many columns the sets tell of.
    pub columns: usize,
    pub bytes_per_set: usize,
    /// Whether each word of the sets has arrays of its own, with a power of two of entries.
    pub is_split: bool,
    pub bytes_per_part: usize,
    pub data: Vec<u8>,
    pub slices: Vec<Slice>,
    /// The rows that no slice has.
    pub sieved: Vec<SievedWord>,
}

pub(crate) struct Slice {
    pub key: Key,
    /// Where the array of each part starts, counted in parts. `None` if it would rule out nothing.
    pub parts: Vec<Option<usize>>,
}

pub(crate) struct Lazy {
    pub bytes_per_set: usize,
    /// The columns in the running before any condition is evaluated.
    pub start: Vec<u8>,
    pub rows: IndexVec<RowId, LazyRow>,
}

pub(crate) struct LazyRow {
    /// The columns that ask for the row.
    pub askers: Vec<u8>,
    /// The columns that each class leaves possible.
    pub sets: Vec<u8>,
    /// The columns that ask for no later row. Once one survives, none to its right can win.
    pub finished: Option<Vec<u8>>,
}

/// Sets of columns, stored one after another.
struct Sets {
    words_per_set: usize,
    words: Vec<u64>,
}

impl Sets {
    fn one(width: usize, columns: impl Iterator<Item = usize>) -> Self {
        let mut words = vec![0; width.div_ceil(64).max(1)];
        columns.for_each(|column| words[column / 64] |= 1 << (column % 64));
        Self { words_per_set: words.len(), words }
    }

    /// For each class of `row`, those of the first `width` columns that match it.
    fn of_row(shape: &Shape, row: RowId, width: usize) -> Self {
        let Self { words_per_set, words: mut current } = Self::one(width, 0..0);
        let mut toggles = vec![Vec::new(); shape.table.domain(row).len() + 1];
        for column in 0..width {
            match shape.table.columns.raw[column].cube.get(row) {
                None => current[column / 64] |= 1 << (column % 64),
                Some(classes) => classes.runs().iter().for_each(|run| {
                    toggles[run.start].push(column);
                    toggles[run.end].push(column);
                }),
            }
        }
        let mut words = Vec::with_capacity(shape.classes[row] * words_per_set);
        for columns in &toggles[..shape.classes[row]] {
            for column in columns {
                current[column / 64] ^= 1 << (column % 64);
            }
            words.extend_from_slice(&current);
        }
        Self { words_per_set, words }
    }

    fn of_window(shape: &Shape, key: &Key, window: Window, width: usize) -> Self {
        let Self { words_per_set, words } = Self::one(width, 0..width);
        let mut words = words.repeat(key.size);
        for &row in &key.rows {
            let sets = Self::of_row(shape, row, width).words;
            let own = Window::of_row(shape.table, row).unwrap_or(window);
            let starts: Vec<usize> = (0..1 << own.width)
                .map(|value| Window::class(shape.table, row, value).index() * words_per_set)
                .collect();
            let mut at = 0;
            while at < words.len() {
                let value = (at / words_per_set) >> (own.low - window.low) & (starts.len() - 1);
                words[at] &= sets[starts[value] + at % words_per_set];
                at += 1;
            }
        }
        Self { words_per_set, words }
    }

    fn of_key(shape: &Shape, key: &Key, width: usize) -> Self {
        if let Indexing::Window(window) = key.indexing {
            return Self::of_window(shape, key, window, width);
        }
        let mut rows = key.rows.iter().map(|&row| Self::of_row(shape, row, width));
        let first = rows.next().unwrap_or_else(|| Self::one(width, 0..width));
        rows.fold(first, |low, high| {
            let mut words = low.words.repeat(high.words.len() / high.words_per_set);
            // A plain loop, since this is the hottest one of a proc macro that runs unoptimised.
            let mut at = 0;
            let step = low.words_per_set;
            let slice = &mut words[..];
            let masks = &high.words[..];
            while at < slice.len() {
                slice[at] &= masks[at / low.words.len() * step + at % step];
                at += 1;
            }
            Self { words, ..low }
        })
    }

    fn bytes(&self, bytes_per_set: usize) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.words.len() * bytes_per_set.min(8));
        for word in &self.words {
            bytes.extend_from_slice(&word.to_le_bytes()[..bytes_per_set.min(8)]);
        }
        bytes
    }
}

/// The narrowest integer that holds a set, or whole words.
fn bytes_per_set(width: usize) -> usize {
    if width <= 64 { width.div_ceil(8).next_power_of_two() } else { width.div_ceil(64) * 8 }
}

/// The rows that decide something: y/n rows first, since runs of them pack into bits at once.
fn deciding_rows(shape: &Shape) -> Vec<RowId> {
    let mut decides: IndexVec<RowId, bool> = IndexVec::from_vec(vec![false; shape.classes.len()]);
    shape
        .tested_columns()
        .flat_map(|column| shape.tests(column))
        .for_each(|(row, _)| decides[*row] = true);
    // A row that decides nothing is kept if it adds no byte, since a run with holes packs slowly.
    let is_truth = |row: RowId| shape.table.domain(row).is_truth();
    let truths: Vec<RowId> = decides.indices().filter(|&row| is_truth(row)).collect();
    let bytes = truths.iter().filter(|&&row| decides[row]).count().div_ceil(8);
    let keeps_truths = bytes > 1 && bytes == truths.len().div_ceil(8);
    let mut rows: Vec<RowId> =
        decides.indices().filter(|&row| decides[row] || keeps_truths && is_truth(row)).collect();
    sort_by_number(&mut rows, |&row| (!is_truth(row)).into());
    rows
}

/// Deals `rows` into as few keys of at most `most` indices as first fit finds.
fn keys(shape: &Shape, rows: &[RowId], most: usize, takes_fields: bool) -> Vec<Key> {
    let mut rows = rows.to_vec();
    let windows = windows::take(shape.table, &mut rows, most.ilog2(), takes_fields);
    let mut keys: Vec<Key> = Vec::new();
    for row in rows {
        let classes = shape.classes[row];
        match keys.iter_mut().find(|key| key.size * classes <= most) {
            Some(key) => {
                key.rows.push(row);
                key.size *= classes;
            }
            None => keys.push(Key { rows: vec![row], indexing: Indexing::Classes, size: classes }),
        }
    }
    let key = |(window, rows): (Window, _)| Key {
        rows,
        indexing: Indexing::Window(window),
        size: 1 << window.width,
    };
    keys.extend(windows.into_iter().map(key));
    keys
}

impl Direct {
    /// `None` if there are so many cases that the lookup would crowd the cache.
    pub fn new(shape: &Shape) -> Option<Self> {
        let most = (4 * shape.table.columns.len()).max(1024);
        let mut rows = deciding_rows(shape);
        let flags = named_flags(shape.table, &rows).into_iter().next().unwrap_or_default();
        sort_by_number(&mut rows, |row| (!flags.contains(row)).into());
        let mut keys = keys(shape, &rows, most, false);
        let mut key = keys.pop().unwrap_or(Key { size: 1, ..Key::default() });
        if !keys.is_empty() || key.size > 16 * most {
            return None;
        }
        if !flags.is_empty() {
            key.indexing = Indexing::Gathered(flags.len());
        }
        let sets = Sets::of_key(shape, &key, shape.tested);
        let first = |set: &[u64]| {
            let word = set.iter().position(|&word| word != 0);
            word.map_or(shape.tested, |word| word * 64 + set[word].trailing_zeros() as usize)
        };
        Some(Self {
            columns: sets.words.chunks(sets.words_per_set).map(first).map(ColumnId::new).collect(),
            key,
        })
    }
}

impl Sliced {
    /// `None` if even the narrowest slices need more than `most_bytes`.
    pub fn fastest(shape: &Shape, most_bytes: usize) -> Option<Self> {
        /// Slices get narrower until the data is this small, or they can get no narrower.
        const CACHE_BYTES: usize = 512 << 10;
        /// Separate words need no multiplication of the index. Longer sets are better as vectors.
        const MOST_WORDS_TO_SPLIT: usize = 4;
        let is_split = shape.tested <= 64 * MOST_WORDS_TO_SPLIT;
        let cached = |most| Self::new(shape, most, is_split, CACHE_BYTES);
        cached(256).or_else(|| cached(16)).or_else(|| Self::new(shape, 4, is_split, most_bytes))
    }

    /// `None` if the data takes more than `most_bytes`.
    pub fn smallest(shape: &Shape, most_bytes: usize) -> Option<Self> {
        Self::new(shape, 4, false, most_bytes)
    }

    pub fn new(
        shape: &Shape,
        most_indices: usize,
        is_split: bool,
        most_bytes: usize,
    ) -> Option<Self> {
        let mut rows = deciding_rows(shape);
        let named = if is_split { named_flags(shape.table, &rows) } else { Vec::new() };
        rows.retain(|row| named.iter().all(|flags| !flags.contains(row)));
        let mut keys = keys(shape, &rows, most_indices, is_split);
        // With the largest first, each array starts at a multiple of its size.
        sort_by_number(&mut keys, |key| {
            if is_split { key.size.next_power_of_two().leading_zeros() as usize } else { 0 }
        });
        let columns = shape.tested;
        let bytes_per_set = bytes_per_set(columns);
        if keys.iter().map(|key| key.size).sum::<usize>() * bytes_per_set > most_bytes {
            return None;
        }
        let bytes_per_part = if is_split { bytes_per_set.min(8) } else { bytes_per_set };
        let mut data = Vec::new();
        let all = Sets::one(columns, 0..columns).words;
        let slice = |key: Key| {
            let sets = Sets::of_key(shape, &key, columns);
            let mut store = |part: &Sets| {
                let start = data.len() / bytes_per_part;
                data.append(&mut part.bytes(bytes_per_part));
                if is_split {
                    data.resize((start + key.size.next_power_of_two()) * bytes_per_part, 0);
                }
                start
            };
            if !is_split {
                return Slice { parts: vec![Some(store(&sets))], key };
            }
            let part = |(word, full): (usize, &u64)| {
                let words: Vec<u64> =
                    sets.words[word..].iter().step_by(all.len()).copied().collect();
                words
                    .iter()
                    .any(|word| word != full)
                    .then(|| store(&Sets { words_per_set: 1, words }))
            };
            Slice { parts: all.iter().enumerate().map(part).collect(), key }
        };
        let slices = keys.into_iter().map(slice).collect();
        let sieve = |rows: Vec<RowId>| {
            let answers = rows.iter().flat_map(|&row| Sets::of_row(shape, row, columns).bytes(8));
            SievedWord { answers: answers.collect(), rows }
        };
        let sieved = named.into_iter().map(sieve).collect();
        Some(Self { columns, bytes_per_set, is_split, bytes_per_part, data, slices, sieved })
    }
}

impl Lazy {
    pub fn new(shape: &Shape) -> Self {
        let table = shape.table;
        let width = table.columns.len();
        let bytes_per_set = bytes_per_set(width);
        let set = |is_member: &dyn Fn(ColumnId) -> bool| {
            let members = table.columns.indices().filter(|&column| is_member(column));
            Sets::one(width, members.map(ColumnId::index)).bytes(bytes_per_set)
        };
        let last_rows: IndexVec<ColumnId, Option<RowId>> =
            table.columns.iter().map(|column| column.cube.rows().last()).collect();
        let picks_one = !table.hits_all();
        let row = |row: RowId| LazyRow {
            askers: set(&|column| table.cube(column).get(row).is_some()),
            sets: Sets::of_row(shape, row, width).bytes(bytes_per_set),
            finished: (picks_one && last_rows.contains(&Some(row)))
                .then(|| set(&|column| last_rows[column] <= Some(row))),
        };
        let rows = table.conditions.indices().map(row).collect();
        Self { bytes_per_set, start: set(&|_| true), rows }
    }
}
