//! Finds the loop or the call that a program does not get out of.

use std::collections::BTreeSet;

use super::loops::loops;
use crate::feedback::profile::{self, Profile, Sample};
use crate::judging::crash::{Crash, SourceLine};
use crate::support::units::Size;
use crate::toolchain::Source;

/// No recursion on a small input needs a stack this deep.
const RUNAWAY_STACK: Size = Size::mib(1);
const RUNAWAY_CALLS: usize = 8;

/// `profile` must be of a run on a small input, without optimisation, that was stopped.
pub fn locate(profile: &Profile, source: &Source) -> Option<Crash> {
    if let Some(call) = runaway_recursion(profile) {
        let cause = "This call is made again and again, ever deeper. \
                     Does every call come closer to a case that returns?";
        return call.at_fault(source, cause);
    }
    let samples = profile.settled();
    if let Some(start) = loop_around(&samples, source) {
        let cause = "It is still going round this loop when it is stopped. \
                     Does every way through the loop bring it closer to its end?";
        return start.at_fault(source, cause);
    }
    let hot = profile::hottest(&samples)?;
    let cause = if hot.is_mostly(|sample| sample.recursive_call(2).is_some()) {
        "It is still at work in this recursion when it is stopped. \
         If a function is called again with the same arguments, keep its answers in a table."
    } else {
        "It keeps coming back to this line until it is stopped."
    };
    hot.line.at_fault(source, cause)
}

/// The call by which a function calls itself, if that has made the stack deep.
pub fn runaway_recursion<'a>(profile: &Profile<'a>) -> Option<SourceLine<'a>> {
    profile.deepest().filter(|sample| sample.stack >= RUNAWAY_STACK)?.recursive_call(RUNAWAY_CALLS)
}

/// The first line of the smallest loop that every sample is inside.
///
/// The calls that all the stacks share were never returned from. The loop is in the last function
/// that they lead to, around all the lines seen there; or else around one of the calls.
fn loop_around<'a>(samples: &[&Sample<'a>], source: &Source) -> Option<SourceLine<'a>> {
    if samples.iter().any(|sample| !sample.is_whole) {
        return None;
    }
    let stacks = samples.iter().filter(|sample| !sample.lines.is_empty());
    let lines_at = |depth: usize| -> Option<BTreeSet<_>> {
        stacks.clone().map(|sample| sample.lines.iter().rev().nth(depth).copied()).collect()
    };
    let mut levels = Vec::new();
    while let Some(lines) = lines_at(levels.len()) {
        let is_shared = lines.len() == 1;
        levels.push(lines);
        if !is_shared {
            break;
        }
    }
    levels.iter().rev().find_map(|lines| smallest_loop(lines, source))
}

fn smallest_loop<'a>(lines: &BTreeSet<SourceLine<'a>>, source: &Source) -> Option<SourceLine<'a>> {
    let (first, last) = (lines.first()?, lines.last()?);
    let text = source.files().get(first.file).filter(|_| first.file == last.file)?;
    let mut all = loops(text, source.language.syntax()).into_iter();
    let around =
        all.rfind(|lines| lines.contains(&first.number) && lines.contains(&last.number))?;
    Some(SourceLine { number: *around.start(), ..*first })
}
