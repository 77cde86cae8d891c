//! Lists the edits that may make an input simpler, the boldest first.

use std::cmp::Reverse;
use std::ops::Range;

use super::edit::{Edit, ValuePath};
use crate::problem::input::graph::Removal;
use crate::problem::input::grid::Cells;
use crate::problem::input::value::Value;
use crate::problem::input::{Alphabet, Field, Kind};

/// At most this many items of a field are edited one by one. Others are only removed in bulk.
const MOST_EDITED_ITEMS: usize = 256;
/// In a field of up to this many items, a removal is tried from every position.
const SHORT_FIELD: usize = 32;
/// Once there are this many edits, no further repeat of a block gets any of its own.
const MOST_EDITS: usize = 50_000;

/// The edits to try: removals with the largest first, and then the finer changes.
pub fn edits(fields: &[Field], values: &[Value]) -> Vec<Edit> {
    let finer = vec![Edit::TrimAll { front: true }, Edit::TrimAll { front: false }];
    let mut proposals = Proposals { removals: Vec::new(), finer };
    proposals.add_fields(fields, values, &[]);
    proposals.removals.sort_by_key(|(size, _)| Reverse(*size));
    proposals.removals.into_iter().map(|(_, edit)| edit).chain(proposals.finer).collect()
}

struct Proposals {
    /// Each with about how many items it removes.
    removals: Vec<(usize, Edit)>,
    finer: Vec<Edit>,
}

impl Proposals {
    fn add_fields(&mut self, fields: &[Field], values: &[Value], within: &[(usize, usize)]) {
        for (index, (field, value)) in fields.iter().zip(values).enumerate() {
            let path = ValuePath { within: within.to_vec(), field: index };
            match value {
                Value::Number(count) => self.add_joint_removals(&path, fields, *count),
                _ => self.add_removals(&path, &field.kind, value),
            }
            self.add_finer(&path, &field.kind, value);
            let (Kind::Block(block), Value::Block(repeats)) = (&field.kind, value) else {
                continue;
            };
            for (repeat, values) in repeats.iter().enumerate().take(MOST_EDITED_ITEMS) {
                if self.removals.len() + self.finer.len() < MOST_EDITS {
                    self.add_fields(&block.fields, values, &[within, &[(index, repeat)]].concat());
                }
            }
        }
    }

    fn add_removals(&mut self, path: &ValuePath, kind: &Kind, value: &Value) {
        let length = value.measure() as usize;
        let item_size = match (kind, value) {
            // These only lose their edges and rows along with the count of vertices or rows.
            (Kind::Graph(rules), _) if rules.is_tree => return,
            (Kind::Grid(_), _) => return,
            (Kind::Block(block), _) if block.is_cases => value.size() / length.max(1),
            _ => 1,
        };
        for range in ranges_to_remove(length) {
            self.removals.push((range.len() * item_size, Edit::Remove(path.clone(), range)));
        }
    }

    /// Removals for a number that counts vertices, rows, columns or the items of several fields.
    fn add_joint_removals(&mut self, path: &ValuePath, fields: &[Field], count: i64) {
        let slot = Some(fields[path.field].slot);
        let counted: Vec<_> = (fields.iter().map(|field| &field.kind))
            .filter(|kind| kind.dimensions().any(|bounds| bounds.exact_slot() == slot))
            .collect();
        let may_fall_apart = |kind: &&Kind| matches!(kind, Kind::Graph(rules) if !rules.is_tree);
        let is_joint = match counted[..] {
            [] => false,
            [Kind::Graph(rules)] => rules.vertices.exact_slot() == slot,
            [Kind::Block(block)] => !block.is_cases && fields.len() > 2,
            _ => true,
        };
        for range in ranges_to_remove(if is_joint { count as usize } else { 0 }) {
            let removal = |how| (range.len(), Edit::RemoveAlong(path.clone(), range.clone(), how));
            if counted.iter().any(may_fall_apart) {
                self.removals.push(removal(Removal::Delete));
            }
            self.removals.push(removal(Removal::Merge));
        }
    }

