//! A table's fields, sorted by what they are. Here it no longer matters where they stood.

use super::feel::Feel;
use super::part::{Part, text};
use crate::diagnostics;
use crate::import::decision::{Clause, Decision, Rule, Text};
use crate::import::hints::Hints;
use crate::import::spreadsheet::grid::{Field, refuse_flawed};
use crate::import::spreadsheet::labels::{self, Half};
use crate::import::spreadsheet::look::Look;
use crate::import::spreadsheet::notation::Notation;
use crate::import::spreadsheet::strip::Strip;
use crate::import::spreadsheet::{bounds, settle, strays, words};

#[derive(Default)]
pub struct Layout {
    pub title: String,
    pub description: Vec<String>,
    pub policy: Text,
    /// What stands before each rule, if anything does.
    pub numbers: Vec<String>,
    pub inputs: Vec<Part>,
    pub outputs: Vec<Part>,
    pub annotations: Vec<Strip>,
}

impl Layout {
    pub fn settle(&mut self, hints: &Hints, notation: Notation) -> Result<(), String> {
        for part in self.inputs.iter_mut().chain(&mut self.outputs) {
            settle::texts(std::slice::from_mut(&mut part.strip), hints);
        }
        // A number says that its line is a rule.
        if self.numbers.iter().any(|number| Look::of(number) != Look::Number) {
            let strips: Vec<&Strip> =
                self.inputs.iter().chain(&self.outputs).map(|part| &part.strip).collect();
            strays::refuse(&strips, self.inputs.len())?;
        }
        for (index, part) in self.inputs.iter_mut().enumerate() {
            settle::empties(&mut part.strip, index, hints)?;
        }
        let mut inputs: Vec<_> = self.inputs.iter_mut().map(|part| &mut part.strip).collect();
        bounds::settle_shared_ends(&mut inputs, hints.shared_end, notation)
    }

    pub fn into_decision(
        mut self,
        notation: Notation,
        variables: &[String],
    ) -> Result<Decision, String> {
        if self.outputs.is_empty() {
            return Err("the table has no output".to_owned());
        }
        self.check_and_tell()?;
        self.inputs = self.inputs.into_iter().flat_map(split_memberships).collect();
        self.settle_wildcards();
        let strips: Vec<Strip> =
            self.inputs.iter().chain(&self.outputs).map(|part| part.strip.clone()).collect();
        let names = self.inputs.iter().map(|part| &part.strip.stub.text).chain(variables);
        let names: Vec<&str> = names.map(String::as_str).collect();
        let mut rules: Vec<Rule> =
            (0..strips[0].fields.len()).map(|at| self.empty_rule(at)).collect();
        let mut clauses = |parts: &[Part], half| {
            let clause = |part: &Part| {
                let feel = Feel::of(part, half, notation, &names, &strips)?;
                for (rule, field) in rules.iter_mut().zip(&part.strip.fields) {
                    let entries =
                        if half == Half::Conditions { &mut rule.inputs } else { &mut rule.outputs };
                    entries.push(text(feel.entry(field)?, field));
                }
                let stub = &part.strip.stub;
                let allowed =
                    part.lists.first().map(|list| feel.allowed(list).map(|own| text(own, list)));
                Ok(Clause {
                    name: text(stub.text.split_whitespace().collect::<Vec<_>>().join(" "), stub),
                    label: part.strip.label.clone(),
                    type_name: part.type_name.clone(),
                    allowed: allowed.transpose()?,
                    ..Clause::default()
                })
            };
            parts.iter().map(clause).collect::<Result<Vec<_>, String>>()
        };
        let inputs = clauses(&self.inputs, Half::Conditions)?;
        let outputs = clauses(&self.outputs, Half::Actions)?;
        Ok(Decision {
            title: self.title,
            description: self.description,
            hit_policy: self.policy,
            inputs,
            outputs,
            rules,
            variables: variables.iter().map(|name| (name.clone(), None)).collect(),
        })
    }

