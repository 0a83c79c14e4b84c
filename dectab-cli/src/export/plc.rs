//! A table as a function block of IEC 61131-3 Structured Text: conditions in, actions out.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use dectab_core::review::{Graph, RowView, SheetRow, StubKind, ValueView, stub_kind};

use super::plc_names::{Names, comment, elementary, literal, string};
use crate::input::{Source, Table};
use crate::{Choice, Outcome, diagnostics};

pub fn program(source: &Source, choice: &Choice) -> Outcome<String> {
    let mut shared = Shared::default();
    let mut blocks = String::new();
    for table in source.tables(choice)? {
        if !table.entry.findings.is_empty() {
            diagnostics::tell_findings(&source.document.file, table.entry);
            return Err(format!(
                "`{}` does not pass its checks, so no PLC code is written",
                table.title
            ));
        }
        blocks += &Block::new(&table, &mut shared).write()?;
    }
    let mut text = String::new();
    for Enumeration { name, values } in shared.enums.values() {
        let values: Vec<&str> = values.iter().map(|(_, value)| value.as_str()).collect();
        let _ = writeln!(text, "TYPE {name} : ({}); END_TYPE\n", values.join(", "));
    }
    Ok(text + &blocks)
}

/// What all blocks of a file share.
#[derive(Default)]
struct Shared {
    names: Names,
    enums: BTreeMap<String, Enumeration>,
}

struct Enumeration {
    name: String,
    /// Each variant, and its name here.
    values: Vec<(String, String)>,
}

impl Shared {
    /// The name of the type `ty`, and that of its `variant`.
    fn value(&mut self, ty: &str, variant: &str) -> (String, String) {
        let enumeration = self
            .enums
            .entry(ty.to_owned())
            .or_insert_with(|| Enumeration { name: self.names.fresh("E", ty), values: Vec::new() });
        let variant = variant.rsplit("::").next().unwrap_or(variant);
        let known = enumeration
            .values
            .iter()
            .find(|(own, _)| own == variant)
            .map(|(_, value)| value.clone());
        let value = known.unwrap_or_else(|| {
            let value = self.names.fresh(&format!("v{}", &enumeration.name[1..]), variant);
            enumeration.values.push((variant.to_owned(), value.clone()));
            value
        });
        (enumeration.name.clone(), value)
    }
}

struct Block<'a> {
    table: &'a Table<'a>,
    shared: &'a mut Shared,
    names: Names,
    /// The input of each condition, by its stub.
    conditions: BTreeMap<String, String>,
    inputs: String,
    outputs: String,
    /// Statements that clear the outputs which stand for an event.
    resets: String,
    /// For each column, its tests and its statements.
    columns: Vec<(Vec<String>, Vec<String>)>,
}

fn row_type(row: &SheetRow) -> Option<String> {
    match stub_kind(&row.stub)? {
        StubKind::Typed(ty) | StubKind::Result(ty) => Some(ty),
        StubKind::Plain | StubKind::Names => None,
    }
}

impl<'a> Block<'a> {
    fn new(table: &'a Table<'a>, shared: &'a mut Shared) -> Self {
        let columns = vec![(Vec::new(), Vec::new()); table.sheet.width()];
        Self {
            table,
            shared,
            names: Names::default(),
            conditions: BTreeMap::new(),
            inputs: String::new(),
            outputs: String::new(),
            resets: String::new(),
            columns,
        }
    }

    fn write(mut self) -> Outcome<String> {
        let sheet = self.table.sheet;
        let reviewed = self.table.reviewed;
        let mut state_tests = Vec::new();
        for (index, (row, view)) in sheet.conditions.iter().zip(reviewed.rows()).enumerate() {
            let tests = self.condition(row, &view)?;
            if reviewed.state_row() == Some(index) {
                state_tests = tests;
            }
        }
        sheet.actions.iter().try_for_each(|row| self.action(row))?;
        let mut remarks = sheet.description.clone();
        if let Some(graph) = reviewed.graph().map_err(|_| "this machine is too hard to solve")? {
            self.hooks(&graph, &state_tests);
            remarks.push("Feed the output for the state back to its input. After a transient state, call again at once.".to_owned());
        }
        let body = self.body();
        let mut text = String::new();
        for remark in remarks.iter().filter(|remark| !remark.is_empty()) {
            let _ = writeln!(text, "{}", comment(remark));
        }
        let name = self.shared.names.fresh("FB", &self.table.title);
        let inputs = self.inputs;
        let outputs = self.outputs;
        let resets = self.resets;
        let _ = writeln!(
            text,
            "FUNCTION_BLOCK {name}\nVAR_INPUT\n{inputs}END_VAR\nVAR_OUTPUT\n{outputs}END_VAR\n\n{resets}{body}END_FUNCTION_BLOCK\n"
        );
        Ok(text)
    }

