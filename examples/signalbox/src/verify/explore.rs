//! Every state of a small station, found by the model checker stateright.

use std::sync::Arc;
use std::time::Duration;

use interlocking::{Element, Passage, RoutePhase};
use stateright::{Checker, Model, Property};
use station::SignalId;

use super::{Hazard, Progress, Violation};
use crate::Site;
use crate::script::{Fault, Line};
use crate::world::World;

const MOST_TRAINS: usize = 2;

pub fn is_small(site: &Site) -> bool {
    let points = site.station.points.len() + site.plan.derailers.len();
    let routes = site.plan.routes.len();
    site.station.sections.len() <= 4 && (routes <= 4 && points <= 1 || routes <= 2 && points <= 2)
}

/// All moves at once would give tens of millions of states, so there are several explorations.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Focus {
    /// Every fault and order, but no emergency release.
    Equipment,
    /// One emergency release at a time, of the routes from this signal. Only sections fail.
    Release(SignalId),
}

impl Focus {
    /// Whether `signal` is halted, cleared and called on by hand. A release heeds only its own
    /// signal and the next.
    fn concerns(self, signal: SignalId, Site { plan, .. }: &Site) -> bool {
        let Self::Release(own) = self else { return true };
        let mut routes = plan.routes_from(own).iter();
        own == signal || routes.any(|&id| plan.routes[id].goal_signal == Some(signal))
    }
}

pub(super) fn all_states(
    site: &Arc<Site>,
    hazards: &[Hazard],
    progress: &mut Progress,
) -> Result<String, Violation> {
    let equipment = explore(site, hazards, Focus::Equipment, progress)?;
    let signals =
        site.station.signals.indices().filter(|&id| !site.plan.routes_from(id).is_empty());
    let release: usize = signals
        .map(|id| explore(site, hazards, Focus::Release(id), progress))
        .sum::<Result<_, _>>()?;
    let is_full = site.plan.protection.is_full();
    let trouble = if is_full { "fault or locked point" } else { "fault, lock or interdiction" };
    Ok(format!(
        "explored all {equipment} states exhaustively, with up to {MOST_TRAINS} trains and one {trouble} at a time, and all {release} with one signal's emergency releases and one failed section at a time"
    ))
}

/// Gives the number of states.
fn explore(
    site: &Arc<Site>,
    hazards: &[Hazard],
    focus: Focus,
    progress: &mut Progress,
) -> Result<usize, Violation> {
    let start = if hazards.is_empty() { "manual" } else { "manual; hazards" };
    let moves = moves(site, hazards, focus);
    let model = Junction { site: Arc::clone(site), start, moves, focus };
    let checker = model
        .checker()
        .threads(std::thread::available_parallelism().map_or(1, usize::from))
        .spawn_bfs();
    while !checker.is_done() {
        progress.tick(|| format!("explored {} states so far", checker.unique_state_count()));
        std::thread::sleep(Duration::from_millis(10));
    }
    let checker = checker.join();
    if let Some(path) = checker.discovery("safe") {
        let message = path.last_state().violation.clone().unwrap_or_default();
        let lines =
            path.into_actions().into_iter().map(|index| checker.model().moves[index].text.clone());
        return Err(Violation {
            message,
            lines: [start.to_owned()].into_iter().chain(lines).collect(),
        });
    }
    Ok(checker.unique_state_count())
}

struct Junction {
    site: Arc<Site>,
    /// The first line.
    start: &'static str,
    moves: Vec<Move>,
    focus: Focus,
}

/// What may come next.
struct Move {
    text: String,
    lines: Vec<Line>,
    need: Need,
}

/// Without this, a move would leave the bounds, or do no more than a wait.
#[derive(Clone, Copy)]
enum Need {
    Nothing,
    NoTrouble,
    TroubleAt(Element),
    NoRelease,
    RoomForTrain,
    Train(u32),
}

