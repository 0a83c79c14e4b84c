//! Any station gets a picture that is true to its track and can be read.

use std::fmt::Write;

use fastrand::Rng;
use schematic::{Schematic, Xy, text_width};
use station::{Kind, Port, Station, generated};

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

fn check(station: &Station) -> Schematic {
    let schematic = Schematic::of(station).unwrap();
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
fn a_line_with_passing_loops_needs_two_levels_and_no_cut() {
    let line = |loops| Station::from_bahn(&generated::passing_loops(loops)).unwrap().station;
    let schematic = check(&line(100));
    assert!(
        schematic.continuations.is_empty() && schematic.flyovers == 0 && schematic.size.y < 300.0
    );
    assert!(Schematic::of(&line(2001)).is_err());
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
