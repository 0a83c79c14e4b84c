//! Turns a decision table of the DMN standard into one of ours, whichever file it comes from.
//!
//! A rule becomes a column, an input a condition, and an output a `->` row:
//!
//! ```text
//!      Age     Fee            rule_1 rule_2  | @rule
//! 1    < 18    0       →      (< 18) (>= 18) | age: f64 as "Age"
//! 2    >= 18   5              0.0    5.0     | -> f64 as "Fee"
//! ```
//!
//! [`entries`] parses the [`feel`] and finds the [`variables`]. [`conditions`] and [`outputs`] make
//! the rows, and [`layout`] puts them together.

mod conditions;
mod entries;
mod enums;
mod feel;
mod layout;
mod outputs;
mod policy;
mod values;
mod variables;
mod written;

use super::imported::{Aggregator, Imported, Parameter, Remarks, Typed};
use conditions::Conditions;
use entries::Entries;
use enums::Enums;
use feel::Kind;
use layout::Layout;
use outputs::Output;
use policy::HitPolicy;
use variables::{Variable, rust_type};

pub use written::{Clause, Decision, Rule, Text};

pub fn convert(decision: &Decision) -> Result<Imported, String> {
    check_shape(decision)?;
    let policy = HitPolicy::of(decision)?;
    let mut remarks = Remarks::default();
    let mut entries = Entries::read(decision, &mut remarks)?;
    let variables = std::mem::take(&mut entries.variables);
    let read = |at| Output::read(decision, at, &entries, &variables, &mut remarks);
    let outputs: Vec<Output> = (0..decision.outputs.len()).map(read).collect::<Result<_, _>>()?;
    if matches!(policy, HitPolicy::Priority | HitPolicy::OutputOrder) {
        policy::sort_by_priority(decision, &outputs, &mut entries.rules, &mut remarks)?;
    }
    let conditions = Conditions::of(decision, &variables, &mut entries, &mut remarks)?;
    if entries.rules.is_empty() {
        return Err(decision.at(&decision.hit_policy, "no rule can match anything"));
    }
    let parts = layout::Parts {
        decision,
        policy,
        entries: &entries,
        variables: &variables,
        conditions: &conditions,
        outputs: &outputs,
    };
    let layout = Layout::of(&parts, &mut remarks)?;
    let sheet = layout.sheet(&parts, &Enums::default())?;
    check_aggregator(decision, policy, &outputs, &sheet.actions[0].stub)?;
    let enums = Enums::of(decision, &variables, &outputs);
    let typed = Typed {
        sheet: layout.sheet(&parts, &enums)?,
        parameters: variables.0.iter().map(|variable| parameter(variable, &enums)).collect(),
        enums: enums.all,
    };
    Ok(Imported {
        sheet,
        title: decision.title.clone(),
        result_names: outputs
            .iter()
            .map(|it| if it.name.is_empty() { &it.label } else { &it.name })
            .cloned()
            .collect(),
        aggregator: policy.aggregator(),
        typed: Some(typed),
        remarks,
    })
}

fn check_shape(decision: &Decision) -> Result<(), String> {
    let inputs = decision.inputs.len();
    let outputs = decision.outputs.len();
    for (count, what) in [(inputs, "input"), (outputs, "output"), (decision.rules.len(), "rule")] {
        if count == 0 {
            let cause =
                format!("a table needs an input, an output and a rule, and this one has no {what}");
            return Err(decision.at(&decision.hit_policy, &cause));
        }
    }
    let Some(rule) = decision
        .rules
        .iter()
        .find(|rule| (rule.inputs.len(), rule.outputs.len()) != (inputs, outputs))
    else {
        return Ok(());
    };
    let place = rule.inputs.iter().chain(&rule.outputs).next().unwrap_or(&decision.hit_policy);
    let cause = format!(
        "expected {inputs} input entries and {outputs} output entries in rule {}",
        rule.number
    );
    Err(decision.at(place, &cause))
}

fn check_aggregator(
    decision: &Decision,
    policy: HitPolicy,
    outputs: &[Output],
    stub: &str,
) -> Result<(), String> {
    let cause = match (policy.aggregator(), outputs) {
        (None, _) => return Ok(()),
        (_, [_, _, ..]) => "needs a table with one output".to_owned(),
        _ if stub.starts_with("-> Option<") => {
            "is not defined for an output that may be `null`".to_owned()
        }
        (Some(Aggregator::Sum), [only]) if !only.kind.is_number() => {
            format!("cannot add up {}", only.kind.plural())
        }
        (Some(Aggregator::Min | Aggregator::Max), [only]) if only.kind == Kind::Truth => {
            "cannot order booleans".to_owned()
        }
        _ => return Ok(()),
    };
    Err(decision.at(&decision.hit_policy, &format!("{} {cause}", policy.name())))
}

fn parameter(variable: &Variable, enums: &Enums) -> Parameter {
    let ty = enums.of_input(variable).map_or(variable.kind().rust(), |own| &own.name);
    let meaning = match &variable.label {
        Some(label) if *label != variable.written => format!("{label}: {}", variable.written),
        _ => variable.written.clone(),
    };
    let notation = variable.kind().notation().map(|notation| format!(", {notation}"));
    Parameter {
        name: variable.name.clone(),
        ty: rust_type(ty, variable.is_optional),
        meaning: meaning + &notation.unwrap_or_default(),
    }
}
