//! Verifies an interlocker, with random requests and trains.
//!
//! It runs short rounds, each from the start, so that a violation has a short history. It does only
//! what a script can, and the simulator puts no train into another's way.

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};
use interlocking::CYCLE_TIME;
use station::{RouteId, SignalId};

use super::{Effort, Progress, Violation};
use crate::interlocked::{Breach, Command, Harm, Interlocker, Session, Tally};

const ROUND_CYCLES: u64 = 1_500;
/// On average, from one line to the next.
const GAP_CYCLES: u32 = 8;
const TRAINS: usize = 4;

/// One cycle, and what happens in it.
type Step = Option<Command>;

struct Tester<'a> {
    interlocker: &'a Interlocker,
    rng: Rng,
    trains: Vec<String>,
    routes_from: IndexVec<SignalId, Vec<RouteId>>,
}

/// Gives the lines that tell what passed. A long run tells `show` how far it has come.
pub fn verify(
    interlocker: &Interlocker,
    effort: &Effort,
    mut show: impl FnMut(&str),
) -> Result<String, Violation> {
    if interlocker.config.routes.is_empty() {
        return Ok("there was nothing to check: the station has no route".to_owned());
    }
    let mut progress = Progress::new(&mut show);
    let mut tester = Tester::new(interlocker, effort.seed);
    let mut tally = Tally::default();
    let mut astray = None;
    let mut cycles = 0;
    while cycles < effort.cycles {
        let mut session = Session::new(interlocker);
        session.tally = tally;
        let mut steps = Vec::new();
        let end = effort.cycles.min(cycles + ROUND_CYCLES);
        tester.choose_trains();
        while cycles < end && session.breach.is_none() {
            let step = tester.step(&session);
            session.cycle(step.as_slice(), &mut ());
            steps.push(step);
            cycles += 1;
            progress.tick(|| format!("{cycles} of {} random cycles", effort.cycles));
        }
        tally = session.tally;
        match session.breach {
            // Its cause may lead to an accident too, which says more.
            Some(breach) if breach.harm == Harm::Astray => {
                astray.get_or_insert((steps, breach));
            }
            Some(breach) => return Err(Case { interlocker, steps, breach }.shortened()),
            None => {}
        }
    }
    if let Some((steps, breach)) = astray {
        return Err(Case { interlocker, steps, breach }.shortened());
    }
    let Tally { requests, grants, arrivals } = tally;
    let doubt = match (grants, arrivals) {
        (0, _) => ", but nothing was checked: no request was granted",
        (_, 0) => ", but little was checked: no train arrived",
        _ => "",
    };
    Ok(format!(
        "ran {cycles} random cycles: {requests} requests, {grants} granted, {arrivals} trains arrived\nno violation{doubt}"
    ))
}

impl<'a> Tester<'a> {
    fn new(interlocker: &'a Interlocker, seed: u64) -> Self {
        let mut routes_from = index_vec![Vec::new(); interlocker.site.station.signals.len()];
        for (id, way) in interlocker.config.routes.iter_enumerated() {
            routes_from[way.route.start].push(id);
        }
        Self { interlocker, rng: Rng::with_seed(seed), trains: Vec::new(), routes_from }
    }

    /// Some of the station's own, or made-up ones if it has too few. Few trains leave long routes free.
    fn choose_trains(&mut self) {
        let own =
            self.interlocker.site.station.inventory.trains.iter().map(|train| train.name.clone());
        self.trains = own.collect();
        if self.trains.len() < 2 {
            self.trains.extend((1..=TRAINS).map(|number| format!("train{number}")));
        }
        self.rng.shuffle(&mut self.trains);
        self.trains.truncate(self.rng.usize(2..=TRAINS));
    }

    fn step(&mut self, session: &Session) -> Step {
        if self.rng.u32(..GAP_CYCLES) != 0 {
            return None;
        }
        let station = &self.interlocker.site.station;
        let routes = &self.interlocker.config.routes;
        let train = self.rng.choice(&self.trains)?.clone();
        let any_signal = SignalId::new(self.rng.usize(..station.signals.len()));
        let held: Vec<RouteId> = session.routes_of(&train).collect();
        let signal = match (self.rng.u8(..10), &held[..]) {
            (0, _) => return session.stands(&train).then_some(Command::Remove(train)),
            (1, []) => {
                let has_room = session.has_room(&train, any_signal);
                return has_room.then_some(Command::Train(any_signal, Some(train)));
            }
            (2..=5, []) => session.signal_of(&train).unwrap_or(any_signal),
            (_, []) => any_signal,
            // A driver asks for the next route before this one ends.
            (1, &[route]) => station.signal_at(station.goals[routes[route].route.goal].at)?,
            _ => return None,
        };
        let route = self.rng.choice(&self.routes_from[signal]).filter(|_| self.rng.u8(..20) != 0);
        let goal = match route {
            Some(&route) => station.goal_name(routes[route].route.goal),
            None => &station.signals[SignalId::new(self.rng.usize(..station.signals.len()))].name,
        };
        let [start, goal] = [&*station.signals[signal].name, goal].map(str::to_owned);
        session.has_room(&train, signal).then_some(Command::Request { signal: start, goal, train })
    }
}

/// Steps that end in a breach.
struct Case<'a> {
    interlocker: &'a Interlocker,
    steps: Vec<Step>,
    breach: Breach,
}

impl Case<'_> {
    /// Takes these `steps` if they do the same harm, with a round's time for their trains to run.
    fn try_instead(&mut self, mut steps: Vec<Step>) -> bool {
        let mut session = Session::new(self.interlocker);
        steps.extend((0..ROUND_CYCLES).map(|_| None));
        let last = steps.iter().position(|step| {
            session.cycle(step.as_slice(), &mut ());
            session.breach.is_some()
        });
        let same = session.breach.filter(|breach| breach.harm == self.breach.harm);
        let Some((last, breach)) = last.zip(same) else { return false };
        steps.truncate(last + 1);
        self.steps = steps;
        self.breach = breach;
        true
    }

    /// Tries to leave out ever shorter runs of them.
    fn drop_commands(&mut self) {
        let mut size = self.steps.iter().flatten().count();
        while size > 0 {
            let mut kept = 0;
            while kept < self.steps.iter().flatten().count() {
                let mut fewer = self.steps.clone();
                for step in fewer.iter_mut().filter(|step| step.is_some()).skip(kept).take(size) {
                    *step = None;
                }
                if !self.try_instead(fewer) {
                    kept += size;
                }
            }
            size /= 2;
        }
    }

    /// The script's lines, each as the steps that it takes.
    fn lines(&self) -> Vec<&[Step]> {
        self.steps.chunk_by(|one, next| one.is_none() && next.is_none()).collect()
    }

    fn drop_waits(&mut self) {
        for index in (0..self.lines().len()).rev() {
            let mut lines = self.lines();
            if lines.get(index).is_some_and(|line| line[0].is_none()) {
                lines.remove(index);
                self.try_instead(lines.concat());
            }
        }
    }

    fn shortened(mut self) -> Violation {
        for _ in 0..2 {
            self.drop_commands();
            self.drop_waits();
        }
        let text = |line: &[Step]| match &line[0] {
            Some(command) => command.line(&self.interlocker.site),
            None => format!("wait {}ms", line.iter().map(|_| CYCLE_TIME).sum::<u32>()),
        };
        Violation {
            lines: self.lines().into_iter().map(text).collect(),
            message: self.breach.message,
        }
    }
}
