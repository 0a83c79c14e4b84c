//! Writes each imported table as a Rust module: its types, and a function `decide` that holds it.

mod signature;

use std::path::Path;

use dectab_core::review::{Sheet, StubKind, printable, prose, stub_kind};

use super::identifier::identifier;
use super::imported::{Aggregator, Enumeration, Imported, Parameter};
use super::names::unused;

pub fn file(source: &Path, modules: &[String]) -> String {
    let name = printable(&source.file_name().unwrap_or_default().to_string_lossy());
    format!(
        "// The decision tables of {name}, from `dectab import`. They need the crate `dectab`.\n\n{}",
        modules.join("\n")
    )
}

pub fn module_name(name: &str) -> String {
    // Inside a module of these names, the macro's paths would be ambiguous to a reader.
    let name = identifier(name).unwrap_or_default();
    if ["", "dectab", "core", "std"].contains(&name.as_str()) {
        format!("{name}_table")
    } else {
        name
    }
}

pub fn module(table: &Imported, name: &str) -> Result<String, String> {
    let (typed, names) = signature::of(table)?;
    let results = results(&typed.sheet, &names);
    let mut items: Vec<String> = typed.enums.iter().map(enumeration).collect();
    items.push(structure("What the table decides by.", "Input", &typed.parameters));
    if results.len() > 1 {
        items.push(structure("What a rule gives.", "Output", &results));
    }
    items.push(function(table, &typed.sheet, &typed.parameters, &results));
    Ok(format!(
        "{}#[allow(dead_code, clippy::enum_variant_names, reason = \"imported\")]\npub mod {} {{\n{}}}\n",
        doc(&table.title),
        module_name(name),
        indented(&items.join("\n")),
    ))
}

/// A line of documentation, in which the user's words stay words.
fn doc(text: &str) -> String {
    format!("/// {}\n", prose(printable(text).trim()).replace("://", "\\://"))
}

fn indented(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    text.lines().map(line).collect()
}

/// A field for each `->` row.
fn results(sheet: &Sheet, names: &[String]) -> Vec<Parameter> {
    let mut fields: Vec<Parameter> = Vec::new();
    for (number, (row, name)) in (1..).zip(sheet.actions.iter().zip(names)) {
        let (stub, label) = row.stub_and_label();
        let Some(StubKind::Result(ty)) = stub_kind(stub) else { continue };
        let wanted = identifier(name).unwrap_or(format!("output_{number}"));
        let name = unused(&wanted, "_", |name| fields.iter().any(|field| field.name == name));
        fields.push(Parameter { name, ty, meaning: label.unwrap_or(format!("Output {number}")) });
    }
    fields
}

fn enumeration(Enumeration { name, variants }: &Enumeration) -> String {
    let lines = |line: &dyn Fn(&str, &str) -> String| -> String {
        variants.iter().map(|(variant, text)| line(variant, text)).collect()
    };
    let declared = lines(&|variant, text| format!("{}{variant},\n", doc(&format!("\"{text}\""))));
    let texts = lines(&|variant, text| format!("            Self::{variant} => {text:?},\n"));
    let parsed =
        lines(&|variant, text| format!("            {text:?} => Some(Self::{variant}),\n"));
    format!(
        "/// A list of allowed values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum {name} {{
{}}}

impl {name} {{
    /// The value as the rules write it.
    #[must_use]
    pub const fn as_str(self) -> &'static str {{
        match self {{
{texts}        }}
    }}

    /// The value that the rules write so, if they allow it.
    #[must_use]
    pub fn parse(text: &str) -> Option<Self> {{
        match text {{
{parsed}            _ => None,
        }}
    }}
}}
",
        indented(&declared)
    )
}

fn borrows(fields: &[Parameter]) -> bool {
    fields.iter().any(|field| field.ty.contains("&str"))
}

