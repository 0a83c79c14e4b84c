//! Full protection from outside: the hazards that `verify` sees, the listing, and recordings.

use std::fs;

use crate::program::command;

/// The exit code, and what went to standard output and to standard error.
fn signalbox(line: &str) -> (i32, String, String) {
    let words: Vec<&str> = line.split(' ').collect();
    let output = command(&words).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

const HAZARDS: [(&str, &str, &str); 3] = [
    ("overlap", "overrun", "overruns its signal"),
    ("flank", "roll", "over point P2 into the side of route A east"),
    ("single", "deadlock", "nose to nose"),
];

#[test]
fn each_hazard_breaks_basic_protection_and_replays() {
    let script = format!("{}/hazard.txt", env!("CARGO_TARGET_TMPDIR"));
    for (station, hazard, harm) in HAZARDS {
        let (code, lines, errors) =
            signalbox(&format!("verify stations/{station}.railml --hazards {hazard}"));
        assert!(code == 1 && errors.contains(harm), "{errors}");
        fs::write(&script, lines).unwrap();
        let (code, log, _) = signalbox(&format!("run stations/{station}.railml --script {script}"));
        assert!(code == 1 && log.contains(harm), "{log}");
    }
}

#[test]
fn random_stations_pass_under_both_protections() {
    let station = format!("{}/tangle.railml", env!("CARGO_TARGET_TMPDIR"));
    for seed in 0..dectab_testkit::table_count(12) {
        let text = station::generated::railml_tangle(6, &mut fastrand::Rng::with_seed(seed));
        fs::write(&station, text).unwrap();
        for protection in ["basic", "full"] {
            let (code, out, errors) =
                signalbox(&format!("verify {station} --cycles 8000 --protection {protection}"));
            assert_eq!(code, 0, "seed {seed}, {protection}\n{errors}{out}");
        }
    }
    for station in ["ashby", "stations/yard.railml"] {
        let (code, _, errors) =
            signalbox(&format!("verify {station} --cycles 50000 --protection full"));
        assert_eq!(code, 0, "{errors}");
    }
}

#[test]
fn routes_lists_overlaps_flanks_and_what_is_unprotected() {
    let (_, text, _) = signalbox("routes --protection full");
    let lines =
        "overlap:   S4, AE, P4 normal, 310 m\n    flank:     W2 at stop, W3 at stop, S2 free\n";
    assert!(text.contains(lines), "{text}");
    let (_, text, _) = signalbox("routes stations/flank.railml --protection full");
    assert!(
        text.contains("flank:     P2 normal") && text.contains("unprotected: at P1, from east"),
        "{text}"
    );

    let (_, yaml, _) = signalbox("routes stations/yard.railml --protection full --format yaml");
    let yaml = yaml_rust2::YamlLoader::load_from_str(&yaml).unwrap().remove(0);
    let guard = &yaml["interlocking-table"][0]["flank"]["points"][0];
    assert_eq!((guard["id"].as_str(), guard["position"].as_str()), (Some("D"), Some("on")));
}

#[test]
fn a_recording_replays_under_its_own_protection() {
    let [script, recording] = ["orders", "recording"]
        .map(|name| format!("{}/full-{name}.txt", env!("CARGO_TARGET_TMPDIR")));
    fs::write(&script, "R A E1\nR F W2\n").unwrap();
    let live = signalbox(&format!(
        "run --protection full --overlap 120 --script {script} --record {recording}"
    ));
    assert!(live.1.contains("in the overlap"), "{live:?}");
    assert!(fs::read_to_string(&recording).unwrap().contains("\nprotection full 120m\n"));
    assert_eq!(signalbox(&format!("run --script {recording}")), live);
    let (code, _, errors) = signalbox(&format!("run --protection basic --script {recording}"));
    assert!(code == 2 && errors.contains("another protection"), "{errors}");
}
