//! All that changes while functions control the field, and what the script's commands do to it.

use std::collections::BTreeMap;
use std::fmt::Arguments;
use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use interlocker::{Halt, Railway, State};
use interlocking::Element;
use station::{RouteId, SectionId, SignalId};

use super::driving::{Berth, Driver};
use super::{Command, Interlocker};
use crate::field::Field;
use crate::script::Fault;
use crate::world::Listener;

/// A loop that sets a signal to and fro must not flood the journal.
const MOST_LINES: usize = 1_000;

pub struct Session<'a> {
    pub(super) interlocker: &'a Interlocker,
    pub(super) field: Field,
    /// By the numbers of the lamps.
    pub(super) states: Vec<Option<State>>,
    /// The train of each granted route.
    pub(super) holders: BTreeMap<RouteId, Rc<str>>,
    /// The granted routes over each section.
    pub(super) claims: IndexVec<SectionId, Vec<RouteId>>,
    pub(super) drivers: Vec<Driver>,
    /// What this cycle has to tell.
    lines: Vec<String>,
    pub tally: Tally,
    /// The first thing that went wrong.
    pub breach: Option<Breach>,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub requests: u64,
    pub grants: u64,
    pub arrivals: u64,
}

pub struct Breach {
    pub harm: Harm,
    pub message: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Harm {
    Conflict,
    MovedPoint,
    Collision,
    Derailment,
    /// The blades have led a train off its route, with no accident.
    Astray,
    /// A call has ended at a limit.
    Halt,
}

impl<'a> Session<'a> {
    pub fn new(interlocker: &'a Interlocker) -> Self {
        Self {
            interlocker,
            field: Field::new(&interlocker.site),
            states: interlocker.config.lamps.iter().map(|lamp| lamp.kind.initial()).collect(),
            holders: BTreeMap::new(),
            claims: index_vec![Vec::new(); interlocker.site.station.sections.len()],
            drivers: Vec::new(),
            lines: Vec::new(),
            tally: Tally::default(),
            breach: None,
        }
    }

    /// The trains move, and then the `commands` run.
    pub fn cycle(&mut self, commands: &[Command], listener: &mut impl Listener) {
        listener.tick();
        (0..self.drivers.len()).for_each(|driver| self.drive(driver));
        for command in commands {
            match command {
                Command::Request { signal, goal, train } => self.request(signal, goal, train),
                Command::Train(signal, name) => self.place(*signal, name.as_deref()),
                Command::Remove(name) => match self.find(name) {
                    Some(driver) => self.remove(driver),
                    None => self.tell(format_args!("refused: there is no train `{name}`")),
                },
                Command::Fault(section, fault) => {
                    self.field.set_fault(Element::Section(*section), *fault);
                }
            }
        }
        self.drivers.retain(Driver::is_in_use);
        self.lines.drain(..).for_each(|line| listener.remark(&line));
    }

    pub(super) fn tell(&mut self, line: Arguments) {
        if self.lines.len() < MOST_LINES {
            self.lines.push(one_line(line));
        } else if self.lines.len() == MOST_LINES {
            self.lines
                .push(format!("this cycle has more to tell than the limit of {MOST_LINES} lines"));
        }
    }

    pub(super) fn violate(&mut self, harm: Harm, message: Arguments) {
        if self.breach.is_none() || harm == Harm::Halt {
            self.lines.push(format!("VIOLATION: {}", one_line(message)));
        } else {
            self.tell(format_args!("VIOLATION: {message}"));
        }
        self.breach.get_or_insert_with(|| Breach { harm, message: one_line(message) });
    }

    pub(super) fn halted(&mut self, function: &str, Halt { line, message }: &Halt) {
        let file = &self.interlocker.functions.file;
        self.violate(Harm::Halt, format_args!("{function} ends at {file}:{line}: {message}"));
    }

