//! The columns as data, for one small loop to read.

use super::Facts;

/// The input of `scan_grid` or `scan_lists` in `dectab_runtime::expansion`, which describe it.
pub(crate) struct Scan {
    pub bytes: Vec<u8>,
    /// The bytes of each code of the lists. `None` for the grid.
    pub code_width: Option<usize>,
}

impl Scan {
    pub fn smallest(facts: &Facts) -> Self {
        let lists = Self::lists(facts);
        let cells = facts.list.len() * facts.columns.len();
        if cells > 0 && cells.div_ceil(4) < lists.bytes.len() { Self::grid(facts) } else { lists }
    }

    pub fn grid(facts: &Facts) -> Self {
        let mut bytes = vec![0; (facts.list.len() * facts.columns.len()).div_ceil(4)];
        for (column, tests) in facts.columns.iter().enumerate() {
            for &(fact, wanted) in tests {
                let cell = column * facts.list.len() + fact;
                bytes[cell / 4] |= (if wanted { 1 } else { 2 }) << (cell % 4 * 2);
            }
        }
        Self { bytes, code_width: None }
    }

    pub fn lists(facts: &Facts) -> Self {
        let end = facts.list.len() << 1;
        let width = bytes_for(end);
        let mut bytes = Vec::new();
        for tests in &facts.columns {
            let codes = tests.iter().map(|&(fact, wanted)| fact << 1 | usize::from(wanted));
            bytes.extend(
                codes.chain([end]).flat_map(|code| code.to_le_bytes().into_iter().take(width)),
            );
        }
        Self { bytes, code_width: Some(width) }
    }
}

/// The bytes of the narrowest integer that holds `number`.
pub(crate) fn bytes_for(number: usize) -> usize {
    match number {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}
