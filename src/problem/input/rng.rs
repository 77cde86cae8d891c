//! Seeded random numbers. Marks depend on random tests, so the stream must be
//! the same on every machine and in every release: it is BLAKE3's, which is
//! fixed by a specification, and no floating point is used.

use std::ops::RangeInclusive;

pub struct SeededRng {
    stream: blake3::OutputReader,
    block: [u8; 1024],
    used: usize,
}

impl SeededRng {
    pub fn new(seed: &str) -> Self {
        let stream = blake3::Hasher::new().update(seed.as_bytes()).finalize_xof();
        Self { stream, block: [0; 1024], used: 1024 }
    }

    /// The range must not be empty.
    pub fn uniform(&mut self, range: RangeInclusive<i64>) -> i64 {
        if self.used == self.block.len() {
            self.stream.fill(&mut self.block);
            self.used = 0;
        }
        let word = u64::from_le_bytes(self.block.as_chunks().0[self.used / 8]);
        self.used += 8;
        let count = u128::from(range.end().abs_diff(*range.start())) + 1;
        range.start().wrapping_add_unsigned(((u128::from(word) * count) >> 64) as u64)
    }

    /// `count` must not be 0.
    pub fn below(&mut self, count: usize) -> usize {
        self.uniform(0..=count as i64 - 1) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// Every order of magnitude above the least is as likely as any other.
    pub fn magnitude(&mut self, range: RangeInclusive<i64>) -> i64 {
        let bits = self.uniform(0..=bits_of(&range).into());
        self.of_bits(range, bits as u32)
    }

    /// The `step`th of `steps` sizes that grow by equal factors up to the most.
    pub fn growing(&mut self, range: RangeInclusive<i64>, step: u32, steps: u32) -> i64 {
        if step == steps {
            return *range.end();
        }
        let bits = (bits_of(&range) * step).div_ceil(steps);
        self.of_bits(range, bits)
    }

    /// A value whose distance from the least has that many bits.
    fn of_bits(&mut self, range: RangeInclusive<i64>, bits: u32) -> i64 {
        let offset = |distance: u128| {
            range.start().saturating_add_unsigned(distance as u64).min(*range.end())
        };
        self.uniform(offset((1 << bits) / 2)..=offset((1 << bits) - 1))
    }
}

fn bits_of(range: &RangeInclusive<i64>) -> u32 {
    u64::BITS - range.end().abs_diff(*range.start()).leading_zeros()
}
