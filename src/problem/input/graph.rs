//! Graphs and trees, given as one edge to a line: what they must satisfy, and the check of that.

mod components;
mod reduce;
mod shapes;

use std::ops::RangeInclusive;

use serde::Serialize;

pub use reduce::Removal;
pub use shapes::{Shape, Style};

use super::sequence::first_repeat;
use super::{Bounds, Numbers};
use components::Components;

/// Checking a graph takes memory for each vertex, even one that no edge names.
pub const MOST_VERTICES: i64 = 10_000_000;

#[derive(Clone, Debug, Hash, Serialize)]
pub struct GraphRules {
    /// Exact, as `edges` is.
    pub vertices: Bounds,
    pub edges: Bounds,
    /// The number of the first vertex.
    pub first: i64,
    pub weight: Option<Numbers>,
    pub directed: bool,
    /// No loop, and no edge twice.
    pub simple: bool,
    /// With the directions of edges ignored.
    pub connected: bool,
    pub acyclic: bool,
    pub is_tree: bool,
    /// The shape that a batch of random tests asks for.
    #[serde(skip)]
    pub shape: Option<Shape>,
}

/// Vertices count from 0 here.
#[derive(Clone, Debug)]
pub struct Graph {
    pub vertices: usize,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// Unused in a graph without weights.
    pub weight: i64,
}

impl GraphRules {
    /// How many edges a graph with this many vertices can have.
    pub fn edge_counts(&self, vertices: i64) -> RangeInclusive<i64> {
        if !(i64::from(self.is_tree)..=MOST_VERTICES).contains(&vertices) {
            return RangeInclusive::new(1, 0);
        }
        let in_a_tree = (vertices - 1).max(0);
        let pairs = vertices * in_a_tree / 2;
        let most = match (self.acyclic, self.simple) {
            (true, _) if !self.directed || vertices < 2 => in_a_tree,
            (false, true) if self.directed => 2 * pairs,
            (_, true) => pairs,
            _ if vertices == 0 => 0,
            _ => i64::MAX,
        };
        let least = if self.connected { in_a_tree } else { 0 };
        least..=most
    }

    /// An edge's ends, in a form that is the same for edges that are the same.
    pub fn ends(&self, edge: &Edge) -> (usize, usize) {
        if self.directed || edge.from < edge.to {
            (edge.from, edge.to)
        } else {
            (edge.to, edge.from)
        }
    }

    /// The index of an edge to blame, and the end of a sentence on how the graph breaks the rules.
    pub fn fault(&self, graph: &Graph) -> Option<(usize, String)> {
        let label = |vertex: usize| vertex as i64 + self.first;
        let blame = |index: usize, property: &str, cause: &str| {
            let property = if self.is_tree { "a tree" } else { property };
            let (from, to) = (label(graph.edges[index].from), label(graph.edges[index].to));
            Some((index, format!("is not {property}: the edge {from} {to} {cause}")))
        };
        if self.simple {
            if let Some(index) = graph.edges.iter().position(|edge| edge.from == edge.to) {
                return blame(index, "simple", "is a loop");
            }
            let ends: Vec<_> = graph.edges.iter().map(|edge| self.ends(edge)).collect();
            if let Some((_, index)) = first_repeat(&ends) {
                return blame(index, "simple", "repeats an earlier one");
            }
        }
        if self.acyclic && self.directed {
            if let Some(index) = graph.edge_on_directed_cycle() {
                return blame(index, "acyclic", "closes a cycle");
            }
        } else if !self.acyclic && !self.connected {
            return None;
        }
        let mut components = Components::new(graph.vertices);
        for (index, edge) in graph.edges.iter().enumerate() {
            if !components.join(edge.from, edge.to) && self.acyclic && !self.directed {
                return blame(index, "acyclic", "closes a cycle");
            }
        }
        let apart = (1..graph.vertices).find(|&to| self.connected && components.join(0, to))?;
        Some((0, format!("is not connected: nothing joins {} and {}", label(0), label(apart))))
    }

    pub fn write(&self, graph: &Graph, out: &mut Vec<u8>) {
        let labels = Numbers::any_integer();
        for edge in &graph.edges {
            labels.write_all(&[edge.from, edge.to].map(|end| end as i64 + self.first), out);
            if let Some(weight) = &self.weight {
                out.push(b' ');
                weight.write(edge.weight, out);
            }
            out.push(b'\n');
        }
    }
}

impl Graph {
    pub fn set_weights(&mut self, weights: impl IntoIterator<Item = i64>) {
        for (edge, weight) in self.edges.iter_mut().zip(weights) {
            edge.weight = weight;
        }
    }

    /// Each vertex's place in an order in which all edges go forwards. A vertex on a cycle, or
    /// after one, has none.
    fn topological_places(&self) -> Vec<Option<usize>> {
        let mut successors = vec![Vec::new(); self.vertices];
        let mut waits_for = vec![0usize; self.vertices];
        for edge in &self.edges {
            successors[edge.from].push(edge.to);
            waits_for[edge.to] += 1;
        }
        let mut ready: Vec<_> = (0..self.vertices).filter(|&at| waits_for[at] == 0).collect();
        let mut places = vec![None; self.vertices];
        let mut placed = 0;
        while let Some(vertex) = ready.pop() {
            places[vertex] = Some(placed);
            placed += 1;
            for &next in &successors[vertex] {
                waits_for[next] -= 1;
                if waits_for[next] == 0 {
                    ready.push(next);
                }
            }
        }
        places
    }

    fn edge_on_directed_cycle(&self) -> Option<usize> {
        let places = self.topological_places();
        let mut vertex = places.iter().position(Option::is_none)?;
        // Each vertex with no place has an edge from another, so going back ends up on a cycle.
        let mut way_in = vec![0; self.vertices];
        for (index, edge) in self.edges.iter().enumerate() {
            if places[edge.from].is_none() {
                way_in[edge.to] = index;
            }
        }
        for _ in 0..self.vertices {
            vertex = self.edges[way_in[vertex]].from;
        }
        // The last edge of the cycle is the one that closes it.
        let before = |&edge: &usize| Some(way_in[self.edges[edge].from]);
        std::iter::successors(Some(way_in[vertex]), before).take(self.vertices).max()
    }
}
