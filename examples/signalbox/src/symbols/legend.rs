//! Every symbol in each of its states.

use std::fmt::Write;

use interlocking::{Lamp, Occupancy, OverlapPhase, PointPhase, SignalPhase, Warning};
use schematic::{Path, Platform, Pose, Shape, Xy};
use station::Role;

use super::look::Look;
use super::paint::{Place, document};
use super::status::{Cover, Drive, Flags, Lie, RouteUse, Status, Track, Way};

const CELL: Xy = Xy::new(124.0, 104.0);
const CAPTIONS: f64 = 210.0;
const USES: [(&str, RouteUse); 4] = [
    ("no route", RouteUse::Unused),
    ("being set", RouteUse::Setting),
    ("route locked", RouteUse::Locked),
    ("cancelled", RouteUse::Cancelling),
];
const RARE_USES: [(&str, RouteUse); 3] = [
    ("calling on", RouteUse::CallingOn),
    ("being released", RouteUse::Releasing),
    ("remnant", RouteUse::Remnant),
];
const COVERS: [(&str, Cover); 3] = [
    ("overlap", Cover { overlap: OverlapPhase::Held, is_flank: false }),
    ("overlap, timing", Cover { overlap: OverlapPhase::Timing, is_flank: false }),
    ("flank", Cover { overlap: OverlapPhase::Released, is_flank: true }),
];
const OCCUPANCIES: [Occupancy; 3] = [Occupancy::Free, Occupancy::Occupied, Occupancy::Unknown];
const PLAIN: Flags = Flags {
    is_locked: false,
    is_interdicted: false,
    is_faulty: false,
    is_guard: false,
    has_direction: false,
};
const GUARD: Flags = Flags { is_guard: true, ..PLAIN };
const LOCKED: Flags = Flags { is_locked: true, ..PLAIN };
const INTERDICTED: Flags = Flags { is_interdicted: true, ..PLAIN };

const RIGHT: Drive =
    Drive { phase: PointPhase::Detected, is_faulty: false, lies_left: Some(false) };

/// A caption, and the status in each column.
type Row = (String, Vec<Status>);

