//! The loops that read a table under `optimize = "size"`. Each gives the first column whose tests
//! all hold, or the number of columns if there is none.

use super::number;

/// `grid` has two bits for each fact of each column. The low one refuses a false fact, and the
/// high one a true fact.
#[inline]
pub const fn scan_grid(facts: &[bool], grid: &[u8], columns: usize) -> usize {
    let mut column = 0;
    let mut bit = 0;
    while column < columns {
        let mut fact = 0;
        let mut refusals = 0;
        while fact < facts.len() && bit / 8 < grid.len() {
            refusals |= grid[bit / 8] >> (bit % 8 + facts[fact] as usize);
            (fact, bit) = (fact + 1, bit + 2);
        }
        if refusals & 1 == 0 {
            break;
        }
        column += 1;
    }
    column
}

/// Each code of `lists` is `fact << 1 | wanted`. One that names no fact ends a column.
pub const fn scan_lists<const BYTES: usize>(facts: &[bool], lists: &[u8]) -> usize {
    let (mut codes, _) = lists.as_chunks::<BYTES>();
    let mut column = 0;
    let mut holds = true;
    while let [code, rest @ ..] = codes {
        let code = number::<BYTES>(code, 0);
        if code >> 1 < facts.len() {
            holds &= facts[code >> 1] as usize == code & 1;
        } else if holds {
            break;
        } else {
            (column, holds) = (column + 1, true);
        }
        codes = rest;
    }
    column
}
