//! Turns the inputs of a table into conditions, and notes what Rust allows and the model does not.
//!
//! `Risk`, with the input values `"low", "high"`, becomes `risk: &str`. Outside the model is
//! `!("low" | "high")`.

use dectab_core::review::{Sheet, SheetRow};
use dectab_io::xml::{Node, children};

use super::element::{TableElement, feel_text};
use super::feel;
use super::rules::Rule;
use super::terms::{Term, UnaryTests};
use super::types::{self, RustType};
use crate::import::identifier::identifier;

/// A cell for the values of a condition's Rust type that the model does not allow, if there are
/// any.
pub struct Outside(pub Option<String>);

struct Input<'a> {
    node: Node<'a, 'a>,
    /// As the model writes it.
    name: String,
    /// One for each rule.
    tests: Vec<UnaryTests>,
}

/// Returns one [`Outside`] for each condition.
pub fn add_conditions(
    table: &TableElement,
    rules: &[Rule],
    sheet: &mut Sheet,
) -> Result<Vec<Outside>, String> {
    let mut all_outside = Vec::new();
    for input in distinct(table, rules)? {
        let (row, outside) = condition(table, &input)?;
        sheet.conditions.push(row);
        all_outside.push(outside);
    }
    Ok(all_outside)
}

/// An input that stands twice, as for a least and a greatest value, becomes one.
fn distinct<'a>(table: &TableElement<'a>, rules: &[Rule]) -> Result<Vec<Input<'a>>, String> {
    let mut inputs: Vec<Input> = Vec::new();
    for (id, &node) in table.inputs.iter_enumerated() {
        let name = written_name(node);
        let tests = rules.iter().map(|rule| &rule.inputs[id]);
        let Some(earlier) = inputs.iter_mut().find(|input| input.name == name) else {
            inputs.push(Input { node, name, tests: tests.cloned().collect() });
            continue;
        };
        for (one, other) in earlier.tests.iter_mut().zip(tests) {
            let Some(both) = one.and(other) else {
                let text = format!(
                    "the input `{name}` stands twice, with entries that are no lower and upper bound"
                );
                return Err(table.error_at(node, &text));
            };
            *one = both;
        }
    }
    Ok(inputs)
}

fn written_name(input: Node) -> String {
    for expression in children(input, "inputExpression") {
        let text = feel_text(expression);
        if !text.trim().is_empty() {
            return text.trim().to_owned();
        }
    }
    input.attribute("label").unwrap_or_default().to_owned()
}

fn condition(table: &TableElement, input: &Input) -> Result<(SheetRow, Outside), String> {
    let expression = children(input.node, "inputExpression").next().unwrap_or(input.node);
    let Some(variable) = variable(&input.name) else {
        let text = format!(
            "the input `{}` is a FEEL expression, and only a name can become a stub",
            input.name
        );
        return Err(table.error_at(expression, &text));
    };
    let mut terms: Vec<&Term> = input.tests.iter().flat_map(|tests| &tests.terms).collect();
    let feel_type = types::feel_type(table, expression, &terms)?;
    let allowed = match children(input.node, "inputValues").next() {
        Some(list) => table.parse(list, feel::unary_tests)?,
        None => UnaryTests::ANYTHING,
    };
    terms.extend(&allowed.terms);
    let ty = types::rust_type(table, expression, feel_type, &terms);
    let cells = input.tests.iter().map(|tests| tests.within(&allowed).cell()).collect();
    Ok((SheetRow { cells, stub: variable + annotation(ty) }, outside(ty, allowed)))
}

/// The Rust name for an input that is a name, and no expression.
fn variable(written: &str) -> Option<String> {
    let has_sign = written.chars().any(|sign| !sign.is_alphanumeric() && !" _.'’".contains(sign));
    let has_keyword =
        written.split(' ').any(|word| ["and", "or", "if", "in", "between"].contains(&word));
    if has_sign || has_keyword { None } else { identifier(written) }
}

fn annotation(ty: RustType) -> &'static str {
    match ty {
        RustType::Bool => "",
        RustType::I64 => ": i64",
        RustType::F64 => ": f64",
        RustType::Str => ": &str",
    }
}

fn outside(ty: RustType, allowed: UnaryTests) -> Outside {
    Outside(match ty {
        RustType::I64 | RustType::F64 | RustType::Str if !allowed.terms.is_empty() => {
            Some(UnaryTests { is_negated: !allowed.is_negated, ..allowed }.cell())
        }
        // NaN
        RustType::F64 => Some("!(..)".to_owned()),
        RustType::Bool | RustType::I64 | RustType::Str => None,
    })
}
