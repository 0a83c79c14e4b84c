//! Follows a property through transient states, with one formula for all paths.
//!
//! A chain of 40 states, each with two ways on, has 2^40 paths. But no call enters a transient
//! state twice, so each gets one *stop*: a flag for "is reached", a flag for "is reached with a
//! breach", and fresh rows for the conditions that may answer differently there. A *link* says
//! how one stop follows from an earlier one. The formula grows with the links, not the paths.

use std::collections::HashMap;

use super::budget::OutOfSteps;
use super::columns::ColumnSet;
use super::follow::{Breach, Follower};
use super::search::{AddedRow, Query, Search};
use crate::finding::Because;
use crate::ids::{ClassId, ColumnId, IndexVec, RowId, StateId};
use crate::sorting::sort_by_number;
use crate::table::{Case, ClassSet, Cube, Ending, Formula, Machine, Step};

pub(super) struct Chain<'a> {
    follower: &'a Follower<'a>,
    search: &'a Search<'a>,
    machine: &'a Machine,
    /// The conditions that may answer differently after some transition.
    unsteady: Vec<RowId>,
    added: Vec<AddedRow>,
    /// What the added rows mean.
    definitions: Vec<Formula>,
    stops: HashMap<StateId, Stop>,
    /// The ways in which a later evaluation breaks the property.
    ends: Vec<(StateId, ColumnId, Breach)>,
}

struct Stop {
    /// For each condition, the row that holds its answer here.
    answers: IndexVec<RowId, RowId>,
    is_reached: RowId,
    has_breach: RowId,
    links: Vec<Link>,
}

struct Link {
    /// `None` for the first evaluation.
    from: Option<StateId>,
    column: ColumnId,
    is_taken: RowId,
    /// The breaches that it brings along.
    breaches: Vec<Breach>,
}

/// A run of evaluations that breaks the property.
pub(super) struct Run {
    /// The columns that entered transient states.
    pub through: Vec<ColumnId>,
    pub last: ColumnId,
    pub because: Option<Because>,
    /// The conditions that changed their answer on the way.
    pub reread: Vec<RowId>,
}

fn flag(row: RowId) -> Formula {
    Formula::is(row, ClassId::of_truth(true))
}

impl<'a> Chain<'a> {
    pub fn new(
        follower: &'a Follower<'a>,
        search: &'a Search<'a>,
        machine: &'a Machine,
        order: &[StateId],
    ) -> Self {
        let mut chain = Self {
            follower,
            search,
            machine,
            unsteady: Vec::new(),
            added: Vec::new(),
            definitions: Vec::new(),
            stops: HashMap::new(),
            ends: Vec::new(),
        };
        let table = follower.table;
        let entering: Vec<ColumnId> =
            table.columns.indices().filter(|&column| machine.names_a_choice(column)).collect();
        let is_unsteady = |&row: &RowId| {
            row != machine.row
                && entering.iter().any(|&column| chain.disturbed(column, row).is_some())
        };
        chain.unsteady = table.conditions.indices().filter(is_unsteady).collect();
        for &state in order {
            let mut answers: IndexVec<RowId, RowId> = table.conditions.indices().collect();
            for row in chain.unsteady.clone().into_iter().chain([machine.row]) {
                answers[row] = chain.add(AddedRow::Again(row));
            }
            chain
                .definitions
                .push(Formula::Is(answers[machine.row], machine.classes[state].clone()));
            let is_reached = chain.add(AddedRow::Flag);
            let has_breach = chain.add(AddedRow::Flag);
            chain.stops.insert(state, Stop { answers, is_reached, has_breach, links: Vec::new() });
        }
        chain
    }

    fn add(&mut self, row: AddedRow) -> RowId {
        self.added.push(row);
        self.follower.table.conditions.last_idx() + self.added.len()
    }

