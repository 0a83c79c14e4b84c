//! `dectab explain`

use std::fmt::Write;
use std::path::Path;

use dectab_core::review::{Effects, Explanation, Reviewed, Verdict};
use serde_json::{Map, Value, json};

use crate::input::Source;
use crate::{Choice, Format, Outcome, Status, output};

pub fn run(path: &Path, inputs: &[String], choice: &Choice, format: Format) -> Outcome {
    let source = Source::read(path)?;
    let table = source.table(choice)?.reviewed;
    let mut explanation = table.explain(inputs)?;
    let can_fire = |verdict: &Verdict| matches!(verdict, Verdict::Fires(_) | Verdict::Possible(..));
    let last = explanation.verdicts.iter().rposition(can_fire);
    if let (Some(last), false) = (last, table.hits_all()) {
        explanation.verdicts.truncate(last + 1);
    }
    match format {
        Format::Text => output::print(&text(table, &explanation))?,
        Format::Json => output::print_json(&json(table, &explanation))?,
    }
    Ok(Status::findings_if(last.is_none() && !table.hits_all()))
}

fn text(
    table: &Reviewed,
    Explanation { inputs, verdicts, may_match_none }: &Explanation,
) -> String {
    let mut text = String::new();
    for (index, verdict) in verdicts.iter().enumerate() {
        let (says, effects) = match verdict {
            Verdict::Fires(effects) => {
                (if table.hits_all() { "fires" } else { "is chosen" }.to_owned(), Some(effects))
            }
            Verdict::Possible(effects, open) if open.is_empty() => {
                ("is possible, if no earlier column is chosen".to_owned(), Some(effects))
            }
            Verdict::Possible(effects, open) => {
                let stubs: Vec<String> =
                    open.iter().map(|&row| format!("`{}`", inputs[row].0)).collect();
                (format!("is possible, depending on {}", stubs.join(", ")), Some(effects))
            }
            Verdict::Fails { row, cell } => {
                let (stub, value) = &inputs[*row];
                (
                    format!(
                        "fails: `{stub}` is {}, and it asks for {cell}",
                        value.as_deref().unwrap_or("-")
                    ),
                    None,
                )
            }
            Verdict::Hidden => ("is ruled out: earlier columns take its cases".to_owned(), None),
        };
        let _ = writeln!(text, "column {} {says}", table.column(index));
        let lines = effects
            .map(Effects::lines)
            .map(|lines| if lines.is_empty() { vec!["(no action)".to_owned()] } else { lines });
        for line in lines.into_iter().flatten() {
            let _ = writeln!(text, "    {line}");
        }
    }
    let is_possible = verdicts.iter().any(|verdict| matches!(verdict, Verdict::Possible(..)));
    text + match (*may_match_none, table.hits_all(), is_possible) {
        (true, false, false) => "no column matches: the table has a gap\n",
        (true, false, true) => "in some of these cases no column matches: the table has a gap\n",
        (true, true, false) => "no column fires\n",
        _ => "",
    }
}

/// A column and what it does.
pub fn fired_json(table: &Reviewed, index: usize, effects: &Effects) -> Value {
    let column = table.column(index);
    json!({ "column": column.number, "name": column.name, "actions": effects.actions, "results": effects.results })
}

fn json(table: &Reviewed, Explanation { inputs, verdicts, may_match_none }: &Explanation) -> Value {
    let mut chosen = Vec::new();
    let mut possible = Vec::new();
    let mut failed = Vec::new();
    for (index, verdict) in verdicts.iter().enumerate() {
        let failure = |stub: Option<&String>, cell: Option<&String>| json!({ "column": index + 1, "name": table.column(index).name, "stub": stub, "cell": cell });
        match verdict {
            Verdict::Fires(effects) => chosen.push(fired_json(table, index, effects)),
            Verdict::Possible(effects, _) => possible.push(fired_json(table, index, effects)),
            Verdict::Fails { row, cell } => failed.push(failure(Some(&inputs[*row].0), Some(cell))),
            Verdict::Hidden => failed.push(failure(None, None)),
        }
    }
    let inputs: Map<String, Value> =
        inputs.iter().map(|(stub, value)| (stub.clone(), json!(value))).collect();
    json!({ "inputs": inputs, "chosen": chosen, "possible": possible, "failed": failed, "may_match_none": may_match_none })
}
