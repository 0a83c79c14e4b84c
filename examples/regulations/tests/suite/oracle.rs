//! Distance and path rules on random track with loops, against a walk over every path.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use regulations::check;
use station::{Kind, Port, Read, Station, generated};

/// An object that a train meets: its index, the metres so far, and whether it faces the train.
type Meeting = (usize, f64, Option<bool>);

/// Each path from `entry` on that enters no port more than twice.
fn walk(
    station: &Station,
    entry: Port,
    so_far: f64,
    path: &mut (Vec<Port>, Vec<Meeting>),
    all: &mut Vec<Vec<Meeting>>,
) {
    if path.0.iter().filter(|&&own| own == entry).count() == 2 {
        return all.push(path.1.clone());
    }
    let part = &station.parts[entry.part];
    let before = path.1.len();
    let is_up = !part.kind.is_up(entry.index);
    let spots =
        station.features.iter().enumerate().filter_map(|(object, own)| Some((object, own.spot?)));
    for (object, spot) in spots.filter(|(_, spot)| spot.part == entry.part) {
        let faces = if let Kind::Point(_) = part.kind {
            Some(entry.index == 0)
        } else {
            spot.faces_up.map(|own| own == is_up)
        };
        path.1.push((
            object,
            so_far + if is_up { spot.offset } else { part.length - spot.offset },
            faces,
        ));
    }
    path.1[before..].sort_by(|one, other| one.1.total_cmp(&other.1));
    path.0.push(entry);
    for (exit, _) in part.kind.exits(entry.index) {
        walk(
            station,
            station.across(Port::new(entry.part, exit)).unwrap(),
            so_far + part.length,
            path,
            all,
        );
    }
    all.extend((part.kind.ports() == 1).then(|| path.1.clone()));
    path.0.pop();
    path.1.truncate(before);
}

const OBJECTS: [(&str, &str, Option<bool>); 7] = [
    ("signal", "signal", None),
    ("axle counter", "train detector", None),
    ("balise", "balise", None),
    ("facing switch", "switch", Some(true)),
    ("trailing switch", "switch", Some(false)),
    ("signal in the same direction", "signal", Some(true)),
    ("signal in the opposite direction", "signal", Some(false)),
];

#[test]
fn the_searches_agree_with_a_walk_over_every_path() {
    let mut findings = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let text =
            generated::railml_tangle(rng.usize(1..3), &mut rng).replace("doubleSwitch", "simple");
        let Ok(Read { station, .. }) = Station::from_railml(&text, "") else { continue };
        let from = OBJECTS[rng.usize(..3)];
        let [to, via] = [(); 2].map(|()| OBJECTS[rng.usize(..7)]);
        let is_first = rng.bool();
        let forbids = rng.bool();
        let is_distance = rng.bool();
        let bound = f64::from(rng.u8(..150));
        let article = if is_first { "the first" } else { "a" };
        let not = if forbids { "not " } else { "" };
        let middle = format!("from a {} to {article} {} must {not}", from.0, to.0);
        let rule = if is_distance {
            format!("The distance {middle}be at least {bound} m.")
        } else {
            format!("All paths {middle}pass a {}.", via.0)
        };
        let is = |(_, class, faces): (&str, &str, Option<bool>), met: &Meeting| {
            station.features[met.0].class == class && (faces.is_none() || faces == met.2)
        };

        let mut shortest = BTreeMap::new();
        for (subject, feature) in
            station.features.iter().enumerate().filter(|(_, own)| own.class == from.1)
        {
            let mut paths = Vec::new();
            for entry in [0, 1] {
                walk(
                    &station,
                    Port::new(feature.spot.unwrap().part, entry),
                    0.0,
                    &mut Default::default(),
                    &mut paths,
                );
            }
            for path in paths {
                let path = &path[path.iter().position(|met| met.0 == subject).unwrap()..];
                if path[0].2 == Some(false) && (is_first || !is_distance || to.2.is_some()) {
                    continue;
                }
                let goals =
                    (1..path.len()).filter(|&at| is(to, &path[at]) && path[at].0 != subject);
                for at in goals.take(if is_first { 1 } else { usize::MAX }) {
                    let passes = path[1..at].iter().any(|met| is(via, met) && met.0 != path[at].0);
                    let returns = is_first && path[1..at].iter().any(|met| is(to, met));
                    if is_distance || passes == forbids && !returns {
                        let known = shortest.entry((subject, path[at].0)).or_insert(f64::MAX);
                        *known = known.min(path[at].1 - path[0].1);
                    }
                }
            }
        }
        let name = |object: usize| station.features[object].id.clone();
        let pair = |one: String, other: String| {
            if is_distance && other < one { (other, one) } else { (one, other) }
        };
        let wrong =
            shortest.iter().filter(|&(_, &metres)| !is_distance || (metres >= bound) == forbids);
        let expected: BTreeSet<_> =
            wrong.map(|(&(one, other), _)| pair(name(one), name(other))).collect();
        let violations = check(&station, &rule).unwrap().remove(0).violations;
        let found: BTreeSet<_> = violations
            .iter()
            .map(|own| pair(own.objects[0].clone(), own.objects[1].clone()))
            .collect();
        assert_eq!((&found, violations.len()), (&expected, expected.len()), "seed {seed}: {rule}");
        for violation in &violations {
            let index = |at: usize| {
                station.features.iter().position(|own| own.id == violation.objects[at]).unwrap()
            };
            assert!(
                (violation.distance.unwrap() - shortest[&(index(0), index(1))]).abs() < 1e-6,
                "seed {seed}: {rule}"
            );
        }
        findings += violations.len();
    }
    assert!(findings > 300, "{findings}");
}