    fn input(&mut self, name: &str, ty: &str, remark: &str) -> String {
        let name = self.names.fresh("in", name);
        let _ = writeln!(self.inputs, "    {name} : {ty}; {}", comment(remark));
        name
    }

    fn output(&mut self, name: &str, ty: &str, remark: &str) -> String {
        let name = self.names.fresh("out", name);
        let _ = writeln!(self.outputs, "    {name} : {ty}; {}", comment(remark));
        name
    }

    /// An output that is true for one call.
    fn event(&mut self, text: &str) -> String {
        let name = self.output(text, "BOOL", text);
        let _ = writeln!(self.resets, "{name} := FALSE;");
        name
    }

    /// Adds the row's tests to the columns, and returns the test of each class.
    fn condition(&mut self, row: &SheetRow, view: &RowView) -> Outcome<Vec<String>> {
        let rust_type = row_type(row).unwrap_or_default();
        let elementary = view.primitive.map(elementary).transpose()?.flatten();
        let mut constants = Vec::new();
        let mut ty = elementary.unwrap_or_default().to_owned();
        for (value, label) in &view.classes {
            constants.push(match (value, elementary) {
                (ValueView::Named(name), Some(ty)) => {
                    self.input(name, ty, &format!("the constant {name}"))
                }
                (ValueView::Text(text), _) => string(text),
                (_, Some(_)) => String::new(),
                (_, None) => {
                    let (own, value) = self.shared.value(
                        &rust_type,
                        if let ValueView::Named(name) = value { name } else { "Other" },
                    );
                    ty = own;
                    value
                }
            });
            if let (ValueView::Interval(ends), Some(ty)) = (value, elementary)
                && ends.iter().flatten().any(|(end, _)| literal(end, ty).is_none())
            {
                return Err(format!(
                    "a PLC has no literal for the range `{label}` of `{}`",
                    view.stub
                ));
            }
        }
        let name = self.input(&view.stub, &ty, &row.stub);
        self.conditions.insert(view.stub.clone(), name.clone());
        let tests: Vec<String> = view
            .classes
            .iter()
            .zip(constants)
            .map(|((value, _), constant)| class_test(&name, &ty, value, &constant))
            .collect();
        let has_rest = matches!(view.classes.last(), Some((ValueView::Rest, _)));
        for ((column, _), runs) in self.columns.iter_mut().zip(&view.cells) {
            column.extend(runs.as_ref().and_then(|runs| cell_test(&tests, has_rest, runs)));
        }
        Ok(tests)
    }

    fn action(&mut self, row: &SheetRow) -> Outcome<()> {
        let set = || row.cells.iter().enumerate().filter(|(_, cell)| *cell != "-");
        let Some(rust_type) = row_type(row) else {
            let name = self.event(&row.stub);
            set().for_each(|(column, _)| self.columns[column].1.push(format!("{name} := TRUE;")));
            return Ok(());
        };
        let is_result = row.stub.starts_with("->");
        let place = if is_result {
            "result"
        } else {
            row.stub.strip_suffix(&format!(": {rust_type}")).unwrap_or(&row.stub)
        };
        let elementary = elementary(&rust_type)?;
        let is_constant = |cell: &str| match elementary {
            Some(ty) => literal(cell, ty).is_some(),
            None => cell.starts_with(char::is_alphabetic),
        };
        // What a PLC cannot compute, or hold several of, it is told to do.
        if !set().all(|(_, cell)| is_constant(cell)) || is_result && self.table.reviewed.hits_all()
        {
            let mut events: BTreeMap<&String, String> = BTreeMap::new();
            for (column, cell) in set() {
                let name =
                    events.entry(cell).or_insert_with(|| self.event(&format!("{place} = {cell}")));
                self.columns[column].1.push(format!("{name} := TRUE;"));
            }
            return Ok(());
        }
        let typed = |(column, cell): (usize, &String)| match elementary {
            Some(ty) => (column, (ty.to_owned(), literal(cell, ty).unwrap_or_default())),
            None => (column, self.shared.value(&rust_type, cell)),
        };
        let values: Vec<_> = set().map(typed).collect();
        let Some((_, (ty, _))) = values.first() else { return Ok(()) };
        let name = self.output(place, ty, &row.stub);
        // Where the cell is `-`, the place stays as it is, which an input may tell.
        if let Some(input) = self.conditions.get(place) {
            let _ = writeln!(self.resets, "{name} := {input};");
        }
        for (column, (_, value)) in values {
            self.columns[column].1.push(format!("{name} := {value};"));
        }
        Ok(())
    }

