//! Reading `.bahn` files, and deriving their routes.

use station::{Reach, Station, generated};

const SLIP: &str = "module Slip # a double slip between four blocks
boards one 0x01 features 0x03:0x14 end two 0x02 end
segments one
  a 0x0 length 10cm  b 0x1 length 1.5 m  c 0x2 length 10cm  d 0x3 length 10cm
  e 0x4 length 10cm  f 0x5 length 5cm  x 0x6 length 20cm
end
signals one entry A 0x0 entry B 0x1 distant Far 0x2 composite C signals Far Main end end
signals two entry Main 0x0 halt D 0x1 exit Unplaced 0x2 end
points one slip 0x0 segment x normal 0x1 reverse 0x0 initial reverse end
peripherals two onebit lamps 0x9 port 0x00FF end
reversers one turn 20051 north end
blocks
  west main a limit 80 km/h trains cargo end
  north main b c overlap f reversed
  south main d
end
platforms east main e end
layout
  west.up -- slip.down1  south.up -- slip.down2
  slip.up1 -- north.down -> north.up
  slip.up2 -- east.down -- east.up
  A -- west.up  north.up -- C  B -- east.down  D -- west.down
end
trains t 0x7 steps 126 peripherals light bit 4 initial 1 end calibration 5 15 end weight 7g length 3cm type cargo end
end
def request_route(string a, string b): string
  return \"# end\"
end
";

fn routes(text: &str) -> Vec<String> {
    let station = Station::from_bahn(text).unwrap().station;
    let describe = |route: &station::Route| {
        let sections: Vec<&str> =
            route.sections(&station).into_iter().map(|id| &*station.sections[id].name).collect();
        let start = &station.signals[route.start].name;
        let position = route.points(&station).next().unwrap().1;
        format!(
            "{start} {} {position} {} {:.2}",
            station.goal_name(route.goal),
            sections.concat(),
            route.length(&station)
        )
    };
    station.routes(Reach::Simple).unwrap().iter().map(describe).collect()
}

#[test]
fn a_file_as_it_is_really_written_gives_its_routes() {
    assert_eq!(routes(SLIP), ["A C reverse xbcf 1.85", "B D normal xa 0.30"]);
    assert_eq!(
        routes(&SLIP.replace("north.down -> north.up", "north.down north.up -> north.down")),
        ["B D normal xa 0.30"]
    );
    assert_eq!(routes(&SLIP.replace("main", "MAIN").replace(' ', "\u{A0}\t")), routes(SLIP));
}

fn notes(text: &str) -> Vec<String> {
    let notes = Station::from_bahn(text).unwrap().notes;
    notes.iter().map(|note| format!("{}: {}", note.line, note.message)).collect()
}

#[test]
fn what_is_not_modelled_is_named() {
    assert_eq!(
        notes(SLIP),
        [
            "8: the signal `Unplaced` is not in the layout, and stops no train",
            "11: the reverser of `north` is not controlled",
            "13: `west` is for some types of train, but routes let any train in",
            "13: the speed limit of `west` is not enforced",
            "26: the function `request_route` is accepted but not run: the tables decide, unless `run` or `verify` gets the file as `--interlocker`",
        ]
    );
    for line_end in ["\r", "\r\n"] {
        assert_eq!(notes(&SLIP.replace('\n', line_end)), notes(SLIP));
    }
    for (kind, note, count) in [
        ("dwarf", "`A` is taken as a main signal, since its type", 2),
        ("shunting", "unless the protection is full", 2),
        ("platformlight", "`A` is a lamp", 1),
    ] {
        let text = SLIP.replace("entry A", &format!("{kind} A"));
        assert!(notes(&text)[0].contains(note), "{kind}");
        assert_eq!(routes(&text).len(), count);
    }
    assert_eq!(routes(&SLIP.replace("entry Main", "distant Main")), ["B D normal xa 0.30"]);
}

#[test]
fn what_the_grammar_allows_loads() {
    let arrow = SLIP.replace("west.up -- slip", "west.up -> slip");
    assert!(notes(&arrow).concat().contains("both ways between `west` and `slip`"));
    for text in [
        arrow,
        SLIP.replace("Unplaced", "End").replace("south", "Layout"),
        SLIP.replace("end", "END"),
        format!("def f(): string if true return \"# \\\" module\" end end {SLIP}"),
        format!("signaltypes dwarf aspects halt 0x00 end initial halt end\n{SLIP}"),
        format!("schema route id string end end config length end\n{SLIP}"),
    ] {
        assert_eq!(routes(&text), routes(SLIP), "{text}");
    }
}

#[test]
fn a_layout_in_doubt_is_a_fault() {
    for (text, message) in [
        (SLIP.repeat(2), "only one module"),
        (SLIP.replace("-> north.up", "-> north.up -> north.down"), "in the other direction"),
    ] {
        assert!(Station::from_bahn(&text).unwrap_err()[0].message.contains(message));
    }
}

#[test]
fn all_faults_are_reported_at_once_and_each_once() {
    let mut text = SLIP.to_owned();
    for (sound, broken) in [
        ("f 0x5", "f 0x4"),
        ("halt D", "halt a"),
        ("south main d", "south main"),
        ("slip.up2", "slip.up1"),
        ("B -- east.down", "B -- esat.down"),
        ("points one", "points three"),
        ("A -- west.up", "A -- west.top"),
    ] {
        text = text.replace(sound, broken);
    }
    let faults: Vec<String> = Station::from_bahn(&text)
        .unwrap_err()
        .iter()
        .map(|fault| format!("{}: {}", fault.line, fault.message))
        .collect();
    assert_eq!(
        faults,
        [
            "5: `f` has the address 0x04, as `e` in line 5 does",
            "8: `a` is declared in line 4 already",
            "9: there is no board `three`",
            "15: expected a name at the end of this line",
            "21: the port `slip.up1` is used in line 20 already",
            "22: `west` has no port `top` here, but `down`, `up`",
            "22: there is no block, point or crossing `esat`",
            "22: there is no signal `D`",
        ]
    );
}

#[test]
fn a_mangled_file_never_panics() {
    for seed in 0..3_000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut words: Vec<&str> = SLIP.split_inclusive([' ', '\n', '.']).collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..words.len());
            let other = rng.usize(..words.len());
            words[at] = if rng.bool() { "" } else { words[other] };
        }
        match Station::from_bahn(&words[..words.len() - rng.usize(..40)].concat()) {
            Ok(read) => assert!(read.station.routes(Reach::Extended).is_ok()),
            Err(faults) => assert!(faults.iter().all(|fault| (1..=30).contains(&fault.line))),
        }
    }
}

#[test]
fn too_many_extended_routes_end_at_the_limit() {
    let station = |loops| Station::from_bahn(&generated::passing_loops(loops)).unwrap().station;
    assert_eq!(station(1).routes(Reach::Extended).unwrap().len(), 12);
    assert_eq!(station(60).routes(Reach::Simple).unwrap().len(), 8 * 60);
    assert!(
        station(60)
            .routes(Reach::Extended)
            .unwrap_err()
            .to_string()
            .contains("the limit is 5000 routes")
    );
}
