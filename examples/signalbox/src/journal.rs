//! Words what happens, one line each.

use std::collections::HashMap;
use std::fmt::{self, Write};

use dectab::trace::{Choice, Column};
use interlocking::{
    Answer, CONFIRM_TIME, CYCLE_TIME, Claims, Direction, Element, Message, Observer, Occupancy,
    OverlapPhase, PointPhase, RELEASE_TIME, Reason, Report, RoutePhase, SignalPhase, Warning,
};

use crate::Site;
use crate::site::OPERATORS;
use crate::world::{Listener, TrainNews, World};

/// In milliseconds. It prints in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Time(u64);

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.0 / 1000, self.0 % 1000 / 10)
    }
}

/// Gathers lines until they are taken.
pub struct Journal<'a> {
    site: &'a Site,
    /// The lines so far.
    pub lines: Vec<String>,
    /// The column behind the last change of each element, and its time.
    pub causes: HashMap<Element, (Column, Time)>,
    tells_why: bool,
    shows_labels: bool,
    cycles: u64,
    orders: u32,
    emergency_releases: u64,
    /// The operator and words of each order that has had no last answer.
    open: HashMap<u32, (String, Vec<String>)>,
    reported: Vec<String>,
    /// The last column of all, and the last that proved a route.
    last: [Option<Column>; 2],
    /// The last that judged an order. An element's machine only passes its refusal on.
    verdict: Option<Column>,
}

impl<'a> Journal<'a> {
    /// If it `tells_why`, each change names the table and the column behind it.
    #[must_use]
    pub fn new(site: &'a Site, tells_why: bool) -> Self {
        Self {
            site,
            lines: Vec::new(),
            causes: HashMap::new(),
            tells_why,
            shows_labels: false,
            cycles: 0,
            orders: 0,
            emergency_releases: 0,
            open: HashMap::new(),
            reported: Vec::new(),
            last: [None; 2],
            verdict: None,
        }
    }

    /// For people, and not for scripts: it calls elements by their labels.
    #[must_use]
    pub fn with_labels(self) -> Self {
        Self { shows_labels: true, ..self }
    }

    fn name(&self, element: Element) -> String {
        if self.shows_labels { self.site.label(element) } else { self.site.name(element) }
    }

    fn title(&self, element: Element) -> String {
        if self.shows_labels { self.site.caption(element) } else { self.site.title(element) }
    }

    /// An id, which may have the number of a detour.
    fn operand(&self, word: &str) -> String {
        let (id, way) = word.split_at(word.rfind('/').unwrap_or(word.len()));
        if self.shows_labels {
            [self.site.station.label(id), way].concat()
        } else {
            word.to_owned()
        }
    }

    /// Since the start.
    #[must_use]
    pub fn time(&self) -> Time {
        Time(self.cycles * u64::from(CYCLE_TIME))
    }

    fn write(&mut self, text: &str, causes: &[Option<Column>]) {
        let mut line = format!("{:>8}  {text}", self.time().to_string());
        for column in causes.iter().flatten().filter(|_| self.tells_why) {
            let _ = write!(line, "  [{}, {column}]", column.table().name());
        }
        self.lines.push(line);
    }

    fn answer(&mut self, number: u32, answer: Answer) {
        let order = if matches!(answer, Answer::Accepted(_)) {
            self.open.get(&number).cloned()
        } else {
            self.open.remove(&number)
        };
        let (operator, words) = order.unwrap_or_default();
        let order = if operator == OPERATORS[0] {
            words.join(" ")
        } else {
            format!("{operator}: {}", words.join(" "))
        };
        match answer {
            Answer::Accepted(_) => self.write(&format!("accepted {order}"), &[]),
            Answer::Done => self.write(&format!("done {order}"), &[]),
            Answer::Failed(reason, element) => {
                self.write(&format!("failed {order}: {reason}: {}", self.title(element)), &[]);
            }
            Answer::Rejected(reason, element) => {
                let word = |index: usize| words.get(index).cloned().unwrap_or_default();
                let culprit = match reason {
                    Reason::UnknownOperator => operator,
                    Reason::UnknownCode | Reason::OperandCount => word(0),
                    Reason::UnknownSecond => word(2),
                    _ => element.map_or(word(1), |element| self.title(element)),
                };
                self.write(&format!("rejected {order}: {reason}: {culprit}"), &[self.verdict]);
            }
        }
    }

