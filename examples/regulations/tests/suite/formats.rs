//! One station gives the same routes and violations, whether it is railML 2 or 3.

use station::{Reach, Station, generated};

const RULES: &str = "
    The distance from an axle counter to another must be at least 40 m.
    The distance from a main signal to the first facing switch must be at least 60 m.
    The distance from a balise to a buffer stop must be at least 90 m.
    All paths from a station border to the first facing switch must pass a main signal in the same direction.
    [passed] No paths from a main signal to the first trailing switch should pass a balise.
    A signal must have no associated track.
    A track must have length less than 100 m.";

/// Sections are named after the parts, which differ, so their lengths stand for them.
fn routes(station: &Station) -> Vec<String> {
    let length = |section| {
        station.parts.iter().filter(|own| own.section == section).map(|own| own.length).sum()
    };
    let describe = |route: &station::Route| {
        let points: Vec<_> =
            route.points(station).map(|own| (&station.point_part(own.0).name, own.1)).collect();
        let sections: Vec<f64> = route.sections(station).into_iter().map(length).collect();
        let ends = [&station.signals[route.start].name, station.goal_name(route.goal)];
        format!("{ends:?} {} {points:?} {sections:?}", route.length(station))
    };
    let mut routes: Vec<_> = station.routes(Reach::Simple).unwrap().iter().map(describe).collect();
    routes.sort();
    routes
}

fn violations(station: &Station) -> Vec<String> {
    let mut found = Vec::new();
    for rule in regulations::check(station, RULES).unwrap() {
        for mut violation in rule.violations {
            // Of two paths that are as short, either may be shown, and so either's balise.
            if rule.id == "passed" {
                let is_balise = |id: &str| {
                    station.features.iter().any(|own| own.id == id && own.class == "balise")
                };
                violation.objects.retain(|id| !is_balise(id));
            }
            violation.objects.sort();
            found.push(format!("{} {:?} {:?}", rule.id, violation.objects, violation.distance));
        }
    }
    found.sort();
    found
}

#[test]
fn a_random_station_is_the_same_in_both_versions() {
    let tangles =
        (0..150).map(|seed| generated::railml_tangle(3, &mut fastrand::Rng::with_seed(seed)));
    let mut compared = 0;
    for text in tangles.chain([false, true].map(|is_ring| generated::railml_loops(2, is_ring))) {
        let [second, third] = [&text, &generated::as_railml3(&text)]
            .map(|own| Station::from_railml(own, "").unwrap().station);
        // Two crossings that lead only to one another are one in railML 2, and the writer makes two.
        let crossings = second.parts.iter().filter(|part| part.kind.ports() == 4).count();
        if crossings < text.matches("<crossing ").count() {
            continue;
        }
        assert_eq!(routes(&second), routes(&third), "{text}");
        assert_eq!(violations(&second), violations(&third), "{text}");
        compared += routes(&second).len();
    }
    assert!(compared > 500, "{compared}");
}
