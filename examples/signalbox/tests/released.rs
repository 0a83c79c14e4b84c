//! The release's scripts, stations and rules give what they gave. See `released/README.md`.

mod program;

use std::fs;

use dectab_testkit::released::{calls, folder, losses};
use serde_json::Value;
use yaml_rust2::{Yaml, YamlLoader};

/// What the program prints among the frozen files. It must exit with `code`.
#[track_caller]
fn printed(arguments: &str, code: i32) -> String {
    let words: Vec<&str> = arguments.split(' ').collect();
    let output = program::command(&words).current_dir(folder().join("signalbox")).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "signalbox {arguments}\n{errors}");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_kept(arguments: &str, released: &Value, now: &Value) {
    let lost = losses(released, now);
    assert!(lost.is_empty(), "signalbox {arguments}\n{}", lost.join("\n"));
}

fn as_json(yaml: &Yaml) -> Value {
    match yaml {
        Yaml::Hash(fields) => {
            fields.iter().map(|(name, value)| (name.as_str().unwrap(), as_json(value))).collect()
        }
        Yaml::Array(items) => items.iter().map(as_json).collect(),
        scalar => format!("{scalar:?}").into(),
    }
}

#[test]
fn scripts_and_the_recording_print_the_same() {
    for call in calls("signalbox/run.jsonl") {
        let lines = printed(&call.arguments, call.code).lines().collect();
        assert_kept(&call.arguments, &call.answer, &lines);
    }
}

#[test]
fn rules_keep_their_verdicts() {
    for call in calls("signalbox/check.jsonl") {
        let out = printed(&format!("{} --format json", call.arguments), call.code);
        if !call.answer.is_null() {
            assert_kept(&call.arguments, &call.answer, &serde_json::from_str(&out).unwrap());
        }
    }
}

#[test]
fn route_listings_keep_their_fields() {
    let read = |text: &str| as_json(&YamlLoader::load_from_str(text).unwrap()[0]);
    for (listing, station) in [
        ("ashby", "ashby.bahn"),
        ("brook", "brook.railml"),
        ("brook_extended", "brook.railml --extended"),
        ("junction", "junction.bahn"),
    ] {
        let arguments = format!("routes stations/{station} --format yaml");
        let path = folder().join(format!("signalbox/routes/{listing}.yaml"));
        let released = read(&fs::read_to_string(path).unwrap());
        assert_kept(&arguments, &released, &read(&printed(&arguments, 0)));
    }
}
