//! Nested `match`es, for a machine that reads text.
//!
//! Such a machine needs each state to find the next, so a lookup would wait for the one before.
//! A jump does not wait, and text makes it easy to predict.

use super::shape::Shape;
use crate::ids::{ClassId, ColumnId, IndexVec, RowId};
use crate::table::{Action, Case, ClassSet, Named, Table};

#[derive(Clone, PartialEq)]
pub(crate) enum Switch {
    Chosen(ColumnId),
    /// A `match` on the class of a row.
    On(RowId, Vec<(ClassSet, Switch)>),
}

/// A machine that reads text.
pub(crate) struct Scanner {
    pub switch: Switch,
    /// The classes of the states in which most text is read: those that a letter does not leave.
    pub usual: Vec<ClassId>,
    /// Whether other states treat a letter as one of those does. A jump on the state is then
    /// mostly needless, and hard to predict.
    pub shares_columns: bool,
}

impl Scanner {
    /// `None` unless one row reads bytes or characters, and the table gives another's next value.
    pub fn new(shape: &Shape) -> Option<Self> {
        let table = shape.table;
        let is_text = |row: &RowId| {
            let ty = table.conditions[*row].ty.as_ref();
            ty.is_some_and(|ty| matches!(&*ty.name, "u8" | "char") && ty.field_bits.is_none())
        };
        let rows = || table.conditions.indices().filter(|_| !table.hits_all());
        let (state, next, text) = rows().find_map(|state| {
            let next = next_state(table, state)?;
            Some((state, next, rows().filter(is_text).find(|&row| row != state)?))
        })?;
        let switch = Switch::new(shape, state)?;

        let mut case: Case = table.conditions.iter().map(|_| ClassId::default()).collect();
        let letter =
            table.domain(text).intervals().find(|(_, values)| values.contains(&b'e'.into()));
        case[text] =
            letter.map(|(class, _)| class).or(table.domain(text).rest()).unwrap_or_default();
        let mut on_letter: IndexVec<ClassId, ColumnId> = IndexVec::new();
        for class in ClassId::first(shape.classes[state]) {
            case[state] = class;
            on_letter.push(switch.chosen(&case));
        }
        let stays = |(class, named): &(ClassId, &Named)| {
            let output = on_letter.get(*class).and_then(|&column| next.output(column));
            output.is_none_or(|output| output.plain_text(next.ty()) == named.text())
        };
        let mut usual: Vec<ClassId> =
            table.domain(state).named().filter(stays).map(|(class, _)| class).collect();
        let initial =
            table.machine.as_ref().map(|machine| machine.classes[machine.initial].first());
        if let Some(first) =
            initial.or(Some(ClassId::default())).filter(|first| usual.contains(first))
        {
            usual.retain(|&class| class != first);
            usual.insert(0, first);
        }
        usual.truncate(2);
        let arms = if let Switch::On(_, arms) = &switch { &arms[..] } else { &[] };
        let is_shared = |&class: &ClassId| {
            let is_alike =
                |classes: &ClassSet| on_letter.get(classes.first()) == on_letter.get(class);
            arms.iter().filter(|(classes, _)| is_alike(classes)).count() > 1
        };
        Some(Self { shares_columns: usual.iter().any(is_shared), switch, usual })
    }
}

/// The row that assigns or returns the next value of `row`.
fn next_state(table: &Table, row: RowId) -> Option<&Action> {
    let condition = &table.conditions[row];
    let feeds = |action: &&Action| match (action.target(), action.ty().zip(condition.ty.as_ref())) {
        (Some(target), _) => target.code.text == condition.stub.text,
        (None, Some((result, own))) => result.name == own.name && condition.domain.scale.is_none(),
        (None, None) => false,
    };
    table.actions.iter().find(feeds)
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
        (switch.arms() <= 4 * (columns.len() + shape.classes[first])).then_some(switch)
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

    pub fn chosen(&self, case: &Case) -> ColumnId {
        match self {
            Self::Chosen(column) => *column,
            Self::On(row, arms) => {
                let arm = arms.iter().find(|(classes, _)| classes.contains(case[*row]));
                arm.unwrap_or(&arms[0]).1.chosen(case)
            }
        }
    }

    fn arms(&self) -> usize {
        match self {
            Self::Chosen(_) => 1,
            Self::On(_, arms) => arms.iter().map(|(_, inner)| inner.arms()).sum(),
        }
    }
}
