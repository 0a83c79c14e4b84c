//! A table as a function block of IEC 61131-3 Structured Text: conditions in, actions out.

mod actions;
mod conditions;
mod expressions;
mod names;

use std::collections::BTreeMap;
use std::fmt::Write;

use dectab_core::ids::{ColumnId, IndexVec};

use self::names::{Names, comment};
use crate::input::{Input, Understood};
use crate::{Choice, Fallible, diagnostics};

pub fn program(source: &Input, choice: &Choice) -> Fallible<String> {
    let mut shared = Shared::default();
    let mut blocks = String::new();
    for table in source.tables(choice)? {
        if !table.listing.findings.is_empty() {
            diagnostics::tell_findings(&source.document.file, table.listing);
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
    /// Stands for the variants that no cell names, and is not the name of one.
    const OTHER: &str = "(other)";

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
    table: &'a Understood<'a>,
    shared: &'a mut Shared,
    names: Names,
    /// The input of each condition, by its stub.
    conditions: BTreeMap<String, String>,
    /// The input of each word, mask and threshold, by its text and its type.
    shared_inputs: BTreeMap<(String, String), String>,
    inputs: String,
    outputs: String,
    /// Statements that clear the outputs which stand for an event.
    resets: String,
    /// The output of each place.
    places: BTreeMap<String, String>,
    /// The events that stand for results.
    results: Vec<String>,
    /// For each column, its tests and its statements.
    columns: IndexVec<ColumnId, (Vec<String>, Vec<String>)>,
}

impl<'a> Block<'a> {
    fn new(table: &'a Understood<'a>, shared: &'a mut Shared) -> Self {
        let columns = table.reviewed.columns().map(|_| (Vec::new(), Vec::new())).collect();
        Self {
            table,
            shared,
            names: Names::default(),
            conditions: BTreeMap::new(),
            shared_inputs: BTreeMap::new(),
            inputs: String::new(),
            outputs: String::new(),
            resets: String::new(),
            places: BTreeMap::new(),
            results: Vec::new(),
            columns,
        }
    }

    fn write(mut self) -> Fallible<String> {
        let sheet = self.table.sheet;
        let reviewed = self.table.reviewed;
        let rows = reviewed.rows();
        if let Some((cell, row)) = reviewed.binding_cell() {
            return Err(format!(
                "a PLC has no bindings, as the cell `{cell}` of `{}` has",
                rows[row].stub
            ));
        }
        let mut tests = IndexVec::new();
        for ((row, view), written) in rows.iter_enumerated().zip(&sheet.conditions) {
            tests.push(self.condition(row, &written.stub, view)?);
        }
        let state_tests = reviewed.state_row().map(|row| tests[row].clone()).unwrap_or_default();
        let mut remarks = sheet.description.clone();
        let facts = reviewed.facts_of_constants();
        remarks
            .extend(facts.iter().map(|fact| format!("The constants must be set so that {fact}.")));
        let guards = self.guards(&rows, &tests);
        let actions = reviewed.actions();
        self.actions(&actions.raw)?;
        for row in &actions {
            if row.may_leave {
                remarks.push(format!(
                    "If `{}` leaves the table, ignore the outputs that are declared after its own.",
                    row.stub
                ));
            }
        }
        if let Some(graph) = reviewed.graph().map_err(|_| "this machine is too hard to solve")? {
            self.hooks(&graph, &state_tests)?;
            remarks.push("Feed the output for the state back to its input. After a transient state, call again at once.".to_owned());
        }
        let body = self.body(&guards);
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

    /// The one input for `text`, however many rows speak of it.
    fn shared_input(&mut self, text: &str, ty: &str, remark: &str) -> String {
        let key = (text.to_owned(), ty.to_owned());
        let known = self.shared_inputs.get(&key).cloned();
        let name = known.unwrap_or_else(|| self.input(text, ty, remark));
        self.shared_inputs.insert(key, name.clone());
        name
    }

    fn body(&mut self, guards: &str) -> String {
        let hits_all = self.table.reviewed.hits_all();
        let chosen = self.output("column", "UINT", "the last column that fired, from 1, or 0");
        let mut text = format!("{chosen} := 0;\n{guards}");
        for (index, (tests, statements)) in self.columns.iter_enumerated() {
            let keyword = if index == 0 || hits_all { "IF" } else { "ELSIF" };
            let guard = if tests.is_empty() { "TRUE".to_owned() } else { tests.join(" AND ") };
            let remark = comment(&format!("column {}", self.table.reviewed.column(index)));
            let _ = writeln!(
                text,
                "{keyword} {guard} THEN {remark}\n    {chosen} := {};",
                index.index() + 1
            );
            for statement in statements {
                let _ = writeln!(text, "    {statement}");
            }
            if hits_all && self.table.reviewed.is_final(index) {
                for result in &self.results {
                    let _ = writeln!(text, "    {result} := FALSE;");
                }
                text += "    RETURN;\n";
            }
            if hits_all || index == self.columns.last_idx() {
                text += "END_IF;\n";
            }
        }
        text
    }
}
