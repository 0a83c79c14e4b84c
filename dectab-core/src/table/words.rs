//! The rows that test bits of one word. They must share none, since rows count as independent.

use crate::finding::{Finding, Mistake};
use crate::ids::{IndexVec, RowId};
use crate::syntax::{Bits, ConditionRow};

pub(super) fn clashes(rows: &IndexVec<RowId, ConditionRow>) -> impl Iterator<Item = Finding> {
    rows.iter_enumerated().filter_map(|(id, row)| {
        let bits = row.bits.as_ref()?;
        let mistake = rows.iter_enumerated().find_map(|(other_id, other)| match &other.bits {
            Some(theirs) if other_id < id && theirs.word == bits.word => clash(bits, theirs),
            None if other.stub.text == bits.word => {
                let bit = bits.known_mask().map_or(0, u128::trailing_zeros);
                Some(Mistake::SharedBit { other: other.stub.text.clone(), bit })
            }
            Some(_) | None => None,
        })?;
        Some(Finding::new(row.stub.location.to(bits.ty.location), mistake))
    })
}

fn clash(ours: &Bits, theirs: &Bits) -> Option<Mistake> {
    if ours.ty.text != theirs.ty.text {
        return Some(Mistake::WordRetyped(theirs.text()));
    }
    let shared = ours.known_mask()? & theirs.known_mask()?;
    (shared != 0).then(|| Mistake::SharedBit { other: theirs.text(), bit: shared.trailing_zeros() })
}
