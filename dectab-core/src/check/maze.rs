//! Finds all that can be reached from a start, nearest first, and keeps the ways there.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::hash::Hash;

/// Nodes of type `N`, by their numbers, and the edges `E` between them. Node 0 is the start.
pub(crate) struct Maze<N, E> {
    pub nodes: Vec<N>,
    /// From, to, and how.
    pub edges: Vec<(usize, usize, E)>,
    /// The nodes that have been visited, nearest first.
    pub visited: Vec<usize>,
    numbers: HashMap<N, usize>,
    /// For each node, the length of the shortest way there, and its last edge.
    ways: Vec<(usize, Option<usize>)>,
    pending: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<N: Clone + Eq + Hash, E> Maze<N, E> {
    pub fn new(start: N) -> Self {
        Self {
            nodes: vec![start.clone()],
            edges: Vec::new(),
            visited: Vec::new(),
            numbers: HashMap::from([(start, 0)]),
            ways: vec![(0, None)],
            pending: BinaryHeap::from([Reverse((0, 0))]),
        }
    }

    /// The nearest node whose edges are still to be added.
    pub fn visit(&mut self) -> Option<usize> {
        loop {
            let Reverse((distance, node)) = self.pending.pop()?;
            if distance == self.distance(node) {
                self.visited.push(node);
                return Some(node);
            }
        }
    }

    pub fn add_edge(&mut self, from: usize, to: N, length: usize, edge: E) {
        let to = *self.numbers.entry(to).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.ways.push((usize::MAX, None));
            self.nodes.len() - 1
        });
        let distance = self.distance(from) + length;
        if distance < self.distance(to) {
            self.ways[to] = (distance, Some(self.edges.len()));
            self.pending.push(Reverse((distance, to)));
        }
        self.edges.push((from, to, edge));
    }

    pub fn distance(&self, node: usize) -> usize {
        self.ways[node].0
    }

    /// The edges from the start to `node`.
    pub fn way_to(&self, node: usize) -> Vec<&E> {
        let last = |node: usize| self.ways[node].1.map(|edge| &self.edges[edge]);
        let edges = std::iter::successors(last(node), |&&(from, ..)| last(from));
        let mut way: Vec<&E> = edges.map(|(.., edge)| edge).collect();
        way.reverse();
        way
    }

    /// Gives each node that has none yet its first edge on a way that ends in an edge which
    /// `is_goal`, if there is such a way over edges that are `open`.
    pub fn find_exits(
        &self,
        exits: &mut [Option<usize>],
        open: impl Fn(&E) -> bool,
        is_goal: impl Fn(&(usize, usize, E)) -> bool,
    ) {
        let mut into = vec![Vec::new(); self.nodes.len()];
        let mut useful = Vec::new();
        for (index, edge) in self.edges.iter().enumerate().filter(|(_, edge)| open(&edge.2)) {
            let is_useful = is_goal(edge) || exits[edge.1].is_some();
            if is_useful { &mut useful } else { &mut into[edge.1] }.push(index);
        }
        while let Some(edge) = useful.pop() {
            let from = self.edges[edge].0;
            if exits[from].is_none() {
                exits[from] = Some(edge);
                useful.append(&mut into[from]);
            }
        }
    }
}
