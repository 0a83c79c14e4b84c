//! A table as a function block of IEC 61131-3 Structured Text: conditions in, actions out.

use std::collections::BTreeMap;
use std::fmt::Write;

use dectab_core::ids::{ClassId, ColumnId, IndexVec, RowId};
use dectab_core::review::{
    ActionView, BitsView, CellView, ClassView, EndView, Graph, MaskView, RowView,
};

use super::plc_names::{Names, comment, elementary, literal, string, word_types};
use super::plc_tests::{cell_test, class_test, logic_test, range_test};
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
    /// The output of each place and its type, by the place.
    places: BTreeMap<(String, String), String>,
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
        for row in reviewed.actions() {
            self.action(&row)?;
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

    /// An expression for a flag or a field, and its type.
    fn bits(&mut self, bits: &BitsView, view: &RowView) -> Fallible<(String, &'static str)> {
        let (ty, number) = word_types(bits.width).ok_or_else(|| {
            format!("a PLC has no word of {} bits for `{}`", bits.width, view.stub)
        })?;
        let word = self.shared_input(&bits.word, ty, &format!("the bits of {}", bits.word));
        let mask = match &bits.mask {
            MaskView::Known(mask) if view.ty.is_some() => {
                let low = mask.trailing_zeros();
                let field =
                    format!("{ty}_TO_{number}(SHR({word}, {low}) AND {ty}#16#{:X})", mask >> low);
                return Ok((field, number));
            }
            MaskView::Known(mask) => format!("{ty}#16#{mask:X}"),
            MaskView::Constant(name) => {
                self.shared_input(name, ty, &format!("the constant {name}"))
            }
        };
        Ok((format!("(({word} AND {mask}) <> {ty}#16#0)"), "BOOL"))
    }

    /// An end of a range in a row of type `ty`, and whether it is inside.
    fn end(&mut self, end: &EndView, ty: &str, stub: &str) -> Fallible<(String, bool)> {
        let text = &end.text;
        let bound = if end.is_constant {
            self.shared_input(text, ty, &format!("the constant {text}"))
        } else {
            literal(text, ty).ok_or_else(|| {
                format!("a PLC has no literal for `{text}` in a range of `{stub}`")
            })?
        };
        Ok((bound, end.is_inside))
    }

    /// Adds the row's tests to the columns, and returns the test of each class.
    fn condition(
        &mut self,
        row: RowId,
        stub: &str,
        view: &RowView,
    ) -> Fallible<IndexVec<ClassId, String>> {
        let reviewed = self.table.reviewed;
        let rust_type = view.ty.clone().unwrap_or_default();
        let part = reviewed.bits(row).map(|bits| self.bits(&bits, view)).transpose()?;
        let has_thresholds = reviewed.stretch(row, ClassId::default()).is_some();
        let elementary = match &part {
            Some((_, ty)) => Some(*ty),
            None if has_thresholds && rust_type.rsplit([':', '&']).next() == Some("Duration") => {
                Some("LTIME")
            }
            None => view.primitive.map(elementary).transpose()?.flatten(),
        };
        let mut constants = Vec::new();
        let mut ty = elementary.unwrap_or_default().to_owned();
        for (value, label) in &view.classes {
            constants.push(match (value, elementary) {
                (ClassView::Named(name), Some(ty)) => {
                    self.input(name, ty, &format!("the constant {name}"))
                }
                (ClassView::Other, Some(_)) if has_thresholds => String::new(),
                (ClassView::Other, _) => {
                    let form = if reviewed.is_nested(row) {
                        "a nested pattern".to_owned()
                    } else if has_thresholds {
                        format!("a range of `{rust_type}`, which is no type of its own")
                    } else {
                        format!("a byte string such as `{label}`")
                    };
                    return Err(format!("a PLC cannot test `{}` for {form}", view.stub));
                }
                (ClassView::Text(text), _) => string(text),
                (_, Some(_)) => String::new(),
                (_, None) => {
                    let (own, value) = self.shared.value(
                        &rust_type,
                        if let ClassView::Named(name) = value { name } else { "Other" },
                    );
                    ty = own;
                    value
                }
            });
            if let (ClassView::Interval(ends), Some(ty)) = (value, elementary)
                && ends.iter().flatten().any(|(end, _)| literal(end, ty).is_none())
            {
                return Err(format!(
                    "a PLC has no literal for the range `{label}` of `{}`",
                    view.stub
                ));
            }
        }
        let name =
            part.map_or_else(|| self.input(&view.stub, &ty, stub), |(expression, _)| expression);
        self.conditions.insert(view.stub.clone(), name.clone());
        let mut tests = IndexVec::new();
        for ((class, (value, _)), constant) in view.classes.iter_enumerated().zip(constants) {
            tests.push(match reviewed.stretch(row, class) {
                Some(ends) => {
                    let [low, high] =
                        ends.map(|end| end.map(|end| self.end(&end, &ty, &view.stub)).transpose());
                    range_test(&name, [low?, high?])
                }
                None => class_test(&name, &ty, value, &constant),
            });
        }
        for ((column, _), runs) in self.columns.iter_mut().zip(&view.cells) {
            column.extend(runs.as_ref().and_then(|runs| cell_test(view, &tests, runs)));
        }
        Ok(tests)
    }

    fn action(&mut self, row: &ActionView) -> Fallible<()> {
        let cells = || {
            row.cells.iter_enumerated().filter_map(|(column, cell)| Some((column, cell.as_ref()?)))
        };
        let Some((place, rust_type)) = &row.output else {
            let name = self.event(&row.stub);
            cells().for_each(|(column, _)| self.columns[column].1.push(format!("{name} := TRUE;")));
            return Ok(());
        };
        let elementary = elementary(rust_type)?;
        let is_constant = |cell: &CellView| match (cell, elementary) {
            (CellView::Literal(text), Some(ty)) => literal(text, ty).is_some(),
            (CellView::Name(_), None) => true,
            (CellView::Literal(_) | CellView::Name(_) | CellView::Run | CellView::Computed, _) => {
                false
            }
        };
        // What a PLC cannot compute, or hold several of, it is told to do.
        if !cells().all(|(_, cell)| is_constant(cell))
            || row.is_result && self.table.reviewed.hits_all()
        {
            let mut events: BTreeMap<&String, String> = BTreeMap::new();
            for (column, _) in cells() {
                let text = &row.texts[column];
                let name =
                    events.entry(text).or_insert_with(|| self.event(&format!("{place} = {text}")));
                self.columns[column].1.push(format!("{name} := TRUE;"));
            }
            self.results.extend(events.into_values().filter(|_| row.is_result));
            return Ok(());
        }
        let typed = |(column, cell): (ColumnId, &CellView)| match (cell, elementary) {
            (CellView::Literal(text), Some(ty)) => {
                Some((column, (ty.to_owned(), literal(text, ty)?)))
            }
            (CellView::Name(name), _) => Some((column, self.shared.value(rust_type, name))),
            (CellView::Literal(_) | CellView::Run | CellView::Computed, _) => None,
        };
        let values: Vec<_> = cells().filter_map(typed).collect();
        let Some((_, (ty, _))) = values.first() else { return Ok(()) };
        let name = if row.is_result {
            self.output(place, ty, &row.stub)
        } else {
            self.place(place, ty, &row.stub)
        };
        for (column, (_, value)) in values {
            self.columns[column].1.push(format!("{name} := {value};"));
        }
        Ok(())
    }

    /// The one output of a place, however many rows assign it.
    fn place(&mut self, place: &str, ty: &str, remark: &str) -> String {
        let key = (place.to_owned(), ty.to_owned());
        if let Some(name) = self.places.get(&key) {
            return name.clone();
        }
        let name = self.output(place, ty, remark);
        // Where the cell is `-`, the place stays as it is, which an input may tell.
        if let Some(input) = self.conditions.get(place) {
            let _ = writeln!(self.resets, "{name} := {input};");
        }
        self.places.insert(key, name.clone());
        name
    }

    fn hooks(&mut self, graph: &Graph, state_tests: &IndexVec<ClassId, String>) -> Fallible<()> {
        let mut events: BTreeMap<&String, String> = BTreeMap::new();
        for transition in &graph.transitions {
            if transition.is_cut_short {
                let state = &graph.states[transition.from].name;
                return Err(format!(
                    "an `@exit` of `{state}` leaves the table, which a PLC's outputs cannot tell"
                ));
            }
            for code in &transition.hooks {
                let name = events.entry(code).or_insert_with(|| self.event(code));
                let statement =
                    format!("{name} := {name} OR {};", state_tests[transition.from.class()]);
                self.columns[transition.column].1.push(statement);
            }
        }
        Ok(())
    }

    /// Statements that end the call before any column if an assumption does not hold.
    fn guards(
        &mut self,
        rows: &IndexVec<RowId, RowView>,
        tests: &IndexVec<RowId, IndexVec<ClassId, String>>,
    ) -> String {
        let mut text = String::new();
        for (number, (exclusion, holds)) in (1..).zip(self.table.reviewed.assumptions()) {
            let remark = format!("@assume {} fails: {}", exclusion.assumption, exclusion.line());
            let name = self.output(&format!("assumption {number} fails"), "BOOL", &remark);
            let _ = writeln!(self.resets, "{name} := FALSE;");
            let holds = logic_test(&holds, rows, tests);
            let _ =
                writeln!(text, "IF NOT ({holds}) THEN\n    {name} := TRUE;\n    RETURN;\nEND_IF;");
        }
        text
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