    fn hooks(&mut self, graph: &Graph, state_tests: &[String]) {
        let mut events: BTreeMap<&String, String> = BTreeMap::new();
        for transition in &graph.transitions {
            let Some(to) = transition.to else { continue };
            for code in graph.states[transition.from].exits.iter().chain(&graph.states[to].entries)
            {
                let name = events.entry(code).or_insert_with(|| self.event(code));
                let statement = format!("{name} := {name} OR {};", state_tests[transition.from]);
                self.columns[transition.column].1.push(statement);
            }
        }
    }

    fn body(&mut self) -> String {
        let hits_all = self.table.reviewed.hits_all();
        let chosen = self.output("column", "UINT", "the last column that fired, from 1, or 0");
        let mut text = format!("{chosen} := 0;\n");
        for (index, (tests, statements)) in self.columns.iter().enumerate() {
            let keyword = if index == 0 || hits_all { "IF" } else { "ELSIF" };
            let guard = if tests.is_empty() { "TRUE".to_owned() } else { tests.join(" AND ") };
            let remark = comment(&format!("column {}", self.table.reviewed.column(index)));
            let _ =
                writeln!(text, "{keyword} {guard} THEN {remark}\n    {chosen} := {};", index + 1);
            for statement in statements {
                let _ = writeln!(text, "    {statement}");
            }
            if hits_all || index + 1 == self.columns.len() {
                text += "END_IF;\n";
            }
        }
        text
    }
}

/// Whether the input `name` is in one class.
fn class_test(name: &str, ty: &str, value: &ValueView, constant: &str) -> String {
    match value {
        ValueView::Truth(true) => name.to_owned(),
        ValueView::Truth(false) => format!("NOT {name}"),
        // NaN is in no interval, and is not equal to itself.
        ValueView::Interval([None, None]) => format!("({name} = {name})"),
        ValueView::Interval(ends) => {
            let compare = |(end, sign): (&Option<(String, bool)>, char)| {
                let (bound, is_inside) = end.as_ref()?;
                Some(format!(
                    "{name} {sign}{} {}",
                    if *is_inside { "=" } else { "" },
                    literal(bound, ty)?
                ))
            };
            format!(
                "({})",
                ends.iter().zip(['>', '<']).filter_map(compare).collect::<Vec<_>>().join(" AND ")
            )
        }
        _ => format!("({name} = {constant})"),
    }
}

/// Whether the input is in one of `runs`. `None` if it always is.
fn cell_test(tests: &[String], has_rest: bool, runs: &[Range<usize>]) -> Option<String> {
    let is_in = |class: usize| runs.iter().any(|run| run.contains(&class));
    let is_negated = has_rest && is_in(tests.len() - 1);
    let listed: Vec<&str> = tests
        .iter()
        .enumerate()
        .filter(|&(class, _)| is_in(class) != is_negated)
        .map(|(_, test)| test.as_str())
        .collect();
    match (&listed[..], is_negated) {
        ([], _) => None,
        ([only], false) => Some((*only).to_owned()),
        (_, false) => Some(format!("({})", listed.join(" OR "))),
        (_, true) => Some(format!("NOT ({})", listed.join(" OR "))),
    }
}
