//! Picks a selector. `cargo bench` gives the figures that the thresholds here rest on.

use super::schedule::Schedule;
use super::shape::Shape;
use super::{Direct, Facts, Lazy, Scan, Scanner, Sliced};
use crate::check::Deferred;
use crate::ids::{IndexVec, RowId};
use crate::limits;
use crate::syntax::{Bits, Optimize};
use crate::table::{Action, Condition, Table};

pub(crate) struct Plan {
    /// For each row, the number of classes that can occur at run time.
    pub classes: IndexVec<RowId, usize>,
    pub selector: Selector,
    pub schedule: Schedule,
}

/// How the conditions select the column.
pub(crate) enum Selector {
    /// One lookup, keyed by all conditions.
    Direct(Direct),
    /// A lookup for each few conditions, and the AND of the sets of columns that they give.
    Sliced(Sliced),
    /// Boolean arithmetic for each column, and conditional moves for its constants.
    Logic(Facts),
    /// Nested `match`es on the classes.
    Switches(Scanner),
    /// One comparison of packed facts, and so one jump, for each column.
    Masks(Facts),
    /// Code that tests one cell after another.
    Chain(Facts),
    /// A `match` on the facts, which rustc turns into a decision tree.
    Tree(Facts),
    /// A loop that tests one column after another.
    Scan(Facts, Scan),
    /// A lookup for each condition, unless no column that is left asks for it.
    Lazy(Lazy),
}