fn structure(summary: &str, name: &str, fields: &[Parameter]) -> String {
    let lifetime = if borrows(fields) { "<'a>" } else { "" };
    let field = |Parameter { name, ty, meaning }: &Parameter| {
        format!("{}pub {name}: {},\n", doc(meaning), ty.replace("&str", "&'a str"))
    };
    let fields = indented(&fields.iter().map(field).collect::<String>());
    format!(
        "/// {summary}\n#[derive(Clone, Copy, Debug, PartialEq)]\npub struct {name}{lifetime} {{\n{fields}}}\n"
    )
}

fn function(
    table: &Imported,
    sheet: &Sheet,
    parameters: &[Parameter],
    results: &[Parameter],
) -> String {
    let lifetime = |fields| if borrows(fields) { "<'_>" } else { "" };
    let list = |fields: &[Parameter]| {
        fields.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ")
    };
    let fields = list(results);
    let one = match results {
        [] => "()".to_owned(),
        [only] => only.ty.clone(),
        _ => format!("Output{}", lifetime(results)),
    };
    let call = format!("dectab::dectab! {{\n{}}}", indented(&inline(sheet)));
    let hits_all =
        sheet.options.iter().any(|option| option.contains("\"all\"")) && !results.is_empty();
    let all = |then: &str| format!("let results = {call};\nresults.{then}");
    let extreme = |name| {
        all(&if one == "f64" { format!("reduce(f64::{name})") } else { format!("{name}()") })
    };
    let or_none = "or `None` if no rule matches";
    let (summary, ty, body) = match (table.aggregator, hits_all, results.len() > 1) {
        (Some(Aggregator::Count), ..) => {
            ("the number of rules that match".to_owned(), "usize".to_owned(), all("count()"))
        }
        (Some(Aggregator::Sum), ..) => (
            format!("the sum of the matching rules' results, {or_none}"),
            format!("Option<{one}>"),
            all("reduce(|sum, next| sum + next)"),
        ),
        (Some(Aggregator::Min), ..) => (
            format!("the least result of the matching rules, {or_none}"),
            format!("Option<{one}>"),
            extreme("min"),
        ),
        (Some(Aggregator::Max), ..) => (
            format!("the greatest result of the matching rules, {or_none}"),
            format!("Option<{one}>"),
            extreme("max"),
        ),
        (None, true, has_fields) => (
            "the result of each rule that matches, from left to right".to_owned(),
            format!("impl Iterator<Item = {one}>"),
            if has_fields {
                all(&format!("map(|({fields})| Output {{ {fields} }})"))
            } else {
                call
            },
        ),
        (None, false, has_fields) => (
            "the result of the rule that applies".to_owned(),
            one,
            if has_fields {
                format!("let ({fields}) = {call};\nOutput {{ {fields} }}")
            } else {
                call
            },
        ),
    };
    let mut docs = format!("/// Gives {summary}.\n");
    for line in sheet.description.iter().filter(|line| **line != table.title) {
        docs.extend(["///\n".to_owned(), doc(line)]);
    }
    if !sheet.directives.is_empty() {
        docs += "///\n/// # Panics\n/// If an input is outside the values that the rules allow, as an `@assume` below says.\n";
    }
    // An iterator is `must_use` by itself.
    let must_use = if ty.starts_with("impl") || results.is_empty() { "" } else { "#[must_use]\n" };
    let body = indented(&format!("let Input {{ {} }} = input;\n{body}", list(parameters)));
    format!(
        "{docs}{must_use}pub fn decide(input: Input{}) -> {ty} {{\n{body}}}\n",
        lifetime(parameters)
    )
}

/// The table as it stands inside the macro.
fn inline(sheet: &Sheet) -> String {
    let mut sheet = Sheet { name: None, description: Vec::new(), ..sheet.clone() };
    sheet.comments = sheet.comments.iter().map(|comment| printable(comment)).collect();
    for row in sheet.rows_mut() {
        row.stub.push(';');
        for cell in row.cells.iter_mut().filter(|cell| cell.len() > 1 && cell.starts_with('-')) {
            *cell = format!("({cell})");
        }
    }
    for directive in &mut sheet.directives {
        directive.push(';');
    }
    sheet.to_text()
}
