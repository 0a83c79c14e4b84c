//! What the export refuses, and results that clingo confirms. `.ci/datalog` runs clingo itself.

use regulations::{check, datalog};
use station::{Station, generated};

const BROOK: &str = include_str!("../../../signalbox/stations/brook.railml");

fn read(text: &str) -> Station {
    Station::from_railml(text, "test").unwrap().station
}

fn objects(station: &Station, rules: &str) -> String {
    let violations = check(station, rules).unwrap().remove(0).violations;
    violations.iter().map(|own| own.objects.join(" ")).collect::<Vec<_>>().join(", ")
}

#[test]
fn what_clingo_cannot_hold_is_refused() {
    for (rules, cause) in [
        ("\nA signal which is not a lamp is a lamp.", "line 2 rests on itself"),
        ("A track which has 2 associated lamps is a lamp.", "line 1 rests on itself"),
        ("An axle counter has axle counting false.", "line 1 rests on itself"),
        ("A signal must have code 12345678901.", "line 1 has a number beyond"),
        ("A signal has note \"a\0b\".", "cannot hold NUL"),
        ("A sginal must have a height.", "unknown class"),
    ] {
        let refusal = datalog(&read(BROOK), rules).unwrap_err();
        assert!(refusal.contains(cause), "{rules}: {refusal}");
    }
    let mut long = read(BROOK);
    long.parts.iter_mut().for_each(|part| part.length = 1e7);
    assert!(datalog(&long, "").unwrap_err().contains("50000 km"));
}

#[test]
fn the_facts_do_not_depend_on_the_rules() {
    let facts = |rules| {
        let program = datalog(&read(BROOK), rules).unwrap();
        program.split_once("% ---- The station ----").unwrap().1.to_owned()
    };
    assert_eq!(facts(regulations::STARTER_RULES), facts(""));
}

#[test]
fn a_definition_means_the_same_wherever_it_stands() {
    for (one, other, rule, breakers) in [
        (
            "A signal which has reach lift is a lamp.",
            "A signal which has id B has reach lift. A signal has reach ladder.",
            "A signal must not be a lamp.",
            "B",
        ),
        (
            "A signal which is not a shunting signal is a lamp.",
            "A signal which has id B has type shunting.",
            "A signal must be a lamp.",
            "B",
        ),
        (
            "A signal which is not a tall main signal is a lamp.",
            "A signal which has height over 5 m is a tall signal.",
            "A signal must be a lamp.",
            "B",
        ),
        (
            "A signal which is not placed in hill is a lamp. A bridge is a hill.",
            "A tunnel has code hill.",
            "A signal must be a lamp.",
            "a",
        ),
    ] {
        for rules in [format!("{one} {other} {rule}"), format!("{rule} {other} {one}")] {
            assert_eq!(objects(&read(BROOK), &rules), breakers, "{rules}");
        }
    }
    let unmarked = read(&BROOK.replace(r#"pos="2168" axleCounting="true""#, r#"pos="2168""#));
    let rules = "A detector has axle counting false. A detector must be an axle counter.";
    assert_eq!(objects(&unmarked, rules), "d5");
}

#[test]
fn a_path_along_an_area_does_not_pass_it() {
    let rule = "No paths from a tunnel to the first switch must pass a tunnel.";
    assert_eq!(objects(&read(BROOK), rule), "");
}

#[test]
fn the_eight_nearest_goals_are_found_all_round_a_ring() {
    let rule = "All paths from a main signal to a facing switch must pass a bridge.";
    let violations = check(&read(&generated::railml_loops(30, true)), rule).unwrap();
    for start in 0..30 {
        let subject = format!("entry{start}up");
        let own = violations[0].violations.iter().filter(|own| own.objects[0] == subject);
        let found: Vec<_> = own.map(|own| (own.objects[1].clone(), own.distance)).collect();
        let next =
            |ahead| (format!("west{}", (start + ahead) % 30), Some(f64::from(300 + 2000 * ahead)));
        assert_eq!(found, (0..8).map(next).collect::<Vec<_>>());
    }
}
