//! The rows below the line.

use std::collections::HashMap;
use std::rc::Rc;

use super::effects::{Usage, lower, lower_target};
use super::{Deed, Effects, Mode, Output, Place, Touch};
use crate::finding::{Finding, keep_one_of_each_sort};
use crate::ids::{ColumnId, IndexVec, OutputId};
use crate::location::Location;
use crate::syntax::{ActionRow, Cell, Code, Marks, RowType, ValueCell};

pub(crate) struct Action {
    pub kind: ActionKind,
    /// That of the stub.
    pub location: Location,
    pub label: Option<String>,
    pub cells: Rc<[Cell]>,
    /// The different values in the row. An `x` row has none.
    pub outputs: IndexVec<OutputId, Output>,
    /// For each column `None` if it says `-`, or else its output. An `x` is output 0.
    pub picks: IndexVec<ColumnId, Option<OutputId>>,
}

#[expect(clippy::large_enum_variant, reason = "a table has few rows")]
pub(crate) enum ActionKind {
    Run(Statement),
    Assign(Target, RowType),
    Give(RowType),
}

/// The code of an `x` row or a hook.
pub(crate) struct Statement {
    pub code: Code,
    pub effects: Effects,
    /// Its two sides, if it is `place = value`.
    assignment: Option<Box<(Target, Output)>>,
}

/// What a value is assigned to.
pub(crate) struct Target {
    pub code: Code,
    /// `None` if it is not one place, as with `(a, b)`.
    pub place: Option<Place>,
    /// The effects of finding the place: of its indices, and of any calls on the way.
    pub lookup: Effects,
    /// Those, and the write.
    pub effects: Effects,
}

/// An assignment, whether it is a row of values or is spelt out as `place = value`.
#[derive(Clone, Copy)]
pub(crate) struct Store<'a> {
    pub target: &'a Target,
    pub value: &'a Output,
    pub ty: Option<&'a RowType>,
}

impl Action {
    pub(super) fn build(row: ActionRow) -> Result<Self, Vec<Finding>> {
        let (kind, (outputs, picks)) = match row.marks {
            Marks::Run(code, marks) => {
                let picks = marks.iter().map(|&runs| runs.then(OutputId::default)).collect();
                (ActionKind::Run(Statement::new(code)), (IndexVec::new(), picks))
            }
            Marks::Assign(place, ty, cells) => {
                let values = values(cells, &ty)?;
                (ActionKind::Assign(Target::new(place), ty), values)
            }
            Marks::Give(ty, cells) => {
                let values = values(cells, &ty)?;
                (ActionKind::Give(ty), values)
            }
        };
        Ok(Self {
            kind,
            location: row.location,
            label: row.label,
            cells: row.cells,
            outputs,
            picks,
        })
    }

    pub fn text(&self) -> String {
        match &self.kind {
            ActionKind::Run(statement) => statement.code.text.clone(),
            ActionKind::Assign(target, ty) => format!("{}: {}", target.code.text, ty.text),
            ActionKind::Give(ty) => format!("-> {}", ty.text),
        }
    }

    pub fn ty(&self) -> Option<&RowType> {
        match &self.kind {
            ActionKind::Run(_) => None,
            ActionKind::Assign(_, ty) | ActionKind::Give(ty) => Some(ty),
        }
    }

    /// What it assigns to, if that is all it does.
    pub fn target(&self) -> Option<&Target> {
        match &self.kind {
            ActionKind::Run(statement) => statement.store().map(|store| store.target),
            ActionKind::Assign(target, _) => Some(target),
            ActionKind::Give(_) => None,
        }
    }

    /// Each different assignment that it makes.
    pub fn stores(&self) -> Vec<Store<'_>> {
        match &self.kind {
            ActionKind::Run(statement) => statement.store().into_iter().collect(),
            ActionKind::Assign(target, ty) => {
                self.outputs.iter().map(|value| Store { target, value, ty: Some(ty) }).collect()
            }
            ActionKind::Give(_) => Vec::new(),
        }
    }

    pub fn is_result(&self) -> bool {
        matches!(self.kind, ActionKind::Give(_))
    }

    pub fn cell(&self, column: ColumnId) -> &Cell {
        &self.cells[column.index()]
    }

    pub fn output(&self, column: ColumnId) -> Option<&Output> {
        self.outputs.get(self.picks[column]?)
    }
}

