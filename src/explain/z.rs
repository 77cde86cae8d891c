//! The Z algorithm: inside the rightmost copy of a prefix, earlier answers save comparisons.

use super::{Alignment, Method, Reason, Step, Trace, ZBox};

pub fn z(string: &[char]) -> Trace<'_> {
    let mut z = vec![string.len()];
    let mut steps = Vec::new();
    // The Z-box that reaches furthest is `string[left..right]`.
    let (mut left, mut right) = (0, 0);
    for i in 1..string.len() {
        let inside = (i < right).then(|| ZBox { left, right, mirrored: z[i - left] });
        let known = inside.as_ref().map_or(0, |inside| inside.mirrored.min(right - i));
        let alignment = Alignment::rightwards(string, string, i, known);
        let length = alignment.matched();
        if i + length > right {
            (left, right) = (i, i + length);
        }
        z.push(length);
        steps.push(Step { alignment, reason: Reason::Prefix { length, inside } });
    }
    Trace { text: string, pattern: string, method: Method::Z { z }, steps }
}
