//! The signal box and its field, run together under the monitor.

use dectab::trace::Choice;
use interlocking::{
    Answer, CYCLE_TIME, Element, Inputs, Interlocking, Message, Observer, Order, Report,
};

use crate::Site;
use crate::field::Field;
pub use crate::field::TrainNews;
use crate::script::{Command, Line};
use crate::verify::{Monitor, Scene};

/// All that changes while a signal box runs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct World {
    /// The signal box.
    pub core: Interlocking,
    /// The first rule of safety that was broken.
    pub violation: Option<String>,
    pub(crate) field: Field,
    monitor: Monitor,
    pub(crate) now: u32,
}

/// Is told what happens, in the signal box and outside it.
pub trait Listener: Observer {
    /// A cycle starts.
    fn tick(&mut self) {}

    /// An order is given. Its answers will carry the number that this returns.
    fn order(&mut self, _operator: &str, _words: &[String]) -> u32 {
        0
    }

    /// These state messages are about to be taken.
    fn reports(&mut self, _reports: &[Report]) {}

    /// A train has done something.
    fn train(&mut self, _number: u32, _news: TrainNews) {}

    /// The field could not do as it was told, or a rule of safety was broken.
    fn remark(&mut self, _text: &str) {}
}

impl Listener for () {}

impl World {
    /// A signal box that has just been switched on.
    #[must_use]
    pub fn new(site: &Site) -> Self {
        Self {
            core: Interlocking::new(&site.plan),
            violation: None,
            field: Field::new(site),
            monitor: Monitor::new(site),
            now: 0,
        }
    }

    /// Runs the cycles of one line.
    pub fn run(&mut self, site: &Site, line: &Line, listener: &mut impl Listener) {
        line.cycles().for_each(|commands| self.cycle(site, commands, listener));
    }

    /// The field acts on the last cycle's outputs and on `commands`, and then the signal box runs.
    pub fn cycle(&mut self, site: &Site, commands: &[Command], listener: &mut impl Listener) {
        listener.tick();
        let accident = self.move_field(site, commands, listener);
        let reports = self.field.reports(site);
        self.decide(site, reports, commands, listener);
        let violation = self.monitor.check(&Scene { site, core: &self.core, field: &self.field });
        if let (None, Some(violation)) = (&self.violation, accident.or(violation)) {
            listener.remark(&format!("VIOLATION: {violation}"));
            self.violation = Some(violation);
        }
    }

    /// The simulated field's half of a cycle. It gives the first accident.
    pub(crate) fn move_field(
        &mut self,
        site: &Site,
        commands: &[Command],
        listener: &mut impl Listener,
    ) -> Option<String> {
        let mut news = Vec::new();
        self.field.move_blades(&self.core);
        self.field.move_trains(site, &self.core, |number, own| news.push((number, own)));
        let mut accident = news.iter().find_map(|&own| self.accident(site, own));
        for command in commands {
            match self.try_hazard(site, command) {
                Some(Ok(None)) => listener.remark("no harm is done"),
                Some(Ok(harm)) => accident = accident.or(harm),
                Some(Err(refusal)) => listener.remark(&format!("refused: {refusal}")),
                None => {}
            }
            match self.change_field(site, command) {
                Ok(own) => {
                    accident = accident.or_else(|| self.accident(site, own?));
                    news.extend(own);
                }
                Err(refusal) => listener.remark(&format!("refused: {refusal}")),
            }
        }
        for &(number, own) in &news {
            listener.train(number, own);
        }
        accident
    }

