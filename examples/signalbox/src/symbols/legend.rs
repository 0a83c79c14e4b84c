//! Every symbol in each of its states.

use std::fmt::Write;

use interlocking::{Lamp, Occupancy, PointPhase, SignalPhase};
use schematic::{Path, Platform, Pose, Shape, Xy};

use super::look::Look;
use super::paint::{Place, document};
use super::status::{Aspect, Drive, Flags, RouteUse, Status, Track, Way};

const CELL: Xy = Xy::new(124.0, 104.0);
const CAPTIONS: f64 = 210.0;
const USES: [(&str, RouteUse); 4] = [
    ("no route", RouteUse::Unused),
    ("being set", RouteUse::Setting),
    ("route locked", RouteUse::Locked),
    ("cancelled", RouteUse::Cancelling),
];
const OCCUPANCIES: [Occupancy; 3] = [Occupancy::Free, Occupancy::Occupied, Occupancy::Unknown];
const PLAIN: Flags = Flags { is_locked: false, is_interdicted: false, is_faulty: false };
const LOCKED: Flags = Flags { is_locked: true, ..PLAIN };
const INTERDICTED: Flags = Flags { is_interdicted: true, ..PLAIN };

/// A caption, and the status in each column.
type Row = (String, Vec<Status>);

/// Rows under common headings.
struct Group {
    headings: Vec<[&'static str; 2]>,
    rows: Vec<Row>,
}

fn across_tracks(caption: &str, flags: Flags, status: impl Fn(Track) -> Status) -> Row {
    let tracks =
        OCCUPANCIES.map(|occupancy| USES.map(|(_, route)| Track { occupancy, route, flags }));
    (caption.to_owned(), tracks.into_iter().flatten().map(status).collect())
}

/// Badges do not depend on the position, so they are shown on one.
fn switches(name: &str, sides: [&str; 2], status: impl Fn(Track, Drive) -> Status) -> Vec<Row> {
    let cases = [
        (sides[0], PointPhase::Detected, Some(false), PLAIN),
        (sides[1], PointPhase::Detected, Some(true), PLAIN),
        ("moving", PointPhase::Moving, None, PLAIN),
        ("undetected", PointPhase::Undetected, None, PLAIN),
        ("timed out", PointPhase::Failed, None, PLAIN),
        ("faulty", PointPhase::Undetected, None, Flags { is_faulty: true, ..PLAIN }),
        ("forced", PointPhase::Forced, None, PLAIN),
        ("forced, faulty", PointPhase::Forced, None, Flags { is_faulty: true, ..PLAIN }),
        ("locked", PointPhase::Detected, Some(false), LOCKED),
        ("interdicted", PointPhase::Detected, Some(false), INTERDICTED),
    ];
    let row = |(case, phase, lies_left, flags): (&str, _, _, Flags)| {
        let drive = Drive { phase, is_faulty: flags.is_faulty, lies_left };
        across_tracks(&format!("{name}, {case}"), flags, |track| status(track, drive))
    };
    cases.map(row).into()
}

fn track_group() -> Group {
    let way = |track: Track, way| if track.route == RouteUse::Unused { Way::Neither } else { way };
    let mut rows = vec![
        across_tracks("section", PLAIN, Status::Track),
        across_tracks("section, interdicted", INTERDICTED, Status::Track),
    ];
    rows.extend(switches("point", ["right", "left"], Status::Point));
    rows.extend(switches("double slip", ["normal", "reverse"], |track, drive| {
        Status::DoubleSlip(track, way(track, Way::First), drive)
    }));
    rows.extend([
        across_tracks("crossing", PLAIN, |track| Status::Crossing(track, way(track, Way::Second))),
        across_tracks("crossing, interdicted", INTERDICTED, |track| {
            Status::Crossing(track, way(track, Way::First))
        }),
        across_tracks("buffer stop", PLAIN, |track| Status::End { track, is_open: false }),
        across_tracks("open end", PLAIN, |track| Status::End { track, is_open: true }),
    ]);
    let headings =
        ["free", "occupied", "unknown"].map(|first| USES.map(|(second, _)| [first, second]));
    Group { headings: headings.concat(), rows }
}

fn lineside_group() -> Group {
    let across = |caption: &str, status: &dyn Fn(RouteUse, Flags) -> Status| {
        let statuses = [PLAIN, LOCKED].map(|flags| USES.map(|(_, route)| status(route, flags)));
        (caption.to_owned(), statuses.concat())
    };
    let signal = |(caption, phase, lamp)| {
        across(caption, &|route, flags| Status::Signal { phase, lamp, route, flags })
    };
    let signals = [
        ("signal, stop", SignalPhase::Stop, Lamp::Sound),
        ("signal, clear", SignalPhase::Clear, Lamp::Sound),
        ("signal, faulty", SignalPhase::Faulty, Lamp::Faulty),
        ("signal, unknown", SignalPhase::Unknown, Lamp::Unknown),
    ];
    let mut rows: Vec<Row> = signals.map(signal).into();
    rows.push(across("goal", &|route, flags| Status::Goal { route, is_locked: flags.is_locked }));
    let headings = ["not locked", "locked"].map(|first| USES.map(|(second, _)| [first, second]));
    Group { headings: headings.concat(), rows }
}

/// What the interlocking does not drive.
fn other_groups() -> [Group; 3] {
    let group = |caption: &str, cases: &[([&'static str; 2], Status)]| {
        let (headings, statuses) = cases.iter().copied().unzip();
        Group { headings, rows: vec![(caption.to_owned(), statuses)] }
    };
    let distant = |mast, next| Status::Distant { mast, next: Some(next) };
    let train = |is_derailed| Status::Train { number: 12, is_derailed };
    let distants = [
        (["expect", "stop"], distant(None, Aspect::Stop)),
        (["expect", "clear"], distant(None, Aspect::Clear)),
        (["with a signal", "at stop"], distant(Some(Aspect::Stop), Aspect::Stop)),
    ];
    [
        group("distant signal", &distants),
        group(
            "train number",
            &[(["heading", "right"], train(false)), (["", "derailed"], train(true))],
        ),
        group("platform", &[(["below", "its track"], Status::Platform)]),
    ]
}

fn groups() -> impl Iterator<Item = Group> {
    std::iter::once(lineside_group()).chain(other_groups()).chain([track_group()])
}

/// The symbol around the origin.
fn sample(status: Status) -> String {
    let (legs, badges): (&[(f64, f64)], _) = match status {
        Status::Point(..) => (&[(-50.0, 0.0), (50.0, 0.0), (33.0, -40.0)], Xy::new(0.0, 28.0)),
        Status::Crossing(..) | Status::DoubleSlip(..) => {
            (&[(-52.0, 0.0), (-33.0, 40.0), (33.0, -40.0), (52.0, 0.0)], Xy::new(30.0, 28.0))
        }
        _ => (&[(50.0, 0.0), (-50.0, 0.0)], Xy::new(0.0, 22.0)),
    };
    let legs = legs.iter().map(|&(x, y)| Path(vec![Xy::default(), Xy::new(x, y)])).collect();
    let joint = |x, y| Place::Joint(Pose { at: Xy::new(x, y), heading: 1.0 });
    let shape = Shape { legs, badges };
    let ends = [-50.0, 50.0].map(|x| Xy::new(x, 0.0));
    let platform = Platform { id: String::new(), ends, is_above: false };
    Look::of(status, &mut ()).paint(match status {
        Status::Platform => Place::Platform(&platform),
        Status::Train { .. } => joint(0.0, 0.0),
        Status::Signal { .. } | Status::Distant { .. } => joint(22.0, -19.0),
        Status::Goal { .. } => joint(16.0, 0.0),
        _ => Place::Part(&shape),
    })
}

/// An SVG sheet of every symbol in each of its states.
#[must_use]
pub fn legend() -> String {
    let mut body = String::new();
    let mut size = Xy::default();
    let columns = || (0..).map(|column: u8| CAPTIONS + (f64::from(column) + 0.5) * CELL.x);
    for Group { headings, rows } in groups() {
        for (index, (caption, statuses)) in rows.iter().enumerate() {
            let kind = |row: &Row| std::mem::discriminant(&row.1[0]);
            let is_long_kind =
                rows.get(index + 2).is_some_and(|row| kind(row) == kind(&rows[index]));
            if index == 0 || is_long_kind && kind(&rows[index - 1]) != kind(&rows[index]) {
                for ([first, second], x) in headings.iter().zip(columns()) {
                    let _ = writeln!(
                        body,
                        r#"<g transform="translate({x} {})" font-weight="bold"><text y="32">{first}</text><text y="48">{second}</text></g>"#,
                        size.y
                    );
                    size.x = size.x.max(x + CELL.x / 2.0);
                }
                size.y += 56.0;
            }
            let is_tall = matches!(
                statuses[0],
                Status::Point(..) | Status::Crossing(..) | Status::DoubleSlip(..)
            );
            let height = if is_tall { CELL.y } else { CELL.y * 0.6 };
            let y = size.y + height / 2.0;
            let _ = writeln!(
                body,
                r#"<text x="12" y="{}" text-anchor="start">{caption}</text>"#,
                y + 4.0
            );
            for (&status, x) in statuses.iter().zip(columns()) {
                let _ =
                    writeln!(body, r#"<g transform="translate({x} {y})">{}</g>"#, sample(status));
            }
            size.y += height;
        }
    }
    document(size, &body)
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use dectab::trace::Coverage;

    use super::*;

    fn rows() -> impl Iterator<Item = Row> {
        groups().flat_map(|group| group.rows)
    }

    /// What is left for one who sees neither colour nor blinking: ink, or the dark ground.
    fn colourless(svg: &str) -> String {
        let svg = svg
            .replace("#11151a", "ground")
            .replace(r#"<g class="blinks">"#, "")
            .replace("</g>", "");
        svg.split('#')
            .enumerate()
            .map(|(index, rest)| &rest[if index == 0 { 0 } else { 6 }..])
            .collect()
    }

    #[test]
    fn no_two_states_differ_by_colour_alone() {
        let mut seen = HashMap::new();
        for (caption, statuses) in rows() {
            for svg in statuses.into_iter().map(sample) {
                let first = seen.entry(colourless(&svg)).or_insert_with(|| svg.clone());
                assert_eq!(*first, svg, "{caption}");
            }
        }
    }

    #[test]
    fn each_state_of_a_track_or_signal_has_a_picture_of_its_own() {
        let mut seen = HashMap::new();
        for (caption, statuses) in rows() {
            for status in statuses
                .into_iter()
                .filter(|own| !matches!(own, Status::End { .. } | Status::Goal { .. }))
            {
                let other = seen.insert(colourless(&sample(status)), status);
                assert!(other.is_none(), "{caption}: {status:?} looks like {other:?}");
            }
        }
    }

    #[test]
    fn the_legend_shows_every_column_that_the_core_can_reach() {
        let mut coverage = Coverage::new();
        for status in rows().flat_map(|row| row.1) {
            Look::of(status, &mut coverage);
        }
        let missed: Vec<_> = coverage.missed().filter_map(dectab::trace::Column::name).collect();
        assert_eq!(missed, ["other", "both"]);
    }
}
