//! Nested `match`es, for a machine that reads text.
//!
//! Such a machine needs each state to find the next, so a lookup would wait for the one before.
//! A jump does not wait, and text makes it easy to predict.

use super::shape::Shape;
use crate::ids::{ClassId, ColumnId, RowId};
use crate::table::{Action, ClassSet, Table};

#[derive(Clone, PartialEq)]
pub(crate) enum Switch {
    Chosen(ColumnId),
    /// A `match` on the class of a row.
    On(RowId, Vec<(ClassSet, Switch)>),
}

/// The row whose next value the table gives, if another row reads bytes or characters.
pub(super) fn state_of_a_scanner(table: &Table) -> Option<RowId> {
    let is_text = |row: RowId| {
        let ty = table.conditions[row].ty.as_ref();
        ty.is_some_and(|ty| matches!(&*ty.name, "u8" | "char") && ty.field_bits.is_none())
    };
    let is_fed_back = |row: RowId| {
        let condition = &table.conditions[row];
        let feeds =
            |action: &Action| match (action.target(), action.ty().zip(condition.ty.as_ref())) {
                (Some(target), _) => target.code.text == condition.stub.text,
                (None, Some((result, own))) => {
                    result.name == own.name && condition.domain.scale.is_none()
                }
                (None, None) => false,
            };
        table.actions.iter().any(feeds)
    };
    let rows = || table.conditions.indices();
    rows().find(|&state| is_fed_back(state) && rows().any(|row| row != state && is_text(row)))
}

impl Switch {
    /// Switches on `first`, and then on the other rows. `None` if that takes much code.
    pub fn new(shape: &Shape, first: RowId) -> Option<Self> {
        /// Each is a class looked at for a column.
        const MOST_STEPS: usize = 200_000;
        let mut rows = vec![first];
        rows.extend(shape.table.conditions.indices().filter(|&row| row != first));
        let columns: Vec<ColumnId> = shape.table.columns.indices().collect();
        let switch = Self::among(shape, &rows, &columns, &mut { MOST_STEPS })?;
        (switch.arms() <= 4 * columns.len() + 4 * shape.classes[first]).then_some(switch)
    }

    /// Chooses among `columns`, which match in all rows but `rows`.
    fn among(
        shape: &Shape,
        rows: &[RowId],
        columns: &[ColumnId],
        steps: &mut usize,
    ) -> Option<Self> {
        let table = shape.table;
        let [first, _, ..] = *columns else { return Some(Self::Chosen(columns[0])) };
        if rows.iter().all(|&row| table.cube(first).get(row).is_none()) {
            return Some(Self::Chosen(first));
        }
        let (&row, later) = rows.split_first()?;
        *steps = steps.checked_sub(shape.classes[row] * columns.len())?;
        let mut arms: Vec<(ClassSet, Self)> = Vec::new();
        for class in ClassId::first(shape.classes[row]) {
            // The last column is never tested, as in every other plan.
            let is_left = |&column: &ColumnId| {
                column == table.columns.last_idx()
                    || table.cube(column).get(row).is_none_or(|set| set.contains(class))
            };
            let left: Vec<ColumnId> = columns.iter().copied().filter(is_left).collect();
            let inner = Self::among(shape, later, &left, steps)?;
            let class = ClassSet::single(class);
            match arms.iter_mut().find(|(_, other)| *other == inner) {
                Some((classes, _)) => *classes = ClassSet::union([&*classes, &class]),
                None => arms.push((class, inner)),
            }
        }
        Some(if arms.len() == 1 { arms.remove(0).1 } else { Self::On(row, arms) })
    }

    fn arms(&self) -> usize {
        match self {
            Self::Chosen(_) => 1,
            Self::On(_, arms) => arms.iter().map(|(_, inner)| inner.arms()).sum(),
        }
    }
}
