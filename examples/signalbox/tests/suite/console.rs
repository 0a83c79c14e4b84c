//! `routes`, `run` and `verify` as a user calls them.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};

use crate::program::{Folder, command, signalbox};

const SCRIPT: &str = "R A E2\nwait 3s\ntrain A 2\nwait 8s\nR F W2\nstatus\n";

#[test]
fn routes_are_listed_with_their_points_and_conflicts() {
    let run = signalbox(&["routes", "junction"], "");
    let route = "route 1: A to South, 560 m\n    points:    P1 reverse\n    sections:  S1, T2\n    conflicts: 0, 2, 3\n";
    assert!(run.out.contains(route) && run.out.ends_with("4 routes\n"), "{}", run.out);
}

#[test]
fn too_many_extended_routes_end_at_the_limit() {
    let folder = Folder::new();
    let station = folder.write("long.bahn", station::generated::passing_loops(40));
    assert_eq!(signalbox(&["routes", &station], "").code, 0);
    let run = signalbox(&["routes", &station, "--extended"], "");
    assert!(run.code == 2 && run.errors.contains("the limit is 5000 routes"), "{}", run.errors);
}

#[test]
fn why_names_the_table_and_the_column() {
    let out = signalbox(&["run", "--why"], SCRIPT).out;
    assert!(out.contains("signal A -> Clear  [signal, column 4 `clears`]"), "{out}");
    assert!(out.contains("in use by a route: section T2  [route_request, column 5 `conflict`]"));
}

#[test]
fn a_bad_line_gets_a_message_and_changes_nothing() {
    let long = "T ".repeat(600);
    let bad =
        ["wait", "wait -1s", "wait 25h", "train P1", "T P1; fault P1 sad", "hello", "T\0", &long];
    let run = signalbox(&["run"], &format!("{}\n{SCRIPT}", bad.join("\n")));
    assert_eq!((run.code, run.out), (1, signalbox(&["run"], SCRIPT).out));
    assert_eq!(run.errors.lines().count(), bad.len(), "{}", run.errors);
    for (error, number) in run.errors.lines().zip(1..) {
        assert!(error.starts_with(&format!("error: input:{number}: ")), "{error}");
    }
}

#[test]
fn a_script_may_be_saved_in_any_usual_way() {
    let folder = Folder::new();
    let expected = signalbox(&["run"], SCRIPT).out;
    let utf16 = format!("\u{FEFF}{SCRIPT}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let loud = SCRIPT.replace("wait 3s", "\tWAIT  3,0 S # a pause\n\n");
    let ends = ["\r\n", "\r"].map(|end| SCRIPT.replace('\n', end).into_bytes());
    for bytes in [utf16, loud.into_bytes()].into_iter().chain(ends) {
        assert_eq!(signalbox(&["run", "--script", &folder.write("s", bytes)], "").out, expected);
    }
}

#[test]
fn a_recording_replays_even_after_a_kill() {
    let folder = Folder::new();
    let record = folder.path("record.txt");
    let mut child = command(&["run", "--record", &record]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(format!("nonsense\n{SCRIPT}").as_bytes()).unwrap();
    let mut seen = String::new();
    for line in BufReader::new(child.stdout.take().unwrap()).lines() {
        writeln!(seen, "{}", line.unwrap()).unwrap();
        if seen.contains("status train 1") {
            break;
        }
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let replay = signalbox(&["run", "--script", &record], "");
    assert_eq!((replay.code, replay.out), (0, seen));

    let run = signalbox(&["run", "--script", &record, "--record", &record], "");
    assert!(run.code == 2 && std::fs::read_to_string(record).unwrap().contains(SCRIPT));
}

#[test]
fn the_junction_is_explored_in_full() {
    let run = signalbox(&["verify", "junction"], "");
    assert!(run.code == 0 && run.out.contains("states exhaustively"), "{}", run.errors);
}

#[test]
fn a_flank_is_explored_in_full_under_full_protection() {
    let run = signalbox(&["verify", "stations/flank.railml", "--protection=full"], "");
    assert!(run.code == 0 && run.out.contains("states exhaustively"), "{}", run.errors);
}

#[test]
fn a_larger_station_is_tried_at_random_from_a_seed() {
    let run = |seed| signalbox(&["verify", "--cycles=50000", "--seed", seed], "");
    let first = run("7");
    assert!(first.code == 0 && first.out.contains("ran 50000 random cycles"), "{}", first.errors);
    assert_eq!(first.out, run("7").out);
}

#[test]
fn no_tangle_of_track_breaks_a_rule() {
    let folder = Folder::new();
    for seed in 0..60 {
        let station = folder.write(
            "tangle.railml",
            station::generated::railml_tangle(5, &mut fastrand::Rng::with_seed(seed)),
        );
        let run = signalbox(&["verify", &station, "--cycles=8000"], "");
        assert_eq!(run.code, 0, "seed {seed}: {}", run.errors);
    }
}
