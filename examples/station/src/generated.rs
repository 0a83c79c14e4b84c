//! Stations of any size, for tests and benchmarks.

mod third;

use std::fmt::Write;

use fastrand::Rng;

pub use third::as_railml3;

/// A single line with `count` passing loops, as the text of a `.bahn` file. Each loop has five
/// sections, two points and six signals.
#[must_use]
pub fn passing_loops(count: usize) -> String {
    let [mut segments, mut signals, mut points, mut blocks, mut layout] =
        [const { String::new() }; 5];
    let mut addresses = 0..;
    let mut address = || format!("{:#X}", addresses.next().unwrap_or(0));
    for number in 0..=count {
        for block in ["line", "main", "loop"].into_iter().take(if number == count { 1 } else { 3 })
        {
            let _ = writeln!(segments, "{block}{number}s {} length 600m", address());
            let _ = writeln!(blocks, "{block}{number} main {block}{number}s");
            for end in ["down", "up"] {
                let kind = if block == "line" { "entry" } else { "exit" };
                let _ = writeln!(signals, "{kind} {block}{number}{end} {}", address());
                let _ = writeln!(layout, "{block}{number}{end} -- {block}{number}.{end}");
            }
        }
        for (point, line, near, far) in
            [("west", number, "up", "down"), ("east", number + 1, "down", "up")]
                .into_iter()
                .filter(|_| number < count)
        {
            let _ = writeln!(segments, "{point}{number}s {} length 500m", address());
            let _ = writeln!(
                points,
                "{point}{number} {} segment {point}{number}s normal 0x0 reverse 0x1 initial normal",
                address()
            );
            let _ = writeln!(layout, "line{line}.{near} -- {point}{number}.stem");
            let _ = writeln!(
                layout,
                "{point}{number}.straight -- main{number}.{far}\n{point}{number}.side -- loop{number}.{far}"
            );
        }
    }
    format!(
        "module Loops\nboards b 0x0 end\nsegments b\n{segments}end\nsignals b\n{signals}end\npoints b\n{points}end\nblocks\n{blocks}end\nlayout\n{layout}end\nend\n"
    )
}

/// The same line as the text of a railML file, with an axle counter at each signal. If it `is_ring`,
/// its two ends are joined.
#[must_use]
pub fn railml_loops(count: usize, is_ring: bool) -> String {
    let [mut switches, mut signals, mut counters, mut sidings] = [const { String::new() }; 4];
    let equip =
        |signals: &mut String, counters: &mut String, name: String, pos: usize, dir: &str| {
            let _ = writeln!(signals, "<signal id='{name}' pos='{pos}' dir='{dir}' type='main'/>");
            let _ = writeln!(
                counters,
                "<trainDetector id='{name}_counter' pos='{pos}' axleCounting='true'/>"
            );
        };
    for number in 0..count {
        let start = number * 2000;
        let [mut own_signals, mut own_counters] = [const { String::new() }; 2];
        for (end, pos, way, hand) in
            [("west", 600, "outgoing", "left"), ("east", 1400, "incoming", "right")]
        {
            let connection = format!(
                "<connection id='{end}{number}a' ref='{end}{number}b' orientation='{way}' course='{hand}'/>"
            );
            let _ = writeln!(
                switches,
                "<switch id='{end}{number}' pos='{}'>{connection}</switch>",
                start + pos
            );
        }
        for (dir, entry, exit) in [("up", 300, 1300), ("down", 1700, 700)] {
            equip(&mut signals, &mut counters, format!("entry{number}{dir}"), start + entry, dir);
            equip(&mut signals, &mut counters, format!("main{number}{dir}"), start + exit, dir);
            equip(
                &mut own_signals,
                &mut own_counters,
                format!("loop{number}{dir}"),
                exit - 600,
                dir,
            );
        }
        let ends = ["west", "east"]
            .map(|end| format!("<connection id='{end}{number}b' ref='{end}{number}a'/>"));
        sidings +=
            &railml_track(&format!("loop{number}"), 800, &ends, ["", &own_signals, &own_counters]);
    }
    let ends = [("first", "last"), ("last", "first")].map(|(own, other)| {
        if is_ring {
            format!("<connection id='{own}' ref='{other}'/>")
        } else {
            format!("<openEnd id='{own}'/>")
        }
    });
    let line = railml_track("line", count * 2000, &ends, [&switches, &signals, &counters]);
    format!(
        "<railml version='2.2'><infrastructure id='loops'><tracks>\n{line}{sidings}</tracks></infrastructure></railml>\n"
    )
}

