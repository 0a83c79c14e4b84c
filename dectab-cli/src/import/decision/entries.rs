//! Parses all entries of a table, and finds the variables that they use.

use super::feel::{self, Expression, Kind, Literal, Test};
use super::values::{Values, values_of};
use super::variables::{Variables, note_stale};
use super::written::{Clause, Decision, Text};
use crate::diagnostics;
use crate::import::imported::Remarks;

/// An entry, with its text for messages.
pub struct Entry<'a, T> {
    pub text: &'a Text,
    pub parsed: T,
}

pub struct ParsedRule<'a> {
    pub number: usize,
    pub tests: Vec<Entry<'a, Test>>,
    pub outputs: Vec<Entry<'a, Expression>>,
    pub annotations: &'a [String],
}

pub struct Entries<'a> {
    pub variables: Variables,
    /// How many of those are the table's own inputs.
    pub inputs: usize,
    pub rules: Vec<ParsedRule<'a>>,
    /// For each output.
    pub defaults: Vec<Option<Entry<'a, Expression>>>,
}

impl Decision {
    /// What FEEL calls each input.
    fn input_names(&self) -> Vec<String> {
        let name = |(at, input): (usize, &Clause)| {
            let names = [Some(&input.name.feel), input.label.as_ref()];
            let name = names.into_iter().flatten().find(|name| !name.trim().is_empty());
            name.map_or(format!("input {}", at + 1), |name| tidy(name))
        };
        self.inputs.iter().enumerate().map(name).collect()
    }

    /// The values of a list of allowed ones, and their kind. `None` if it allows all.
    pub(super) fn allowed(
        &self,
        list: Option<&Text>,
    ) -> Result<Option<(Values, Vec<Literal>)>, String> {
        let Some(list) = list else { return Ok(None) };
        let test =
            feel::unary_tests(&list.feel, "?", &[]).map_err(|cause| self.at(list, &cause))?;
        let is_plain = |(left, right): &(&Expression, &Expression)| {
            matches!(left, Expression::Name(_)) && right.literal().is_some()
        };
        if !test.comparisons().iter().all(is_plain) {
            return Err(
                self.at(list, "allowed values must be values and ranges, with `?` on the left")
            );
        }
        let literals =
            test.comparisons().into_iter().filter_map(|(_, right)| right.literal().cloned());
        let literals: Vec<Literal> = literals.collect();
        let values = values_of(&test).map_err(|cause| self.at(list, &cause))?;
        Ok((!literals.is_empty()).then_some((values, literals)))
    }
}

