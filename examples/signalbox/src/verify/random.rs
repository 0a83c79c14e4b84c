//! Seeded random orders, trains and faults.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use fastrand::Rng;
use interlocking::{Element, Message, Need, Observer, RoutePhase, RoutePlan};

use super::{Effort, Hazard, Progress, Trial, Violation};
use crate::Site;
use crate::script::Fault;
use crate::world::{Listener, TrainNews, World};

/// Each run starts anew after this many cycles, which keeps the script of a violation short.
const RUN_CYCLES: u64 = 4_000;

#[derive(Default)]
struct Tally {
    clearings: u64,
    train_moves: u64,
}

impl Observer for Tally {
    fn message(&mut self, message: Message) {
        self.clearings +=
            u64::from(matches!(message, Message::Change(Element::Signal(_), "Clear" | "Caution")));
    }
}

impl Listener for Tally {
    fn train(&mut self, _: u32, news: TrainNews) {
        self.train_moves += u64::from(matches!(news, TrainNews::Enters(_)));
    }
}

pub(super) fn run(
    site: &Site,
    effort: &Effort,
    progress: &mut Progress,
) -> Result<String, Violation> {
    let Effort { cycles, seed, ref hazards } = *effort;
    let mut rng = Rng::with_seed(seed);
    let mut tally = Tally::default();
    let mut states = HashSet::new();
    for start in (0..cycles).step_by(usize::try_from(RUN_CYCLES).unwrap_or(1)) {
        // Some runs are calm and some are wild, since each finds other faults.
        let mut dice =
            Dice { site, hazards, mischief: rng.f32().powi(2), rng: rng.fork(), undo: Vec::new() };
        let mut trial = Trial::new(site);
        if !hazards.is_empty() {
            trial.cycle("hazards", &mut tally)?;
        }
        for done in start..cycles.min(start + RUN_CYCLES) {
            if done % 64 == 0 {
                progress.tick(|| format!("ran {done} of {cycles} random cycles"));
            }
            let count = [0, 0, 0, 0, 0, 1, 1, 2][rng.usize(..8)];
            let mut commands: Vec<String> =
                (0..count).filter_map(|_| dice.command(&trial.world)).collect();
            commands.extend(rng.bool().then(|| dice.hazard(&trial.world)).flatten());
            trial.cycle(&commands.join("; "), &mut tally)?;
            states.insert(fingerprint(&trial.world));
        }
    }
    Ok(format!(
        "ran {cycles} random cycles from seed {seed}, and saw {} states; signals cleared {} times, and trains entered {} sections",
        states.len(),
        tally.clearings,
        tally.train_moves
    ))
}

/// Leaves the clock and the timers out, which would make every state new.
fn fingerprint(World { core, .. }: &World) -> u64 {
    let points = core
        .points
        .iter()
        .map(|point| (point.phase, point.wanted, point.is_locked, point.is_interdicted));
    let routes: Vec<_> = core.routes.iter().map(|route| route.phase as u8).collect();
    let points: Vec<_> = points.collect();
    BuildHasherDefault::<DefaultHasher>::default().hash_one((
        &core.sections,
        &core.signals,
        routes,
        points,
    ))
}

struct Dice<'a> {
    site: &'a Site,
    hazards: &'a [Hazard],
    rng: Rng,
    /// From 0 to 1: how often something is locked or broken.
    mischief: f32,
    /// The lines that end those locks and faults, or confirm a release.
    undo: Vec<String>,
}

/// An element of a route's overlap or flank.
fn protector(route: &RoutePlan, rng: &mut Rng) -> Option<Element> {
    let overlaps = route.overlaps.iter().flat_map(|overlap| {
        let points = overlap.points.iter().map(|&(id, _)| Element::Point(id));
        overlap.sections.iter().copied().map(Element::Section).chain(points)
    });
    let guards = route.flank.guards.iter().map(|guard| match guard.need {
        Need::Point(id, _) => Element::Point(id),
        Need::Signal(id) => Element::Signal(id),
        Need::Free(id) | Need::Seat(id) => Element::Section(id),
    });
    rng.choice(overlaps.chain(guards).collect::<Vec<_>>())
}

impl Dice<'_> {
    /// It changes nothing, so it comes on top of the commands of a cycle.
    fn hazard(&mut self, world: &World) -> Option<String> {
        match self.rng.choice(self.hazards)? {
            Hazard::Overrun => {
                let train =
                    self.rng.choice(&world.field.trains).filter(|train| train.may_slide())?;
                Some(format!("overrun {}", train.number))
            }
            Hazard::Roll => {
                let section = self.rng.choice(0..self.site.station.sections.len())?;
                Some(format!("roll {}", self.site.name(Element::Section(section.into()))))
            }
            Hazard::Deadlock => None,
        }
    }
    fn command(&mut self, world: &World) -> Option<String> {
        let site = self.site;
        let rng = &mut self.rng;
        let routes = &site.plan.routes;
        // Trouble matters most where a route is set.
        let set: Vec<_> = routes
            .indices()
            .filter(|&id| world.core.routes[id].phase != RoutePhase::Idle)
            .collect();
        let any = rng.choice(0..routes.len())?.into();
        let id = rng.choice(set).filter(|_| rng.u8(..4) > 0).unwrap_or(any);
        let signal = site.name(Element::Signal(routes[id].start));
        if rng.f32() < self.mischief / 3.0 {
            let element = match rng.u8(..8) {
                0 => Element::Signal(routes[id].start),
                6.. => protector(&routes[id], rng)?,
                1 | 2 => Element::Point(rng.choice(&routes[id].points)?.0),
                _ => Element::Section(*rng.choice(&routes[id].sections)?),
            };
            let name =
                site.name(if rng.u8(..20) == 0 { Element::Goal(routes[id].goal) } else { element });
            let (command, undo) = match rng.u8(..6) {
                0 => (format!("L {name}"), format!("U {name}")),
                1 => (format!("I {name}"), format!("P {name}")),
                _ => (
                    format!("fault {} {}", site.name(element), rng.choice(Fault::of(element))?.0),
                    format!("repair {}", site.name(element)),
                ),
            };
            self.undo.push(undo);
            return Some(command);
        }
        Some(match rng.u8(..24) {
            20 if rng.bool() => {
                self.undo.push(format!("Y {signal}"));
                format!("E {signal}")
            }
            20 => format!("reverse {}", rng.choice(&world.field.trains)?.number),
            21 => format!("K {signal}"),
            22 => format!(
                "T {}",
                site.name(Element::Point(rng.choice(0..world.core.points.len())?.into()))
            ),
            // A train that runs on through several routes is the one that cannot stop.
            23 => {
                let goal = site.station.signal_at(site.station.goals[routes[id].goal].at)?;
                format!(
                    "R {}",
                    site.name(Element::Route(*rng.choice(site.plan.routes_from(goal))?))
                )
            }
            0..5 => format!("R {}", site.name(Element::Route(any))),
            5..7 => format!("train {signal} {}", rng.u8(1..=3)),
            7 => format!("X {signal}"),
            8 if rng.bool() => format!("H {signal}"),
            8 | 9 => format!("C {signal}"),
            10 | 11 => {
                format!("T {}", site.name(Element::Point(rng.choice(&routes[id].points)?.0)))
            }
            12 if rng.bool() => format!("remove {}", rng.choice(&world.field.trains)?.number),
            _ => self.undo.swap_remove(rng.choice(0..self.undo.len())?),
        })
    }
}
