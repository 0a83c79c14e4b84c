use super::{entry, widen};

/// A set of columns, the leftmost in the lowest bit.
#[derive(Clone, Copy, Debug)]
pub struct Columns<const WORDS: usize>(pub [u64; WORDS]);

/// The set at `index` in a table of sets of `BYTES` bytes each.
#[inline(always)]
pub const fn set<const WORDS: usize, const BYTES: usize>(
    table: &[u8],
    index: usize,
) -> Columns<WORDS> {
    let (whole_words, narrow_word) = entry::<BYTES>(table, index).as_chunks::<8>();
    let mut words = [widen(narrow_word); WORDS];
    let mut word = 0;
    while word < WORDS && word < whole_words.len() {
        words[word] = u64::from_le_bytes(whole_words[word]);
        word += 1;
    }
    Columns(words)
}

impl<const WORDS: usize> Columns<WORDS> {
    /// The columns whose entry in `matches` is true.
    #[inline(always)]
    pub const fn of(matches: &[bool]) -> Self {
        let mut words = [0; WORDS];
        let mut column = 0;
        while column < matches.len() && column / 64 < WORDS {
            words[column / 64] |= (matches[column] as u64) << (column % 64);
            column += 1;
        }
        Self(words)
    }

    /// The first `count` columns.
    #[inline(always)]
    pub const fn below(count: usize) -> Self {
        let mut words = [u64::MAX; WORDS];
        if count / 64 < WORDS {
            words[count / 64] = (1 << (count % 64)) - 1;
        }
        Self(words)
    }

    /// Drops the columns that are not in `others`.
    #[inline(always)]
    pub const fn keep(&mut self, others: &Self) {
        let mut word = 0;
        while word < WORDS {
            self.0[word] &= others.0[word];
            word += 1;
        }
    }

    #[inline(always)]
    pub const fn meets(self, other: Self) -> bool {
        let mut word = 0;
        let mut shared = 0;
        while word < WORDS {
            shared |= self.0[word] & other.0[word];
            word += 1;
        }
        shared != 0
    }

    #[inline(always)]
    pub const fn contains(&self, column: usize) -> bool {
        column / 64 < WORDS && self.0[column / 64] >> (column % 64) & 1 == 1
    }

    /// The leftmost column, or `last` if there is none before it.
    #[inline(always)]
    pub const fn first_or(mut self, last: usize) -> usize {
        if last / 64 < WORDS {
            self.0[last / 64] |= 1 << (last % 64);
        }

        let mut word = WORDS;
        let mut first = 0;
        while word > 0 {
            word -= 1;
            first = super::first(self.0[word].trailing_zeros() as usize, first);
        }
        first
    }

    /// Drops all columns to the right of the first that is in `others` too.
    #[inline(always)]
    pub const fn keep_up_to_first_of(&mut self, others: Self) {
        let mut word = 0;
        let mut kept = u64::MAX;
        while word < WORDS {
            let shared = self.0[word] & others.0[word];
            self.0[word] &= kept & (shared ^ shared.wrapping_sub(1));
            if shared != 0 {
                kept = 0;
            }
            word += 1;
        }
    }

    #[inline(always)]
    pub const fn pop_first(&mut self) -> Option<usize> {
        let mut word = 0;
        while word < WORDS {
            let bits = self.0[word];
            if bits != 0 {
                self.0[word] = bits & (bits - 1);
                return Some(word * 64 + bits.trailing_zeros() as usize);
            }
            word += 1;
        }
        None
    }

    pub(super) const fn words(&self) -> &[u64] {
        &self.0
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}