    /// `row` may hold only if `meaning` does.
    fn define(&mut self, row: RowId, meaning: Formula) {
        self.definitions
            .push(Formula::Any(vec![Formula::is(row, ClassId::of_truth(false)), meaning]));
    }

    /// The cases in which an evaluation that chooses `column` may change the answer of `row`.
    fn disturbed(&self, column: ColumnId, row: RowId) -> Option<Formula> {
        let Follower { table, trust, .. } = self.follower;
        if table.prelude().any(|piece| trust.disturbs(piece, row)) {
            return Some(Formula::TRUE);
        }
        let mut steps = table.script(column, None).steps;
        steps.retain(|step| step.pieces().any(|piece| trust.disturbs(piece, row)));
        let cases = |step: &Step| {
            step.only_from
                .map_or(Formula::TRUE, |states| Formula::Is(self.machine.row, states.clone()))
        };
        (!steps.is_empty()).then(|| Formula::Any(steps.iter().map(cases).collect()))
    }

    /// The classes that `row` may have next, if the last that `column` does to it is to store a constant.
    fn stored(&self, column: ColumnId, row: RowId) -> Option<ClassSet> {
        let Follower { table, trust, .. } = self.follower;
        let condition = &table.conditions[row];
        let steps = table.script(column, None).steps;
        let last =
            steps.iter().rfind(|step| step.pieces().any(|piece| trust.disturbs(piece, row)))?;
        let store = last.store().filter(|store| store.target.code.text == condition.stub.text)?;
        let is_steady = !table.prelude().any(|piece| trust.disturbs(piece, row));
        // A binding may have the name of the place.
        let is_sure = is_steady
            && table.columns[column].binders.is_empty()
            && last.only_from.is_none()
            && condition.effects.is_pure();
        condition.domain.classes_of(store.value.constant().filter(|_| is_sure)?)
    }

    /// `formula`, but about the answers that the conditions give at `stop`.
    fn at(&self, stop: Option<StateId>, formula: &Formula) -> Formula {
        let Some(Stop { answers, .. }) = stop.and_then(|state| self.stops.get(&state)) else {
            return formula.clone();
        };
        formula.with_tests(&|row, classes| {
            Formula::Is(answers.get(row).copied().unwrap_or(row), classes.clone())
        })
    }

    /// That `stop` is reached, and that `column` is chosen there.
    fn chosen(&self, stop: Option<StateId>, column: ColumnId) -> Result<Formula, OutOfSteps> {
        let table = self.follower.table;
        let state = stop.map_or_else(Cube::default, |state| self.machine.cube(state));
        let Some(within) = table.cube(column).intersection(&state) else {
            return Ok(Formula::FALSE);
        };
        let mut chosen = Formula::inside(&within).and(table.assumed());
        for rival in self.search.rivals(&within, &ColumnSet::before(table, column))? {
            chosen = chosen.and(table.outside(table.cube(rival)));
        }
        self.search.budget.spend(8 * chosen.size())?;
        let is_reached = stop
            .and_then(|state| self.stops.get(&state))
            .map_or(Formula::TRUE, |stop| flag(stop.is_reached));
        Ok(self.at(stop, &chosen).and(is_reached))
    }

    /// The breaches with which the evaluation at `state` starts. All its links are known by now.
    pub fn arrive(&mut self, state: StateId) -> Vec<Breach> {
        let Some(stop) = self.stops.get(&state) else { return Vec::new() };
        let taken = stop.links.iter().map(|link| flag(link.is_taken)).collect();
        let brought = stop
            .links
            .iter()
            .flat_map(|link| link.breaches.iter().map(|breach| breach.cases.clone()));
        let brought: Vec<Formula> = brought.collect();
        let Stop { is_reached, has_breach, .. } = *stop;
        let carried = (!brought.is_empty()).then(|| Breach {
            cases: flag(has_breach),
            column: None,
            because: None,
        });
        self.define(is_reached, Formula::Any(taken));
        self.define(has_breach, Formula::Any(brought));
        carried.into_iter().collect()
    }

