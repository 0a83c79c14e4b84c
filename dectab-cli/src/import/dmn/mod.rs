//! Finds the decision tables of DMN 1.1 to 1.5, whose elements differ only in their namespace.

mod types;

use dectab_io::xml::{self, Lines, Node, children};

use super::decision::{self, Clause, Decision, Rule, Text};
use super::imported::Tables;
use crate::diagnostics;
use types::{Type, Types, variable};

pub fn read(bytes: &[u8]) -> Result<Tables, String> {
    let text = xml::decode(bytes)?;
    let tree = xml::parse(&text).map_err(|error| error.to_string())?;
    let root = tree.root_element();
    let tag = root.tag_name().name();
    if tag == "Definitions" {
        return Err(
            "this is a model of DMN 1.0 or of its drafts: save it as DMN 1.1 or later".to_owned()
        );
    }
    if tag != "definitions" {
        return Err(format!("expected the `definitions` of a DMN model, found `{tag}`"));
    }
    let model = Model { root, lines: Lines::of(&text), types: Types::of(root) };
    let tables: Tables = root
        .descendants()
        .filter(is_table)
        .map(|table| decision::convert(&model.decision(table)?))
        .collect();
    if tables.is_empty() {
        return Err("the model has no decision table".to_owned());
    }
    tell_left_out(root);
    Ok(tables)
}

fn is_table(node: &Node) -> bool {
    node.tag_name().name() == "decisionTable"
}

/// Names the logic of a model that is no table, or that stands around one.
fn tell_left_out(root: Node) {
    for node in children(root, "decision").chain(children(root, "businessKnowledgeModel")) {
        let name = node.attribute("name").or(node.attribute("id")).unwrap_or_default();
        let logic = children(node, "encapsulatedLogic").next().unwrap_or(node);
        if !node.descendants().any(|node| is_table(&node)) {
            diagnostics::note(&format!("`{name}` is left out, since it is no decision table"));
        } else if !logic.children().any(|node| is_table(&node)) {
            diagnostics::note(&format!("of `{name}`, only the decision tables are read"));
        }
    }
}

/// All text directly inside `node`.
fn text_of(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
}

fn attribute(node: Node, name: &str) -> Option<String> {
    node.attribute(name).map(str::trim).filter(|value| !value.is_empty()).map(str::to_owned)
}

struct Model<'a> {
    root: Node<'a, 'a>,
    lines: Lines,
    types: Types<'a>,
}

impl<'a> Model<'a> {
    /// What is in the `text` element of `node`.
    fn text(&self, node: Node) -> Text {
        Text {
            feel: children(node, "text").map(text_of).collect(),
            place: format!("line {}", self.lines.line(node)),
        }
    }

    fn decision(&self, table: Node<'a, 'a>) -> Result<Decision, String> {
        let owners = || table.ancestors().filter(|node| *node != self.root);
        let name = |node: Node<'a, 'a>| {
            attribute(node, "name").or_else(|| attribute(variable(node)?, "name"))
        };
        let title = owners().find_map(name).or_else(|| attribute(table.parent()?, "id"));
        let descriptions =
            owners().take(2).flat_map(|node| children(node, "description")).map(text_of);
        let policy = table.attribute("hitPolicy").unwrap_or("UNIQUE");
        // Modellers leave an aggregator behind when the policy changes.
        let aggregator = table
            .attribute("aggregation")
            .filter(|_| policy.trim().eq_ignore_ascii_case("COLLECT"));
        let mut decision = Decision {
            title: title.unwrap_or("Table".to_owned()),
            description: descriptions
                .flat_map(|text| {
                    text.lines().map(|line| line.trim().to_owned()).collect::<Vec<_>>()
                })
                .collect(),
            hit_policy: Text {
                feel: format!("{policy} {}", aggregator.unwrap_or_default()).trim().to_owned(),
                ..self.text(table)
            },
            variables: self.types.variables(table),
            ..Decision::default()
        };
        for input in children(table, "input") {
            decision.inputs.push(
                self.input(table, input).map_err(|cause| decision.at(&self.text(input), &cause))?,
            );
        }
        decision.outputs =
            children(table, "output").map(|output| self.output(table, output)).collect();
        for (number, rule) in (1..).zip(children(table, "rule")) {
            let entries = |name| {
                let entry =
                    |node| self.entry(node).map_err(|cause| decision.at(&self.text(node), &cause));
                children(rule, name).map(entry).collect::<Result<_, _>>()
            };
            let annotations = children(rule, "annotationEntry").map(|node| self.text(node).feel);
            let annotations =
                children(rule, "description").map(text_of).chain(annotations).collect();
            let rule = Rule {
                number,
                inputs: entries("inputEntry")?,
                outputs: entries("outputEntry")?,
                annotations,
            };
            decision.rules.push(rule);
        }
        Ok(decision)
    }

    fn entry(&self, node: Node) -> Result<Text, String> {
        let text = self.text(node);
        let language = attribute(node, "expressionLanguage")
            .or_else(|| attribute(self.root, "expressionLanguage"));
        match language.filter(|language| !language.to_lowercase().contains("feel")) {
            Some(language) if !text.feel.trim().is_empty() => {
                Err(format!("this entry is written in `{language}`, and only FEEL is read"))
            }
            _ => Ok(text),
        }
    }

    fn input(&self, table: Node<'a, 'a>, input: Node<'a, 'a>) -> Result<Clause, String> {
        let expression = children(input, "inputExpression").next().unwrap_or(input);
        let name = self.text(expression);
        let ty = self.types.of_node(expression).or(self.types.of_path(table, name.feel.trim()));
        if ty.is_collection {
            return Err(format!(
                "the input `{}` is a list, which a table's cell cannot test",
                name.feel.trim()
            ));
        }
        Ok(self.clause(input, name, "inputValues", &ty))
    }

    fn output(&self, table: Node<'a, 'a>, output: Node<'a, 'a>) -> Clause {
        let name =
            Text { feel: attribute(output, "name").unwrap_or_default(), ..self.text(output) };
        let owner = table.parent().and_then(variable).map(|variable| self.types.of_node(variable));
        let whole = self.types.of_node(table).or(owner.unwrap_or_default());
        let is_alone = children(table, "output").count() == 1;
        let part = if is_alone { whole } else { self.types.component(&whole, &name.feel) };
        let mut clause =
            self.clause(output, name, "outputValues", &self.types.of_node(output).or(part));
        clause.default = children(output, "defaultOutputEntry").next().map(|node| self.text(node));
        if is_alone {
            clause.label = clause.label.or(attribute(table, "outputLabel"));
        }
        clause
    }

    fn clause(&self, node: Node<'a, 'a>, name: Text, list: &'static str, ty: &Type) -> Clause {
        let own = children(node, list)
            .map(|list| self.text(list))
            .find(|list| !list.feel.trim().is_empty());
        Clause {
            name,
            label: attribute(node, "label"),
            type_name: ty.name.map(str::to_owned),
            allowed: own.or(ty.allowed.map(|list| self.text(list))),
            default: None,
        }
    }
}
