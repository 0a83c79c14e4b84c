//! What would make a sound table simpler, and what only rustc can decide about it.

use std::collections::{BTreeSet, HashMap};

use super::Reviewed;
use super::influence::Influence;
use crate::check::{ColumnSet, OutOfSteps, Query, Search, Waiting};
use crate::report::{Message, columns, quoted_list, say};
use crate::source::Place;
use crate::table::{Action, ClassSet, Effect};

/// A remark that does not keep a table from compiling.
pub struct Advice {
    /// What it is about.
    pub kind: AdviceKind,
    /// In words.
    pub message: Message,
}

/// The kinds of remark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdviceKind {
    /// The table compiles only if an enum has, or has not, further variants.
    ForRustc,
    /// Two columns can be one.
    Merge,
    /// A condition decides nothing.
    IdleCondition,
    /// An action never runs.
    IdleAction,
    /// The table is several independent ones.
    Split,
}

fn advice(kind: AdviceKind, place: Place, message: Message) -> Advice {
    Advice { kind, message: Message { place, ..message } }
}

impl Reviewed {
    /// What the expansion leaves for rustc to prove.
    #[must_use]
    pub fn assumptions(&self) -> Vec<Advice> {
        let table = &self.table;
        let has = |row: usize, what: &str| {
            let condition = &table.conditions[row];
            let ty = condition.ty.as_ref().map_or("", |ty| &ty.text);
            let named = ClassSet::run(0..condition.domain.len() - 1);
            format!("`{ty}` has {what} `{}`", condition.domain.cell(&named))
        };
        let states = table.machine.as_ref().map(|machine| {
            let condition = &table.conditions[machine.row];
            let names = table.domain(machine.row).named();
            let text = format!(
                "only rustc can confirm that the states are exactly {}",
                quoted_list(names.map(|(_, state)| state.text()))
            );
            (condition.stub.place, text)
        });
        let closed = self.deferred.all_closed().into_iter().map(|rows| {
            let facts: Vec<String> = rows.iter().map(|&row| has(row, "no value but")).collect();
            (
                table.conditions[rows[0]].stub.place,
                format!(
                    "only rustc can confirm that {}, on which the table relies",
                    facts.join(", or that ")
                ),
            )
        });
        let waiting: BTreeSet<usize> = self
            .deferred
            .reachable
            .iter()
            .flat_map(|reachable| reachable.if_open.iter().flatten().copied())
            .collect();
        let reachable = waiting.into_iter().map(|row| {
            let waiters = self
                .deferred
                .reachable
                .iter()
                .filter(|reachable| reachable.if_open.iter().flatten().any(|&own| own == row));
            let waiters: Vec<_> = waiters
                .filter_map(|reachable| match reachable.what {
                    Waiting::Column(column) => Some(table.column_ref(column)),
                    Waiting::Premise(_) => None,
                })
                .collect();
            let who = if waiters.is_empty() { "a property".to_owned() } else { columns(&waiters) };
            (
                table.conditions[row].stub.place,
                format!(
                    "only rustc can tell whether {}, which {who} may need",
                    has(row, "a value besides")
                ),
            )
        });
        states
            .into_iter()
            .chain(closed)
            .chain(reachable)
            .map(|(place, text)| advice(AdviceKind::ForRustc, place, say(text)))
            .collect()
    }

    /// Advice for a table with no findings. What the solver cannot tell soon is left out.
    #[must_use]
    pub fn advice(&self) -> Vec<Advice> {
        let search = Search::new(&self.table);
        let outcomes = self.outcomes(&mut HashMap::new());
        let mut all = Vec::new();
        let _ = search.aside(|| self.merges(&search, &outcomes, &mut all));
        if !self.table.actions.is_empty() {
            let _ = search.aside(|| {
                self.idle_conditions(
                    &Influence { reviewed: self, search: &search, outcomes: &outcomes },
                    &mut all,
                )
            });
        }
        let idle = self.table.actions.iter().filter(|action| !runs(action));
        all.extend(idle.map(|action| {
            advice(
                AdviceKind::IdleAction,
                action.place,
                say(format!("no column runs `{}`", action.text())),
            )
        }));
        all.extend(search.aside(|| self.split(&search)).ok().flatten());
        all
    }

