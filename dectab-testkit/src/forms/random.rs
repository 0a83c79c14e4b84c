//! Makes up tables. Each grows column by column until it is sound, and some are then spoilt.

use fastrand::Rng;

use super::number::{Line, Scale};
use super::oracle::Faults;
use super::pattern::{Pattern, Speller, Spelt};
use super::table::{
    Access, Assumption, Axiom, Cell, Column, Hit, Input, Premise, Row, Style, Table, Usage, View,
};
use super::value::{Type, Value};
use crate::{chance, pick};

const MOST_CASES: usize = 400;
const MOST_COLUMNS: usize = 9;

/// What a table must be like.
#[derive(Clone, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each wish stands alone")]
pub struct Wish {
    /// Constants end its ranges. Otherwise they do in some tables.
    pub has_constants: bool,
    /// It tests a flag whose mask is a constant.
    pub has_flags: bool,
    /// Assumptions repeat the cells of a row, so that these alone tell its classes apart.
    pub assumes_only_cells: bool,
    /// It has no fault.
    pub is_sound: bool,
    /// Its first row has fields, and reads a place that the table could assign.
    pub has_state: bool,
}

impl Table {
    /// A table small enough for brute force.
    pub fn random(rng: &mut Rng, wish: &Wish) -> Self {
        loop {
            let mut table = Self::without_columns(rng, wish);
            let cases: usize = (0..table.inputs.len()).map(|it| table.samples(it).len()).product();
            let has_line = |row: &Row| {
                row.ty.has(
                    &|ty| matches!(ty, Type::Number(line) if Some(line) == table.line.as_ref()),
                )
            };
            if cases > MOST_CASES || table.line.is_some() && !table.rows.iter().any(has_line) {
                continue;
            }
            let constants = table.constants.clone();
            let skips_first = table.style.skips_first;
            let speller = &mut Speller { rng, constants: &constants, skips_first };
            if !wish.assumes_only_cells {
                table.assume(speller, false);
            }
            table.grow(speller);
            if table.columns.is_empty() {
                continue;
            }
            if !wish.is_sound && chance(speller.rng, 40) {
                table.spoil(speller);
            }
            if wish.assumes_only_cells {
                table.assume(speller, true);
            }
            let has_cases = table.cases().iter().any(|case| table.excluder(case).is_none());
            if has_cases && (!wish.is_sound || table.faults() == Faults::default()) {
                return table;
            }
        }
    }

    /// The same table with its constants in every order.
    pub fn with_other_constants(&self, rng: &mut Rng) -> Vec<Self> {
        let arrangements =
            self.line.iter().flat_map(|it| it.arrangements(rng, self.constants.len()));
        arrangements.map(|constants| Self { constants, is_roomy: false, ..self.clone() }).collect()
    }

    /// The same table with a flag of no bit, of two, of another row's, and of a free one.
    pub fn with_other_masks(&self) -> Vec<Self> {
        let is_flag = |row: &Row| matches!(row.view, View::Flag { is_constant: true, .. });
        let Some(flag) = self.rows.iter().position(is_flag) else { return Vec::new() };
        let own = self.rows[flag].view.mask();
        let rows = self.rows.iter().filter(|row| row.input == self.rows[flag].input);
        let taken = rows.fold(0, |all, row| all | row.view.mask());
        let free = 1 << taken.trailing_ones();
        let shared = (0..32).map(|bit| 1 << bit).filter(|bit| taken & !own & bit != 0);
        let with_mask = |mask| {
            let mut table = self.clone();
            table.rows[flag].view = View::Flag { mask, is_constant: true };
            table
        };
        [0, own | free, free].into_iter().chain(shared).map(with_mask).collect()
    }

