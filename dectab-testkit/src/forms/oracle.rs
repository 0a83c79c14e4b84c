//! What a table means, found by trying it on concrete values.

use std::collections::BTreeSet;

use super::number::rank;
use super::table::{Access, Hit, Input, Premise, Table, Usage, View};
use super::value::{Type, Value};
use crate::product;

/// What the program prints for a panic that quotes an assumption. An `else` prints less than this.
pub const PANICKED: i128 = -1000;
/// What it prints for the panic of a cell that no longer matches what it is to bind.
pub const CHANGED: i128 = -999;

/// What is wrong with a table.
#[derive(Debug, Default, PartialEq)]
pub struct Faults {
    /// Some case matches no column.
    pub has_gap: bool,
    /// Two columns match one case, and the policy forbids it.
    pub has_overlap: bool,
    /// The columns that are never chosen.
    pub dead: Vec<usize>,
    /// An assumption about constants is false, or the masks of a word are not apart.
    pub has_wrong_constants: bool,
}

impl Table {
    pub(crate) fn samples(&self, input: usize) -> Vec<Value> {
        if let Input::Value(ty, _) = &self.inputs[input] {
            return ty.samples(&self.constants);
        }
        let rows = self.rows.iter().filter(|row| row.input == input);
        let tested = rows.fold(0, |all, row| all | row.view.mask());
        let subsets =
            std::iter::successors(Some(tested), |&set| Some(set.checked_sub(1)? & tested));
        // The other bits must not matter.
        let noisy = |set: u32| if set.count_ones() % 2 == 1 { set | !tested } else { set };
        subsets.map(|set| Value::Number(noisy(set).into())).collect()
    }

    /// A value for each variable, in all combinations that cells can tell apart.
    pub fn cases(&self) -> Vec<Vec<Value>> {
        product(&(0..self.inputs.len()).map(|input| self.samples(input)).collect::<Vec<_>>())
    }

    /// For each row, the columns whose cell there matches the case.
    pub fn answers(&self, case: &[Value]) -> Vec<Vec<bool>> {
        (0..self.rows.len()).map(|row| self.answers_of(row, &case[self.rows[row].input])).collect()
    }

    fn answers_of(&self, row: usize, input: &Value) -> Vec<bool> {
        let seen = self.rows[row].see(input);
        let cells = self.columns.iter().map(|column| &column.cells[row]);
        cells.map(|cell| cell.spelt.pattern.matches(&seen, &self.constants)).collect()
    }

    /// The answers that some value gets in this row.
    pub fn possible_answers(&self, row: usize) -> BTreeSet<Vec<bool>> {
        self.samples(self.rows[row].input).iter().map(|input| self.answers_of(row, input)).collect()
    }

    pub(crate) fn holds(&self, premise: &Premise, case: &[Value]) -> bool {
        match premise {
            Premise::Test(row, spelt) => {
                let row = &self.rows[*row];
                spelt.pattern.matches(&row.see(&case[row.input]), &self.constants)
            }
            Premise::Not(inner) => !self.holds(inner, case),
            Premise::And(both) => both.iter().all(|part| self.holds(part, case)),
            Premise::Or(both) => both.iter().any(|part| self.holds(part, case)),
        }
    }

    /// The first assumption that excludes the case.
    pub fn excluder(&self, case: &[Value]) -> Option<usize> {
        self.assumptions.iter().position(|assumption| !self.holds(&assumption.premise, case))
    }

    pub(crate) fn matches(&self, column: usize, case: &[Value]) -> bool {
        self.rows.iter().zip(&self.columns[column].cells).all(|(row, cell)| {
            cell.is_dash()
                || cell.spelt.pattern.matches(&row.see(&case[row.input]), &self.constants)
        })
    }

    /// The columns that the policy lets take a case.
    pub fn takers(&self, case: &[Value]) -> Vec<usize> {
        let mut takers: Vec<usize> =
            (0..self.width()).filter(|&it| self.matches(it, case)).collect();
        if self.hit == Hit::First {
            takers.truncate(1);
        } else if self.has_else && takers.len() > 1 {
            takers.pop();
        }
        takers
    }

