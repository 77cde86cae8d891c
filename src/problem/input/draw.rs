//! Draws a random test from the description. What a seed gives is part of every
//! problem that uses `random`, so it must not change.

use std::ops::{Range, RangeInclusive};

use super::bound::Bounds;
use super::rng::SeededRng;
use super::{Alphabet, Description, Field, Kind, ends_line};
use crate::problem::LARGEST_TEST;

/// Earlier values can leave a later field no choice; the draw then starts again.
const ATTEMPTS: usize = 200;

/// One test of a batch, in which sizes grow with the step.
#[derive(Clone, Debug, Hash)]
pub struct Draw {
    pub seed: String,
    pub step: u32,
    pub steps: u32,
    /// Sizes and numbers stay near their least, as in a sample.
    pub tiny: bool,
}

enum Stuck {
    NoChoice(usize),
    TooLarge,
}

impl Description {
    pub fn draw(&self, draw: &Draw) -> Result<Vec<u8>, String> {
        let mut drawer = Drawer {
            description: self,
            draw,
            rng: SeededRng::new(&draw.seed),
            slots: vec![0; self.names.len()],
            out: Vec::new(),
            first_string: None,
            growing: true,
        };
        let mut stuck = 0;
        for attempt in 0..ATTEMPTS {
            (drawer.out, drawer.first_string, drawer.growing) = (Vec::new(), None, attempt == 0);
            match drawer.fields(&self.fields) {
                Ok(()) => return Ok(drawer.out),
                Err(Stuck::NoChoice(slot)) => stuck = slot,
                Err(Stuck::TooLarge) => return Err(format!("it would be over {LARGEST_TEST}")),
            }
        }
        Err(format!("no value of `{}` fits its bounds", self.names[stuck]))
    }

    /// Whether an integer gives the length of a later field.
    pub(super) fn is_size(&self, slot: usize) -> bool {
        fn among(fields: &[Field], slot: usize) -> bool {
            fields.iter().any(|field| match &field.kind {
                Kind::Integer { .. } => false,
                Kind::String { length, .. } | Kind::List { length, .. } => length.mentions(slot),
                Kind::Lines { length, fields } => length.mentions(slot) || among(fields, slot),
            })
        }
        among(&self.fields, slot)
    }
}

struct Drawer<'a> {
    description: &'a Description,
    draw: &'a Draw,
    rng: SeededRng,
    slots: Vec<i64>,
    out: Vec<u8>,
    /// Where it is in `out`.
    first_string: Option<Range<usize>>,
    /// Sizes follow the step; otherwise they are of any magnitude.
    growing: bool,
}

impl Drawer<'_> {
    fn fields(&mut self, fields: &[Field]) -> Result<(), Stuck> {
        for (index, field) in fields.iter().enumerate() {
            self.slots[field.slot] = self.field(field)?;
            if !matches!(field.kind, Kind::Lines { .. }) {
                self.out.push(if ends_line(fields, index) { b'\n' } else { b' ' });
            }
        }
        Ok(())
    }

    /// Returns the field's value, or its length.
    fn field(&mut self, field: &Field) -> Result<i64, Stuck> {
        let slot = field.slot;
        match &field.kind {
            Kind::Integer { range } => {
                let range = self.choices(slot, range, i64::MIN)?;
                let is_size = self.description.is_size(slot);
                let value =
                    if is_size { self.size(range, self.growing) } else { self.number(range) };
                self.out.extend(value.to_string().bytes());
                Ok(value)
            }
            Kind::String { length, alphabet } => {
                // A second string as long as the first would never be found in it.
                let length =
                    self.length(slot, length, self.growing && self.first_string.is_none())?;
                self.string(length as usize, *alphabet);
                Ok(length)
            }
            Kind::List { length, range } => {
                let length = self.length(slot, length, self.growing)?;
                for index in 0..length {
                    let value =
                        self.choices(slot, range, i64::MIN).map(|range| self.number(range))?;
                    self.out.extend((index > 0).then_some(b' '));
                    self.out.extend(value.to_string().bytes());
                    self.room_for(0)?;
                }
                Ok(length)
            }
            Kind::Lines { length, fields } => {
                let length = self.length(slot, length, self.growing)?;
                let growing = std::mem::replace(&mut self.growing, false);
                for _ in 0..length {
                    self.fields(fields)?;
                    self.room_for(0)?;
                }
                self.growing = growing;
                Ok(length)
            }
        }
    }

    fn string(&mut self, length: usize, alphabet: Alphabet) {
        let (start, letters) = (self.out.len(), alphabet.letters());
        let source =
            self.first_string.clone().filter(|source| source.len() >= length && length > 0);
        if let Some(source) = source.filter(|_| !self.rng.one_in(4)) {
            let from = source.start + self.rng.below(source.len() - length + 1);
            self.out.extend_from_within(from..from + length);
            // A near miss tests a search as hard as a hit does.
            if self.rng.one_in(4) {
                self.out[start + self.rng.below(length)] = 0;
            }
        }
        self.out.resize(start + length, 0);
        for byte in self.out[start..].iter_mut().filter(|byte| !alphabet.contains(**byte)) {
            *byte = letters[self.rng.below(letters.len())];
        }
        self.first_string.get_or_insert(start..start + length);
    }

    fn number(&mut self, range: RangeInclusive<i64>) -> i64 {
        match self.rng.below(20) {
            0 => *range.start(),
            1 => *range.end(),
            2..6 if *range.start() >= 0 => self.rng.magnitude(range),
            _ => self.rng.uniform(range),
        }
    }

    fn length(&mut self, slot: usize, bounds: &Bounds, growing: bool) -> Result<i64, Stuck> {
        let length = self.choices(slot, bounds, 0).map(|range| self.size(range, growing))?;
        self.room_for(length as u64).map(|()| length)
    }

    fn size(&mut self, range: RangeInclusive<i64>, growing: bool) -> i64 {
        if growing {
            self.rng.growing(range, self.draw.step, self.draw.steps)
        } else {
            self.rng.magnitude(range)
        }
    }

    fn choices(
        &self,
        slot: usize,
        bounds: &Bounds,
        floor: i64,
    ) -> Result<RangeInclusive<i64>, Stuck> {
        let (least, most) = bounds.given(&self.slots).into_inner();
        let near = 0.clamp(least.min(most), most);
        let (least, most) = match self.draw.tiny {
            true => (least.max(near.saturating_sub(9)), most.min(near.saturating_add(7))),
            false => (least, most),
        };
        Some(least.max(floor)..=most).filter(|range| !range.is_empty()).ok_or(Stuck::NoChoice(slot))
    }

    fn room_for(&self, more: u64) -> Result<(), Stuck> {
        if self.out.len() as u64 + more > LARGEST_TEST.0 { Err(Stuck::TooLarge) } else { Ok(()) }
    }
}
