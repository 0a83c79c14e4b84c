//! What would make a sound table simpler.

use std::collections::{BTreeSet, HashMap};

use super::conduct::Outcomes;
use super::influence::Influence;
use super::{Amendment, Remark, RemarkKind, Reviewed};
use crate::check::{ColumnSet, OutOfSteps, Query, Search};
use crate::ids::{ColumnId, RowId};
use crate::report::{columns, quoted_list, say};
use crate::syntax::Hit;
use crate::table::{Action, ClassSet, Exit};

impl Reviewed {
    /// Advice for a table with no findings. What the solver cannot tell soon is left out.
    #[must_use]
    pub fn advice(&self) -> Vec<Remark> {
        let search = Search::new(&self.table);
        let outcomes = self.outcomes(&mut HashMap::new());
        let universe = &self.universe();
        let mut all = Vec::new();
        let _ = search.budget.aside(|| self.merges(&search, &outcomes, &mut all));
        if !self.table.actions.is_empty() {
            let _ = search.budget.aside(|| {
                self.idle_conditions(
                    &Influence { reviewed: self, search: &search, outcomes: &outcomes, universe },
                    &mut all,
                )
            });
        }
        let idle = self.table.actions.iter().filter(|action| !runs(action));
        all.extend(idle.map(|action| {
            Remark::new(
                RemarkKind::IdleAction,
                action.location,
                say(format!("no column runs `{}`", action.text())),
            )
        }));
        all.extend(self.table.conditions.iter().filter_map(super::flags::advice));
        self.columns().for_each(|column| self.advise_on_exits(column, &mut all));
        all.extend(search.budget.aside(|| self.split(&search)).ok().flatten());
        all
    }

    fn merges(
        &self,
        search: &Search,
        outcomes: &Outcomes,
        all: &mut Vec<Remark>,
    ) -> Result<(), OutOfSteps> {
        let table = &self.table;
        let mut unmerged: HashMap<usize, Vec<ColumnId>> = HashMap::new();
        for (right, outcome) in outcomes.iter_enumerated() {
            let candidates = unmerged.entry(*outcome).or_default();
            search.budget.spend(candidates.len() * (1 + table.cube(right).tests().len()) / 4)?;
            let mut partner = None;
            for (index, &left) in candidates.iter().enumerate() {
                if let Some(union) = self.union(left, right)
                    && self.can_move_left(search, outcomes, right, left)?
                {
                    partner = Some((index, union));
                    break;
                }
            }
            let Some((index, (row, classes))) = partner else {
                candidates.push(right);
                continue;
            };
            let left = candidates.remove(index);
            let both = [left, right].map(|column| table.column_ref(column));
            let cell = table.domain(row).cell(&classes);
            let mut message =
                say(format!("{} do the same, and differ in one cell", columns(&both))).help(
                    format!(
                        "write `{cell}` for `{}` in column {}, and remove column {}",
                        table.conditions[row].stub.text, both[0].number, both[1].number
                    ),
                );
            if table.domain(row).has_thresholds() {
                let note =
                    "if only these cells give the order of two constants, state it with `@assume`";
                message.notes.push(note.to_owned());
            }
            let cure = vec![Amendment::Set(left, row, cell), Amendment::Delete(right)];
            all.push(Remark {
                cure,
                ..Remark::new(RemarkKind::Merge, table.columns[right].location, message)
            });
        }
        Ok(())
    }

    /// The one row in which two columns differ, and the classes that either matches there.
    fn union(&self, left: ColumnId, right: ColumnId) -> Option<(RowId, ClassSet)> {
        // The columns that overlap either must agree with the one that stays, cell by cell.
        if self.table.options.hit == Hit::Any && self.table.conflict(left, right).is_some() {
            return None;
        }
        let mut binders =
            [left, right].into_iter().flat_map(|column| &self.table.columns[column].binders);
        let left = self.table.cube(left);
        let right = self.table.cube(right);
        let mut differing =
            left.rows().chain(right.rows()).filter(|&row| left.get(row) != right.get(row));
        let row = differing.next().filter(|&row| differing.all(|other| other == row))?;
        // The cell for both would bind nothing.
        if binders.any(|binder| binder.row == row) {
            return None;
        }
        let (ours, theirs) = left.get(row).zip(right.get(row))?;
        let union = ClassSet::union([ours, theirs]);
        // Where both would fire, they are not one.
        (!self.hits_all() || !ours.meets(theirs)).then_some((row, union))
    }