impl Selector {
    /// The rows that a lookup reads straight from their word.
    pub fn rows_read_in_place(&self) -> Vec<RowId> {
        match self {
            Self::Direct(direct) => direct.key.rows_read_in_place().to_vec(),
            Self::Sliced(sliced) => {
                let keyed = sliced.slices.iter().flat_map(|slice| slice.key.rows_read_in_place());
                keyed.chain(sliced.sieved.iter().flat_map(|word| &word.rows)).copied().collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn facts(&self) -> Option<&Facts> {
        match self {
            Self::Logic(facts)
            | Self::Masks(facts)
            | Self::Chain(facts)
            | Self::Tree(facts)
            | Self::Scan(facts, _) => Some(facts),
            Self::Direct(_) | Self::Sliced(_) | Self::Switches(_) | Self::Lazy(_) => None,
        }
    }
}

pub(crate) fn plan(table: &Table, deferred: &Deferred) -> Plan {
    let shape = Shape::new(table, deferred);
    let mut schedule = Schedule::new(table, true);
    let selector = match table.options.optimize {
        _ if table.options.lazy => Selector::Lazy(Lazy::new(&shape)),
        Optimize::Speed => fastest(&shape, &schedule),
        Optimize::Size => smallest(&shape, &schedule),
    };
    let jumps = matches!(
        selector,
        Selector::Switches(_) | Selector::Masks(_) | Selector::Chain(_) | Selector::Tree(_)
    );
    if jumps && !table.hits_all() && schedule.is_all_lookups() {
        // The jumps are there already, and can lead straight to the actions.
        schedule = Schedule::new(table, false);
    }
    Plan { classes: shape.classes, selector, schedule }
}

fn fastest(shape: &Shape, schedule: &Schedule) -> Selector {
    if let Some(selector) = without_lookup(shape, schedule) {
        return selector;
    }
    if let Some(direct) = (!shape.table.hits_all()).then(|| Direct::new(shape)).flatten() {
        return Selector::Direct(direct);
    }
    // Sets for each of thousands of classes would take quadratic room. The others are linear.
    let sliced = Sliced::fastest(shape, limits::LOOKUP_BYTES / 4);
    sliced.map_or_else(|| smallest(shape, schedule), Selector::Sliced)
}

/// The selector of a table that reads text, or that is too small for a lookup to pay.
fn without_lookup(shape: &Shape, schedule: &Schedule) -> Option<Selector> {
    // Actions that are not data need a jump in any case. A few direct ones mispredict about as
    // often as one through a jump table, and each is put right sooner.
    const FEW_COLUMNS: usize = 12;
    const FEW_TESTS: usize = 48;
    /// With more columns, it pays that `&&` shares the tests of neighbours.
    const VERY_FEW_COLUMNS: usize = 5;
    /// A lookup takes about as long as so many tests, and cannot be vectorised.
    const VERY_FEW_TESTS: usize = 12;
    let table = shape.table;
    if let Some(scanner) = Scanner::new(shape) {
        /// A chain of so many columns is hardly longer than the switches.
        const SHORT: usize = 8;
        let is_chain = scanner.shares_columns && shape.tested <= SHORT;
        return Some(if is_chain {
            Selector::Chain(Facts::new(shape))
        } else {
            Selector::Switches(scanner)
        });
    }
    if shape.tested >= FEW_COLUMNS {
        return None;
    }
    let tests: usize = shape.tested_columns().map(|column| shape.tests(column).count()).sum();
    let has_loads = table.conditions.iter().filter(|row| is_loaded(row)).count() > 1;
    let is_tiny = tests <= VERY_FEW_TESTS && !has_loads;
    let selector: fn(Facts) -> Selector = match (table.hits_all(), schedule.is_all_lookups()) {
        (true, _) if is_tiny => Selector::Chain,
        (false, true) if is_tiny && has_few_moves(table) => Selector::Logic,
        (false, false) if has_loads && shape.tested < VERY_FEW_COLUMNS && tests <= FEW_TESTS => {
            Selector::Masks
        }
        (false, false) if tests <= FEW_TESTS => Selector::Chain,
        _ => return None,
    };
    Some(selector(Facts::new(shape)))
}

/// Whether a few conditional moves can choose all constants. Flags that may lie far apart are slow
/// to look up, and so are worth more moves.
fn has_few_moves(table: &Table) -> bool {
    let moves = |action: &Action| action.picks.raw.chunk_by(|one, next| one == next).count() - 1;
    let masks =
        || table.conditions.iter().filter_map(|row| row.bits.as_ref()).map(Bits::known_mask);
    let known = masks().try_fold(0, |all, mask| Some(all | mask?));
    let is_scattered = known.is_none_or(|all| all.unbounded_shr(all.trailing_zeros()) >= 1 << 10);
    let most = if is_scattered { 6 } else { 3 };
    table.actions.iter().all(|action| !action.picks.contains(&None))
        && table.actions.iter().map(moves).sum::<usize>() <= most
}

/// Whether a y/n row reads a field or an element. Vectors of those are slow to fill.
fn is_loaded(row: &Condition) -> bool {
    row.ty.is_none()
        && row.bits.is_none()
        && row.is_place()
        && !row.place().is_some_and(|place| place.is_variable())
}

/// Compares estimates of the bytes of code and data.
fn smallest(shape: &Shape, schedule: &Schedule) -> Selector {
    /// rustc's check of a `match` can take time exponential in its arms.
    const MOST_ARMS: usize = 16;
    let table = shape.table;
    let facts = Facts::new(shape);
    let is_truth = |row: RowId| table.domain(row).is_truth();
    let test_bytes = |&(fact, _): &(usize, bool)| if is_truth(facts.list[fact].0) { 4 } else { 8 };
    let branches: usize = facts.columns.iter().flatten().map(test_bytes).sum();

    // The others give a number, which the actions must look up in turn.
    let jump_table = if schedule.is_all_lookups() { 0 } else { 20 + 4 * table.columns.len() };
    let scan = Scan::smallest(&facts);
    let fact_bytes = facts.list.iter().map(|&(row, _)| if is_truth(row) { 3 } else { 12 });
    let scanned = 90 + fact_bytes.sum::<usize>() + scan.bytes.len() + jump_table;

    let hits_all = table.hits_all();
    let others = if hits_all { branches } else { scanned.min(branches) };
    let row_bytes = |row: RowId| if is_truth(row) { 20 } else { 20 + 6 * shape.classes[row] };
    let sliced_code = 20 + table.conditions.indices().map(row_bytes).sum::<usize>() + jump_table;
    match Sliced::smallest(shape, others.saturating_sub(sliced_code)) {
        Some(sliced) if sliced_code < others => Selector::Sliced(sliced),
        _ if hits_all => Selector::Chain(facts),
        _ if scanned < branches => Selector::Scan(facts, scan),
        _ if shape.tested < MOST_ARMS && table.conditions.indices().all(is_truth) => {
            Selector::Tree(facts)
        }
        _ => Selector::Chain(facts),
    }
}
