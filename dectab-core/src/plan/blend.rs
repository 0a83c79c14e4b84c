//! Stores with no jump, in rows where some cells say `-`.
//!
//! A *blend* mixes the old value with the new one: `field = field & keep | value`, where `keep` is
//! all ones in a `-` column and zero in the others. That writes a field even where its cell says
//! `-`. So a row is blended only in columns that store in some field of the same parent, which is
//! then borrowed in any case.

use crate::ids::{ActionId, ColumnId};
use crate::syntax::Value;
use crate::table::{Action, Place, Scale, Table};

#[derive(Default)]
pub(crate) struct Blends {
    pub rows: Vec<Blend>,
    /// For each column, the `keep` of every row below the line, and then each masked row's `value`.
    /// Empty if no cell says `-`.
    pub data: Vec<u8>,
}

pub(crate) struct Blend {
    pub row: ActionId,
    pub how: Blending,
    /// The columns that leave the whole parent alone.
    pub skipped: Vec<ColumnId>,
}

pub(crate) enum Blending {
    /// Masks a `bool` with the `value` of this index. If it `only_sets`, it needs no `keep`.
    Truth { value: usize, only_sets: bool },
    /// Masks an integer.
    Integer { value: usize },
    /// Picks a copy of the old number or the new one.
    Pick,
    /// Stores in any case, and swaps the old value back.
    Swap,
    /// No blend is needed, since every column that is not skipped stores.
    Plain,
}

impl Blends {
    /// All rows of `table` are data.
    pub fn new(table: &Table) -> Self {
        let parent = |action: &Action| action.target()?.place.as_ref()?.parent();
        let parents: Vec<Option<Place>> = table.actions.iter().map(parent).collect();
        let mut idle_columns: Vec<(&Place, Vec<ColumnId>)> = Vec::new();
        for (action, parent) in table.actions.iter().zip(&parents) {
            let Some(parent) = parent else { continue };
            let known = idle_columns.iter().position(|(own, _)| own.is(parent));
            let index = known.unwrap_or_else(|| {
                idle_columns.push((parent, table.columns.indices().collect()));
                idle_columns.len() - 1
            });
            idle_columns[index].1.retain(|&column| action.picks[column].is_none());
        }

        let mut rows = Vec::new();
        let mut masked: Vec<Vec<u8>> = Vec::new();
        for ((row, action), parent) in table.actions.iter_enumerated().zip(&parents) {
            let idle = parent
                .as_ref()
                .and_then(|parent| idle_columns.iter().find(|(own, _)| own.is(parent)));
            let Some((_, skipped)) = idle else { continue };
            let stores = action.picks.iter().flatten().count();
            // Skipping takes a jump, which must be rare to be predicted. The other way borrows the
            // field, which a packed struct forbids for a number of several bytes.
            let is_rare = skipped.len() * 8 <= table.columns.len();
            if stores == 0 || stores == action.picks.len() || !is_rare && !is_wide_number(action) {
                continue;
            }
            let value = table.actions.len() + masked.len();
            let how = match bytes(action) {
                _ if stores + skipped.len() == action.picks.len() => Blending::Plain,
                Some((is_truth, bytes)) => {
                    masked.push(
                        action
                            .picks
                            .iter()
                            .map(|pick| pick.map_or(0, |pick| bytes[pick.index()]))
                            .collect(),
                    );
                    if is_truth {
                        Blending::Truth { value, only_sets: !bytes.contains(&0) }
                    } else {
                        Blending::Integer { value }
                    }
                }
                None if is_wide_number(action) => Blending::Pick,
                None => Blending::Swap,
            };
            rows.push(Blend { row, how, skipped: skipped.clone() });
        }
        Self { rows, data: data(table, &masked) }
    }
}

fn data(table: &Table, masked: &[Vec<u8>]) -> Vec<u8> {
    let mut data = Vec::new();
    // A power of two is indexed with a shift.
    let stride = (table.actions.len() + masked.len()).next_power_of_two();
    if table.actions.iter().any(|action| action.picks.contains(&None)) {
        for column in table.columns.indices() {
            data.extend(
                table
                    .actions
                    .iter()
                    .map(|action| if action.picks[column].is_some() { 0 } else { 0xFF }),
            );
            data.extend(masked.iter().map(|row| row[column.index()]));
            data.resize((column.index() + 1) * stride, 0);
        }
    }
    data
}

/// Whether the row may hold a primitive type of more than one byte.
fn is_wide_number(action: &Action) -> bool {
    match action.ty() {
        Some(ty) => Scale::of_primitive(&ty.text).is_some_and(|scale| scale.max - scale.min > 0xFF),
        None => action.stores().iter().all(|store| {
            matches!(store.value.constant(), Some(Value::Number { .. } | Value::Char(_)))
        }),
    }
}

/// Whether the row holds truth values, and each of its constants, if all fit any integer type.
fn bytes(action: &Action) -> Option<(bool, Vec<u8>)> {
    let is_truth = action.ty().is_none_or(|ty| ty.text == "bool");
    let is_integer =
        action.ty().and_then(|ty| Scale::of_primitive(&ty.text)?.integer_type()).is_some();
    let byte = |store: crate::table::Store| match store.value.constant()? {
        Value::Truth(truth) if is_truth => Some(u8::from(*truth)),
        // Any other spelling is left for rustc to judge.
        Value::Number { .. } if is_integer => {
            store.value.code.text.parse().ok().filter(|&byte| byte < 0x80)
        }
        Value::Truth(_)
        | Value::Number { .. }
        | Value::Char(_)
        | Value::Text(_)
        | Value::Bytes(_)
        | Value::Name(_) => None,
    };
    Some((is_truth, action.stores().into_iter().map(byte).collect::<Option<_>>()?))
}
