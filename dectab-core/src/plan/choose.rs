//! Picks a selector. `cargo bench` gives the figures that the thresholds here rest on.

use super::{Direct, Facts, Lazy, Scan, Selector, Shape, Sliced, Steps};
use crate::finding::Limit;
use crate::limits;
use crate::syntax::{Hit, Optimize};

pub(super) fn selector(shape: &Shape, steps: &Steps) -> Result<Selector, Limit> {
    let options = &shape.table.options;
    if options.lazy {
        return Lazy::new(shape, limits::LOOKUP_BYTES)
            .map(Selector::Lazy)
            .ok_or(Limit::LookupBytes);
    }
    Ok(match options.optimize {
        Optimize::Speed => fastest(shape, steps),
        Optimize::Size => smallest(shape, steps),
    })
}

fn fastest(shape: &Shape, steps: &Steps) -> Selector {
    // Actions that are not data need a jump in any case. A few direct ones mispredict about as
    // often as one through a jump table, and each is put right sooner.
    const FEW_COLUMNS: usize = 12;
    const FEW_TESTS: usize = 48;
    /// With more columns, it pays that `&&` shares the tests of neighbours.
    const VERY_FEW_COLUMNS: usize = 5;
    if shape.table.options.hit != Hit::All {
        let tests = || (0..shape.tested).map(|column| shape.tests(column).count()).sum::<usize>();
        if !steps.are_all_lookups() && shape.tested < FEW_COLUMNS && tests() <= FEW_TESTS {
            let facts = Facts::new(shape);
            return if shape.tested < VERY_FEW_COLUMNS {
                Selector::Masks(facts)
            } else {
                Selector::Chain(facts)
            };
        }
        if let Some(direct) = Direct::new(shape) {
            return Selector::Direct(direct);
        }
    }
    // Sets for each of thousands of classes would take quadratic room. The others are linear.
    let sliced = Sliced::fastest(shape, limits::LOOKUP_BYTES / 4);
    sliced.map_or_else(|| smallest(shape, steps), Selector::Sliced)
}

/// Compares estimates of the bytes of code and data.
fn smallest(shape: &Shape, steps: &Steps) -> Selector {
    /// rustc's check of a `match` can take time exponential in its arms.
    const MOST_ARMS: usize = 16;
    let table = shape.table;
    let facts = Facts::new(shape);
    let is_truth = |row: usize| table.domain(row).is_truth();
    let test_bytes = |&(fact, _): &(usize, bool)| if is_truth(facts.list[fact].0) { 4 } else { 8 };
    let branches: usize = facts.columns.iter().flatten().map(test_bytes).sum();

    // The others give a number, which the actions must look up in turn.
    let jump_table = if steps.are_all_lookups() { 0 } else { 20 + 4 * table.columns.len() };
    let scan = Scan::smallest(&facts);
    let fact_bytes = facts.list.iter().map(|&(row, _)| if is_truth(row) { 3 } else { 12 });
    let scanned = 90 + fact_bytes.sum::<usize>() + scan.bytes.len() + jump_table;

    let hits_all = table.options.hit == Hit::All;
    let others = if hits_all { branches } else { scanned.min(branches) };
    let row_bytes = |row: usize| if is_truth(row) { 20 } else { 20 + 6 * shape.classes[row] };
    let sliced_code = 20 + (0..table.conditions.len()).map(row_bytes).sum::<usize>() + jump_table;
    match Sliced::smallest(shape, others.saturating_sub(sliced_code)) {
        Some(sliced) if sliced_code < others => Selector::Sliced(sliced),
        _ if hits_all => Selector::Chain(facts),
        _ if scanned < branches => Selector::Scan(facts, scan),
        _ if shape.tested < MOST_ARMS && (0..table.conditions.len()).all(is_truth) => {
            Selector::Tree(facts)
        }
        _ => Selector::Chain(facts),
    }
}
