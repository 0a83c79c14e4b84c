//! A station with its routes, ready to be run.

use std::path::Path;

use interlocking::{Element, Plan, Protection};
use station::{PointId, Position, Reach, Read, Station};

use crate::names::Names;
use crate::notes::{self, Notes};

/// The stations inside the program. The first is the default.
const BUILT_IN: [(&str, &str); 2] = [
    ("ashby", include_str!("../stations/ashby.bahn")),
    ("junction", include_str!("../stations/junction.bahn")),
];

/// Who may give orders. The first does unless another is named.
pub(crate) const OPERATORS: [&str; 2] = ["main", "relief"];

/// The metres of an overlap, unless they are given.
pub const USUAL_OVERLAP: f64 = 200.0;

/// All that never changes while a signal box runs.
pub struct Site {
    /// The track.
    pub station: Station,
    /// The routes and names.
    pub plan: Plan,
    /// A sentence for each route that cannot be set.
    pub left_out: Vec<String>,
    pub(crate) names: Names,
}

impl Site {
    /// Reads the file at `path`, or the built-in station of that name, or the default one.
    pub fn read_station(path: Option<&Path>) -> Result<(Station, Notes), String> {
        let is_default = path.is_none();
        let path = path.unwrap_or(Path::new(BUILT_IN[0].0));
        let built_in = BUILT_IN
            .iter()
            .find(|(name, _)| path == Path::new(name) && (is_default || !path.is_file()));
        let bytes = built_in
            .map_or_else(|| dectab_io::read(path), |(_, text)| Ok(text.as_bytes().to_vec()))?;
        let in_file = |error: String| format!("{}: {error}", path.display());
        let read = if is_xml(path, &bytes) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            Station::from_railml(&dectab_io::xml::decode(&bytes).map_err(in_file)?, &name)
        } else {
            Station::from_bahn(&dectab_io::decode(&bytes, None).map_err(in_file)?.text)
        };
        match read {
            Ok(Read { station, notes }) => {
                Ok((station, Notes { file: path.display().to_string(), all: notes }))
            }
            Err(faults) => {
                let lines = faults.iter().map(|fault| (fault.line, &*fault.message));
                Err(crate::faults::report(path.display(), lines))
            }
        }
    }

    /// Derives the routes of `station`, with basic protection.
    pub fn new(station: Station) -> Result<Self, String> {
        Self::protected(station, Protection::Basic)
    }

    /// Derives the routes of `station`, and their `protection`.
    pub fn protected(mut station: Station, protection: Protection) -> Result<Self, String> {
        let unplaced = if protection.is_full() { station.enable_shunting() } else { Vec::new() };
        let routes = station.routes(Reach::Simple).map_err(|error| error.to_string())?;
        let plan = Plan::new(&station, &routes, &OPERATORS, protection);
        let mut left_out = notes::unsettable(&station, &routes, &plan);
        left_out.extend(unplaced.iter().map(|id| {
            let name = station.label(id);
            format!("no route starts at the shunting signal `{name}`, which has no section border of its own")
        }));
        Ok(Self { names: Names::new(&station, &plan), station, plan, left_out })
    }

    /// For a picture, which a station with too many routes can have too.
    #[must_use]
    pub fn without_routes(station: Station) -> Self {
        let plan = Plan::new(&station, &index_vec::IndexVec::new(), &OPERATORS, Protection::Basic);
        Self { names: Names::new(&station, &plan), station, plan, left_out: Vec::new() }
    }

    /// The id of `element`. For a route, those are the operands of `R`.
    #[must_use]
    pub fn name(&self, element: Element) -> String {
        self.spell(element, |id| id)
    }

    /// What people call `element`.
    #[must_use]
    pub fn label(&self, element: Element) -> String {
        self.spell(element, |id| self.station.label(id))
    }

    /// The id of a point or derailer.
    pub(crate) fn point_name(&self, id: PointId) -> &str {
        self.plan.derailer(id).map_or_else(|| &self.station.point_part(id).name, |own| &own.name)
    }

    /// The word for how a point or derailer lies.
    pub(crate) fn lie(&self, id: PointId, position: Position) -> String {
        match (self.plan.derailer(id), position) {
            (None, _) => position.to_string(),
            (Some(_), Position::Normal) => "on".to_owned(),
            (Some(_), Position::Reverse) => "off".to_owned(),
        }
    }

    fn spell<'s>(&'s self, element: Element, word: impl Fn(&'s str) -> &'s str) -> String {
        let station = &self.station;
        match element {
            Element::Section(id) => word(&station.sections[id].name).to_owned(),
            Element::Point(id) => word(self.point_name(id)).to_owned(),
            Element::Signal(id) => word(&station.signals[id].name).to_owned(),
            Element::Goal(id) => word(&station.goals[id].name).to_owned(),
            Element::Route(id) => {
                let route = &self.plan.routes[id];
                let way = if route.way > 1 { format!("/{}", route.way) } else { String::new() };
                let start = word(&station.signals[route.start].name);
                format!("{start} {}{way}", word(station.goal_name(route.goal)))
            }
        }
    }

    /// Such as `point id7`.
    #[must_use]
    pub fn title(&self, element: Element) -> String {
        format!("{} {}", self.kind(element), self.name(element))
    }

    /// Such as `point V1`.
    #[must_use]
    pub fn caption(&self, element: Element) -> String {
        format!("{} {}", self.kind(element), self.label(element))
    }

    pub(crate) fn kind(&self, element: Element) -> &'static str {
        match element {
            Element::Section(_) => "section",
            Element::Point(id) if self.plan.derailer(id).is_some() => "derailer",
            Element::Point(_) => "point",
            Element::Signal(_) => "signal",
            Element::Goal(_) => "goal",
            Element::Route(_) => "route",
        }
    }
}

/// By its extension, or else by its first sign.
fn is_xml(path: &Path, bytes: &[u8]) -> bool {
    let has = |wanted| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
    has("railml") || has("xml") || bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
}
