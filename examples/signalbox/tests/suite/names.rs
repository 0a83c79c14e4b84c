//! People read and type names, and scripts get ids.

use signalbox::Site;
use signalbox::journal::Journal;
use signalbox::script::Line;
use signalbox::world::World;
use station::Station;

use crate::program::{Folder, Run, signalbox};

const NAMES: &str = include_str!("../stations/names.railml");

/// With these attributes for the signal `id51`, the point `id7` and the open end `id3`.
fn named([signal, point, end]: [&str; 3]) -> String {
    NAMES
        .replace(r#"name="A" code="A""#, signal)
        .replace(r#"name="V1""#, point)
        .replace(r#"id="id3""#, &format!(r#"id="id3" {end}"#))
}

fn on(station: &str, command: &[&str], input: &str) -> Run {
    let folder = Folder::new();
    signalbox(&[command, &[&folder.write("station.railml", station)]].concat(), input)
}

fn site(text: &str) -> Site {
    Site::new(Station::from_railml(text, "test").unwrap().station).unwrap()
}

#[test]
fn a_label_is_the_first_of_name_and_code_that_is_unique() {
    for (attributes, labels) in [
        ([r#"name=" Entry  A " code="A""#, r#"code="7""#, ""], ["Entry A", "7", "Entry A.goal"]),
        ([r#"name="X" code="A""#, r#"name="X""#, ""], ["A", "id7", "A.goal"]),
        ([r#"name="id7""#, r#"name="id7" code="7""#, ""], ["id51", "id7", "id51.goal"]),
    ] {
        let station = site(&named(attributes)).station;
        assert_eq!(["id51", "id7", "id51.goal"].map(|id| station.label(id)), labels);
    }
}

#[test]
fn an_order_means_the_same_however_its_names_are_typed() {
    let site = site(&named([
        r#"name="Süd Einfahrt" code="A""#,
        r#"name="W#1; &quot;alt&quot;""#,
        r#"name="Øst 2""#,
    ]));
    for (typed, ids) in [
        ("R A id3", "R id51 id3"),
        ("R Süd Einfahrt Øst 2 # both", "R id51 id3"),
        ("relief: R „SU\u{308}D  einfahrt“ \"øst 2\"/2", "relief: R id51 id3/2"),
        (r#"T "W#1; ""alt"""; L a.goal"#, "T id7; L a.goal"),
        ("L süd einfahrt.goal", "L id51.goal"),
        ("train Süd Einfahrt 2; fault a faulty", "train id51 2; fault id51 faulty"),
        ("report signal Süd Einfahrt ok", "report signal id51 ok"),
    ] {
        assert_eq!(Line::parse(typed, &site).unwrap(), Line::parse(ids, &site).unwrap(), "{typed}");
    }
}

#[test]
fn a_doubtful_name_is_refused() {
    for (attributes, typed, message) in [
        ([r#"name="X""#, r#"code="X""#, ""], "L X", "use one of the ids `id51`, `id7`"),
        ([r#"name="Ab""#, r#"name="AB""#, ""], "L ab", "`ab` is the name of 2 elements"),
        ([r#"name="S""#, r#"name="S 1""#, ""], "train S 1", "put each name in quotes"),
        (["", "", ""], "L \"no such\"", "there is no element `no such`"),
        (["", "", ""], "L \"id7", "a quote is not closed"),
    ] {
        let error = Line::parse(typed, &site(&named(attributes))).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_run_and_its_recording_have_ids() {
    let folder = Folder::new();
    let recording = folder.path("recording.txt");
    let run = on(NAMES, &["run", "--record", &recording], "R A id3 # go\nwait 1s\n");
    assert_eq!(run.out, on(NAMES, &["run"], "R id51 id3\nwait 1s\n").out);
    assert!(run.out.contains("done R id51 id3"), "{}", run.out);
    assert!(std::fs::read_to_string(recording).unwrap().ends_with("R id51 id3 # go\nwait 1s\n"));
}

#[test]
fn people_read_labels_and_scripts_read_ids() {
    let table = on(NAMES, &["routes"], "").out;
    assert!(table.contains("A to id3") && table.contains("V1 normal"), "{table}");
    assert!(on(NAMES, &["routes", "--format=yaml"], "").out.contains("source: id51"));

    let folder = Folder::new();
    let rules = "The distance from a signal to a switch must be greater than 900 m.";
    let rules = folder.write("far.rules", rules);
    let page = folder.path("page.html");
    let json = on(NAMES, &["check", "--format=json", "--rules", &rules, "-o", &page], "").out;
    assert!(json.contains("signal id51 to switch id7") && !json.contains("Track 1"), "{json}");
    let text = on(NAMES, &["check", "--rules", &rules], "").out;
    for report in [text, std::fs::read_to_string(page).unwrap()] {
        assert!(report.contains("signal A to switch V1") && report.contains("Track 1"), "{report}");
    }

    let site = site(NAMES);
    let mut journal = Journal::new(&site, false).with_labels();
    World::new(&site).run(&site, &Line::parse("T id7", &site).unwrap().unwrap(), &mut journal);
    let log = journal.lines.join("\n");
    assert!(log.contains("T V1") && log.contains("point V1") && !log.contains("id7"), "{log}");
}

#[test]
fn notes_that_are_alike_are_grouped_unless_all_are_wanted() {
    let tunnel = |number| format!("\n<tunnel id='t{number}' name='Hill {number}' pos='{number}'/>");
    let tunnels = (1..=7).map(tunnel).collect::<Vec<_>>().concat();
    let elements = format!("<trackElements><tunnels>{tunnels}</tunnels></trackElements>");
    let station = NAMES.replacen("<ocsElements>", &(elements + "<ocsElements>"), 1);
    let grouped = on(&station, &["routes"], "").errors;
    assert_eq!(grouped.matches("has no `length`").count(), 1, "{grouped}");
    assert!(grouped.contains("6 more like it: `t2` (Hill 2) in line 10"), "{grouped}");
    let all = on(&station, &["routes", "--all-notes"], "").errors;
    assert_eq!(all.matches("has no `length`").count(), 7, "{all}");
}

#[test]
fn a_route_that_cannot_be_set_is_named() {
    let errors = on(include_str!("../stations/unsettable.railml"), &["run"], "").errors;
    let note =
        "(A to east, V1 normal, V2 normal) cannot be set, since it comes back to the section";
    assert!(errors.contains(note), "{errors}");
}

#[test]
fn verify_says_if_there_was_nothing_to_check() {
    let run = on(include_str!("../stations/no-signals.railml"), &["verify"], "");
    assert_eq!(run.out, "there was nothing to check: the station has no main signal\n");
}

#[test]
fn a_mangled_line_never_panics() {
    let site = site(NAMES);
    let pieces =
        ["R", "train", "report", "x:", " ", " ", "\"", "„", ";", "#", "A", "Track 1", "/2", "ß"];
    let mut rng = fastrand::Rng::with_seed(0);
    let mut line = || (0..rng.usize(..9)).filter_map(|_| rng.choice(pieces)).collect::<String>();
    assert!((0..20_000).filter(|_| Line::parse(&line(), &site).is_ok()).count() > 1_000);
}
