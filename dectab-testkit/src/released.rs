//! The frozen files in `released/v1`, and what it means to keep a released answer.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

/// The fields that are written for people, and may be worded anew.
const PROSE: [&str; 3] = ["message", "help", "notes"];

/// The folder of the frozen files.
pub fn folder() -> PathBuf {
    crate::workspace().join("released/v1")
}

/// Each file below `folder`, as its path from there with `/`, and its bytes. They are sorted.
pub fn files(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            let inner = files(&entry.path()).into_iter();
            found.extend(inner.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        } else {
            found.push((name, fs::read(entry.path()).unwrap()));
        }
    }
    assert!(!found.is_empty(), "{} is empty", folder.display());
    found.sort();
    found
}

/// One run of a released program.
pub struct Call {
    /// Its words, with a space between them.
    pub arguments: String,
    /// Its exit code.
    pub code: i32,
    /// What it printed, or `null` for nothing.
    pub answer: Value,
}

/// The calls in a frozen file, which has one on each line.
pub fn calls(path: &str) -> Vec<Call> {
    let call = |line| {
        let mut fields: Value = serde_json::from_str(line).unwrap();
        Call {
            arguments: fields["arguments"].as_str().unwrap().to_owned(),
            code: fields["code"].as_i64().unwrap().try_into().unwrap(),
            answer: fields["answer"].take(),
        }
    };
    let text = fs::read_to_string(folder().join(path)).unwrap();
    assert!(!text.is_empty(), "`{path}` is empty");
    text.lines().map(call).collect()
}

/// What `now` has lost or changed of a `released` answer, a line for each. New fields are no loss.
pub fn losses(released: &Value, now: &Value) -> Vec<String> {
    losses_at("answer", released, now)
}

fn losses_at(place: &str, released: &Value, now: &Value) -> Vec<String> {
    match (released, now) {
        (Value::Object(released), Value::Object(now)) => {
            let of_field = |(name, released): (&String, &Value)| match now.get(name) {
                None => vec![format!("{place}.{name} is gone")],
                Some(now) if PROSE.contains(&name.as_str()) && is_reworded(released, now) => vec![],
                Some(now) => losses_at(&format!("{place}.{name}"), released, now),
            };
            released.iter().flat_map(of_field).collect()
        }
        (Value::Array(released), Value::Array(now)) if released.len() == now.len() => {
            let of_item =
                |index| losses_at(&format!("{place}[{index}]"), &released[index], &now[index]);
            (0..released.len()).flat_map(of_item).collect()
        }
        _ if released == now => vec![],
        _ => vec![format!("{place} was {released}, and is {now}")],
    }
}

/// Prose keeps its type, except that a text may come where there was none.
fn is_reworded(released: &Value, now: &Value) -> bool {
    match (released, now) {
        (Value::Null | Value::String(_), Value::String(_)) => true,
        (Value::Array(_), Value::Array(texts)) => texts.iter().all(Value::is_string),
        _ => false,
    }
}
