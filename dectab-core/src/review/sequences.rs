//! Compares two tables of which at least one fires every matching column.
//!
//! Twenty columns can fire in a million combinations, so it compares one *topic* at a time: how
//! often one action runs, what one place is left with, and then the order of it all. And it looks
//! only where a column that has no twin fires, or two fire that have changed places.

use std::collections::{BTreeMap, HashMap};

use super::joint::{Change, Joint};
use super::trail::{self, Act};
use crate::check::{ColumnSet, OutOfSteps, Query};
use crate::ids::ColumnId;
use crate::table::{Case, Cube};

/// An act, with its column in the joint table.
type Doer<'a, 'b> = (ColumnId, &'b Act<'a>);
/// For each table, the acts that bear on one topic, in order.
type Topic<'a, 'b> = [Vec<Doer<'a, 'b>>; 2];

impl<'a> Joint<'a> {
    pub fn compare_sequences(&mut self) -> Result<(), OutOfSteps> {
        let acts: [Vec<(ColumnId, Act)>; 2] = self.sides.map(|side| {
            let acts = |own| {
                trail::of_column(side.reviewed, own)
                    .into_iter()
                    .map(move |act| (side.joint(own), act))
            };
            side.reviewed.columns().flat_map(acts).collect()
        });
        let mut distinct: Vec<&Act> = acts.iter().flatten().map(|(_, act)| act).collect();
        distinct.sort_by_key(|act| &act.key);
        distinct.dedup_by_key(|act| &act.key);
        // Of a place that nothing but plain stores touch, only the last value counts.
        let mut is_apart: HashMap<&str, bool> = HashMap::new();
        for (act, place) in distinct.iter().filter_map(|act| Some((act, act.plain_store()?))) {
            self.search.budget.spend(distinct.len())?;
            let ignores = |other: &&Act| {
                other.leaves() || other.plain_store() == Some(place) || act.commutes(other)
            };
            *is_apart.entry(place).or_insert(true) &= distinct.iter().all(ignores);
        }
        let topic = |is_about: &dyn Fn(&Act) -> bool| -> Topic {
            acts.each_ref().map(|acts| {
                acts.iter()
                    .filter(|(_, act)| act.leaves() || is_about(act))
                    .map(|(column, act)| (*column, act))
                    .collect()
            })
        };
        let subject = |act: &Act| match act.plain_store() {
            Some(place) => is_apart[place].then(|| place.to_owned()),
            None => Some(act.key.clone()),
        };
        let subjects: BTreeMap<&str, Option<String>> =
            distinct.iter().map(|act| (&*act.key, subject(act))).collect();
        let mut names: Vec<&String> = subjects.values().flatten().collect();
        names.sort();
        names.dedup();
        for name in names {
            self.search.budget.spend(acts[0].len() + acts[1].len())?;
            let is_about = |act: &Act| subjects[&*act.key].as_ref() == Some(name);
            self.compare(&topic(&is_about), &is_about, &[])?;
        }
        let is_in_turn =
            |act: &Act| !act.is_result() && act.plain_store().is_none_or(|place| !is_apart[place]);
        for is_about in [&is_in_turn as &dyn Fn(&Act) -> bool, &|act| act.is_result()] {
            let known: Vec<Cube> = self.found.iter().map(|(cube, _)| cube.clone()).collect();
            self.compare(&topic(is_about), is_about, &known)?;
        }
        Ok(())
    }

    /// Finds the cases outside `known` in which the acts of `topic` that `is_about` accepts differ.
    fn compare(
        &mut self,
        topic: &Topic<'a, '_>,
        is_about: &dyn Fn(&Act) -> bool,
        known: &[Cube],
    ) -> Result<(), OutOfSteps> {
        let window = self.without_common_ends(topic);
        let mut excluded = known.to_vec();
        for suspect in self.suspects(&window)? {
            let Some(within) = suspect.intersection(&self.universe) else { continue };
            let mut query = Query { excluded, ..self.query(&within, ColumnSet::none(self.table)) };
            while !self.is_full()
                && let Some(case) = self.search.plain_case(&query)?
            {
                let (region, [old, new]) = self.fired(&window, &case)?;
                if trail::sorted(&old) == trail::sorted(&new) {
                    query.excluded.push(region);
                    continue;
                }
                let (region, fired) = self.fired(topic, &case)?;
                let [old, new] = fired.map(|acts| {
                    let mut acts = trail::effective(acts);
                    acts.retain(|act| is_about(act));
                    acts
                });
                query.excluded.push(region.clone());
                if trail::sorted(&old) != trail::sorted(&new) {
                    let [old, new] = [old, new]
                        .map(|acts| Some(acts.iter().map(|act| act.text.clone()).collect()));
                    self.found.push((region, Change { old, new }));
                }
            }
            excluded = query.excluded;
        }
        Ok(())
    }

