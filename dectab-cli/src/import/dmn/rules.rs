//! Parses the rules of a table, so that later stages can count on each having every input and
//! output.
//!
//! The rule `< 18 | - | "child"` has unary tests for two inputs, and a literal for one output.

use std::fmt;

use dectab_io::xml::{Node, children};
use index_vec::IndexVec;

use super::element::{InputId, OutputId, TableElement};
use super::feel;
use super::terms::{Term, UnaryTests};

/// Counts the rules of a model from 1. After sorting, it is not the number of the rule's column.
#[derive(Clone, Copy)]
pub struct RuleNumber(usize);

impl fmt::Display for RuleNumber {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

pub struct Rule {
    pub number: RuleNumber,
    pub inputs: IndexVec<InputId, UnaryTests>,
    pub outputs: IndexVec<OutputId, Term>,
}

pub fn read(table: &TableElement) -> Result<Vec<Rule>, String> {
    let mut rules = Vec::new();
    for (number, node) in (1..).map(RuleNumber).zip(children(table.node, "rule")) {
        rules.push(rule(table, node, number)?);
    }
    if rules.is_empty() || table.inputs.is_empty() || table.outputs.is_empty() {
        return Err(table.error("a table needs an input, an output and a rule"));
    }
    Ok(rules)
}

fn rule(table: &TableElement, node: Node, number: RuleNumber) -> Result<Rule, String> {
    let inputs = children(node, "inputEntry").map(|input| table.parse(input, feel::unary_tests));
    let outputs = children(node, "outputEntry").map(|output| table.parse(output, output_literal));
    let rule = Rule {
        number,
        inputs: inputs.collect::<Result<_, _>>()?,
        outputs: outputs.collect::<Result<_, _>>()?,
    };
    if rule.inputs.len() != table.inputs.len() || rule.outputs.len() != table.outputs.len() {
        let text = format!(
            "expected {} input entries and {} output entries in this rule",
            table.inputs.len(),
            table.outputs.len()
        );
        return Err(table.error_at(node, &text));
    }
    Ok(rule)
}

fn output_literal(text: &str) -> Result<Term, String> {
    if text.trim().is_empty() {
        return Err("an empty output is FEEL's `null`, which a table's cell cannot say".to_owned());
    }
    feel::literal(text)
}
