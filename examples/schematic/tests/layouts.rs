//! Any station gets a picture that is true to its track and can be read.

use std::fmt::Write;

use fastrand::Rng;
use schematic::{Owner, Schematic, Xy, text_width};
use station::{Feature, Kind, Port, Spot, Station, Stretch, generated};

/// Points, double slips, crossings and blocks, joined at random.
fn tangle(rng: &mut Rng) -> Station {
    let [mut segments, mut signals, mut points, mut crossings, mut blocks, mut layout] =
        [const { String::new() }; 6];
    let mut ports = Vec::new();
    for number in 0..rng.usize(1..14) {
        let name = format!("e{number}{}", "x".repeat(rng.usize(..12)));
        writeln!(segments, "{name}s {number:#X} length 9m").unwrap();
        let kind = if number == 0 { 5 } else { rng.u8(..9) };
        let own: &[&str] = match kind {
            0..3 => &["stem", "straight", "side"],
            3 | 4 => &["down1", "down2", "up1", "up2"],
            _ => &["down", "up"],
        };
        match kind {
            0..4 => writeln!(
                points,
                "{name} {number:#X} segment {name}s normal 0x0 reverse 0x1 initial normal"
            ),
            4 => writeln!(crossings, "{name} segment {name}s"),
            _ => writeln!(blocks, "{name} main {name}s"),
        }
        .unwrap();
        for (index, port) in own.iter().enumerate() {
            ports.push((format!("{name}.{port}"), name.clone()));
            if kind > 4 && rng.bool() {
                writeln!(signals, "exit {name}{port} {:#X}", 2 * number + index).unwrap();
                writeln!(layout, "{name}{port} -- {name}.{port}").unwrap();
            }
        }
    }
    rng.shuffle(&mut ports);
    for pair in ports.chunks_exact(2).filter(|pair| pair[0].1 != pair[1].1 && rng.u8(..6) > 0) {
        writeln!(layout, "{} -- {}", pair[0].0, pair[1].0).unwrap();
    }
    let text = format!(
        "module M boards b 0x0 end segments b {segments} end signals b {signals} end points b {points} end \
         blocks {blocks} end crossings {crossings} end layout {layout} end end"
    );
    Station::from_bahn(&text).unwrap().station
}

/// Adds distant signals, derailers and platforms anywhere, and labels of any length.
fn furnished(mut station: Station, rng: &mut Rng) -> Station {
    for (part, own) in station.parts.iter_enumerated().filter(|(_, own)| own.kind == Kind::Track) {
        let feature =
            |id: String, class: &str| Feature { id, class: class.into(), ..Feature::default() };
        for number in 0..rng.u8(..8).saturating_sub(5) {
            let offset = own.length * f64::from(rng.u8(..3)) / 2.0;
            station.features.push(Feature {
                properties: vec![("type".into(), "distant".into())],
                spot: Some(Spot { part, offset, faces_up: Some(rng.bool()) }),
                ..feature(format!("d{}_{number}", part.index()), "signal")
            });
        }
        for number in 0..rng.u8(..12).saturating_sub(9) {
            station.features.push(Feature {
                spot: Some(Spot { part, offset: own.length * rng.f64(), faces_up: None }),
                ..feature(format!("w{}_{number}", part.index()), "derailer")
            });
        }
        for number in 0..rng.u8(..8).saturating_sub(5) {
            let from = own.length * rng.f64();
            station.features.push(Feature {
                stretches: vec![Stretch { part, from, to: own.length }],
                ..feature(format!("p{}_{number}", part.index()), "platform edge")
            });
        }
    }
    for feature in &station.features {
        let letters = (0..rng.usize(..40)).map(|_| ['W', 'ø', '駅', ' ', '<'][rng.usize(..5)]);
        let label = letters.chain(feature.id.chars()).collect();
        station.labels.extend(rng.bool().then(|| (feature.id.clone(), label)));
    }
    station
}

/// Walks along each rail and each signal, pixel by pixel.
fn check_that_names_are_clear(station: &Station, schematic: &Schematic) {
    let parts = schematic.parts.iter().zip(&station.parts).filter(|own| own.1.kind.ports() > 1);
    let mut inked: Vec<(Xy, f64)> = Vec::new();
    for leg in parts.flat_map(|(shape, _)| &shape.legs) {
        let steps = (0..).map(f64::from).take_while(|&step| step < leg.length());
        inked.extend(steps.map(|step| (leg.at(step), 6.0)));
    }
    let distants = schematic.distants.iter().map(|own| &own.1);
    for pose in schematic.signals.iter().chain(distants).chain(&schematic.derailers) {
        inked.extend((11..=35).map(|back| (pose.spot(-f64::from(back), 19.0), 7.5)));
    }
    inked.sort_by(|one, other| one.0.x.total_cmp(&other.0.x));
    for label in &schematic.labels {
        let half = text_width(&label.text) / 2.0;
        let [from, to] = [-half - 8.0, half + 8.0]
            .map(|edge| inked.partition_point(|own| own.0.x < label.at.x + edge));
        for &(at, radius) in &inked[from..to] {
            let gap = [(at.x - label.at.x).abs() - half, (at.y - label.at.y).abs() - 7.0];
            assert!(gap[0].max(0.0).hypot(gap[1].max(0.0)) >= radius, "{label:?} covers {at}");
        }
    }
}