    /// Everything for which it must be refused.
    pub fn faults(&self) -> Faults {
        let dead = (0..self.width()).collect();
        let mut faults =
            Faults { dead, has_wrong_constants: self.has_wrong_constants(), ..Faults::default() };
        for case in self.cases().iter().filter(|case| self.excluder(case).is_none()) {
            let takers = self.takers(case);
            faults.dead.retain(|column| !takers.contains(column));
            faults.has_gap |= takers.is_empty() && self.hit != Hit::All;
            faults.has_overlap |= takers.windows(2).any(|pair| match self.hit {
                Hit::Any => self.effects(&pair[..1], case) != self.effects(&pair[1..], case),
                Hit::Unique => true,
                Hit::First | Hit::All => false,
            });
        }
        faults
    }

    fn has_wrong_constants(&self) -> bool {
        let is_false = self.axioms.iter().any(|axiom| {
            match axiom.sides.map(|side| rank(side.value(&self.constants))) {
                [Some(low), Some(high)] => low > high || axiom.is_strict && low == high,
                _ => true,
            }
        });
        let is_wrong = |index: usize| {
            let row = &self.rows[index];
            let mut above = self.rows[..index].iter().filter(|other| other.input == row.input);
            matches!(row.view, View::Flag { mask, .. } if mask.count_ones() != 1)
                || above.any(|other| other.view.mask() & row.view.mask() != 0)
        };
        is_false || (0..self.rows.len()).any(is_wrong)
    }

    /// Whether it must build if it has no fault. The checks take a stretch between constants to
    /// hold a value, and under `hit = "any"` they compare bindings by where they come from.
    /// In a field of unknown width, `(4..)` overlaps `!(..=255)`.
    pub fn is_judged_exactly(&self) -> bool {
        let mut cells = self.columns.iter().flat_map(|column| &column.cells);
        let is_end = |ty: &Type| matches!(ty, Type::Number(line) if line.touches_an_end());
        let hides_an_end = |ty: &Type| matches!(ty, Type::Event(_)) && ty.has(&is_end);
        let may_overlap = matches!(self.hit, Hit::Unique | Hit::Any)
            && self.rows.iter().any(|row| row.ty.has(&hides_an_end));
        self.is_roomy
            && !may_overlap
            && (self.hit != Hit::Any || cells.all(|cell| cell.usage == Usage::Unbound))
    }

    /// What its function prints.
    pub fn outcome(&self, case: &[Value]) -> Vec<i128> {
        if let Some(index) = self.excluder(case) {
            let has_else = self.assumptions[index].has_else;
            return vec![if has_else { PANICKED - 1 - index as i128 } else { PANICKED }];
        }
        let mut takers = self.takers(case);
        if self.hit != Hit::All {
            takers.truncate(1);
        }
        let traced = takers.iter().filter(|_| self.style.is_traced).map(|&column| column as i128);
        traced.chain(self.effects(&takers, case)).collect()
    }

    /// What `columns` bind, then their results, then the variables that may have been edited.
    fn effects(&self, columns: &[usize], case: &[Value]) -> Vec<i128> {
        let mut printed = Vec::new();
        let mut after = case.to_vec();
        for &column in columns {
            for (row, cell) in self.rows.iter().zip(&self.columns[column].cells) {
                if let Some(path) = cell.spelt.pattern.bound_path(&case[row.input], &self.constants)
                {
                    case[row.input].at(&path).write(&mut printed);
                }
            }
            self.edit(column, &mut after);
        }
        printed.extend(columns.iter().map(|&column| i128::from(self.columns[column].result)));
        self.edited_rows().for_each(|row| after[self.rows[row].input].write(&mut printed));
        printed
    }

    /// Resets the fields that `column` binds for editing.
    pub(crate) fn edit(&self, column: usize, case: &mut [Value]) {
        for (row, cell) in self.rows.iter().zip(&self.columns[column].cells) {
            if cell.usage == Usage::Edit
                && !matches!(self.inputs[row.input], Input::Value(_, Access::Call))
            {
                let path = cell.spelt.pattern.bound_path(&case[row.input], &self.constants);
                row.ty.reset(&mut case[row.input], &path.unwrap());
            }
        }
    }
}
