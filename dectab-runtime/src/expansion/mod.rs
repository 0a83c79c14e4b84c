//! What expansions call. None of it is public API.
//!
//! Every function is `const`, and none can panic: an index is masked, or if it is past the end of
//! a table reads its last entry. What a fast table calls has no loop over constants, since a debug
//! build would run it.
#![expect(
    clippy::inline_always,
    reason = "sizes and tables are constants, and must fold into the caller"
)]
#![expect(clippy::must_use_candidate, reason = "only generated code calls these")]

mod columns;
mod constants;
mod flags;
mod integer;
mod line;
mod quiet;
mod results;
mod scan;
mod seal;
mod tracing;

pub use core::option::Option::{None, Some};

pub use crate::{
    __at as at, __borrowed as borrowed, __byte as byte, __carry_on as carry_on, __cast as cast,
    __count as count, __tuple as tuple, __wildcard as wildcard,
};
pub use columns::{Columns, set};
pub use constants::{blend, copy, either, forget, is_data, pick, replace, store_unless, take};
pub use flags::{Gather, Sieve};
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

/// Cuts `bytes` into entries, at compile time.
pub const fn aligned<const BYTES: usize, const COUNT: usize>(
    bytes: &[u8],
) -> Aligned<[[u8; BYTES]; COUNT]> {
    match bytes.as_chunks().0.first_chunk() {
        Some(entries) => Aligned(*entries),
        None => Aligned([[0; BYTES]; COUNT]),
    }
}

/// Runs only at compile time, where the panic is the error.
///
/// # Panics
/// If a constant in a row equals another of the row's values.
pub const fn one_spelling(is_distinct: bool) {
    assert!(is_distinct, "a row of this table spells one value in two ways");
}

/// Packs 8 conditions into bits, the first one lowest. Neighbours in memory are loaded at once.
#[inline(always)]
#[expect(
    clippy::too_many_arguments,
    clippy::fn_params_excessive_bools,
    clippy::many_single_char_names,
    reason = "an array is slow in a debug build"
)]
pub const fn pack(a: bool, b: bool, c: bool, d: bool, e: bool, f: bool, g: bool, h: bool) -> usize {
    #[rustfmt::skip]
    let bytes = a as u64 | (b as u64) << 8 | (c as u64) << 16 | (d as u64) << 24
        | (e as u64) << 32 | (f as u64) << 40 | (g as u64) << 48 | (h as u64) << 56;
    // One multiplication gathers the low bits of all bytes in the top byte.
    (bytes.wrapping_mul(0x0102_0408_1020_4080) >> 56) as usize
}

/// The first bit of a set, from the trailing zeros of one word and the first bit of the later ones.
#[inline(always)]
pub const fn first(zeros: usize, later: usize) -> usize {
    /// The optimiser sees through any arithmetic for this mask, and in a loop makes a jump of it.
    const IF_EMPTY: &[u16; 65] = &{
        let mut masks = [0; 65];
        masks[64] = u16::MAX;
        masks
    };
    zeros + (later & IF_EMPTY[zeros] as usize)
}

/// Tells the optimiser that this branch is the unlikely one.
#[cold]
#[inline]
pub const fn rarely() {}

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