    /// Notes that `column` may lead on from `from`, with `breaches` standing.
    pub fn link(
        &mut self,
        from: Option<StateId>,
        column: ColumnId,
        breaches: &[Breach],
    ) -> Result<(), OutOfSteps> {
        let table = self.follower.table;
        let Ending::Continues(to) = table.script(column, None).ending else { return Ok(()) };
        let Some(next) = self.stops.get(&to) else { return Ok(()) };
        let mut taken = self.chosen(from, column)?;
        for &row in &self.unsteady {
            if let Some(classes) = self.stored(column, row) {
                taken = taken.and(Formula::Is(next.answers[row], classes));
                continue;
            }
            let classes = table.domain(row).len();
            self.search.budget.spend(32 * classes + table.conditions.len())?;
            let same = |class| {
                let classes = ClassSet::single(class);
                self.at(from, &Formula::Is(row, classes.clone()))
                    .and(Formula::Is(next.answers[row], classes))
            };
            let disturbed = self.disturbed(column, row).map(|cases| self.at(from, &cases));
            taken = taken
                .and(Formula::Any(ClassId::first(classes).map(same).chain(disturbed).collect()));
        }
        let is_taken = self.add(AddedRow::Flag);
        self.define(is_taken, taken);
        let brought = |breach: &Breach| Breach {
            cases: self.at(from, &breach.cases).and(flag(is_taken)),
            ..breach.clone()
        };
        let link =
            Link { from, column, is_taken, breaches: breaches.iter().map(brought).collect() };
        self.stops.entry(to).and_modify(|stop| stop.links.push(link));
        Ok(())
    }

    /// Notes that the property is broken if `column` is chosen at `state` with `breach`.
    pub fn end(
        &mut self,
        state: StateId,
        column: ColumnId,
        breach: &Breach,
    ) -> Result<(), OutOfSteps> {
        let cases = self.chosen(Some(state), column)?.and(self.at(Some(state), &breach.cases));
        self.ends.push((state, column, Breach { cases, ..breach.clone() }));
        Ok(())
    }

    /// Asks for a run that starts with `premise` and breaks the property, if any could.
    pub fn query(&self, premise: &Formula) -> Option<Query> {
        let ends: Vec<Formula> =
            self.ends.iter().map(|(_, _, breach)| breach.cases.clone()).collect();
        let required =
            Formula::All(self.definitions.clone()).and(premise.clone()).and(Formula::Any(ends));
        let query =
            Query { added: self.added.clone(), ..Query::of_formula(self.follower.table, required) };
        (!self.ends.is_empty()).then_some(query)
    }

    /// Reads the run back from an answer to [`Self::query`].
    pub fn run(&self, case: &Case) -> Option<Run> {
        let (state, last, breach) =
            self.ends.iter().find(|(_, _, breach)| breach.cases.holds(case))?;
        let mut run = Run {
            through: Vec::new(),
            last: *last,
            because: breach.because.clone(),
            reread: Vec::new(),
        };
        let mut at = Some(*state);
        while let Some(stop) = at.and_then(|state| self.stops.get(&state)) {
            let blamed =
                |link: &'_ Link| link.breaches.iter().position(|breach| breach.cases.holds(case));
            let fits = |link: &&Link| {
                if run.because.is_none() {
                    blamed(link).is_some()
                } else {
                    flag(link.is_taken).holds(case)
                }
            };
            let link = stop.links.iter().find(fits)?;
            if run.because.is_none() {
                run.because.clone_from(&link.breaches[blamed(link)?].because);
            }
            run.through.insert(0, link.column);
            run.reread
                .extend(self.unsteady.iter().filter(|&&row| case[row] != case[stop.answers[row]]));
            at = link.from;
        }
        sort_by_number(&mut run.reread, |row| row.index());
        run.reread.dedup();
        Some(run)
    }
}
