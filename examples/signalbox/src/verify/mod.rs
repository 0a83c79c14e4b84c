//! `signalbox verify`: looks for a way to break the rules of safety.

mod aspects;
mod explore;
mod hazards;
mod monitor;
mod progress;
mod random;
pub mod requests;
mod routes;

use std::sync::Arc;

use crate::Site;
use crate::script::{Line, protection_line};
use crate::world::{Listener, World};

pub use hazards::Hazard;
pub(crate) use hazards::Scene;
pub(crate) use monitor::Monitor;
use progress::Progress;

/// How hard to look.
pub struct Effort {
    /// The random cycles for a station that is too large to explore in full.
    pub cycles: u64,
    /// Their seed.
    pub seed: u64,
    /// Those to try.
    pub hazards: Vec<Hazard>,
}

/// A broken rule, with the lines that break it.
#[derive(Debug)]
pub struct Violation {
    /// What went wrong.
    pub message: String,
    lines: Vec<String>,
}

impl Violation {
    /// The message, with its label after each id, since the script has only the ids.
    #[must_use]
    pub fn for_people(&self, site: &Site) -> String {
        let word = |word: &str| {
            let (id, after) = word.split_at(word.find([',', ':', '/']).unwrap_or(word.len()));
            let label = site.station.labels.get(id);
            label.map_or_else(|| word.to_owned(), |label| format!("{id} ({label}){after}"))
        };
        self.message.split(' ').map(word).collect::<Vec<_>>().join(" ")
    }

    /// The text of a script that replays it.
    #[must_use]
    pub fn script(&self) -> String {
        format!("# Replays: {}\n{}\n", self.message, self.lines.join("\n"))
    }
}

/// Verifies the signal box of `site`, and gives a line for each part that passed. A long run tells
/// `show` how far it has come.
pub fn verify(
    site: &Arc<Site>,
    effort: &Effort,
    mut show: impl FnMut(&str),
) -> Result<[String; 2], Violation> {
    let progress = &mut Progress::new(&mut show);
    let mut both = || {
        let routes = routes::try_each(site, progress)?;
        let states = if explore::is_small(site) {
            explore::all_states(site, &effort.hazards, progress)?
        } else {
            random::run(site, effort, progress)?
        };
        Ok([routes, states])
    };
    both().map_err(|Violation { message, lines }| Violation {
        message,
        lines: protection_line(site.plan.protection).into_iter().chain(lines).collect(),
    })
}

/// A world that keeps its script.
struct Trial<'a> {
    site: &'a Site,
    world: World,
    lines: Vec<String>,
    idle_cycles: u32,
}

impl<'a> Trial<'a> {
    fn new(site: &'a Site) -> Self {
        Self { site, world: World::new(site), lines: Vec::new(), idle_cycles: 0 }
    }

    /// Runs one cycle with the commands of `text`.
    fn cycle(&mut self, text: &str, listener: &mut impl Listener) -> Result<(), Violation> {
        if text.is_empty() {
            self.idle_cycles += 1;
            self.world.cycle(self.site, &[], listener);
        } else {
            self.end_wait();
            self.lines.push(text.to_owned());
            let line = Line::parse(text, self.site).map_err(|error| self.violation(error))?;
            self.world.run(self.site, &line.unwrap_or(Line::Wait(0)), listener);
        }
        self.world.violation.take().map_or(Ok(()), |message| Err(self.violation(message)))
    }

    fn end_wait(&mut self) {
        let cycles = std::mem::take(&mut self.idle_cycles);
        self.lines
            .extend((cycles > 0).then(|| format!("wait {}ms", cycles * interlocking::CYCLE_TIME)));
    }

    fn violation(&mut self, message: String) -> Violation {
        self.end_wait();
        Violation { message, lines: std::mem::take(&mut self.lines) }
    }
}
