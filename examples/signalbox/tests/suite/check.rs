//! `check`, and the other commands on railML.

use crate::program::{Folder, Panel, corpus_station, next_news, signalbox};
use serde_json::{Value, json};

const BROOK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/stations/brook.railml");

fn check(station: &str, rules: &str, flags: &[&str]) -> crate::program::Run {
    let folder = Folder::new();
    signalbox(
        &[&["check", station, "--rules", &folder.write("own.rules", rules)], flags].concat(),
        "",
    )
}

fn violations(station: &str, rules: &str) -> Value {
    serde_json::from_str::<Value>(&check(station, rules, &["--format=json"]).out).unwrap()["violations"].take()
}

#[test]
fn the_exit_code_follows_the_modality() {
    for (rule, code, text) in [
        (
            "A signal must have height at most 5 m.",
            1,
            "error [line 1]: signal B has height 5.2 m\n",
        ),
        ("A signal should have height at most 5 m.", 0, "warning [line 1]: signal B"),
        ("A signal must have height at most 6 m.", 0, "of 1 rule, 1 passed and 0"),
        ("A balise must have a name.", 0, "applies to no object: A balise"),
        ("A signal must have\nhieght 4 m.", 2, "own.rules:2:1"),
        ("# nothing", 2, "holds no rule"),
    ] {
        let run = check(BROOK, rule, &[]);
        let all = run.out + &run.errors;
        assert!(run.code == code && all.contains(text), "{rule}: {all}");
    }
    assert_eq!(signalbox(&["check"], "").code, 0);
}

#[test]
fn json_traces_each_violation() {
    let sentence = "The distance from an axle counter to another must be at least 21 m.";
    let expected = json!([{
        "rule": "R7", "severity": "error", "objects": ["d4", "d5"], "distance": 18.0, "path": ["main"],
        "message": "the distance from train detector d4 to train detector d5 is 18 m",
        "sentence": sentence, "original": "Far apart.", "line": 1,
    }]);
    assert_eq!(violations(BROOK, &format!("[R7] \"Far apart.\" {sentence}")), expected);
}

#[test]
fn users_text_stays_text_in_the_report_the_plan_and_the_panel() {
    let folder = Folder::new();
    let hostile = std::fs::read_to_string(BROOK)
        .unwrap()
        .replace(r#"id="B""#, r#"id="&lt;b&gt;&quot;&amp;""#);
    let station = folder.write("<b>.xml", hostile);
    let report = folder.path("report.html");
    let run = check(
        &station,
        "[<b>] \"<b>\" A signal must have height at most 5 m or name \"<b>\".",
        &["-o", &report],
    );
    let page = std::fs::read_to_string(report).unwrap();
    assert!(
        run.code == 1 && page.contains(r##"<a href="#v1""##) && page.contains(r#"<li id="v1""#)
    );

    let plan = signalbox(&["draw", &station], "").out;
    let panel = Panel::start(&[&station]);
    assert!(dectab_io::xml::parse(&plan).is_ok());
    let symbols = next_news(&mut panel.events())["symbols"].as_object().unwrap().len();
    let why = |number| {
        serde_json::from_str::<Value>(&panel.request(&format!("GET /symbols/{number}"), &[], "").1)
            .unwrap()["why"]
            .to_string()
    };
    for text in [page, plan, panel.request("GET /", &[], "").1, (0..symbols).map(why).collect()] {
        assert!(text.contains("&lt;b&gt;") && !text.contains("<b>"));
    }
}

#[test]
fn datalog_is_written_beside_the_same_report() {
    let folder = Folder::new();
    let program = folder.path("rules.LP");
    let plain = signalbox(&["check", BROOK], "");
    let run = signalbox(&["check", BROOK, "-o", &program], "");
    assert_eq!((run.code, run.out), (plain.code, plain.out));
    let text = std::fs::read_to_string(&program).unwrap();
    assert!(text.contains("% [counter-spacing] The distance from an axle counter to another"));

    let circle = "A signal which is not a lamp is a lamp. A lamp must have a height.";
    let refused = check(BROOK, circle, &["-o", &program]);
    assert!(refused.code == 2 && refused.errors.contains("line 1 rests on itself"));
    assert_eq!(std::fs::read_to_string(&program).unwrap(), text);
    let other = signalbox(&["check", BROOK, "-o", &folder.path("rules.txt")], "");
    assert!(other.code == 2 && other.errors.contains("must end in `.html` or `.lp`"));
}

#[test]
fn a_railml_station_runs_and_verifies() {
    let out = signalbox(&["run", BROOK], "R N2 stop\ntrain N2\nwait 10s\n").out;
    assert!(
        out.contains("train 1 enters siding.1") && out.contains("route N2 stop -> Idle"),
        "{out}"
    );
    assert_eq!(signalbox(&["verify", BROOK, "--cycles=100000"], "").code, 0);
}

#[test]
#[ignore = "needs the corpus"]
fn eidsvoll_loads_verifies_and_has_one_close_pair_of_counters() {
    let station = corpus_station("eidsvoll.railml");
    for (class, count) in [("track", 8), ("switch", 11), ("signal", 14), ("axle counter", 32)] {
        assert_eq!(
            violations(&station, &format!("A {class} must have no id.")).as_array().unwrap().len(),
            count
        );
    }
    let closer = |metres| {
        violations(
            &station,
            &format!("The distance from an axle counter to another must be at least {metres} m."),
        )
    };
    assert_eq!(closer(21), json!([]));
    let found = closer(61);
    assert_eq!(
        (&found[0]["objects"], &found[0]["distance"], &found[1]),
        (&json!(["trd9", "trd10"]), &json!(60.0), &Value::Null)
    );
    let run = signalbox(&["verify", &station], "");
    let has_only_progress = run.errors.lines().all(|line| line.ends_with("random cycles"));
    assert!(run.code == 0 && has_only_progress, "{}", run.errors);
}
