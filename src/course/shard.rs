//! The part of a class that one run of `judge grade --shard` takes.

use serde::{Deserialize, Serialize};

use crate::cache::Digest;

const MOST_SHARDS: usize = 100_000;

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
    /// The digest of every student's id and sources, and with an assignment their times. It is the
    /// same for each shard of a class.
    pub class: Digest,
}

impl Shard {
    pub fn parse(text: &str) -> Result<Self, String> {
        let numbers = text.split_once('/').map(|(index, count)| (index.parse(), count.parse()));
        match numbers {
            Some((Ok(index), Ok(count)))
                if (1..=count).contains(&index) && count <= MOST_SHARDS =>
            {
                Ok(Self { index, count })
            }
            _ => Err("write K/N, with K from 1 to N".into()),
        }
    }

    /// Whether the student at this place in the class, counted from 0, is in the shard.
    pub(super) fn takes(self, student: usize) -> bool {
        student % self.count + 1 == self.index
    }
}