    fn check_and_tell(&self) -> Result<(), String> {
        for part in self.inputs.iter().chain(&self.outputs) {
            refuse_flawed(part.strip.fields.iter().chain(&part.lists))?;
            if let Some(second) = part.lists.get(1) {
                return Err(second
                    .error("this is a second line of allowed values, or a rule with no number"));
            }
        }
        let list = |strips: Vec<&Strip>| {
            let names: Vec<String> =
                strips.iter().map(|strip| format!("`{}`", strip.stub.text)).collect();
            if names.is_empty() { "none".to_owned() } else { names.join(", ") }
        };
        diagnostics::note(&format!(
            "read the hit policy {}; inputs: {}; outputs: {}; annotations: {}",
            self.policy.feel,
            list(self.inputs.iter().map(|part| &part.strip).collect()),
            list(self.outputs.iter().map(|part| &part.strip).collect()),
            list(self.annotations.iter().collect()),
        ));
        Ok(())
    }

    /// An allowed value is no wildcard, though it may be called `Any`.
    fn settle_wildcards(&mut self) {
        for part in &mut self.inputs {
            let allowed =
                part.lists.first().map(|list| words::items(&list.text)).unwrap_or_default();
            for field in
                part.strip.fields.iter_mut().filter(|field| Look::of(&field.text) == Look::Wild)
            {
                let quoted = words::quoted(&field.text);
                if field.text != "null"
                    && (allowed.contains(&field.text.as_str())
                        || allowed.contains(&quoted.as_str()))
                {
                    field.text = quoted;
                }
            }
        }
        let mut strips: Vec<Strip> = self.inputs.iter().map(|part| part.strip.clone()).collect();
        settle::wildcards(&mut strips, self.policy.feel == "FIRST");
        for (part, strip) in self.inputs.iter_mut().zip(strips) {
            part.strip = strip;
        }
    }

    fn empty_rule(&self, at: usize) -> Rule {
        let written = self.numbers.get(at).filter(|number| !number.is_empty());
        let number = written.and_then(|number| number.parse().ok());
        let name = written.filter(|_| number.is_none()).cloned();
        let annotations =
            self.annotations.iter().filter(|strip| !strip.fields[at].is_empty()).map(|strip| {
                let remark = &strip.fields[at].text;
                if labels::is_remarks(&strip.stub.text) {
                    remark.clone()
                } else {
                    format!("{}: {remark}", strip.stub.text)
                }
            });
        Rule {
            number: number.unwrap_or(at + 1),
            annotations: name.into_iter().chain(annotations).collect(),
            ..Rule::default()
        }
    }
}

/// In pyDMNrules, `Nuts in` asks whether an input that is a list holds `Nuts`. Each such question
/// becomes an input of its own.
fn split_memberships(part: Part) -> Vec<Part> {
    let member = |field: &Field| {
        let (value, holds) = match field.text.strip_suffix(" not in") {
            Some(value) => (value, false),
            None => (field.text.strip_suffix(" in")?, true),
        };
        let is_word = Look::of(value) == Look::Word && !value.contains([' ', ',']);
        Some((words::unquoted(value).or(is_word.then(|| value.to_owned()))?, holds))
    };
    let fields = &part.strip.fields;
    let mut values: Vec<String> =
        fields.iter().filter_map(member).map(|(value, _)| value).collect();
    let asks = |field: &Field| member(field).is_some() || Look::of(&field.text) == Look::Dash;
    // `Logged in` beside `Logged out` is a value.
    if values.is_empty() || !part.lists.is_empty() || !fields.iter().all(asks) {
        return vec![part];
    }
    values.sort();
    values.dedup();
    let question = |value: &String| {
        let mut strip = part.strip.clone();
        strip.label = Some(format!("{} contains {value}", strip.stub.text));
        strip.stub.text = format!("list contains({}, {})", strip.stub.text, words::quoted(value));
        for field in &mut strip.fields {
            let own = member(field).filter(|(own, _)| own == value);
            field.text = own.map_or("-".to_owned(), |(_, holds)| holds.to_string());
        }
        Part::from(strip)
    };
    values.iter().map(question).collect()
}
