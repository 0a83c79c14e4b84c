//! `run` and `verify` with `--interlocker`.

use std::fmt::Write;

use yaml_rust2::{Yaml, YamlLoader};

use crate::program::{Folder, Run, corpus_station, signalbox};

const CAUTIOUS: &str = include_str!("../../interlockers/cautious.bahn");
const MODELS: &str = "tests/stations/models.bahn";

fn with(functions: &str, arguments: &[&str], input: &str) -> Run {
    let folder = Folder::new();
    let path = folder.write("functions.bahn", functions);
    let Run { code, out, errors } =
        signalbox(&[arguments, &["--interlocker", &path]].concat(), input);
    let [out, errors] = [out, errors].map(|text| text.replace(&path, "FILE"));
    Run { code, out, errors }
}

fn requesting(body: &str) -> String {
    format!(
        "def request_route(string from, string to, string train): string\n{body}\nreturn \"\" end\n"
    )
}

fn edited(old: &str, new: &str) -> String {
    assert!(CAUTIOUS.contains(old), "{old}");
    CAUTIOUS.replace(old, new)
}

/// Without their times.
fn lines(run: &Run) -> Vec<&str> {
    run.out.lines().map(|line| line.trim_start().split_once("  ").unwrap().1).collect()
}

fn logged(run: &Run) -> String {
    assert_eq!(run.code, 0, "{}", run.errors);
    let values: Vec<&str> =
        lines(run).iter().filter_map(|line| line.strip_prefix("log ")).collect();
    values.join(" ")
}

fn assert_in_order(run: &Run, expected: &[&str]) {
    let mut lines = lines(run).into_iter();
    for wanted in expected {
        assert!(
            lines.any(|line| line.contains(wanted)),
            "no `{wanted}` in\n{}{}",
            run.out,
            run.errors
        );
    }
}

#[test]
fn a_granted_train_drives_its_route_and_gives_it_back() {
    let functions = edited(
        "  string behind =",
        "for string own in segments extern log_string(own) end string behind =",
    );
    let run = with(&functions, &["run", "junction"], "request A South t\nwait 5s\n");
    let expected = [
        "request A South t -> \"1\"",
        "train t stands in T0",
        "route 1 -> granted to t",
        "point P1 -> reverse",
        "signal A -> go",
        "train t enters S1",
        "log S1",
        "log T0",
        "signal A -> stop",
        "log S1",
        "train t enters T2",
        "log T2",
        "log S1",
        "log T2",
        "train t arrives at South",
        "route 1 -> released",
    ];
    assert_eq!((run.code, lines(&run)), (0, expected.to_vec()));
}

#[test]
fn trains_are_placed_out_of_each_others_way() {
    let script = "request A E1 up\nrequest F W1 down\nrequest E1 East down\nwait 5s\nremove down
        request F W2 down\nwait 5s\nrequest W1 nowhere up\nstatus\nrequest W1 West up\nwait 5s
        fault T3 occupied\nrequest A E3 up\nrepair T3\ntrain A\nrequest A E3 up\nstatus\n";
    let run = with(CAUTIOUS, &["run"], script);
    assert_eq!(run.code, 0);
    assert_in_order(
        &run,
        &[
            "request F W1 down -> \"in use\"",
            "train down waits to start at E1: the track before that signal is on another",
            "train up arrives at E1",
            "train down is gone",
            "train down arrives at W2",
            "request W1 nowhere up -> \"no route\"",
            "status train up: in T1",
            "train up arrives at West",
            "train up is gone",
            "request A E3 up -> \"occupied\"",
            "train 1 is called up",
            "status signal A: go",
        ],
    );
}

#[test]
fn trains_obey_signals_and_speeds() {
    let run = with(&edited("clear_signals(chosen)", ""), &["run"], "request A E1 t\nwait 1min\n");
    assert_eq!(lines(&run).last(), Some(&"train t waits at signal A"));
    let only_first = edited("clear_signals(chosen)", "set state signal to go");
    let run = with(&only_first, &["run"], "request A East t\nwait 1min\n");
    assert_in_order(&run, &["train t passes signal E", "train t arrives at East"]);
    for (segment, end) in [("x", "train t waits at the speed 0"), ("b", "train t arrives at C")] {
        let brake =
            format!("if segments[0] == \"{segment}\" set speed train to 0 end string behind =");
        let run = with(
            &edited("string behind =", &brake),
            &["run", MODELS],
            "request A C t\nwait 1min\n",
        );
        assert_in_order(&run, &["train t -> speed 0", end]);
        assert!(!run.out.contains("enters c"));
    }
}