/// A motor that never arrives needs no fault of its own.
fn moves(site: &Site, hazards: &[Hazard], focus: Focus) -> Vec<Move> {
    let is_full = site.plan.protection.is_full();
    let mut moves = Vec::new();
    let mut add = |text: String, need| {
        let lines = text.lines().filter_map(|line| Line::parse(line, site).ok()?).collect();
        moves.push(Move { text, lines, need });
    };
    add("wait 150ms".to_owned(), Need::Nothing);
    // The second brings the clock back to its first reading, which halves the states.
    add("jump\njump".to_owned(), Need::Nothing);
    for id in site.plan.routes.indices() {
        add(format!("R {}", site.name(Element::Route(id))), Need::Nothing);
    }
    for number in (1..).take(MOST_TRAINS) {
        add(format!("advance {number}"), Need::Train(number));
        add(format!("remove {number}"), Need::Train(number));
        if hazards.contains(&Hazard::Overrun) {
            add(format!("overrun {number}"), Need::Train(number));
        }
    }
    for element in elements(site) {
        let name = site.name(element);
        match element {
            Element::Signal(id) if focus == Focus::Release(id) => {
                add(format!("E {name}; Y {name}"), Need::NoRelease);
            }
            Element::Section(_) if hazards.contains(&Hazard::Roll) => {
                add(format!("roll {name}"), Need::Nothing);
            }
            _ => {}
        }
        let words: &[&str] = match element {
            Element::Signal(id) if site.plan.routes_from(id).is_empty() => continue,
            Element::Signal(id) if !focus.concerns(id, site) => &["X", "train"],
            Element::Signal(_) => &["H", "C", "K", "X", "L", "U", "train", "repair"],
            Element::Point(_) => &["T", "L", "U", "I", "P", "arrive", "repair"],
            _ => &["I", "P", "repair"],
        };
        for &word in words {
            let need = match word {
                "L" | "I" | "T" if focus != Focus::Equipment => continue,
                // Full protection reads only the locks of points, and has states enough.
                "L" | "I" if is_full && (word == "I" || !matches!(element, Element::Point(_))) => {
                    continue;
                }
                "L" | "I" => Need::NoTrouble,
                "U" | "P" | "repair" => Need::TroubleAt(element),
                "train" => Need::RoomForTrain,
                _ => Need::Nothing,
            };
            add(format!("{word} {name}"), need);
        }
        let may_fail = focus == Focus::Equipment || matches!(element, Element::Section(_));
        for (fault, _) in
            Fault::of(element).iter().filter(|(_, fault)| may_fail && *fault != Fault::Jammed)
        {
            add(format!("fault {name} {fault}"), Need::NoTrouble);
        }
    }
    moves
}

fn elements(Site { station, plan, .. }: &Site) -> impl Iterator<Item = Element> {
    let signals = station.signals.indices().map(Element::Signal);
    let points =
        (0..station.points.len() + plan.derailers.len()).map(|id| Element::Point(id.into()));
    signals.chain(points).chain(station.sections.indices().map(Element::Section))
}

fn has_trouble(World { core, field, .. }: &World, element: Element) -> bool {
    match element {
        Element::Section(id) => core.sections[id].is_interdicted || !field.sections[id].is_sound(),
        Element::Signal(id) => core.signals[id].is_locked || !field.signals[id].is_sound(),
        Element::Point(id) => {
            let point = &core.points[id];
            point.is_locked || point.is_interdicted || !field.points[id].0.is_sound()
        }
        Element::Goal(_) | Element::Route(_) => false,
    }
}

impl Model for Junction {
    type State = World;
    type Action = usize;

    fn init_states(&self) -> Vec<World> {
        let mut world = World::new(&self.site);
        if let Ok(Some(line)) = Line::parse(self.start, &self.site) {
            world.run(&self.site, &line, &mut ());
        }
        vec![world]
    }

    fn actions(&self, world: &World, actions: &mut Vec<usize>) {
        let trouble = elements(&self.site).find(|&element| has_trouble(world, element));
        let is_possible =
            |&index: &usize| match self.moves[index].need {
                Need::Nothing => true,
                Need::NoTrouble => trouble.is_none(),
                Need::TroubleAt(element) => trouble == Some(element),
                Need::NoRelease => world.core.routes.iter().all(|route| {
                    !matches!(route.phase, RoutePhase::Releasing | RoutePhase::Remnant)
                }),
                Need::RoomForTrain => world.field.trains.len() < MOST_TRAINS,
                Need::Train(number) => world.field.train(number).is_ok(),
            };
        actions.extend((0..self.moves.len()).filter(is_possible));
    }

    fn next_state(&self, world: &World, action: usize) -> Option<World> {
        let mut next = world.clone();
        for line in &self.moves[action].lines {
            next.run(&self.site, line, &mut ());
        }
        // States that differ only in what no move can read are one.
        for (route, plan) in next.core.routes.iter_mut().zip(&self.site.plan.routes) {
            route.waits_for = None;
            if self.focus != Focus::Release(plan.start) {
                route.passage = Passage::Unseen;
            }
        }
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("safe", |_, world: &World| world.violation.is_none())]
    }
}
