//! Gives each straight line its level: first the nearest that is free, and then by annealing.

use std::collections::{BinaryHeap, HashMap};

use fastrand::Rng;

use crate::room::{LEVEL, SLOPE};
use crate::sketch::Sketch;

const OVERLAP: f64 = 10_000.0;
const WRONG_HAND: f64 = 110.0;
const FLYOVER: f64 = 100.0;
const CUT: f64 = 45.0;
/// For a diagonal that spans two levels. Each further level costs less.
const CLIMB: f64 = 9.0;
/// How many pairs of pieces an attempt may compare.
const MOST_WORK: usize = 40_000_000;

pub struct Rating {
    pub cost: f64,
    pub flyovers: usize,
    /// The part of the cost that comes from pieces that meet.
    pub clashes: f64,
}

/// A line, which has one level at both ends, or a diagonal between two lines.
struct Piece {
    from: f64,
    to: f64,
    lines: [usize; 2],
    /// Of a line: how far its diagonals reach out at each end.
    ramps: [f64; 2],
    /// Of a diagonal: 1 if it must fall to the right, and -1 if it must rise.
    hand: Option<i32>,
    /// Of a diagonal through a crossing: its other half.
    twin: Option<usize>,
}

/// The lines come first among the pieces, each at its own index.
struct Board {
    pieces: Vec<Piece>,
    levels: Vec<i32>,
    /// For each piece, those above or below it.
    rivals: Vec<Vec<usize>>,
    /// For each line, its diagonals.
    diagonals: Vec<Vec<usize>>,
}

pub fn place(sketch: &mut Sketch, rng: &mut Rng) -> Rating {
    let (node_lines, edge_lines, count) = lines(sketch);
    for edge in sketch.edges.iter_mut().filter(|edge| edge.is_crossover) {
        edge.is_crossover = node_lines[edge.nodes[0]] != node_lines[edge.nodes[1]];
    }
    let mut board = Board::new(pieces(sketch, &node_lines, &edge_lines, count), count);
    board.fill(rng);
    board.anneal(rng);

    let mut used = board.levels.clone();
    used.sort_unstable();
    used.dedup();
    let ranks: HashMap<i32, i32> = used.iter().copied().zip(0..).collect();
    board.levels.iter_mut().for_each(|level| *level = ranks[level]);
    for (node, line) in sketch.nodes.iter_mut().zip(node_lines) {
        node.level = board.levels[line];
    }
    for (edge, line) in sketch.edges.iter_mut().zip(edge_lines) {
        edge.level = line.map_or(0, |line| board.levels[line]);
    }
    board.rate(sketch)
}

/// Rates a sketch that has its levels.
pub fn rate(sketch: &Sketch) -> Rating {
    let (node_lines, edge_lines, count) = lines(sketch);
    let mut board = Board::new(pieces(sketch, &node_lines, &edge_lines, count), count);
    let edges =
        sketch.edges.iter().zip(edge_lines).filter_map(|(edge, line)| Some((edge.level, line?)));
    for (level, line) in sketch.nodes.iter().map(|node| node.level).zip(node_lines).chain(edges) {
        board.levels[line] = level;
    }
    board.rate(sketch)
}

/// The line of each node and each edge, and how many there are. Straight legs stay on one line.
fn lines(sketch: &Sketch) -> (Vec<usize>, Vec<Option<usize>>, usize) {
    let mut nodes = Vec::new();
    let mut edges = vec![None; sketch.edges.len()];
    let mut count = 0;
    let mut new_line = || {
        count += 1;
        count - 1
    };
    for node in &sketch.nodes {
        let straight = |side: usize| {
            node.edges[side].iter().copied().find(|&edge| !sketch.edges[edge].is_side[1 - side])
        };
        let line = straight(0).and_then(|edge| edges[edge]).unwrap_or_else(&mut new_line);
        nodes.push(line);
        for edge in [0, 1].into_iter().filter_map(straight) {
            edges[edge] = Some(line);
        }
    }
    for (edge, line) in sketch.edges.iter().zip(&mut edges) {
        let is_diagonal = edge.is_crossover && nodes[edge.nodes[0]] != nodes[edge.nodes[1]];
        *line = line.or_else(|| (!is_diagonal).then(&mut new_line));
    }
    (nodes, edges, count)
}

