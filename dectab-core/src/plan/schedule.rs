//! How the chosen column's actions will run.

use super::batches::{arms, copied_tokens, split};
use super::blend::Blends;
use crate::ids::{ActionId, ColumnId, IndexVec};
use crate::syntax::Optimize;
use crate::table::{Action, ActionKind, Table};

pub(crate) struct Schedule {
    /// The columns that give no result because their actions diverge. They are dealt with first.
    pub diverging: Vec<ColumnId>,
    /// The other columns.
    pub returning: Vec<ColumnId>,
    /// Together they cover the rows below the line, from the top.
    pub batches: Vec<Batch>,
    /// Whether a copy of each action for each of its columns would slow the build.
    pub is_heavy: bool,
    /// Whether a column that enters a transient state has `-` for a result.
    pub drops_results: bool,
    pub blends: Blends,
}

pub(crate) enum Batch {
    /// One `match` runs these rows.
    Match(Vec<ActionId>),
    /// This row holds only constants, which are looked up with no jump.
    Lookup(ActionId),
}

/// How many tokens the copies of actions may add to an expansion.
const MOST_COPIED_TOKENS: usize = 4_000;

impl Schedule {
    pub fn new(table: &Table, may_look_up: bool) -> Self {
        let lacks_result = |column: ColumnId| {
            table.actions.iter().any(|action| action.is_result() && action.picks[column].is_none())
        };
        let goes_on =
            |column| table.machine.as_ref().is_some_and(|machine| machine.names_a_choice(column));
        let (diverging, returning): (Vec<ColumnId>, Vec<ColumnId>) =
            table.columns.indices().partition(|&column| lacks_result(column) && !goes_on(column));
        let drops_results = returning.iter().any(|&column| goes_on(column) && lacks_result(column));

        let all_rows: Vec<ActionId> = table.actions.indices().collect();
        let bodies: Vec<Vec<ColumnId>> = if table.hits_all() {
            returning.iter().map(|&column| vec![column]).collect()
        } else {
            arms(table, &all_rows, &returning)
        };
        let copied: IndexVec<ActionId, usize> =
            table.actions.iter().map(|action| copied_tokens(action, &bodies)).collect();
        // A value can be moved into its bindings only once, and so in one `match`.
        let binds = table.has_bindings();
        let is_heavy = !binds && copied.iter().sum::<usize>() > MOST_COPIED_TOKENS;

        let is_data = |action: &Action| is_data(action, &returning, table.options.optimize);
        let looks_up = may_look_up && !binds && !drops_results && table.actions.iter().all(is_data);
        let blends = if looks_up { Blends::new(table) } else { Blends::default() };
        let batches = if looks_up {
            all_rows.into_iter().map(Batch::Lookup).collect()
        } else if is_heavy {
            split(table, &copied).into_iter().map(Batch::Match).collect()
        } else {
            vec![Batch::Match(all_rows)]
        };
        Self { diverging, returning, batches, is_heavy, drops_results, blends }
    }

    pub fn is_all_lookups(&self) -> bool {
        self.batches.iter().all(|batch| matches!(batch, Batch::Lookup(_)))
    }
}

fn is_data(action: &Action, columns: &[ColumnId], optimize: Optimize) -> bool {
    let has_constants = match &action.kind {
        // The row names no type, so its value must need no coercion.
        ActionKind::Run(statement) => statement
            .store()
            .is_some_and(|store| store.value.is_self_typed() && store.target.is_field()),
        ActionKind::Assign(..) | ActionKind::Give(_) => columns
            .iter()
            .all(|&column| action.output(column).is_none_or(|output| output.constant().is_some())),
    };
    let has_dash = columns.iter().any(|&column| action.picks[column].is_none());
    // Storing without a jump touches the place even where the cell is `-`, and only a field is sure
    // to allow that: a variable may have no value yet, and an index may be out of bounds.
    let can_store = |target: &crate::table::Target| {
        !has_dash || optimize == Optimize::Speed && target.is_field()
    };
    has_constants && action.target().is_none_or(can_store)
}
