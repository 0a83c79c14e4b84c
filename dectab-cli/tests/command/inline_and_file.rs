//! A file and the same table inline give the same table, on random tables with awkward literals
//! and comments.
//!
//! Rust's lexer reads the inline form, so that form is the judge of the other.

use std::fmt::Write;

use dectab_testkit::{Cell, Model, Row, RowKind, Scratch};
use fastrand::Rng;

use crate::{Desk, assert_none};

/// Text that means something outside a literal or comment.
const AWKWARD: [&str; 32] = [
    "//",
    "/*",
    "*/",
    "|",
    "y n | a",
    ";",
    "\"",
    "\"#",
    "'",
    "(",
    ")",
    "[",
    "}",
    "\\",
    "r#",
    "DecTabEnd",
    "@never",
    "====",
    "https://example.org/a",
    "–",
    "—",
    "\u{A0}",
    "\u{200B}",
    "\t",
    "é",
    "word",
    "\n",
    "\nDecTabEnd Awkward\n",
    "\nDecTabBegin Other\n",
    "\n====|====\n",
    "\n@never f()",
    "\n#![dectab(lazy)]",
];
const BYTES: &[u8] = b"/*|;\"'()[{\\#@=- \n";
const WIDE_CHARACTERS: [char; 4] = ['–', '—', '\u{A0}', '\u{200B}'];
const PROSE: [&str; 5] = [
    "Decides what to do.",
    "It's described at https://example.org/rules (see part 2).",
    "Sorts the 5\" discs; nothing else.",
    "A \"quoted\" word — and a dash.",
    "Kept short. // y n | a",
];

/// One table in both forms.
struct Twins {
    inline: String,
    file: String,
    /// The expressions that `v0`, `v1`, ... run through.
    inputs: Vec<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Truth,
    Text,
    Character,
    Byte,
}

struct Author {
    rng: Rng,
    /// One in so many chances for a comment is taken. Where they are rare, failures are short.
    rarity: u8,
    twins: Twins,
}

impl Author {
    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn text(&mut self, separator: &str) -> String {
        let count = self.rng.usize(1..=3);
        (0..count).map(|_| self.pick(&AWKWARD)).collect::<Vec<_>>().join(separator)
    }

    /// Some spelling of a string.
    fn string(&mut self, value: &str) -> String {
        match self.rng.u8(..4) {
            0 => format!("{value:?}"),
            1 => {
                let mut fences = (0..=value.len()).map(|count| "#".repeat(count));
                let fence = fences.find(|fence| !value.contains(&format!("\"{fence}"))).unwrap();
                format!("r{fence}\"{value}\"{fence}")
            }
            form => {
                // A backslash takes the line break after it away.
                let end = if form == 2 && self.one_in(4) { "\\\n" } else { "" };
                format!("\"{}{end}\"", value.replace('\\', "\\\\").replace('"', "\\\""))
            }
        }
    }

    fn value(&mut self, kind: Kind) -> String {
        match kind {
            Kind::Text => self.text(""),
            Kind::Character if self.one_in(4) => self.pick(&WIDE_CHARACTERS).to_string(),
            _ => char::from(self.pick(BYTES)).to_string(),
        }
    }

    fn spell(&mut self, kind: Kind, value: &str) -> String {
        let character = value.chars().next().unwrap();
        match kind {
            Kind::Text => self.string(value),
            Kind::Byte => format!("b{character:?}"),
            _ if character.is_ascii() => format!("{character:?}"),
            _ => format!("'{character}'"),
        }
    }

    fn literal(&mut self, kind: Kind) -> String {
        let value = self.value(kind);
        self.spell(kind, &value)
    }

    fn any_literal(&mut self) -> String {
        if self.one_in(4) {
            let ascii = self.text("").replace(|character: char| !character.is_ascii(), "");
            return format!("{}{}", self.pick(&["b", "c"]), self.string(&ascii));
        }
        let kind = self.pick(&[Kind::Text, Kind::Text, Kind::Character, Kind::Byte]);
        self.literal(kind)
    }

    fn line_comment(&mut self) -> String {
        format!("// {}\n", self.text(" ").replace('\n', " "))
    }

    fn block_comment(&mut self) -> String {
        let text = self.text(" ").replace("/*", "/ *").replace("*/", "* /");
        let nested = if self.one_in(3) { self.block_comment() } else { String::new() };
        let [first, second] = if self.rng.bool() { [text, nested] } else { [nested, text] };
        format!("/* {first} {second} */")
    }

    /// What may part two tokens without ending the row.
    fn gap(&mut self) -> String {
        if !self.one_in(self.rarity) {
            return " ".to_owned();
        }
        let space = self.pick(&["", " "]);
        format!("{space}{}{space}", self.block_comment())
    }

    /// What may part two tokens inside brackets.
    fn inner_gap(&mut self) -> String {
        match self.rng.u8(..self.rarity + 2) {
            0 => "\n".to_owned(),
            1 => self.line_comment(),
            _ => self.gap(),
        }
    }

