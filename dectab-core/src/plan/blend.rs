//! Stores of small numbers and truth values as `field = field & keep | value`.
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
    /// For each column, every row's `keep` and then every row's `value`.
    pub data: Vec<u8>,
}

pub(crate) struct Blend {
    pub row: usize,
    pub is_truth: bool,
    /// The columns that leave the whole parent alone.
    pub skipped: Vec<usize>,
    /// Whether no column clears a bit, so that `keep` is not needed.
    pub only_sets: bool,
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

        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        for (row, action) in table.actions.iter().enumerate() {
            let Some(skipped) = parents[row].as_ref().map(|parent| &idle_columns[parent]) else {
                continue;
            };
            // Skipping takes a jump, which must be rare to be predicted.
            let is_worth_it =
                action.picks.contains(&None) && skipped.len() * 8 <= table.columns.len();
            if let Some((is_truth, bytes)) = bytes(action).filter(|_| is_worth_it) {
                let only_sets = is_truth && !bytes.contains(&0);
                rows.push(Blend { row, is_truth, skipped: skipped.clone(), only_sets });
                cells.push(
                    action
                        .picks
                        .iter()
                        .map(|pick| pick.map(|pick| bytes[pick]))
                        .collect::<Vec<_>>(),
                );
            }
        }
        let column = |column: usize| {
            let keeps = cells.iter().map(move |row| if row[column].is_some() { 0 } else { 0xFF });
            keeps.chain(cells.iter().map(move |row| row[column].unwrap_or(0)))
        };
        Self { rows, data: (0..table.columns.len()).flat_map(column).collect() }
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
    let bytes = texts.into_iter().map(byte).collect::<Option<Vec<u8>>>()?;
    action.picks.iter().any(Option::is_some).then_some((is_truth, bytes))
}
