//! `signalbox wiring`, and the faults of a wiring file.

use std::path::Path;

use interlocking::Protection;
use signalbox::Site;
use signalbox::hardware::{Wiring, starter};

use crate::program::{Folder, signalbox};

/// The first format, which must open for ever.
const STORED: &str = include_str!("../stations/junction.wiring.toml");

fn site(name: &str, protection: Protection) -> Site {
    Site::protected(Site::read_station(Some(Path::new(name))).unwrap().0, protection).unwrap()
}

fn line_of(text: &str, part: &str) -> usize {
    text.lines().position(|line| line.contains(part)).expect(part) + 1
}

#[test]
fn each_starter_fits_its_station_and_the_stored_file_opens() {
    let own = std::fs::read_dir("stations").unwrap().map(|entry| entry.unwrap().path());
    for path in own.chain(["tests/stations/names.railml".into()]) {
        for protection in [Protection::Basic, Protection::Full { overlap: 200.0 }] {
            let site = site(path.to_str().unwrap(), protection);
            assert_eq!(Wiring::read(&starter(&site), "w", &site).err(), None);
        }
    }
    assert_eq!(Wiring::read(STORED, "w", &site("junction", Protection::Basic)).err(), None);
}

#[test]
fn ids_and_names_stay_text() {
    let mut station = Site::read_station(Some(Path::new("junction"))).unwrap().0;
    station.name = "x\nformat = 2".to_owned();
    let ids = ["007", "a.b", "q\"\\ ]#'\n\u{7f}ü", "1e3"];
    for (section, id) in station.sections.iter_mut().zip(ids) {
        section.name = id.to_owned();
    }
    let site = Site::new(station).unwrap();
    assert_eq!(Wiring::read(&starter(&site), "w", &site).err(), None);
}

#[test]
fn all_faults_are_told_at_once_with_their_lines() {
    let site = site("ashby", Protection::Basic);
    let text = starter(&site)
        .replacen("free = 1 }", "free = 0 } # twice", 1)
        .replacen("free = 2 }", "free = 256 }", 1)
        .replacen("free = 3 }", "free = -3 }", 1)
        .replacen("\"io1\", free = 4", "\"io9\", free = 4", 1)
        .replacen("free = 5 }", "fre = 5 }", 1)
        .replacen("[signal.A]", "[signal.Z]", 1)
        .replacen("watchdog_ms = 1500", "watchdog_ms = 750", 1)
        .replacen("heartbeat = 0", "", 1)
        + "[device.twin]\naddress = 'localhost:5020'\nunit = 1\ninputs = 8\ncoils = 8\n"
        + "[device.far]\naddress = 'plc.example'\nunit = 250\ninputs = 8\ncoils = 8\n";
    let report = Wiring::read(&text, "w", &site).unwrap_err();
    let expected = [
        ("# twice", "input 0 of device `io1` is used twice"),
        ("free = 256", "input 256 is past the capacity of device `io1`"),
        ("free = -3", "must be a whole number"),
        ("io9", "there is no device `io9`"),
        ("fre = 5", "unknown key `fre`"),
        ("fre = 5", "`free` is missing"),
        ("[signal.Z]", "the station has no signal with the id `Z`"),
        ("watchdog_ms", "from 1000 to"),
        ("[device.io1]", "needs a `heartbeat`"),
        ("localhost", "has the address and unit of `io1`"),
        ("plc.example", "must be the IP address"),
        ("unit = 250", "from 0 to 247, or 255"),
    ];
    for (part, message) in expected {
        let place = format!("w:{}: ", line_of(&text, part));
        let is_told = report.lines().any(|own| own.starts_with(&place) && own.contains(message));
        assert!(is_told, "{place}{message}\n{report}");
    }
    assert!(report.contains("signal `A` is missing; add `[signal.A]`"), "{report}");
    assert!(report.starts_with("`w` has 13 faults"), "{report}");
}

#[test]
fn a_cause_that_explains_all_other_faults_is_told_alone() {
    let site = site("junction", Protection::Basic);
    for (old, new, message) in [
        ("\"basic\"", "\"full\"", "is for full protection, and this run has basic"),
        ("format = 1", "format = 2", "needs a newer signalbox"),
        ("unit = 1", "unit = = 1", "not valid TOML"),
        ("unit = 1", "unit\u{A0}= 1", "U+00A0"),
    ] {
        let text = STORED.replacen(old, new, 1);
        let report = Wiring::read(&text, "w", &site).unwrap_err();
        let start = format!("`w` has 1 fault\nw:{}: ", line_of(&text, new));
        assert!(report.starts_with(&start) && report.contains(message), "{report}");
    }
}

#[test]
fn files_are_read_as_people_save_them_and_refused_before_anything_starts() {
    let folder = Folder::new();
    let text = STORED.replacen("free = 1 }", "free = 256 }", 1);
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.replace('\n', "\r").into_bytes(), marked.into_bytes(), wide] {
        let path = folder.write("w.toml", bytes);
        for command in [&["serve", "--port=0"][..], &["field"]] {
            let run = signalbox(&[command, &["junction", "--wiring", &path]].concat(), "");
            let fault = format!("has 1 fault\n{path}:{}: input 256", line_of(&text, "free = 256"));
            assert!(
                run.code == 2 && run.out.is_empty() && run.errors.contains(&fault),
                "{}",
                run.errors
            );
        }
    }
}

#[test]
fn neither_an_edited_file_nor_the_station_is_overwritten() {
    let folder = Folder::new();
    let path = folder.path("w.toml");
    for _ in 0..2 {
        assert_eq!(signalbox(&["wiring", "-o", &path], "").code, 0);
    }
    folder.write("w.toml", "# mine");
    assert!(signalbox(&["wiring", "-o", &path], "").errors.contains("`--force`"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "# mine");
    assert_eq!(signalbox(&["wiring", "-o", &path, "--force"], "").code, 0);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), signalbox(&["wiring"], "").out);
    let station = folder.write("s.bahn", include_str!("../../stations/junction.bahn"));
    assert_eq!(signalbox(&["wiring", &station, "-o", &station, "--force"], "").code, 2);
}

#[test]
fn the_field_keeps_to_loopback_unless_it_is_told() {
    let folder = Folder::new();
    // An address for documentation. The field only ever listens, and here not even that.
    let path = folder.write("w.toml", STORED.replace("127.0.0.1", "192.0.2.1"));
    let run = signalbox(&["field", "junction", "--wiring", &path], "quit\n");
    assert!(run.code == 2 && run.errors.contains("`--allow-remote`"), "{}", run.errors);
}
