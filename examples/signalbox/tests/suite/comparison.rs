//! `routes --compare`, and the real stations that it is for.

use crate::program::{Folder, corpus_station, signalbox};

const HALT: &str = include_str!("../../stations/halt.railml");
const BROOK: &str = include_str!("../../stations/brook.railml");

fn compared(text: &str) -> (i32, String) {
    let run = signalbox(&["routes", &Folder::new().write("own.railml", text), "--compare"], "");
    (run.code, run.out + &run.errors)
}

#[test]
fn routes_are_missing_extra_or_have_other_points() {
    let (code, report) = compared(HALT);
    assert!(
        code == 1 && include_str!("../../../../docs/stations.md").contains(&report),
        "{report}"
    );
    let exit = "<route id='out'><routeEntry><refersTo ref='il_N'/></routeEntry>\
                <routeExit><refersTo ref='east'/></routeExit></route></routes>";
    let whole = HALT.replace("</routes>", exit);
    let sums = "3 of 3 declared routes are derived: 0 missing, 0 with other points, 0 extra\n";
    assert_eq!(compared(&whole), (0, sums.to_owned()));
    for (old, new, expected) in [
        (
            r#""right"><"#,
            "'left'><",
            "other points: through from A to N is declared with V reverse, but derived with V normal",
        ),
        (r#""right"><"#, "'up'><", "the unknown position `il_V up`"),
        (
            "ref='east'",
            "ref='west'",
            "missing: out from N to west is declared, but the routes from N end at east",
        ),
        (
            "ref='il_N'",
            "ref='il_a'",
            "missing: out from a to east is declared, but a is no main signal",
        ),
    ] {
        let (code, report) = compared(&whole.replace(old, new));
        assert!(code == 1 && report.contains(expected), "{report}");
    }
}

#[test]
fn the_norwegian_extension_declares_routes_and_plain_railml_2_does_not() {
    let (code, report) = compared(BROOK);
    assert!(code == 2 && report.contains("declares no routes"), "{report}");
    let route = |exit| {
        format!(
            "<n:route id='to{exit}' entryRef='A' exitRef='{exit}'><n:switchAndPosition switchRef='V1' switchPosition='straight'/></n:route>"
        )
    };
    let routes =
        format!("<n:routes xmlns:n='urn:nor'>{}{}</n:routes><tracks>", route("N1"), route("N2"));
    let (code, report) = compared(&BROOK.replace("<tracks>", &routes));
    let sums = "1 of 2 declared routes are derived: 0 missing, 1 with other points, 8 extra";
    assert!(
        code == 1 && report.starts_with("other points: toN2") && report.contains(sums),
        "{report}"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn real_stations_verify_and_their_declared_routes_are_derived() {
    for (name, count) in [
        ("weert.railml", 0),
        ("simple-example-rtc.xml", 11),
        ("layout-1.railml", 14),
        ("layout-2.railml", 5),
        ("layout-5.railml", 16),
    ] {
        let station = corpus_station(name);
        let report = signalbox(&["routes", &station, "--compare"], "").out;
        assert!(count == 0 || report.contains(&format!("{count} of {count} declared")), "{report}");
        for arguments in [&["draw", &station][..], &["verify", &station, "--cycles=50000"]] {
            let run = signalbox(arguments, "");
            assert_eq!(run.code, 0, "{arguments:?}: {}", run.errors);
        }
    }
}
