//! Rows whose flags are named by constants, so that rustc must build their lookup.

use crate::ids::RowId;
use crate::table::Table;

/// The flags of one word, as `dectab_runtime::expansion::Sieve` takes them.
pub(crate) struct SievedWord {
    pub rows: Vec<RowId>,
    /// For each row, the set of columns that `n` leaves possible, and then that of `y`.
    pub answers: Vec<u8>,
}

impl SievedWord {
    /// Room for windows of 8 bits, with some to spare for bits between the flags.
    pub fn entries(flags: usize) -> usize {
        if flags < 7 { 4 << flags } else { 256 * ((flags + 11) / 8) }
    }
}

/// The flags among `rows`, by word, of each word that has several and a constant among them.
pub(super) fn named_flags(table: &Table, rows: &[RowId]) -> Vec<Vec<RowId>> {
    /// Fewer are packed as fast one by one.
    const FEWEST: usize = 3;
    let mut words: Vec<(&str, Vec<RowId>, bool)> = Vec::new();
    for &row in rows {
        let bits = table.conditions[row].bits.as_ref();
        let Some(bits) = bits.filter(|bits| bits.values().is_none()) else { continue };
        let is_named = bits.known_mask().is_none();
        match words.iter_mut().find(|(word, ..)| *word == bits.word) {
            Some((_, flags, has_name)) => {
                flags.push(row);
                *has_name |= is_named;
            }
            None => words.push((&bits.word, vec![row], is_named)),
        }
    }
    words.retain(|(_, flags, has_name)| *has_name && flags.len() >= FEWEST);
    words.into_iter().map(|(_, flags, _)| flags).collect()
}