    /// The functions see the train before its signal. If they grant nothing, it was never there.
    fn request(&mut self, signal: &str, goal: &str, train: &str) {
        let Interlocker { site, functions, .. } = self.interlocker;
        let start = match site.plan.element(signal) {
            Some(Element::Signal(start)) => Some(start),
            _ => None,
        };
        let driver = self.requester(train, start);
        let before =
            (self.field.trains.clone(), self.field.occupants.clone(), self.drivers[driver].number);
        let first_line = self.lines.len();
        if let Some(start) = start.filter(|_| self.drivers[driver].routes.is_empty()) {
            self.bring(driver, start);
        }
        let placing = first_line..self.lines.len();
        let grants = self.tally.grants;
        let result = functions.program.request_route(self, signal, goal, train);
        if self.tally.grants == grants {
            (self.field.trains, self.field.occupants, self.drivers[driver].number) = before;
            self.lines.drain(placing);
        }
        self.tally.requests += 1;
        let shown = result.as_ref().map_or("no result".to_owned(), |result| format!("{result:?}"));
        self.lines.insert(first_line, format!("request {signal} {goal} {train} -> {shown}"));
        if let Err(halt) = result {
            self.halted("request_route", &halt);
        }
        for name in [signal, goal].into_iter().filter(|name| site.plan.element(name).is_none()) {
            self.tell(format_args!("note: no route starts or ends at `{name}`"));
        }
        let is_unknown = self.config(interlocker::Field::TrainId, train).is_none();
        if is_unknown && !site.station.inventory.trains.is_empty() {
            self.tell(format_args!("note: the station's file has no train `{train}`"));
        }
    }

    /// A new name goes to the nameless train that stands before the signal, if one does.
    fn requester(&mut self, name: &str, start: Option<SignalId>) -> usize {
        let is_there = |driver: &Driver| {
            start.is_some_and(|start| self.berth(&driver.name, start) == Berth::There)
        };
        let nameless = self.drivers.iter().position(|own| own.is_nameless && is_there(own));
        if let (None, Some(driver)) = (self.find(name), nameless) {
            let old = std::mem::replace(&mut self.drivers[driver].name, name.into());
            self.tell(format_args!("train {old} is called {name}"));
        }
        let driver = self.driver(name);
        self.drivers[driver].is_nameless = false;
        driver
    }

    fn place(&mut self, signal: SignalId, name: Option<&str>) {
        let numbers = (1..=self.drivers.len() + 1).map(|number| number.to_string());
        let mut names = name
            .map(str::to_owned)
            .into_iter()
            .chain(numbers.filter(|own| self.find(own).is_none()));
        let driver = self.driver(&names.next().unwrap_or_default());
        self.drivers[driver].is_nameless = name.is_none();
        if !self.drivers[driver].routes.is_empty() {
            self.tell(format_args!("refused: that train has a route"));
        } else if let Some(obstacle) = self.bring(driver, signal) {
            self.tell(format_args!("refused: {obstacle}"));
        }
    }

    /// Tells all that is not at rest.
    pub fn status(&self, listener: &mut impl Listener) {
        let Interlocker { site, config, .. } = self.interlocker;
        let mut show = |line: Arguments| listener.remark(&format!("status {}", one_line(line)));
        for (route, train) in &self.holders {
            show(format_args!("route {}: granted to {train}", route.index()));
        }
        for (lamp, state) in config.lamps.iter().zip(&self.states) {
            if let Some(state) = state.filter(|_| *state != lamp.kind.initial()) {
                show(format_args!("{} {}: {}", lamp.kind.noun(), lamp.name, state.keyword()));
            }
        }
        for name in site.station.points.indices().map(|id| site.point_name(id)) {
            show(format_args!("point {name}: {}", self.state(name).map_or("", State::keyword)));
        }
        for id in site.station.sections.indices().filter(|&id| self.reports_train(id)) {
            show(format_args!("{}: occupied", site.title(Element::Section(id))));
        }
        for (index, driver) in self.drivers.iter().enumerate() {
            let segments = self.segments(index);
            let place = if segments.is_empty() { "not on the track" } else { "in " };
            show(format_args!("train {}: {place}{}", driver.name, segments.join(", ")));
        }
    }

    pub(super) fn reports_train(&self, section: SectionId) -> bool {
        self.field.occupants[section] > 0 || self.field.sections[section].has(Fault::Occupied)
    }
}

/// The functions choose names and texts, which must not pass for lines of a journal or a script.
fn one_line(text: Arguments) -> String {
    text.to_string().replace(char::is_control, " ")
}
