//! A machine's graph as plain data, for diagrams and PLC code.

use super::{Reviewed, TooHard, english};
use crate::check::Search;
use crate::ids::{ActionId, ColumnId, IndexVec, RowId, StateId};
use crate::syntax::Moment;
use crate::table::{ClassSet, Ending, Machine, Step, Work};

/// The states and transitions of a machine.
pub struct Graph {
    /// All states.
    pub states: IndexVec<StateId, State>,
    /// The first state.
    pub initial: StateId,
    /// By state, and then by priority.
    pub transitions: Vec<Transition>,
}

/// One state.
pub struct State {
    /// Its variant.
    pub name: String,
    /// Whether it is a choice state.
    pub is_transient: bool,
    /// Whether it may have no way out.
    pub is_terminal: bool,
    /// Whether other code may enter or leave it.
    pub is_external: bool,
    /// The code of its `@entry` lines.
    pub entries: Vec<String>,
    /// The code of its `@exit` lines.
    pub exits: Vec<String>,
}

/// A column that can be chosen in a state.
pub struct Transition {
    /// That state.
    pub from: StateId,
    /// `None` if it stays, and so holds back the transitions after it.
    pub to: Option<StateId>,
    /// From 1. The lowest whose guard holds is taken.
    pub priority: usize,
    /// The column.
    pub column: ColumnId,
    /// All of these must hold. A row with a label gives English, and any other Rust.
    pub guard: Vec<String>,
    /// Whether any of them is English.
    pub has_labels: bool,
    /// What its rows with labels do, but for results and for setting the state.
    pub deeds: Vec<String>,
    /// The code of the hooks that it runs.
    pub hooks: Vec<String>,
    /// Whether an `@exit` hook leaves the table, so that the column's own rows do not run.
    pub is_cut_short: bool,
}

impl Reviewed {
    /// The graph, if the table is a machine.
    ///
    /// # Errors
    /// If the solver's budget does not suffice.
    pub fn graph(&self) -> Result<Option<Graph>, TooHard> {
        let Some(machine) = &self.table.machine else { return Ok(None) };
        let search = Search::new(&self.table);
        let mut graph =
            Graph { states: IndexVec::new(), initial: machine.initial, transitions: Vec::new() };
        for (class, named) in self.table.domain(machine.row).outer().named() {
            let from = class.state();
            let hooks = |moment| {
                machine
                    .hooks_of(moment, from)
                    .map(|(_, hook)| hook.statement.code.text.clone())
                    .collect()
            };
            graph.states.push(State {
                name: named.text(),
                is_transient: machine.transient.contains(&from),
                is_terminal: machine.terminal.contains(&from),
                is_external: machine.external.contains(&from),
                entries: hooks(Moment::Entry),
                exits: hooks(Moment::Exit),
            });
            graph.transitions.append(&mut self.transitions_from(machine, from, &search)?);
        }
        Ok(Some(graph))
    }

    fn transitions_from(
        &self,
        machine: &Machine,
        from: StateId,
        search: &Search,
    ) -> Result<Vec<Transition>, TooHard> {
        let table = &self.table;
        let within = self.universe().intersection(&machine.cube(from)).unwrap_or_default();
        let mut transitions: Vec<Transition> = Vec::new();
        for column in self.columns() {
            if self.case_of(search, column, &within)?.is_none() {
                continue;
            }
            // The arrow's start says which state it is, but not what the state holds.
            let is_open = |(row, classes): &&(RowId, ClassSet)| {
                *row != machine.row || !machine.classes[from].is_within(classes)
            };
            let tests = table.cube(column).tests().iter().filter(is_open);
            let script = table.script(column, Some(from));
            let hooks = script.steps.iter().filter(|step| step.action().is_none());
            let is_deed = |step: &&Step| {
                let is_told =
                    |row: ActionId| row != machine.action && table.actions[row].label.is_some();
                step.action().is_some_and(is_told) && !matches!(step.work, Work::Give(..))
            };
            let deeds = script.steps.iter().filter(is_deed);
            let term = |(row, classes): &(RowId, ClassSet)| {
                self.clause(column, *row).unwrap_or_else(|| self.term(*row, classes))
            };
            transitions.push(Transition {
                from,
                to: table.transition(column, Some(from)),
                priority: transitions.len() + 1,
                column,
                has_labels: tests.clone().any(|(row, _)| self.clause(column, *row).is_some()),
                guard: tests.map(term).collect(),
                deeds: deeds.map(|&step| english::deed(table, step)).collect(),
                hooks: hooks.map(|step| step.text()).collect(),
                is_cut_short: script.ending == Ending::Leaves
                    && script.steps.iter().all(|step| step.action().is_none()),
            });
        }
        // A column that stays may still send a message.
        let matters = |own: &Transition| {
            own.to.is_some()
                || !own.hooks.is_empty()
                || self.has_protocols() && !own.deeds.is_empty()
        };
        let last = transitions.iter().rposition(matters);
        transitions.truncate(last.map_or(0, |last| last + 1));
        Ok(transitions)
    }

    /// The cell of a row that has a label.
    fn clause(&self, column: ColumnId, row: RowId) -> Option<String> {
        let condition = &self.table.conditions[row];
        english::label(condition.label.as_ref())?;
        let clause = english::cell_clause(&self.table, column, row)?;
        let needs_brackets = condition.domain.is_truth() && english::is_compound(&clause);
        Some(if needs_brackets { format!("({clause})") } else { clause })
    }

    fn term(&self, row: RowId, classes: &ClassSet) -> String {
        let stub = &self.table.conditions[row].stub.text;
        let cell = self.table.domain(row).cell(classes);
        let operand = if stub.contains(' ') && !stub.ends_with(')') || stub.contains("||") {
            format!("({stub})")
        } else {
            stub.clone()
        };
        match (self.table.domain(row).is_truth(), cell.strip_prefix('!')) {
            (true, _) if cell == "n" => format!("!{operand}"),
            (true, _) if stub.contains("||") => operand,
            (true, _) => stub.clone(),
            (false, others) if self.table.domain(row).scale.is_some() && cell.ends_with(')') => {
                let range = others.unwrap_or(&cell);
                match (range.strip_prefix('(').and_then(|range| range.strip_suffix(')')), others) {
                    (Some(bound), None)
                        if bound.starts_with(['<', '>']) && !bound.contains(['&', '|']) =>
                    {
                        format!("{operand} {bound}")
                    }
                    (_, None) => format!("{operand} in {range}"),
                    (_, Some(_)) => format!("{operand} not in {range}"),
                }
            }
            (false, Some(others)) => format!("{operand} != {others}"),
            (false, None) => format!("{operand} == {cell}"),
        }
    }
}