fn pieces(sketch: &Sketch, nodes: &[usize], edges: &[Option<usize>], count: usize) -> Vec<Piece> {
    let piece =
        |from, to, lines| Piece { from, to, lines, ramps: [0.0; 2], hand: None, twin: None };
    let mut pieces: Vec<Piece> =
        (0..count).map(|line| piece(f64::INFINITY, f64::NEG_INFINITY, [line; 2])).collect();
    let mut halves: HashMap<usize, usize> = HashMap::new();
    for (edge, &line) in sketch.edges.iter().zip(edges) {
        let [left, right] = edge.nodes.map(|node| sketch.nodes[node].x);
        let ends = edge.nodes;
        let hands = [sketch.hand(edge, 0), sketch.hand(edge, 1).map(|hand| -hand)];
        let mut add = |pieces: &mut Vec<Piece>, diagonal, sides: &[usize]| {
            let index = pieces.len();
            let hand = sides.iter().find_map(|&side| hands[side]);
            pieces.push(Piece { hand, ..diagonal });
            for twin in sides.iter().filter_map(|&side| halves.insert(ends[side], index)) {
                pieces[index].twin.get_or_insert(twin);
                pieces[twin].twin.get_or_insert(index);
            }
        };
        let Some(line) = line else {
            add(&mut pieces, piece(left, right, ends.map(|node| nodes[node])), &[0, 1]);
            continue;
        };
        let ramps = edge.climbs.map(|levels| levels * SLOPE);
        if edge.is_side[0] {
            add(&mut pieces, piece(left, left + ramps[0], [nodes[ends[0]], line]), &[0]);
            pieces[line].ramps[0] = ramps[0];
        }
        if edge.is_side[1] {
            add(&mut pieces, piece(right - ramps[1], right, [line, nodes[ends[1]]]), &[1]);
            pieces[line].ramps[1] = ramps[1];
        }
        let beyond = |side: usize| {
            let node = &sketch.nodes[ends[side]];
            if node.is_end() { sketch.beyond(node) + 14.0 } else { 0.0 }
        };
        let own = &mut pieces[line];
        (own.from, own.to) = (own.from.min(left - beyond(0)), own.to.max(right + beyond(1)));
    }
    pieces
}

impl Board {
    fn new(pieces: Vec<Piece>, lines: usize) -> Self {
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by(|&one, &other| pieces[one].from.total_cmp(&pieces[other].from));
        let mut rivals = vec![Vec::new(); pieces.len()];
        for (at, &one) in order.iter().enumerate() {
            let later = order[at + 1..].iter();
            for &other in later.take_while(|&&other| pieces[other].from < pieces[one].to - 0.5) {
                rivals[one].push(other);
                rivals[other].push(one);
            }
        }
        let mut diagonals = vec![Vec::new(); lines];
        for (index, piece) in pieces.iter().enumerate().skip(lines) {
            piece.lines.iter().for_each(|&line| diagonals[line].push(index));
        }
        Self { pieces, levels: vec![0; lines], rivals, diagonals }
    }

    fn is_line(&self, piece: usize) -> bool {
        piece < self.levels.len()
    }

    fn fall(&self, diagonal: usize) -> i32 {
        let [left, right] = self.pieces[diagonal].lines.map(|line| self.levels[line]);
        right - left
    }

    /// The cost of a diagonal by itself.
    fn strain(&self, diagonal: usize) -> f64 {
        let piece = &self.pieces[diagonal];
        let fall = self.fall(diagonal);
        let hands = piece.hand.into_iter().chain(piece.twin.map(|twin| self.fall(twin).signum()));
        let wrong: f64 = hands.filter(|&hand| hand != fall.signum()).map(|_| WRONG_HAND).sum();
        wrong + if fall == 0 { OVERLAP } else { CLIMB * f64::from(fall.abs() - 1).sqrt() }
    }

    /// The cost of two rivals.
    fn clash(&self, one: usize, other: usize) -> f64 {
        let first = one.min(other);
        let second = one.max(other);
        let one = &self.pieces[first];
        let other = &self.pieces[second];
        let [left, right] = other.lines.map(|line| self.levels[line]);
        let meets = match (self.is_line(first), self.is_line(second)) {
            (true, true) => return if self.levels[first] == left { OVERLAP } else { 0.0 },
            (true, false) => {
                let share = f64::from(self.levels[first] - left) / f64::from(right - left);
                let x = other.from + share * (other.to - other.from);
                (left.min(right) + 1..left.max(right)).contains(&self.levels[first])
                    && one.from + one.ramps[0] < other.to.min(x + SLOPE)
                    && other.from.max(x - SLOPE) < one.to - one.ramps[1]
            }
            _ => {
                let height = |piece: &Piece, x: f64| {
                    let [left, right] = piece.lines.map(|line| f64::from(self.levels[line]));
                    left + (right - left) * (x - piece.from) / (piece.to - piece.from)
                };
                let shared = [one.from.max(other.from), one.to.min(other.to)];
                let [before, after] = shared.map(|x| height(one, x) - height(other, x));
                before * after <= 0.0 || before.abs().min(after.abs()) < 0.3
            }
        };
        if meets { FLYOVER } else { 0.0 }
    }

