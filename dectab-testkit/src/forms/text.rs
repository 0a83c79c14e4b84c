//! Writes a table, and the module that runs it.

use std::fmt::Write;

use super::batch::Module;
use super::number::CONSTANTS;
use super::oracle::PANICKED;
use super::pattern::Pattern;
use super::table::{Access, Cell, Hit, Input, Premise, Table, Usage, View};
use super::value::Type;

/// The cells and the stub of a row.
pub type TextRow = (Vec<String>, String);

/// What a table has besides the model's conditions and assumptions.
#[derive(Clone, Default)]
pub struct Lower {
    pub options: Vec<String>,
    pub conditions: Vec<TextRow>,
    pub actions: Vec<TextRow>,
    pub directives: Vec<String>,
    /// The statements after the table, whose value is `result`.
    pub ending: String,
}

fn variable(input: usize) -> String {
    format!("input{input}")
}

impl Table {
    /// The place that holds an input.
    pub(crate) fn place(&self, input: usize) -> String {
        let is_behind =
            matches!(self.inputs[input], Input::Value(_, Access::Deref | Access::Mutable));
        format!("{}{}", if is_behind { "*" } else { "" }, variable(input))
    }

    /// A row as a property names it, and as its stub.
    fn stub(&self, index: usize) -> [String; 2] {
        let row = &self.rows[index];
        let name = variable(row.input);
        let (ty, access) = match &self.inputs[row.input] {
            Input::Value(ty, access) => (ty, access),
            Input::Word(ty) => {
                let bits = match row.view {
                    View::Flag { is_constant: true, .. } => format!(" & FLAG_{index}"),
                    View::Field { low, width: 1 } => format!("[{low}..={low}]"),
                    View::Field { low, width } => format!("[{low}..{}]", low + width),
                    view => format!(" & {:#x}", view.mask()),
                };
                return [format!("{name}{bits}"), format!("{name}: {ty}{bits}")];
            }
        };
        let (code, borrow) = match access {
            Access::Place | Access::Deref => (self.place(row.input), ""),
            Access::Call => (format!("{name}.clone()"), ""),
            Access::Shared => (format!("&{name}"), "&"),
            Access::Lent => (format!("&mut {name}"), "&mut "),
            Access::Mutable => (name, "&mut "),
        };
        let stub = if *ty == Type::Truth {
            code.clone()
        } else {
            format!("{code}: {borrow}{}", ty.name())
        };
        [code, stub]
    }

    pub(crate) fn premise_text(&self, premise: &Premise) -> String {
        let join = |both: &[Premise; 2], sign| {
            format!("({} {sign} {})", self.premise_text(&both[0]), self.premise_text(&both[1]))
        };
        match premise {
            Premise::Test(row, spelt) => match (&self.stub(*row)[0], spelt.grouped().as_str()) {
                (code, "y") => code.clone(),
                (code, "n") => format!("!({code})"),
                (code, cell) => comparison(code, cell),
            },
            Premise::Not(inner) => format!("!({})", self.premise_text(inner)),
            Premise::And(both) => join(both, "&&"),
            Premise::Or(both) => join(both, "||"),
        }
    }

    /// A row that runs `action` where the cell of `row` passes `test`. In it, `$` is the binding.
    pub(crate) fn action_on_binding(
        &self,
        row: usize,
        action: &str,
        test: fn(Usage) -> bool,
    ) -> Option<TextRow> {
        let runs = || self.columns.iter().map(|column| test(column.cells[row].usage));
        let cells = runs().map(|runs| if runs { "x" } else { "-" }.to_owned()).collect();
        runs().any(|runs| runs).then(|| (cells, action.replace('$', &self.rows[row].binding)))
    }

    /// The actions that print what [`Self::outcome`] expects.
    fn lower(&self) -> Lower {
        let mut lower = Lower { ending: self.print_result().to_owned(), ..Lower::default() };
        for row in 0..self.rows.len() {
            lower
                .actions
                .extend(self.action_on_binding(row, "$.write(log)", |it| it != Usage::Unbound));
            lower.actions.extend(self.action_on_binding(row, "$.reset()", |it| it == Usage::Edit));
        }
        let results = self.columns.iter().map(|column| column.result.to_string());
        lower.actions.push((results.collect(), "-> u8".to_owned()));
        lower.options.extend(self.style.is_traced.then(|| "trace = Witness(log)".to_owned()));
        for row in self.edited_rows() {
            write!(lower.ending, " {}.write(log);", variable(self.rows[row].input)).unwrap();
        }
        lower
    }

