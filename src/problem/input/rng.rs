//! Seeded random numbers. Marks depend on random tests, so the stream must be
//! the same on every machine and in every release: it is BLAKE3's, which is
//! fixed by a specification, and no floating point is used.

use std::ops::RangeInclusive;

const BLOCK_SIZE: usize = 1024;

pub struct SeededRng {
    stream: blake3::OutputReader,
    block: [u8; BLOCK_SIZE],
    /// How many bytes of `block` have been consumed.
    used: usize,
}

impl SeededRng {
    pub fn new(seed: &str) -> Self {
        let stream = blake3::Hasher::new().update(seed.as_bytes()).finalize_xof();
        Self { stream, block: [0; BLOCK_SIZE], used: BLOCK_SIZE }
    }

    /// The range must not be empty.
    pub fn uniform(&mut self, range: RangeInclusive<i64>) -> i64 {
        let count = u128::from(range.end().abs_diff(*range.start())) + 1;
        // The high half of the product scales a 64-bit word down to `0..count`.
        let offset = (u128::from(self.next_word()) * count) >> 64;
        range.start().wrapping_add_unsigned(offset as u64)
    }

    /// `count` must not be 0.
    pub fn below(&mut self, count: usize) -> usize {
        self.uniform(0..=count as i64 - 1) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// `choices` must not be empty.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// A value whose distance from the least is as likely to be of one order of magnitude as of
    /// any other.
    pub fn log_uniform(&mut self, range: RangeInclusive<i64>) -> i64 {
        let bits = self.uniform(0..=width_in_bits(&range).into());
        self.with_offset_of_bits(range, bits as u32)
    }

    /// The `step`th of `steps` sizes that grow by equal factors up to the most.
    pub fn size_at_step(&mut self, range: RangeInclusive<i64>, step: u32, steps: u32) -> i64 {
        if step == steps {
            return *range.end();
        }
        let bits = (width_in_bits(&range) * step).div_ceil(steps);
        self.with_offset_of_bits(range, bits)
    }

    /// A value whose distance from the least has that many bits, as far as the range allows.
    fn with_offset_of_bits(&mut self, range: RangeInclusive<i64>, bits: u32) -> i64 {
        let at_distance = |distance: u128| {
            range.start().saturating_add_unsigned(distance as u64).min(*range.end())
        };
        let power = 1 << bits;
        self.uniform(at_distance(power / 2)..=at_distance(power - 1))
    }

    fn next_word(&mut self) -> u64 {
        if self.used == BLOCK_SIZE {
            self.stream.fill(&mut self.block);
            self.used = 0;
        }
        let (words, _) = self.block.as_chunks::<8>();
        let word = words[self.used / 8];
        self.used += 8;
        u64::from_le_bytes(word)
    }
}

/// How many bits the distance between the range's two ends has.
fn width_in_bits(range: &RangeInclusive<i64>) -> u32 {
    u64::BITS - range.end().abs_diff(*range.start()).leading_zeros()
}