/// One space between words, outside strings.
fn tidy(feel: &str) -> String {
    if feel.contains('"') {
        feel.trim().to_owned()
    } else {
        feel.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl<'a> Entries<'a> {
    pub fn read(decision: &'a Decision, remarks: &mut Remarks) -> Result<Self, String> {
        let names = decision.input_names();
        let mut variables = Variables::default();
        for (name, input) in names.iter().zip(&decision.inputs) {
            variables.add(
                name,
                input.label.as_deref(),
                input.type_name.as_deref().and_then(Kind::of_name),
            );
        }
        let inputs = variables.0.len();
        let own = variables.0.iter().filter(|variable| !variable.is_computed());
        let mut known: Vec<String> = own.map(|variable| variable.written.clone()).collect();
        known.extend(decision.variables.iter().map(|(name, _)| tidy(name)));
        known.retain(|name| name.starts_with(|first: char| first.is_alphabetic() || first == '_'));

        let output = |text: &'a Text| {
            let parsed =
                feel::expression(&text.feel, &known).map_err(|cause| decision.at(text, &cause))?;
            Ok::<_, String>(Entry { text, parsed })
        };
        let test = |(text, name): (&'a Text, &String)| {
            let parsed = feel::unary_tests(&text.feel, name, &known)
                .map_err(|cause| decision.at(text, &cause))?;
            if may_group_thousands(&text.feel) {
                let doubt = format!(
                    "`{}` is read as a list, since FEEL has no commas in numbers",
                    text.feel.trim()
                );
                diagnostics::warn(&decision.at(text, &doubt));
            }
            Ok::<_, String>(Entry { text, parsed })
        };
        let mut rules = Vec::new();
        for rule in &decision.rules {
            rules.push(ParsedRule {
                number: rule.number,
                tests: rule.inputs.iter().zip(&names).map(test).collect::<Result<_, _>>()?,
                outputs: rule.outputs.iter().map(output).collect::<Result<_, _>>()?,
                annotations: &rule.annotations,
            });
        }
        let defaults = decision.outputs.iter().map(|clause| {
            clause
                .default
                .as_ref()
                .filter(|text| !text.feel.trim().is_empty())
                .map(output)
                .transpose()
        });
        let mut entries =
            Self { variables, inputs, rules, defaults: defaults.collect::<Result<_, _>>()? };
        entries.find_kinds(decision)?;
        entries.add_allowed(decision, &names, remarks)?;
        for variable in &entries.variables.0 {
            note_stale(&variable.written, variable.declared, variable.kind(), remarks);
        }
        Ok(entries)
    }

    fn find_kinds(&mut self, decision: &Decision) -> Result<(), String> {
        let tests = || self.rules.iter().flat_map(|rule| &rule.tests);
        let sides = || {
            tests()
                .flat_map(|test| test.parsed.comparisons())
                .flat_map(|(left, right)| [left, right])
        };
        let outputs = || {
            self.rules.iter().flat_map(|rule| &rule.outputs).chain(self.defaults.iter().flatten())
        };
        for name in
            sides().chain(outputs().map(|output| &output.parsed)).flat_map(Expression::names)
        {
            let declared = decision.variables.iter().find(|(own, _)| tidy(own) == name);
            let declared = declared.and_then(|(_, ty)| ty.as_deref());
            if let Some(ty @ ("list" | "context")) = declared {
                let cause = format!("`{name}` is a {ty}, which a table's cell cannot say");
                return Err(decision.at(&decision.hit_policy, &cause));
            }
            self.variables.add(name, None, declared.and_then(Kind::of_name));
        }
        let mut computed = Vec::new();
        for test in tests() {
            for (left, right) in test.parsed.comparisons() {
                for (one, other) in [(left, right), (right, left)] {
                    match other.literal() {
                        Some(literal) if matches!(one, Expression::Name(_)) => {
                            self.variables
                                .meet(one, literal)
                                .map_err(|cause| decision.at(test.text, &cause))?;
                        }
                        _ => computed.push((one, other)),
                    }
                }
            }
        }
        for (one, other) in computed {
            self.variables.compute(one, self.variables.kind_of(other));
        }
        for (at, clause) in decision.outputs.iter().enumerate() {
            let own = || self.rules.iter().map(|rule| &rule.outputs[at]).chain(&self.defaults[at]);
            let declared = clause.type_name.as_deref().and_then(Kind::of_name);
            let kind = own().find_map(|output| self.variables.kind_of(&output.parsed)).or(declared);
            own().for_each(|output| self.variables.compute(&output.parsed, kind));
        }
        Ok(())
    }

    fn add_allowed(
        &mut self,
        decision: &Decision,
        names: &[String],
        remarks: &mut Remarks,
    ) -> Result<(), String> {
        for (at, (name, input)) in names.iter().zip(&decision.inputs).enumerate() {
            let Some((allowed, literals)) = decision.allowed(input.allowed.as_ref())? else {
                continue;
            };
            let subject = Expression::Name(name.clone());
            for literal in &literals {
                let list = input.allowed.as_ref().unwrap_or(&input.name);
                self.variables
                    .meet(&subject, literal)
                    .map_err(|cause| decision.at(list, &cause))?;
            }
            let variable = self.variables.add(name, None, None);
            for Entry { text, parsed } in self.rules.iter().map(|rule| &rule.tests[at]) {
                let is_plain = parsed
                    .comparisons()
                    .iter()
                    .all(|(left, right)| **left == subject && right.literal().is_some());
                variable.may_be_enum &= is_plain;
                let values = values_of(parsed).ok().filter(|_| is_plain);
                if let Some(stray) = values.and_then(|values| values.stray(&allowed)) {
                    variable.may_be_enum = false;
                    let cause =
                        format!("`{stray}` is outside the values that the input `{name}` allows");
                    remarks.faults.push(decision.at(text, &cause));
                }
            }
            variable.allowed = Some(variable.allowed.take().unwrap_or(Values::ALL).and(allowed));
        }
        Ok(())
    }
}

/// Such as `< 1,500` or `1,000`, and not `200,404`.
fn may_group_thousands(feel: &str) -> bool {
    let compares = feel.trim_start().starts_with(['<', '>']);
    let is_group = |(before, after): (&str, &str)| {
        before.ends_with(|last: char| last.is_ascii_digit())
            && after.bytes().take_while(u8::is_ascii_digit).count() == 3
            && (compares || after.starts_with('0'))
    };
    !feel.contains('"') && feel.split(',').zip(feel.split(',').skip(1)).any(is_group)
}
