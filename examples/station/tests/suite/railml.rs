//! Reading railML.

use station::{Kind, Reach, Station, generated};

const BROOK: &str = include_str!("../../../signalbox/stations/brook.railml");

pub fn routes(station: &Station) -> Vec<String> {
    let describe = |route: &station::Route| {
        let points = route
            .points(station)
            .map(|(point, position)| format!(" {}:{position}", station.point_part(point).name));
        let start = &station.signals[route.start].name;
        let goal = station.goal_name(route.goal);
        format!("{start} {goal} {}{}", route.length(station), points.collect::<String>())
    };
    station.routes(Reach::Simple).unwrap().iter().map(describe).collect()
}

pub fn faults(text: &str) -> Vec<String> {
    let faults = Station::from_railml(text, "").unwrap_err();
    faults.iter().map(|fault| format!("{}: {}", fault.line, fault.message)).collect()
}

#[test]
fn sections_lie_between_detectors_and_routes_end_at_track_ends() {
    let read = Station::from_railml(BROOK, "brook").unwrap();
    assert_eq!(read.notes, []);
    let names: Vec<&str> = read.station.sections.iter().map(|own| &*own.name).collect();
    assert_eq!(
        names,
        ["main.1", "main.2", "main.3", "main.4", "main.5", "main.6", "loop.1", "siding.1"]
    );
    let routes = routes(&read.station);
    assert_eq!(routes.len(), 10);
    for route in [
        "A N1 1000 V1:normal",
        "M2 west 1300 V1:reverse",
        "N2 stop 290 V3:reverse",
        "N2 east 1110 V3:normal V2:reverse",
    ] {
        assert!(routes.contains(&route.to_owned()), "{route} in {routes:?}");
    }
}

