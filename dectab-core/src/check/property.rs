//! Proves `@always` and `@never`, or finds a case that breaks them.

use super::outcome::{Breach, Breaches, Follower};
use super::{Answer, Checker, ColumnSet, OutOfSteps, Query, Reachable, Waiting};
use crate::finding::{Broken, Finding, Kind};
use crate::syntax::Hit;
use crate::table::{Case, Claim, ClassSet, Cube, Effect, Formula, Machine, Property, Subject};

/// The start of an evaluation: the first of a call, or one that follows a transient state.
struct Start {
    /// What is known of the conditions.
    known: Formula,
    /// The ways in which the property would break if nothing more happened.
    breaches: Vec<Breach>,
    /// The columns chosen so far, each with the state that it was chosen in.
    path: Vec<(usize, usize)>,
}

impl Checker<'_> {
    pub(super) fn check_property(&mut self, property: &Property) -> Result<(), OutOfSteps> {
        let anywhere = Query::new(&Cube::default(), ColumnSet::none(self.table));
        match self.search.answer(&anywhere.requiring(property.premise.clone()))? {
            Answer::Yes(_) => {}
            Answer::IfOpen(if_open) => {
                self.deferred
                    .reachable
                    .push(Reachable { what: Waiting::Premise(property.premise_place), if_open });
            }
            Answer::No => {
                self.findings.push(Finding::new(property.premise_place, Kind::Vacuous));
                return Ok(());
            }
        }
        let mut proof = Proof { checker: self, property, closed: Vec::new() };
        let broken = if self.table.options.hit == Hit::All {
            proof.when_all_fire()
        } else {
            proof.when_one_fires()
        }?;
        let closed = proof.closed;
        match broken {
            Some(broken) => self.findings.push(Finding::new(property.place, Kind::Broken(broken))),
            None => {
                for rows in closed {
                    self.deferred.closed_for_property.entry(rows).or_insert(property.place);
                }
            }
        }
        Ok(())
    }
}

struct Proof<'a> {
    checker: &'a Checker<'a>,
    property: &'a Property,
    /// The proof stands only if, in each of these sets, some row is closed.
    closed: Vec<Vec<usize>>,
}