    /// All costs that change with the level of `line`, and how many pairs that took.
    fn cost_at(&self, line: usize) -> (f64, usize) {
        let own = std::iter::once(&line).chain(&self.diagonals[line]);
        let pairs = own.flat_map(|&one| self.rivals[one].iter().map(move |&other| (one, other)));
        let strain: f64 = self.diagonals[line].iter().map(|&own| self.strain(own)).sum();
        let gravity = 0.2 * f64::from(self.levels[line].abs());
        pairs.fold((strain + gravity, 1), |(cost, work), (one, other)| {
            (cost + self.clash(one, other), work + 1)
        })
    }

    /// From the longest line outwards, the short ones first, since they belong inside.
    fn fill(&mut self, rng: &mut Rng) {
        let length = |line: usize| self.pieces[line].to - self.pieces[line].from;
        let mut by_length: Vec<usize> = (0..self.levels.len()).collect();
        by_length.sort_by(|&one, &other| length(other).total_cmp(&length(one)));
        let ranks: HashMap<usize, usize> = by_length.iter().copied().zip(0..).collect();
        let mut is_placed = vec![false; self.levels.len()];
        for root in by_length {
            let mut pending = BinaryHeap::from([(0, root, 0, 1)]);
            while let Some((_, line, wanted, step)) = pending.pop() {
                if std::mem::replace(&mut is_placed[line], true) {
                    continue;
                }
                let linked = self.diagonals[line].iter().flat_map(|&own| self.pieces[own].lines);
                let others = self.rivals[line].iter().copied().chain(linked);
                let placed =
                    others.filter(|&other| other != line && is_placed.get(other) == Some(&true));
                let mut taken: Vec<i32> = placed.map(|other| self.levels[other]).collect();
                taken.sort_unstable();
                let mut level = wanted;
                while taken.binary_search(&level).is_ok() {
                    level += step;
                }
                self.levels[line] = level;
                for piece in self.diagonals[line].iter().map(|&own| &self.pieces[own]) {
                    let (other, sign) = if piece.lines[0] == line {
                        (piece.lines[1], 1)
                    } else {
                        (piece.lines[0], -1)
                    };
                    let outwards = if level == 0 && rng.bool() || level < 0 { -1 } else { 1 };
                    let step = piece.hand.map_or(outwards, |hand| hand * sign);
                    pending.push((ranks[&other], other, level + step, step));
                }
            }
        }
    }

    /// No step ever makes two lines overlap. One that would tries to swap them.
    fn anneal(&mut self, rng: &mut Rng) {
        // A large plan gets few attempts, so it must not melt.
        let mut heat = if self.levels.len() > 60 { 1.0 } else { 25.0 };
        let mut work = 0;
        while heat > 0.3 && work < MOST_WORK {
            for line in (0..self.levels.len()).cycle().take(4 * self.levels.len()) {
                let old = self.levels[line];
                let new = self.levels[line] + rng.i32(-3..=3);
                let mut rivals = self.rivals[line].iter().copied();
                let partner = rivals.find(|&other| self.levels.get(other) == Some(&new));
                let mut cost = |board: &Self| {
                    let costs = partner.into_iter().chain([line]).map(|own| board.cost_at(own));
                    costs.inspect(|cost| work += cost.1).map(|cost| cost.0).sum::<f64>()
                };
                let set = |board: &mut Self, own, other| {
                    board.levels[line] = own;
                    if let Some(partner) = partner {
                        board.levels[partner] = other;
                    }
                };
                let before = cost(self);
                set(self, new, old);
                if rng.f64() >= ((before - cost(self)) / heat).exp() {
                    set(self, old, new);
                }
                if work >= MOST_WORK {
                    return;
                }
            }
            heat *= 0.85;
        }
    }

    fn rate(&self, sketch: &Sketch) -> Rating {
        let pairs = self.rivals.iter().enumerate().flat_map(|(one, rivals)| {
            rivals.iter().filter(move |&&other| one < other).map(move |&other| (one, other))
        });
        let clashes: Vec<f64> =
            pairs.map(|(one, other)| self.clash(one, other)).filter(|&cost| cost > 0.0).collect();
        let strain: f64 = (self.levels.len()..self.pieces.len()).map(|own| self.strain(own)).sum();
        let left = self.pieces.iter().map(|piece| piece.from).fold(f64::INFINITY, f64::min);
        let width = self.pieces.iter().map(|piece| piece.to - left).fold(0.0, f64::max);
        let height = self.levels.iter().max().map_or(0.0, |&level| f64::from(level));
        let cuts: f64 = (0..sketch.cuts).map(|_| CUT).sum();
        // What must be cut anyway may as well be folded to fit a screen.
        let extent = if sketch.cuts == 0 { 0.0 } else { width.max(3.2 * LEVEL * (height + 1.0)) };
        let sprawl = extent / 20.0 + width / 50.0 + 6.0 * height;
        let flyovers = clashes.len();
        let clashes = clashes.iter().sum::<f64>();
        Rating { cost: clashes + strain + cuts + sprawl, flyovers, clashes }
    }
}
