//! The value of one field of an input, in a form that can be changed and written out again.

use std::iter::{empty, once};

use super::graph::Graph;

/// A real number is held as a count of its last decimal place.
#[derive(Clone, Debug)]
pub enum Value {
    Number(i64),
    Text(Vec<u8>),
    List(Vec<i64>),
    /// The values of each line or case.
    Block(Vec<Vec<Value>>),
    Graph(Graph),
    /// Rows of numbers, or of the codes of letters.
    Grid(Vec<Vec<i64>>),
}

impl Value {
    /// What the field's name stands for in a bound: an integer's value, or else a length.
    pub fn measure(&self) -> i64 {
        match self {
            Self::Number(value) => *value,
            Self::Text(text) => text.len() as i64,
            Self::List(items) => items.len() as i64,
            Self::Block(repeats) => repeats.len() as i64,
            Self::Graph(graph) => graph.edges.len() as i64,
            Self::Grid(rows) => rows.len() as i64,
        }
    }

    /// A graph's vertices, or the columns of a grid that has rows.
    pub fn width(&self) -> Option<i64> {
        match self {
            Self::Graph(graph) => Some(graph.vertices as i64),
            Self::Grid(rows) => rows.first().map(|row| row.len() as i64),
            _ => None,
        }
    }

    /// How many numbers, letters and edges it holds in all.
    pub fn size(&self) -> usize {
        match self {
            Self::Number(_) => 1,
            Self::Block(repeats) => repeats.iter().flatten().map(Self::size).sum(),
            Self::Grid(rows) => rows.iter().map(Vec::len).sum(),
            _ => self.measure() as usize,
        }
    }

    /// The number itself, or the items, weights or cells.
    pub fn numbers(&self) -> Box<dyn Iterator<Item = i64> + '_> {
        match self {
            Self::Number(number) => Box::new(once(*number)),
            Self::List(items) => Box::new(items.iter().copied()),
            Self::Graph(graph) => Box::new(graph.edges.iter().map(|edge| edge.weight)),
            Self::Grid(rows) => Box::new(rows.iter().flatten().copied()),
            Self::Text(_) | Self::Block(_) => Box::new(empty()),
        }
    }

    pub fn numbers_mut(&mut self) -> Box<dyn Iterator<Item = &mut i64> + '_> {
        match self {
            Self::Number(number) => Box::new(once(number)),
            Self::List(items) => Box::new(items.iter_mut()),
            Self::Graph(graph) => Box::new(graph.edges.iter_mut().map(|edge| &mut edge.weight)),
            Self::Grid(rows) => Box::new(rows.iter_mut().flatten()),
            Self::Text(_) | Self::Block(_) => Box::new(empty()),
        }
    }
}