type Picked = (IndexVec<OutputId, Output>, IndexVec<ColumnId, Option<OutputId>>);

fn values(cells: Vec<Option<ValueCell>>, ty: &RowType) -> Result<Picked, Vec<Finding>> {
    let mut outputs: IndexVec<OutputId, Output> = IndexVec::new();
    let mut constants = HashMap::new();
    let mut faults = Vec::new();
    let mut pick = |cell: ValueCell| {
        let output = Output::of_cell(cell, ty).map_err(|finding| faults.push(finding)).ok()?;
        // Expressions are never shared: hygiene can give two with one text two meanings.
        if output.constant().is_none() {
            return Some(outputs.push(output));
        }
        Some(*constants.entry(output.code.text.clone()).or_insert_with(|| outputs.push(output)))
    };
    let picks = cells.into_iter().map(|cell| cell.and_then(&mut pick)).collect();
    super::output::find_variants(&mut outputs.raw, ty);
    if faults.is_empty() { Ok((outputs, picks)) } else { Err(keep_one_of_each_sort(faults)) }
}

impl Statement {
    pub(super) fn new(code: Code) -> Self {
        let sides = code.assignment().map(|[place, value]| {
            (Target::new(place), Output::of_plain_rust(ValueCell::of_plain_rust(value)))
        });
        let assignment = sides.filter(|(target, _)| target.place.is_some()).map(Box::new);
        Self { effects: lower(&code, Usage::Taken), code, assignment }
    }

    pub fn store(&self) -> Option<Store<'_>> {
        let (target, value) = self.assignment.as_deref()?;
        Some(Store { target, value, ty: None })
    }
}

impl Target {
    fn new(code: Code) -> Self {
        let (place, lookup) = lower_target(&code);
        Self { effects: lower(&code, Usage::Assigned), code, place, lookup }
    }

    /// Whether both are sure to be one place, as long as their indices stay as they are.
    pub fn is(&self, other: &Self) -> bool {
        let is_same_place =
            || self.place.iter().zip(&other.place).any(|(ours, theirs)| ours.is(theirs));
        // An index that writes or leaves may give another element each time.
        let is_steady = self.lookup.exit == super::Exit::Never
            && self.lookup.accesses.iter().all(|access| access.mode <= Mode::Call);
        is_steady && (self.code.text == other.code.text || is_same_place())
    }

    /// What code with these effects may do to the place, or to which place it is.
    pub fn touched_by(&self, effects: &Effects) -> Touch {
        let written = self.effects.accesses.iter().filter(|access| access.mode == Mode::Write);
        let touches = written.map(|access| effects.touch(&access.place));
        let indices = self.lookup.accesses.iter();
        let moves = indices.map(|index| effects.touch_of_input(&index.place, self.lookup.calls));
        touches.chain(moves).max().unwrap_or(Touch::None)
    }

    /// Whether it is a field or what a reference points to, and so can always be read and borrowed.
    pub fn is_field(&self) -> bool {
        self.lookup.is_pure()
            && self
                .place
                .as_ref()
                .is_some_and(|place| place.is_plain() && !place.is_variable() && !place.is_global())
    }

    /// Whether a borrow of it keeps it from changing.
    pub fn can_be_sealed(&self) -> bool {
        self.lookup.is_pure() && self.place.as_ref().is_some_and(|place| !place.is_global())
    }
}

impl Store<'_> {
    /// Whether it may be the assignment that `claimed` makes.
    pub fn may_do(&self, claimed: &Effects) -> bool {
        let Some(place) = &self.target.place else { return self.target.effects.may_do(claimed) };
        let deeds = vec![Deed::assignment(place.clone(), self.value.operand())];
        Effects { deeds, ..Effects::default() }.may_do(claimed)
            || self.target.lookup.may_do(claimed)
    }
}
