//! The one question behind every check: is there a case in here that none of those columns match?
//!
//! A gap is such a case among all cases and all columns. A column is alive if it has such a case
//! among the columns to its left.

use super::budget::{Budget, OutOfSteps};
use super::columns::{ColumnIndex, ColumnSet, Survivors};
use super::{Deferred, Doubt, sat};
use crate::finding::Finding;
use crate::ids::{ClassId, ColumnId, IndexVec, RowId};
use crate::sorting::sort_by_number;
use crate::table::{Case, ClassSet, Cube, Formula, Table};

/// What the checks of one table share.
pub(super) struct Checker<'a> {
    pub table: &'a Table,
    pub search: &'a Search<'a>,
    pub findings: &'a mut Vec<Finding>,
    pub deferred: Deferred,
}

#[derive(Clone)]
pub(crate) struct Query {
    pub within: Cube,
    /// The columns that must not match.
    pub columns: ColumnSet,
    /// Further cases to leave out.
    pub excluded: Vec<Cube>,
    pub required: Formula,
    /// Rows that follow the table's own in a case, and of which only `required` speaks.
    pub added: Vec<AddedRow>,
}

#[derive(Clone, Copy)]
pub(crate) enum AddedRow {
    /// The answer of this condition in a later evaluation.
    Again(RowId),
    /// A y/n row that stands for a part of the formula.
    Flag,
}

impl Query {
    pub fn new(within: &Cube, columns: ColumnSet) -> Self {
        Self {
            within: within.clone(),
            columns,
            excluded: Vec::new(),
            required: Formula::TRUE,
            added: Vec::new(),
        }
    }

    /// Any case of which `required` holds.
    pub fn of_formula(table: &Table, required: Formula) -> Self {
        Self::new(&Cube::default(), ColumnSet::none(table)).requiring(required)
    }

    pub fn requiring(self, required: Formula) -> Self {
        Self { required, ..self }
    }
}

pub(crate) enum Answer {
    Yes(Case),
    /// There is such a case if, in one of these sets, every class has a value.
    IfInhabited(Vec<Vec<Doubt>>),
    No,
}

pub(crate) struct Search<'a> {
    table: &'a Table,
    index: ColumnIndex,
    /// No case that is found breaks the table's assumptions.
    assumed: Formula,
    /// The rows that have classes in doubt.
    doubtful_rows: Vec<RowId>,
    pub budget: Budget,
}

impl<'a> Search<'a> {
    pub fn new(table: &'a Table) -> Self {
        let doubtful_rows =
            table.conditions.indices().filter(|&row| !table.domain(row).doubtful.is_empty());
        Self {
            table,
            index: ColumnIndex::new(table),
            assumed: table.assumed(),
            doubtful_rows: doubtful_rows.collect(),
            budget: Budget::full(),
        }
    }

    /// A search that also finds the cases which assumptions exclude.
    pub fn without_assumptions(self) -> Self {
        Self { assumed: Formula::TRUE, ..self }
    }

    pub(super) fn answer(&self, query: &Query) -> Result<Answer, OutOfSteps> {
        if let Some(case) = self.certain_case(query)? {
            return Ok(Answer::Yes(case));
        }
        let sets = self.doubts_to_settle(query.clone())?;
        Ok(match self.sure_constant(&sets) {
            Some(doubt) => self.case_with(query, &[doubt])?.map_or(Answer::No, Answer::Yes),
            None if sets.is_empty() => Answer::No,
            None => Answer::IfInhabited(sets),
        })
    }

    /// A constant lies somewhere. So if each of its classes gives a case, there surely is one.
    fn sure_constant(&self, sets: &[Vec<Doubt>]) -> Option<Doubt> {
        let singles = || sets.iter().filter(|set| set.len() == 1).map(|set| set[0]);
        singles().find(|&Doubt { row, class }| {
            let domain = self.table.domain(row);
            domain.classes[class].named().is_some()
                && domain
                    .with_insides(class)
                    .iter()
                    .all(|class| singles().any(|own| own == Doubt { row, class }))
        })
    }

