//! Rewrites the fields whose meaning a flag or their place settles, so that no later stage doubts
//! them.
//!
//! With `--text Zone`, `1-2` becomes `"1-2"`. In a condition, `any` becomes `-`.

use std::collections::HashSet;

use super::grid::{Field, Grid};
use super::look::Look;
use super::strip::Strip;
use super::vocabulary::{self, ANY, OTHERWISE};
use super::words::{quoted, unquoted};
use crate::import::hints::{Empty, Hints};

/// `--read`
pub fn replacements(grid: &mut Grid, hints: &Hints) {
    for field in grid.records.iter_mut().flatten() {
        if let Some([_, meaning]) = hints.read.chunks(2).find(|pair| pair[0] == field.text) {
            field.text.clone_from(meaning);
            field.is_number = false;
            field.flaw = None;
        }
    }
}

/// `--text`
pub fn texts(strips: &mut [Strip], hints: &Hints) {
    let is_named = |stub: &Field| {
        hints.text.iter().any(|name| name.to_lowercase() == stub.text.to_lowercase())
    };
    for strip in strips.iter_mut().filter(|strip| is_named(&strip.stub)) {
        for field in &mut strip.fields {
            if Look::of(&field.text) != Look::Dash && unquoted(&field.text).is_none() {
                field.text = quoted(&field.text);
            }
        }
    }
}

/// `--empty`, which the condition at `index` needs if its values may head groups of rules.
pub fn empties(strip: &mut Strip, index: usize, hints: &Hints) -> Result<(), String> {
    let fields = &mut strip.fields;
    if hints.empty == Some(Empty::Same) {
        for at in 1..fields.len() {
            if fields[at].is_empty() {
                fields[at] = Field { address: fields[at].address, ..fields[at - 1].clone() };
            }
        }
    }
    let mut seen = HashSet::new();
    let heads_group =
        |field: &Field| Look::of(&field.text) != Look::Dash && seen.insert(field.text.clone());
    // A last rule for all other cases belongs to no group.
    let grouped = fields.len() - usize::from(fields.last().is_some_and(|last| last.text == "-"));
    let may_be_grouped = index == 0
        && hints.empty.is_none()
        && fields.first().is_some_and(|first| !first.is_empty())
        && fields[..grouped].iter().filter(|field| !field.is_empty()).all(heads_group);
    match fields.windows(2).find(|pair| pair[0].is_empty() && !pair[1].is_empty()) {
        Some([empty, _]) if may_be_grouped => Err(empty.error("this empty cell may repeat the one before it, or stand for any value; settle it with `--empty same` or `--empty any`")),
        _ => Ok(()),
    }
}

/// Puts a dash for each word that can mean nothing else.
pub fn wildcards(conditions: &mut [Strip], is_first_hit: bool) {
    let is_otherwise = |field: &Field| vocabulary::has(OTHERWISE, &field.text);
    for field in conditions.iter_mut().flat_map(|strip| &mut strip.fields) {
        if vocabulary::has(ANY, &field.text) {
            "-".clone_into(&mut field.text);
        }
    }
    let last_rule: Vec<&mut Field> =
        conditions.iter_mut().filter_map(|strip| strip.fields.last_mut()).collect();
    let tests_nothing =
        |field: &&mut Field| is_otherwise(field) || Look::of(&field.text) == Look::Dash;
    if is_first_hit && last_rule.iter().all(tests_nothing) {
        for field in last_rule.into_iter().filter(|field| is_otherwise(field)) {
            "-".clone_into(&mut field.text);
        }
    }
}