    fn without_columns(rng: &mut Rng, wish: &Wish) -> Self {
        let has_constants = wish.has_constants || chance(rng, 25);
        let (line, constants) = has_constants.then(|| Line::with_constants(rng)).unzip();
        let options = ["lazy", "optimize = \"size\"", "sealed"];
        let mut table = Self {
            inputs: Vec::new(),
            rows: Vec::new(),
            columns: Vec::new(),
            hit: pick(rng, &[Hit::First, Hit::First, Hit::Unique, Hit::Any, Hit::All]),
            has_else: false,
            assumptions: Vec::new(),
            line,
            constants: constants.unwrap_or_default(),
            axioms: Vec::new(),
            is_roomy: true,
            style: Style {
                options: options.into_iter().filter(|_| chance(rng, 30)).collect(),
                is_traced: chance(rng, 20),
                is_in_file: chance(rng, 30),
                has_labels: chance(rng, 30),
                columns_per_part: pick(rng, &[1, 2, 3, 99, 99, 99]),
                skips_first: rng.bool(),
            },
        };
        for sides in table.line.iter().flat_map(|line| line.points.windows(2)) {
            if chance(rng, 85) {
                table
                    .axioms
                    .push(Axiom { sides: [sides[0], sides[1]], is_strict: chance(rng, 30) });
            } else {
                table.is_roomy = false;
            }
        }
        if wish.has_state {
            let access = pick(
                rng,
                &[Access::Place, Access::Deref, Access::Deref, Access::Lent, Access::Mutable],
            );
            let depth = rng.usize(1..=2);
            table.add_value(Type::random(rng, depth, table.line.as_ref(), true), access);
        }
        if wish.has_flags {
            table.add_word(rng, true);
        }
        for _ in 0..rng.usize(usize::from(table.rows.is_empty())..=2) + usize::from(chance(rng, 20))
        {
            if chance(rng, 20) {
                table.add_word(rng, false);
                continue;
            }
            let depth = pick(rng, &[0, 0, 1, 1, 2]);
            let ty = Type::random(rng, depth, table.line.as_ref(), true);
            let accesses = [
                Access::Place,
                Access::Deref,
                Access::Call,
                Access::Shared,
                Access::Lent,
                Access::Mutable,
            ];
            table.add_value(ty, pick(rng, &accesses[..if depth == 0 { 3 } else { 6 }]));
        }
        table
    }

    fn add_row(&mut self, view: View, ty: Type) {
        let binding = format!("field{}", self.rows.len());
        self.rows.push(Row { input: self.inputs.len() - 1, view, ty, binding });
    }

    fn add_value(&mut self, ty: Type, access: Access) {
        self.inputs.push(Input::Value(ty.clone(), access));
        self.add_row(View::Whole, ty);
    }

    fn add_word(&mut self, rng: &mut Rng, has_constant: bool) {
        let name = pick(rng, &["u8", "i8", "u32", "Flags"]);
        self.inputs.push(Input::Word(name));
        // From the top down, since the sign bit is the likeliest to go wrong.
        let mut low = if name == "u32" { 32 } else { 8 } - pick(rng, &[0, 0, 2]);
        for index in 0..rng.usize(1..=3) {
            let is_constant = name == "Flags" || has_constant && index == 0;
            if is_constant || rng.bool() {
                low -= 1;
                let is_constant = is_constant || rng.bool();
                self.add_row(View::Flag { mask: 1 << low, is_constant }, Type::Truth);
            } else {
                let width = rng.u32(1..=2);
                low -= width;
                let line = Line::of_literals(rng, Scale::Field(width));
                self.add_row(View::Field { low, width }, Type::Number(line));
            }
        }
    }

    fn assume(&mut self, speller: &mut Speller, repeats_cells: bool) {
        for _ in 0..pick(speller.rng, &[0, 0, 0, 0, 1, 1, 2]) {
            if let Some(premise) = self.premise(speller, 2, repeats_cells) {
                self.assumptions.push(Assumption { premise, has_else: speller.rng.bool() });
            }
        }
    }

    pub(crate) fn premise(
        &self,
        speller: &mut Speller,
        depth: usize,
        repeats_cells: bool,
    ) -> Option<Premise> {
        let kind = if depth == 0 { 0 } else { speller.rng.u8(..6) };
        let mut inner = || self.premise(speller, depth - 1, repeats_cells);
        Some(match kind {
            3 => Premise::Not(Box::new(inner()?)),
            4 => Premise::And(Box::new([inner()?, inner()?])),
            5 => Premise::Or(Box::new([inner()?, inner()?])),
            _ => {
                let row = speller.rng.usize(..self.rows.len());
                if !repeats_cells {
                    return Some(Premise::Test(row, self.test(speller, row)));
                }
                let cells = self.columns.iter().map(|column| &column.cells[row]);
                let tests: Vec<_> =
                    cells.filter(|it| it.usage == Usage::Unbound && !it.is_dash()).collect();
                Premise::Test(row, speller.rng.choice(tests)?.spelt.clone())
            }
        })
    }

