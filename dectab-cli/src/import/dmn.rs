//! Reads the decision tables of DMN 1.1 to 1.5, whose elements differ only in their namespace.

use dectab_core::finding::Kind;
use dectab_core::review::{Entry, Sheet, SheetRow};
use dectab_io::xml::{self, Lines, Node, children};
use heck::ToUpperCamelCase;

use super::feel::{self, Literal, Tests, Type};
use crate::{Outcome, Status, diagnostics};

pub fn read(bytes: &[u8], status: &mut Status) -> Outcome<Vec<Sheet>> {
    let text = xml::decode(bytes)?;
    let (document, lines) =
        (xml::parse(&text).map_err(|error| error.to_string())?, Lines::of(&text));
    let root = document.root_element();
    if root.tag_name().name() != "definitions" {
        return Err(format!(
            "expected the `definitions` of a DMN model, found `{}`",
            root.tag_name().name()
        ));
    }
    let tables: Vec<Node> =
        root.descendants().filter(|node| node.tag_name().name() == "decisionTable").collect();
    let mut sheets: Vec<Sheet> = Vec::new();
    for &table in &tables {
        let title = table.ancestors().find_map(|node| node.attribute("name")).unwrap_or("Table");
        let mut sheet = Reader { root, table, lines: &lines, title }.sheet(status)?;
        if tables.len() > 1 {
            let name = title.to_upper_camel_case();
            let is_free = name.starts_with(char::is_alphabetic)
                && sheets.iter().all(|other| other.name.as_ref() != Some(&name));
            sheet.name =
                Some(if is_free { name } else { format!("Table{}{name}", sheets.len() + 1) });
        }
        sheets.push(sheet);
    }
    if sheets.is_empty() { Err("the model has no decision table".to_owned()) } else { Ok(sheets) }
}

struct Reader<'a, 'i> {
    root: Node<'a, 'i>,
    table: Node<'a, 'i>,
    lines: &'a Lines,
    title: &'a str,
}

struct Rule {
    /// Its place in the model, from 1.
    number: usize,
    tests: Vec<Tests>,
    outputs: Vec<Literal>,
}

/// The FEEL in a node's `text` element.
fn text(node: Node) -> String {
    children(node, "text")
        .flat_map(|text| text.children())
        .filter(Node::is_text)
        .filter_map(|part| part.text())
        .collect()
}

impl<'a, 'i> Reader<'a, 'i> {
    fn at<T>(&self, node: Node, outcome: Outcome<T>) -> Outcome<T> {
        outcome.map_err(|error| {
            format!("line {}, in `{}`: {error}", self.lines.line(node), self.title)
        })
    }

    fn parts(&self, name: &'static str) -> Vec<Node<'a, 'i>> {
        children(self.table, name).collect()
    }

    fn sheet(&self, status: &mut Status) -> Outcome<Sheet> {
        let policy = self
            .table
            .attribute("hitPolicy")
            .unwrap_or("UNIQUE")
            .trim()
            .replace('_', " ")
            .to_uppercase();
        let hit = match policy.as_str() {
            "UNIQUE" => Some("unique"),
            "FIRST" | "ANY" | "PRIORITY" => None,
            "COLLECT" | "RULE ORDER" | "OUTPUT ORDER" => Some("all"),
            _ => return self.at(self.table, Err(format!("the hit policy `{policy}` is unknown"))),
        };
        let mut rules = self.rules()?;
        if matches!(policy.as_str(), "PRIORITY" | "OUTPUT ORDER") {
            self.sort_by_outputs(&mut rules)?;
        }
        let mut sheet = Sheet {
            options: hit.iter().map(|hit| format!("hit = \"{hit}\"")).collect(),
            ..Sheet::default()
        };
        sheet.description.push(self.title.to_owned());
        sheet.comments.push(format!("From a DMN model, with the hit policy {policy}."));
        sheet.names = Some(SheetRow {
            cells: rules.iter().map(|rule| format!("rule_{}", rule.number)).collect(),
            stub: "@rule".to_owned(),
        });
        let mut outside = Vec::new();
        for (input, tests) in self.distinct_inputs(&rules)? {
            let (row, invalid) = self.condition(input, &tests)?;
            outside.extend(invalid.map(|cell| (sheet.conditions.len(), cell)));
            sheet.conditions.push(row);
        }
        for (index, output) in self.parts("output").into_iter().enumerate() {
            let cells: Vec<&Literal> = rules.iter().map(|rule| &rule.outputs[index]).collect();
            let is_integer = self.is_integer(output, cells.iter().copied());
            let ty = ["bool", if is_integer { "i64" } else { "f64" }, "&'static str"]
                [self.type_of(output, cells.iter().copied())? as usize];
            sheet.actions.push(SheetRow {
                cells: cells.iter().map(|cell| cell.output(is_integer)).collect(),
                stub: format!("-> {ty}"),
            });
            sheet.comments.extend(
                output.attribute("name").map(|name| format!("Result {} is {name}.", index + 1)),
            );
        }
        if let Some(aggregator) = self.table.attribute("aggregation") {
            let remark = format!(
                "The model takes the {aggregator} of the results. That is left to the caller."
            );
            diagnostics::note(&format!("`{}`: {remark}", self.title));
            sheet.comments.push(remark);
        }
        if policy == "ANY" {
            *status = (*status).max(self.check_any(&sheet, &rules));
        }
        self.complete(&mut sheet, &outside, hit)?;
        Ok(sheet)
    }

