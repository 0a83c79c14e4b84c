//! Proves that a machine keeps to its protocols, whatever its partners do that keep to them too.
//!
//! It visits each *situation* that can be reached: a state, and a juncture of each protocol.

use std::collections::HashSet;
use std::rc::Rc;

use super::budget::OutOfSteps;
use super::maze::Maze;
use super::moves::{Move, Mover, Offer, STEPS_OF_A_MOVE, offered, offers};
use super::search::Checker;
use super::{Need, Waiting};
use crate::finding::{Finding, Kind, Misconduct, ProtocolFault};
use crate::ids::{IndexVec, JunctureId, ProtocolId, StateId};
use crate::sorting::sort_by_number;
use crate::table::{Cube, Machine, Said, Table};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    pub state: StateId,
    pub junctures: IndexVec<ProtocolId, JunctureId>,
}

impl Situation {
    pub fn initial(mover: &Mover) -> Self {
        let junctures = mover.table.protocols.iter().map(|_| JunctureId::default()).collect();
        Self { state: mover.machine.initial, junctures }
    }

    /// The error is a message that the protocol does not allow, with the juncture before it.
    pub fn after(
        &self,
        table: &Table,
        offer: &Offer,
        step: &Move,
        is_followed: impl Fn(ProtocolId) -> bool,
    ) -> Result<Self, (Said, JunctureId)> {
        let mut junctures = self.junctures.clone();
        let all = offered(offer).chain(step.sent.iter().copied());
        for said @ (id, message) in all.filter(|said| is_followed(said.0)) {
            let next = table.protocols[id].junctures[junctures[id]].next.get(&message);
            junctures[id] = *next.ok_or((said, junctures[id]))?;
        }
        Ok(Self { state: step.to, junctures })
    }
}

/// A move among those of one offer.
#[derive(Clone)]
struct Edge {
    moves: Rc<[Move]>,
    index: usize,
}

impl Edge {
    fn step(&self) -> &Move {
        &self.moves[self.index]
    }
}

/// A fault, with the moves that lead to it.
struct Lapse {
    protocol: ProtocolId,
    fault: ProtocolFault,
    run: Vec<Edge>,
}

impl Checker<'_> {
    pub(super) fn check_protocols(&mut self, machine: &Machine) -> Result<(), OutOfSteps> {
        loop {
            let mut mover = Mover::new(self.table, machine, self.search, &self.deferred);
            let (maze, mut lapses) = explore(&mut mover)?;
            let mut payments = Vec::new();
            if lapses.is_empty() {
                let unpaid = |id| find_unpaid(id, &maze, &mover, &mut payments);
                lapses = self.table.protocols.indices().filter_map(unpaid).collect();
            }
            // If a fault needs a variant that no cell names, rustc must prove that there is none.
            let mut is_in_doubt = false;
            for lapse in &lapses {
                let mut choices = lapse.run.iter().flat_map(|edge| edge.step().choices());
                if let Some(choice) = choices.rfind(|choice| !choice.doubts.is_empty()) {
                    let need = Need::Property(self.table.protocols[lapse.protocol].location);
                    self.deferred.need_empty(choice.doubts.clone(), need);
                    is_in_doubt = true;
                }
            }
            if !is_in_doubt {
                self.findings.extend(lapses.into_iter().map(|lapse| lapse.finding(&mover)));
                return self.rely_on(&payments);
            }
        }
    }

    /// A reply is no reply if no value can make its column be chosen.
    fn rely_on(&mut self, payments: &[Edge]) -> Result<(), OutOfSteps> {
        let mut seen = HashSet::new();
        for choice in payments.iter().flat_map(|edge| edge.step().choices()) {
            if seen.insert(Rc::as_ptr(choice)) {
                self.require_case(choice.query.clone(), Waiting::Transition(choice.column))?;
            }
        }
        Ok(())
    }
}

