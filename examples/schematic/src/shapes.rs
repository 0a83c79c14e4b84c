//! Turns a sketch into the paths of the parts.

use index_vec::index_vec;
use station::{Kind, PartId, Port};

use crate::furniture::{self, Level};
use crate::room::{self, LEG, LEVEL, SLOPE};
use crate::runs::Stop;
use crate::sketch::{Edge, Node, Sketch};
use crate::{Path, Pose, Schematic, Shape, Xy};

const MARGIN: Xy = Xy::new(16.0, 56.0);
/// Where two sections meet, each stops short by this much.
const JOINT: f64 = 2.0;

struct Drafter<'a> {
    sketch: &'a Sketch<'a>,
    left: f64,
    schematic: Schematic,
    levels: Vec<Level>,
}

pub fn draw(sketch: &Sketch) -> Schematic {
    let station = sketch.room.station;
    let shape =
        |kind: Kind| Shape { legs: vec![Path::default(); kind.ports().into()], ..Shape::default() };
    let schematic = Schematic {
        parts: station.parts.iter().map(|part| shape(part.kind)).collect(),
        signals: index_vec![Pose::default(); station.signals.len()],
        goals: index_vec![Pose::default(); station.goals.len()],
        distants: sketch.room.distants.iter().map(|own| (own.clone(), Pose::default())).collect(),
        derailers: vec![Pose::default(); sketch.room.derailers.len()],
        ..Schematic::default()
    };
    let left = sketch
        .nodes
        .iter()
        .map(|node| node.x - sketch.beyond(node))
        .reduce(f64::min)
        .unwrap_or(0.0);
    let mut drafter = Drafter { sketch, left, schematic, levels: Vec::new() };
    for edge in &sketch.edges {
        drafter.edge(edge);
    }
    let right = sketch.nodes.iter().map(|node| node.x + sketch.beyond(node)).fold(left, f64::max);
    let levels = sketch.nodes.iter().map(|node| node.level);
    let lowest = levels.chain(sketch.edges.iter().map(|edge| edge.level)).max().unwrap_or(0);
    drafter.schematic.size = drafter.place(right, lowest).moved(MARGIN.x, MARGIN.y);
    furniture::add(sketch.room, &drafter.levels, &mut drafter.schematic);
    drafter.schematic
}

impl Drafter<'_> {
    fn place(&self, x: f64, level: i32) -> Xy {
        MARGIN.moved(x - self.left, f64::from(level) * LEVEL)
    }

    fn at(&self, node: &Node) -> Xy {
        self.place(node.x, node.level)
    }

    /// The path of an edge, and how much of it at each end is no room for its body.
    fn course(&self, edge: &Edge) -> (Path, [f64; 2]) {
        let nodes = edge.nodes.map(|node| &self.sketch.nodes[node]);
        let [start, end] = nodes.map(|node| self.at(node));
        if edge.is_crossover {
            return (Path(vec![start, end]), [1.0; 2]);
        }
        let levels = nodes.map(|node| f64::from((node.level - edge.level).abs()));
        let ramps = levels.map(|levels| (levels * SLOPE).min(end.x - start.x));
        let bends =
            [nodes[0].x + ramps[0], nodes[1].x - ramps[1]].map(|x| self.place(x, edge.level));
        let zone = |side: usize| {
            let climb = ramps[side].hypot(levels[side] * LEVEL) - ramps[side];
            self.sketch.zone(edge, side, levels[side]) + climb
        };
        (Path(vec![start, bends[0], bends[1], end]), [0, 1].map(zone))
    }

    fn edge(&mut self, edge: &Edge) {
        let station = self.sketch.room.station;
        let (path, mut zones) = self.course(edge);
        let length = path.length();
        if edge.body().is_empty() {
            zones = zones.map(|zone| zone * length / (zones[0] + zones[1]).max(1.0));
        }
        let rooms: Vec<f64> =
            edge.body().iter().map(|port| self.sketch.room.width(port.part)).collect();
        let stretch = (length - zones[0] - zones[1]) / rooms.iter().sum::<f64>().max(1.0);
        let legs = [0, 1]
            .map(|side| if edge.leg_parts[side] > 0 { LEG.min(zones[side]) } else { zones[side] });
        let leg_parts = |side: usize| {
            let count = edge.leg_parts[side];
            let share = (zones[side] - legs[side]) / f64::from(u32::try_from(count).unwrap_or(1));
            std::iter::repeat_n(share, count)
        };
        let lengths =
            leg_parts(0).chain(rooms.iter().map(|room| room * stretch)).chain(leg_parts(1));

        let mut from = legs[0];
        for (index, (&entry, own)) in edge.run.parts.iter().zip(lengths).enumerate() {
            let middle = from + own / 2.0;
            self.leg(entry, path.slice(middle, from));
            self.leg(Port::new(entry.part, entry.index ^ 1), path.slice(middle, from + own));
            self.schematic.parts[entry.part].badges = path.at(middle);
            if (edge.leg_parts[0]..edge.leg_parts[0] + rooms.len()).contains(&index) {
                self.levels.push((entry, [path.at(from), path.at(from + own)]));
            }
            from += own;
        }
        for (side, from, to, heading) in
            [(0, 0.0, legs[0], -1.0), (1, length, length - legs[1], 1.0)]
        {
            let pose = Pose { at: path.at(from), heading };
            match edge.run.ends[side] {
                Stop::Cut(number) => self.schematic.continuations.push((pose, number)),
                Stop::Port(port) if station.parts[port.part].kind.ports() == 1 => {
                    self.end(port.part, pose);
                }
                Stop::Port(port) => self.leg(port, path.slice(from, to)),
            }
        }
    }

    fn leg(&mut self, port: Port, path: Path) {
        let station = self.sketch.room.station;
        let section = |port: Port| station.parts[port.part].section;
        let is_joint = station.across(port).is_some_and(|other| section(other) != section(port));
        self.schematic.parts[port.part].legs[usize::from(port.index)] =
            if is_joint { path.slice(0.0, path.length() - JOINT) } else { path };
    }

    fn end(&mut self, part: PartId, pose: Pose) {
        let legs = vec![Path(vec![pose.at, pose.spot(room::END, 0.0)])];
        self.schematic.parts[part] = Shape { legs, badges: pose.at };
    }
}