    fn merges(
        &self,
        search: &Search,
        outcomes: &[usize],
        all: &mut Vec<Advice>,
    ) -> Result<(), OutOfSteps> {
        let table = &self.table;
        let mut unmerged: HashMap<usize, Vec<usize>> = HashMap::new();
        for (right, outcome) in outcomes.iter().enumerate() {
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
            let message = say(format!("{} do the same, and differ in one cell", columns(&both)))
                .help(format!(
                    "write `{cell}` for `{}` in column {}, and remove column {}",
                    table.conditions[row].stub.text,
                    left + 1,
                    right + 1
                ));
            all.push(advice(AdviceKind::Merge, table.columns[right].place, message));
        }
        Ok(())
    }

    /// The one row in which two columns differ, and the classes that either matches there.
    fn union(&self, left: usize, right: usize) -> Option<(usize, ClassSet)> {
        let left = self.table.cube(left);
        let right = self.table.cube(right);
        let mut differing =
            left.rows().chain(right.rows()).filter(|&row| left.get(row) != right.get(row));
        let row = differing.next().filter(|&row| differing.all(|other| other == row))?;
        let (ours, theirs) = left.get(row).zip(right.get(row))?;
        let union = ClassSet::union([ours, theirs]);
        // Where both would fire, they are not one.
        (!self.hits_all() || !ours.meets(theirs)).then_some((row, union))
    }

    /// Whether no column between `to` and `column` would lose a case that it treats otherwise.
    fn can_move_left(
        &self,
        search: &Search,
        outcomes: &[usize],
        column: usize,
        to: usize,
    ) -> Result<bool, OutOfSteps> {
        let table = &self.table;
        let between = ColumnSet::of(
            table,
            (to + 1..column).filter(|&other| outcomes[other] != outcomes[column]),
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
        all: &mut Vec<Advice>,
    ) -> Result<(), OutOfSteps> {
        let state = self.state_row();
        let assigns_in_turn = self.assigns_in_turn();
        for (row, condition) in
            self.table.conditions.iter().enumerate().filter(|&(row, _)| Some(row) != state)
        {
            let is_tested =
                || self.table.columns.iter().any(|column| column.cube.get(row).is_some());
            if !(assigns_in_turn && is_tested()) && influence.of_row(row)?.is_none() {
                let message = say(format!(
                    "`{}` decides nothing: no outcome depends on it",
                    condition.stub.text
                ));
                all.push(advice(AdviceKind::IdleCondition, condition.stub.place, message));
            }
        }
        Ok(())
    }

    /// Joins the actions that depend on one condition, and advises if several groups are left.
    fn split(&self, search: &Search) -> Result<Option<Advice>, OutOfSteps> {
        let table = &self.table;
        let actions: Vec<&Action> = table.actions.iter().filter(|action| runs(action)).collect();
        if actions.len() < 2 || self.hits_all() || table.machine.is_some() {
            return Ok(None);
        }
        let mut groups: Vec<(Vec<String>, BTreeSet<usize>)> = Vec::new();
        for action in actions {
            let mut known = HashMap::new();
            let number = |column: usize| {
                let key = action.picks[column]
                    .map(|_| action.output(column).map(crate::table::Output::key));
                let next = known.len();
                *known.entry(key).or_insert(next)
            };
            let outcomes: Vec<usize> = (0..table.columns.len()).map(number).collect();
            let influence = Influence { reviewed: self, search, outcomes: &outcomes };
            let mut group = (vec![action.text()], BTreeSet::new());
            for row in 0..table.conditions.len() {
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
        Ok((groups.len() > 1).then(|| advice(AdviceKind::Split, table.divider, message)))
    }
}

fn runs(action: &Action) -> bool {
    matches!(action.effect, Effect::Give(_)) || action.picks.iter().any(Option::is_some)
}