    /// The words of `template`, each `LITERAL` filled in, with what may stand between them.
    fn code(&mut self, template: &str) -> String {
        let mut code = String::new();
        let mut depth = 0;
        for word in template.split(' ') {
            if !code.is_empty() {
                code += &if depth > 0 { self.inner_gap() } else { self.gap() };
            }
            depth += word.matches(['(', '[', '{']).count();
            depth -= word.matches([')', ']', '}']).count();
            code += &word.replace("LITERAL", &self.any_literal());
        }
        code
    }

    fn bracketed(&mut self, literals: &[String]) -> String {
        let padded = |literal| format!("{}{literal}{}", self.inner_gap(), self.inner_gap());
        format!("({})", literals.iter().map(padded).collect::<Vec<_>>().join("|"))
    }

    fn condition(&mut self, kind: Kind, width: usize) -> Row {
        if kind == Kind::Truth {
            return Model::of_kinds(&mut self.rng, &[RowKind::Truth], width, 0.3).rows.remove(0);
        }
        // No cell names the last value, so no set of cells can be complete by chance.
        let mut values: Vec<String> = Vec::new();
        while values.len() < 4 {
            let value = self.value(kind);
            if !values.contains(&value) {
                values.push(value);
            }
        }
        let samples = values.iter().map(|value| self.spell(kind, value)).collect();
        // The model needs the kind only to print a row, which is done here.
        let mut row = Row { kind: RowKind::Text, samples, cells: Vec::new() };
        for _ in 0..width {
            let first = self.rng.usize(..3);
            let named = if self.one_in(3) { vec![first, (first + 1) % 3] } else { vec![first] };
            let literals: Vec<String> =
                named.iter().map(|&index| self.spell(kind, &values[index])).collect();
            let text = match &literals[..] {
                [only] => only.clone(),
                _ => self.bracketed(&literals),
            };
            let is_negated = self.one_in(6);
            let cell = Cell {
                text: if is_negated { format!("!{text}") } else { text },
                matches: (0..4).map(|index| named.contains(&index) != is_negated).collect(),
            };
            row.cells.push(if self.one_in(4) { row.dash() } else { cell });
        }
        row
    }

    fn condition_stub(&mut self, kind: Kind, number: usize) -> String {
        let template = self.pick(&[
            "INPUT",
            "first( INPUT, LITERAL )",
            "[ (INPUT, LITERAL) ][0].0",
            "{ let _: &'static [char; 1] = &['\\'']; first(INPUT, LITERAL) }",
            "{ 'a: loop { break 'a first(INPUT,LITERAL); } }",
        ]);
        let ty = match kind {
            Kind::Truth => self.pick(&["", " && LITERAL.is_literal()"]),
            Kind::Text => self.pick(&[": &str", ": &'static str"]),
            Kind::Character => ": char",
            Kind::Byte => ": u8",
        };
        // A block before `&&` would be a statement of its own.
        let ty = if template.starts_with('{') && kind == Kind::Truth { "" } else { ty };
        self.code(&format!("{}{ty}", template.replace("INPUT", &format!("v{number}"))))
    }

    fn write(&mut self, text: &str) {
        self.twins.inline += text;
        self.twins.file += text;
    }

    /// The end of a line, and perhaps lines that hold no code.
    fn line_end(&mut self) -> String {
        let mut text = self.gap();
        text += &if self.one_in(self.rarity) { self.line_comment() } else { "\n".to_owned() };
        if self.one_in(self.rarity) {
            text += &self.line_end();
        }
        text
    }

    fn end_line(&mut self) {
        let end = self.line_end();
        self.write(&end);
    }

    fn end_row(&mut self) {
        self.twins.inline += ";";
        if self.one_in(3) {
            self.twins.file += ";";
        }
        self.end_line();
    }

    fn row(&mut self, cells: impl IntoIterator<Item = String>, stub: &str) {
        for word in cells.into_iter().chain(["|".to_owned(), stub.to_owned()]) {
            let gap = self.gap();
            self.write(&format!("{gap}{word}"));
        }
        self.end_row();
    }

    fn head(&mut self) {
        self.end_line();
        while self.one_in(3) {
            let prose = self.pick(&PROSE);
            writeln!(self.twins.inline, "/// {prose}").unwrap();
            writeln!(self.twins.file, "{prose}").unwrap();
            self.end_line();
        }
        if self.one_in(4) {
            let options =
                format!("#![dectab({}name = {})]", self.inner_gap(), self.literal(Kind::Text));
            self.write(&options);
            self.end_line();
        }
    }

    /// Returns the number of columns.
    fn conditions(&mut self) -> usize {
        let choices = [Kind::Text, Kind::Text, Kind::Character, Kind::Byte, Kind::Truth];
        let kinds: Vec<Kind> = (0..self.rng.usize(1..=3)).map(|_| self.pick(&choices)).collect();
        let width = self.rng.usize(1..=3);
        let rows = kinds.iter().map(|&kind| self.condition(kind, width)).collect();
        let model = Model { rows }.made_sound();
        for (number, row) in model.rows.iter().enumerate() {
            let stub = self.condition_stub(kinds[number], number);
            self.row(row.cells.iter().map(|cell| cell.text.clone()), &stub);
            self.twins.inputs.push(row.samples.clone());
        }
        model.width()
    }

