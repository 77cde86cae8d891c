//! Draws a random test from the description. What a seed gives is part of every problem that uses
//! `random`, so neither the calls to the generator nor their order may change.

use std::ops::{Range, RangeInclusive};

use super::graph::{GraphRules, Shape, Style};
use super::grid::{Cells, GridRules};
use super::plan::{Ahead, Budget, Plan, Role, Share};
use super::rng::SeededRng;
use super::sequence::permutation;
use super::{Alphabet, Block, Description, Field, Kind, Numbers, Order, separator_after};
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
            draw,
            rng: SeededRng::new(&draw.seed),
            plan: Plan::new(self),
            out: Vec::new(),
            first_string: None,
            sizes_follow_step: true,
            has_graph: false,
        };
        let mut failed_slot = 0;
        for _ in 0..ATTEMPTS {
            match sampler.fields(&self.fields, &[]) {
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
    draw: &'a Draw,
    rng: SeededRng,
    plan: Plan,
    out: Vec<u8>,
    /// Where the first string of the test, or of the case, is in `out`. Later strings are often
    /// cut from it.
    first_string: Option<Range<usize>>,
    /// If false, sizes are of any magnitude.
    sizes_follow_step: bool,
    /// Whether a graph has been drawn. The step decides only the shape of the first.
    has_graph: bool,
}

impl Sampler<'_> {
    /// Prepares another attempt, with free sizes since the step's own may be what failed.
    fn start_again(&mut self) {
        self.out.clear();
        self.first_string = None;
        self.sizes_follow_step = false;
    }

    fn fields(&mut self, fields: &[Field], shares: &[Share]) -> Result<(), DrawError> {
        for (index, field) in fields.iter().enumerate() {
            self.plan.slots[field.slot] = self.field(Ahead { fields: &fields[index..], shares })?;
            self.out.extend(separator_after(fields, index));
        }
        Ok(())
    }

    /// Writes the next field, and returns its measure.
    fn field(&mut self, ahead: Ahead) -> Result<i64, DrawError> {
        let Field { slot, ref kind, .. } = *ahead.field();
        let measure = self.measure(ahead)?;
        let length = measure as usize;
        if kind.length().is_some() {
            self.check_room_for(measure as u64)?;
        }
        match kind {
            Kind::Number(numbers) => numbers.write(measure, &mut self.out),
            Kind::String { alphabet, .. } => self.string(length, *alphabet),
            Kind::List { items, order, .. } if order.is_free() => {
                self.free_list(slot, length, items)?;
            }
            Kind::List { items, order, .. } => self.ordered_list(slot, length, items, *order)?,
            Kind::Permutation { first, .. } => {
                let items = permutation(length, *first, &mut self.rng);
                Numbers::any_integer().write_all(&items, &mut self.out);
            }
            Kind::Block(block) => self.block(slot, measure, block)?,
            Kind::Graph(rules) => self.graph(slot, length, rules)?,
            Kind::Grid(rules) => self.grid(slot, length, rules)?,
        }
        self.check_room_for(0)?;
        Ok(measure)
    }

    /// Chooses the value or the length of the next field.
    fn measure(&mut self, ahead: Ahead) -> Result<i64, DrawError> {
        let Field { slot, ref kind, .. } = *ahead.field();
        let allowed = self.plan.allowed(ahead);
        let unit = if let Kind::Number(numbers) = kind { numbers.unit() } else { 1 };
        let range = self.usable(slot, allowed, unit)?;
        // A second string as long as the first would never be found in it.
        let is_later_string = matches!(kind, Kind::String { .. }) && self.first_string.is_some();
        Ok(match self.plan.role(slot) {
            Role::Value => self.number(range),
            _ if is_later_string || !self.sizes_follow_step => self.rng.log_uniform(range),
            Role::Cases => self.case_count(ahead, range),
            Role::Size | Role::Side => {
                self.rng.size_at_step(range, self.draw.step, self.draw.steps)
            }
        })
    }

    /// The last test of a batch has cases as large as they can be, and the one before it as many
    /// as there can be. Earlier tests take turns at few and many.
    fn case_count(&mut self, ahead: Ahead, range: RangeInclusive<i64>) -> i64 {
        let (least, most) = range.clone().into_inner();
        match self.draw.steps - self.draw.step {
            0 if self.draw.tiny => 3.clamp(least, most),
            0 => self.plan.largest_cases_that_fit(ahead).clamp(least, most),
            1 => most,
            left if left % 2 == 0 => self.rng.uniform(1..=4).clamp(least, most),
            _ => self.rng.size_at_step(range, self.draw.step, self.draw.steps),
        }
    }

    fn free_list(&mut self, slot: usize, length: usize, items: &Numbers) -> Result<(), DrawError> {
        for index in 0..length {
            let range = self.range_of(slot, items)?;
            let value = self.number(range);
            if index > 0 {
                self.out.push(b' ');
            }
            items.write(value, &mut self.out);
            self.check_room_for(0)?;
        }
        Ok(())
    }

    fn ordered_list(
        &mut self,
        slot: usize,
        length: usize,
        items: &Numbers,
        order: Order,
    ) -> Result<(), DrawError> {
        let mut values = self.numbers(slot, length, items)?;
        if !order.arrange(&mut values, items.range.evaluate(&self.plan.slots)) {
            return Err(DrawError::EmptyRange(slot));
        }
        items.write_all(&values, &mut self.out);
        Ok(())
    }

    fn block(&mut self, slot: usize, count: i64, block: &Block) -> Result<(), DrawError> {
        // Only the number of lines follows the step, and not the sizes within them.
        let outer_setting = self.sizes_follow_step;
        self.sizes_follow_step &= block.is_cases;
        let mut budget = Budget::new(block, count, &self.plan.slots);
        for _ in 0..count {
            if block.is_cases {
                self.first_string = None;
            }
            self.fields(&block.fields, &budget.shares())?;
            if !budget.spend(&self.plan.slots) {
                return Err(DrawError::EmptyRange(slot));
            }
            self.check_room_for(0)?;
        }
        self.sizes_follow_step = outer_setting;
        Ok(())
    }

    fn graph(&mut self, slot: usize, edges: usize, rules: &GraphRules) -> Result<(), DrawError> {
        self.check_room_for(4 * edges as u64)?;
        let mut style = Style::random(&mut self.rng);
        if !std::mem::replace(&mut self.has_graph, true) && !self.draw.tiny {
            let steps_left = (self.draw.steps - self.draw.step) as usize;
            style.shape = Shape::ALL[steps_left % Shape::ALL.len()];
        }
        style.shape = rules.shape.unwrap_or(style.shape);
        let vertices = rules.vertices.exact_value(&self.plan.slots);
        let graph = rules.build(vertices, edges, style, &mut self.rng);
        let mut graph = graph.ok_or(DrawError::EmptyRange(slot))?;
        if let Some(weight) = &rules.weight {
            graph.set_weights(self.numbers(slot, edges, weight)?);
        }
        rules.write(&graph, &mut self.out);
        Ok(())
    }

    fn grid(&mut self, slot: usize, rows: usize, rules: &GridRules) -> Result<(), DrawError> {
        let columns = usize::try_from(rules.columns.exact_value(&self.plan.slots));
        let columns = columns.map_err(|_| DrawError::EmptyRange(slot))?;
        self.check_room_for(rows.saturating_mul(columns).min(u32::MAX as usize) as u64)?;
        let mut grid = match &rules.cells {
            Cells::Letters(_) => rules.random_letters(rows, columns, &mut self.rng),
            Cells::Numbers(numbers) => {
                (0..rows).map(|_| self.numbers(slot, columns, numbers)).collect::<Result<_, _>>()?
            }
        };
        if !rules.place_once(&mut grid) {
            return Err(DrawError::EmptyRange(slot));
        }
        rules.write(&grid, &mut self.out);
        Ok(())
    }

    /// One time in four the numbers have only a few values, so that there are ties.
    fn numbers(
        &mut self,
        slot: usize,
        count: usize,
        numbers: &Numbers,
    ) -> Result<Vec<i64>, DrawError> {
        if count == 0 {
            return Ok(Vec::new());
        }
        let range = self.range_of(slot, numbers)?;
        if self.rng.one_in(4) {
            let few: Vec<_> = (0..=self.rng.below(3)).map(|_| self.number(range.clone())).collect();
            return Ok((0..count).map(|_| self.rng.pick(&few)).collect());
        }
        Ok((0..count).map(|_| self.number(range.clone())).collect())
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

    fn range_of(&self, slot: usize, numbers: &Numbers) -> Result<RangeInclusive<i64>, DrawError> {
        self.usable(slot, numbers.range.evaluate(&self.plan.slots), numbers.unit())
    }

    /// The part of `allowed` that the field in `slot` may use in this test. `unit` stands for 1.
    fn usable(
        &self,
        slot: usize,
        allowed: RangeInclusive<i64>,
        unit: i64,
    ) -> Result<RangeInclusive<i64>, DrawError> {
        let (mut least, mut most) = allowed.into_inner();
        if self.draw.tiny {
            let nearest_to_zero = 0.clamp(least.min(most), most);
            least = least.max(nearest_to_zero.saturating_sub(9 * unit));
            most = most.min(nearest_to_zero.saturating_add(7 * unit));
        }
        if least > most { Err(DrawError::EmptyRange(slot)) } else { Ok(least..=most) }
    }

    fn check_room_for(&self, more_bytes: u64) -> Result<(), DrawError> {
        if self.out.len() as u64 + more_bytes > LARGEST_TEST.0 {
            return Err(DrawError::TooLarge);
        }
        Ok(())
    }
}