    fn are_twins(&self, old: &Doer, new: &Doer) -> bool {
        self.sides.iter().all(|side| side.reviewed.hits_all())
            && old.1.key == new.1.key
            && self.table.cube(old.0) == self.table.cube(new.0)
    }

    fn without_common_ends<'b>(&self, [old, new]: &Topic<'a, 'b>) -> Topic<'a, 'b> {
        let start = old.iter().zip(new).take_while(|(old, new)| self.are_twins(old, new)).count();
        let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
        let end = ends.take_while(|(old, new)| self.are_twins(old, new)).count();
        [old, new].map(|doers| doers[start..doers.len() - end].to_vec())
    }

    /// The cubes outside which both sides of `topic` are sure to do the same.
    fn suspects(&self, [old, new]: &Topic) -> Result<Vec<Cube>, OutOfSteps> {
        if !self.sides.iter().all(|side| side.reviewed.hits_all()) {
            return Ok(vec![Cube::default()]);
        }
        self.search.budget.spend(4 * old.len() * new.len())?;
        let cube = |doer: &Doer| self.table.cube(doer.0);
        let mut is_taken = vec![false; new.len()];
        let mut paired: Vec<(&Doer, usize)> = Vec::new();
        let mut suspects = Vec::new();
        for doer in old {
            let Some(twin) =
                (0..new.len()).find(|&at| !is_taken[at] && self.are_twins(doer, &new[at]))
            else {
                suspects.push(cube(doer).clone());
                continue;
            };
            is_taken[twin] = true;
            let overtaken = paired.iter().filter(|(earlier, at)| {
                *at > twin && earlier.1.key != doer.1.key && !earlier.1.commutes(doer.1)
            });
            suspects.extend(
                overtaken.filter_map(|(earlier, _)| cube(earlier).intersection(cube(doer))),
            );
            paired.push((doer, twin));
        }
        suspects.extend(
            new.iter()
                .zip(is_taken)
                .filter(|(_, is_taken)| !is_taken)
                .map(|(doer, _)| cube(doer).clone()),
        );
        Ok(suspects)
    }

    /// The acts of `topic` whose columns match in `case`, and a region in which the same ones do.
    fn fired<'b>(
        &self,
        topic: &Topic<'a, 'b>,
        case: &Case,
    ) -> Result<(Cube, [Vec<&'b Act<'a>>; 2]), OutOfSteps> {
        let mut within = self.universe.clone();
        let mut avoided = Vec::new();
        let mut acts = [Vec::new(), Vec::new()];
        for ((side, doers), acts) in self.sides.iter().zip(topic).zip(&mut acts) {
            let hits_all = side.reviewed.hits_all();
            let mut deciders: Vec<ColumnId> = if hits_all {
                doers.iter().map(|doer| doer.0).collect()
            } else {
                side.columns().collect()
            };
            deciders.dedup();
            self.search.budget.spend(16 * deciders.len())?;
            for column in deciders {
                let cube = self.table.cube(column);
                let Some(narrower) = within.intersection(cube).filter(|_| cube.matches(case))
                else {
                    avoided.push(column);
                    continue;
                };
                within = narrower;
                acts.extend(doers.iter().filter(|doer| doer.0 == column).map(|doer| doer.1));
                if !hits_all {
                    break;
                }
            }
            self.search.budget.spend(acts.len() * acts.len())?;
        }
        Ok((self.region(case, &within, &avoided), acts))
    }
}
