//! Files that others wrote. `DECTAB_CORPUS=folder cargo test -- --ignored` runs these.

use std::fs;

use dectab_testkit::corpus;
use serde_json::json;

use crate::Desk;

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
