//! `signalbox routes --compare`: holds the routes that a file declares against the derived ones.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;

use index_vec::IndexVec;
use station::{DeclaredRoute, PointId, Position, Route, RouteId, Station};

/// How many goals or ways one line lists.
const MOST_LISTED: usize = 8;

/// The outcome.
pub struct Comparison {
    /// A line for each difference, and one with the sums.
    pub report: String,
    /// Whether there is no difference.
    pub agrees: bool,
}

struct Comparer<'a> {
    station: &'a Station,
    routes: &'a IndexVec<RouteId, Route>,
    /// By the names of their two ends.
    ways: HashMap<(&'a str, &'a str), Vec<RouteId>>,
    /// For each main signal, where its routes end.
    goals: HashMap<&'a str, BTreeSet<&'a str>>,
    /// Those that a declared route stands for.
    claimed: HashSet<RouteId>,
}

enum Difference {
    Missing(String),
    OtherPoints(String),
}

/// Compares the declared routes of `station` with its derived `routes`.
pub fn compare(station: &Station, routes: &IndexVec<RouteId, Route>) -> Result<Comparison, String> {
    if station.declared_routes.is_empty() {
        let formats = "railML 3 can, and the Norwegian extension of railML 2.4";
        return Err(format!("`{}` declares no routes to compare: {formats}", station.name));
    }
    let mut comparer = Comparer::new(station, routes);
    // Those that name most points choose first, so that a vaguer one does not take their way.
    let mut declared: Vec<_> = station.declared_routes.iter().enumerate().collect();
    declared.sort_by_key(|own| std::cmp::Reverse(own.1.points.len()));
    let mut differences: Vec<_> = declared
        .into_iter()
        .filter_map(|(index, own)| Some((index, comparer.claim(own)?)))
        .collect();
    differences.sort_by_key(|own| own.0);

    let mut report = String::new();
    let mut missing = 0;
    for (index, difference) in &differences {
        let title = comparer.title(&station.declared_routes[*index]);
        let _ = match difference {
            Difference::Missing(cause) => {
                missing += 1;
                writeln!(report, "missing: {title} is declared, but {cause}")
            }
            Difference::OtherPoints(detail) => writeln!(report, "other points: {title} {detail}"),
        };
    }
    let mut extra = 0;
    for (id, route) in routes.iter_enumerated().filter(|own| !comparer.claimed.contains(&own.0)) {
        let [start, goal] = ends(station, route).map(|own| station.label(own));
        let is_to_end = station.signal_at(station.goals[route.goal].at).is_none();
        let kind = if is_to_end { "the track end " } else { "" };
        let points = comparer.points(route.points(station));
        let route = format!("route {} from {start} to {kind}{goal}", id.index());
        let _ = writeln!(report, "extra: {route} is derived with {points}, but not declared");
        extra += 1;
    }
    let count = station.declared_routes.len();
    let agreeing = count - differences.len();
    let other = differences.len() - missing;
    let _ = writeln!(
        report,
        "{agreeing} of {count} declared routes are derived: {missing} missing, {other} with other points, {extra} extra"
    );
    Ok(Comparison { report, agrees: differences.is_empty() && extra == 0 })
}

fn ends<'a>(station: &'a Station, route: &Route) -> [&'a str; 2] {
    [&station.signals[route.start].name, station.goal_name(route.goal)]
}

fn listed(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<String> = items.by_ref().take(MOST_LISTED).collect();
    shown.extend(items.next().map(|_| "others".to_owned()));
    shown.join(separator)
}

impl<'a> Comparer<'a> {
    fn new(station: &'a Station, routes: &'a IndexVec<RouteId, Route>) -> Self {
        let mut ways: HashMap<_, Vec<_>> = HashMap::new();
        let mut goals: HashMap<_, _> =
            station.signals.iter().map(|own| (own.name.as_str(), BTreeSet::new())).collect();
        for (id, route) in routes.iter_enumerated() {
            let [start, goal] = ends(station, route);
            ways.entry((start, goal)).or_default().push(id);
            goals.entry(start).or_default().insert(goal);
        }
        Self { station, routes, ways, goals, claimed: HashSet::new() }
    }

    /// Claims the derived route that `declared` stands for, and tells how the two differ.
    fn claim(&mut self, declared: &'a DeclaredRoute) -> Option<Difference> {
        let station = self.station;
        let (Some(entry), Some(exit)) = (&declared.entry, &declared.exit) else {
            return Some(Difference::Missing("it lacks an entry or an exit".to_owned()));
        };
        let Some(ways) = self.ways.get(&(entry.as_str(), exit.as_str())) else {
            return Some(Difference::Missing(self.why_missing(entry)));
        };
        let misfits = |way: RouteId| {
            let needed: HashSet<_> = self.routes[way].points(station).collect();
            declared.points.iter().filter(|&own| !needed.contains(own)).count()
        };
        let best = *ways.iter().min_by_key(|&way| (misfits(*way), self.claimed.contains(way)))?;
        let fits = misfits(best) == 0 && declared.unknown_points.is_empty();
        self.claimed.insert(best);
        (!fits).then(|| {
            let mut given = self.points(declared.points.iter().copied());
            if !declared.unknown_points.is_empty() {
                let unknown = declared.unknown_points.join("`, `").escape_debug().to_string();
                let _ = write!(given, " and the unknown position `{unknown}`");
            }
            let derived = ways.iter().map(|&way| self.points(self.routes[way].points(station)));
            let derived = listed(derived, ", or with ");
            Difference::OtherPoints(format!("is declared with {given}, but derived with {derived}"))
        })
    }

    fn why_missing(&self, entry: &str) -> String {
        let start = self.station.label(entry).escape_debug();
        match self.goals.get(entry) {
            None => format!("{start} is no main signal with a direction"),
            Some(goals) if goals.is_empty() => format!("no route leads from {start}"),
            Some(goals) => {
                let goals = goals.iter().map(|own| self.station.label(own).to_owned());
                format!("the routes from {start} end at {}", listed(goals, ", "))
            }
        }
    }

    fn title(&self, route: &DeclaredRoute) -> String {
        let [entry, exit] = [&route.entry, &route.exit]
            .map(|end| end.as_deref().map_or("?", |own| self.station.label(own)).escape_debug());
        let name = route.name.as_ref().map(|own| format!(" ({})", own.escape_debug()));
        format!("{}{} from {entry} to {exit}", route.id, name.unwrap_or_default())
    }

    fn points(&self, points: impl Iterator<Item = (PointId, Position)>) -> String {
        let name = |point| self.station.label(&self.station.point_part(point).name);
        let each: Vec<_> =
            points.map(|(point, position)| format!("{} {position}", name(point))).collect();
        if each.is_empty() { "no points".to_owned() } else { each.join(", ") }
    }
}
