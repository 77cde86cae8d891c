//! Draws a random test from the description. What a seed gives is part of every problem that uses
//! `random`, so neither the calls to the generator nor their order may change.

use std::ops::{Range, RangeInclusive};

use super::bound::Bounds;
use super::rng::SeededRng;
use super::{Alphabet, Description, Field, Kind, separator_after};
use crate::problem::LARGEST_TEST;

/// Earlier values can leave a later field with an empty range; the draw then starts again.
const ATTEMPTS: usize = 200;

/// No alphabet holds this byte, so it marks the letters of a string that are still to be drawn.
const UNDRAWN: u8 = 0;

/// One test of a batch of `steps` tests, in which sizes grow with the step.
#[derive(Clone, Debug, Hash)]
pub struct Draw {
    pub seed: String,
    /// From 1 to `steps`.
    pub step: u32,
    pub steps: u32,
    /// Whether sizes and numbers stay as near to 0 as their bounds allow, as in a sample.
    pub tiny: bool,
}

enum DrawError {
    /// No value fits the field with this slot.
    EmptyRange(usize),
    TooLarge,
}

impl Description {
    /// The error says why no test could be drawn.
    pub fn draw(&self, draw: &Draw) -> Result<Vec<u8>, String> {
        let mut sampler = Sampler {
            description: self,
            draw,
            rng: SeededRng::new(&draw.seed),
            slots: self.empty_slots(),
            out: Vec::new(),
            first_string: None,
            sizes_follow_step: true,
        };
        let mut failed_slot = 0;
        for _ in 0..ATTEMPTS {
            match sampler.fields(&self.fields) {
                Ok(()) => return Ok(sampler.out),
                Err(DrawError::EmptyRange(slot)) => failed_slot = slot,
                Err(DrawError::TooLarge) => return Err(format!("it would be over {LARGEST_TEST}")),
            }
            sampler.start_again();
        }
        Err(format!("no value of `{}` fits its bounds", self.names[failed_slot]))
    }
}

struct Sampler<'a> {
    description: &'a Description,
    draw: &'a Draw,
    rng: SeededRng,
    slots: Vec<i64>,
    out: Vec<u8>,
    /// Where the test's first string is in `out`. Later strings are often cut from it.
    first_string: Option<Range<usize>>,
    /// If false, sizes are of any magnitude.
    sizes_follow_step: bool,
}

impl Sampler<'_> {
    /// Prepares another attempt, with free sizes since the step's own may be what failed.
    fn start_again(&mut self) {
        self.out.clear();
        self.first_string = None;
        self.sizes_follow_step = false;
    }

    fn fields(&mut self, fields: &[Field]) -> Result<(), DrawError> {
        for (index, field) in fields.iter().enumerate() {
            self.slots[field.slot] = self.field(field)?;
            self.out.extend(separator_after(fields, index));
        }
        Ok(())
    }

    /// Writes one field, and returns its value or its length.
    fn field(&mut self, field: &Field) -> Result<i64, DrawError> {
        let slot = field.slot;
        match &field.kind {
            Kind::Integer { range } => {
                let range = self.allowed_range(slot, range, i64::MIN)?;
                let value = if self.description.is_size(slot) {
                    self.size(range, self.sizes_follow_step)
                } else {
                    self.number(range)
                };
                self.out.extend(value.to_string().bytes());
                Ok(value)
            }
            Kind::String { length, alphabet } => {
                // A second string as long as the first would never be found in it.
                let follows_step = self.sizes_follow_step && self.first_string.is_none();
                let length = self.length(slot, length, follows_step)?;
                self.string(length as usize, *alphabet);
                Ok(length)
            }
            Kind::List { length, range } => {
                let length = self.length(slot, length, self.sizes_follow_step)?;
                for index in 0..length {
                    let range = self.allowed_range(slot, range, i64::MIN)?;
                    let value = self.number(range);
                    if index > 0 {
                        self.out.push(b' ');
                    }
                    self.out.extend(value.to_string().bytes());
                    self.check_room_for(0)?;
                }
                Ok(length)
            }
            Kind::Lines { length, fields } => {
                let length = self.length(slot, length, self.sizes_follow_step)?;
                // Only the number of lines follows the step, and not the sizes within them.
                let outer_setting = std::mem::replace(&mut self.sizes_follow_step, false);
                for _ in 0..length {
                    self.fields(fields)?;
                    self.check_room_for(0)?;
                }
                self.sizes_follow_step = outer_setting;
                Ok(length)
            }
        }
    }

    /// Writes a string. Three times in four it is cut from the first string, if it fits in that.
    fn string(&mut self, length: usize, alphabet: Alphabet) {
        let start = self.out.len();
        if let Some(source) = self.first_string.clone()
            && (1..=source.len()).contains(&length)
            && !self.rng.one_in(4)
        {
            let from = source.start + self.rng.below(source.len() - length + 1);
            self.out.extend_from_within(from..from + length);
            // A near miss tests a search as hard as a hit does.
            if self.rng.one_in(4) {
                self.out[start + self.rng.below(length)] = UNDRAWN;
            }
        }
        self.out.resize(start + length, UNDRAWN);
        let letters = alphabet.letters();
        for byte in self.out[start..].iter_mut().filter(|byte| !alphabet.contains(**byte)) {
            *byte = self.rng.pick(&letters);
        }
        self.first_string.get_or_insert(start..start + length);
    }

    /// A number that is no size. The two ends of the range, and small values, get extra weight.
    fn number(&mut self, range: RangeInclusive<i64>) -> i64 {
        match self.rng.below(20) {
            0 => *range.start(),
            1 => *range.end(),
            2..6 if *range.start() >= 0 => self.rng.log_uniform(range),
            _ => self.rng.uniform(range),
        }
    }

    fn length(
        &mut self,
        slot: usize,
        bounds: &Bounds,
        follows_step: bool,
    ) -> Result<i64, DrawError> {
        let range = self.allowed_range(slot, bounds, 0)?;
        let length = self.size(range, follows_step);
        self.check_room_for(length as u64)?;
        Ok(length)
    }

    fn size(&mut self, range: RangeInclusive<i64>, follows_step: bool) -> i64 {
        if follows_step {
            self.rng.size_at_step(range, self.draw.step, self.draw.steps)
        } else {
            self.rng.log_uniform(range)
        }
    }

    /// The values, from `floor` up, that the field in `slot` may take in this test.
    fn allowed_range(
        &self,
        slot: usize,
        bounds: &Bounds,
        floor: i64,
    ) -> Result<RangeInclusive<i64>, DrawError> {
        let (mut least, mut most) = bounds.evaluate(&self.slots).into_inner();
        if self.draw.tiny {
            let nearest_to_zero = 0.clamp(least.min(most), most);
            least = least.max(nearest_to_zero.saturating_sub(9));
            most = most.min(nearest_to_zero.saturating_add(7));
        }
        let range = least.max(floor)..=most;
        if range.is_empty() { Err(DrawError::EmptyRange(slot)) } else { Ok(range) }
    }

    fn check_room_for(&self, more_bytes: u64) -> Result<(), DrawError> {
        if self.out.len() as u64 + more_bytes > LARGEST_TEST.0 {
            return Err(DrawError::TooLarge);
        }
        Ok(())
    }
}