    /// A case of values that the table names, if there is one, or else any.
    pub fn plain_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        self.certain_case(query)?.map_or_else(|| self.any_case(query), |case| Ok(Some(case)))
    }

    /// A case made only of values that are known to exist.
    pub fn certain_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        self.case_with(query, &[])
    }

    /// A case that may use classes in doubt.
    pub fn any_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        self.find(&query.within, query)
    }

    /// All least sets of classes in doubt whose values would give a case. No certain case exists.
    pub fn doubts_to_settle(&self, mut query: Query) -> Result<Vec<Vec<Doubt>>, OutOfSteps> {
        let mut sets = Vec::new();
        if self.doubtful_rows.is_empty() {
            return Ok(sets);
        }
        while let Some(case) = self.any_case(&query)? {
            let mut doubts = self.doubts_in(&case, &query);
            for doubt in doubts.clone() {
                let fewer: Vec<Doubt> =
                    doubts.iter().copied().filter(|&other| other != doubt).collect();
                if fewer.len() < doubts.len()
                    && let Some(case) = self.case_with(&query, &fewer)?
                {
                    doubts = self.doubts_in(&case, &query);
                }
            }
            if query.added.is_empty() {
                query.excluded.push(
                    doubts.iter().map(|doubt| (doubt.row, ClassSet::single(doubt.class))).collect(),
                );
            } else {
                let unused =
                    Formula::Any(doubts.iter().map(|&doubt| self.unused(doubt, &query)).collect());
                query.required = query.required.and(unused);
            }
            sets.push(doubts);
        }
        Ok(sets)
    }

    /// Each row of a case that holds an answer of a condition in doubt, with that condition.
    fn doubtful_answers(&self, query: &Query) -> Vec<(RowId, RowId)> {
        let added = query.added.iter().enumerate().filter_map(|(index, added)| match *added {
            AddedRow::Again(row) => Some((self.table.conditions.next_idx() + index, row)),
            AddedRow::Flag => None,
        });
        let added = added.filter(|(_, row)| self.doubtful_rows.contains(row));
        self.doubtful_rows.iter().map(|&row| (row, row)).chain(added).collect()
    }

    fn doubts_in(&self, case: &Case, query: &Query) -> Vec<Doubt> {
        let answers = self.doubtful_answers(query).into_iter();
        let mut doubts: Vec<Doubt> =
            answers.map(|(answer, row)| Doubt { row, class: case[answer] }).collect();
        doubts.retain(|doubt| self.table.domain(doubt.row).doubtful.contains(doubt.class));
        sort_by_number(&mut doubts, |doubt| doubt.class.index());
        sort_by_number(&mut doubts, |doubt| doubt.row.index());
        doubts.dedup();
        doubts
    }

    /// That no evaluation meets a value of `doubt`.
    fn unused(&self, doubt: Doubt, query: &Query) -> Formula {
        let others = ClassSet::single(doubt.class).complement(self.table.domain(doubt.row).len());
        let answers = self.doubtful_answers(query).into_iter().filter(|&(_, row)| row == doubt.row);
        Formula::All(answers.map(|(answer, _)| Formula::Is(answer, others.clone())).collect())
    }

    /// Those of `columns` that share a case with `cube`.
    pub fn rivals(&self, cube: &Cube, columns: &ColumnSet) -> Result<Vec<ColumnId>, OutOfSteps> {
        let mut rivals = Vec::new();
        for column in self.filter(cube, columns)?.iter() {
            self.budget.spend(1 + cube.tests().len())?;
            if cube.meets(self.table.cube(column)) {
                rivals.push(column);
            }
        }
        Ok(rivals)
    }

    /// A case that uses no class in doubt but those that are `inhabited`.
    fn case_with(&self, query: &Query, inhabited: &[Doubt]) -> Result<Option<Case>, OutOfSteps> {
        let mut allowed = Cube::default();
        let mut allowed_later = Vec::new();
        for (answer, row) in self.doubtful_answers(query) {
            let domain = self.table.domain(row);
            let own = inhabited.iter().filter(|doubt| doubt.row == row).map(|doubt| doubt.class);
            let classes =
                ClassSet::union([&domain.doubtful.complement(domain.len()), &own.collect()]);
            match (classes.is_empty(), answer == row) {
                (true, _) => return Ok(None),
                (false, true) => allowed.push(row, classes),
                (false, false) => allowed_later.push(Formula::Is(answer, classes)),
            }
        }
        match query.within.intersection(&allowed) {
            Some(within) if allowed_later.is_empty() => self.find(&within, query),
            Some(within) => {
                let required = query.required.clone().and(Formula::All(allowed_later));
                self.find(&within, &query.clone().requiring(required))
            }
            None => Ok(None),
        }
    }

    fn find(&self, within: &Cube, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        let candidates = self.filter(within, &query.columns)?;
        let cubes = |columns: &Survivors| -> Vec<&Cube> {
            columns.iter().map(|column| self.table.cube(column)).chain(&query.excluded).collect()
        };
        let (mut guess, survivors) = self.guess(within, candidates.clone())?;
        guess.extend(query.added.iter().map(|_| ClassId::default()));
        let suspects = cubes(&survivors);
        let with_assumed =
            (!self.assumed.is_true()).then(|| self.assumed.clone().and(query.required.clone()));
        let required = with_assumed.as_ref().unwrap_or(&query.required);
        self.budget.spend(suspects.len() + required.size())?;
        if required.holds(&guess) && !suspects.iter().any(|cube| cube.matches(&guess)) {
            return Ok(Some(guess));
        }
        let added = query.added.iter().map(|added| match *added {
            AddedRow::Again(row) => self.table.domain(row).len(),
            AddedRow::Flag => 2,
        });
        let sizes =
            self.table.conditions.iter().map(|condition| condition.domain.len()).chain(added);
        sat::solve(&sizes.collect(), within, &cubes(&candidates), required, guess, &self.budget)
    }

    fn filter(&self, within: &Cube, columns: &ColumnSet) -> Result<Survivors, OutOfSteps> {
        let mut survivors = columns.survivors();
        let mut words = 0;
        for (row, classes) in within.tests() {
            words += survivors.words();
            self.index.filter(&mut survivors, *row, classes);
        }
        self.budget.spend(words / WORDS_IN_A_STEP)?;
        Ok(survivors)
    }

    /// Picks, row by row, the class that the fewest columns survive. That settles most questions
    /// of most tables, at a fraction of what starting the solver costs.
    fn guess(
        &self,
        within: &Cube,
        mut survivors: Survivors,
    ) -> Result<(Case, Survivors), OutOfSteps> {
        const MOST_CLASSES_TO_TRY: usize = 8;
        const MOST_TO_TEST: u32 = 128;
        let mut case: Case =
            IndexVec::from_vec(vec![ClassId::default(); self.table.conditions.len()]);
        for (row, classes) in within.tests() {
            case[*row] = classes.first();
        }
        let mut words = 0;
        for (row, class) in case.iter_mut_enumerated() {
            if survivors.is_empty() {
                break;
            }
            let all = 0..self.table.domain(row).len();
            let runs = match within.get(row) {
                Some(classes) if classes.only().is_some() => continue,
                Some(classes) => classes.runs(),
                None => std::slice::from_ref(&all),
            };
            let mut fewest = u32::MAX;
            // From the end, where the class of all unnamed values stands. In a row of thresholds,
            // the free class is at one end or the other.
            let from_end = runs.iter().cloned().flatten().rev();
            let first = from_end.clone().nth(MOST_CLASSES_TO_TRY).map(|_| runs[0].start);
            for tried in from_end.take(MOST_CLASSES_TO_TRY).chain(first) {
                let tried = ClassId::from_raw_unchecked(tried);
                words += survivors.words() + WORDS_IN_A_STEP;
                let mut count = survivors.count_within(self.index.admitted(row, tried));
                if self.index.is_coarse(row) && count <= MOST_TO_TEST {
                    words += count as usize * WORDS_IN_A_STEP;
                    count = self.count_exactly(survivors.clone(), row, tried);
                }
                if count <= fewest {
                    fewest = count;
                    *class = tried;
                }
            }
            survivors.keep(self.index.admitted(row, *class));
        }
        self.budget.spend(1 + words / WORDS_IN_A_STEP)?;
        Ok((case, survivors))
    }

    fn count_exactly(&self, mut columns: Survivors, row: RowId, class: ClassId) -> u32 {
        columns.keep(self.index.admitted(row, class));
        let matches =
            |column| self.table.cube(column).get(row).is_none_or(|set| set.contains(class));
        columns.iter().map(|column| u32::from(matches(column))).sum()
    }
}

/// How many operations on words take about as long as one step of the solver.
const WORDS_IN_A_STEP: usize = 8;
