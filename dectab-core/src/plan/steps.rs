//! How the chosen column's actions will run.

use std::collections::HashMap;
use std::ops::Range;

use super::Blends;
use crate::source::{Token, Tokens};
use crate::syntax::pattern::Value;
use crate::syntax::{Code, Hit, Optimize};
use crate::table::{Action, Effect, Table};

pub(crate) struct Steps {
    /// The columns that give no result because their actions diverge. They are dealt with first.
    pub diverging: Vec<usize>,
    /// The other columns.
    pub returning: Vec<usize>,
    /// Together they cover the rows below the line, from the top.
    pub sequence: Vec<Step>,
    /// Whether a copy of each action for each of its columns would slow the build.
    pub is_heavy: bool,
    pub blends: Blends,
}

pub(crate) enum Step {
    /// One `match` runs these rows.
    Match(Range<usize>),
    /// This row holds only constants, which are looked up with no jump.
    Lookup(usize),
}

/// A row that stores constants in a place.
pub(crate) struct Store {
    pub place: Code,
    /// The one constant of an `x` row such as `symbol.dashed = true`.
    pub constant: Option<Code>,
}

/// How many tokens the copies of actions may add to an expansion.
const MOST_COPIED_TOKENS: usize = 4_000;

impl Steps {
    pub fn new(table: &Table, may_look_up: bool) -> Self {
        let gives_no_result = |&column: &usize| {
            table.actions.iter().any(|action| action.is_result() && action.picks[column].is_none())
        };
        let (diverging, returning): (Vec<usize>, Vec<usize>) =
            (0..table.columns.len()).partition(gives_no_result);
        let all_rows = 0..table.actions.len();
        let bodies: Vec<Vec<usize>> = match table.options.hit {
            Hit::All => returning.iter().map(|&column| vec![column]).collect(),
            Hit::First | Hit::Unique => arms(table, all_rows.clone(), &returning),
        };
        let copied: Vec<usize> =
            table.actions.iter().map(|action| copied_tokens(action, &bodies)).collect();
        let is_heavy = copied.iter().sum::<usize>() > MOST_COPIED_TOKENS;

        let is_data = |action: &Action| is_data(action, &returning, table.options.optimize);
        let looks_up = may_look_up && table.actions.iter().all(is_data);
        let blends = if looks_up { Blends::new(table) } else { Blends::default() };
        let sequence = if looks_up {
            all_rows.map(Step::Lookup).collect()
        } else if is_heavy {
            // A row that would be copied gets a `match` of its own, and so stands there once.
            let rows: Vec<usize> = all_rows.collect();
            let runs = rows.chunk_by(|&above, &below| copied[above] + copied[below] == 0);
            runs.map(|run| Step::Match(run[0]..run[0] + run.len())).collect()
        } else {
            // One `match` is what lets the borrow checker see which actions exclude each other.
            vec![Step::Match(all_rows)]
        };
        Self { diverging, returning, sequence, is_heavy, blends }
    }

    pub fn are_all_lookups(&self) -> bool {
        self.sequence.iter().all(|step| matches!(step, Step::Lookup(_)))
    }
}

/// Groups those of `columns` that do the same in `rows`.
pub(crate) fn arms(table: &Table, rows: Range<usize>, columns: &[usize]) -> Vec<Vec<usize>> {
    let mut arms: Vec<Vec<usize>> = Vec::new();
    let mut arm_by_picks = HashMap::new();
    for &column in columns {
        let picks: Vec<_> =
            table.actions[rows.clone()].iter().map(|action| action.picks[column]).collect();
        let arm = *arm_by_picks.entry(picks).or_insert(arms.len());
        match arms.get_mut(arm) {
            Some(arm) => arm.push(column),
            None => arms.push(vec![column]),
        }
    }
    arms
}

fn copied_tokens(action: &Action, arms: &[Vec<usize>]) -> usize {
    let uses = arms.iter().filter(|arm| action.picks[arm[0]].is_some()).count();
    let size = match &action.effect {
        Effect::Run(code) | Effect::Assign(code, _) => code.size(),
        Effect::Give(_) => 1,
    };
    size * uses.saturating_sub(action.outputs.len().max(1))
}

fn is_data(action: &Action, columns: &[usize], optimize: Optimize) -> bool {
    let has_dash = columns.iter().any(|&column| action.picks[column].is_none());
    let is_constant =
        |&column: &usize| action.output(column).is_none_or(|output| output.constant.is_some());
    // Storing without a jump borrows the place, and only a field is sure to allow that: a
    // variable may not have a value yet, and an index may do more than compute a number.
    let can_store =
        |store: Store| !has_dash || optimize == Optimize::Speed && is_field(&store.place.tokens);
    columns.iter().all(is_constant)
        && (action.is_result() || Store::of(action).is_some_and(can_store))
}

fn is_field(place: &[Token]) -> bool {
    let place = place.flatten();
    let is_segment = |token: &Token| {
        matches!(token.tree, proc_macro2::TokenTree::Ident(_) | proc_macro2::TokenTree::Literal(_))
    };
    let path = place.strip_operator("*").unwrap_or(&place);
    place.len() > 1
        && path
            .split(|token| token.is('.'))
            .all(|segment| matches!(segment, [token] if is_segment(token)))
}

impl Store {
    pub fn of(action: &Action) -> Option<Self> {
        match &action.effect {
            Effect::Give(_) => None,
            Effect::Assign(place, _) => Some(Self { place: place.clone(), constant: None }),
            Effect::Run(code) => {
                let (place, value) = code.assignment()?;
                // The row names no type, so the value must be one that needs no coercion. That
                // leaves out variables, functions, and constants such as a `&[u8; 4]`.
                let is_constant = match Value::parse(&value.flatten())? {
                    Value::Name(name) => {
                        let last = name.last_segment();
                        (!name.is_bare() || last == "None")
                            && last.starts_with(char::is_uppercase)
                            && last.contains(char::is_lowercase)
                    }
                    _ => true,
                };
                let place = Code::unchecked(place);
                let constant = Some(Code::unchecked(value));
                (is_constant && is_field(&place.tokens)).then_some(Self { place, constant })
            }
        }
    }
}