impl<'a> Proof<'a> {
    fn follower(&self) -> Follower<'a> {
        Follower {
            table: self.checker.table,
            property: self.property,
            budget: &self.checker.search.budget,
        }
    }

    fn when_all_fire(&mut self) -> Result<Option<Broken>, OutOfSteps> {
        let table = self.checker.table;
        let follower = self.follower();
        let mut breaches = Breaches { at_end: follower.before_any_action(), early: Vec::new() };
        for column in 0..table.columns.len() {
            follower.run(column, table.cube(column), &mut breaches)?;
        }
        let anywhere = Query::new(&Cube::default(), ColumnSet::none(table));
        let found = self.find(
            &anywhere,
            &self.property.premise,
            breaches.at_end.iter().chain(&breaches.early),
        )?;
        Ok(found.map(|(case, breach)| self.broken(&case, breach.column, breach, &[])))
    }

    fn when_one_fires(&mut self) -> Result<Option<Broken>, OutOfSteps> {
        let table = self.checker.table;
        let follower = self.follower();
        let first = Start {
            known: self.property.premise.clone(),
            breaches: follower.before_any_action(),
            path: Vec::new(),
        };
        let mut starts = vec![first];
        while let Some(start) = starts.pop() {
            let machine = table.machine.as_ref();
            let entered = machine
                .zip(start.path.last())
                .and_then(|(machine, &(column, _))| Some((machine.row, machine.targets[column]?)));
            let in_state =
                entered.map_or_else(Cube::default, |(row, state)| Cube::of_class(row, state));
            for column in 0..table.columns.len() {
                follower.budget.spend(16 + table.actions.len())?;
                let Some(within) = table.cube(column).intersection(&in_state) else { continue };
                let chosen = Query::new(&within, ColumnSet::before(table, column));
                let mut breaches = Breaches { at_end: start.breaches.clone(), early: Vec::new() };
                follower.run(column, &Cube::default(), &mut breaches)?;

                let goes_on = machine.filter(|machine| {
                    machine.choice_entered_by(column).is_some() && !self.claims_a_choice(machine)
                });
                // What must never be so counts after each evaluation, and what must be so at the last.
                let at_end = if goes_on.is_some() && self.property.must_hold {
                    &[][..]
                } else {
                    &breaches.at_end
                };
                if let Some((case, breach)) =
                    self.find(&chosen, &start.known, at_end.iter().chain(&breaches.early))?
                {
                    return Ok(Some(self.broken(&case, Some(column), breach, &start.path)));
                }
                if let Some(machine) = goes_on {
                    self.continue_after(
                        machine,
                        (column, &chosen),
                        &start,
                        &breaches.at_end,
                        &mut starts,
                    )?;
                }
            }
        }
        Ok(None)
    }

    /// Whether the property says that a transient state is always entered. No call ends in one,
    /// so it can only be about the first evaluation.
    fn claims_a_choice(&self, machine: &Machine) -> bool {
        let action = &self.checker.table.actions[machine.action];
        let (Claim::Has(Subject::Place(place), values), Effect::Assign(state, _)) =
            (&self.property.claim, &action.effect)
        else {
            return false;
        };
        let choices = (0..machine.targets.len())
            .filter(|&column| machine.choice_entered_by(column).is_some());
        let mut claimed =
            choices.filter_map(|column| values.verdicts.get(&action.output(column)?.key()));
        self.property.must_hold && place.text == state.text && claimed.any(|&holds| holds)
    }

    /// Adds the evaluations that follow `column`. Conditions keep their outcome from one to the
    /// next, unless something that ran in between names what they read.
    fn continue_after(
        &self,
        machine: &Machine,
        (column, chosen): (usize, &Query),
        start: &Start,
        breaches: &[Breach],
        starts: &mut Vec<Start>,
    ) -> Result<(), OutOfSteps> {
        let table = self.checker.table;
        let search = &self.checker.search;
        let mut known = start.known.clone();
        known.and(Formula::inside(&chosen.within));
        for rival in search.rivals(&chosen.within, &chosen.columns)? {
            known.and(Formula::outside(table.cube(rival), table));
        }
        let any_state = ClassSet::run(0..table.domain(machine.row).len());
        for state in chosen.within.get(machine.row).unwrap_or(&any_state).iter() {
            // A cycle of transient states has its own finding.
            let is_cycle = start
                .path
                .iter()
                .any(|&(earlier, _)| machine.targets[earlier] == machine.targets[column]);
            let query = Query::new(&Cube::of_class(machine.row, state), ColumnSet::none(table));
            if is_cycle || search.any_case(&query.requiring(known.clone()))?.is_none() {
                continue;
            }
            let is_disturbed = table.disturbed_by(machine, column, state);
            let settle = |row: usize, classes: &ClassSet| {
                if row == machine.row {
                    Some(classes.contains(state))
                } else {
                    is_disturbed[row].then_some(true)
                }
            };
            let carried =
                |breach: &Breach| Breach { cases: breach.cases.settled(&settle), ..breach.clone() };
            let path = start.path.iter().copied().chain([(column, state)]).collect();
            starts.push(Start {
                known: known.settled(&settle),
                breaches: breaches.iter().map(carried).collect(),
                path,
            });
        }
        Ok(())
    }

    fn find<'b>(
        &mut self,
        query: &Query,
        known: &Formula,
        breaches: impl Iterator<Item = &'b Breach>,
    ) -> Result<Option<(Case, &'b Breach)>, OutOfSteps> {
        for breach in breaches {
            let query =
                query.clone().requiring(Formula::All(vec![known.clone(), breach.cases.clone()]));
            match self.checker.search.answer(&query)? {
                Answer::Yes(case) => return Ok(Some((case, breach))),
                Answer::IfOpen(sets) => self.closed.extend(sets),
                Answer::No => {}
            }
        }
        Ok(None)
    }

    fn broken(
        &self,
        case: &[usize],
        column: Option<usize>,
        breach: &Breach,
        path: &[(usize, usize)],
    ) -> Broken {
        let table = self.checker.table;
        let mut case = case.to_vec();
        if let Some((machine, &(_, first_state))) = table.machine.as_ref().zip(path.first()) {
            case[machine.row] = first_state;
        }
        Broken {
            property: self.property.text.clone(),
            case: table.cases(&[Cube::of_case(&case)]),
            through: path.iter().map(|&(column, _)| table.column_ref(column)).collect(),
            column: column.map(|column| table.column_ref(column)),
            because: breach.because.clone(),
        }
    }
}
