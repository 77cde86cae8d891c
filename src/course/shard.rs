//! The part of a class that one run of `judge grade --shard` takes.

use serde::{Deserialize, Serialize};

/// Every `count`th student, from the `index`th on. Both count from 1.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

/// Which part of which class a run was.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Part {
    #[serde(flatten)]
    pub shard: Shard,
    /// Of everyone's id and sources.
    pub class: crate::cache::Digest,
}

impl Shard {
    pub fn parse(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let numbers =
            numbers.filter(|&(index, count)| (1..=count).contains(&index) && count <= 100_000);
        numbers
            .map(|(index, count)| Self { index, count })
            .ok_or_else(|| "write K/N, with K from 1 to N".into())
    }

    pub(super) fn takes(self, student: usize) -> bool {
        student % self.count + 1 == self.index
    }
}
