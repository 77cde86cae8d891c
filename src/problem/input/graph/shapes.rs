//! Makes graphs of telling shapes: a spanning tree of that shape, and then further edges. Random
//! tests are made here, so what a seed gives must not change.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Edge, Graph, GraphRules};
use crate::problem::input::rng::SeededRng;

#[derive(Clone, Copy, Debug, PartialEq, Hash, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Path,
    Star,
    Random,
    /// A path with a leaf at each vertex.
    Caterpillar,
    /// A full binary tree.
    Binary,
    /// A path that ends in a star.
    Broom,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub shape: Shape,
    /// Whether the vertices get random numbers. If not, a parent comes before its children.
    pub renumbers: bool,
    /// Whether the edges, and the ends of undirected ones, come in random order.
    pub shuffles: bool,
}

impl Style {
    pub fn random(rng: &mut SeededRng) -> Self {
        let shape = if rng.one_in(3) { Shape::Random } else { rng.pick(&Shape::ALL) };
        Self { shape, renumbers: !rng.one_in(3), shuffles: !rng.one_in(3) }
    }
}

impl Shape {
    /// The most telling first.
    pub const ALL: [Self; 6] =
        [Self::Path, Self::Star, Self::Random, Self::Caterpillar, Self::Binary, Self::Broom];

    /// The parent of a vertex other than 0, which is always a lower one.
    fn parent(self, vertex: usize, vertices: usize, rng: &mut SeededRng) -> usize {
        match self {
            Self::Path => vertex - 1,
            Self::Star => 0,
            Self::Random => rng.below(vertex),
            Self::Caterpillar => (vertex - 1) / 2 * 2,
            Self::Binary => (vertex - 1) / 2,
            Self::Broom => (vertex - 1).min(vertices / 2),
        }
    }
}

impl GraphRules {
    /// A graph whose weights are still to be set, or `None` if the rules allow none of this size.
    pub fn build(
        &self,
        vertices: i64,
        edges: usize,
        style: Style,
        rng: &mut SeededRng,
    ) -> Option<Graph> {
        if !self.edge_counts(vertices).contains(&(edges as i64)) {
            return None;
        }
        let vertices = vertices as usize;
        let mut graph = Graph { vertices, edges: Vec::with_capacity(edges) };
        // A random graph that may have cycles and need not be connected needs no tree under it.
        let is_forest = self.acyclic && !self.directed;
        if self.connected || is_forest || style.shape != Shape::Random {
            let edge = |to| Edge { from: style.shape.parent(to, vertices, rng), to, weight: 0 };
            graph.edges.extend((1..vertices).map(edge));
            if style.shape == Shape::Random && graph.edges.len() > edges {
                rng.shuffle(&mut graph.edges);
            }
            graph.edges.truncate(edges);
        }
        self.add_edges(&mut graph, edges, style.shape, rng);
        if style.renumbers {
            let mut new: Vec<_> = (0..vertices).collect();
            // Solutions start at the first vertex, so it stays the root of all but random shapes.
            let fixed = usize::from(style.shape != Shape::Random).min(vertices);
            rng.shuffle(&mut new[fixed..]);
            for edge in &mut graph.edges {
                (edge.from, edge.to) = (new[edge.from], new[edge.to]);
            }
        }
        if style.shuffles {
            rng.shuffle(&mut graph.edges);
            for edge in graph.edges.iter_mut().filter(|_| !self.directed && rng.one_in(2)) {
                (edge.from, edge.to) = (edge.to, edge.from);
            }
        }
        Some(graph)
    }

    /// Adds edges until there are `count`. In a long shape they are short, so that it stays long.
    fn add_edges(&self, graph: &mut Graph, count: usize, shape: Shape, rng: &mut SeededRng) {
        let vertices = graph.vertices;
        if graph.edges.len() == count {
            return;
        }
        let mut seen: HashSet<_> = graph.edges.iter().map(|edge| self.ends(edge)).collect();
        let mut add = |graph: &mut Graph, from: usize, to: usize| {
            let (from, to) = if self.acyclic { (from.min(to), from.max(to)) } else { (from, to) };
            let edge = Edge { from, to, weight: 0 };
            let is_barred_loop = from == to && (self.simple || self.acyclic);
            if !is_barred_loop && (!self.simple || seen.insert(self.ends(&edge))) {
                graph.edges.push(edge);
            }
        };
        // Guessing would be slow to find the last free pairs of a dense graph.
        if self.simple && count as i64 > self.edge_counts(vertices as i64).end() / 2 {
            let mut pairs: Vec<_> = (0..vertices * vertices).collect();
            rng.shuffle(&mut pairs);
            for pair in pairs {
                if graph.edges.len() < count {
                    add(graph, pair / vertices, pair % vertices);
                }
            }
        }
        let is_long = matches!(shape, Shape::Path | Shape::Caterpillar | Shape::Broom);
        let reach = if is_long { 2 + 4 * count / vertices } else { vertices };
        while graph.edges.len() < count {
            let from = rng.below(vertices);
            let near = from.saturating_sub(reach)..(from + reach + 1).min(vertices);
            add(graph, from, near.start + rng.below(near.len()));
        }
    }
}
