//! Stores that choose between the old value and the new one, such as `field & keep | value`.
//!
//! That writes a field even where its cell says `-`. So a row is blended only in columns that store
//! in some field of the same parent, which is then borrowed in any case.

use std::collections::HashMap;

use super::Store;
use crate::source::{Tokens, print};
use crate::syntax::pattern::Value;
use crate::table::{Action, Scale, Table};

#[derive(Default)]
pub(crate) struct Blends {
    pub rows: Vec<Blend>,
    /// For each column, the `keep` of every row below the line, and then each masked row's `value`.
    /// Empty if no cell says `-`.
    pub data: Vec<u8>,
}

pub(crate) struct Blend {
    pub row: usize,
    pub form: Form,
    /// The columns that leave the whole parent alone.
    pub skipped: Vec<usize>,
}

pub(crate) enum Form {
    /// Masks a `bool` with the `value` of this index. If it `only_sets`, it needs no `keep`.
    Truth { value: usize, only_sets: bool },
    /// Masks an integer.
    Integer { value: usize },
    /// Stores in any case, and swaps the old value back.
    Swap,
}

impl Blends {
    /// All rows of `table` are data.
    pub fn new(table: &Table) -> Self {
        let parent = |action: &Action| {
            let place = Store::of(action)?.place.tokens.flatten();
            // In `*a.b`, what is written is no field of `a`.
            place.first().filter(|first| !first.is('*'))?;
            Some(print::expression(&place[..place.iter().rposition(|token| token.is('.'))?]))
        };
        let parents: Vec<Option<String>> = table.actions.iter().map(parent).collect();
        let mut idle_columns: HashMap<&String, Vec<usize>> = HashMap::new();
        for (action, parent) in table.actions.iter().zip(&parents) {
            let Some(parent) = parent else { continue };
            let idle =
                idle_columns.entry(parent).or_insert_with(|| (0..table.columns.len()).collect());
            idle.retain(|&column| action.picks[column].is_none());
        }

        let mut rows = Vec::new();
        let mut cells = Vec::new();
        for (row, action) in table.actions.iter().enumerate() {
            let Some(skipped) = parents[row].as_ref().map(|parent| &idle_columns[parent]) else {
                continue;
            };
            // Skipping takes a jump, which must be rare to be predicted.
            let stores = action.picks.iter().flatten().count();
            if stores == 0
                || stores == action.picks.len()
                || skipped.len() * 8 > table.columns.len()
            {
                continue;
            }
            let form = bytes(action).map_or(Form::Swap, |(is_truth, bytes)| {
                let value = table.actions.len() + cells.len();
                cells.push(
                    action
                        .picks
                        .iter()
                        .map(|pick| pick.map_or(0, |pick| bytes[pick]))
                        .collect::<Vec<_>>(),
                );
                if is_truth {
                    Form::Truth { value, only_sets: !bytes.contains(&0) }
                } else {
                    Form::Integer { value }
                }
            });
            rows.push(Blend { row, form, skipped: skipped.clone() });
        }
        // A power of two is indexed with a shift.
        let stride = (table.actions.len() + cells.len()).next_power_of_two();
        let column = |column: usize| {
            let keep = move |action: &Action| if action.picks[column].is_some() { 0 } else { 0xFF };
            let keeps = table.actions.iter().map(keep);
            keeps
                .chain(cells.iter().map(move |row| row[column]))
                .chain(std::iter::repeat(0))
                .take(stride)
        };
        let has_dash = table.actions.iter().any(|action| action.picks.contains(&None));
        Self {
            rows,
            data: (0..table.columns.len()).filter(|_| has_dash).flat_map(column).collect(),
        }
    }
}

/// Whether the row holds truth values, and each of its constants, if all fit any integer type.
fn bytes(action: &Action) -> Option<(bool, Vec<u8>)> {
    let (is_truth, texts) = match (action.effect.ty(), Store::of(action)?.constant) {
        (_, Some(constant)) => (true, vec![constant.text]),
        (Some(ty), None) => {
            let is_truth = ty.text == "bool";
            (is_truth || Scale::of_primitive(&ty.text)?.integer_type().is_some()).then_some(())?;
            let literals = action.outputs.iter().map(|output| match output.constant {
                Some(Value::Truth(_) | Value::Number { .. }) => output.code.text.clone(),
                _ => String::new(),
            });
            (is_truth, literals.collect())
        }
        (None, None) => return None,
    };
    let byte = |text: String| {
        if is_truth {
            text.parse::<bool>().ok().map(u8::from)
        } else {
            text.parse().ok().filter(|&byte| byte < 0x80)
        }
    };
    Some((is_truth, texts.into_iter().map(byte).collect::<Option<_>>()?))
}