fn check(station: &Station) -> Schematic {
    let derailers = station.features.iter().filter(|own| own.class == "derailer");
    let derailers: Vec<_> = derailers
        .map(|own| (&*own.id, own.spot.unwrap().part))
        .filter(|own| station.parts[own.1].kind == Kind::Track)
        .collect();
    let schematic = Schematic::with_derailers(station, &derailers).unwrap();
    for (&(id, part), pose) in derailers.iter().zip(&schematic.derailers) {
        let [one, other] = [0, 1].map(|leg| schematic.parts[part].legs[leg].at(f64::MAX));
        let wedge = pose.spot(-32.0, 0.0);
        let is_between = (wedge.x - one.x) * (wedge.x - other.x) < 0.0;
        assert!(is_between && (wedge.y - one.y).abs() < 0.01, "{id} is off its track");
    }
    let is_near = |one: Xy, other: Xy| (one.x - other.x).hypot(one.y - other.y) < 4.1;
    let tip = |port: Port| {
        let leg = &schematic.parts[port.part].legs[usize::from(port.index)];
        leg.at(if station.parts[port.part].kind.ports() == 1 { 0.0 } else { f64::MAX })
    };
    let mark = |port| {
        schematic.continuations.iter().find(|own| is_near(own.0.at, tip(port))).map(|own| own.1)
    };
    for (id, part) in station.parts.iter_enumerated() {
        for port in (0..part.kind.ports()).map(|index| Port::new(id, index)) {
            let other = station.across(port).unwrap();
            assert!(
                is_near(tip(port), tip(other)) || mark(port).is_some() && mark(port) == mark(other),
                "{} ends at {}, and the next starts at {}",
                part.name,
                tip(port),
                tip(other)
            );
        }
        let legs = &schematic.parts[id].legs;
        if let Kind::Point(_) = part.kind {
            let rise = |port: usize| (legs[port].at(20.0).y - legs[port].at(0.0).y).abs();
            assert!(rise(0) + rise(1) < 0.01 && rise(2) > 5.0, "{}", part.name);
        }
    }
    for (signal, pose) in station.signals.iter().zip(&schematic.signals) {
        let middle = schematic.parts[signal.at.part].legs[0].at(0.0);
        assert!(is_near(pose.at, tip(signal.at)) && (pose.at.x - middle.x) * pose.heading > 0.0);
    }
    for (index, one) in schematic.labels.iter().enumerate() {
        let half = text_width(&one.text) / 2.0;
        assert!(
            half <= one.at.x && one.at.x + half <= schematic.size.x && one.at.y < schematic.size.y
        );
        for other in &schematic.labels[..index] {
            let is_apart = (one.at.x - other.at.x).abs() >= half + text_width(&other.text) / 2.0;
            assert!(is_apart || (one.at.y - other.at.y).abs() >= 14.0, "{one:?} {other:?}");
        }
    }
    check_that_names_are_clear(station, &schematic);
    schematic
}

#[test]
fn tangles_are_joined_as_their_track_is_and_their_names_do_not_collide() {
    for seed in 0..60 {
        println!("seed {seed}");
        check(&tangle(&mut Rng::with_seed(seed)));
    }
}

#[test]
fn so_are_tangles_whose_sections_branch() {
    for seed in 0..60 {
        println!("seed {seed}");
        let text = generated::railml_tangle(3, &mut Rng::with_seed(seed));
        check(&Station::from_railml(&text, "").unwrap().station);
    }
}

#[test]
fn every_signal_and_platform_has_its_label_near_it_and_clear_of_all_else() {
    let mut all = 0;
    let mut moved = 0;
    for seed in 0..40 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let text = generated::railml_tangle(4, rng);
        let station =
            if rng.bool() { tangle(rng) } else { Station::from_railml(&text, "").unwrap().station };
        let station = furnished(station, rng);
        let schematic = check(&station);
        let added = |start| station.features.iter().filter(|own| own.id.starts_with(start)).count();
        assert_eq!([schematic.distants.len(), schematic.platforms.len()], ['d', 'p'].map(added));
        let signals = station.signals.iter_enumerated();
        let signals =
            signals.map(|(id, own)| (Owner::Signal(id), &own.name, schematic.signals[id].at));
        let distants = schematic.distants.iter().enumerate();
        let distants =
            distants.map(|(index, (own, pose))| (Owner::Distant(index), &own.id, pose.at));
        let platforms = schematic.platforms.iter().enumerate();
        let platforms =
            platforms.map(|(index, own)| (Owner::Platform(index), &own.id, own.ends[0]));
        for (owner, id, at) in signals.chain(distants).chain(platforms) {
            let label = schematic.labels.iter().find(|own| own.owner == owner).unwrap();
            assert!(label.text.ends_with(&id[id.len().saturating_sub(8)..]), "{label:?}");
            assert!((label.moved_from.unwrap_or(label.at).y - at.y).abs() < 40.0, "{label:?}");
        }
        all += schematic.labels.len();
        moved += schematic.labels.iter().filter(|own| own.moved_from.is_some()).count();
    }
    assert!(0 < moved && moved < all / 20, "{moved} of {all} have moved far");
}