#[test]
fn functions_see_the_station_as_its_file_has_it() {
    let cases = [
        ("float", "get config segment.length \"c\"", "11.95"),
        ("float", "get config segment.length \"spare\"", "3"),
        ("string", "get config signal.type \"A\"", "exit"),
        ("string", "get config point.segment \"P\"", "x"),
        ("string", "get config point.initial \"P\"", "reverse"),
        ("float", "get config block.length \"north\"", "176.95"),
        ("float", "get config block.limit \"west\"", "62.5"),
        ("int", "get config block.limit \"west\"", "62"),
        ("int", "(get config block.limit \"west\") / 4 - 1", "14"),
        ("string", "get config block.direction \"north\"", "clockwise"),
        ("string", "get config block.direction \"west\"", "bidirectional"),
        ("bool", "get config block.is_reversed \"north\"", "true"),
        ("string", "get config block.segment \"north\"", "b"),
        ("string[]", "get config block.main_segments \"north\"", "b c"),
        ("string[]", "get config block.overlaps \"north\"", "e f"),
        ("string[]", "get config block.block_signals \"west\"", "A D"),
        ("string[]", "get config block.train_types \"west\"", "cargo"),
        ("string[]", "get config signal.aspects \"B\"", "aspect_shunt aspect_stop"),
        ("string", "get config train.type train", "cargo"),
        ("float", "get config train.weight train", "250"),
        ("float", "get config train.length train", "13"),
        ("int[]", "get config train.calibration train", "5 15"),
        ("string[]", "get config train.peripherals train", "light"),
        ("string", "get config composition.exit \"A\"", "Main"),
        ("string", "get config composition.distant \"A\"", "Far"),
        ("string", "get config reverser.block \"turn\"", "north"),
        ("string", "get config peripheral.type \"lamps\"", "onebit"),
        ("bool", "is_composition_signal(\"A\") && !is_composition_signal(\"B\")", "true"),
        ("bool", "is_block_occupied(\"west\") && !is_block_occupied(\"north\")", "true"),
        ("string", "get_block(\"0\", {\"c\", \"x\"})", "north"),
        ("bool", "is \"a\" a_segment && is \"a\" not a_signal && is \"A\" a_signal", "true"),
        (
            "bool",
            "set state \"B\" to go || set state \"C\" to go || set state \"P\" to go",
            "false",
        ),
        ("bool", "set state \"Main\" to caution && get state \"A\" == \"caution\"", "true"),
        ("bool", "set state \"A\" to clear && get state \"Main\" == \"clear\"", "true"),
        ("bool", "set state \"lamps\" to on && get state \"lamps\" == \"high\"", "true"),
        (
            "bool",
            "set speed train to 50 && !set speed train to 127 && get speed train == 50",
            "true",
        ),
        (
            "bool",
            "grant \"0\" to train && !grant \"0\" to \"other\" && is \"0\" not available",
            "true",
        ),
        ("string", "get config route.train \"0\"", "freight"),
    ];
    let mut body = String::new();
    for (of_type, expression, _) in cases {
        let _ = match of_type.strip_suffix("[]") {
            Some(item) => {
                writeln!(body, "for {item} own in {expression} extern log_{item}(own) end")
            }
            None => writeln!(body, "extern log_{of_type}({expression})"),
        };
    }
    let file = std::fs::read_to_string(MODELS).unwrap() + &requesting(&body);
    let run = with(&file, &["run"], "request A C freight\n");
    assert_eq!(logged(&run), cases.map(|case| case.2).join(" "));
    assert!(!run.errors.contains("not run"));
}

fn assert_routes_are_those_of_the_table(station: &str) {
    let table = signalbox(&["routes", station, "--extended", "--format=yaml"], "").out;
    let table = &YamlLoader::load_from_str(&table).unwrap()[0]["interlocking-table"];
    let text =
        |own: &Yaml| own.as_str().map_or_else(|| own.as_i64().unwrap().to_string(), str::to_owned);
    let mut script = String::new();
    let mut expected = Vec::new();
    for route in table.as_vec().unwrap() {
        let [source, goal, id] = ["source", "destination", "id"].map(|key| text(&route[key]));
        let _ = writeln!(script, "request {source} {goal} {id}");
        let length: f64 = text(&route["length"]).trim_end_matches("cm").parse().unwrap();
        expected.extend([id, source, goal, text(&route["orientation"]), length.to_string()]);
        for key in ["path", "sections", "signals", "conflicts", "points"] {
            for item in route[key].as_vec().into_iter().flatten() {
                expected.extend(item.as_hash().unwrap().values().map(text));
            }
        }
    }
    let functions = requesting(
        "for string id in get routes from from to to if id == train
            all({get config route.id id, get config route.source id, get config route.destination id})
            extern log_string(get config route.orientation id)
            extern log_float(get config route.length id)
            all(get config route.path id) all(get config route.sections id)
            all(get config route.route_signals id) all(get config route.conflicts id)
            for string point in get config route.route_points id all({point, get position point in id}) end
        end end",
    ) + "def all(string items[]) for string item in items extern log_string(item) end end";
    assert_eq!(logged(&with(&functions, &["run", station], &script)), expected.join(" "));
}