    /// The signal box's half of a cycle, on the `reports` of the simulated field or of a real one.
    pub(crate) fn decide<'a>(
        &mut self,
        site: &Site,
        mut reports: Vec<Report<'a>>,
        commands: &'a [Command],
        listener: &mut impl Listener,
    ) {
        self.now = self.now.wrapping_add(if self.field.is_manual { 0 } else { CYCLE_TIME });
        let mut typed = Vec::new();
        for command in commands {
            match command {
                Command::Report(name, reading) => reports.push(Report { name, reading: *reading }),
                Command::Order(operator, words) => typed.push((
                    listener.order(operator, words),
                    operator,
                    words.iter().map(String::as_str).collect::<Vec<_>>(),
                )),
                _ => {}
            }
        }
        let orders: Vec<Order> = typed
            .iter()
            .map(|(number, operator, words)| Order {
                number: *number,
                operator,
                code: words[0],
                operands: &words[1..],
            })
            .collect();
        listener.reports(&reports);
        let mut tap = Tap { site, listener, monitor: &mut self.monitor, orders: orders.iter() };
        self.core.cycle(
            &site.plan,
            Inputs { now: self.now, reports: &reports, orders: &orders },
            &mut tap,
        );
    }

    /// A move is judged at once, since a later command may take its train away.
    fn accident(&self, site: &Site, (number, news): (u32, TrainNews)) -> Option<String> {
        Monitor::check_train(&Scene { site, core: &self.core, field: &self.field }, number, news)
    }

    /// The harm that `command` does, if it is a hazard. All is put back at once.
    fn try_hazard(
        &self,
        site: &Site,
        command: &Command,
    ) -> Option<Result<Option<String>, &'static str>> {
        let scene = Scene { site, core: &self.core, field: &self.field };
        match *command {
            Command::Roll(section) => Some(Ok(scene.roll(section))),
            Command::Overrun(number) => Some(
                self.field.train(number).and_then(|index| scene.overrun(&self.field.trains[index])),
            ),
            _ => None,
        }
    }

    fn change_field(
        &mut self,
        site: &Site,
        command: &Command,
    ) -> Result<Option<(u32, TrainNews)>, &'static str> {
        let field = &mut self.field;
        match *command {
            Command::Train(signal, length) => {
                return field.place_train(signal, length, site, &self.core).map(Some);
            }
            Command::Remove(number) => {
                field.remove_train(field.train(number)?);
                return Ok(Some((number, TrainNews::Gone)));
            }
            Command::Advance(number) => {
                return Ok(field
                    .advance(field.train(number)?, site, &self.core)
                    .map(|news| (number, news)));
            }
            Command::Reverse(number) => {
                return Ok(Some((number, field.reverse(field.train(number)?, site, &self.core)?)));
            }
            Command::Hazards => field.has_hazards = true,
            Command::Fault(element, fault) => field.set_fault(element, Some(fault)),
            Command::Repair(element) => field.set_fault(element, None),
            Command::Manual => field.is_manual = true,
            Command::Arrive(point) => field.arrive(point, &self.core),
            Command::Jump => {
                // Half a turn of the clock, so that it has only two readings in manual mode.
                self.now = self.now.wrapping_add(1 << 31);
                field.stop_all_trains();
            }
            Command::Order(..) | Command::Report(..) | Command::Roll(_) | Command::Overrun(_) => {}
        }
        Ok(None)
    }
}

/// Tells the monitor which orders were accepted, and passes everything on.
struct Tap<'a, L> {
    site: &'a Site,
    listener: &'a mut L,
    monitor: &'a mut Monitor,
    /// Those that have had no first answer yet.
    orders: std::slice::Iter<'a, Order<'a>>,
}

impl<L: Listener> Observer for Tap<'_, L> {
    fn message(&mut self, message: Message) {
        if let Message::Answer(_, answer @ (Answer::Accepted(_) | Answer::Rejected(..))) = message
            && let (Some(order), Answer::Accepted(element)) = (self.orders.next(), answer)
        {
            self.monitor.accepted(self.site, order.code, element);
        }
        self.listener.message(message);
    }

    fn choice(&mut self, subject: Option<Element>, choice: &Choice<'_>) {
        self.listener.choice(subject, choice);
    }
}
