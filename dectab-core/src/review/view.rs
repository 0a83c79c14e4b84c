//! A table's classes and a machine's graph as plain data, for pages, diagrams and PLC code.

use std::ops::Range;

use super::{Reviewed, TooHard};
use crate::check::Search;
use crate::table::{Class, ClassSet, Cube};

/// One condition.
pub struct RowView {
    /// Without its type.
    pub stub: String,
    /// Its primitive type, such as `bool`, `u8` or `str`, if it has one.
    pub primitive: Option<&'static str>,
    /// The sets of values that its cells can tell apart, each with a label.
    pub classes: Vec<(ValueView, String)>,
    /// For each column, the runs of classes that its cell matches. `None` for `-`.
    pub cells: Vec<Option<Vec<Range<usize>>>>,
}

/// One class of values.
pub enum ValueView {
    /// `true` or `false`.
    Truth(bool),
    /// Each end is a Rust literal and whether it is inside, or `None` at the end of the type.
    Interval([Option<(String, bool)>; 2]),
    /// A string.
    Text(String),
    /// A variant or constant.
    Named(String),
    /// Any other value.
    Rest,
}

/// The states and transitions of a machine.
pub struct Graph {
    /// All states.
    pub states: Vec<State>,
    /// The index of the first state.
    pub initial: usize,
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
    /// The code of its `@entry` lines.
    pub entries: Vec<String>,
    /// The code of its `@exit` lines.
    pub exits: Vec<String>,
}

/// A column that can be chosen in a state.
pub struct Transition {
    /// The index of that state.
    pub from: usize,
    /// `None` if it stays, and so holds back the transitions after it.
    pub to: Option<usize>,
    /// From 1. The lowest whose guard holds is taken.
    pub priority: usize,
    /// The index of the column.
    pub column: usize,
    /// All of these must hold.
    pub guard: Vec<String>,
}

impl Reviewed {
    /// The conditions, from the top.
    #[must_use]
    pub fn rows(&self) -> Vec<RowView> {
        let table = &self.table;
        let row = |row: usize| {
            let condition = &table.conditions[row];
            let domain = table.domain(row);
            let value = |class: &Class| match (class, domain.scale) {
                (Class::Truth(truth), _) => ValueView::Truth(*truth),
                (Class::Interval(interval), Some(scale)) => {
                    let end = |inside: u128, outside: u128| {
                        let is_inside =
                            domain.written.contains(&inside) || !domain.written.contains(&outside);
                        (scale.text(if is_inside { inside } else { outside }), is_inside)
                    };
                    let low = *interval.start();
                    let high = *interval.end();
                    ValueView::Interval([
                        (low > scale.min).then(|| end(low, low - 1)),
                        (high < scale.max).then(|| end(high, high + 1)),
                    ])
                }
                (Class::Text(text), _) => ValueView::Text(text.clone()),
                (Class::Named(named), _) => ValueView::Named(named.text()),
                _ => ValueView::Rest,
            };
            let is_text = condition
                .ty
                .as_ref()
                .is_some_and(|ty| matches!(ty.name.as_str(), "str" | "String"));
            RowView {
                stub: condition.stub.text.clone(),
                primitive: match (domain.scale, &domain.classes[0]) {
                    (Some(scale), _) => Some(scale.primitive.unwrap_or(scale.widest_type())),
                    (_, Class::Truth(_)) => Some("bool"),
                    (_, class) => (is_text || matches!(class, Class::Text(_))).then_some("str"),
                },
                classes: (0..self.classes(row))
                    .map(|class| (value(&domain.classes[class]), domain.outcome(class)))
                    .collect(),
                cells: table
                    .columns
                    .iter()
                    .map(|column| Some(column.cube.get(row)?.runs().to_vec()))
                    .collect(),
            }
        };
        (0..table.conditions.len()).map(row).collect()
    }

    /// The index of the condition that holds a machine's state.
    #[must_use]
    pub fn state_row(&self) -> Option<usize> {
        Some(self.table.machine.as_ref()?.row)
    }

    /// The graph, if the table is a machine.
    ///
    /// # Errors
    /// If the solver's budget does not suffice.
    pub fn graph(&self) -> Result<Option<Graph>, TooHard> {
        let table = &self.table;
        let Some(machine) = &table.machine else { return Ok(None) };
        let search = Search::new(table);
        let mut states = Vec::new();
        let mut transitions = Vec::new();
        for (from, named) in table.domain(machine.row).named() {
            let hooks =
                |is_entry| machine.hooks_of(is_entry, from).map(|code| code.text.clone()).collect();
            let is_transient = machine.transient.contains(&from);
            let is_terminal = machine.terminal.contains(&from);
            states.push(State {
                name: named.text(),
                is_transient,
                is_terminal,
                entries: hooks(true),
                exits: hooks(false),
            });
            let within = self
                .universe()
                .intersection(&Cube::of_class(machine.row, from))
                .unwrap_or_default();
            let mut own = Vec::new();
            for column in 0..table.columns.len() {
                if self.case_of(&search, column, &within)?.is_some() {
                    let tests =
                        table.cube(column).tests().iter().filter(|test| test.0 != machine.row);
                    let guard = tests.map(|(row, classes)| self.term(*row, classes)).collect();
                    own.push(Transition {
                        from,
                        to: machine.targets[column],
                        priority: own.len() + 1,
                        column,
                        guard,
                    });
                }
            }
            own.truncate(
                own.iter()
                    .rposition(|transition| transition.to.is_some())
                    .map_or(0, |last| last + 1),
            );
            transitions.append(&mut own);
        }
        Ok(Some(Graph { states, initial: machine.initial, transitions }))
    }

    fn term(&self, row: usize, classes: &ClassSet) -> String {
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
