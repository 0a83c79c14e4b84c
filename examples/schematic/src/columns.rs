//! Gives each node its x, so that edges are as short as their contents allow.

use std::collections::HashSet;

use fastrand::Rng;

use crate::room::SLOPE;
use crate::sketch::{Edge, Sketch};

/// No more nodes than this are pushed at once, which keeps the time linear.
const MOST_PUSHED: usize = 64;

pub fn place(sketch: &mut Sketch, rng: &mut Rng) {
    // Now and then one edge is longer than it need be, which may let a diagonal clear a siding.
    let longer = rng.choice(0..sketch.edges.len()).filter(|_| rng.bool());
    let extra = SLOPE * f64::from(rng.u8(1..=4));
    loop {
        let mut spans: Vec<f64> = sketch.edges.iter().map(|edge| sketch.span(edge)).collect();
        if let Some(edge) = longer {
            spans[edge] += extra;
        }
        for node in 0..sketch.nodes.len() {
            let earliest =
                |&edge: &usize| sketch.nodes[sketch.edges[edge].nodes[0]].x + spans[edge];
            sketch.nodes[node].x =
                sketch.nodes[node].edges[0].iter().map(earliest).fold(0.0, f64::max);
        }
        for _ in 0..4 {
            for node in (0..sketch.nodes.len()).rev() {
                push(sketch, &spans, (node, 1), rng);
            }
            for node in 0..sketch.nodes.len() {
                push(sketch, &spans, (node, 0), rng);
            }
        }
        for (Edge { nodes: [left, right], .. }, span) in sketch.edges.iter().zip(&spans) {
            if sketch.nodes[*left].is_end() {
                sketch.nodes[*left].x = sketch.nodes[*right].x - span;
            } else if sketch.nodes[*right].is_end() {
                sketch.nodes[*right].x = sketch.nodes[*left].x + span;
            }
        }
        // A crossover that cannot be short gets a level of its own, and needs more room.
        let mut is_settled = true;
        for edge in sketch.edges.iter_mut().filter(|edge| edge.is_crossover) {
            let [left, right] = edge.nodes.map(|node| sketch.nodes[node].x);
            edge.is_crossover = right - left < (edge.climbs[0] + 0.1) * SLOPE;
            is_settled &= edge.is_crossover;
        }
        if is_settled {
            return;
        }
    }
}

/// Moves a node towards one side, with all that is in its way, if that shortens the edges.
fn push(sketch: &mut Sketch, spans: &[f64], (node, side): (usize, usize), rng: &mut Rng) {
    let slack = |edge: usize| {
        let [left, right] = sketch.edges[edge].nodes.map(|node| sketch.nodes[node].x);
        right - left - spans[edge]
    };
    let mut pushed = vec![node];
    let mut next = 0;
    while let Some(&own) = pushed.get(next).filter(|_| pushed.len() <= MOST_PUSHED) {
        for &edge in sketch.nodes[own].edges[side].iter().filter(|&&edge| slack(edge) < 0.01) {
            let other = sketch.edges[edge].nodes[side];
            pushed.extend((!pushed.contains(&other)).then_some(other));
        }
        next += 1;
    }
    if next < pushed.len() {
        return;
    }
    let members: HashSet<usize> = pushed.iter().copied().collect();
    let outer = |side: usize| {
        let edges = pushed.iter().flat_map(|&own| &sketch.nodes[own].edges[side]).copied();
        edges.filter(|&edge| !members.contains(&sketch.edges[edge].nodes[side])).collect::<Vec<_>>()
    };
    let pull = |edges: &[usize]| -> u32 {
        let weight =
            |edge: &Edge| if edge.is_crossover { 16 } else { u32::from(!sketch.is_stub(edge)) };
        edges.iter().map(|&edge| weight(&sketch.edges[edge])).sum()
    };
    let ahead = outer(side);
    let behind = outer(1 - side);
    let gains = pull(&ahead) + u32::from(rng.u8(..4) == 0) > pull(&behind) && pull(&ahead) > 0;
    let Some(way) = ahead.into_iter().map(slack).reduce(f64::min).filter(|_| gains) else { return };
    for own in pushed {
        sketch.nodes[own].x += if side == 1 { way } else { -way };
    }
}

/// Places the nodes anew, with room for each diagonal at its true height. Parallel ones then share
/// their width, but lines may come to meet. `None` if a crossover no longer fits.
pub fn refit<'a>(sketch: &Sketch<'a>, rng: &mut Rng) -> Option<Sketch<'a>> {
    let mut fitted = sketch.clone();
    for edge in &mut fitted.edges {
        let [left, right] = edge.nodes.map(|node| sketch.nodes[node].level);
        let climbs = if edge.is_crossover {
            [left - right; 2]
        } else {
            [left - edge.level, right - edge.level]
        };
        edge.climbs = climbs.map(|levels| f64::from(levels.abs()));
    }
    place(&mut fitted, rng);
    let mut pairs = fitted.edges.iter().zip(&sketch.edges);
    pairs.all(|(new, old)| new.is_crossover == old.is_crossover).then_some(fitted)
}

/// Makes room for diagonals that span several levels. Nothing changes its order from left to right.
pub fn widen(sketch: &mut Sketch) {
    let mut needs = Vec::new();
    for edge in &sketch.edges {
        let [left, right] = edge.nodes.map(|node| &sketch.nodes[node]);
        let mut need = |from: f64, to: f64, levels: i32| {
            needs.push((from, to, f64::from(levels.abs() - 1) * SLOPE));
        };
        if edge.is_crossover {
            need(left.x, right.x, left.level - right.level);
        } else {
            need(left.x, left.x + SLOPE, left.level - edge.level);
            need(right.x - SLOPE, right.x, right.level - edge.level);
        }
    }
    needs.retain(|&(_, _, extra)| extra > 0.0);
    needs.sort_by(|one, other| one.1.total_cmp(&other.1));
    // Each place where room was made, with all the room that was made up to there.
    let mut gaps: Vec<(f64, f64)> = Vec::new();
    let before = |gaps: &[(f64, f64)], x: f64| {
        gaps[..gaps.partition_point(|gap| gap.0 < x)].last().map_or(0.0, |gap| gap.1)
    };
    for (from, to, extra) in needs {
        let total = before(&gaps, f64::INFINITY);
        gaps.push((to - 0.01, total.max(before(&gaps, from) + extra)));
    }
    for node in &mut sketch.nodes {
        node.x += before(&gaps, node.x);
    }
}
