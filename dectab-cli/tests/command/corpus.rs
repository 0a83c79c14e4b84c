//! Files that others wrote. `DECTAB_CORPUS=folder cargo test -- --ignored` runs these.

use std::fs;

use dectab_io::xml::{self, Node, children};
use dectab_testkit::corpus;
use serde_json::json;

use crate::{Desk, each};

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn check_finds_exactly_the_known_faults() {
    let desk = Desk::with(&[]);
    for (name, path) in corpus::tables("faulty") {
        let report = desk.run_words(["check", "--format=json", path.to_str().unwrap()]).json();
        let of = |kind: &'static str| {
            report["findings"]
                .as_array()
                .unwrap()
                .iter()
                .filter(move |finding| finding["kind"] == kind)
        };
        let dead = of("dead").flat_map(|finding| finding["columns"].as_array().unwrap());
        let mut dead: Vec<usize> = dead.map(|number| number.to_string().parse().unwrap()).collect();
        dead.sort_unstable();
        assert_eq!((of("gap").count() == 1, dead), corpus::faults(&name), "{name}");
    }
    assert_eq!(
        desk.run_words(["check", corpus::folder().unwrap().join("tables").to_str().unwrap()]).code,
        0
    );
}

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn diff_finds_one_changed_cell_in_apex5() {
    let table = fs::read_to_string(corpus::folder().unwrap().join("tables/apex5.dt")).unwrap();
    let at = table.len() / 2 + table[table.len() / 2..].find("y ").unwrap();
    let desk = Desk::with(&[
        ("old.dt", &table),
        ("new.dt", &format!("{}n{}", &table[..at], &table[at + 1..])),
    ]);
    desk.run("diff old.dt old.dt", 0);
    let change = &desk.json("diff old.dt new.dt", 1)["tables"][0]["changes"][0];
    let inputs = change["case"]
        .as_object()
        .unwrap()
        .iter()
        .map(|(stub, cell)| format!(" {stub}={}", if cell == "y" { "y" } else { "n" }));
    let inputs = inputs.collect::<Vec<_>>().concat();
    for side in ["old", "new"] {
        let result =
            &desk.json(&format!("explain {side}.dt{inputs}"), 0)["chosen"][0]["results"][0];
        assert_eq!(change[side], json!([format!("-> {}", result.as_str().unwrap())]));
    }
    assert_ne!(change["old"], change["new"]);
}

fn values<'a>(node: Node<'a, '_>) -> Vec<&'a str> {
    node.descendants()
        .filter(|node| node.tag_name().name() == "value")
        .filter_map(|value| value.text())
        .collect()
}

#[test]
#[ignore = "needs DECTAB_CORPUS"]
fn every_dmn_model_gives_the_results_of_its_test_cases() {
    let paths = fs::read_dir(corpus::folder().unwrap().join("dmn"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let models: Vec<_> = paths.filter(|path| path.extension().unwrap() == "dmn").collect();
    assert_eq!(models.len(), 9);
    for model in models {
        let desk = Desk::with(&[]);
        let model = model.to_str().unwrap();
        let import = desk.run_words(["import", model, "-o", "a.dt"]);
        assert!(import.code < 2, "{}", import.errors);
        let tests = fs::read_to_string(model.replace(".dmn", "-test-01.xml")).unwrap();
        for case in children(xml::parse(&tests).unwrap().root_element(), "testCase") {
            let inputs: Vec<String> = children(case, "inputNode")
                .map(|input| format!("{}={}", input.attribute("name").unwrap(), values(input)[0]))
                .collect();
            let answer = desk
                .run_words(
                    ["explain", "--format=json", "a.dt"]
                        .into_iter()
                        .chain(inputs.iter().map(String::as_str)),
                )
                .json();
            let results: Vec<Vec<String>> =
                serde_json::from_value(each(&answer["chosen"], "results")).unwrap();
            let mut results: Vec<String> =
                results.concat().iter().map(|result| result.trim_matches('"').to_owned()).collect();
            if import.errors.contains("SUM") {
                results = vec![
                    results
                        .iter()
                        .map(|result| result.parse::<f64>().unwrap())
                        .sum::<f64>()
                        .to_string(),
                ];
            }
            assert_eq!(
                results,
                values(children(case, "resultNode").next().unwrap()),
                "{model} {inputs:?}"
            );
        }
    }
}
