//! Brute force: every shift in turn, compared from the left.

use super::{Alignment, Method, Reason, Step, Trace, slide};

pub fn naive<'a>(text: &'a [char], pattern: &'a [char]) -> Trace<'a> {
    let steps = slide(text, pattern, |at| {
        let alignment = Alignment::rightwards(text, pattern, at, 0);
        match alignment.mismatch {
            Some(_) => (Step { alignment, reason: Reason::Next }, Some(1)),
            None => (Step { alignment, reason: Reason::Found }, None),
        }
    });
    Trace { text, pattern, method: Method::Naive, steps }
}