fn railml_track(
    name: &str,
    length: usize,
    [begin, end]: &[String; 2],
    [switches, signals, counters]: [&str; 3],
) -> String {
    format!(
        "<track id='{name}'><trackTopology>\n<trackBegin id='{name}_begin' pos='0'>{begin}</trackBegin>\n\
         <trackEnd id='{name}_end' pos='{length}'>{end}</trackEnd>\n<connections>{switches}</connections></trackTopology>\n\
         <ocsElements><signals>{signals}</signals><trainDetectionElements>{counters}</trainDetectionElements></ocsElements></track>\n"
    )
}

/// The text of a railML file in which that many `tracks` of 100 m are joined at random by their
/// ends, switches and crossings. Signals, detectors and balises stand anywhere, each at its own place.
#[must_use]
pub fn railml_tangle(tracks: usize, rng: &mut Rng) -> String {
    const JUNCTIONS: [&str; 5] =
        ["incoming", "outgoing", "outgoing", "simpleCrossing", "doubleSwitchCrossing"];
    let junctions: Vec<Vec<&str>> = (0..tracks)
        .map(|_| (0..rng.usize(..3)).map(|_| JUNCTIONS[rng.usize(..5)]).collect())
        .collect();
    let mut plugs = Vec::new();
    for (track, own) in junctions.iter().enumerate() {
        let branches = own.iter().map(|kind| 1 + usize::from(kind.ends_with("Crossing")));
        plugs.extend((0..2 + branches.sum::<usize>()).map(|number| (track, number)));
    }
    // Some ends stay loose, so that an even number of plugs is left.
    let is_odd = plugs.len() % 2 == 1;
    let mut loose: Vec<_> = plugs.iter().copied().filter(|&(_, number)| number < 2).collect();
    rng.shuffle(&mut loose);
    loose.truncate(2 * rng.usize(..tracks) + usize::from(is_odd));
    plugs.retain(|plug| !loose.contains(plug));
    rng.shuffle(&mut plugs);
    let mut text = String::new();
    for (track, own) in junctions.iter().enumerate() {
        let mut numbers = 0..;
        let mut plug = |way: &str| {
            let number = numbers.next().unwrap_or(0);
            match plugs.iter().position(|&own| own == (track, number)) {
                Some(at) => {
                    format!("<connection id='c{at}' ref='c{}' orientation='{way}'/>", at ^ 1)
                }
                None => {
                    format!("<{} id='end{track}_{number}'/>", ["openEnd", "bufferStop"][number % 2])
                }
            }
        };
        let ends = [plug(""), plug("")];
        let [mut switches, mut equipment] = [const { String::new() }; 2];
        let mut places: Vec<u8> = (1..100).collect();
        rng.shuffle(&mut places);
        for (kind, pos) in own.iter().zip(places.drain(..2)) {
            let _ = if kind.ends_with("Crossing") {
                let plugs = plug("incoming") + &plug("outgoing");
                write!(
                    switches,
                    "<crossing id='x{track}_{pos}' pos='{pos}' type='{kind}'>{plugs}</crossing>"
                )
            } else {
                write!(switches, "<switch id='w{track}_{pos}' pos='{pos}'>{}</switch>", plug(kind))
            };
        }
        for (tag, pos) in
            ["signal", "signal", "trainDetector", "trainDetector", "balise"].into_iter().zip(places)
        {
            let dir = if tag == "signal" { ["up", "down"][rng.usize(..2)] } else { "unknown" };
            if rng.u8(..4) > 0 {
                let _ = write!(
                    equipment,
                    "<{tag} id='o{track}_{pos}' pos='{pos}' dir='{dir}' type='main'/>"
                );
            }
        }
        text += &railml_track(&format!("t{track}"), 100, &ends, [&switches, &equipment, ""]);
    }
    format!("<infrastructure><tracks>\n{text}</tracks></infrastructure>\n")
}
