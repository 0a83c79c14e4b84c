//! `dectab cases`

use std::path::Path;

use dectab_core::ids::{IndexVec, RowId};
use dectab_core::review::{Purpose, TestCase};
use serde_json::{Map, Value, json};

use crate::explain::{exclusion_json, fired_json};
use crate::input::Input;
use crate::{Choice, Fallible, Format, Status, output};

pub fn run(path: &Path, choice: &Choice, format: Format) -> Fallible {
    let source = Input::read(path)?;
    let table = source.table(choice)?.reviewed;
    let cases = table
        .test_cases()
        .map_err(|_| "this table is too hard to solve within the solver's budget")?;
    let stubs: IndexVec<RowId, String> = table.rows().into_iter().map(|row| row.stub).collect();
    let purpose = |case: &TestCase| match case.purpose {
        Purpose::Column(_) => ("column", None),
        Purpose::Boundary(row) => ("boundary", Some(&stubs[row])),
        Purpose::Influence(row) => ("pair", Some(&stubs[row])),
        Purpose::Assumption => ("assumption", None),
    };
    let as_json = |case: &TestCase| {
        let inputs: Map<String, Value> =
            stubs.iter().cloned().zip(case.inputs.iter().map(|value| json!(value))).collect();
        let chosen: Vec<Value> = case
            .fired
            .iter()
            .map(|(column, conduct)| fired_json(table, *column, conduct))
            .collect();
        json!({
            "purpose": purpose(case).0,
            "stub": purpose(case).1,
            "inputs": inputs,
            "chosen": chosen,
            "excluded_by": case.exclusion.iter().map(exclusion_json).collect::<Vec<_>>(),
        })
    };
    let as_row = |case: &TestCase| {
        let why = match case.purpose {
            Purpose::Column(column) => format!("column {}", table.column(column).number),
            Purpose::Assumption => "assumption".to_owned(),
            Purpose::Boundary(row) | Purpose::Influence(row) => {
                format!("{} for {}", purpose(case).0, stubs[row])
            }
        };
        let fired = case.fired.iter().map(|(column, conduct)| {
            let lines = [conduct.binding_lines(), conduct.lines()].concat();
            format!(
                "column {}: {}",
                table.column(*column),
                if lines.is_empty() { "no action".to_owned() } else { lines.join("; ") }
            )
        });
        let outcome = if let Some(exclusion) = &case.exclusion {
            format!("`@assume {}` fails: {}", exclusion.assumption, exclusion.line())
        } else if case.fired.is_empty() {
            "no column".to_owned()
        } else {
            fired.collect::<Vec<_>>().join(", ")
        };
        [&[why][..], &case.inputs.raw, &[outcome]].concat()
    };
    match format {
        Format::Json => {
            output::print_json(&json!({ "cases": cases.iter().map(as_json).collect::<Vec<_>>() }))?;
        }
        Format::Text => {
            let heading = [&["test".to_owned()][..], &stubs.raw, &["expected".to_owned()]].concat();
            output::print(&output::aligned(
                &[heading].into_iter().chain(cases.iter().map(as_row)).collect::<Vec<_>>(),
                2,
            ))?;
        }
    }
    Ok(Status::Fine)
}
