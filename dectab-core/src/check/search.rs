//! The one question behind every check: is there a case in here that none of those columns match?

use std::cell::Cell;

use super::columns::{ColumnSet, Index, Survivors};
use super::sat;
use crate::limits;
use crate::table::{Case, ClassSet, Cube, Formula, Table};

/// The solver's budget is used up.
#[derive(Debug)]
pub(crate) struct OutOfSteps;

/// Counts down the steps that are left.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn spend(&self, steps: usize) -> Result<(), OutOfSteps> {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(OutOfSteps)
    }
}

#[derive(Clone)]
pub(crate) struct Query {
    pub within: Cube,
    /// The columns that must not match.
    pub columns: ColumnSet,
    /// Further cases to leave out.
    pub excluded: Vec<Cube>,
    pub required: Formula,
}

impl Query {
    pub fn new(within: &Cube, columns: ColumnSet) -> Self {
        Self { within: within.clone(), columns, excluded: Vec::new(), required: Formula::TRUE }
    }

    pub fn requiring(self, required: Formula) -> Self {
        Self { required, ..self }
    }
}

pub(crate) enum Answer {
    Yes(Case),
    /// There is such a case if, in one of these sets, every row has a value that no cell names.
    IfOpen(Vec<Vec<usize>>),
    No,
}

pub(crate) struct Search<'a> {
    table: &'a Table,
    index: Index,
    open_rows: Vec<usize>,
    pub budget: Budget,
}

impl<'a> Search<'a> {
    pub fn new(table: &'a Table) -> Self {
        let rows = 0..table.conditions.len();
        Self {
            table,
            index: Index::new(table),
            open_rows: rows.filter(|&row| table.domain(row).is_open).collect(),
            budget: Budget(Cell::new(limits::SOLVER_STEPS)),
        }
    }

    /// Runs `work` on a small budget of its own, since advice must not use up that of the proofs.
    pub fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        let left = self.budget.0.replace(limits::SOLVER_STEPS / 4);
        let result = work();
        self.budget.0.set(left);
        result
    }

    pub fn answer(&self, query: &Query) -> Result<Answer, OutOfSteps> {
        if let Some(case) = self.certain_case(query)? {
            return Ok(Answer::Yes(case));
        }
        let sets = self.rows_to_open(query.clone())?;
        Ok(if sets.is_empty() { Answer::No } else { Answer::IfOpen(sets) })
    }

    /// A case of values that the table names, if there is one, or else any.
    pub fn plain_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        self.certain_case(query)?.map_or_else(|| self.any_case(query), |case| Ok(Some(case)))
    }

    /// A case made only of values that are known to exist.
    pub fn certain_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        self.case_with_open(query, &[])
    }

    /// All least sets of open rows whose unnamed values would give a case. No certain case exists.
    pub fn rows_to_open(&self, mut query: Query) -> Result<Vec<Vec<usize>>, OutOfSteps> {
        let mut sets = Vec::new();
        if self.open_rows.is_empty() {
            return Ok(sets);
        }
        let rest = |row: usize| self.table.domain(row).len() - 1;
        let unnamed_in = |case: Case| -> Vec<usize> {
            self.open_rows.iter().copied().filter(|&row| case[row] == rest(row)).collect()
        };
        while let Some(case) = self.any_case(&query)? {
            let mut rows = unnamed_in(case);
            for row in rows.clone() {
                let fewer: Vec<usize> =
                    rows.iter().copied().filter(|&other| other != row).collect();
                if fewer.len() < rows.len()
                    && let Some(case) = self.case_with_open(&query, &fewer)?
                {
                    rows = unnamed_in(case);
                }
            }
            query
                .excluded
                .push(rows.iter().map(|&row| (row, ClassSet::single(rest(row)))).collect());
            sets.push(rows);
        }
        Ok(sets)
    }

    /// A case that may use values which no cell names.
    pub fn any_case(&self, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        self.find(&query.within, query)
    }

    /// Those of `columns` that share a case with `cube`.
    pub fn rivals(&self, cube: &Cube, columns: &ColumnSet) -> Result<Vec<usize>, OutOfSteps> {
        let mut rivals = Vec::new();
        for column in self.filter(cube, columns)?.iter() {
            self.budget.spend(1 + cube.tests().len())?;
            if cube.meets(self.table.cube(column)) {
                rivals.push(column);
            }
        }
        Ok(rivals)
    }

    fn case_with_open(&self, query: &Query, open: &[usize]) -> Result<Option<Case>, OutOfSteps> {
        let closed = self.open_rows.iter().filter(|row| !open.contains(row));
        let named: Cube =
            closed.map(|&row| (row, ClassSet::run(0..self.table.domain(row).len() - 1))).collect();
        match query.within.intersection(&named) {
            Some(within) => self.find(&within, query),
            None => Ok(None),
        }
    }

    fn find(&self, within: &Cube, query: &Query) -> Result<Option<Case>, OutOfSteps> {
        let candidates = self.filter(within, &query.columns)?;
        let cubes = |columns: &Survivors| -> Vec<&Cube> {
            columns.iter().map(|column| self.table.cube(column)).chain(&query.excluded).collect()
        };
        let (guess, survivors) = self.guess(within, candidates.clone())?;
        let suspects = cubes(&survivors);
        self.budget.spend(suspects.len() + query.required.size())?;
        if query.required.holds(&guess) && !suspects.iter().any(|cube| cube.matches(&guess)) {
            return Ok(Some(guess));
        }
        sat::solve(self.table, within, &cubes(&candidates), &query.required, guess, &self.budget)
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
        let mut case = vec![0; self.table.conditions.len()];
        for (row, classes) in within.tests() {
            case[*row] = classes.runs()[0].start;
        }
        let mut words = 0;
        for (row, class) in case.iter_mut().enumerate() {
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
                words += survivors.words() + WORDS_IN_A_STEP;
                let mut count = survivors.count_within(self.index.admitted(row, tried));
                if self.index.is_coarse(row) && count <= MOST_TO_TEST {
                    words += count as usize * WORDS_IN_A_STEP;
                    count = self.count_exactly(survivors.clone(), row, tried);
                }
                if count <= fewest {
                    (fewest, *class) = (count, tried);
                }
            }
            survivors.keep(self.index.admitted(row, *class));
        }
        self.budget.spend(1 + words / WORDS_IN_A_STEP)?;
        Ok((case, survivors))
    }

    fn count_exactly(&self, mut columns: Survivors, row: usize, class: usize) -> u32 {
        columns.keep(self.index.admitted(row, class));
        let matches =
            |column| self.table.cube(column).get(row).is_none_or(|set| set.contains(class));
        columns.iter().map(|column| u32::from(matches(column))).sum()
    }
}

/// How many operations on words take about as long as one step of the solver.
const WORDS_IN_A_STEP: usize = 8;
