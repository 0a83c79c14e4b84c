//! Cuts the rows below the line into runs, each of which gets one `match` on the column.
//!
//! One `match` for all rows holds a copy of an action for each of its columns, which can slow the
//! build. But only within one `match` does the borrow checker see which actions exclude each other:
//! `left.push(message)` and `right.push(message)` compile there if no column runs both.

use std::collections::HashMap;

use crate::ids::{ActionId, ColumnId, IndexVec};
use crate::table::{Action, ActionKind, Effects, Exit, Mode, Site, Step, Table};

/// Groups those of `columns` that do the same in `rows`.
pub(crate) fn arms(table: &Table, rows: &[ActionId], columns: &[ColumnId]) -> Vec<Vec<ColumnId>> {
    let mut arms: Vec<Vec<ColumnId>> = Vec::new();
    let mut arm_by_picks = HashMap::new();
    for &column in columns {
        let picks: Vec<_> = rows.iter().map(|&row| table.actions[row].picks[column]).collect();
        // A column that binds names has a `match` of its own.
        let binder = (!table.columns[column].binders.is_empty()).then_some(column);
        let arm = *arm_by_picks.entry((picks, binder)).or_insert(arms.len());
        match arms.get_mut(arm) {
            Some(arm) => arm.push(column),
            None => arms.push(vec![column]),
        }
    }
    arms
}

/// How many tokens the copies of `action` add to a `match` with these arms.
pub(super) fn copied_tokens(action: &Action, arms: &[Vec<ColumnId>]) -> usize {
    let uses = arms.iter().filter(|arm| action.picks[arm[0]].is_some()).count();
    let size = match &action.kind {
        ActionKind::Run(statement) => statement.code.size(),
        ActionKind::Assign(target, _) => target.code.size(),
        ActionKind::Give(_) => 1,
    };
    size * uses.saturating_sub(action.outputs.len().max(1))
}

/// Gives a row that would be copied a `match` of its own, where the borrow checker allows that.
pub(super) fn split(table: &Table, copied: &IndexVec<ActionId, usize>) -> Vec<Vec<ActionId>> {
    let reaches = ties(table);
    let mut runs: Vec<Vec<ActionId>> = Vec::new();
    let mut reach = ActionId::default();
    for row in table.actions.indices() {
        match runs.last_mut() {
            Some(run) if row <= reach || copied[row - 1] + copied[row] == 0 => run.push(row),
            _ => runs.push(vec![row]),
        }
        reach = reach.max(reaches[row]);
    }
    runs
}

/// One piece of code below the line, and the columns that run it.
struct Use<'a> {
    row: ActionId,
    effects: &'a Effects,
    columns: Vec<ColumnId>,
}

/// For each row, the last one that must share its `match`.
fn ties(table: &Table) -> IndexVec<ActionId, ActionId> {
    /// All pairs are compared.
    const MOST_PIECES: usize = 512;
    let mut by_site: HashMap<Site, Use> = HashMap::new();
    for column in table.columns.indices() {
        for step in table.script(column, None).steps {
            let Some(row) = Step::action(step) else { continue };
            for piece in step.pieces() {
                let new = Use { row, effects: piece.effects, columns: Vec::new() };
                by_site.entry(piece.site).or_insert(new).columns.push(column);
            }
        }
    }
    let uses: Vec<Use> = by_site.into_values().collect();
    let mut reaches: IndexVec<ActionId, ActionId> = table.actions.indices().collect();
    if uses.len() > MOST_PIECES {
        return reaches.iter().map(|_| table.actions.last_idx()).collect();
    }
    for first in &uses {
        let later = || uses.iter().filter(|other| other.row > first.row);
        // What it moves may be used after the table, if each of its columns leaves or puts it back.
        let menders: Vec<&Use> = later().filter(|other| other.may_mend(first)).collect();
        let is_mended =
            first.columns.iter().all(|column| menders.iter().any(|mender| mender.runs_in(*column)));
        let tied = later()
            .filter(|other| first.is_tied_to(other))
            .chain(menders.into_iter().filter(|_| is_mended));
        reaches[first.row] = tied.map(|other| other.row).fold(reaches[first.row], ActionId::max);
    }
    reaches
}

impl Use<'_> {
    fn runs_in(&self, column: ColumnId) -> bool {
        self.columns.binary_search(&column).is_ok()
    }

    /// Whether some access of each is to one place, and `matters` of their modes.
    fn shares(&self, other: &Self, matters: impl Fn(Mode, Mode, bool) -> bool) -> bool {
        self.effects.accesses.iter().any(|ours| {
            other.effects.accesses.iter().any(|theirs| {
                matters(ours.mode, theirs.mode, ours.place.is_variable())
                    && ours.place.overlaps(&theirs.place)
            })
        })
    }

    /// If some column runs both, what this one does to their common place cannot forbid the other.
    /// But it may give a variable its first value, on which the other relies.
    fn is_tied_to(&self, later: &Self) -> bool {
        let is_exclusive = || !self.columns.iter().any(|&column| later.runs_in(column));
        self.shares(later, |ours, _, is_variable| ours == Mode::Write && is_variable)
            || self.shares(later, |ours, theirs, _| ours.max(theirs) > Mode::Read) && is_exclusive()
    }

    fn may_mend(&self, earlier: &Self) -> bool {
        self.effects.exit != Exit::Never
            || self.effects.has_unknown_macro
            || earlier.shares(self, |_, ours, _| ours == Mode::Write)
    }
}
