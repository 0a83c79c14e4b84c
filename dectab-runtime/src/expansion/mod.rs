//! What expansions call. None of it is public API.
//!
//! Every function is `const`, and none can panic: an index past the end of a table reads its last
//! entry, and the optimiser drops that test wherever it can see that the index is in range.
#![expect(
    clippy::inline_always,
    reason = "sizes and tables are constants, and must fold into the caller"
)]
#![expect(
    clippy::must_use_candidate,
    clippy::return_self_not_must_use,
    reason = "only generated code calls these"
)]

mod columns;
mod constants;
mod integer;
mod line;
mod quiet;
mod results;
mod scan;
mod seal;
mod tracing;

pub use core::option::Option::{None, Some};

pub use crate::{
    __borrowed as borrowed, __carry_on as carry_on, __tuple as tuple, __wildcard as wildcard,
};
pub use columns::{Columns, set};
pub use constants::{
    blend, copy, forget, is_small, needs_drop, pick, replace, replace_unless, same, take,
};
pub use integer::Integer;
pub use line::{Cut, Line, Threshold, line};
pub use quiet::{ResultOrDivergingAction, Returns, Shared, absurd, any, diverge, impossible};
pub use results::{Lookups, Results};
pub use scan::{scan_grid, scan_lists};
pub use seal::Seal;
pub use tracing::{Description, NOT_EVALUATED, Record, closure};

/// Lookup data in which no entry straddles two cache lines.
#[derive(Debug)]
#[repr(align(16))]
pub struct Aligned<T>(pub T);

/// Runs only at compile time, where the panic is the error.
///
/// # Panics
/// If a constant in a row equals another of the row's values.
pub const fn one_spelling(is_distinct: bool) {
    assert!(is_distinct, "a row of this table spells one value in two ways");
}

/// Packs up to 8 conditions into bits, the first one lowest.
#[inline(always)]
pub const fn pack<const N: usize>(conditions: [bool; N]) -> usize {
    if let [only] = *conditions.as_slice() {
        return only as usize;
    }
    let mut bytes = [0; 8];
    let mut index = 0;
    while index < N && index < 8 {
        bytes[index] = conditions[index] as u8;
        index += 1;
    }
    // One multiplication gathers the low bits of all bytes in the top byte.
    (u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56) as usize & ((1 << N) - 1)
}

/// Packs up to 64 facts into bits, the first one lowest.
#[inline(always)]
pub const fn bits<const N: usize>(facts: [bool; N]) -> u64 {
    let mut index = 0;
    let mut bits = 0;
    while index < N && index < 64 {
        (index, bits) = (index + 1, bits | (facts[index] as u64) << index);
    }
    bits
}

/// How many of `tests` hold.
#[inline(always)]
pub const fn count<const N: usize>(tests: [bool; N]) -> usize {
    let mut index = 0;
    let mut count = 0;
    while index < N {
        (index, count) = (index + 1, count + tests[index] as usize);
    }
    count
}

/// The number at `index` in a table of little-endian numbers of `BYTES` bytes each.
#[inline(always)]
#[expect(clippy::cast_possible_truncation, reason = "the numbers count things that are in memory")]
pub const fn number<const BYTES: usize>(table: &[u8], index: usize) -> usize {
    widen(entry::<BYTES>(table, index)) as usize
}

/// The entry at `index` in a table of entries of `BYTES` bytes each.
#[inline(always)]
pub const fn entry<const BYTES: usize>(table: &[u8], index: usize) -> &[u8; BYTES] {
    match table.as_chunks().0 {
        [] => &[0; BYTES],
        entries => &entries[clamp(index, entries.len())],
    }
}

/// `index`, or the last index if it is past the end.
#[inline(always)]
pub const fn clamp(index: usize, length: usize) -> usize {
    if index < length - 1 { index } else { length - 1 }
}

/// The little-endian number in up to 8 bytes.
#[inline(always)]
const fn widen(bytes: &[u8]) -> u64 {
    match *bytes {
        [a] => a as u64,
        [a, b] => u16::from_le_bytes([a, b]) as u64,
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]) as u64,
        _ => match bytes.first_chunk() {
            Some(word) => u64::from_le_bytes(*word),
            None => 0,
        },
    }
}
