//! Every state of a small station, found by the model checker stateright.

use std::sync::Arc;

use interlocking::Element;
use stateright::{Checker, Model, Property};

use super::Violation;
use crate::Site;
use crate::script::{Command, Fault, Line};
use crate::world::World;

const MOST_TRAINS: usize = 2;

pub fn is_small(site: &Site) -> bool {
    site.plan.routes.len() <= 4
        && site.station.sections.len() <= 4
        && site.station.points.len() <= 1
}

pub fn all_states(site: &Arc<Site>) -> Result<String, Violation> {
    let model = Junction { site: Arc::clone(site), moves: moves(site) };
    let checker = model
        .checker()
        .threads(std::thread::available_parallelism().map_or(1, usize::from))
        .spawn_bfs()
        .join();
    if let Some(path) = checker.discovery("safe") {
        let message = path.last_state().violation.clone().unwrap_or_default();
        let lines =
            path.into_actions().into_iter().map(|index| checker.model().moves[index].text.clone());
        return Err(Violation {
            message,
            lines: ["manual".to_owned()].into_iter().chain(lines).collect(),
        });
    }
    Ok(format!(
        "explored all {} states exhaustively, with up to {MOST_TRAINS} trains and one fault, lock or interdiction at a time",
        checker.unique_state_count()
    ))
}

struct Junction {
    site: Arc<Site>,
    moves: Vec<Move>,
}

/// A line that may come next.
struct Move {
    text: String,
    line: Line,
    need: Need,
}

/// Without this, a move would leave the bounds, or do no more than a wait.
#[derive(Clone, Copy)]
enum Need {
    Nothing,
    NoTrouble,
    TroubleAt(Element),
    RoomForTrain,
    Train(u32),
}

/// A motor that never arrives needs no fault of its own.
fn moves(site: &Site) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut add = |text: String, need| {
        let line = Line::parse(&text, site).ok().flatten();
        moves.extend(line.map(|line| Move { text, line, need }));
    };
    add("wait 150ms".to_owned(), Need::Nothing);
    add("jump".to_owned(), Need::Nothing);
    for id in site.plan.routes.indices() {
        add(format!("R {}", site.name(Element::Route(id))), Need::Nothing);
    }
    for number in (1..).take(MOST_TRAINS) {
        add(format!("advance {number}"), Need::Train(number));
        add(format!("remove {number}"), Need::Train(number));
    }
    for element in elements(site) {
        let name = site.name(element);
        let words: &[&str] = match element {
            Element::Signal(id) if site.plan.routes_from(id).is_empty() => continue,
            Element::Signal(_) => &["H", "C", "X", "L", "U", "train", "repair"],
            Element::Point(_) => &["T", "L", "U", "I", "P", "arrive", "repair"],
            _ => &["I", "P", "repair"],
        };
        for &word in words {
            let need = match word {
                "L" | "I" => Need::NoTrouble,
                "U" | "P" | "repair" => Need::TroubleAt(element),
                "train" => Need::RoomForTrain,
                _ => Need::Nothing,
            };
            add(format!("{word} {name}"), need);
        }
        for (fault, _) in Fault::of(element).iter().filter(|(_, fault)| *fault != Fault::Jammed) {
            add(format!("fault {name} {fault}"), Need::NoTrouble);
        }
    }
    moves
}

fn elements(Site { station, .. }: &Site) -> impl Iterator<Item = Element> {
    let signals = station.signals.indices().map(Element::Signal);
    let points = station.points.indices().map(Element::Point);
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
        world.cycle(&self.site, &[Command::Manual], &mut ());
        vec![world]
    }

    fn actions(&self, world: &World, actions: &mut Vec<usize>) {
        let trouble = elements(&self.site).find(|&element| has_trouble(world, element));
        let is_possible = |&index: &usize| match self.moves[index].need {
            Need::Nothing => true,
            Need::NoTrouble => trouble.is_none(),
            Need::TroubleAt(element) => trouble == Some(element),
            Need::RoomForTrain => world.field.trains.len() < MOST_TRAINS,
            Need::Train(number) => world.field.train(number).is_ok(),
        };
        actions.extend((0..self.moves.len()).filter(is_possible));
    }

    fn next_state(&self, world: &World, action: usize) -> Option<World> {
        let mut next = world.clone();
        next.run(&self.site, &self.moves[action].line, &mut ());
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("safe", |_, world: &World| world.violation.is_none())]
    }
}
