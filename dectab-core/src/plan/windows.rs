//! Indexes a lookup by bits of a word as they stand.
//!
//! For the flags `0x10`, `0x20` and `0x80`, the index is `word >> 4 & 0xF`. That is two operations,
//! where taking the flags apart and packing them again is several for each.

use crate::ids::{ClassId, RowId};
use crate::sorting::sort_by_number;
use crate::table::Table;

/// `width` bits of a word, from `low` on.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub low: u32,
    pub width: u32,
}

impl Window {
    /// The bits of `row`, if the macro can tell its class from them.
    pub fn of_row(table: &Table, row: RowId) -> Option<Self> {
        let mask = table.conditions[row].bits.as_ref()?.known_mask()?;
        let domain = table.domain(row);
        let is_known = domain.is_truth() || domain.is_all_intervals();
        is_known.then(|| Self { low: mask.trailing_zeros(), width: mask.count_ones() })
    }

    /// The class of `row` when its own bits hold `value`.
    pub fn class(table: &Table, row: RowId, value: usize) -> ClassId {
        let domain = table.domain(row);
        let Some(scale) = domain.scale else { return ClassId::new(value) };
        let below = domain
            .intervals()
            .take_while(|(_, interval)| interval.end() - scale.min < value as u128);
        ClassId::new(below.count())
    }
}

/// Takes from `rows` those that share a window of at most `most_bits` with another. If it
/// `takes_fields`, a field that fits gets one even by itself.
pub(super) fn take(
    table: &Table,
    rows: &mut Vec<RowId>,
    most_bits: u32,
    takes_fields: bool,
) -> Vec<(Window, Vec<RowId>)> {
    let word = |row: RowId| table.conditions[row].bits.as_ref().map(|bits| &bits.word);
    let mut candidates: Vec<(RowId, Window)> =
        rows.iter().filter_map(|&row| Some((row, Window::of_row(table, row)?))).collect();
    sort_by_number(&mut candidates, |(_, own)| own.low as usize);
    let mut windows: Vec<(Window, Vec<RowId>)> = Vec::new();
    for (row, own) in candidates {
        let width_from = |window: Window| own.low + own.width - window.low;
        let last = windows.iter_mut().rfind(|(_, rows)| word(rows[0]) == word(row));
        match last.filter(|(window, _)| width_from(*window) <= most_bits) {
            Some((window, rows)) => {
                window.width = width_from(*window);
                rows.push(row);
            }
            None => windows.push((own, vec![row])),
        }
    }
    windows.retain(|(window, rows)| {
        rows.len() > 1 || takes_fields && (2..=most_bits).contains(&window.width)
    });
    rows.retain(|row| windows.iter().all(|(_, taken)| !taken.contains(row)));
    windows
}