#[test]
fn routes_are_those_of_the_extended_table() {
    assert_routes_are_those_of_the_table("ashby");
    assert_routes_are_those_of_the_table("stations/halt.railml");
    let body = "string ids[] = get routes from from to to
        extern log_string(get_previous_block(ids[0], \"track1\"))
        for string block in get config route.sections get_shortest_route(ids) extern log_string(block) end";
    let run = with(&requesting(body), &["run"], "request A East t\n");
    assert_eq!(logged(&run), "west_throat west_throat track1 east_throat east_line");
}

/// Each edit of our interlocker must be found, in a short script that replays it.
fn assert_verifies(station: &str) {
    let verify = |functions: &str| with(functions, &["verify", station, "--cycles=30000"], "");
    let sound = verify(CAUTIOUS);
    assert!(
        sound.code == 0 && sound.out.ends_with("trains arrived\nno violation\n"),
        "{}",
        sound.out
    );
    let flip = "for string own in get config route.route_points route
        if is get config point.segment own occupied set state own to normal end end string behind =";
    for (old, new, harm) in [
        (" || has_conflict(route)", "", "conflict in section"),
        ("return \"occupied\"", "", "collides with"),
        ("throw_points(chosen)", "", "derails on"),
        (
            "if item == segments[0]",
            "if item == segments[1]",
            "drive_route ends at FILE:31: the index 1",
        ),
        ("string behind =", flip, "moves under a train"),
    ] {
        let functions = edited(old, new);
        let found = verify(&functions);
        assert!(found.code == 1 && found.errors.contains(harm), "{harm}: {}", found.errors);
        assert!(found.out.lines().count() <= 10, "{}", found.out);
        let replay = with(&functions, &["run", station], &found.out);
        let message = found.out.lines().next().unwrap().replace("# Replays", "VIOLATION");
        assert!(replay.code == 1 && replay.out.contains(&message), "{}", replay.out);
    }
}

#[test]
fn verify_passes_our_interlocker_and_finds_each_fault() {
    assert_verifies("ashby");
    for station in ["junction", MODELS, "stations/brook.railml", "stations/yard.railml"] {
        let run = with(CAUTIOUS, &["verify", station, "--cycles=30000"], "");
        assert!(run.out.ends_with("no violation\n"), "{station}: {}", run.out);
    }
    let seeded = |seed| with(CAUTIOUS, &["verify", "--cycles=3000", "--seed", seed], "").out;
    assert!(seeded("1") == seeded("1") && seeded("1") != seeded("2"));
    let idle = with(&requesting(""), &["verify", "--cycles=1000"], "");
    assert!(idle.out.contains("0 granted") && idle.out.contains("nothing was checked"));
    let astray =
        with(&edited("set state point to reverse", ""), &["run"], "request A E2 t\nwait 9s\n");
    assert!(astray.code == 1 && astray.out.contains("leaves its route"));
}

#[test]
#[ignore = "needs the corpus"]
fn our_interlocker_runs_the_model_railways() {
    for (name, first, second) in [
        ("swtbahn-lite.bahn", "signal1 signal5", "signal10 signal12"),
        ("swtbahn-standard.bahn", "signal3 signal8", "signal16 signal9"),
    ] {
        let station = corpus_station(name);
        let script = format!("request {first} cargo_db\nrequest {second} cargo_green\nwait 30s\n");
        let run = with(CAUTIOUS, &["run", &station], &script);
        assert_in_order(
            &run,
            &["granted to cargo_db", "granted to cargo_green", "arrives", "arrives"],
        );
        assert_eq!((run.code, run.out.matches("-> released").count()), (0, 2));
        assert_verifies(&station);
        assert_routes_are_those_of_the_table(&station);
    }
}

#[test]
fn what_cannot_be_run_is_refused_with_its_cause() {
    let faulty = with(&requesting("int n = to\nm = 1"), &["run"], "request A E1 t\n");
    assert_eq!((faulty.code, &*faulty.out), (2, ""));
    for part in ["has 2 faults", "--> FILE:2:9", "2 | int n = to", "--> FILE:3:1"] {
        assert!(faulty.errors.contains(part), "{}", faulty.errors);
    }
    for (line, cause) in [
        ("R A E1", "no signal box"),
        ("fault P1 jammed", "the only fault"),
        ("advance 1", "points move at once"),
        ("request A E1", "SIGNAL GOAL TRAIN"),
    ] {
        let run = with(CAUTIOUS, &["run"], line);
        assert!(run.code == 1 && run.errors.contains(cause), "{}", run.errors);
    }
    assert_eq!(with(CAUTIOUS, &["verify", "--protection=full"], "").code, 2);
    let endless = requesting("while true set state from to go set state from to stop end");
    let run = with(&endless, &["run"], "request A E1 t\nstatus\n");
    assert_in_order(
        &run,
        &["-> no result", "limit of 1000 lines", "request_route ends at FILE:2:", "status"],
    );
    assert_eq!(run.code, 1);
}

#[test]
fn a_recording_replays() {
    let folder = Folder::new();
    let record = folder.path("record.txt");
    let first =
        with(CAUTIOUS, &["run", "--record", &record], "REQUEST A E2 t; train F\nwait 9s\nstatus\n");
    assert!(first.out.contains("arrives at E2"));
    assert_eq!(with(CAUTIOUS, &["run", "--script", &record], "").out, first.out);
}
