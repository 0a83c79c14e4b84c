//! `signalbox field`: the simulated field behind the devices of a wiring file.
//!
//! It runs the field's half of a [`World`]. The core of that world decides nothing, and only holds
//! what the coils tell of the motors and signals, which is all that blades and drivers can know.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use interlocking::{
    CYCLE_TIME, Detection, Lamp, Occupancy, PointPhase, Reading, SignalPhase, Warning,
};
use station::Position;

use super::rack::{Rack, Watchdog};
use super::server::{self, Units};
use super::wiring::{Pin, Subject, Wired};
use super::{Bits, Clock, Wiring, lock};
use crate::journal::Journal;
use crate::script::{Command, Line};
use crate::world::{Listener, World};
use crate::{Site, console};

const HELP: &str = "\
train SIGNAL [1-3]   place a train        remove N   take it away
reverse N            turn it round
fault NAME KIND      break an element     repair NAME
    section: occupied, silent     signal: faulty, silent
    point: forced, undetected, jammed, faulty
wait 2s, status, quit; manual, advance N, arrive POINT";

/// A field whose devices listen, and do not answer yet.
pub struct Simulator {
    site: &'static Site,
    wiring: Wiring,
    racks: Vec<Arc<Mutex<Rack>>>,
    listeners: Vec<(TcpListener, Units)>,
    clock: Clock,
    world: World,
    journal: Journal<'static>,
    /// What was last said of each device, and then of each element.
    states: Vec<(String, String)>,
}

impl Simulator {
    /// Takes the ports. Any but those of loopback need `allows_remote`.
    pub fn bind(site: Site, wiring: Wiring, allows_remote: bool) -> Result<Self, String> {
        let mut racks = Vec::new();
        let mut addresses: BTreeMap<SocketAddr, Units> = BTreeMap::new();
        for device in &wiring.devices {
            if !device.address.ip().is_loopback() && !allows_remote {
                return Err(format!(
                    "device `{}` is at {}, which is no loopback address; Modbus has no \
                     authentication, so give `--allow-remote` if others are meant to reach it",
                    device.name, device.address
                ));
            }
            let rack = Arc::new(Mutex::new(Rack::new(device.clone(), wiring.watchdog)));
            addresses.entry(device.address).or_default().insert(device.unit, Arc::clone(&rack));
            racks.push(rack);
        }
        let listen = |(address, units)| match TcpListener::bind(address) {
            Ok(listener) => Ok((listener, units)),
            Err(error) => Err(format!("cannot listen on {address}: {error}; see the wiring file")),
        };
        let listeners = addresses.into_iter().map(listen).collect::<Result<_, _>>()?;
        // It serves until the program ends.
        let site = Box::leak(Box::new(site));
        Ok(Self {
            world: World::new(site),
            journal: Journal::new(site, false),
            clock: Clock::start(),
            states: Vec::new(),
            site,
            wiring,
            racks,
            listeners,
        })
    }

    /// Runs in real time until `quit`, and takes one line of `input` in each cycle.
    pub fn run(mut self, input: impl BufRead + Send + 'static, mut output: impl Write) {
        self.cycle(&[]);
        let clock = self.clock;
        for (listener, units) in self.listeners.drain(..) {
            std::thread::spawn(move || server::serve(&listener, units, clock));
        }
        for device in &self.wiring.devices {
            let place = format!("{}, unit {}", device.address, device.unit);
            self.journal.lines.push(format!("The device {} is at {place}", device.name));
        }
        let (sender, lines) = mpsc::sync_channel(0);
        let site = self.site;
        std::thread::spawn(move || read_lines(input, site, &sender));
        let period = u64::from(CYCLE_TIME);
        loop {
            // The devices go on when nobody reads what they say.
            let _ = self.journal.lines.drain(..).try_for_each(|line| writeln!(output, "{line}"));
            std::thread::sleep(Duration::from_millis(period - clock.now() % period));
            let line = lines.try_recv().ok();
            self.cycle(if let Some(Line::Commands(commands)) = &line { commands } else { &[] });
            match line {
                Some(Line::Quit) => return,
                Some(Line::Help) => self.journal.lines.push(HELP.to_owned()),
                Some(Line::Status) => self.status(),
                _ => {}
            }
        }
    }

    fn cycle(&mut self, commands: &[Command]) {
        let site = self.site;
        self.journal.tick();
        let mut states = Vec::new();
        let mut coils = Vec::new();
        for rack in &self.racks {
            let mut rack = lock(rack);
            rack.watch(self.clock.now());
            coils.push(rack.coils.clone());
            states.push((format!("device {}", rack.device.name), watchdog_state(&rack).to_owned()));
        }
        for wired in &self.wiring.elements {
            let pin = wired.coils.as_ref().map(|own| own.only_one(&coils[own.device]));
            obey(&mut self.world, wired.subject, pin.unwrap_or(Pin::Nothing));
        }
        // Accidents are judged by the routes, which the field does not know.
        let _ = self.world.move_field(site, commands, &mut self.journal);
        self.world.field.reports(site);

        let mut inputs = vec![Bits::new(); self.racks.len()];
        for wired in &self.wiring.elements {
            if let Some(own) = &wired.inputs {
                let on = own.pins.iter().filter(|(pin, _)| self.is_on(wired.subject, *pin));
                inputs[own.device].extend(on.map(|&(_, address)| address));
            }
            let title = format!("{} {}", wired.subject.kind(site), wired.subject.id(site));
            states.push((title, self.state(wired)));
        }
        for (rack, own) in self.racks.iter().zip(inputs) {
            lock(rack).inputs = own;
        }
        for ((title, state), _) in states.iter().zip(&self.states).filter(|(new, old)| new != old) {
            self.journal.remark(&format!("{title} -> {state}"));
        }
        self.states = states;
    }

