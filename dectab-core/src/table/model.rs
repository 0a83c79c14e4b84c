//! The table that all later stages share.

use std::rc::Rc;

use super::{Action, Cube, Domain, Effects, Formula, Machine, Property, Statement};
use super::{Claim, Protocol, Subject, Target};
use crate::finding::{Cases, ColumnRef};
use crate::ids::{ActionId, ColumnId, IndexVec, ProtocolId, RowId};
use crate::location::Location;
use crate::syntax::{Axiom, Bits, Cell, Code, Hit, Options, Pattern, RowType};

pub(crate) struct Table {
    /// The name that its file gives it.
    pub name: Option<String>,
    pub description: Vec<String>,
    pub options: Options,
    pub conditions: IndexVec<RowId, Condition>,
    pub columns: IndexVec<ColumnId, Column>,
    /// Whether the last column takes only what no other does, in a table that has no priority.
    pub has_else: bool,
    pub tracer: Option<Tracer>,
    pub actions: IndexVec<ActionId, Action>,
    pub properties: Vec<Property>,
    pub assumptions: Vec<Assumption>,
    /// The assumptions about constants alone.
    pub axioms: Vec<Axiom>,
    pub machine: Option<Machine>,
    pub protocols: IndexVec<ProtocolId, Protocol>,
    /// The text of each line that starts with `@`.
    pub directives: Vec<String>,
    /// The `=` line, which stands for the table as a whole.
    pub divider: Location,
}

pub(crate) struct Condition {
    pub stub: Code,
    pub label: Option<String>,
    pub effects: Effects,
    /// `None` in a y/n row.
    pub ty: Option<RowType>,
    /// In a row of bits, `stub` reads the word, and this says which of its bits count.
    pub bits: Option<Bits>,
    pub domain: Domain,
    /// The cells that have patterns for fields.
    pub compounds: Vec<Pattern>,
    pub cells: Rc<[Cell]>,
}

pub(crate) struct Column {
    pub name: Option<String>,
    pub cube: Cube,
    pub binders: Vec<Binder>,
    /// The cell that best stands for it: its name, or else its first test.
    pub location: Location,
}

/// A cell that binds names.
pub(crate) struct Binder {
    pub row: RowId,
    pub pattern: Pattern,
}

/// An `@assume` about the conditions.
pub(crate) struct Assumption {
    pub holds: Formula,
    /// What stands before any `else`.
    pub text: String,
    /// What runs if it does not hold. With nothing, the table panics.
    pub otherwise: Option<Statement>,
    pub location: Location,
}

/// The value of the `trace` option.
pub(crate) struct Tracer {
    pub code: Code,
    pub effects: Effects,
}

impl Condition {
    pub fn text(&self) -> String {
        match (&self.bits, &self.ty) {
            (Some(bits), _) => bits.text(),
            (None, Some(ty)) => format!("{}: {}", self.stub.text, ty.text),
            (None, None) => self.stub.text.clone(),
        }
    }

    #[cfg(feature = "review")]
    pub fn cell(&self, column: ColumnId) -> &Cell {
        &self.cells[column.index()]
    }
}

impl Table {
    pub fn cube(&self, column: ColumnId) -> &Cube {
        &self.columns[column].cube
    }

    pub fn domain(&self, row: RowId) -> &Domain {
        &self.conditions[row].domain
    }

    /// Whether every matching column fires, and not just one.
    pub fn hits_all(&self) -> bool {
        match self.options.hit {
            Hit::All => true,
            Hit::First | Hit::Unique | Hit::Any => false,
        }
    }

    /// What holds in every case in which a column runs.
    pub fn assumed(&self) -> Formula {
        Formula::All(self.assumptions.iter().map(|assumption| assumption.holds.clone()).collect())
    }

    /// The place that `property` is about.
    pub fn subject(&self, property: &Property) -> Option<&Target> {
        match property.claim {
            Claim::Has(Subject::Place(action), _) => self.actions[action].target(),
            Claim::Has(Subject::Result(_), _) | Claim::Runs(_) => None,
        }
    }

    /// The directive whose proof needs a machine to have no transitions but those of its state row.
    pub fn promise_of_transitions(&self) -> Option<&'static str> {
        let has_allow = self.machine.as_ref().is_some_and(|machine| !machine.allowed.is_empty());
        if has_allow { Some("@allow") } else { (!self.protocols.is_empty()).then_some("@protocol") }
    }

    pub fn is_else(&self, column: ColumnId) -> bool {
        self.has_else && column == self.columns.last_idx()
    }

    pub fn has_results(&self) -> bool {
        self.actions.iter().any(Action::is_result)
    }

    pub fn column_ref(&self, column: ColumnId) -> ColumnRef {
        ColumnRef { number: column.index() + 1, name: self.columns[column].name.clone() }
    }

    /// Whether every case of `inner` is one of `outer`.
    pub fn is_within(&self, inner: &Cube, outer: &Cube) -> bool {
        outer.tests().iter().all(|(row, classes)| match inner.get(*row) {
            Some(ours) => ours.is_within(classes),
            None => classes.len() == self.domain(*row).len(),
        })
    }

    pub fn not(&self, formula: Formula) -> Formula {
        formula.negated(&|row| self.domain(row).len())
    }

    pub fn outside(&self, cube: &Cube) -> Formula {
        self.not(Formula::inside(cube))
    }

    /// Spells `cubes` as columns beside the table's own stubs.
    pub fn cases(&self, cubes: &[Cube]) -> Cases {
        let column = |cube: &Cube| {
            let cell = |row| cube.get(row).map_or("-".to_owned(), |set| self.domain(row).cell(set));
            self.conditions.indices().map(cell).collect()
        };
        let mut tests = cubes.iter().flat_map(Cube::tests);
        Cases {
            stubs: self.conditions.iter().map(Condition::text).collect(),
            columns: cubes.iter().map(column).collect(),
            needs_nan: tests.any(|(row, classes)| self.domain(*row).is_only_nan(classes)),
        }
    }
}
