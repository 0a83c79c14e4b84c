//! A table before any trick, and what it does, so that a claim can be chosen that is true of it.
//!
//! Columns come from splitting cases in two, so there is no gap and no dead column: `- -` becomes
//! `y -` and `n -`, and then `y -`, `n y` and `n n`.

use fastrand::Rng;

use super::place::Kind;
use super::run::{Case, Run};
use super::{chance, pick};

/// The number of the state `Check`, the only one that may be transient.
pub const CHECK: usize = 1;

/// What a condition reads.
#[derive(Clone, Copy, PartialEq)]
pub enum Reads {
    Input(usize),
    Place,
    /// The state of a machine, where that is not the place.
    Phase,
}

#[derive(Clone, Copy)]
pub struct Machine {
    pub state: Reads,
    pub has_transient: bool,
}

#[derive(Clone)]
pub struct Column {
    /// For each condition, the values that match.
    pub cells: Vec<Vec<usize>>,
    pub place: Option<usize>,
    pub phase: Option<usize>,
    pub result: usize,
    pub acts: bool,
}

pub struct Rules {
    pub kind: Kind,
    pub inputs: usize,
    pub conditions: Vec<Reads>,
    pub columns: Vec<Column>,
    pub machine: Option<Machine>,
    pub hits_all: bool,
}

impl Rules {
    pub fn random(rng: &mut Rng, machine: Option<Machine>) -> Self {
        let state = machine.map(|machine| machine.state);
        let kind = match state {
            Some(Reads::Place) => Kind::Aspect,
            _ => pick(rng, &[Kind::Aspect, Kind::Aspect, Kind::Truth, Kind::Number]),
        };
        let inputs = rng.usize(1..=if machine.is_some() { 2 } else { 3 });
        let mut conditions: Vec<Reads> = (0..inputs).map(Reads::Input).chain(state).collect();
        if state != Some(Reads::Place) && chance(rng, 40) {
            conditions.push(Reads::Place);
        }
        rng.shuffle(&mut conditions);
        let hits_all = machine.is_none() && chance(rng, 25);
        let mut rules = Self { kind, inputs, conditions, columns: Vec::new(), machine, hits_all };
        loop {
            let cells = rules.random_cells(rng);
            rules.columns = cells.into_iter().map(|cells| rules.column(rng, cells)).collect();
            if rules.machine.is_none_or(|machine| rules.is_well_formed(machine)) {
                return rules;
            }
        }
    }

    /// How many values a condition has.
    pub fn count(&self, reads: Reads) -> usize {
        match reads {
            Reads::Input(_) => 2,
            Reads::Place => self.kind.count(),
            Reads::Phase => Kind::Aspect.count(),
        }
    }

    pub fn has_transient(&self) -> bool {
        self.machine.is_some_and(|machine| machine.has_transient)
    }

    fn row(&self, reads: Reads) -> Option<usize> {
        self.conditions.iter().position(|&other| other == reads)
    }

    fn random_cells(&self, rng: &mut Rng) -> Vec<Vec<Vec<usize>>> {
        let any: Vec<Vec<usize>> =
            self.conditions.iter().map(|&reads| (0..self.count(reads)).collect()).collect();
        let mut columns = vec![any.clone()];
        if let Some(row) = self.machine.and_then(|machine| self.row(machine.state)) {
            columns = vec![any.clone(); any[row].len()];
            for (state, column) in columns.iter_mut().enumerate() {
                column[row] = vec![state];
            }
        }
        let wanted = (columns.len() + rng.usize(1..=4)).min(self.cases().len());
        while columns.len() < wanted {
            let column = rng.usize(..columns.len());
            let row = rng.usize(..any.len());
            let count = columns[column][row].len();
            if count > 1 {
                let mut twin = columns[column].clone();
                twin[row] = columns[column][row].split_off(rng.usize(1..count));
                columns.push(twin);
            } else if columns.iter().flatten().all(|cell| cell.len() == 1) {
                break;
            }
        }
        rng.shuffle(&mut columns);
        if self.hits_all {
            // This leaves a gap where the column was, or makes it overlap the others.
            let row = rng.usize(..any.len());
            columns[0].clone_from(&any);
            columns[0][row] = vec![0];
        }
        columns
    }

    fn column(&self, rng: &mut Rng, cells: Vec<Vec<usize>>) -> Column {
        let mut value = |kind: Kind| chance(rng, 80).then(|| rng.usize(..kind.named().len()));
        let place = value(self.kind);
        let phase = value(Kind::Aspect);
        Column { cells, place, phase, result: pick(rng, &[0, 2, 3]), acts: rng.bool() }
    }

    /// Each column's state, and the state that it names.
    pub fn transitions(&self, machine: Machine) -> Vec<(usize, Option<usize>)> {
        let row = self.row(machine.state).unwrap();
        self.columns.iter().map(|column| (column.cells[row][0], machine.next(column))).collect()
    }

    /// Whether every state can be reached, and the transient one is always left.
    fn is_well_formed(&self, machine: Machine) -> bool {
        let transitions = self.transitions(machine);
        let mut reached = [true, false, false, false];
        for _ in 0..reached.len() {
            for &(from, to) in &transitions {
                reached[to.unwrap_or(from)] |= reached[from];
            }
        }
        let stays =
            transitions.iter().any(|&(from, to)| from == CHECK && to.unwrap_or(from) == from);
        reached == [true; 4] && !(machine.has_transient && stays)
    }

    /// How many values each of a case's `inputs`, `start` and `phase` has.
    pub fn sizes(&self) -> [usize; 3] {
        let phases = self.row(Reads::Phase).map_or(1, |_| self.count(Reads::Phase));
        [1 << self.inputs, self.kind.count(), phases]
    }

    pub fn cases(&self) -> Vec<Case> {
        let [inputs, starts, phases] = self.sizes();
        let case = |index: usize| Case {
            inputs: index % inputs,
            start: index / inputs % starts,
            phase: index / inputs / starts,
            quits: false,
        };
        (0..inputs * starts * phases).map(case).collect()
    }

    /// What the table does, if the inputs in the mask `flips` change after each evaluation.
    pub fn run(&self, mut case: Case, flips: usize) -> Run {
        let mut run = Run { values: vec![case.start], ..Run::default() };
        loop {
            let before = case;
            let matches = |column: &&Column| {
                let mut cells = column.cells.iter().zip(&self.conditions);
                cells.all(|(cell, reads)| cell.contains(&reads.value(before)))
            };
            let mut goes_on = false;
            for column in self.columns.iter().filter(matches) {
                case.start = column.place.unwrap_or(case.start);
                case.phase = column.phase.unwrap_or(case.phase);
                run.acted |= column.acts;
                goes_on = self.has_transient() && self.machine.unwrap().next(column) == Some(CHECK);
                if !goes_on {
                    run.results.push(column.result);
                }
            }
            run.values.push(case.start);
            if !goes_on {
                return run;
            }
            case.inputs ^= flips;
        }
    }
}

impl Reads {
    pub fn value(self, case: Case) -> usize {
        match self {
            Self::Input(number) => case.input(number).into(),
            Self::Place => case.start,
            Self::Phase => case.phase,
        }
    }
}

impl Machine {
    fn next(self, column: &Column) -> Option<usize> {
        if self.state == Reads::Place { column.place } else { column.phase }
    }
}