#[test]
fn a_combined_signal_has_one_mast_and_one_name_even_if_it_was_moved_to_a_detector() {
    let text = generated::railml_loops(1, false)
        .replace("pos='300' dir='up' type='main'", "pos='302' dir='up' type='combined'");
    let station = Station::from_railml(&text, "").unwrap().station;
    let schematic = check(&station);
    let [(distant, _)] = &schematic.distants[..] else { panic!("{:?}", schematic.distants) };
    let main = station.signal_at(distant.towards).unwrap();
    assert!(distant.shares_mast && station.signals[main].name == "entry0up");
    assert_eq!(schematic.labels.iter().filter(|own| own.text == "entry0up").count(), 1);
}

#[test]
fn a_line_with_passing_loops_needs_two_levels_and_no_cut() {
    let line = |loops| Station::from_bahn(&generated::passing_loops(loops)).unwrap().station;
    let schematic = check(&line(100));
    assert!(
        schematic.continuations.is_empty() && schematic.flyovers == 0 && schematic.size.y < 300.0
    );
    assert!(Schematic::of(&line(2001)).is_err());
}

#[test]
fn a_long_loop_looks_long_even_without_signals() {
    let text = generated::railml_loops(1, false);
    let bare = text.replace("<signal ", "<note ").replace("<trainDetector ", "<note ");
    let station = Station::from_railml(&bare, "").unwrap().station;
    let schematic = check(&station);
    let [west, east] =
        [0, 1].map(|point| schematic.parts[station.points[point].part].legs[0].at(0.0));
    assert!((east.x - west.x).abs() > 300.0, "{west} {east}");
}

#[test]
fn the_diagonals_of_a_fan_share_their_width() {
    const TRACKS: usize = 12;
    let [mut switches, mut tracks] = [const { String::new() }; 2];
    let track = |name: &str, ends: [String; 2], inner: &str| {
        let [begin, end] = ends;
        format!(
            "<track id='{name}'><trackTopology><trackBegin pos='0'>{begin}</trackBegin><trackEnd pos='99'>{end}</trackEnd>\
             <connections>{inner}</connections></trackTopology><trainDetector id='{name}d' pos='50'/></track>"
        )
    };
    for number in 0..TRACKS {
        for (end, pos, way, hand) in
            [("a", 1 + number, "outgoing", "right"), ("z", 98 - number, "incoming", "left")]
        {
            let plug = format!(
                "<connection id='{end}{number}' ref='{end}{number}r' orientation='{way}' course='{hand}'/>"
            );
            write!(switches, "<switch id='s{end}{number}' pos='{pos}'>{plug}</switch>").unwrap();
        }
        let ends =
            ["a", "z"].map(|end| format!("<connection id='{end}{number}r' ref='{end}{number}'/>"));
        tracks += &track(&format!("t{number}"), ends, "");
    }
    tracks += &track("main", ["w", "e"].map(|end| format!("<openEnd id='{end}'/>")), &switches);
    let text = format!("<infrastructure><tracks>{tracks}</tracks></infrastructure>");
    let schematic = check(&Station::from_railml(&text, "").unwrap().station);
    assert!(schematic.flyovers == 0 && schematic.size.x < 3_000.0, "{:?}", schematic.size);
}

#[test]
#[ignore = "needs the corpus"]
fn the_model_railways_need_no_flyover() {
    for name in ["lite", "standard"] {
        let path =
            dectab_testkit::corpus::folder().unwrap().join(format!("stations/swtbahn-{name}.bahn"));
        let station = Station::from_bahn(&std::fs::read_to_string(path).unwrap()).unwrap().station;
        assert_eq!(check(&station).flyovers, 0, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_exported_stations_need_no_flyover_and_no_cut() {
    let layouts = ["layout-1.railml", "layout-2.railml", "layout-5.railml"];
    for name in ["eidsvoll.railml", "weert.railml", "simple-example-rtc.xml"].iter().chain(&layouts)
    {
        let path = dectab_testkit::corpus::folder().unwrap().join("stations").join(name);
        let text = std::fs::read_to_string(path).unwrap();
        let text = &text[text.find('<').unwrap()..];
        let schematic = check(&Station::from_railml(text, "").unwrap().station);
        assert!(schematic.flyovers == 0 && schematic.continuations.is_empty(), "{name}");
    }
}
