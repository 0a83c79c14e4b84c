//! railML 2 as it is exported: lenient, and never silent.

use station::{Read, Station};

use crate::railml::{faults, routes};

fn export(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/exports/{name}.railml", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// Each of the `notes` is a part of one note, and there are no others.
#[track_caller]
pub fn assert_reads(text: &str, expected: &[&str], notes: &[&str]) -> Station {
    let Read { station, notes: found } = Station::from_railml(text, "").unwrap();
    assert_eq!(routes(&station), expected);
    let is_found = |note: &&str| found.iter().any(|own| own.message.contains(note));
    assert!(found.len() == notes.len() && notes.iter().all(is_found), "{found:#?}");
    for section in station.features.iter().filter(|own| own.class == "section") {
        assert!(section.stretches.iter().any(|own| own.to > 0.0), "{} has no length", section.id);
    }
    station
}

#[test]
fn each_export_gives_its_routes_and_notes() {
    let main_line = &["A east 1500 V:normal"][..];
    let two_blocks = &["A B 2000", "B east 500"][..];
    for (name, routes, notes) in [
        ("lenient-bare-end", &["A t_e 1500"][..], &["is read as an open end"][..]),
        ("lenient-no-id", &["A bufferStop.1 1500"], &["has no id"]),
        ("lenient-same-id", &["A t_e 1500"], &["`t_e` is used in line 6 already"]),
        ("lenient-trackref", &["A east 1500"], &["`elsewhere`, which is not in this file"]),
        ("untyped-board", two_blocks, &["is read as a board"]),
        ("board-passes-check", &[], &["is read as a board"]),
        ("closed-track", main_line, &["`old` is out of use"]),
        ("impassable", main_line, &["`c1` is not passable"]),
        (
            "derailer",
            &["A east 1500 V:normal", "A stop 1000 V:reverse", "S west 1100 V:reverse"],
            &["derailer `D` is not controlled", "level crossing `LC` is not controlled"],
        ),
        ("signal-at-buffer", &["A End 800"], &[]),
        ("two-signals-one-mast", two_blocks, &["`A2` stands at the place of `A`"]),
        ("detector-on-next-track", &["A east 999"], &[]),
    ] {
        assert_reads(&export(name), routes, notes);
    }
}

#[test]
fn a_signal_finds_its_detector_on_a_track_that_runs_the_other_way() {
    let text = export("detector-on-next-track")
        .replace(r#"<connection id="c2" ref="c1"/>"#, "<openEnd id='far'/>")
        .replace(r#"<openEnd id="east"/>"#, "<connection id='c2' ref='c1'/>")
        .replace(r#"pos="1""#, "pos='995'");
    assert_reads(&text, &["A far 995"], &[]);
}

#[test]
fn a_signal_that_faces_in_from_a_track_end_has_a_section_before_it() {
    let text = export("signal-at-buffer").replace(r#"pos="200""#, "pos='0'");
    assert_reads(&text, &["A End 999"], &["so one is assumed"]);
}

#[test]
fn signals_of_one_id_get_a_name_each() {
    let board = export("untyped-board");
    let notes = ["is read as a board", "is used in line", "is called `A.2`"];
    assert_reads(&board.replace(r#"id="B""#, "id='A'"), &["A A.2 2000", "A.2 east 500"], &notes);
    let notes = ["is read as a board", "is called `B_1`"];
    assert_reads(&board.replace(r#"id="B""#, "id='B 1'"), &["A B_1 2000", "B_1 east 500"], &notes);
}

#[test]
fn connections_of_one_id_are_a_fault_only_if_they_leave_a_doubt() {
    let text = export("detector-on-next-track").replace("c2", "c1");
    assert_reads(&text, &["A east 999"], &["is used in line"]);
    let third = text.replace(r#"<openEnd id="east"/>"#, "<connection id='c1' ref='c1'/>");
    assert!(faults(&third)[0].ends_with("there is more than one connection of that id"));
}
