//! `dectab explain`

use std::fmt::Write;
use std::path::Path;

use dectab_core::ids::{ColumnId, RowId};
use dectab_core::review::{Conduct, Exclusion, Explanation, Reviewed, Verdict, printable};
use serde_json::{Map, Value, json};

use crate::input::Input;
use crate::{Choice, Fallible, Format, Status, output};

pub fn run(path: &Path, inputs: &[String], choice: &Choice, format: Format) -> Fallible {
    let source = Input::read(path)?;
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
    Ok(Status::findings_if(last.is_none() && !explanation.is_excluded && !table.hits_all()))
}

fn text(table: &Reviewed, explanation: &Explanation) -> String {
    let Explanation { inputs, labels, verdicts, may_match_none, exclusions, is_excluded } =
        explanation;
    let name = |row: RowId| match &labels[row] {
        Some(label) => format!("\"{}\" (`{}`)", printable(label), inputs[row].0),
        None => format!("`{}`", inputs[row].0),
    };
    let mut text = String::new();
    for exclusion in exclusions {
        let says =
            if *is_excluded && exclusions.len() == 1 { "fails, so" } else { "may fail, and then" };
        let _ = writeln!(
            text,
            "`@assume {}` {says} no column runs\n    {}",
            exclusion.assumption,
            exclusion.line()
        );
    }
    if *is_excluded {
        return text;
    }
    for (index, verdict) in verdicts.iter_enumerated() {
        let (says, conduct) = match verdict {
            Verdict::Fires(conduct) => {
                (if table.hits_all() { "fires" } else { "is chosen" }.to_owned(), Some(conduct))
            }
            Verdict::Possible(conduct, open) if open.is_empty() && !exclusions.is_empty() => (
                "is possible, if the assumptions hold and no earlier column is chosen".to_owned(),
                Some(conduct),
            ),
            Verdict::Possible(conduct, open) if open.is_empty() => {
                ("is possible, if no earlier column is chosen".to_owned(), Some(conduct))
            }
            Verdict::Possible(conduct, open) => {
                let stubs: Vec<String> = open.iter().map(|&row| name(row)).collect();
                (format!("is possible, depending on {}", stubs.join(", ")), Some(conduct))
            }
            Verdict::Fails { row, cell } => {
                let stub = name(*row);
                let value = &inputs[*row].1;
                (
                    format!(
                        "fails: {stub} is {}, and it asks for {cell}",
                        value.as_deref().unwrap_or("-")
                    ),
                    None,
                )
            }
            Verdict::Excluded => ("is ruled out: assumptions exclude its cases".to_owned(), None),
            Verdict::Hidden if table.hits_all() => {
                ("is ruled out: an earlier column leaves the table".to_owned(), None)
            }
            Verdict::Hidden => ("is ruled out: earlier columns take its cases".to_owned(), None),
        };
        let _ = writeln!(text, "column {} {says}", table.column(index));
        let lines = conduct
            .map(|conduct| [conduct.binding_lines(), conduct.labelled_lines()].concat())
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
pub fn fired_json(table: &Reviewed, index: ColumnId, conduct: &Conduct) -> Value {
    let column = table.column(index);
    json!({
        "column": column.number,
        "name": column.name,
        "actions": conduct.actions,
        "results": conduct.results,
        "action_labels": conduct.action_labels,
        "result_labels": conduct.result_labels,
        "bindings": conduct.bindings,
    })
}

pub fn exclusion_json(exclusion: &Exclusion) -> Value {
    json!({ "assumption": exclusion.assumption, "else": exclusion.otherwise })
}

fn json(table: &Reviewed, explanation: &Explanation) -> Value {
    let Explanation { inputs, labels, verdicts, may_match_none, exclusions, is_excluded } =
        explanation;
    let mut chosen = Vec::new();
    let mut possible = Vec::new();
    let mut failed = Vec::new();
    for (index, verdict) in verdicts.iter_enumerated() {
        let failure = |row: Option<RowId>, cell: Option<&String>| {
            json!({
                "column": table.column(index).number,
                "name": table.column(index).name,
                "stub": row.map(|row| &inputs[row].0),
                "label": row.and_then(|row| labels[row].as_ref()),
                "cell": cell,
            })
        };
        match verdict {
            Verdict::Fires(conduct) => chosen.push(fired_json(table, index, conduct)),
            Verdict::Possible(conduct, _) => possible.push(fired_json(table, index, conduct)),
            Verdict::Fails { row, cell } => failed.push(failure(Some(*row), Some(cell))),
            Verdict::Hidden | Verdict::Excluded => failed.push(failure(None, None)),
        }
    }
    let labelled = inputs.iter().zip(labels).filter(|(_, label)| label.is_some());
    let labels: Map<String, Value> =
        labelled.map(|((stub, _), label)| (stub.clone(), json!(label))).collect();
    let inputs: Map<String, Value> =
        inputs.iter().map(|(stub, value)| (stub.clone(), json!(value))).collect();
    json!({
        "inputs": inputs,
        "labels": labels,
        "chosen": chosen,
        "possible": possible,
        "failed": failed,
        "may_match_none": may_match_none,
        "excluded_by": exclusions.iter().map(exclusion_json).collect::<Vec<_>>(),
        "is_excluded": is_excluded,
    })
}
