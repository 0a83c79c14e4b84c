//! Proves one `@always` or `@never`, or finds a case that breaks it.

use super::Doubt;
use super::budget::OutOfSteps;
use super::chain::Chain;
use super::columns::ColumnSet;
use super::follow::{Breach, Breaches, Follower};
use super::search::{Answer, Query, Search};
use super::trust::Trust;
use crate::finding::{Because, Broken};
use crate::ids::{ColumnId, RowId, StateId};
use crate::table::{Case, Claim, Cube, Ending, Formula, Property, Subject};

pub(super) enum Proof {
    /// It holds if, in each of these sets, some class is empty.
    Holds(Vec<Vec<Doubt>>),
    Fails(Box<Broken>),
}

/// `order` has a machine's transient states, each before those that it leads to.
pub(super) fn prove(
    search: &Search,
    trust: &Trust,
    property: &Property,
    order: &[StateId],
) -> Result<Proof, OutOfSteps> {
    let table = trust.table;
    // The premise speaks of the time before the table runs. So it tells nothing of the answer of
    // a condition that an earlier one may have changed.
    let premise = property.premise.with_tests(&|row, classes| {
        let is_stale = table.prelude().take(row.index()).any(|piece| trust.disturbs(piece, row));
        if is_stale { Formula::TRUE } else { Formula::Is(row, classes.clone()) }
    });
    let follower = Follower { table, property, trust, budget: &search.budget };
    let mut prover = Prover { follower: &follower, search, premise, empty: Vec::new() };
    let broken =
        if table.hits_all() { prover.when_all_fire() } else { prover.when_one_fires(order) }?;
    Ok(broken.map_or(Proof::Holds(prover.empty), |broken| Proof::Fails(Box::new(broken))))
}

struct Prover<'a> {
    follower: &'a Follower<'a>,
    search: &'a Search<'a>,
    premise: Formula,
    empty: Vec<Vec<Doubt>>,
}

