//! Assumptions and properties as sentences.

use super::deeds::action_name;
use super::inputs::of_formula;
use super::values::Reading;
use super::words::{code, is_among, label, printable, sentence};
use crate::table::{ActionKind, Assumption, Claim, Property, Statement, Subject, Table};

pub fn assumptions(table: &Table) -> Vec<String> {
    let of_cases = table.assumptions.iter().map(|assumption| of_assumption(table, assumption));
    let of_constants = table.axioms.iter().map(|axiom| {
        let relation = axiom.comparison.as_ref().map(|([(left, _), (right, _)], operator)| {
            let right = Reading::of(&format!("{operator} {}", right.text));
            format!("{} is {}", printable(&left.text), right.predicate(true))
        });
        let claim = relation.unwrap_or_else(|| format!("{} is true", code(&axiom.code.text)));
        format!("The compiler checks that {claim}.")
    });
    of_cases.chain(of_constants).collect()
}

fn of_assumption(table: &Table, assumption: &Assumption) -> String {
    let otherwise = match &assumption.otherwise {
        Some(statement) => format!("{} runs", code(&statement.code.text)),
        None => "the program panics".to_owned(),
    };
    // As it is written, `!(a && b)` tells of what must not be.
    if assumption.text.starts_with("!(") {
        let excluded = of_formula(table, &table.not(assumption.holds.clone()));
        format!("It must not be that {excluded}. If it is, no rule applies, and {otherwise}.")
    } else {
        let holds = of_formula(table, &assumption.holds);
        format!("It must be that {holds}. If not, no rule applies, and {otherwise}.")
    }
}

pub fn of_property(table: &Table, property: &Property) -> String {
    let claim = match &property.claim {
        Claim::Runs(statement) => runs(table, statement, property.is_always),
        Claim::Has(subject, _) => has(table, *subject, property),
    };
    if property.premise.is_true() {
        return sentence(&claim);
    }
    format!("When {}, then {claim}.", of_formula(table, &property.premise))
}

fn runs(table: &Table, statement: &Statement, is_always: bool) -> String {
    let how_often = if is_always { "always" } else { "never" };
    let mut rows = table.actions.iter().filter(|action| {
        matches!(&action.kind, ActionKind::Run(own) if own.code.text == statement.code.text)
    });
    match rows.find_map(|action| label(action.label.as_ref())) {
        // In quotes, since "never" before "stop and wait" could be read in two ways.
        Some(label) => format!("the step \"{label}\" is {how_often} taken"),
        None => format!("{} {how_often} runs", code(&statement.code.text)),
    }
}

fn has(table: &Table, subject: Subject, property: &Property) -> String {
    let (Subject::Place(action) | Subject::Result(action)) = subject;
    let name = action_name(table, action);
    let Some(values) = comparison(table, subject, &property.text).map(Reading::of) else {
        return format!("{} holds", code(&property.text));
    };
    let is_bool = table.actions[action].ty().is_some_and(|ty| ty.name == "bool");
    let listed = match values.listed() {
        truth if is_bool && is_among(&truth, "y t") => "true".to_owned(),
        truth if is_bool && is_among(&truth, "n f") => "false".to_owned(),
        listed => listed,
    };
    let (how_often, but) = match (property.is_always, values.is_negated) {
        (true, false) => ("always", ""),
        (false, true) => ("never", "anything but "),
        (true, true) | (false, false) => ("never", ""),
    };
    match subject {
        Subject::Place(_) => format!("{name} {how_often} ends up {but}{listed}"),
        Subject::Result(_) if table.hits_all() => {
            format!("{name} {how_often} includes {but}{listed}")
        }
        // The name is a clause in quotes.
        Subject::Result(_) if name.starts_with('"') && but.is_empty() && is_bool => {
            format!("it is {how_often} {listed} that {name}")
        }
        Subject::Result(_) => format!("{name} is {how_often} {but}{listed}"),
    }
}

/// The `== Stop` of `@never result == Stop`.
fn comparison<'a>(table: &Table, subject: Subject, text: &'a str) -> Option<&'a str> {
    let (_, claim) = text.split_once(' ')?;
    let rest = match subject {
        Subject::Place(action) => claim.strip_prefix(&table.actions[action].target()?.code.text)?,
        Subject::Result(_) => claim
            .strip_prefix("result")?
            .trim_start_matches(|sign: char| sign == '.' || sign.is_ascii_digit()),
    };
    Some(rest.trim_start()).filter(|rest| rest.starts_with(['=', '!', '<', '>']))
}
