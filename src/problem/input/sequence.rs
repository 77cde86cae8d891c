//! Lists that are sorted or distinct, and permutations.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Numbers;
use super::rng::SeededRng;

/// What a list's items must be in relation to each other.
#[derive(Clone, Copy, Debug, Hash, Serialize)]
pub struct Order {
    pub distinct: bool,
    pub sorted: Option<Direction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Ascending,
    Descending,
}

/// The `sorted` key.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "`sorted` is true, \"ascending\" or \"descending\"")]
pub enum Sorted {
    Ascending(bool),
    Towards(Direction),
}

impl Sorted {
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::Ascending(is_sorted) => is_sorted.then_some(Direction::Ascending),
            Self::Towards(direction) => Some(direction),
        }
    }
}

impl Order {
    pub fn is_free(self) -> bool {
        !self.distinct && self.sorted.is_none()
    }

    /// How the items break the order, as the end of a sentence about the list.
    pub fn fault(self, items: &[i64], numbers: &Numbers) -> Option<String> {
        if let Some(direction) = self.sorted {
            let ascends = direction == Direction::Ascending;
            let is_wrong = |pair: &[i64]| pair[0] != pair[1] && (pair[0] < pair[1]) != ascends;
            if let Some(at) = items.windows(2).position(is_wrong) {
                let [before, item] = [at, at + 1].map(|at| numbers.text(items[at]));
                let word = if ascends { "ascending" } else { "descending" };
                let place = at + 2;
                return Some(format!("is not {word}: item {place} is {item}, after {before}"));
            }
        }
        let (earlier, later) = self.distinct.then(|| first_repeat(items))??;
        let (item, earlier, later) = (numbers.text(items[later]), earlier + 1, later + 1);
        Some(format!("is not distinct: items {earlier} and {later} are both {item}"))
    }

    /// Whether a list of this length can be made from the `allowed` numbers.
    pub fn has_room(self, length: i64, allowed: &RangeInclusive<i64>) -> bool {
        let count = i128::from(*allowed.end()) - i128::from(*allowed.start()) + 1;
        !self.distinct || i128::from(length) <= count.max(0)
    }

    /// Puts `allowed` items in this order, moving ties apart as little as it can. Returns false if
    /// there are too few numbers for that.
    pub fn arrange(self, items: &mut [i64], allowed: RangeInclusive<i64>) -> bool {
        if !self.has_room(items.len() as i64, &allowed) {
            return false;
        }
        if self.distinct {
            let mut floor = *allowed.start();
            for (rank, index) in by_value(items).into_iter().enumerate() {
                let ceiling = allowed.end() - (items.len() - 1 - rank) as i64;
                items[index] = items[index].max(floor).min(ceiling);
                floor = items[index].saturating_add(1);
            }
        }
        match self.sorted {
            Some(Direction::Ascending) => items.sort_unstable(),
            Some(Direction::Descending) => items.sort_unstable_by(|a, b| b.cmp(a)),
            None => {}
        }
        true
    }
}

/// The positions of the first item that equals an earlier one: the earlier, and its own.
pub fn first_repeat<T: Eq + Hash>(items: &[T]) -> Option<(usize, usize)> {
    let mut seen = HashMap::with_capacity(items.len());
    items.iter().enumerate().find_map(|(index, item)| Some((seen.insert(item, index)?, index)))
}

/// For each item, how many different smaller ones there are.
pub fn ranks(items: &[i64]) -> Vec<usize> {
    let mut different = items.to_vec();
    different.sort_unstable();
    different.dedup();
    items.iter().map(|item| different.partition_point(|other| other < item)).collect()
}

/// The permutation, counted from `first`, whose items are in the same order as these.
pub fn as_permutation(items: &[i64], first: i64) -> Vec<i64> {
    let mut permutation = vec![0; items.len()];
    for (label, index) in (first..).zip(by_value(items)) {
        permutation[index] = label;
    }
    permutation
}

/// Half the time a random permutation, and else the identity, its reverse, a rotation, or one
/// that is a swap away from the identity.
pub fn permutation(length: usize, first: i64, rng: &mut SeededRng) -> Vec<i64> {
    let mut items: Vec<_> = (first..).take(length).collect();
    match rng.below(8) {
        _ if length < 2 => {}
        0 => {}
        1 => items.reverse(),
        2 => items.rotate_left(1),
        3 => items.swap(rng.below(length), rng.below(length)),
        _ => rng.shuffle(&mut items),
    }
    items
}

/// The positions of the items, from the least to the greatest. Ties keep their order.
fn by_value(items: &[i64]) -> Vec<usize> {
    let mut positions: Vec<_> = (0..items.len()).collect();
    positions.sort_by_key(|&index| items[index]);
    positions
}
