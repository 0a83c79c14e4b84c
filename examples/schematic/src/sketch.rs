//! One attempt at a picture: a graph whose edges all run from left to right.

use std::collections::HashMap;

use station::{Kind, PartId, Port, Station};

use crate::room::{self, Room};
use crate::runs::{Run, Stop};
use crate::turn::Turned;

#[derive(Clone)]
pub struct Sketch<'a> {
    pub room: &'a Room<'a>,
    /// Each comes after those that have an edge to it.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub cuts: usize,
}

#[derive(Clone)]
pub struct Node {
    /// `None` at a cut.
    pub part: Option<PartId>,
    /// The edges at its left, and at its right.
    pub edges: [Vec<usize>; 2],
    pub x: f64,
    pub level: i32,
}

#[derive(Clone)]
pub struct Edge {
    pub run: Run,
    pub nodes: [usize; 2],
    /// Whether it meets each node by a side leg, which is a diagonal.
    pub is_side: [bool; 2],
    /// How many parts at each end only lengthen a junction's leg, and need no room of their own.
    pub leg_parts: [usize; 2],
    /// Whether it is one diagonal from end to end, with no level of its own.
    pub is_crossover: bool,
    /// The levels that the diagonal at each end has room for.
    pub climbs: [f64; 2],
    pub level: i32,
}

impl Node {
    /// Whether it is a track end or a cut.
    pub fn is_end(&self) -> bool {
        self.edges.iter().any(Vec::is_empty)
    }
}

impl Edge {
    /// The parts that lie level.
    pub fn body(&self) -> &[Port] {
        &self.run.parts[self.leg_parts[0]..self.run.parts.len() - self.leg_parts[1]]
    }
}

impl<'a> Sketch<'a> {
    pub fn new(room: &'a Room<'a>, Turned { runs, order, cuts }: Turned) -> Self {
        let station = room.station;
        let mut sketch = Self { room, nodes: Vec::new(), edges: Vec::new(), cuts };
        let left = sketch.add_cuts(&runs, 0);
        let junctions: HashMap<PartId, usize> =
            order.into_iter().map(|part| (part, sketch.add_node(Some(part)))).collect();
        let cut_nodes = [left, sketch.add_cuts(&runs, 1)];
        for (index, run) in runs.into_iter().enumerate() {
            let ports = run.ends.map(Stop::port);
            let node = |side: usize| ports[side].map(|port| junctions[&port.part]);
            let nodes = [0, 1].map(|side| node(side).unwrap_or_else(|| cut_nodes[side][&index]));
            sketch.nodes[nodes[0]].edges[1].push(index);
            sketch.nodes[nodes[1]].edges[0].push(index);
            let is_side = ports.map(|port| port.is_some_and(|port| is_side(station, port)));
            let leg_parts = leg_parts(room, &run);
            let mut edge = Edge {
                run,
                nodes,
                is_side,
                leg_parts,
                is_crossover: false,
                climbs: [1.0; 2],
                level: 0,
            };
            let hands = [0, 1].map(|side| sketch.hand(&edge, side));
            let is_bow = hands[0].is_some() && hands[0] == hands[1];
            edge.is_crossover = is_side == [true; 2] && edge.body().is_empty() && !is_bow;
            sketch.edges.push(edge);
        }
        sketch
    }

    fn add_node(&mut self, part: Option<PartId>) -> usize {
        self.nodes.push(Node { part, edges: [Vec::new(), Vec::new()], x: 0.0, level: 0 });
        self.nodes.len() - 1
    }

    /// The node of each run that is cut at that `side`.
    fn add_cuts(&mut self, runs: &[Run], side: usize) -> HashMap<usize, usize> {
        let cut = (0..runs.len()).filter(|&index| runs[index].ends[side].port().is_none());
        cut.map(|index| (index, self.add_node(None))).collect()
    }

    /// 1 if the file has the side leg at that end of `edge` lead down the picture, and -1 if up.
    pub fn hand(&self, edge: &Edge, side: usize) -> Option<i32> {
        let Kind::Point(point) = self.room.station.parts[edge.run.ends[side].port()?.part].kind
        else {
            return None;
        };
        Some(if self.room.station.points[point].turns_left? == (side == 0) { -1 } else { 1 })
    }

    /// The room that an edge needs at one end, if a diagonal there spans that many `levels`.
    pub fn zone(&self, edge: &Edge, side: usize, levels: f64) -> f64 {
        match edge.run.ends[side] {
            Stop::Port(_) if edge.is_side[side] => levels * room::SLOPE + 10.0,
            Stop::Port(port) => self.room.width(port.part),
            Stop::Cut(_) => 0.0,
        }
    }

    /// The least distance between the ends of an edge.
    pub fn span(&self, edge: &Edge) -> f64 {
        if edge.is_crossover {
            return edge.climbs[0] * room::SLOPE;
        }
        let body: f64 = edge.body().iter().map(|port| self.room.width(port.part)).sum();
        let body = body.max(if self.is_stub(edge) { 24.0 } else { 0.0 });
        let parts = &self.room.station.parts;
        let metres: f64 = edge.run.parts.iter().map(|port| parts[port.part].length).sum();
        let body = body.max(room::long_track(metres));
        self.zone(edge, 0, edge.climbs[0]) + body + self.zone(edge, 1, edge.climbs[1])
    }

    /// Whether it leads to a track end or a cut.
    pub fn is_stub(&self, edge: &Edge) -> bool {
        edge.nodes.iter().any(|&node| self.nodes[node].is_end())
    }

    /// The room that a node needs beyond its edges.
    pub fn beyond(&self, node: &Node) -> f64 {
        node.part.map_or(room::END, |part| self.room.beyond(part))
    }
}

fn is_side(station: &Station, port: Port) -> bool {
    match station.parts[port.part].kind {
        Kind::Point(_) => port.index == 2,
        Kind::Crossing | Kind::DoubleSlip(_) => matches!(port.index, 1 | 2),
        Kind::Track | Kind::End { .. } => false,
    }
}

/// The parts of a whole run that lie level in every attempt.
pub fn level_parts(room: &Room, run: &Run) -> Vec<PartId> {
    let [first, last] = leg_parts(room, run);
    run.parts[first..run.parts.len() - last].iter().map(|port| port.part).collect()
}

fn leg_parts(room: &Room, run: &Run) -> [usize; 2] {
    let station = room.station;
    let is_leg = |port: &Port, side: usize| {
        let part = &station.parts[port.part];
        let end = run.ends[side].port();
        let junction = end.map(|end| &station.parts[end.part]).filter(|own| own.kind.ports() > 2);
        !room.is_furnished(port.part) && junction.is_some_and(|own| own.section == part.section)
    };
    let first = run.parts.iter().take_while(|port| is_leg(port, 0)).count();
    [first, run.parts[first..].iter().rev().take_while(|port| is_leg(port, 1)).count()]
}