    fn add_finer(&mut self, path: &ValuePath, kind: &Kind, value: &Value) {
        let unit = match (kind, value) {
            (Kind::String { alphabet, .. }, Value::Text(text)) => {
                if text.len() <= MOST_EDITED_ITEMS {
                    self.finer.extend(string_edits(path, text, *alphabet));
                }
                return;
            }
            (Kind::Number(numbers) | Kind::List { items: numbers, .. }, _) => numbers.unit(),
            (Kind::Graph(rules), _) => {
                self.finer.push(Edit::SortEdges(path.clone()));
                let Some(weight) = &rules.weight else { return };
                weight.unit()
            }
            (Kind::Grid(rules), _) => match &rules.cells {
                Cells::Numbers(numbers) => numbers.unit(),
                Cells::Letters(_) => {
                    let plainest = rules.common_letters()[0].into();
                    return self.set_each(path, value, |_| vec![plainest]);
                }
            },
            _ => 1,
        };
        if value.numbers().nth(1).is_some() {
            self.finer.push(Edit::Rank { path: path.clone(), unit });
        }
        self.set_each(path, value, |number| plainer_numbers(number, unit));
    }

    fn set_each(&mut self, path: &ValuePath, value: &Value, choices: impl Fn(i64) -> Vec<i64>) {
        for (position, old) in value.numbers().enumerate().take(MOST_EDITED_ITEMS) {
            let new = choices(old).into_iter().filter(|&number| number != old);
            self.finer.extend(new.map(|number| Edit::SetNumber {
                path: path.clone(),
                position,
                number,
            }));
        }
    }
}

/// Stretches of a field with `length` items: the whole, its halves, its quarters and so on, and
/// at last every size from 4 down.
fn ranges_to_remove(length: usize) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut size = length;
    while size > 0 && length / size <= MOST_EDITED_ITEMS {
        let stride = if length <= SHORT_FIELD { 1 } else { size };
        ranges.extend((0..=length - size).step_by(stride).map(|start| start..start + size));
        size = if size > 4 { size.div_ceil(2) } else { size - 1 };
    }
    ranges
}

/// Drops decimals, moves towards 0 by ever smaller steps, and lastly drops the sign. `unit` stands
/// for 1.
fn plainer_numbers(number: i64, unit: i64) -> Vec<i64> {
    // The steps are in the number's last place, so that it gains no decimals.
    let places = (0..=unit.ilog10()).rev().map(|power| 10i64.pow(power));
    let place = places.clone().find(|place| number % place == 0).unwrap_or(1);
    let rounded = places.take_while(|&coarser| coarser > place).map(|to| number / to * to);
    let steps = number / place;
    let smaller = [
        steps / 1000,
        steps / 10,
        steps / 2,
        steps - steps / 10,
        steps - steps.signum(),
        steps.saturating_abs(),
    ];
    let smaller = smaller.map(|steps| steps.saturating_mul(place));
    [0, unit].into_iter().chain(rounded).chain(smaller).collect()
}

/// Removes pieces of up to three letters, and replaces letters with the alphabet's plainest.
fn string_edits(path: &ValuePath, text: &[u8], alphabet: Alphabet) -> Vec<Edit> {
    let plainest: Vec<_> = alphabet.plainest_first().into_iter().take(3).collect();
    let pieces = (1..=3).flat_map(|size| text.windows(size));
    let mut edits: Vec<_> = pieces.map(|piece| Edit::RemoveFromAll(piece.into())).collect();
    for &letter in text {
        edits.extend(plainest.iter().map(|&plain| Edit::SwapLetters(letter, plain)));
    }
    for position in 0..text.len() {
        edits.push(Edit::SetLetter { path: path.clone(), position, letter: plainest[0] });
    }
    edits
}