    fn test(&self, speller: &mut Speller, row: usize) -> Spelt {
        if self.rows[row].ty != Type::Truth {
            return speller.pattern(&self.rows[row].ty, true);
        }
        let truth = speller.rng.usize(..2);
        Spelt { text: ["n", "y"][truth].to_owned(), pattern: Pattern::Variant(truth, Vec::new()) }
    }

    fn cell(&self, speller: &mut Speller, row: usize) -> Cell {
        if self.rows.len() > 1 && chance(speller.rng, 35) {
            return Cell::dash();
        }
        if let Input::Value(ty, access) = &self.inputs[self.rows[row].input]
            && chance(speller.rng, if self.hit == Hit::Any { 8 } else { 35 })
        {
            let ways: &[_] = match access {
                Access::Place | Access::Call => {
                    &[("ref $", Usage::Read), ("ref mut $", Usage::Edit), ("$", Usage::Move)]
                }
                Access::Deref => &[("ref $", Usage::Read), ("ref mut $", Usage::Edit)],
                Access::Shared => &[("$", Usage::Read)],
                Access::Lent | Access::Mutable => &[("$", Usage::Read), ("$", Usage::Edit)],
            };
            // The next column that fires needs the value as it was.
            let (words, usage) =
                if self.hit == Hit::All { ways[0] } else { pick(speller.rng, ways) };
            if let Some(spelt) = speller.binder(ty, words, true) {
                return Cell { spelt, usage };
            }
        }
        Cell { spelt: self.test(speller, row), usage: Usage::Unbound }
    }

    fn column(&self, speller: &mut Speller) -> Column {
        let cells = (0..self.rows.len()).map(|row| self.cell(speller, row)).collect();
        let result = if self.hit == Hit::Any { speller.rng.u8(..2) } else { speller.rng.u8(..) };
        Column { cells, result }
    }

    /// Keeps each new column that takes a case and breaks no rule, and ends with one for the rest.
    fn grow(&mut self, speller: &mut Speller) {
        let allowed = self.cases().into_iter().filter(|case| self.excluder(case).is_none());
        let mut cases: Vec<(Vec<Value>, Option<u8>)> = allowed.map(|case| (case, None)).collect();
        for _ in 0..pick(speller.rng, &[4, 40, 40]) {
            let column = self.column(speller);
            let (last, result) = (self.width(), column.result);
            self.columns.push(column);
            let matched: Vec<_> =
                cases.iter_mut().filter(|(case, _)| self.matches(last, case)).collect();
            let clashes =
                |earlier: u8| self.hit == Hit::Unique || self.hit == Hit::Any && earlier != result;
            let is_new = matched.iter().any(|it| it.1.is_none());
            if is_new && last < MOST_COLUMNS && !matched.iter().any(|it| it.1.is_some_and(clashes))
            {
                for (_, taken) in matched {
                    *taken = Some(result);
                }
            } else {
                self.columns.pop();
            }
        }
        if self.hit != Hit::All && cases.iter().any(|it| it.1.is_none()) {
            self.add_rest();
        }
    }

    fn add_rest(&mut self) {
        self.columns.push(Column { cells: vec![Cell::dash(); self.rows.len()], result: 7 });
        self.has_else = matches!(self.hit, Hit::Unique | Hit::Any);
    }

    fn spoil(&mut self, speller: &mut Speller) {
        let width = self.width();
        match speller.rng.u8(..4) {
            0 | 1 if width > 1 => {
                let column =
                    if speller.rng.bool() { width - 1 } else { speller.rng.usize(..width) };
                self.has_else &= !self.is_else(column);
                self.columns.remove(column);
            }
            2 if !self.has_else => self.add_rest(),
            _ => {
                let place = speller.rng.usize(..=width - usize::from(self.has_else));
                self.columns.insert(place, self.column(speller));
            }
        }
    }
}
