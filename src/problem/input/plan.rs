//! Looks ahead while an input is being made, so that each value leaves a way to finish it: enough
//! edges to connect the vertices, enough numbers for a distinct list, room within a total.
//!
//! Random tests are made with this, so what it allows must not change.

use std::ops::RangeInclusive;

use super::graph::MOST_VERTICES;
use super::{Block, Bound, Description, Field, Kind};

/// What the measure of a field is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A number that decides the size of nothing.
    Value,
    Size,
    /// The rows or the columns of a grid.
    Side,
    /// The number of cases.
    Cases,
}

/// The field to be made, the fields after it in its block, and what they may add to the totals.
#[derive(Clone, Copy)]
pub struct Ahead<'a> {
    pub fields: &'a [Field],
    pub shares: &'a [Share<'a>],
}

/// The most that one repeat of a block may add to a total.
pub struct Share<'a> {
    term: &'a Bound,
    most: i64,
}

/// What is left of a block's totals.
pub struct Budget<'a> {
    block: &'a Block,
    left: Vec<i64>,
    repeats_left: i64,
}

pub struct Plan {
    /// The measures of the fields made so far. Looking ahead overwrites those of later fields.
    pub slots: Vec<i64>,
    roles: Vec<Role>,
    looks_ahead: bool,
}

impl<'a> Ahead<'a> {
    pub fn field(self) -> &'a Field {
        &self.fields[0]
    }
}

impl<'a> Budget<'a> {
    pub fn new(block: &'a Block, repeats: i64, slots: &[i64]) -> Self {
        let left = block.totals.iter().map(|total| total.most.value(slots)).collect();
        Self { block, left, repeats_left: repeats }
    }

    /// The next repeat's even share of each total.
    pub fn shares(&self) -> Vec<Share<'a>> {
        let terms = self.block.totals.iter().map(|total| &total.term);
        let share = |(term, left)| Share { term, most: left / self.repeats_left.max(1) };
        terms.zip(self.left.iter().copied()).map(share).collect()
    }

    /// Counts a repeat with these measures. Returns false if it goes over a total.
    pub fn spend(&mut self, slots: &[i64]) -> bool {
        self.repeats_left -= 1;
        for (total, left) in self.block.totals.iter().zip(&mut self.left) {
            *left = left.saturating_sub(total.term.value(slots));
        }
        self.left.iter().all(|&left| left >= 0)
    }
}

impl Plan {
    /// The plan looks ahead only if some field has a rule beyond its bounds. Other descriptions
    /// are met by trying again, and their random tests depend on that.
    pub fn new(description: &Description) -> Self {
        let kinds = description.kinds();
        let has_rules = |kind: &&Kind| match kind {
            Kind::Number(_) | Kind::String { .. } => false,
            Kind::List { order, .. } => !order.is_free(),
            Kind::Block(block) => block.is_cases || !block.totals.is_empty(),
            Kind::Permutation { .. } | Kind::Graph(_) | Kind::Grid(_) => true,
        };
        Self {
            slots: description.empty_slots(),
            roles: (0..kinds.len()).map(|slot| role_of(slot, &kinds)).collect(),
            looks_ahead: kinds.iter().any(has_rules),
        }
    }

    pub fn always_looking_ahead(description: &Description) -> Self {
        Self { looks_ahead: true, ..Self::new(description) }
    }

    pub fn role(&self, slot: usize) -> Role {
        self.roles[slot]
    }

    /// The measures that the next field may have. Those that leave a way to finish are taken to be
    /// one stretch. If none is found, the field's own bounds stand.
    pub fn allowed(&mut self, ahead: Ahead) -> RangeInclusive<i64> {
        let own = self.own_range(ahead.field());
        if !self.looks_ahead || own.start() >= own.end() {
            return own;
        }
        let (least, most) = (self.least_measure(ahead.fields), *own.end());
        let mut can_finish = |measure| {
            [false, true].into_iter().any(|generous| self.can_finish(ahead, measure, generous))
        };
        let steps = (0..64).map(|power| least.saturating_add_unsigned((1 << power) - 1));
        let mut tries = steps.take_while(|&measure| measure < most).chain([most]);
        let Some(good) = tries.find(|&measure| can_finish(measure)) else { return own };
        furthest(good, least, &mut can_finish)..=furthest(good, most, &mut can_finish)
    }

    /// If the next field gives a number of cases: how many of the largest size fit in the totals.
    pub fn largest_cases_that_fit(&mut self, ahead: Ahead) -> i64 {
        let cases = ahead.fields.iter().find_map(|field| match &field.kind {
            Kind::Block(block) if block.is_cases => Some(block),
            _ => None,
        });
        let Some(block) = cases else { return i64::MAX };
        for field in &block.fields {
            self.slots[field.slot] = *self.own_range(field).end();
        }
        let counts = (block.totals.iter())
            .map(|total| total.most.value(&self.slots) / total.term.value(&self.slots).max(1));
        counts.min().map_or(i64::MAX, |count| count.max(1))
    }