    fn rules(&self) -> Outcome<Vec<Rule>> {
        let sizes = (self.parts("input").len(), self.parts("output").len());
        let rule = |(index, node): (usize, Node)| {
            let tests =
                children(node, "inputEntry").map(|entry| self.at(entry, feel::tests(&text(entry))));
            let output = |entry| match text(entry) {
                empty if empty.trim().is_empty() => self.at(
                    entry,
                    Err("an empty output is FEEL's `null`, which a table's cell cannot say"
                        .to_owned()),
                ),
                feel => self.at(entry, feel::literal(&feel)),
            };
            let rule = Rule {
                number: index + 1,
                tests: tests.collect::<Outcome<_>>()?,
                outputs: children(node, "outputEntry").map(output).collect::<Outcome<_>>()?,
            };
            let fits = (rule.tests.len(), rule.outputs.len()) == sizes;
            self.at(
                node,
                fits.then_some(rule).ok_or(format!(
                    "expected {} input entries and {} output entries in this rule",
                    sizes.0, sizes.1
                )),
            )
        };
        let rules: Vec<Rule> =
            self.parts("rule").into_iter().enumerate().map(rule).collect::<Outcome<_>>()?;
        let is_whole = !rules.is_empty() && sizes.0 > 0 && sizes.1 > 0;
        self.at(
            self.table,
            is_whole
                .then_some(rules)
                .ok_or("a table needs an input, an output and a rule".to_owned()),
        )
    }

    /// An earlier value of `outputValues` has the higher priority, and an earlier output counts first.
    fn sort_by_outputs(&self, rules: &mut [Rule]) -> Outcome<()> {
        let mut orders = Vec::new();
        for (index, output) in self.parts("output").into_iter().enumerate() {
            let Some(values) = children(output, "outputValues").next() else { continue };
            let order = self.at(values, feel::tests(&text(values)))?.items;
            if let Some(rule) = rules.iter().find(|rule| !order.contains(&rule.outputs[index])) {
                return self.at(
                    values,
                    Err(format!(
                        "the output of rule {} is not among these values, so it has no priority",
                        rule.number
                    )),
                );
            }
            orders.push((index, order));
        }
        rules.sort_by_cached_key(|rule| {
            orders
                .iter()
                .map(|(index, order)| order.iter().position(|value| *value == rule.outputs[*index]))
                .collect::<Vec<_>>()
        });
        self.at(
            self.table,
            (!orders.is_empty()).then_some(()).ok_or(
                "this hit policy needs `outputValues`, which give the priorities".to_owned(),
            ),
        )
    }