/// Rows under common headings.
struct Group {
    headings: Vec<[&'static str; 2]>,
    rows: Vec<Row>,
}

fn across_tracks(caption: &str, flags: Flags, status: impl Fn(Track) -> Status) -> Row {
    let tracks = OCCUPANCIES.map(|occupancy| {
        USES.map(|(_, route)| Track { occupancy, route, cover: Cover::default(), flags })
    });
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
    rows.push(across_tracks("point, protects a flank", GUARD, |track| Status::Point(track, RIGHT)));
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

/// A section, a point and a crossing in three further `cases`.
fn further_tracks<T: Copy>(
    cases: [(&'static str, T); 3],
    track: impl Fn(Track, T) -> Track,
) -> Group {
    let tracks = OCCUPANCIES.map(|occupancy| {
        let plain =
            Track { occupancy, route: RouteUse::Unused, cover: Cover::default(), flags: PLAIN };
        cases.map(|(_, case)| track(plain, case))
    });
    let row = |caption: &str, status: fn(Track) -> Status| {
        (caption.to_owned(), tracks.into_iter().flatten().map(status).collect())
    };
    let rows = vec![
        row("section", Status::Track),
        row("point", |track| Status::Point(track, RIGHT)),
        row("crossing", |track| Status::Crossing(track, Way::First)),
    ];
    let headings =
        ["free", "occupied", "unknown"].map(|first| cases.map(|(second, _)| [first, second]));
    Group { headings: headings.concat(), rows }
}

fn lineside_group() -> Group {
    let routes = USES.into_iter().chain(RARE_USES).map(|(name, route)| (["", name], route, PLAIN));
    let flagged = [
        (["", "locked"], RouteUse::Unused, LOCKED),
        (["locked, and", "route locked"], RouteUse::Locked, LOCKED),
        (["protects", "a flank"], RouteUse::Unused, GUARD),
        (["line locked", "towards it"], RouteUse::Unused, Flags { has_direction: true, ..PLAIN }),
    ];
    let columns: Vec<_> = routes.chain(flagged).collect();
    let signal = |(caption, role, phase, lamp): (&str, _, _, _)| {
        let status = |&(_, route, flags): &_| Status::Signal { role, phase, lamp, route, flags };
        (caption.to_owned(), columns.iter().map(status).collect())
    };
    let signals = [
        ("signal, stop", Role::Main, SignalPhase::Stop, Lamp::Sound),
        ("signal, clear", Role::Main, SignalPhase::Clear, Lamp::Sound),
        ("signal, caution", Role::Main, SignalPhase::Caution, Lamp::Sound),
        ("signal, call-on", Role::Main, SignalPhase::CallOn, Lamp::Sound),
        ("signal, faulty", Role::Main, SignalPhase::Faulty, Lamp::Faulty),
        ("signal, unknown", Role::Main, SignalPhase::Unknown, Lamp::Unknown),
        ("shunting signal, stop", Role::Shunting, SignalPhase::Stop, Lamp::Sound),
        ("shunting signal, shunt", Role::Shunting, SignalPhase::Shunt, Lamp::Sound),
        ("shunting signal, call-on", Role::Shunting, SignalPhase::CallOn, Lamp::Sound),
        ("shunting signal, faulty", Role::Shunting, SignalPhase::Faulty, Lamp::Faulty),
        ("shunting signal, unknown", Role::Shunting, SignalPhase::Unknown, Lamp::Unknown),
    ];
    let mut rows: Vec<Row> = signals.map(signal).into();
    let goals = columns.iter().filter(|(.., flags)| !flags.is_guard && !flags.has_direction);
    let goals = goals.map(|&(_, route, flags)| Status::Goal { route, is_locked: flags.is_locked });
    rows.push(("goal".to_owned(), goals.collect()));
    Group { headings: columns.iter().map(|column| column.0).collect(), rows }
}

/// Those of one row.
fn other_groups() -> [Group; 4] {
    let group = |caption: &str, cases: &[([&'static str; 2], Status)]| {
        let (headings, statuses) = cases.iter().copied().unzip();
        Group { headings, rows: vec![(caption.to_owned(), statuses)] }
    };
    let distant = |is_held, warning| Status::Distant { is_held, warning };
    let derailer = |phase, lie, flags| Status::Derailer { phase, lie, flags };
    let derailers = [
        (["", "on"], derailer(PointPhase::Detected, Lie::On, PLAIN)),
        (["", "off"], derailer(PointPhase::Detected, Lie::Off, PLAIN)),
        (["", "moving"], derailer(PointPhase::Moving, Lie::Neither, PLAIN)),
        (["", "undetected"], derailer(PointPhase::Undetected, Lie::Neither, PLAIN)),
        (["", "timed out"], derailer(PointPhase::Failed, Lie::Neither, PLAIN)),
        (["", "forced"], derailer(PointPhase::Forced, Lie::Neither, PLAIN)),
        (
            ["", "faulty"],
            derailer(PointPhase::Undetected, Lie::Neither, Flags { is_faulty: true, ..PLAIN }),
        ),
        (["", "locked"], derailer(PointPhase::Detected, Lie::On, LOCKED)),
        (["", "interdicted"], derailer(PointPhase::Detected, Lie::On, INTERDICTED)),
        (["protects", "a flank"], derailer(PointPhase::Detected, Lie::On, GUARD)),
    ];
    let train = |is_derailed| Status::Train { number: 12, is_derailed };
    let distants = [
        (["expect", "stop"], distant(false, Warning::ExpectStop)),
        (["expect", "caution"], distant(false, Warning::ExpectCaution)),
        (["expect", "clear"], distant(false, Warning::ExpectClear)),
        (["with a signal", "at stop"], distant(true, Warning::ExpectStop)),
    ];
    [
        group("distant signal", &distants),
        group("derailer", &derailers),
        group(
            "train number",
            &[(["heading", "right"], train(false)), (["", "derailed"], train(true))],
        ),
        group("platform", &[(["below", "its track"], Status::Platform)]),
    ]
}

fn groups() -> impl Iterator<Item = Group> {
    let tracks = [
        further_tracks(COVERS, |track, cover| Track { cover, ..track }),
        further_tracks(RARE_USES, |track, route| Track { route, ..track }),
        track_group(),
    ];
    std::iter::once(lineside_group()).chain(other_groups()).chain(tracks)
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
    // A derailer is read against its rail.
    let plain = Track {
        occupancy: Occupancy::Free,
        route: RouteUse::Unused,
        cover: Cover::default(),
        flags: PLAIN,
    };
    let rail = matches!(status, Status::Derailer { .. }).then(|| sample(Status::Track(plain)));
    rail.unwrap_or_default()
        + &Look::of(status, &mut ()).paint(match status {
            Status::Derailer { .. } => joint(32.0, 0.0),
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
                Status::Point(..)
                    | Status::Crossing(..)
                    | Status::DoubleSlip(..)
                    | Status::Derailer { .. }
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