    /// Whether no column between `to` and `column` would lose a case that it treats otherwise.
    fn can_move_left(
        &self,
        search: &Search,
        outcomes: &Outcomes,
        column: ColumnId,
        to: ColumnId,
    ) -> Result<bool, OutOfSteps> {
        let table = &self.table;
        let between = ColumnSet::of(
            table,
            ColumnId::first(column.index())
                .skip(to.index() + 1)
                .filter(|&other| outcomes[other] != outcomes[column]),
        );
        for other in search.rivals(table.cube(column), &between)? {
            let shared = table.cube(column).intersection(table.cube(other)).unwrap_or_default();
            if search.any_case(&Query::new(&shared, self.rivals_of(other)))?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn idle_conditions(
        &self,
        influence: &Influence,
        all: &mut Vec<Remark>,
    ) -> Result<(), OutOfSteps> {
        let state = self.state_row();
        let acts_in_turn = self.acts_in_turn();
        let assumed = self.table.assumed();
        for (row, condition) in
            self.table.conditions.iter_enumerated().filter(|&(row, _)| Some(row) != state)
        {
            let is_tested =
                || self.table.columns.iter().any(|column| column.cube.get(row).is_some());
            let binds = |column: ColumnId| {
                self.table.columns[column].binders.iter().any(|binder| binder.row == row)
                    && !self.table.bound_values(column).is_empty()
            };
            let is_used =
                assumed.tests(row) || self.columns().any(binds) || acts_in_turn && is_tested();
            if !is_used && influence.of_row(row)?.is_none() {
                let message = say(format!(
                    "`{}` decides nothing: no outcome depends on it",
                    condition.stub.text
                ));
                all.push(Remark::new(RemarkKind::IdleCondition, condition.stub.location, message));
            }
        }
        Ok(())
    }

    /// Joins the actions that depend on one condition, and advises if several groups are left.
    fn split(&self, search: &Search) -> Result<Option<Remark>, OutOfSteps> {
        let table = &self.table;
        let actions: Vec<&Action> = table.actions.iter().filter(|action| runs(action)).collect();
        // An exit ties every row to those above it.
        let may_leave = table.steps().any(|step| step.exit() != Exit::Never);
        if actions.len() < 2 || may_leave || self.hits_all() || table.machine.is_some() {
            return Ok(None);
        }
        // Assumptions tie rows together, and a binding ties an action to a row, out of a flip's sight.
        if !table.assumptions.is_empty() || self.binding_cell().is_some() {
            return Ok(None);
        }
        let universe = &self.universe();
        let mut groups: Vec<(Vec<String>, BTreeSet<RowId>)> = Vec::new();
        for action in actions {
            let mut known = HashMap::new();
            let number = |column: ColumnId| {
                let key = action.picks[column]
                    .map(|_| action.output(column).map(crate::table::Output::key));
                let next = known.len();
                *known.entry(key).or_insert(next)
            };
            let outcomes: Outcomes = self.columns().map(number).collect();
            let influence = Influence { reviewed: self, search, outcomes: &outcomes, universe };
            let mut group = (vec![action.text()], BTreeSet::new());
            for row in table.conditions.indices() {
                group.1.extend(influence.of_row(row)?.map(|_| row));
            }
            if group.1.is_empty() {
                continue;
            }
            for (mut texts, rows) in
                groups.extract_if(.., |other| !other.1.is_disjoint(&group.1)).collect::<Vec<_>>()
            {
                texts.append(&mut group.0);
                group = (texts, &rows | &group.1);
            }
            groups.push(group);
        }
        let mut message = say(format!("this table splits into {} independent ones", groups.len()));
        for (actions, rows) in &groups {
            let stubs = quoted_list(rows.iter().map(|&row| &table.conditions[row].stub.text));
            message.notes.push(format!("{} can be decided by {stubs} alone", quoted_list(actions)));
        }
        Ok((groups.len() > 1).then(|| Remark::new(RemarkKind::Split, table.divider, message)))
    }
}

fn runs(action: &Action) -> bool {
    action.is_result() || action.picks.iter().any(Option::is_some)
}