    /// An input that stands twice, as for a least and a greatest value, becomes one.
    fn distinct_inputs(&self, rules: &[Rule]) -> Outcome<Vec<(Node<'a, 'i>, Vec<Tests>)>> {
        let mut inputs: Vec<(Node, Vec<Tests>)> = Vec::new();
        for (index, input) in self.parts("input").into_iter().enumerate() {
            let tests = rules.iter().map(|rule| rule.tests[index].clone());
            let Some((_, earlier)) =
                inputs.iter_mut().find(|(other, _)| written_name(*other) == written_name(input))
            else {
                inputs.push((input, tests.collect()));
                continue;
            };
            let both = earlier
                .iter()
                .zip(tests)
                .map(|(one, other)| one.and(&other))
                .collect::<Option<_>>();
            *earlier = self.at(
                input,
                both.ok_or(format!(
                    "the input `{}` stands twice, with entries that are no lower and upper bound",
                    written_name(input)
                )),
            )?;
        }
        Ok(inputs)
    }

    /// The row, and a cell for the values of its Rust type that the model does not allow.
    fn condition(
        &self,
        input: Node<'a, 'i>,
        tests: &[Tests],
    ) -> Outcome<(SheetRow, Option<String>)> {
        let expression = children(input, "inputExpression").next().unwrap_or(input);
        let written = written_name(input);
        let is_name = written
            .chars()
            .all(|letter| letter.is_alphanumeric() || " _.'’".contains(letter))
            && !written.split(' ').any(|word| ["and", "or", "if", "in", "between"].contains(&word));
        let name = super::identifier(&written).filter(|_| is_name);
        let name = self.at(
            expression,
            name.ok_or(format!(
                "the input `{written}` is a FEEL expression, and only a name can become a stub"
            )),
        )?;
        let ty = self.type_of(expression, tests.iter().flat_map(|tests| &tests.items))?;
        let allowed = children(input, "inputValues")
            .next()
            .map(|values| self.at(values, feel::tests(&text(values))))
            .transpose()?;
        let is_integer = self
            .is_integer(expression, tests.iter().chain(&allowed).flat_map(|tests| &tests.items));
        let cells = tests
            .iter()
            .map(|tests| {
                allowed.as_ref().map_or(tests.clone(), |allowed| tests.within(allowed)).cell()
            })
            .collect();
        let invalid = match (ty, allowed.filter(|allowed| !allowed.items.is_empty())) {
            (Type::Boolean, _) | (Type::String, None) => None,
            (_, Some(allowed)) => Some(Tests { is_negated: !allowed.is_negated, ..allowed }.cell()),
            (Type::Number, None) => (!is_integer).then(|| "!(..)".to_owned()),
        };
        let stub = name + ["", if is_integer { ": i64" } else { ": f64" }, ": &str"][ty as usize];
        Ok((SheetRow { cells, stub }, invalid))
    }

    /// The built-in type behind the `typeRef` of `node`, in lower case.
    fn declared_type(&self, node: Node) -> Option<String> {
        let alias = |name: &String| {
            let definition = children(self.root, "itemDefinition")
                .find(|item| item.attribute("name") == Some(name))?;
            children(definition, "typeRef").next()?.text().map(local_name)
        };
        std::iter::successors(node.attribute("typeRef").map(local_name), alias)
            .take(32)
            .last()
            .map(|name| name.to_lowercase())
    }

