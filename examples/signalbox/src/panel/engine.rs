//! Runs the cycles in real time. It waits for nothing but the clock.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use dectab::trace::Column;
use interlocking::{CYCLE_TIME, Element};
use tokio::sync::watch;

use crate::drawing::Drawing;
use crate::hardware::Hardware;
use crate::journal::{Journal, Time};
use crate::script::Command;
use crate::symbols::Look;
use crate::world::World;

/// The lines of the log that a new browser gets.
const LOG_LINES: usize = 500;
const PERIOD: Duration = Duration::from_millis(CYCLE_TIME as u64);

/// Text, with the number of the cycle that wrote it.
pub type Dated = (u64, Arc<str>);

/// All that browsers can see after one cycle.
#[derive(Clone)]
pub struct Frame {
    pub cycle: u64,
    pub time: Time,
    pub world: World,
    /// The markup of each symbol.
    pub symbols: Vec<Dated>,
    /// The markup of each train's number, from 1 on. It is empty once the train has gone.
    pub trains: Vec<Dated>,
    pub log: VecDeque<Dated>,
    pub causes: HashMap<Element, (Column, Time)>,
    /// How many cycles were left out, since the one before them ended too late.
    pub missed: u32,
    /// Whether remote devices take the place of the simulated field.
    pub is_wired: bool,
}

pub struct Engine {
    pub frames: watch::Receiver<Arc<Frame>>,
    pub commands: SyncSender<Vec<Command>>,
}

struct Runner {
    drawing: &'static Drawing<'static>,
    journal: Journal<'static>,
    looks: Vec<Option<Look>>,
    frame: Frame,
    hardware: Option<Hardware>,
}

pub fn start(drawing: &'static Drawing<'static>, hardware: Option<Hardware>) -> Engine {
    let journal = Journal::new(drawing.site, false).with_labels();
    let frame = Frame {
        cycle: 0,
        time: journal.time(),
        world: World::new(drawing.site),
        symbols: vec![(0, Arc::from("")); drawing.symbols.len()],
        trains: Vec::new(),
        log: VecDeque::new(),
        causes: HashMap::new(),
        missed: 0,
        is_wired: hardware.is_some(),
    };
    let looks = vec![None; drawing.symbols.len()];
    let mut runner = Runner { drawing, journal, looks, frame, hardware };
    runner.cycle(&[]);
    // That every element has reported is no news.
    runner.frame.log.clear();
    let (publisher, frames) = watch::channel(Arc::new(runner.frame.clone()));
    let (commands, inbox) = mpsc::sync_channel(256);
    std::thread::spawn(move || runner.run(&inbox, &publisher));
    Engine { frames, commands }
}

impl Runner {
    fn run(mut self, inbox: &Receiver<Vec<Command>>, publisher: &watch::Sender<Arc<Frame>>) {
        let mut due = Instant::now();
        while !publisher.is_closed() {
            due += PERIOD;
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
            while due.elapsed() >= PERIOD {
                due += PERIOD;
                self.frame.missed = self.frame.missed.saturating_add(1);
            }
            self.cycle(&inbox.try_iter().flatten().collect::<Vec<_>>());
            publisher.send_replace(Arc::new(self.frame.clone()));
        }
    }

    fn cycle(&mut self, commands: &[Command]) {
        let frame = &mut self.frame;
        let drawing = self.drawing;
        match &mut self.hardware {
            Some(own) => own.cycle(drawing.site, &mut frame.world, commands, &mut self.journal),
            None => frame.world.cycle(drawing.site, commands, &mut self.journal),
        }
        (frame.cycle, frame.time) = (frame.cycle + 1, self.journal.time());
        frame.causes.extend(self.journal.causes.drain());
        frame.log.extend(self.journal.lines.drain(..).map(|line| (frame.cycle, line.into())));
        frame.log.drain(..frame.log.len().saturating_sub(LOG_LINES));
        for (number, &owner) in drawing.symbols.iter().enumerate() {
            let look = drawing.look(owner, &frame.world.core, &mut ());
            if self.looks[number].replace(look) != Some(look) {
                frame.symbols[number] = (frame.cycle, drawing.paint(owner, look).into());
            }
        }
        self.show_trains();
    }

    fn show_trains(&mut self) {
        let Frame { cycle, world, trains: shown, .. } = &mut self.frame;
        // They are in the order of their numbers, and a new one takes the lowest that is free.
        let mut trains = world.field.trains.iter().peekable();
        for (index, number) in (1..).enumerate() {
            if index == shown.len() {
                if trains.peek().is_none() {
                    return;
                }
                shown.push((*cycle, Arc::from("")));
            }
            let train = trains.next_if(|train| train.number == number);
            let markup = train.map(|own| self.drawing.train(own, &mut ())).unwrap_or_default();
            if *shown[index].1 != markup {
                shown[index] = (*cycle, markup.into());
            }
        }
    }
}