    /// Adds a line for all that is not at rest.
    pub fn status(&mut self, world: &World) {
        let core = &world.core;
        let mut lines = Vec::new();
        let mut add = |element, words: &[(bool, &str)]| {
            let words: Vec<&str> = words.iter().filter(|word| word.0).map(|word| word.1).collect();
            lines.extend(
                (!words.is_empty())
                    .then(|| format!("{}: {}", self.title(element), words.join(", "))),
            );
        };
        for (id, route) in core.routes.iter_enumerated() {
            let waits =
                route.waits_for.map(|(why, own)| format!("waits: {why}: {}", self.title(own)));
            let words = [
                (route.phase != RoutePhase::Idle, route.phase.name()),
                (
                    route.overlap.phase != OverlapPhase::Released,
                    &format!("overlap {}", route.overlap.phase.name()),
                ),
                (waits.is_some(), waits.as_deref().unwrap_or_default()),
            ];
            add(Element::Route(id), &words);
        }
        for (id, signal) in core.signals.iter_enumerated() {
            add(
                Element::Signal(id),
                &[
                    (signal.phase != SignalPhase::Stop, signal.phase.name()),
                    (signal.is_locked, "locked"),
                    (signal.keepers > 0, "protects a flank"),
                    (signal.direction != Direction::Open, "direction locked"),
                ],
            );
        }
        for (id, point) in core.points.iter_enumerated() {
            let is_detected = point.phase == PointPhase::Detected;
            let words = [
                (is_detected, &*self.site.lie(id, point.wanted)),
                (!is_detected, point.phase.name()),
                (point.is_locked, "locked"),
                (point.is_interdicted, "interdicted"),
            ];
            add(Element::Point(id), &words);
        }
        for (id, section) in core.sections.iter_enumerated() {
            let words = [
                (section.occupancy != Occupancy::Free, section.occupancy.name()),
                (section.holder.is_some(), section.phase.name()),
                (
                    !matches!(section.claims, Claims::Unclaimed | Claims::Path | Claims::Goal),
                    section.claims.name(),
                ),
                (section.is_interdicted, "interdicted"),
            ];
            add(Element::Section(id), &words);
        }
        core.locked_goals
            .iter_enumerated()
            .for_each(|(id, &is_locked)| add(Element::Goal(id), &[(is_locked, "locked")]));
        for (distant, warning) in self.site.plan.distants.iter().zip(&core.distants) {
            if *warning != Warning::ExpectStop {
                lines.push(format!("distant {}: {}", self.operand(&distant.name), warning.name()));
            }
        }
        for line in &lines {
            self.write(&format!("status {line}"), &[]);
        }
        self.status_of_trains(world);
    }

    pub(crate) fn status_of_trains(&mut self, world: &World) {
        for train in &world.field.trains {
            let names: Vec<String> =
                train.sections.iter().map(|&id| self.name(Element::Section(id))).collect();
            self.write(&format!("status train {}: in {}", train.number, names.join(", ")), &[]);
        }
    }
}

impl Observer for Journal<'_> {
    fn message(&mut self, message: Message) {
        match message {
            Message::Answer(number, answer) => self.answer(number, answer),
            Message::BadReport(index, reason) => self.write(
                &format!("ignored the report of {}: {reason}", self.operand(&self.reported[index])),
                &[self.last[0]],
            ),
            Message::Waits(route, reason, element) => {
                let [route, element] = [Element::Route(route), element].map(|own| self.title(own));
                self.write(&format!("{route} waits: {reason}: {element}"), &[self.last[1]]);
            }
            Message::Overlap(route, phase) => {
                let route = self.title(Element::Route(route));
                self.write(&format!("overlap of {route} -> {}", phase.name()), &[self.last[0]]);
            }
            Message::Direction(signal, direction) => {
                let signal = self.title(Element::Signal(signal));
                self.write(
                    &format!("direction to {signal} -> {}", direction.name()),
                    &[self.last[0]],
                );
            }
            Message::Distant(index, warning) => {
                let name = self.operand(&self.site.plan.distants[index].name);
                self.write(&format!("distant {name} -> {}", warning.name()), &[self.last[0]]);
            }
            Message::AwaitsConfirmation(route) => {
                let signal = self.name(Element::Signal(self.site.plan.routes[route].start));
                let route = self.title(Element::Route(route));
                let seconds = CONFIRM_TIME / 1000;
                self.write(&format!("confirm the emergency release of {route} with `Y {signal}` within {seconds} s"), &[]);
            }
            Message::EmergencyRelease(route) => {
                self.emergency_releases += 1;
                let count = self.emergency_releases;
                let route = self.title(Element::Route(route));
                let seconds = RELEASE_TIME / 1000;
                self.write(
                    &format!("emergency release number {count}: {route}, in {seconds} s"),
                    &[],
                );
            }
            Message::Change(element, state) => {
                let time = self.time();
                self.causes.extend(self.last[0].map(|column| (element, (column, time))));
                let is_about_proof = matches!(element, Element::Route(_))
                    && self.last[0]
                        .is_some_and(|column| matches!(column.name(), Some("prove" | "lose")));
                self.write(
                    &format!("{} -> {state}", self.title(element)),
                    &[self.last[0], self.last[1].filter(|_| is_about_proof)],
                );
            }
        }
    }

    fn choice(&mut self, subject: Option<Element>, choice: &Choice<'_>) {
        self.last[0] = choice.columns().next();
        if subject.is_none() {
            self.verdict = self.last[0];
        }
        if self.tells_why && choice.table().name().ends_with("proving") {
            self.last[1] = self.last[0];
        }
    }
}

impl Listener for Journal<'_> {
    fn tick(&mut self) {
        self.cycles += 1;
    }

    fn order(&mut self, operator: &str, words: &[String]) -> u32 {
        self.orders = self.orders.wrapping_add(1);
        let operands = words.iter().skip(1).map(|word| self.operand(word));
        let words = words.iter().take(1).cloned().chain(operands).collect();
        self.open.insert(self.orders, (operator.to_owned(), words));
        self.orders
    }

    fn reports(&mut self, reports: &[Report]) {
        self.reported = reports.iter().map(|report| report.name.to_owned()).collect();
    }

    fn train(&mut self, number: u32, news: TrainNews) {
        let what = match news {
            TrainNews::Placed(section) => {
                format!("stands in {}", self.name(Element::Section(section)))
            }
            TrainNews::Enters(section) => {
                format!("enters {}", self.name(Element::Section(section)))
            }
            TrainNews::Reverses(section) => {
                format!("reverses in {}", self.name(Element::Section(section)))
            }
            TrainNews::Gone => "is gone".to_owned(),
            TrainNews::Derails(part) => {
                format!("derails on {}", self.operand(&self.site.station.parts[part].name))
            }
        };
        self.write(&format!("train {number} {what}"), &[]);
    }

    fn remark(&mut self, text: &str) {
        self.write(text, &[]);
    }
}