#[test]
fn a_signal_without_a_detector_gets_a_joint_and_a_note() {
    let read =
        Station::from_railml(&BROOK.replace(r#"id="A" pos="900""#, r#"id="A" pos="700""#), "")
            .unwrap();
    assert_eq!((read.station.sections.len(), read.notes.len()), (9, 1));
    assert!(read.notes[0].message.contains("`A` has no detector of its own within 30 m"));
}

fn track(name: &str, ends: [&str; 2], inner: &str) -> String {
    let [begin, end] = ends.map(|own| match own.split_once('>') {
        Some((id, other)) => format!("<connection id='{id}' ref='{other}'/>"),
        None => format!("<openEnd id='{own}'/>"),
    });
    format!(
        "<track id='{name}'><trackTopology><trackBegin pos='0'>{begin}</trackBegin><trackEnd pos='100'>{end}</trackEnd>\
         <connections>{inner}</connections></trackTopology><signal id='{name}s' pos='10' dir='up' type='main'/></track>"
    )
}

fn station(tracks: &[String]) -> Station {
    let text = format!("<infrastructure><tracks>{}</tracks></infrastructure>", tracks.concat());
    Station::from_railml(&text, "").unwrap().station
}

#[test]
fn crossings_slips_and_three_way_switches_are_joined_rightly() {
    let crossed = |kind: &str| {
        let connections = "<connection id='o' ref='o2' orientation='outgoing'/><connection id='i' ref='i2' orientation='incoming'/>";
        let crossing = format!("<crossing id='x' pos='50' type='{kind}'>{connections}</crossing>");
        routes(&station(&[
            track("a", ["w", "e"], &crossing),
            track("b", ["n", "i2>i"], ""),
            track("c", ["o2>o", "s"], ""),
        ]))
    };
    assert_eq!(crossed("simpleCrossing"), ["as e 90", "bs cs 100", "cs s 90"]);
    assert_eq!(
        crossed("doubleSwitchCrossing"),
        [
            "as e 90 x:normal",
            "as cs 50 x:reverse",
            "bs cs 100 x:normal",
            "bs e 140 x:reverse",
            "cs s 90"
        ]
    );

    let half = |own: &str, other: &str| {
        format!("<crossing id='x{own}' pos='50'><connection id='{own}' ref='{other}'/></crossing>")
    };
    let twins = station(&[
        track("a", ["w", "e"], &half("p", "q")),
        track("b", ["n", "s"], &half("q", "p")),
    ]);
    assert_eq!(routes(&twins), ["as e 90", "bs s 90"]);
    assert_eq!(twins.parts.iter().filter(|part| part.kind == Kind::Crossing).count(), 1);

    let legs = ["l", "r"]
        .map(|own| format!("<connection id='{own}' ref='{own}2' orientation='outgoing'/>"))
        .concat();
    let fork = [
        track("a", ["w", "e"], &format!("<switch id='v' pos='50'>{legs}</switch>")),
        track("b", ["l2>l", "n"], ""),
        track("c", ["r2>r", "s"], ""),
    ];
    assert_eq!(
        routes(&station(&fork))[..3],
        ["as e 90 v:normal v.2:normal", "as cs 50 v:normal v.2:reverse", "as bs 50 v:reverse"]
    );
}

#[test]
fn a_curve_goes_on_over_a_joint_and_its_radius_has_no_sign() {
    let change = |id: &str, pos: u8, radius: i16| {
        format!("<radiusChange id='{id}' pos='{pos}' radius='{radius}'/>")
    };
    let tracks = [
        track("a", ["w", "p>q"], &change("r1", 90, -500)),
        track("b", ["q>p", "u>v"], ""),
        track("c", ["v>u", "e"], &change("r2", 30, 0)),
    ];
    let features = station(&tracks).features;
    let curve = features.iter().find(|own| own.class == "horizontal segment").unwrap();
    let values: Vec<&str> = curve.properties.iter().map(|(_, value)| value.as_str()).collect();
    assert_eq!(values, ["90", "500", "140 m"]);
}

#[test]
fn each_fault_names_its_cause_and_line() {
    for (old, new, expected) in [
        (
            r#"version="2.2""#,
            r#"version="4.0""#,
            "3: this is railML 4.0, and only railML 2.x and 3.x are read",
        ),
        (
            r#"ref="c2""#,
            r#"ref="c9""#,
            "11: this `connection` refers to `c9`, and there is no connection of that id",
        ),
        (
            r#"pos="2168""#,
            r#"pos="2168,5""#,
            "37: `pos` is `2168,5`, and must be metres with a decimal point",
        ),
        (r#"length="300""#, r#"length="-300""#, "21: `length` is -300, and cannot be negative"),
        (r#"pos="2168""#, r#"pos="NaN""#, "37: `pos` is `NaN`"),
        (
            r#"pos="2168""#,
            r#"pos="3168""#,
            "37: `pos` is 3168, but the track `main` runs from 0 to 3000",
        ),
        ("</trackGroups>", "</trackGroup>", "73: the XML is broken"),
        (
            "<railml ",
            "<!DOCTYPE r [<!ENTITY e SYSTEM 'other.txt'>]><railml ",
            "3: a DOCTYPE is not read",
        ),
    ] {
        let found = faults(&BROOK.replace(old, new));
        assert!(found.len() == 1 && found[0].starts_with(expected), "{expected}: {found:?}");
    }
    assert_eq!(
        faults("<railML xmlns='https://www.railml.org/schemas/1.1'/>"),
        ["1: this is railML 1.1, and only railML 2.x and 3.x are read"]
    );
}

#[test]
fn a_mangled_file_gives_faults_or_a_station_whose_ports_are_all_joined() {
    let mut rng = fastrand::Rng::with_seed(3);
    let tangle = generated::railml_tangle(3, &mut rng);
    let third = generated::as_railml3(&tangle);
    let texts = [BROOK, &generated::railml_loops(2, true), &tangle, &third, crate::third::HALT];
    let texts = texts.map(|text| text.replace('"', "'").replace("><", ">\n<"));
    let mut loaded = 0;
    for text in texts.iter().cycle().take(2_000) {
        let separator = ["'", "\n"][usize::from(rng.u8(..4) == 0)];
        let mut pieces: Vec<&str> = text.split(separator).collect();
        for _ in 0..rng.usize(1..4) {
            let [one, other] = [(); 2].map(|()| 1 + 2 * rng.usize(3..pieces.len() / 2));
            pieces[one] = [pieces[other], pieces[other], "", "-1", "0", "1"][rng.usize(..6)];
        }
        if let Ok(read) = Station::from_railml(&pieces.join(separator), "") {
            let is_joined = |part: &station::Part| {
                part.links.iter().flatten().count() == usize::from(part.kind.ports())
            };
            assert!(read.station.parts.iter().all(is_joined), "{}", pieces.join(separator));
            assert!(read.station.routes(Reach::Simple).is_ok());
            loaded += 1;
        }
    }
    assert!(loaded > 300, "{loaded}");
}
