//! What a column does, as text.

use std::collections::HashMap;

use super::Reviewed;
use super::{printable, trail};
use crate::ids::{ColumnId, IndexVec, StateId};
use crate::table::{Ending, Exit, Step, Work};

/// What one column does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conduct {
    /// Statements, in the order in which they run.
    pub actions: Vec<String>,
    /// The cell of each `->` row, unless the results are dropped.
    pub results: Vec<String>,
    /// For each action, the label of its row.
    pub action_labels: Vec<Option<String>>,
    /// The same for each result.
    pub result_labels: Vec<Option<String>>,
    /// Each bound name that it uses, and where that comes from: `value = event.Coin.0`.
    pub bindings: Vec<String>,
}

impl Conduct {
    /// The actions, and then `-> result`.
    #[must_use]
    pub fn lines(&self) -> Vec<String> {
        let result = (!self.results.is_empty()).then(|| format!("-> {}", self.results.join(", ")));
        self.actions.iter().cloned().chain(result).collect()
    }

    /// The same, with each label in brackets after its code.
    #[must_use]
    pub fn labelled_lines(&self) -> Vec<String> {
        let labelled = |texts: &[String], labels: &[Option<String>]| {
            let one = |(text, label): (&String, &Option<String>)| match label {
                Some(label) => format!("{text} ({})", printable(label)),
                None => text.clone(),
            };
            texts.iter().zip(labels).map(one).collect()
        };
        let actions = labelled(&self.actions, &self.action_labels);
        let results = labelled(&self.results, &self.result_labels);
        Self { actions, results, ..Self::default() }.lines()
    }

    /// The bindings, as lines that stand before the actions.
    #[must_use]
    pub fn binding_lines(&self) -> Vec<String> {
        self.bindings.iter().map(|binding| format!("let {binding}")).collect()
    }

    pub(super) fn drop_results(&mut self) {
        self.results.clear();
        self.result_labels.clear();
    }
}

/// For each column, a number that is equal for those that do the same.
pub(super) type Outcomes = IndexVec<ColumnId, usize>;

impl Reviewed {
    /// What `column` does. `@exit` hooks are among the actions only if `state` is known.
    pub(super) fn conduct_in(&self, column: ColumnId, state: Option<StateId>) -> Conduct {
        let script = self.table.script(column, state);
        let mut conduct =
            Conduct { bindings: self.table.bound_values(column), ..Conduct::default() };
        for step in script.steps.iter().filter(|step| step.only_from.is_none()) {
            let label = step.action().and_then(|row| self.table.actions[row].label.clone());
            match step.work {
                Work::Give(..) if script.ending == Ending::Finishes => {
                    conduct.results.push(step.text());
                    conduct.result_labels.push(label);
                }
                Work::Give(value, _) if value.effects.is_pure() => {}
                Work::Give(..) | Work::Run(_) | Work::Assign(_) => {
                    conduct.actions.push(step.text());
                    conduct.action_labels.push(label);
                }
            }
        }
        conduct
    }

    /// What `column` does, but for `@exit` hooks.
    #[must_use]
    pub fn conduct(&self, column: ColumnId) -> Conduct {
        self.conduct_in(column, None)
    }

    /// What each of `columns` does, when they fire one after another.
    pub(super) fn conducts(
        &self,
        columns: &[ColumnId],
        state: Option<StateId>,
    ) -> Vec<(ColumnId, Conduct)> {
        let is_left = columns.last().is_some_and(|&last| self.leaves[last]);
        let conduct = |&column: &ColumnId| {
            let mut conduct = self.conduct_in(column, state);
            if is_left {
                conduct.drop_results();
            }
            (column, conduct)
        };
        columns.iter().map(conduct).collect()
    }

    /// Whether several columns may fire that assign or leave, so that their order matters.
    pub(super) fn acts_in_turn(&self) -> bool {
        let matters = |step: Step| step.store().is_some() || step.exit() != Exit::Never;
        self.hits_all() && self.table.steps().any(matters)
    }

    /// `known` lets the columns of two tables share their numbers.
    pub(super) fn outcomes(&self, known: &mut HashMap<Vec<String>, usize>) -> Outcomes {
        let number = |column| {
            let mut signature = trail::normal(trail::of_column(self, column).iter().collect());
            if matches!(self.table.script(column, None).ending, Ending::Continues(_)) {
                signature.push(AGAIN.to_owned());
            }
            let next = known.len();
            *known.entry(signature).or_insert(next)
        };
        self.columns().map(number).collect()
    }
}

pub(super) const AGAIN: &str = "(evaluates again)";
