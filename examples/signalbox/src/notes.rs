//! What the user should know about a station, though it can be run.

use std::collections::HashSet;

use index_vec::IndexVec;
use interlocking::Plan;
use station::{Fault, Route, RouteId, Station, Step};

/// What was noticed in a station's file.
pub struct Notes {
    pub(crate) file: String,
    pub(crate) all: Vec<Fault>,
}

impl Notes {
    /// For a run in which functions do decide.
    #[must_use]
    pub fn without_functions(mut self) -> Self {
        self.all.retain(|note| !note.message.ends_with(station::FUNCTION_NOTE));
        self
    }

    /// Unless `all` are wanted, those that are alike become one line.
    #[must_use]
    pub fn lines(&self, station: &Station, all: bool) -> Vec<String> {
        let notes = if all { self.all.clone() } else { Fault::grouped(&self.all) };
        let line = |note: &Fault| {
            format!("{}:{}: {}", self.file, note.line, with_labels(&note.message, station))
        };
        let hint = format!("`--all-notes` lists all {} notes", self.all.len());
        notes.iter().map(line).chain((notes.len() < self.all.len()).then_some(hint)).collect()
    }
}

/// Puts its label after each id in backticks. The id stays, since it finds the element in the file.
fn with_labels(message: &str, station: &Station) -> String {
    let piece = |(index, piece): (usize, &str)| {
        let id = piece.strip_suffix('`').filter(|_| index % 2 == 1);
        let label = id.and_then(|id| station.labels.get(id));
        label.map_or_else(|| piece.to_owned(), |label| format!("{piece} ({label})"))
    };
    message.split_inclusive('`').enumerate().map(piece).collect()
}

/// A sentence for each of the `routes` that the `plan` has left out.
pub(crate) fn unsettable(
    station: &Station,
    routes: &IndexVec<RouteId, Route>,
    plan: &Plan,
) -> Vec<String> {
    if routes.len() == plan.routes.len() {
        return Vec::new();
    }
    let ports = |steps: &[Step]| steps.iter().map(|step| step.port()).collect::<Vec<_>>();
    let kept: HashSet<_> = plan.routes.iter().map(|own| (own.start, ports(&own.steps))).collect();
    let sentence = |(id, route): (RouteId, &Route)| {
        let signal = &station.signals[route.start];
        let mut seen = HashSet::from([station.parts[signal.at.part].section]);
        let again = route.sections(station).into_iter().find(|&section| !seen.insert(section));
        let cause = again.map_or("passes a point twice".to_owned(), |section| {
            format!("comes back to the section {}", station.label(&station.sections[section].name))
        });
        let points = route.points(station).map(|(point, position)| {
            format!(", {} {position}", station.label(&station.point_part(point).name))
        });
        format!(
            "route {} ({} to {}{}) cannot be set, since it {cause}",
            id.index(),
            station.label(&signal.name),
            station.label(station.goal_name(route.goal)),
            points.collect::<Vec<_>>().concat()
        )
    };
    let is_kept = |route: &Route| kept.contains(&(route.start, ports(&route.steps)));
    routes.iter_enumerated().filter(|(_, route)| !is_kept(route)).map(sentence).collect()
}
