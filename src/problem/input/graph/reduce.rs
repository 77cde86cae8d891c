//! Takes vertices or edges out of a graph, so that it still keeps its rules.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;

use super::components::Components;
use super::{Edge, Graph, GraphRules};

/// What becomes of the edges of a vertex that is removed.
#[derive(Clone, Copy, PartialEq)]
pub enum Removal {
    /// They go with it, which may disconnect the graph.
    Delete,
    /// They move to the nearest vertex that stays. A path stays a path, and a star a star.
    Merge,
}

impl GraphRules {
    /// Removes vertices and renumbers the others. Returns what each old vertex has become.
    pub fn remove_vertices(
        &self,
        graph: &mut Graph,
        removed: Range<usize>,
        removal: Removal,
    ) -> Vec<Option<usize>> {
        let renumbered = |vertex: usize| {
            let shift = if vertex >= removed.end { removed.len() } else { 0 };
            (!removed.contains(&vertex)).then(|| vertex - shift)
        };
        let mut new: Vec<_> = (0..graph.vertices).map(renumbered).collect();
        let mut places = Vec::new();
        if removal == Removal::Merge {
            merge_into_nearest(graph, &mut new);
            if self.directed && self.acyclic {
                places = graph.topological_places();
                places.drain(removed.clone());
            }
        }
        let mut seen = HashSet::new();
        let moved = |old: &Edge| {
            let mut edge = Edge { from: new[old.from]?, to: new[old.to]?, ..*old };
            // An edge that now runs against the old order could close a cycle.
            if places.get(edge.from) > places.get(edge.to) {
                (edge.from, edge.to) = (edge.to, edge.from);
            }
            let is_new_loop = edge.from == edge.to && old.from != old.to;
            let is_repeat = self.simple && !seen.insert(self.ends(&edge));
            (!is_new_loop && !is_repeat).then_some(edge)
        };
        graph.edges = graph.edges.iter().filter_map(moved).collect();
        graph.vertices -= removed.len();
        new
    }

    /// Removes edges, but for those without which a connected graph would fall apart.
    pub fn remove_edges(&self, graph: &mut Graph, removed: Range<usize>) {
        let mut needed: Vec<_> = graph.edges.drain(removed.clone()).collect();
        if self.connected {
            let mut components = Components::new(graph.vertices);
            for edge in &graph.edges {
                components.join(edge.from, edge.to);
            }
            needed.retain(|edge| components.join(edge.from, edge.to));
            graph.edges.splice(removed.start..removed.start, needed);
        }
    }
}

/// Gives each vertex that has no `new` number that of the nearest vertex that has one.
fn merge_into_nearest(graph: &Graph, new: &mut [Option<usize>]) {
    let mut neighbours = vec![Vec::new(); graph.vertices];
    for edge in &graph.edges {
        for (vertex, other) in [(edge.from, edge.to), (edge.to, edge.from)] {
            if new[other].is_none() {
                neighbours[vertex].push(other);
            }
        }
    }
    let mut queue: VecDeque<_> = (0..graph.vertices).filter(|&at| new[at].is_some()).collect();
    while let Some(vertex) = queue.pop_front() {
        for &other in &neighbours[vertex] {
            if new[other].is_none() {
                new[other] = new[vertex];
                queue.push_back(other);
            }
        }
    }
}
