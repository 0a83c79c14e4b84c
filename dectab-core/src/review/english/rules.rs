//! A whole table as sentences.

use super::{claims, deeds, inputs, priority, protocols, states};
use crate::check::Search;
use crate::ids::{ColumnId, IndexVec, StateId};
use crate::review::Reviewed;

/// A table in English. None of its text holds a control character.
pub struct Rules {
    /// What happens where several rules apply.
    pub policy: &'static str,
    /// One for each column.
    pub rules: IndexVec<ColumnId, Rule>,
    /// Where a machine starts, and where it may go.
    pub states: Vec<String>,
    /// One for each `@assume`.
    pub assumptions: Vec<String>,
    /// One for each `@always`, `@never` and `@protocol`.
    pub properties: Vec<String>,
}

/// A column in English.
pub struct Rule {
    /// Its name as words.
    pub name: Option<String>,
    /// "When ..., then ...", and which earlier rules take cases from it.
    pub text: String,
}

impl Reviewed {
    /// Reads the table out. Where the solver's budget does not suffice, it says less.
    #[must_use]
    pub fn rules(&self) -> Rules {
        let table = &self.table;
        let search = Search::new(table);
        let properties = table.properties.iter().map(|own| claims::of_property(table, own));
        Rules {
            policy: priority::policy(table),
            rules: self.columns().map(|column| self.rule(&search, column)).collect(),
            states: table.machine.iter().flat_map(|own| states::of_machine(table, own)).collect(),
            assumptions: claims::assumptions(table),
            properties: properties
                .chain(table.protocols.iter().map(protocols::of_protocol))
                .collect(),
        }
    }

    /// Reads one column out.
    #[must_use]
    pub fn rule_of(&self, column: ColumnId) -> Rule {
        self.rule(&Search::new(&self.table), column)
    }

    fn rule(&self, search: &Search, column: ColumnId) -> Rule {
        let table = &self.table;
        let deeds = deeds::of_column(table, column, &self.states_of(search, column));
        let priority = priority::of_column(self, search, column);
        let text = match (inputs::of_column(table, column), priority) {
            (Some(inputs), Some(priority)) => format!("When {inputs}, then {deeds} {priority}"),
            (Some(inputs), None) => format!("When {inputs}, then {deeds}"),
            (None, Some(priority)) if table.hits_all() => {
                format!("In every case, {deeds} {priority}")
            }
            (None, None) if !table.is_else(column) => format!("In every case, {deeds}"),
            (None, _) => format!("When no rule above applies, then {deeds}"),
        };
        Rule { name: priority::name(table, column), text }
    }

    /// The states of a machine in which `column` may be chosen.
    fn states_of(&self, search: &Search, column: ColumnId) -> Vec<StateId> {
        let Some(machine) = &self.table.machine else { return Vec::new() };
        let universe = self.universe();
        let may_be_chosen = |state: &StateId| {
            let cases = machine.cube(*state).intersection(&universe);
            cases.is_some_and(|cases| !matches!(self.case_of(search, column, &cases), Ok(None)))
        };
        let states = self.table.domain(machine.row).outer().named().map(|(class, _)| class.state());
        states.filter(may_be_chosen).collect()
    }
}
