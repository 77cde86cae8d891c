//! Runs a program on one test, and gives the verdict.

use std::io;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::data::TestData;
use super::{Evidence, Suite, cause};
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::problem::Verdict;
use crate::text;
use crate::toolchain::Program;
use crate::units::Size;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestRun {
    pub verdict: Verdict,
    pub cpu: Duration,
    pub wall: Duration,
    pub memory: Size,
    pub message: String,
    pub evidence: Option<Box<Evidence>>,
    /// Another run might well give another verdict.
    #[serde(skip)]
    pub borderline: bool,
}

impl TestRun {
    pub fn failed(error: &Error) -> Self {
        Self {
            verdict: Verdict::JudgeError,
            cpu: Duration::ZERO,
            wall: Duration::ZERO,
            memory: Size(0),
            message: error.summary(),
            evidence: None,
            borderline: true,
        }
    }
}

pub fn run_test(suite: &Suite, program: &Program, data: &TestData) -> Result<TestRun> {
    let (limits, comparison) = (suite.problem.limits, suite.problem.comparison);
    let run = suite.builder.sandbox.fairly(
        |turn| program.run(turn, &[], &data.input, limits),
        |run| run.outcome.in_doubt(limits),
    )?;
    let reading = "read a test or the output on it";
    let stderr = cause::last_words(&run.stderr).doing(reading)?;
    let (verdict, message, difference) = match cause::failure(run.outcome.end, &stderr, limits)? {
        Some((verdict, message)) => (verdict, message, None),
        None => match comparison.difference(&data.answer, &run.stdout).doing(reading)? {
            Some(found) => (Verdict::WrongAnswer, found.summary.clone(), Some(found)),
            None => (Verdict::Accepted, String::new(), None),
        },
    };
    let evidence = verdict.is_failure().then(|| {
        let input = beginning(&data.input)?;
        io::Result::Ok(Box::new(Evidence {
            input,
            input_bytes: data.input.len(),
            difference,
            stderr,
        }))
    });
    let outcome = run.outcome;
    Ok(TestRun {
        verdict,
        cpu: outcome.cpu,
        wall: outcome.wall,
        memory: outcome.memory,
        message,
        evidence: evidence.transpose().doing(reading)?,
        borderline: outcome.in_doubt(limits),
    })
}

/// The start of each of the first lines, however long they are.
fn beginning(input: &Content) -> io::Result<String> {
    const LINES: usize = 10;
    const WIDTH: usize = 72;
    let (mut kept, mut lines, mut column) = (Vec::new(), 0, 0);
    input.scan(0..Size::mib(16).0, |chunk| {
        for piece in chunk.split_inclusive(|&byte| byte == b'\n') {
            if lines > LINES {
                break;
            }
            let text = piece.strip_suffix(b"\n").unwrap_or(piece);
            // Enough bytes for one character more than fits, so that the cut shows.
            kept.extend(text.iter().take((4 * WIDTH + 4).saturating_sub(column)));
            column += text.len();
            if text.len() < piece.len() {
                kept.push(b'\n');
                (lines, column) = (lines + 1, 0);
            }
        }
        Ok(())
    })?;
    Ok(text::shorten(&text::visible(kept), LINES, WIDTH))
}