    /// FEEL has no integers, but Camunda's models declare them.
    fn is_integer<'l>(&self, node: Node, mut literals: impl Iterator<Item = &'l Literal>) -> bool {
        matches!(self.declared_type(node).as_deref(), Some("integer" | "long" | "int"))
            && literals.all(|literal| !literal.rust.contains('.'))
    }

    /// The type that `node` declares, which all its `literals` must have.
    fn type_of<'l>(
        &self,
        node: Node,
        mut literals: impl Iterator<Item = &'l Literal>,
    ) -> Outcome<Type> {
        let declared = match self.declared_type(node).as_deref() {
            Some("boolean") => Some(Type::Boolean),
            Some("number" | "integer" | "long" | "double" | "decimal") => Some(Type::Number),
            Some("string") => Some(Type::String),
            _ => None,
        };
        let first = literals.next().map(|literal| literal.ty);
        let ty = declared.or(first).unwrap_or(Type::String);
        let agree =
            first.into_iter().chain(literals.map(|literal| literal.ty)).all(|other| other == ty);
        self.at(
            node,
            agree.then_some(ty).ok_or(format!("not all entries here are of the type {ty:?}")),
        )
    }

    /// Under ANY, rules that match one case must agree.
    fn check_any(&self, sheet: &Sheet, rules: &[Rule]) -> Status {
        let unique = Sheet { options: vec!["hit = \"unique\"".to_owned()], ..sheet.clone() };
        let mut status = Status::Fine;
        for finding in Entry::of_sheet(&unique).findings {
            let Kind::Overlap(overlap) = &*finding.kind else { continue };
            let later = overlap.column.number;
            for earlier in overlap
                .earlier
                .iter()
                .map(|column| column.number)
                .filter(|earlier| rules[earlier - 1].outputs != rules[later - 1].outputs)
            {
                diagnostics::warn(&format!(
                    "`{}`: rules {earlier} and {later} match one case and disagree, which ANY forbids; the first now wins",
                    self.title
                ));
                status = Status::Findings;
            }
        }
        status
    }

    /// Adds columns for the default outputs. With none, and if the model has no gap, it adds
    /// columns for what only Rust's types allow, such as NaN.
    fn complete(
        &self,
        sheet: &mut Sheet,
        outside: &[(usize, String)],
        hit: Option<&str>,
    ) -> Outcome<()> {
        let default = |output: Node<'a, 'i>| {
            children(output, "defaultOutputEntry")
                .next()
                .filter(|entry| !text(*entry).trim().is_empty())
        };
        let defaults: Vec<String> = self
            .parts("output")
            .into_iter()
            .zip(&sheet.actions)
            .filter_map(|(output, row)| Some((default(output)?, row.stub == "-> i64")))
            .map(|(entry, is_integer)| {
                Ok(self.at(entry, feel::literal(&text(entry)))?.output(is_integer))
            })
            .collect::<Outcome<_>>()?;
        let (mut missing, is_closed) = sheet.missing_columns(hit.is_some());
        let everything = vec!["-".to_owned(); sheet.conditions.len()];
        if missing.is_empty() {
            return Ok(());
        }
        if hit.is_none() || !is_closed {
            missing = vec![everything.clone()];
        }
        let (name, results) = if defaults.is_empty() {
            let mut within = Sheet { conditions: sheet.conditions.clone(), ..Sheet::default() };
            for (row, cell) in outside {
                within.conditions.iter_mut().enumerate().for_each(|(index, condition)| {
                    condition.cells.push(if index == *row { cell } else { "-" }.to_owned());
                });
            }
            if hit == Some("all") || !within.missing_columns(false).0.is_empty() {
                return Ok(());
            }
            let stub =
                "panic!(\"an input is outside the values that the model allows\")".to_owned();
            let results = vec!["-".to_owned(); sheet.actions.len()];
            sheet.actions.push(SheetRow { cells: vec!["-".to_owned(); sheet.width()], stub });
            ("invalid", [results, vec!["x".to_owned()]].concat())
        } else if defaults.len() < sheet.actions.len() {
            return self.at(
                self.table,
                Err("an output with no default is FEEL's `null`, which a table's cell cannot say"
                    .to_owned()),
            );
        } else {
            ("default", defaults)
        };
        if !is_closed && hit == Some("all") {
            return self
                .at(self.table, Err("the default outputs would take too many columns".to_owned()));
        }
        if !is_closed {
            sheet.options.clear();
        }
        for (index, column) in missing.iter().enumerate() {
            let name =
                if missing.len() == 1 { name.to_owned() } else { format!("{name}_{}", index + 1) };
            for (row, cell) in
                sheet.rows_mut().zip([&name].into_iter().chain(column).chain(&results))
            {
                row.cells.push(cell.clone());
            }
        }
        Ok(())
    }
}

fn written_name(input: Node) -> String {
    let expression = children(input, "inputExpression")
        .map(|expression| text(expression).trim().to_owned())
        .find(|text| !text.is_empty());
    expression.or(input.attribute("label").map(str::to_owned)).unwrap_or_default()
}

/// DMN 1.1 writes `feel:string`.
fn local_name(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).trim().to_owned()
}
