//! Lookups that are built at compile time, since only rustc knows which bit a constant names.
//!
//! Flags at bits 3, 4, 9 and 20 fall into the *windows* 3..10 and 20..21. The bits of a window, as
//! they stand in the word, index its part of the data.

/// Neighbouring bits of a word.
#[derive(Clone, Copy, Debug)]
struct Window {
    low: u32,
    /// The last of its indices.
    mask: usize,
    /// Where its entries start.
    start: usize,
}

/// Finds the columns that the flags of one word leave possible, as a set of `WORDS` words.
#[derive(Debug)]
pub struct Sieve<const FLAGS: usize, const WORDS: usize, const ENTRIES: usize> {
    /// Each word has an equal share. In one array, a window's start folds into the address.
    sets: [u64; ENTRIES],
    /// For each word, the windows that can rule out one of its columns, and their number.
    windows: [[Window; FLAGS]; WORDS],
    counts: [usize; WORDS],
}

/// For each flag, the set that it leaves if it is clear, and if it is set.
type Answers<const FLAGS: usize, const WORDS: usize> = [[[u64; WORDS]; 2]; FLAGS];

/// The windows of at most `width` bits that hold `bits`, their number, and that of their entries.
const fn windows<const FLAGS: usize>(
    mut bits: u128,
    width: u32,
) -> ([Window; FLAGS], usize, usize) {
    let mut windows = [Window { low: 0, mask: 0, start: 0 }; FLAGS];
    let mut count = 0;
    let mut start = 0;
    while bits != 0 {
        let low = bits.trailing_zeros();
        let inside = bits >> low & ((1 << width) - 1);
        let size = 2 << inside.ilog2();
        windows[count] = Window { low, mask: size - 1, start };
        bits ^= inside << low;
        count += 1;
        start += size;
    }
    (windows, count, start)
}

impl<const FLAGS: usize, const WORDS: usize, const ENTRIES: usize> Sieve<FLAGS, WORDS, ENTRIES> {
    /// `answers` holds the words of two sets for each of `masks`: for a clear flag, then a set one.
    /// There must be two entries at least for each flag and word.
    pub const fn new(masks: [u128; FLAGS], answers: &[u8]) -> Self {
        let (words, _) = answers.as_chunks();
        let mut answers = [[[0; WORDS]; 2]; FLAGS];
        let mut at = 0;
        while at < words.len() {
            answers[at / WORDS / 2][at / WORDS % 2][at % WORDS] = u64::from_le_bytes(words[at]);
            at += 1;
        }
        Self::of(&masks, &answers)
    }

    const fn of(masks: &[u128; FLAGS], answers: &Answers<FLAGS, WORDS>) -> Self {
        // A mask that is not one bit of its own fails a proof, which has the better message.
        let mut by_bit = [[[u64::MAX; WORDS]; 2]; 128];
        let mut bits = 0;
        let mut flag = 0;
        while flag < FLAGS {
            let bit = masks[flag].trailing_zeros() % 128;
            by_bit[bit as usize] = answers[flag];
            bits |= 1 << bit;
            flag += 1;
        }
        let mut width = 8;
        while windows::<FLAGS>(bits, width).2 > ENTRIES / WORDS {
            width -= 1;
        }
        let (all, count, _) = windows(bits, width);
        let mut sieve = Self { sets: [0; ENTRIES], windows: [all; WORDS], counts: [0; WORDS] };
        let mut part = 0;
        while part < count * WORDS {
            let word = part % WORDS;
            let mut window = all[part / WORDS];
            window.start += word * (ENTRIES / WORDS);
            if fill(&mut sieve.sets, window, &by_bit, word) {
                sieve.windows[word][sieve.counts[word]] = window;
                sieve.counts[word] += 1;
            }
            part += 1;
        }
        sieve
    }

    /// One word of the set. Since `self` is a constant, only the steps that it needs are left.
    #[inline(always)]
    pub const fn sift<const WORD: usize>(&self, flags: u128) -> u64 {
        let mut set = u64::MAX;
        let mut left = self.counts[WORD];
        macro_rules! step {
            () => {
                if left > 0 {
                    left -= 1;
                    let window = &self.windows[WORD][left];
                    set &= self.sets[window.start + ((flags >> window.low) as usize & window.mask)];
                }
            };
        }
        // A build for size would not unroll the loop.
        if !cfg!(debug_assertions) {
            let _ = [step!(), step!(), step!(), step!(), step!(), step!(), step!(), step!()];
        }
        while left > 0 {
            step!();
        }
        set
    }
}

/// Works out one word of each entry of `window`. Each of its bits doubles the entries so far.
/// Tells whether any flag of the window matters to that word.
const fn fill<const WORDS: usize>(
    sets: &mut [u64],
    window: Window,
    by_bit: &[[[u64; WORDS]; 2]; 128],
    word: usize,
) -> bool {
    let mut matters = false;
    sets[window.start] = u64::MAX;
    let mut size = 1_usize;
    while size <= window.mask {
        let [clear, set] = by_bit[(window.low + size.ilog2()) as usize];
        let clear = clear[word];
        let set = set[word];
        matters |= clear != set;
        let mut at = window.start;
        let end = at + size;
        while at < end {
            let so_far = sets[at];
            sets[at] = so_far & clear;
            sets[at + size] = so_far & set;
            at += 1;
        }
        size *= 2;
    }
    matters
}

/// Packs the flags of one word into bits, the first one lowest.
#[derive(Debug)]
pub struct Gather<const FLAGS: usize> {
    /// The first flag's bit, if the others follow it in order.
    low: Option<u32>,
    sieve: Sieve<FLAGS, 1, 512>,
}

impl<const FLAGS: usize> Gather<FLAGS> {
    pub const fn new(masks: [u128; FLAGS]) -> Self {
        let low = masks[0].trailing_zeros();
        let mut is_in_order = low < 128;
        let mut answers = [[[u64::MAX]; 2]; FLAGS];
        let mut flag = 0;
        while flag < FLAGS {
            is_in_order &= masks[flag].trailing_zeros() as usize == low as usize + flag;
            answers[flag][0] = [!(1 << flag)];
            flag += 1;
        }
        if is_in_order {
            return Self { low: Some(low), sieve: Sieve::of(&[1; FLAGS], &answers) };
        }
        Self { low: None, sieve: Sieve::of(&masks, &answers) }
    }

    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "only the flags' bits count")]
    pub const fn pack(&self, flags: u128) -> usize {
        let bits = match self.low {
            Some(low) => (flags >> low) as usize,
            None => self.sieve.sift::<0>(flags) as usize,
        };
        bits & const { (1 << FLAGS) - 1 }
    }
}
