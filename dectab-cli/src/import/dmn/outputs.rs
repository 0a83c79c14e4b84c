//! Turns the outputs of a table into `->` rows, whose cells must be Rust of just the row's type.
//!
//! A `number` with `5` and `-2` becomes `5.0 (-2.0) | -> f64`.

use dectab_core::review::{Sheet, SheetRow};
use dectab_io::xml::children;
use index_vec::IndexVec;

use super::element::{OutputId, TableElement, feel_text};
use super::feel;
use super::rules::Rule;
use super::terms::{FeelType, Term};
use super::types::{self, RustType};

pub type OutputTypes = IndexVec<OutputId, RustType>;

pub fn add_actions(
    table: &TableElement,
    rules: &[Rule],
    sheet: &mut Sheet,
) -> Result<OutputTypes, String> {
    let mut output_types = OutputTypes::new();
    for (id, &output) in table.outputs.iter_enumerated() {
        let literals: Vec<&Term> = rules.iter().map(|rule| &rule.outputs[id]).collect();
        let feel_type = types::feel_type(table, output, &literals)?;
        let ty = types::rust_type(table, output, feel_type, &literals);
        let cells = literals.iter().map(|literal| cell(literal, ty)).collect();
        sheet.actions.push(SheetRow { cells, stub: stub(ty).to_owned() });
        if let Some(name) = output.attribute("name") {
            sheet.comments.push(format!("Result {} is {name}.", id.index() + 1));
        }
        output_types.push(ty);
    }
    Ok(output_types)
}

/// A cell for each output that has a default.
pub fn defaults(table: &TableElement, output_types: &OutputTypes) -> Result<Vec<String>, String> {
    let mut cells = Vec::new();
    for (id, &output) in table.outputs.iter_enumerated() {
        if let Some(default) = children(output, "defaultOutputEntry").next()
            && !feel_text(default).trim().is_empty()
        {
            cells.push(cell(&table.parse(default, feel::literal)?, output_types[id]));
        }
    }
    Ok(cells)
}

fn stub(ty: RustType) -> &'static str {
    match ty {
        RustType::Bool => "-> bool",
        RustType::I64 => "-> i64",
        RustType::F64 => "-> f64",
        RustType::Str => "-> &'static str",
    }
}

fn cell(literal: &Term, ty: RustType) -> String {
    let mut rust = literal.rust.clone();
    if literal.ty == FeelType::Number && ty != RustType::I64 && !rust.contains('.') {
        rust.push_str(".0");
    }
    if rust.starts_with('-') { format!("({rust})") } else { rust }
}