    fn actions(&mut self, width: usize) {
        if self.rng.bool() {
            let cells: Vec<String> =
                (0..width).map(|_| self.pick(&["x", "-"]).to_owned()).collect();
            let template = self.pick(&["show( LITERAL )", "'b: { show(LITERAL); break 'b; }"]);
            let stub = self.code(template);
            self.row(cells, &stub);
        }
        if self.rng.bool() {
            let cell =
                |_| if self.one_in(3) { "-".to_owned() } else { self.literal(Kind::Character) };
            let cells: Vec<String> = (0..width).map(cell).collect();
            self.row(cells, "mark: char");
        }
        let cell = |_| {
            let literal = self.literal(Kind::Text);
            if self.one_in(4) { self.bracketed(&[literal]) } else { literal }
        };
        let cells: Vec<String> = (0..width).map(cell).collect();
        self.row(cells, "-> &'static str");
        if self.one_in(3) {
            let absent = self.text("") + "in no cell";
            let property = format!("@never{}result == {}", self.gap(), self.string(&absent));
            self.write(&property);
            self.end_row();
        }
    }
}

impl Twins {
    fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let rarity = rng.choice([4, 12, 200]).unwrap();
        let twins = Self { inline: String::new(), file: String::new(), inputs: Vec::new() };
        let mut author = Author { rng, rarity, twins };
        author.head();
        let width = author.conditions();
        author.write("====|====");
        author.end_line();
        author.actions(width);
        if author.rng.bool() {
            let before = author.line_end();
            let after = author.line_end();
            let table = &author.twins.file;
            author.twins.file =
                format!("{before}DecTabBegin Awkward\n{table}DecTabEnd Awkward\n{after}");
        }
        author.twins
    }

    fn inline_call(&self) -> String {
        format!("dectab::dectab! {{\n{}}}", self.inline)
    }

    /// A block that prints one line, of all that `call` does on every input.
    fn run(&self, call: &str) -> String {
        let mut text = String::new();
        for (number, samples) in self.inputs.iter().enumerate() {
            write!(text, "for v{number} in [{}] {{ ", samples.join(", ")).unwrap();
        }
        let ends = "}".repeat(self.inputs.len());
        format!(
            "{text}let mut mark = '0'; let value = {call}; show((value, mark)); {ends} println!();"
        )
    }
}

/// The options, rows and directives of a file's table, or why it has none.
fn exported(desk: &Desk, file: &str) -> Result<Vec<Vec<String>>, String> {
    let run = desk.run_words(["export", file, "-o", "out.csv"]);
    if run.code != 0 {
        return Err(run.errors);
    }
    let bytes = desk.bytes("out.csv");
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&bytes[..]);
    let records = reader.records().map(Result::unwrap);
    // Any other line of one field is prose or the table's name.
    let counts = |record: &csv::StringRecord| {
        !record[1].is_empty() || record[0].starts_with("#![") || record[0].starts_with("'@")
    };
    Ok(records.filter(counts).map(|record| record.iter().map(str::to_owned).collect()).collect())
}

#[test]
fn the_command_reads_the_same_table_from_both() {
    let desk = Desk::with(&[]);
    let mut failures = Vec::new();
    for seed in 0..400 {
        let twins = Twins::random(seed);
        desk.write("a.rs", format!("fn f() {{ {} }}", twins.inline_call()));
        desk.write("a.dt", &twins.file);
        let inline = exported(&desk, "a.rs");
        let file = exported(&desk, "a.dt");
        if inline.is_err() || inline != file {
            failures
                .push(format!("seed {seed}\n{}\ninline: {inline:?}\nfile: {file:?}\n", twins.file));
        }
    }
    assert_none(failures);
}

const SUPPORT: &str = r#"
#![allow(unused)]
fn first<T, U>(value: T, _: U) -> T { value }
fn show(value: impl std::fmt::Debug) { print!("{value:?} ") }
trait Literal { fn is_literal(&self) -> bool { true } }
impl<T> Literal for T {}
"#;

#[test]
fn both_do_the_same_on_every_input() {
    let scratch = Scratch::new("inline_and_file");
    let all: Vec<Twins> = (1000..1040).map(Twins::random).collect();
    let mut body = String::new();
    for (number, twins) in all.iter().enumerate() {
        scratch.write(&format!("{number}.dt"), &twins.file);
        for call in [twins.inline_call(), format!("dectab::dectab!(file = \"{number}.dt\")")] {
            writeln!(body, "{}", twins.run(&call)).unwrap();
        }
    }
    scratch.write("src/main.rs", format!("{SUPPORT}fn main() {{\n{body}}}"));

    let output = scratch.succeeds("run");
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!(lines.len(), 2 * all.len());
    for (twins, forms) in all.iter().zip(lines.chunks(2)) {
        assert_eq!(forms[0], forms[1], "{}", twins.file);
    }
}
