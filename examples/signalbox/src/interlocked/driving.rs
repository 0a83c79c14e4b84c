//! The drivers of the field's trains. Each moves only on a route that was granted to it.

use std::collections::VecDeque;
use std::rc::Rc;

use dectab::dectab;
use interlocker::State;
use interlocking::{Element, SignalPhase};
use station::{Kind, RouteId, SectionId, SignalId};

use super::config::Config;
use super::session::{Harm, Session};
use crate::Site;
use crate::field::{Outputs, Train, TrainNews};

/// The cycles from one move to the next. A segment takes two moves, of the head and of the tail.
const MOVE_CYCLES: u8 = 3;

#[derive(Default)]
pub struct Driver {
    pub name: Rc<str>,
    /// Whether its name is only a number, which the first request replaces.
    pub is_nameless: bool,
    /// That of its train in the field, if it is on the track.
    pub number: Option<u32>,
    /// In the order in which they were granted.
    pub routes: VecDeque<RouteId>,
    /// As the functions have set it, until the route ends.
    pub speed: Option<i32>,
    /// How many sections of its first route it has entered, once it has come to that route's signal.
    entered: Option<usize>,
    rest: u8,
    pace: Pace,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Pace {
    #[default]
    Free,
    /// The journal has told why.
    Waiting,
    /// By an accident or a wrong turn. It stays until it is removed.
    Stranded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Berth {
    There,
    Occupied,
    Reserved,
    Free,
}

#[derive(Clone, Copy)]
enum Move {
    Advance,
    Arrive,
    Halt,
}

/// The signals, as the field's trains see them.
struct Shown<'a> {
    config: &'a Config,
    states: &'a [Option<State>],
    /// Once it has begun its route, no signal holds a train. The project's own interlockers rely
    /// on that, and clear only the first.
    is_under_way: bool,
}

impl Shown<'_> {
    fn is_at_stop(&self, signal: SignalId) -> bool {
        matches!(self.states[self.config.signal_lamps[signal]], None | Some(State::Stop))
    }
}

impl Outputs for Shown<'_> {
    /// A model train does not run at sight, so `shunt` is no different from `go`.
    fn phase(&self, signal: SignalId) -> SignalPhase {
        if self.is_at_stop(signal) && !self.is_under_way {
            SignalPhase::Stop
        } else {
            SignalPhase::Clear
        }
    }

    /// The table of placing has seen to that.
    fn reserves(&self, _: SectionId, _: &Site) -> bool {
        false
    }
}

impl Driver {
    pub fn is_in_use(&self) -> bool {
        self.number.is_some() || !self.routes.is_empty() || self.speed.is_some()
    }

    pub fn is_running(&self) -> bool {
        self.entered.is_some_and(|entered| entered > 0) && self.pace == Pace::Free
    }
}