/// All situations, and the nearest fault for each message.
fn explore(mover: &mut Mover) -> Result<(Maze<Situation, Edge>, Vec<Lapse>), OutOfSteps> {
    let table = mover.table;
    let mut maze = Maze::new(Situation::initial(mover));
    let mut faults = Vec::new();
    while let Some(node) = maze.visit() {
        let here = maze.nodes[node].clone();
        let protocols = table.protocols.iter().zip(&here.junctures);
        let awaited = protocols.map(|(protocol, &juncture)| protocol.allowed(juncture, false));
        for offer in offers(awaited, mover.search)? {
            let steps = mover.moves(here.state, &offer)?;
            mover.search.budget.spend(STEPS_OF_A_MOVE * steps.len())?;
            if steps.is_empty()
                && !table.assumptions.is_empty()
                && let [said] = offered(&offer).collect::<Vec<_>>()[..]
            {
                let state = mover.state_name(here.state);
                let fault = ProtocolFault::Excluded { message: mover.label(said), state };
                faults.push((maze.distance(node), node, None, said, fault));
            }
            for (index, step) in steps.iter().enumerate() {
                let edge = Edge { moves: Rc::clone(&steps), index };
                let length = step.evaluations.len();
                match judge(mover, &here, &offer, step) {
                    Ok(next) => maze.add_edge(node, next, length, edge),
                    Err(wrong) => {
                        let (said, fault) = *wrong;
                        faults.push((maze.distance(node) + length, node, Some(edge), said, fault));
                    }
                }
            }
        }
    }
    sort_by_number(&mut faults, |fault| fault.0);
    let mut seen = HashSet::new();
    faults.retain(|&(_, _, _, said, _)| seen.insert(said));
    let lapses = faults.into_iter().map(|(_, node, last, (protocol, _), fault)| Lapse {
        protocol,
        fault,
        run: maze.way_to(node).into_iter().cloned().chain(last).collect(),
    });
    let lapses = lapses.collect();
    Ok((maze, lapses))
}

/// The situation after `step`, unless it mistreats a message.
fn judge(
    mover: &Mover,
    here: &Situation,
    offer: &Offer,
    step: &Move,
) -> Result<Situation, Box<(Said, ProtocolFault)>> {
    if let Some(&said) = step.missed.first() {
        let cube = step.choices().next().map(|choice| Cube::of_case(&choice.case));
        let fault = ProtocolFault::Missed {
            message: mover.label(said),
            state: mover.state_name(here.state),
            case: mover.table.cases(cube.as_slice()),
            rival: offered(offer).find(|&other| other != said).map(|other| mover.label(other)),
        };
        return Err(Box::new((said, fault)));
    }
    here.after(mover.table, offer, step, |_| true).map_err(|(said, juncture)| {
        let protocol = &mover.table.protocols[said.0];
        let fault = ProtocolFault::Forbidden {
            message: mover.label(said),
            allowed: protocol.labels(&protocol.allowed(juncture, true)),
            awaited: protocol.labels(&protocol.allowed(juncture, false)),
        };
        Box::new((said, fault))
    })
}

/// The nearest situation in which a reply is owed and out of reach. The moves by which the others
/// reach theirs are added to `payments`.
fn find_unpaid(
    id: ProtocolId,
    maze: &Maze<Situation, Edge>,
    mover: &Mover,
    payments: &mut Vec<Edge>,
) -> Option<Lapse> {
    let protocol = &mover.table.protocols[id];
    let pays = |edge: &(_, _, Edge)| edge.2.step().sent.iter().any(|said| said.0 == id);
    let mut exits = vec![None; maze.nodes.len()];
    maze.find_exits(&mut exits, |edge| edge.step().is_sure(), pays);
    maze.find_exits(&mut exits, |edge| edge.step().is_reliable, pays);
    for &node in &maze.visited {
        let Situation { state, junctures } = &maze.nodes[node];
        match exits[node] {
            _ if !protocol.is_owed(junctures[id]) => {}
            Some(edge) => payments.push(maze.edges[edge].2.clone()),
            None => {
                let owed = protocol.labels(&protocol.allowed(junctures[id], true));
                let fault = ProtocolFault::Unpaid { owed, state: mover.state_name(*state) };
                let run = maze.way_to(node).into_iter().cloned().collect();
                return Some(Lapse { protocol: id, fault, run });
            }
        }
    }
    None
}

impl Lapse {
    /// It points at the last column of the run.
    fn finding(self, mover: &Mover) -> Finding {
        let protocol = &mover.table.protocols[self.protocol];
        let steps = || self.run.iter().map(Edge::step);
        let last = steps().next_back().and_then(|step| step.choices().next_back());
        let last = last.filter(|_| !matches!(self.fault, ProtocolFault::Excluded { .. }));
        let location =
            last.map_or(protocol.location, |choice| mover.table.columns[choice.column].location);
        let run = steps().flat_map(|step| mover.legs(step)).collect();
        let misconduct = Misconduct { protocol: protocol.name.clone(), fault: self.fault, run };
        Finding::new(location, Kind::Protocol(misconduct))
    }
}