    pub(crate) fn print_result(&self) -> &'static str {
        if self.hit == Hit::All {
            "for result in result { result.write(log); }"
        } else {
            "result.write(log);"
        }
    }

    /// As a file holds it, with the condition cells of `more` as further columns.
    pub fn text(&self, more: &[Vec<String>]) -> String {
        self.text_with(self.lower(), more)
    }

    fn text_with(&self, mut lower: Lower, more: &[Vec<String>]) -> String {
        let condition = |row: usize| {
            let cell = |cell: &Cell| match cell.spelt.pattern {
                Pattern::Any if self.style.has_labels => "_".to_owned(),
                Pattern::Any => "-".to_owned(),
                _ => cell.spelt.grouped().replace('$', &self.rows[row].binding),
            };
            let cells = self.columns.iter().map(|column| cell(&column.cells[row]));
            let [_, stub] = self.stub(row);
            let label =
                if self.style.has_labels { format!(" as \"row {row}\"") } else { String::new() };
            (cells.chain(more.iter().map(|column| column[row].clone())).collect(), stub + &label)
        };
        let conditions: Vec<TextRow> =
            (0..self.rows.len()).map(condition).chain(lower.conditions).collect();
        let width = self.width() + more.len();
        for (cells, stub) in &mut lower.actions {
            cells.resize(width, if stub.starts_with("->") { "7" } else { "-" }.to_owned());
        }
        let name = |column| if self.is_else(column) { "else" } else { "-" }.to_owned();
        let names = [((0..width).map(name).collect(), "@rule".to_owned())];

        lower.options.push(format!("hit = \"{:?}\"", self.hit).to_lowercase());
        lower.options.extend(self.style.options.iter().map(ToString::to_string));
        let mut text = format!("#![dectab({})]\n", lower.options.join(", "));
        for start in (0..width).step_by(self.style.columns_per_part) {
            let part = start..width.min(start + self.style.columns_per_part);
            let lines = |rows: &[TextRow], needed: usize| {
                let mut lines = String::new();
                for (index, (cells, stub)) in rows.iter().enumerate() {
                    let cells = &cells[part.clone()];
                    // The first part has all rows, and so gives their order.
                    if index < needed || cells.iter().any(|cell| cell != "-") {
                        writeln!(lines, "{} | {stub};", cells.join("  ")).unwrap();
                    }
                }
                lines
            };
            let needed = if start == 0 { usize::MAX } else { 1 };
            text += if start == 0 { "" } else { "@continue;\n" };
            text += &(lines(&names, 0) + &lines(&conditions, needed));
            write!(text, "=====\n{}", lines(&lower.actions, needed)).unwrap();
        }
        for directive in self.assumption_texts().iter().chain(&lower.directives) {
            writeln!(text, "{directive};").unwrap();
        }
        text
    }

    fn assumption_texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        for (assumption, code) in self.assumptions.iter().zip((i128::MIN..PANICKED).rev()) {
            let otherwise = if assumption.has_else {
                format!(" else return log.push({code})")
            } else {
                String::new()
            };
            texts.push(format!("@assume {}{otherwise}", self.premise_text(&assumption.premise)));
        }
        for (index, axiom) in self.axioms.iter().enumerate() {
            let [low, high] = axiom.sides.map(|side| side.spell(self.line.as_ref().unwrap().scale));
            let equal = if axiom.is_strict { "" } else { "=" };
            texts.push(if index % 2 == 0 {
                format!("@assume {low} <{equal} {high}")
            } else {
                format!("@assume {high} >{equal} {low}")
            });
        }
        texts
    }

    /// The module whose function prints the outcome.
    pub fn module(&self) -> Module {
        self.module_with(self.lower())
    }

    pub(crate) fn module_with(&self, lower: Lower) -> Module {
        let mut items = String::new();
        for (name, &value) in CONSTANTS.iter().zip(&self.constants) {
            let scale = self.line.as_ref().unwrap().scale;
            writeln!(items, "const {name}: {} = {};", scale.name(), scale.spell(value)).unwrap();
        }
        let mut flags = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            match (&self.inputs[row.input], row.view) {
                (Input::Word("Flags"), View::Flag { mask, .. }) => {
                    write!(flags, "FLAG_{index} = {mask},").unwrap();
                }
                (Input::Word(ty), View::Flag { mask, is_constant: true }) => {
                    writeln!(items, "const FLAG_{index}: {ty} = {mask}_u32 as {ty};").unwrap();
                }
                _ => {}
            }
        }
        if !flags.is_empty() {
            writeln!(items, "flags!({flags});").unwrap();
        }
        let mut before = String::new();
        for (index, input) in self.inputs.iter().enumerate() {
            let name = variable(index);
            let value = match input {
                Input::Word("Flags") => "Flags(u8::read(input))".to_owned(),
                Input::Word(ty) => format!("{ty}::read(input)"),
                Input::Value(ty, Access::Deref | Access::Mutable) => {
                    format!("&mut <{}>::read(input)", ty.name())
                }
                Input::Value(ty, _) => format!("<{}>::read(input)", ty.name()),
            };
            writeln!(before, "#[allow(unused_mut)] let mut {name} = {value};").unwrap();
        }
        Module {
            items,
            before,
            after: lower.ending.clone(),
            table: self.text_with(lower, &[]),
            is_in_file: self.style.is_in_file,
            cases: self.cases(),
        }
    }
}

/// The test that `subject` matches `cell`.
pub fn comparison(subject: &str, cell: &str) -> String {
    match cell.strip_prefix('!') {
        Some(cell) => format!("{subject} != {cell}"),
        None => format!("{subject} == {cell}"),
    }
}