    fn reading(&self, subject: Subject) -> Option<Reading> {
        let field = &self.world.field;
        match subject {
            Subject::Section(id) => field.sections[id].sent,
            Subject::Point(id) => field.points[id].0.sent,
            Subject::Signal(id) => field.signals[id].sent,
            Subject::Distant(_) => None,
        }
    }

    fn is_on(&self, subject: Subject, pin: Pin) -> bool {
        matches!(
            (pin, self.reading(subject)),
            (Pin::Free, Some(Reading::Track(Occupancy::Free)))
                | (Pin::Normal, Some(Reading::Point { detection: Detection::Normal, .. }))
                | (Pin::Reverse, Some(Reading::Point { detection: Detection::Reverse, .. }))
                | (Pin::Forced, Some(Reading::Point { detection: Detection::Forced, .. }))
                | (
                    Pin::Sound,
                    Some(Reading::Point { is_faulty: false, .. } | Reading::Signal(Lamp::Sound))
                )
        )
    }

    /// Such as `undetected, motor to reverse`.
    fn state(&self, wired: &Wired) -> String {
        let core = &self.world.core;
        let is_on = |pin| self.is_on(wired.subject, pin);
        let fault = if is_on(Pin::Sound) { "" } else { ", faulty" };
        match wired.subject {
            Subject::Section(_) => if is_on(Pin::Free) { "Free" } else { "Occupied" }.to_owned(),
            Subject::Signal(id) => format!("{}{fault}", core.signals[id].phase.name()),
            Subject::Distant(index) => core.distants[index].name().to_owned(),
            Subject::Point(id) => {
                let lie = match [Pin::Normal, Pin::Reverse, Pin::Forced].map(is_on) {
                    [true, ..] => self.site.lie(id, Position::Normal),
                    [_, true, _] => self.site.lie(id, Position::Reverse),
                    [.., true] => "forced".to_owned(),
                    _ => "undetected".to_owned(),
                };
                let point = &core.points[id];
                if point.phase == PointPhase::Moving {
                    format!("{lie}{fault}, motor to {}", self.site.lie(id, point.wanted))
                } else {
                    format!("{lie}{fault}")
                }
            }
        }
    }

    fn status(&mut self) {
        for (title, state) in &self.states {
            self.journal.remark(&format!("status {title}: {state}"));
        }
        self.journal.status_of_trains(&self.world);
    }
}

fn watchdog_state(rack: &Rack) -> &'static str {
    match rack.phase {
        _ if rack.device.heartbeat.is_none() => "inputs only",
        Watchdog::Waiting => "no heartbeat yet, so all coils are off",
        Watchdog::Beating => "heartbeat",
        Watchdog::Tripped => "the heartbeat has stopped, so all coils are off",
    }
}

/// `pin` is the coil of `subject` that is on.
fn obey(world: &mut World, subject: Subject, pin: Pin) {
    let core = &mut world.core;
    match subject {
        Subject::Section(_) => {}
        Subject::Point(id) => {
            let point = &mut core.points[id];
            point.phase =
                if pin == Pin::Nothing { PointPhase::Undetected } else { PointPhase::Moving };
            point.wanted = if pin == Pin::Reverse { Position::Reverse } else { Position::Normal };
        }
        Subject::Signal(id) => {
            core.signals[id].phase = match pin {
                _ if !world.field.signals[id].is_sound() => SignalPhase::Stop,
                Pin::Clear => SignalPhase::Clear,
                Pin::Caution => SignalPhase::Caution,
                Pin::CallOn => SignalPhase::CallOn,
                Pin::Shunt => SignalPhase::Shunt,
                _ => SignalPhase::Stop,
            };
        }
        Subject::Distant(index) => {
            core.distants[index] = match pin {
                Pin::Clear => Warning::ExpectClear,
                Pin::Caution => Warning::ExpectCaution,
                _ => Warning::ExpectStop,
            };
        }
    }
}

fn read_lines(mut input: impl BufRead, site: &Site, lines: &SyncSender<Line>) {
    let texts = std::iter::from_fn(|| console::next_line(&mut input).ok()?);
    for (text, number) in texts.zip(1_u64..) {
        match Line::parse(&text, site).and_then(|line| line.map(for_the_field).transpose()) {
            Ok(None) => {}
            Ok(Some(Line::Wait(time))) => std::thread::sleep(Duration::from_millis(time.into())),
            Ok(Some(line)) => drop(lines.send(line)),
            Err(error) => drop(writeln!(io::stderr(), "error: input:{number}: {error}")),
        }
    }
}

fn for_the_field(line: Line) -> Result<Line, String> {
    let refusal = |command: &Command| match command {
        Command::Order(..) => Some("orders go to the signal box, by its panel"),
        Command::Report(..)
        | Command::Jump
        | Command::Hazards
        | Command::Overrun(_)
        | Command::Roll(_) => Some("that is for `signalbox run` only; `help` lists the lines"),
        _ => None,
    };
    let refusal = match &line {
        Line::Commands(commands) => commands.iter().find_map(refusal),
        Line::Protection(_) => Some("the wiring file names the protection"),
        _ => None,
    };
    refusal.map_or(Ok(line), |refusal| Err(refusal.to_owned()))
}