    fn own_range(&self, field: &Field) -> RangeInclusive<i64> {
        let (least, most) = field.kind.measure().evaluate(&self.slots).into_inner();
        let floor = if field.kind.length().is_some() { 0 } else { i64::MIN };
        least.max(floor)..=most
    }

    /// The least measure of the first of `fields` that its bounds and the later graphs allow.
    fn least_measure(&self, fields: &[Field]) -> i64 {
        let slot = fields[0].slot;
        let (mut least, most) = self.own_range(&fields[0]).into_inner();
        let is_known = |bound: &Bound| !(slot..self.slots.len()).any(|later| bound.mentions(later));
        for field in &fields[1..] {
            let Kind::Graph(rules) = &field.kind else { continue };
            let [vertices, edges] = [&rules.vertices, &rules.edges];
            if edges.exact_slot() == Some(slot) && is_known(&vertices.least) {
                least = least.max(*rules.edge_counts(vertices.exact_value(&self.slots)).start());
            } else if vertices.exact_slot() == Some(slot) && is_known(&edges.least) {
                let edges = edges.exact_value(&self.slots);
                let has_room = |vertices| *rules.edge_counts(vertices).end() >= edges;
                least = least.max(furthest(MOST_VERTICES, 0, has_room));
            }
        }
        least.min(most)
    }

    /// Whether the fields ahead can be made if the first has this measure and the later sizes are
    /// their least. Later values are their most if `generous`, and else their least.
    fn can_finish(&mut self, ahead: Ahead, measure: i64, generous: bool) -> bool {
        let is_for_value = self.role(ahead.field().slot) == Role::Value;
        for (index, field) in ahead.fields.iter().enumerate() {
            let own = self.own_range(field);
            let is_value = self.role(field.slot) == Role::Value;
            // A larger size may give a value the room that it lacks with the least.
            if own.is_empty() && (is_for_value || !is_value) {
                return false;
            }
            self.slots[field.slot] = match index {
                0 => measure,
                _ if is_value && generous => *own.end(),
                _ => self.least_measure(&ahead.fields[index..]),
            };
            if !self.can_make(field, generous) {
                return false;
            }
        }
        ahead.shares.iter().all(|share| share.term.value(&self.slots) <= share.most)
    }

    /// Whether the field's rules allow the measure that is in its slot.
    fn can_make(&mut self, field: &Field, generous: bool) -> bool {
        let length = self.slots[field.slot];
        match &field.kind {
            Kind::List { items, order, .. } => {
                order.has_room(length, &items.range.evaluate(&self.slots))
            }
            Kind::Graph(rules) => {
                rules.edge_counts(rules.vertices.exact_value(&self.slots)).contains(&length)
            }
            Kind::Block(block) if length > 0 => {
                let shares = Budget::new(block, length, &self.slots).shares();
                let inside = Ahead { fields: &block.fields, shares: &shares };
                let first = self.allowed(inside);
                !first.is_empty() && self.can_finish(inside, *first.start(), generous)
            }
            _ => true,
        }
    }
}

fn role_of(slot: usize, kinds: &[&Kind]) -> Role {
    let is_cases = |kind: &Kind| matches!(kind, Kind::Block(block) if block.is_cases);
    let sized = || kinds.iter().filter(|kind| kind.dimensions().any(|size| size.mentions(slot)));
    let is_in_total = |kind: &&Kind| match kind {
        Kind::Block(block) => block.totals.iter().any(|total| total.term.mentions(slot)),
        _ => false,
    };
    if is_cases(kinds[slot]) || sized().any(|kind| is_cases(kind)) {
        Role::Cases
    } else if sized().any(|kind| matches!(kind, Kind::Grid(_))) {
        Role::Side
    } else if kinds[slot].length().is_some() || sized().count() > 0 || kinds.iter().any(is_in_total)
    {
        Role::Size
    } else {
        Role::Value
    }
}

/// The last number that `is_good` on the way from `good`, which is, to `limit`.
fn furthest(mut good: i64, limit: i64, mut is_good: impl FnMut(i64) -> bool) -> i64 {
    if good == limit || is_good(limit) {
        return limit;
    }
    let mut bad = limit;
    while good.abs_diff(bad) > 1 {
        let middle = good.midpoint(bad);
        *(if is_good(middle) { &mut good } else { &mut bad }) = middle;
    }
    good
}
