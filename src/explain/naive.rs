//! Brute force: every shift in turn, compared from the left.

use super::{Alignment, Goal, Method, Reason, Step, Trace, slide};

pub fn naive<'a>(text: &'a [char], pattern: &'a [char], goal: Goal) -> Trace<'a> {
    let steps = slide(text, pattern, |at| {
        let alignment = Alignment::rightwards(text, pattern, at, 0);
        let (reason, shift) = match alignment.mismatch {
            Some(_) => (Reason::Next, Some(1)),
            None => goal.after_match(1),
        };
        (Step { alignment, reason }, shift)
    });
    Trace { text, pattern, method: Method::Naive, steps }
}
