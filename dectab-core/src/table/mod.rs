//! The third stage: what a table means.
//!
//! Every condition, y/n or not, takes one of a few *classes*. A case is a class for each
//! condition, and a column is a set of classes for each. Later stages know no more than that.

mod action;
mod build;
mod class_set;
mod classify;
mod conditions;
mod cube;
mod domain;
mod formula;
mod machine;
mod output;
mod premise;
mod property;
mod scale;

use crate::finding::{Cases, ColumnRef};
use crate::source::Place;
use crate::syntax::{Cell, Code, Options, RowType};

pub(crate) use action::{Action, Effect};
pub(crate) use build::build;
pub(crate) use class_set::ClassSet;
pub(crate) use cube::{Case, Cube};
pub(crate) use domain::{Class, Domain, Named, Scope};
pub(crate) use formula::Formula;
pub(crate) use machine::{Hook, Machine};
pub(crate) use output::Output;
pub(crate) use property::{Claim, Property, Subject, Values};
pub(crate) use scale::Scale;

pub(crate) struct Table {
    /// The name that its file gives it.
    pub name: Option<String>,
    pub description: Vec<String>,
    pub options: Options,
    pub conditions: Vec<Condition>,
    pub columns: Vec<Column>,
    pub actions: Vec<Action>,
    pub properties: Vec<Property>,
    pub machine: Option<Machine>,
    /// The text of each line that starts with `@`.
    pub directives: Vec<String>,
    /// The `=` line, which stands for the table as a whole.
    pub divider: Place,
}

pub(crate) struct Condition {
    pub stub: Code,
    /// `None` in a y/n row.
    pub ty: Option<RowType>,
    pub domain: Domain,
    pub cells: Vec<Cell>,
}

pub(crate) struct Column {
    pub name: Option<String>,
    pub cube: Cube,
    /// The cell that best stands for it: its name, or else its first test.
    pub place: Place,
}

impl Condition {
    pub fn text(&self) -> String {
        match &self.ty {
            Some(ty) => format!("{}: {}", self.stub.text, ty.text),
            None => self.stub.text.clone(),
        }
    }
}

impl Table {
    pub fn cube(&self, column: usize) -> &Cube {
        &self.columns[column].cube
    }

    pub fn domain(&self, row: usize) -> &Domain {
        &self.conditions[row].domain
    }

    pub fn column_ref(&self, column: usize) -> ColumnRef {
        ColumnRef { number: column + 1, name: self.columns[column].name.clone() }
    }

    /// Whether every case of `inner` is one of `outer`.
    pub fn is_within(&self, inner: &Cube, outer: &Cube) -> bool {
        outer.tests().iter().all(|(row, classes)| match inner.get(*row) {
            Some(ours) => ours.is_within(classes),
            None => classes.len() == self.domain(*row).len(),
        })
    }

    /// For each condition, whether it may turn out otherwise once `column` has fired in `state`.
    pub fn disturbed_by(&self, machine: &Machine, column: usize, state: usize) -> Vec<bool> {
        let mut ran: Vec<&Code> = Vec::new();
        for action in self.actions.iter().filter(|action| action.picks[column].is_some()) {
            ran.extend(action.effect.code());
            ran.extend(
                action
                    .output(column)
                    .filter(|output| output.constant.is_none())
                    .map(|output| &output.code),
            );
        }
        if let Some(target) = machine.targets[column] {
            ran.extend(machine.hooks_of(false, state).chain(machine.hooks_of(true, target)));
        }
        self.conditions
            .iter()
            .map(|condition| ran.iter().any(|code| code.may_disturb(&condition.stub)))
            .collect()
    }

    /// Spells `cubes` as columns beside the table's own stubs.
    pub fn cases(&self, cubes: &[Cube]) -> Cases {
        let column = |cube: &Cube| {
            let cell = |row| cube.get(row).map_or("-".to_owned(), |set| self.domain(row).cell(set));
            (0..self.conditions.len()).map(cell).collect()
        };
        let mut tests = cubes.iter().flat_map(Cube::tests);
        Cases {
            stubs: self.conditions.iter().map(Condition::text).collect(),
            columns: cubes.iter().map(column).collect(),
            needs_nan: tests.any(|(row, classes)| self.domain(*row).is_only_nan(classes)),
        }
    }
}
