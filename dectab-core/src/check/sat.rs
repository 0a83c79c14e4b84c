//! Puts a question to the SAT solver.
//!
//! A variable says "the class of this row is at least k". A run of classes then needs two
//! variables however long it is, and a y/n row needs one.

use std::collections::BTreeMap;
use std::ops::Range;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::budget::{Budget, OutOfSteps};
use crate::ids::{ClassId, IndexVec, RowId};
use crate::table::{Case, ClassSet, Cube, Formula};

/// For each row, the classes that a case may have in it. `None` for all.
type Limits<'a> = IndexVec<RowId, Option<&'a ClassSet>>;

/// A case in `within` and in none of `avoided`, of which `required` holds.
/// Rows that do not matter keep their class in `case`. `sizes` has the number of classes of each.
pub(super) fn solve(
    sizes: &IndexVec<RowId, usize>,
    within: &Cube,
    avoided: &[&Cube],
    required: &Formula,
    mut case: Case,
    budget: &Budget,
) -> Result<Option<Case>, OutOfSteps> {
    budget.spend(STEPS_TO_START + case.len())?;
    let meter = Meter { budget, steps_per_decision: 4 + avoided.len() / 32 };
    let mut encoder = Encoder {
        sizes,
        solver: Solver::new(SolverOpts::default(), meter),
        thresholds: IndexVec::from_vec(vec![BTreeMap::new(); case.len()]),
    };
    let mut allowed: Limits = IndexVec::from_vec(vec![None; case.len()]);
    within.tests().iter().for_each(|(row, classes)| allowed[*row] = Some(classes));
    for cube in avoided {
        budget.spend(STEPS_PER_TEST * (2 + cube.tests().len()))?;
        encoder.avoid(cube, &allowed);
    }
    budget.spend(4 * STEPS_PER_TEST * required.size())?;
    let holds = encoder.formula(required);
    encoder.clause(vec![holds]);
    encoder.finish_rows(&allowed);

    let Encoder { mut solver, thresholds, .. } = encoder;
    match solver.solve_limited(&[]) {
        outcome if outcome == lbool::FALSE => return Ok(None),
        outcome if outcome == lbool::UNDEF => return Err(OutOfSteps),
        _ => {}
    }
    for (class, thresholds) in case.iter_mut().zip(thresholds).filter(|(_, used)| !used.is_empty())
    {
        let reached = thresholds.iter().rfind(|&(_, &lit)| solver.value_lit(lit) == lbool::TRUE);
        *class = ClassId::new(reached.map_or(0, |(&threshold, _)| threshold));
    }
    Ok(Some(case))
}

// What each kind of work costs, so that a step takes about as long on every table.
const STEPS_TO_START: usize = 200;
const STEPS_PER_TEST: usize = 4;
const STEPS_PER_LEARNT_LITERAL: usize = 64;

struct Meter<'a> {
    budget: &'a Budget,
    steps_per_decision: usize,
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            // An empty budget stays empty, so `stop` will notice.
            let _ = self.budget.spend(STEPS_PER_LEARNT_LITERAL * clause.len());
        }
    }

    /// The solver asks before each decision.
    fn stop(&self) -> bool {
        self.budget.spend(self.steps_per_decision).is_err()
    }
}

struct Encoder<'a> {
    sizes: &'a IndexVec<RowId, usize>,
    solver: Solver<Meter<'a>>,
    thresholds: IndexVec<RowId, BTreeMap<usize, Lit>>,
}

impl Encoder<'_> {
    fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, mut literals: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut literals);
    }

    fn at_least(&mut self, row: RowId, class: usize) -> Lit {
        if let Some(&literal) = self.thresholds[row].get(&class) {
            return literal;
        }
        let literal = self.variable();
        self.thresholds[row].insert(class, literal);
        literal
    }

    /// Adds literals to `clause`, one of which holds if the row's class is outside `run`.
    fn outside(&mut self, row: RowId, run: &Range<usize>, clause: &mut Vec<Lit>) {
        if run.start > 0 {
            clause.push(!self.at_least(row, run.start));
        }
        if run.end < self.sizes[row] {
            clause.push(self.at_least(row, run.end));
        }
    }

    /// A literal that can hold only if the row's class is outside `classes`.
    fn outside_all(&mut self, row: RowId, classes: &ClassSet) -> Lit {
        let literal = self.variable();
        for run in classes.runs() {
            let mut clause = vec![!literal];
            self.outside(row, run, &mut clause);
            self.clause(clause);
        }
        literal
    }

    /// A literal that can hold only if `formula` does.
    fn formula(&mut self, formula: &Formula) -> Lit {
        let (parts, needs_all) = match formula {
            Formula::Is(row, classes) => {
                return self.outside_all(*row, &classes.complement(self.sizes[*row]));
            }
            Formula::All(parts) => (parts, true),
            Formula::Any(parts) => (parts, false),
        };
        let literal = self.variable();
        let mut parts: Vec<Lit> = parts.iter().map(|part| self.formula(part)).collect();
        if needs_all {
            for part in parts {
                self.clause(vec![!literal, part]);
            }
        } else {
            parts.push(!literal);
            self.clause(parts);
        }
        literal
    }

    fn avoid(&mut self, cube: &Cube, allowed: &Limits) {
        let mut clause = Vec::with_capacity(cube.tests().len());
        for (row, classes) in cube.tests() {
            match (allowed[*row], classes.runs()) {
                (Some(allowed), _) if allowed.is_within(classes) => {}
                (Some(allowed), _) if !allowed.meets(classes) => return,
                (_, [run]) => self.outside(*row, run, &mut clause),
                _ => clause.push(self.outside_all(*row, classes)),
            }
        }
        self.clause(clause);
    }

    /// Keeps each row that has variables to its allowed classes, and its thresholds in order.
    fn finish_rows(&mut self, allowed: &Limits) {
        for (row, allowed) in allowed.iter_enumerated() {
            if self.thresholds[row].is_empty() {
                continue;
            }
            if let Some(allowed) = allowed {
                let literal = self.outside_all(row, &allowed.complement(self.sizes[row]));
                self.clause(vec![literal]);
            }
            let rising: Vec<Lit> = self.thresholds[row].values().copied().collect();
            for pair in rising.windows(2) {
                self.clause(vec![pair[0], !pair[1]]);
            }
        }
    }
}
