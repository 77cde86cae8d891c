//! Makes large inputs of telling shapes, for the failures that need size. They come from the
//! description alone, so they give away nothing of the hidden tests.

mod recipe;

use std::ops::RangeInclusive;

use super::graph::Style;
use super::grid::Cells;
use super::plan::{Ahead, Budget, Plan, Role, Share};
use super::rng::SeededRng;
use super::value::Value;
use super::{Block, Description, Field, Kind, Numbers};
use recipe::Recipe;

/// No field gets more letters, items or cells than this, counted over all the repeats around it.
const MOST_ITEMS: i64 = 4_000_000;

/// A length up to this is part of an input's shape, and is not scaled.
const LONGEST_UNSCALED: i64 = 16;

impl Description {
    /// The large input with this number, the most telling first, or `None` when there are no more.
    /// `fraction`, above 0 and up to 1, scales each long length to the nearest whole item.
    pub fn large(&self, number: usize, fraction: f64) -> Option<Vec<u8>> {
        let recipe = Recipe::numbered(self, number)?;
        let rngs = (0..self.names.len()).map(|slot| SeededRng::new(&format!("large {slot}")));
        let mut maker = Maker {
            recipe,
            fraction,
            plan: Plan::always_looking_ahead(self),
            full_plan: Plan::always_looking_ahead(self),
            rngs: rngs.collect(),
            full_text_length: None,
        };
        let context = Context { shares: &[], full_shares: &[], room: MOST_ITEMS, repeat: (0, 1) };
        self.write(&maker.fields(&self.fields, context)?)
    }
}

struct Maker {
    recipe: Recipe,
    fraction: f64,
    plan: Plan,
    /// The plan of the same input at full size. Each size is scaled from this one, so that a size
    /// which depends on another is not scaled twice.
    full_plan: Plan,
    /// One for each slot, so that a field starts in the same way at every scale.
    rngs: Vec<SeededRng>,
    /// The full length of the first string of the input, or of the case.
    full_text_length: Option<i64>,
}

/// What the block around some fields leaves them.
#[derive(Clone, Copy)]
struct Context<'a> {
    shares: &'a [Share<'a>],
    full_shares: &'a [Share<'a>],
    /// The most items that a field may have.
    room: i64,
    /// The index of this line or case, and how many there are.
    repeat: (usize, usize),
}

impl Maker {
    fn fields(&mut self, fields: &[Field], context: Context) -> Option<Vec<Value>> {
        let mut values = Vec::with_capacity(fields.len());
        for (index, field) in fields.iter().enumerate() {
            let (measure, full) = self.measures(&fields[index..], context)?;
            values.push(self.value(field, measure, full, context)?);
            self.plan.slots[field.slot] = measure;
            self.full_plan.slots[field.slot] = full;
        }
        Some(values)
    }

    /// The measure of the first of `fields`, and what it would be at full size.
    fn measures(&mut self, fields: &[Field], context: Context) -> Option<(i64, i64)> {
        let field = &fields[0];
        let full_ahead = Ahead { fields, shares: context.full_shares };
        let allowed = self.plan.allowed(Ahead { fields, shares: context.shares });
        let full_allowed = self.full_plan.allowed(full_ahead);
        if allowed.is_empty() {
            return None;
        }
        let wanted = match (self.plan.role(field.slot), &field.kind, self.full_text_length) {
            (Role::Value, ..) => {
                let rng = &mut self.rngs[field.slot];
                let value =
                    self.recipe.values.on_line(allowed, field.same_line, context.repeat, rng);
                return Some((value, nearest(value, &full_allowed)));
            }
            (Role::Cases, ..) if !self.recipe.has_many_cases => {
                self.full_plan.largest_cases_that_fit(full_ahead).min(LONGEST_UNSCALED)
            }
            (Role::Side, ..) => context.room.isqrt(),
            (_, Kind::String { .. }, Some(first)) => self.recipe.later_length.after(first),
            _ => context.room,
        };
        let full = nearest(wanted.min(context.room), &full_allowed);
        let scaled = match full {
            ..=LONGEST_UNSCALED => full,
            _ => ((full as f64 * self.fraction).round() as i64).max(1),
        };
        Some((nearest(scaled, &allowed), full)).filter(|(measure, _)| *measure <= 4 * MOST_ITEMS)
    }

    fn value(&mut self, field: &Field, measure: i64, full: i64, context: Context) -> Option<Value> {
        let (slot, length) = (field.slot, measure as usize);
        let Recipe { text, values, shape, pattern, is_scrambled, .. } = self.recipe;
        Some(match &field.kind {
            Kind::Number(_) => Value::Number(measure),
            Kind::String { alphabet, .. } => {
                self.full_text_length.get_or_insert(full);
                Value::Text(text.make(length, *alphabet, &mut self.rngs[slot]))
            }
            // Writing the input puts a list in its order, and turns any items into a permutation.
            Kind::List { items, .. } => Value::List(self.numbers(slot, length, items)),
            Kind::Permutation { .. } => {
                Value::List(values.list(length, 1..=measure, &mut self.rngs[slot]))
            }
            Kind::Block(block) => self.block(block, measure, full, context.room)?,
            Kind::Graph(rules) => {
                let style = Style { shape, renumbers: is_scrambled, shuffles: is_scrambled };
                let vertices = rules.vertices.exact_value(&self.plan.slots);
                let mut graph = rules.build(vertices, length, style, &mut self.rngs[slot])?;
                if let Some(weight) = &rules.weight {
                    graph.set_weights(self.numbers(slot, length, weight));
                }
                Value::Graph(graph)
            }
            Kind::Grid(rules) => {
                let columns = usize::try_from(rules.columns.exact_value(&self.plan.slots)).ok()?;
                length.checked_mul(columns).filter(|&cells| cells <= 4 * MOST_ITEMS as usize)?;
                Value::Grid(match &rules.cells {
                    Cells::Letters(_) => {
                        let mut letters = rules.common_letters();
                        letters.rotate_left(usize::from(is_scrambled));
                        pattern.fill(length, columns, &letters, &mut self.rngs[slot])
                    }
                    Cells::Numbers(numbers) => {
                        (0..length).map(|_| self.numbers(slot, columns, numbers)).collect()
                    }
                })
            }
        })
    }

    fn block(&mut self, block: &Block, count: i64, full_count: i64, room: i64) -> Option<Value> {
        let mut budget = Budget::new(block, count, &self.plan.slots);
        let full_shares = Budget::new(block, full_count, &self.full_plan.slots).shares();
        let room = (room / full_count.max(1)).max(1);
        let mut repeats = Vec::new();
        for index in 0..count as usize {
            if block.is_cases {
                self.full_text_length = None;
            }
            let (shares, repeat) = (&budget.shares(), (index, count as usize));
            let context = Context { shares, full_shares: &full_shares, room, repeat };
            repeats.push(self.fields(&block.fields, context)?);
            budget.spend(&self.plan.slots).then_some(())?;
        }
        Some(Value::Block(repeats))
    }

    fn numbers(&mut self, slot: usize, count: usize, numbers: &Numbers) -> Vec<i64> {
        let allowed = numbers.range.evaluate(&self.plan.slots);
        self.recipe.values.list(count, allowed, &mut self.rngs[slot])
    }
}

fn nearest(number: i64, allowed: &RangeInclusive<i64>) -> i64 {
    number.min(*allowed.end()).max(*allowed.start())
}
