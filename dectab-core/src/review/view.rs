//! A table's rows as plain data, for pages and PLC code.

use std::ops::Range;

use super::Reviewed;
use crate::ids::{ActionId, ClassId, ColumnId, IndexVec, RowId};
use crate::syntax::Value;
use crate::table::{Action, ActionKind, Class, Domain, Ending, Exit, Work};

/// One condition.
pub struct RowView {
    /// Without its type.
    pub stub: String,
    /// Its type, unless it is a y/n row.
    pub ty: Option<String>,
    /// Its primitive type, such as `bool`, `u8` or `str`, if it has one.
    pub primitive: Option<&'static str>,
    /// The sets of values that its cells can tell apart, each with a label.
    pub classes: IndexVec<ClassId, (ClassView, String)>,
    /// For each column, the runs of classes that its cell matches. `None` for `-`.
    pub cells: IndexVec<ColumnId, Option<Vec<Range<usize>>>>,
}

/// One class of values.
pub enum ClassView {
    /// `true` or `false`.
    Truth(bool),
    /// Each end is a Rust literal and whether it is inside, or `None` at the end of the type.
    /// The row's constants are no part of it.
    Interval([Option<(String, bool)>; 2]),
    /// A string.
    Text(String),
    /// A variant, or a constant if it lies in no interval.
    Named(String),
    /// The constant of the first class, if it lies in the interval of the second.
    Inside(ClassId, ClassId),
    /// A byte string, a range that ends in a constant, or a pattern that tests fields.
    Other,
    /// Any other value.
    Rest,
}

/// One row below the line.
pub struct ActionView {
    /// With its type.
    pub stub: String,
    /// The place that it assigns, or `result`, and its type. `None` in an `x` row.
    pub output: Option<(String, String)>,
    /// Whether it is a `->` row.
    pub is_result: bool,
    /// Whether it may leave the table, but need not.
    pub may_leave: bool,
    /// Each cell as it is written.
    pub texts: IndexVec<ColumnId, String>,
    /// What each column does in it. `None` for `-`, and for what an exit skips or drops.
    pub cells: IndexVec<ColumnId, Option<CellView>>,
}

/// What a column does in one row below the line.
#[derive(Clone)]
pub enum CellView {
    /// `x`
    Run,
    /// A Rust literal. An integer is decimal.
    Literal(String),
    /// A variant or constant.
    Name(String),
    /// Any other expression.
    Computed,
}

impl Reviewed {
    /// The conditions, from the top.
    #[must_use]
    pub fn rows(&self) -> IndexVec<RowId, RowView> {
        let row = |row: RowId| {
            let condition = &self.table.conditions[row];
            let domain = &condition.domain;
            let is_text = domain.is_text(condition.ty.as_ref().map_or("", |ty| &ty.name));
            let cell = |column| Some(self.table.cube(column).get(row)?.runs().to_vec());
            RowView {
                stub: condition.stub.text.clone(),
                ty: condition.ty.as_ref().map(|ty| ty.text.clone()),
                primitive: match domain.scale {
                    Some(scale) => Some(scale.primitive.unwrap_or(scale.widest_type())),
                    None if domain.is_truth() => Some("bool"),
                    None => is_text.then_some("str"),
                },
                classes: ClassId::first(self.classes(row))
                    .map(|class| class_view(domain, class))
                    .collect(),
                cells: self.columns().map(cell).collect(),
            }
        };
        self.table.conditions.indices().map(row).collect()
    }

    /// The rows below the line, from the top.
    #[must_use]
    pub fn actions(&self) -> IndexVec<ActionId, ActionView> {
        let view = |action: &Action| ActionView {
            stub: action.text(),
            output: match &action.kind {
                ActionKind::Run(_) => None,
                ActionKind::Assign(target, ty) => Some((target.code.text.clone(), ty.text.clone())),
                ActionKind::Give(ty) => Some(("result".to_owned(), ty.text.clone())),
            },
            is_result: action.is_result(),
            may_leave: false,
            texts: action.cells.iter().map(crate::syntax::Cell::text).collect(),
            cells: self.columns().map(|_| None).collect(),
        };
        let mut views: IndexVec<ActionId, ActionView> =
            self.table.actions.iter().map(view).collect();
        for column in self.columns() {
            let script = self.table.script(column, None);
            for (step, row) in script.steps.iter().filter_map(|step| Some((step, step.action()?))) {
                let value = match step.work {
                    Work::Run(_) => None,
                    Work::Give(value, _)
                        if script.ending != Ending::Finishes && value.effects.is_pure() =>
                    {
                        continue;
                    }
                    Work::Give(value, _) => Some(value),
                    Work::Assign(store) => Some(store.value),
                };
                views[row].may_leave |= step.exit() == Exit::Maybe;
                views[row].cells[column] = Some(match value.map(crate::table::Output::constant) {
                    None => CellView::Run,
                    Some(None) => CellView::Computed,
                    Some(Some(name @ Value::Name(_))) => CellView::Name(name.text()),
                    Some(Some(literal)) => CellView::Literal(literal.text()),
                });
            }
        }
        views
    }

    /// The condition that holds a machine's state.
    #[must_use]
    pub fn state_row(&self) -> Option<RowId> {
        Some(self.table.machine.as_ref()?.row)
    }
}

fn class_view(domain: &Domain, class: ClassId) -> (ClassView, String) {
    let label = domain.label(class);
    let view = match (&domain.classes[class], domain.scale) {
        (Class::Truth(truth), _) => ClassView::Truth(*truth),
        (Class::Interval(interval), Some(scale)) => {
            let end = |inside: u128, outside: u128| {
                let is_inside =
                    domain.written.contains(&inside) || !domain.written.contains(&outside);
                (scale.text(if is_inside { inside } else { outside }), is_inside)
            };
            let low = *interval.start();
            let high = *interval.end();
            ClassView::Interval([
                (low > scale.min).then(|| end(low, low - 1)),
                (high < scale.max).then(|| end(high, high + 1)),
            ])
        }
        (Class::Text(text), _) => ClassView::Text(text.clone()),
        (Class::Named(named), _) => ClassView::Named(named.text()),
        (&Class::Inside { constant, interval }, _) => {
            return (
                ClassView::Inside(constant, interval),
                format!("{label}, if that is in {}", domain.label(interval)),
            );
        }
        (Class::Bytes(_) | Class::Between(_) | Class::Shape(_), _) => ClassView::Other,
        (Class::Interval(_) | Class::Rest, _) => ClassView::Rest,
    };
    (view, label)
}
