//! What a column does, as text.

use std::collections::HashMap;

use super::Reviewed;
use crate::source::print;
use crate::syntax::RowType;
use crate::syntax::pattern::Value;
use crate::table::{Effect, Output};

/// What one column does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// Statements, in the order in which they run.
    pub actions: Vec<String>,
    /// The cell of each `->` row.
    pub results: Vec<String>,
}

impl Effects {
    /// The actions, and then `-> result`.
    #[must_use]
    pub fn lines(&self) -> Vec<String> {
        let result = (!self.results.is_empty()).then(|| format!("-> {}", self.results.join(", ")));
        self.actions.iter().cloned().chain(result).collect()
    }
}

/// One spelling for each constant.
fn value(output: &Output, ty: &RowType) -> String {
    match &output.constant {
        Some(Value::Name(name))
            if print::expression(name.prefix()) == print::expression(&ty.path) =>
        {
            name.last_segment()
        }
        Some(number @ Value::Number { is_float: false, .. }) => number.text(),
        _ => output.code.text.clone(),
    }
}

/// The place, if `effect` is `place = value`.
pub(super) fn assigned_place(effect: &str) -> Option<&str> {
    effect.split_once(" = ").map(|(place, _)| place).filter(|place| !place.contains([' ', '"']))
}

impl Reviewed {
    /// What `column` does. `@exit` hooks are among the actions only if `state` is known.
    pub(super) fn effects_in(&self, column: usize, state: Option<usize>) -> Effects {
        let machine = self.table.machine.as_ref();
        let target = machine.and_then(|machine| machine.targets[column]);
        let hooks = |is_entry: bool, state: Option<usize>| {
            let own = machine.zip(state).map(|(machine, state)| machine.hooks_of(is_entry, state));
            own.into_iter().flatten().map(|code| code.text.clone())
        };
        let mut effects =
            Effects { actions: hooks(false, target.and(state)).collect(), results: Vec::new() };
        for action in self.table.actions.iter().filter(|action| action.picks[column].is_some()) {
            match (&action.effect, action.output(column)) {
                (Effect::Run(code), _) => effects.actions.push(code.text.clone()),
                (Effect::Assign(place, ty), Some(output)) => {
                    effects.actions.push(format!("{} = {}", place.text, value(output, ty)));
                }
                (Effect::Give(ty), Some(output)) => effects.results.push(value(output, ty)),
                (_, None) => {}
            }
        }
        effects.actions.extend(hooks(true, target));
        effects
    }

    /// What `column` does, but for `@exit` hooks.
    #[must_use]
    pub fn effects(&self, column: usize) -> Effects {
        self.effects_in(column, None)
    }

    /// What `column` does, in a form that is the same however the rows are ordered. Assignments to
    /// one place keep their order, since the last one counts.
    pub(super) fn signature(&self, column: usize) -> Vec<String> {
        let Effects { mut actions, results } = self.effects(column);
        actions.sort_by(|one, other| {
            assigned_place(one).unwrap_or(one).cmp(assigned_place(other).unwrap_or(other))
        });
        let types = self
            .table
            .actions
            .iter()
            .filter(|action| action.is_result() && action.picks[column].is_some());
        let mut results: Vec<(String, String)> =
            types.map(crate::table::Action::text).zip(results).collect();
        results.sort_by(|one, other| one.0.cmp(&other.0));
        Effects { actions, results: results.into_iter().map(|(_, value)| value).collect() }.lines()
    }

    /// Whether several columns may fire that assign, so that their order matters.
    pub(super) fn assigns_in_turn(&self) -> bool {
        let assigns = |column| {
            self.effects(column).actions.iter().any(|effect| assigned_place(effect).is_some())
        };
        self.hits_all() && (0..self.table.columns.len()).any(assigns)
    }

    /// For each column, a number that is equal for those that do the same.
    pub(super) fn outcomes(&self, known: &mut HashMap<Vec<String>, usize>) -> Vec<usize> {
        let number = |column| {
            let next = known.len();
            *known.entry(self.signature(column)).or_insert(next)
        };
        (0..self.table.columns.len()).map(number).collect()
    }
}
