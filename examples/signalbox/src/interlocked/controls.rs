//! The field as the functions see and set it. What they do is judged at once.

use interlocker::{Field, Railway, State, Value};
use interlocking::Element;
use station::{PointId, Position, RouteId};

use super::session::{Harm, Session};
use crate::field::Blades;

/// The steps of a model train's decoder. The sign is the way that the engine faces.
const TOP_SPEED: u32 = 126;
/// That of a running train, unless the functions have set one.
const USUAL_SPEED: i32 = 40;

fn state_of(position: Position) -> State {
    if position == Position::Normal { State::Normal } else { State::Reverse }
}

impl Railway for Session<'_> {
    fn config(&self, field: Field, id: &str) -> Option<Value> {
        let config = &self.interlocker.config;
        if field == Field::RouteTrain {
            return self.holders.get(config.route_ids.get(id)?).cloned().map(Value::Text);
        }
        config.get(field, id)
    }

    fn routes(&self, source: &str, destination: &str) -> Option<Value> {
        self.interlocker.config.between(source, destination)
    }

    fn position(&self, point: &str, route: &str) -> Option<State> {
        let config = &self.interlocker.config;
        let point = *config.points.get(point)?;
        let route = &config.routes[*config.route_ids.get(route)?].route;
        let need = route.points(&self.interlocker.site.station).find(|need| need.0 == point)?;
        Some(state_of(need.1))
    }

    fn is_occupied(&self, segment: &str) -> bool {
        self.interlocker.config.sections.get(segment).is_some_and(|&id| self.reports_train(id))
    }

    fn state(&self, id: &str) -> Option<State> {
        let config = &self.interlocker.config;
        match config.points.get(id).map(|&point| self.field.points[point].1) {
            Some(Blades::At(position)) => Some(state_of(position)),
            Some(Blades::Between(_)) => None,
            None => self.states[*config.lamp_numbers.get(id)?],
        }
    }

    fn set_state(&mut self, id: &str, state: State) -> bool {
        let config = &self.interlocker.config;
        let keyword = state.keyword();
        let lamp = config.lamp_numbers.get(id).filter(|&&lamp| config.lamps[lamp].kind.has(state));
        match (config.points.get(id), lamp, state) {
            (Some(&point), _, State::Normal) => self.throw(point, Position::Normal),
            (Some(&point), _, State::Reverse) => self.throw(point, Position::Reverse),
            (None, Some(&lamp), _) => self.show(lamp, state),
            _ => {
                self.tell(format_args!("refused: `{id}` cannot be set to {keyword}"));
                return false;
            }
        }
        true
    }

    fn speed(&self, train: &str) -> i32 {
        self.find(train).map_or(0, |driver| {
            let driver = &self.drivers[driver];
            driver.speed.unwrap_or(if driver.is_running() { USUAL_SPEED } else { 0 })
        })
    }

    fn set_speed(&mut self, train: &str, speed: i32) -> bool {
        let is_known = self.find(train).is_some() || self.config(Field::TrainId, train).is_some();
        if !is_known || speed.unsigned_abs() > TOP_SPEED {
            self.tell(format_args!("refused: `{train}` cannot be set to the speed {speed}"));
            return false;
        }
        let driver = self.driver(train);
        if self.drivers[driver].speed.replace(speed) != Some(speed) {
            self.tell(format_args!("train {train} -> speed {speed}"));
        }
        true
    }

    /// As on the real railway, a route keeps the train that it has.
    fn grant(&mut self, id: &str, train: &str) -> bool {
        let config = &self.interlocker.config;
        let is_free = |route: &&RouteId| !self.holders.contains_key(route) && !train.is_empty();
        let Some(&route) = config.route_ids.get(id).filter(is_free) else {
            self.tell(format_args!("refused: the route `{id}` cannot be granted to `{train}`"));
            return false;
        };
        let driver = self.driver(train);
        self.drivers[driver].routes.push_back(route);
        self.drivers[driver].is_nameless = false;
        self.holders.insert(route, self.drivers[driver].name.clone());
        self.tally.grants += 1;
        self.tell(format_args!("route {id} -> granted to {train}"));
        let sections = &config.routes[route].sections;
        let shared = sections.iter().find_map(|&own| Some((own, *self.claims[own].first()?)));
        if let Some((section, other)) = shared {
            let holder = self.holders[&other].clone();
            let other = other.index();
            let section = self.interlocker.site.title(Element::Section(section));
            self.violate(
                Harm::Conflict,
                format_args!("the granted routes {other} of {holder} and {id} of {train} conflict in {section}"),
            );
        }
        for &section in sections {
            self.claims[section].push(route);
        }
        true
    }

    fn log(&mut self, value: &Value) {
        match value {
            Value::Int(int) => self.tell(format_args!("log {int}")),
            Value::Float(float) => self.tell(format_args!("log {float}")),
            Value::Bool(truth) => self.tell(format_args!("log {truth}")),
            Value::Text(text) => self.tell(format_args!("log {text}")),
            Value::Array(items) => items.iter().for_each(|item| self.log(item)),
        }
    }
}

impl Session<'_> {
    fn throw(&mut self, point: PointId, position: Position) {
        let site = &self.interlocker.site;
        let blades = Blades::At(position);
        if std::mem::replace(&mut self.field.points[point].1, blades) == blades {
            return;
        }
        let name = site.point_name(point);
        self.tell(format_args!("point {name} -> {position}"));
        if self.field.occupants[site.plan.section_of(point)] > 0 {
            self.violate(Harm::MovedPoint, format_args!("point {name} moves under a train"));
        }
    }

    fn show(&mut self, number: usize, state: State) {
        let lamp = &self.interlocker.config.lamps[number];
        if self.states[number].replace(state) != Some(state) {
            self.tell(format_args!("{} {} -> {}", lamp.kind.noun(), lamp.name, state.keyword()));
        }
    }

    /// Its signals go to stop, as on the real railway, unless another granted route leads past them.
    pub(super) fn give_back(&mut self, route: RouteId) {
        let config = &self.interlocker.config;
        self.holders.remove(&route);
        for &section in &config.routes[route].sections {
            self.claims[section].retain(|&other| other != route);
        }
        self.tell(format_args!("route {} -> released", route.index()));
        for &signal in &config.routes[route].signals {
            let station = &self.interlocker.site.station;
            let passes = |other: &RouteId| {
                let way = &config.routes[*other];
                way.signals.contains(&signal) && way.route.goal != station.signals[signal].goal
            };
            if !self.holders.keys().any(passes) {
                self.show(config.signal_lamps[signal], State::Stop);
            }
        }
    }
}