impl Prover<'_> {
    fn when_all_fire(&mut self) -> Result<Option<Broken>, OutOfSteps> {
        let table = self.follower.table;
        let mut breaches = Breaches::starting_with(self.follower.at_start());
        self.follower.prelude(&mut breaches)?;
        for column in table.columns.indices() {
            self.follower.column(column, &Formula::inside(table.cube(column)), &mut breaches)?;
        }
        let anywhere = Query::of_formula(table, Formula::TRUE);
        self.find(&anywhere, None, breaches.at_end.iter().chain(&breaches.early))
    }

    fn when_one_fires(&mut self, order: &[StateId]) -> Result<Option<Broken>, OutOfSteps> {
        let table = self.follower.table;
        let machine =
            table.machine.as_ref().filter(|_| !order.is_empty() && !self.claims_a_choice());
        let mut chain =
            machine.map(|machine| Chain::new(self.follower, self.search, machine, order));

        let mut start = Breaches::starting_with(self.follower.at_start());
        self.follower.prelude(&mut start)?;
        let anywhere = Query::of_formula(table, Formula::TRUE);
        if let Some(broken) = self.find(&anywhere, None, std::mem::take(&mut start.early).iter())? {
            return Ok(Some(broken));
        }
        for column in table.columns.indices() {
            let (standing, passed_on) = self.evaluate(column, &start, chain.is_some())?;
            let chosen = Query::new(table.cube(column), ColumnSet::before(table, column));
            if let Some(broken) = self.find(&chosen, Some(column), standing.iter())? {
                return Ok(Some(broken));
            }
            chain.iter_mut().try_for_each(|chain| chain.link(None, column, &passed_on))?;
        }
        chain.map_or(Ok(None), |chain| self.in_later_evaluations(chain, order))
    }

    fn in_later_evaluations(
        &mut self,
        mut chain: Chain,
        order: &[StateId],
    ) -> Result<Option<Broken>, OutOfSteps> {
        let table = self.follower.table;
        let Some(machine) = &table.machine else { return Ok(None) };
        for (index, &state) in order.iter().enumerate() {
            let carried = chain.arrive(state);
            let is_fresh = self.follower.is_about_result();
            let mut start =
                Breaches::starting_with(if is_fresh { self.follower.at_start() } else { carried });
            self.follower.prelude(&mut start)?;
            for column in self.search.rivals(&machine.cube(state), &ColumnSet::all(table))? {
                let (standing, passed_on) = self.evaluate(column, &start, true)?;
                standing.iter().try_for_each(|breach| chain.end(state, column, breach))?;
                // A column that leads back is never chosen here, or else the cycle has its own finding.
                if machine.targets[column].is_some_and(|to| order[index + 1..].contains(&to)) {
                    chain.link(Some(state), column, &passed_on)?;
                }
            }
        }
        let Some(query) = chain.query(&self.premise) else { return Ok(None) };
        let Some(case) = self.witness(&query)? else { return Ok(None) };
        let mut broken = self.broken(&case, None, None);
        if let Some(run) = chain.run(&case) {
            broken = self.broken(&case, Some(run.last), run.because);
            broken.through =
                run.through.into_iter().map(|column| table.column_ref(column)).collect();
            broken.reread =
                run.reread.into_iter().map(|row| table.conditions[row].stub.text.clone()).collect();
        }
        Ok(Some(broken))
    }

    /// The breaches that break the property if `column` is chosen, and those that it passes on to
    /// the next evaluation, if one `may_follow`.
    fn evaluate(
        &self,
        column: ColumnId,
        start: &Breaches,
        may_follow: bool,
    ) -> Result<(Vec<Breach>, Vec<Breach>), OutOfSteps> {
        let Follower { table, property, budget, .. } = self.follower;
        budget.spend(16 + table.actions.len())?;
        let mut breaches = start.clone();
        self.follower.column(column, &Formula::TRUE, &mut breaches)?;
        let Breaches { at_end, early, .. } = breaches;
        if !may_follow || !matches!(table.script(column, None).ending, Ending::Continues(_)) {
            return Ok(([at_end, early].concat(), Vec::new()));
        }
        // The result is dropped. Otherwise `@never` counts after each evaluation, and `@always`
        // after the last.
        Ok(match (self.follower.is_about_result(), property.is_always) {
            (true, _) => (early, Vec::new()),
            (false, true) => (early, at_end),
            (false, false) => ([at_end, early].concat(), Vec::new()),
        })
    }

    /// Whether the property says that a transient state is always entered. No call ends in one,
    /// so it can only be about the first evaluation.
    fn claims_a_choice(&self) -> bool {
        let Follower { table, property, .. } = self.follower;
        let (Some(machine), Claim::Has(Subject::Place(row), values)) =
            (&table.machine, &property.claim)
        else {
            return false;
        };
        let is_claimed = |column| {
            table.actions[*row].output(column).and_then(|state| values.judge(state)) == Some(true)
        };
        property.must_hold
            && *row == machine.action
            && table
                .columns
                .indices()
                .any(|column| machine.names_a_choice(column) && is_claimed(column))
    }

    fn find<'b>(
        &mut self,
        query: &Query,
        column: Option<ColumnId>,
        breaches: impl Iterator<Item = &'b Breach>,
    ) -> Result<Option<Broken>, OutOfSteps> {
        for breach in breaches {
            let required = Formula::All(vec![self.premise.clone(), breach.cases.clone()]);
            if let Some(case) = self.witness(&query.clone().requiring(required))? {
                return Ok(Some(self.broken(
                    &case,
                    column.or(breach.column),
                    breach.because.clone(),
                )));
            }
        }
        Ok(None)
    }

    fn witness(&mut self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        match self.search.answer(query)? {
            Answer::Yes(case) => return Ok(Some(case)),
            Answer::IfInhabited(sets) => self.empty.extend(sets),
            Answer::No => {}
        }
        Ok(None)
    }

    fn broken(&self, case: &Case, column: Option<ColumnId>, because: Option<Because>) -> Broken {
        let table = self.follower.table;
        let premise = &self.follower.property.premise;
        let is_stale =
            |&row: &RowId| premise.tests(row) && !self.premise.tests(row) && !premise.holds(case);
        Broken {
            property: self.follower.property.text.clone(),
            case: table.cases(&[Cube::of_case(case).filtered(|row| row < table.conditions.len())]),
            through: Vec::new(),
            column: column.map(|column| table.column_ref(column)),
            because: because.unwrap_or(Because::NoResult),
            reread: Vec::new(),
            stale: table
                .conditions
                .indices()
                .filter(is_stale)
                .map(|row| table.conditions[row].stub.text.clone())
                .collect(),
        }
    }
}
