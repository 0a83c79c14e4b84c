//! `dectab diff`

mod undecided;

use std::fmt::Write;
use std::path::Path;

use dectab_core::review::{Change, Diff};
use serde_json::{Map, Value, json};

use crate::input::{Input, Understood};
use crate::{Choice, Fallible, Format, Status, output};

struct Compared<'a> {
    title: &'a str,
    /// Which file lacks the table, or else how its versions differ.
    diff: Result<Diff, &'static str>,
    notes: Vec<String>,
}

pub fn run(old: &Path, new: &Path, choice: &Choice, format: Format) -> Fallible {
    let old = Input::read(old)?;
    let new = Input::read(new)?;
    let old_stand_ins = undecided::stand_ins(&old, choice)?;
    let new_stand_ins = undecided::stand_ins(&new, choice)?;
    let olds = undecided::tables(&old, &old_stand_ins)?;
    let news = undecided::tables(&new, &new_stand_ins)?;
    // Tables are paired by name, and those without one in their order.
    let key = |tables: &[Understood], index: usize| match &tables[index].listing.name {
        _ if olds.len() == 1 && news.len() == 1 => Err(0),
        Some(name) => Ok(name.clone()),
        None => Err(tables[..index].iter().filter(|table| table.listing.name.is_none()).count()),
    };
    let mut unpaired: Vec<_> =
        news.iter().enumerate().map(|(index, table)| (key(&news, index), table)).collect();
    let mut all = Vec::new();
    for (index, before) in olds.iter().enumerate() {
        let after = unpaired
            .iter()
            .position(|(other, _)| *other == key(&olds, index))
            .map(|at| unpaired.remove(at).1);
        all.push(match after {
            Some(after) => Compared {
                title: &after.title,
                diff: Ok(undecided::reworded(before.reviewed.diff(after.reviewed)?)),
                notes: notes(before, after),
            },
            None => Compared { title: &before.title, diff: Err("removed"), notes: Vec::new() },
        });
    }
    all.extend(unpaired.into_iter().map(|(_, table)| Compared {
        title: &table.title,
        diff: Err("added"),
        notes: Vec::new(),
    }));

    let is_same = all.iter().all(Compared::is_same);
    match format {
        Format::Text => {
            output::print(&all.iter().map(Compared::text).collect::<Vec<_>>().join("\n"))?;
        }
        Format::Json => output::print_json(
            &json!({ "same": is_same, "tables": all.iter().map(Compared::json).collect::<Vec<_>>() }),
        )?,
    }
    Ok(Status::findings_if(!is_same))
}

/// What changed besides the outcomes.
fn notes(old: &Understood, new: &Understood) -> Vec<String> {
    let lines = |table: &Understood| -> Vec<String> {
        let proofs = table.sheet.directives.iter().filter(|line| !line.starts_with("@e"));
        // With a protocol, a label may be a message.
        let rows = table.sheet.conditions.iter().chain(&table.sheet.actions);
        let rows = rows.filter(|row| table.reviewed.is_message(row.stub_and_label().1.as_deref()));
        let messages = rows.map(|row| &row.stub);
        table.sheet.options.iter().chain(proofs).chain(messages).cloned().collect()
    };
    let only = |one: &Understood, other: &Understood, verb: &str| -> Vec<String> {
        let others = lines(other);
        lines(one)
            .iter()
            .filter(|line| !others.contains(line))
            .map(|line| format!("`{line}` was {verb}"))
            .collect()
    };
    let shared = |one: &Understood, other: &Understood| -> Vec<String> {
        let stubs = one.sheet.actions.iter().map(|row| row.stub_and_label().0.to_owned());
        stubs
            .filter(|stub| other.sheet.actions.iter().any(|row| row.stub_and_label().0 == stub))
            .collect()
    };
    let order = (shared(old, new) != shared(new, old))
        .then(|| "the rows below the line stand in another order".to_owned());
    let others = order.into_iter().chain(undecided::note(new.sheet)).collect();
    [only(old, new, "removed"), only(new, old, "added"), others].concat()
}

impl Compared<'_> {
    fn is_same(&self) -> bool {
        self.diff
            .as_ref()
            .is_ok_and(|diff| diff.changes.is_empty() && diff.hooks.iter().all(Vec::is_empty))
    }

    fn text(&self) -> String {
        let mut text = match &self.diff {
            Err(fate) => format!("{}: the table was {fate}\n", self.title),
            Ok(_) if self.is_same() => {
                format!("{}: proved that no case has another outcome\n", self.title)
            }
            Ok(diff) => format!("{}: the outcome changed\n{}", self.title, changes(diff)),
        };
        for note in &self.notes {
            let _ = writeln!(text, "note: {note}");
        }
        text
    }

    fn json(&self) -> Value {
        let (diff, status) = match &self.diff {
            Ok(diff) => (Some(diff), if self.is_same() { "same" } else { "changed" }),
            Err(fate) => (None, *fate),
        };
        let changes = diff.iter().flat_map(|diff| {
            diff.changes.iter().zip(&diff.cases.columns).map(|(change, cells)| {
                let case: Map<String, Value> = diff
                    .cases
                    .stubs
                    .iter()
                    .cloned()
                    .zip(cells.iter().map(|cell| json!(cell)))
                    .collect();
                json!({ "case": case, "old": change.old, "new": change.new })
            })
        });
        json!({
            "table": self.title,
            "status": status,
            "changes": changes.collect::<Vec<_>>(),
            "has_more": diff.is_some_and(|diff| diff.has_more),
            "removed_hooks": diff.map_or(&[][..], |diff| &diff.hooks[0]),
            "added_hooks": diff.map_or(&[][..], |diff| &diff.hooks[1]),
            "notes": self.notes,
        })
    }
}

fn changes(diff: &Diff) -> String {
    let mut text = String::new();
    if !diff.changes.is_empty() {
        let row = |cells: Vec<String>, stub: &str| {
            [vec!["   ".to_owned()], cells, vec![format!("| {stub}")]].concat()
        };
        let mut rows = vec![row(
            (1..=diff.changes.len()).map(|number| format!("#{number}")).collect(),
            "case",
        )];
        for (index, stub) in diff.cases.stubs.iter().enumerate() {
            let cells: Vec<String> =
                diff.cases.columns.iter().map(|column| column[index].clone()).collect();
            if cells.iter().any(|cell| cell != "-") {
                rows.push(row(cells, stub));
            }
        }
        let _ = writeln!(text, "\n{}", output::aligned(&rows, 1));
    }
    for (index, Change { old, new }) in diff.changes.iter().enumerate() {
        let outcome = |lines: &Option<Vec<String>>| match lines.as_deref() {
            None => "no column matches".to_owned(),
            Some([]) => "nothing".to_owned(),
            Some(lines) => lines.join("; "),
        };
        let _ = writeln!(
            text,
            "    {:3} was: {}\n        now: {}",
            format!("#{}", index + 1),
            outcome(old),
            outcome(new)
        );
    }
    if diff.has_more {
        text.push_str("note: more cases may have changed than these\n");
    }
    for (hooks, verb) in diff.hooks.iter().zip(["removed", "added"]) {
        for hook in hooks {
            let _ = writeln!(text, "    `{hook}` was {verb}");
        }
    }
    text
}