impl<'a> Session<'a> {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.drivers.iter().position(|driver| &*driver.name == name)
    }

    /// A new one is not on the track yet.
    pub(super) fn driver(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.drivers.push(Driver { name: name.into(), ..Driver::default() });
            self.drivers.len() - 1
        })
    }

    fn index_in_field(&self, driver: usize) -> Option<usize> {
        self.field.train(self.drivers[driver].number?).ok()
    }

    fn train(&self, driver: usize) -> Option<&Train> {
        Some(&self.field.trains[self.index_in_field(driver)?])
    }

    /// From its head to its tail.
    pub(super) fn segments(&self, driver: usize) -> Vec<&'a str> {
        let sections = self.train(driver).into_iter().flat_map(|train| train.sections.iter().rev());
        sections.map(|&id| &*self.interlocker.site.station.sections[id].name).collect()
    }

    /// The routes that the train of that name has still to drive.
    pub fn routes_of(&self, name: &str) -> impl Iterator<Item = RouteId> {
        self.find(name).into_iter().flat_map(|driver| self.drivers[driver].routes.iter().copied())
    }

    /// The signal before which it stands.
    pub fn signal_of(&self, name: &str) -> Option<SignalId> {
        self.interlocker.site.station.signal_at(self.train(self.find(name)?)?.head)
    }

    /// Whether it is in use, and does not run.
    pub fn stands(&self, name: &str) -> bool {
        self.find(name).is_some_and(|driver| !self.drivers[driver].is_running())
    }

    /// Whether it stands before the signal, or may be put there.
    pub fn has_room(&self, name: &str, signal: SignalId) -> bool {
        matches!(self.berth(name, signal), Berth::There | Berth::Free)
    }

    pub(super) fn berth(&self, name: &str, signal: SignalId) -> Berth {
        let station = &self.interlocker.site.station;
        let at = station.signals[signal].at;
        let section = station.parts[at.part].section;
        let own = self.find(name).and_then(|driver| self.train(driver));
        let stands_there = own.is_some_and(|train| train.head == at);
        let is_in_it = own.is_some_and(|train| train.sections.contains(&section));
        let has_other_train = self.field.occupants[section] > u8::from(is_in_it);
        let is_reserved = self.claims[section].iter().any(|route| &*self.holders[route] != name);
        dectab!(file = "../../tables/interlocker/placing.dt")
    }

    /// Puts the train before the signal, wherever it was, or else gives the obstacle.
    pub(super) fn bring(&mut self, driver: usize, signal: SignalId) -> Option<&'static str> {
        let name = self.drivers[driver].name.clone();
        match self.berth(&name, signal) {
            Berth::There => return None,
            Berth::Occupied => return Some("another train is before that signal"),
            Berth::Reserved => {
                return Some("the track before that signal is on another train's route");
            }
            Berth::Free => self.lift(driver),
        }
        let shown =
            Shown { config: &self.interlocker.config, states: &self.states, is_under_way: false };
        match self.field.place_train(signal, 1, &self.interlocker.site, &shown) {
            Ok((number, _)) => self.drivers[driver].number = Some(number),
            Err(obstacle) => return Some(obstacle),
        }
        self.tell(format_args!("train {name} stands in {}", self.segments(driver).concat()));
        None
    }

    fn lift(&mut self, driver: usize) {
        if let Some(index) = self.index_in_field(driver) {
            self.field.remove_train(index);
        }
        self.drivers[driver].number = None;
    }

    pub(super) fn remove(&mut self, driver: usize) {
        self.lift(driver);
        let name = self.drivers[driver].name.clone();
        self.tell(format_args!("train {name} is gone"));
        let old =
            std::mem::replace(&mut self.drivers[driver], Driver { name, ..Driver::default() });
        old.routes.into_iter().for_each(|route| self.give_back(route));
    }

    /// One cycle of one driver.
    pub(super) fn drive(&mut self, driver: usize) {
        let own = &mut self.drivers[driver];
        let Some(&route) = own.routes.front().filter(|_| own.pace != Pace::Stranded) else {
            return;
        };
        own.rest = (own.rest + 1) % MOVE_CYCLES;
        if own.rest != 0 {
            return;
        }
        let station = &self.interlocker.site.station;
        let way = &self.interlocker.config.routes[route];
        if own.entered.is_none()
            && let Some(obstacle) = self.bring(driver, way.route.start)
        {
            let signal = &station.signals[way.route.start].name;
            return self.wait(driver, &format!("to start at {signal}: {obstacle}"));
        }
        let entered = *self.drivers[driver].entered.get_or_insert(0);
        let Some(index) = self.index_in_field(driver) else { return };
        let train = &self.field.trains[index];
        let is_stretched = train.sections.len() > 1;
        let is_at_goal =
            entered == way.sections.len() && train.head == station.goals[way.route.goal].at;
        let is_halted = self.drivers[driver].speed == Some(0);
        let is_in_last_block = entered > way.before_last_block;
        match dectab!(file = "../../tables/interlocker/driving.dt") {
            Move::Advance => self.advance(driver, index, route),
            Move::Arrive => self.arrive(driver, index, route),
            Move::Halt => self.wait(driver, "at the speed 0"),
        }
    }

    fn wait(&mut self, driver: usize, cause: &str) {
        if std::mem::replace(&mut self.drivers[driver].pace, Pace::Waiting) == Pace::Free {
            let name = self.drivers[driver].name.clone();
            self.tell(format_args!("train {name} waits {cause}"));
        }
    }

    fn advance(&mut self, driver: usize, index: usize, route: RouteId) {
        let super::Interlocker { site, config, functions } = self.interlocker;
        let name = self.drivers[driver].name.clone();
        let Train { head, ref sections, .. } = self.field.trains[index];
        let was_stretched = sections.len() > 1;
        let id = route.index().to_string();
        let is_under_way = self.drivers[driver].entered > Some(0);
        let shown = Shown { config, states: &self.states, is_under_way };
        let unheeded = site.station.signal_at(head).filter(|&signal| shown.is_at_stop(signal));
        match self.field.advance(index, site, &shown) {
            Some(TrainNews::Enters(section)) => {
                if let Some(signal) = unheeded {
                    let signal = site.title(Element::Signal(signal));
                    self.tell(format_args!("train {name} passes {signal} at stop"));
                }
                self.enter(driver, section, route);
            }
            Some(TrainNews::Derails(part)) => {
                self.drivers[driver].pace = Pace::Stranded;
                let part = &site.station.parts[part].name;
                self.violate(Harm::Derailment, format_args!("train {name} derails on {part}"));
            }
            Some(_) => {
                self.violate(Harm::Astray, format_args!("train {name} leaves its route {id}"));
                return self.remove(driver);
            }
            None if was_stretched => {}
            None => {
                let signal = site.station.signal_at(head).map(|id| site.title(Element::Signal(id)));
                return self
                    .wait(driver, &format!("at {}", signal.as_deref().unwrap_or("a track end")));
            }
        }
        if self.drivers[driver].pace != Pace::Stranded {
            let segments = self.segments(driver);
            if let Err(halt) = functions.program.drive_route(self, &id, &name, &segments) {
                self.halted("drive_route", &halt);
            }
        }
    }

    fn enter(&mut self, driver: usize, section: SectionId, route: RouteId) {
        let own = &mut self.drivers[driver];
        let name = own.name.clone();
        let number = own.number;
        let entered = own.entered.unwrap_or_default();
        own.entered = Some(entered + 1);
        own.pace = Pace::Free;
        let place = &self.interlocker.site.station.sections[section].name;
        self.tell(format_args!("train {name} enters {place}"));
        let is_hit = |&other: &usize| {
            self.train(other)
                .is_some_and(|own| Some(own.number) != number && own.sections.contains(&section))
        };
        if let Some(other) = (0..self.drivers.len()).find(is_hit) {
            self.drivers[other].pace = Pace::Stranded;
            let other = self.drivers[other].name.clone();
            self.violate(
                Harm::Collision,
                format_args!("train {name} collides with {other} in section {place}"),
            );
        } else if self.interlocker.config.routes[route].sections.get(entered) == Some(&section) {
            return;
        } else {
            let id = route.index();
            self.violate(
                Harm::Astray,
                format_args!("train {name} leaves its route {id} for section {place}"),
            );
        }
        self.drivers[driver].pace = Pace::Stranded;
    }

    /// Where the line goes on, the train leaves the station, as it does under the signal box.
    fn arrive(&mut self, driver: usize, index: usize, route: RouteId) {
        let station = &self.interlocker.site.station;
        let Driver { name, number, mut routes, .. } = std::mem::take(&mut self.drivers[driver]);
        routes.pop_front();
        let goal = station.goal_name(self.interlocker.config.routes[route].route.goal);
        self.tell(format_args!("train {name} arrives at {goal}"));
        self.drivers[driver] = Driver { name, number, routes, ..Driver::default() };
        self.tally.arrivals += 1;
        self.give_back(route);
        let ahead =
            station.across(self.field.trains[index].head).map(|port| station.parts[port.part].kind);
        if matches!(ahead, Some(Kind::End { is_open: true, .. }))
            && self.drivers[driver].routes.is_empty()
        {
            self.remove(driver);
        }
    }
}
