//! Finds the cases in which two tables do different things.
//!
//! The columns of both stand side by side in one joint table, so that they share their classes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::outcome::assigned_place;
use super::{Reviewed, Sheet, SheetRow};
use crate::check::gap::widen;
use crate::check::{ColumnSet, OutOfSteps, Query, Search};
use crate::finding::Cases;
use crate::source::{File, sections::Section};
use crate::syntax::{Options, parse_section};
use crate::table::{self, ClassSet, Cube, Table};

const MOST_SHOWN: usize = 24;

/// How two tables differ.
pub struct Diff {
    /// A column of cases for each change.
    pub cases: Cases,
    /// What happens in each of those columns.
    pub changes: Vec<Change>,
    /// Whether there are changes besides these.
    pub has_more: bool,
    /// The `@exit` lines that only the old table has, and those that only the new one has.
    pub hooks: [Vec<String>; 2],
}

/// What the old and the new table do. `None` if no column matches.
pub struct Change {
    /// The old table's actions and result. Under `hit = "all"`, those that differ.
    pub old: Option<Vec<String>>,
    /// The same for the new table.
    pub new: Option<Vec<String>>,
}

/// For each table, the columns that do one thing or assign one place, each with what it does.
type Doers = [Vec<(usize, String)>; 2];

struct Joint<'a> {
    table: &'a Table,
    search: Search<'a>,
    universe: Cube,
    sides: [(&'a Reviewed, Range<usize>); 2],
    found: Vec<(Cube, Change)>,
}

impl Reviewed {
    /// Compares the table with a newer one.
    ///
    /// # Errors
    /// A message, if their conditions do not fit together or the solver's budget does not suffice.
    pub fn diff(&self, new: &Self) -> Result<Diff, String> {
        let table = joint_table([self, new])?;
        let is_closed = |row: &usize| {
            let closes = |side: &&Self| {
                side.row_of(&table.conditions[*row].stub.text).is_some_and(|row| {
                    side.is_closed(row) || side.table.domain(row).rest().is_none()
                })
            };
            table.domain(*row).is_open && [self, new].iter().any(closes)
        };
        let closed = (0..table.conditions.len()).filter(is_closed);
        let split = self.table.columns.len();
        let all = table.columns.len();
        let mut joint = Joint {
            universe: closed
                .map(|row| (row, ClassSet::run(0..table.domain(row).len() - 1)))
                .collect(),
            search: Search::new(&table),
            table: &table,
            sides: [(self, 0..split), (new, split..all)],
            found: Vec::new(),
        };
        let outcome = if self.hits_all() || new.hits_all() {
            joint.compare_effects()
        } else {
            joint.compare_choices()
        };
        if outcome.is_err() && joint.found.is_empty() {
            return Err(
                "these tables are too hard to compare within the solver's budget".to_owned()
            );
        }
        let has_more = outcome.is_err() || joint.found.len() > MOST_SHOWN;
        let (cubes, changes): (Vec<Cube>, _) = joint.found.into_iter().take(MOST_SHOWN).unzip();
        let hooks = [(self, new), (new, self)]
            .map(|(one, other)| &one.exits() - &other.exits())
            .map(Vec::from_iter);
        Ok(Diff { cases: table.cases(&cubes), changes, has_more, hooks })
    }

    fn row_of(&self, stub: &str) -> Option<usize> {
        self.table.conditions.iter().position(|condition| condition.stub.text == stub)
    }

    fn exits(&self) -> std::collections::BTreeSet<String> {
        let Some(machine) = &self.table.machine else { return [].into() };
        let hooks = machine.hooks.iter().filter(|hook| !hook.is_entry);
        let states =
            hooks.flat_map(|hook| hook.states.iter().map(move |&state| (state, &hook.code.text)));
        states
            .map(|(state, code)| {
                format!("@exit {} => {code}", self.table.domain(machine.row).outcome(state))
            })
            .collect()
    }
}

fn joint_table(sides: [&Reviewed; 2]) -> Result<Table, String> {
    let mut seen = HashSet::new();
    let conditions = sides
        .iter()
        .flat_map(|side| &side.table.conditions)
        .filter(|condition| seen.insert(&condition.stub.text));
    let mut sheet = Sheet { options: vec!["hit = \"all\"".to_owned()], ..Sheet::default() };
    for condition in conditions {
        let mut row = SheetRow { stub: condition.text(), cells: Vec::new() };
        for side in sides {
            let Some(own) =
                side.row_of(&condition.stub.text).map(|row| &side.table.conditions[row])
            else {
                row.cells.extend(side.table.columns.iter().map(|_| "-".to_owned()));
                continue;
            };
            if own.text() != row.stub && !(own.domain.is_truth() && condition.domain.is_truth()) {
                return Err(format!(
                    "the condition `{}` has become `{}`, so its cases cannot be compared",
                    row.stub,
                    own.text()
                ));
            }
            row.stub =
                if own.domain.is_truth() { format!("{}: bool", own.stub.text) } else { row.stub };
            row.cells.extend(own.cells.iter().map(crate::syntax::Cell::text));
        }
        sheet.conditions.push(row);
    }
    let mut findings = Vec::new();
    let file = File::from_bytes(sheet.to_text().as_bytes(), "")
        .map_err(|_| "together, these tables are too large to compare")?;
    let section = Section { name: None, body: 0..file.text().len() };
    let draft =
        parse_section(file.text(), &section, Options::default(), &mut Vec::new(), &mut findings);
    let mut table = draft.and_then(|draft| table::build(draft, &mut findings));
    for condition in table
        .iter_mut()
        .flat_map(|table| &mut table.conditions)
        .filter(|condition| condition.domain.is_truth())
    {
        condition.ty = None;
    }
    table.ok_or_else(|| {
        format!(
            "these tables cannot be compared side by side: {}",
            findings.first().map(|finding| finding.message().headline).unwrap_or_default()
        )
    })
}

impl Joint<'_> {
    fn is_full(&self) -> bool {
        self.found.len() > MOST_SHOWN
    }

    /// Both tables choose one column.
    fn compare_choices(&mut self) -> Result<(), OutOfSteps> {
        let table = self.table;
        let [(old, olds), (new, news)] = self.sides.clone();
        let mut known = HashMap::new();
        let outcomes = [old.outcomes(&mut known), new.outcomes(&mut known)].concat();
        let mut old_by_cube = HashMap::new();
        for column in olds.clone().rev() {
            old_by_cube.insert(table.cube(column).tests(), column);
        }
        let twins: Vec<Option<usize>> = news
            .clone()
            .map(|column| old_by_cube.get(table.cube(column).tests()).copied())
            .collect();
        let lines = |side: &Reviewed, column| Some(side.effects(column).lines());
        let all_new = ColumnSet::of(table, news.clone());

        for before in olds.clone() {
            let Some(cube) = table.cube(before).intersection(&self.universe) else { continue };
            let mut is_covered = false;
            for after in self.search.rivals(&cube, &all_new)? {
                // A column that an earlier old one equals has none of this one's cases.
                let is_excluded = twins[after - news.start].is_some_and(|twin| twin < before);
                if let (false, Some(shared)) = (
                    is_excluded || outcomes[after] == outcomes[before],
                    cube.intersection(table.cube(after)),
                ) {
                    let change =
                        || Change { old: lines(old, before), new: lines(new, after - news.start) };
                    self.collect(&shared, (0..before).chain(news.start..after), change)?;
                }
                is_covered = table.is_within(&cube, table.cube(after));
                if is_covered || self.is_full() {
                    break;
                }
            }
            if !is_covered {
                self.collect(&cube, (0..before).chain(news.clone()), || Change {
                    old: lines(old, before),
                    new: None,
                })?;
            }
        }
        let gap = Query::new(&self.universe, ColumnSet::of(table, olds));
        if self.search.any_case(&gap)?.is_some() {
            for after in news.clone() {
                let Some(cube) = table.cube(after).intersection(&self.universe) else { continue };
                self.collect(&cube, 0..after, || Change {
                    old: None,
                    new: lines(new, after - news.start),
                })?;
            }
        }
        Ok(())
    }

    /// Describes the cases in `within` that none of `avoided` match.
    fn collect(
        &mut self,
        within: &Cube,
        avoided: impl Iterator<Item = usize>,
        change: impl Fn() -> Change,
    ) -> Result<(), OutOfSteps> {
        let mut query = Query::new(within, ColumnSet::of(self.table, avoided));
        while !self.is_full()
            && let Some(case) = self.search.plain_case(&query)?
        {
            let cube = self.region(&case, within, &self.search.rivals(within, &query.columns)?);
            query.excluded.push(cube.clone());
            self.found.push((cube, change()));
        }
        Ok(())
    }

    /// A large part of `within` that holds `case` and meets none of `avoided`.
    fn region(&self, case: &[usize], within: &Cube, avoided: &[usize]) -> Cube {
        let obstacles =
            avoided.iter().map(|&column| self.table.cube(column)).filter(|cube| cube.meets(within));
        let region = widen(self.table, case, &obstacles.collect::<Vec<_>>()).intersection(within);
        let is_shown = |test: &&(usize, ClassSet)| self.universe.get(test.0) != Some(&test.1);
        region
            .unwrap_or_else(|| Cube::of_case(case))
            .tests()
            .iter()
            .filter(is_shown)
            .cloned()
            .collect()
    }

    /// Compares how often each action and result happens, and what each place is left with.
    fn compare_effects(&mut self) -> Result<(), OutOfSteps> {
        let mut doers: BTreeMap<String, Doers> = BTreeMap::new();
        for (side, (reviewed, columns)) in self.sides.iter().enumerate() {
            for column in columns.clone() {
                for effect in reviewed.signature(column - columns.start) {
                    let subject = assigned_place(&effect).unwrap_or(&effect).to_owned();
                    doers.entry(subject).or_default()[side].push((column, effect));
                }
            }
        }
        let table = self.table;
        let both_hit_all = self.sides.iter().all(|(reviewed, _)| reviewed.hits_all());
        let are_twins = |old: &(usize, String), new: &(usize, String)| {
            both_hit_all && old.1 == new.1 && table.cube(old.0) == table.cube(new.0)
        };
        for [mut olds, mut news] in doers.into_values() {
            if olds.len() == news.len()
                && olds.iter().zip(&news).all(|(old, new)| are_twins(old, new))
            {
                continue;
            }
            olds.retain(|old| {
                let twin = news
                    .iter()
                    .position(|new| assigned_place(&old.1).is_none() && are_twins(old, new));
                twin.map(|twin| news.remove(twin)).is_none()
            });
            self.compare_regions(&[olds, news])?;
        }
        Ok(())
    }

    /// Walks through the regions in which the same ones of `doers` fire.
    fn compare_regions(&mut self, doers: &Doers) -> Result<(), OutOfSteps> {
        let table = self.table;
        let mut query = Query::new(&self.universe, ColumnSet::none(table));
        while !self.is_full()
            && let Some(case) = self.search.plain_case(&query)?
        {
            let mut within = self.universe.clone();
            let mut avoided = Vec::new();
            let mut done = [Vec::new(), Vec::new()];
            for (side, (reviewed, columns)) in self.sides.iter().enumerate() {
                let mut deciders: Vec<usize> = if reviewed.hits_all() {
                    doers[side].iter().map(|doer| doer.0).collect()
                } else {
                    columns.clone().collect()
                };
                deciders.dedup();
                self.search.budget.spend(16 * deciders.len())?;
                for column in deciders {
                    let Some(narrower) = within
                        .intersection(table.cube(column))
                        .filter(|_| table.cube(column).matches(&case))
                    else {
                        avoided.push(column);
                        continue;
                    };
                    within = narrower;
                    for (_, effect) in doers[side].iter().filter(|doer| doer.0 == column) {
                        done[side].retain(|_| assigned_place(effect).is_none());
                        done[side].push(effect.clone());
                    }
                    if !reviewed.hits_all() {
                        break;
                    }
                }
            }
            let cube = self.region(&case, &within, &avoided);
            query.excluded.push(cube.clone());
            if done[0] != done[1] {
                let [old, new] = done.map(Some);
                self.found.push((cube, Change { old, new }));
            }
        }
        Ok(())
    }
}
