//! Runs a solution on one input of the student's own.

use super::report::{Compilation, Report};
use super::run::{RunMode, TestRun};
use super::suite::Invalid;
use super::{Suite, score};
use crate::problem::{Points, Verdict};
use crate::support::content::{CHUNK, Content};
use crate::support::error::{Error, IoContext, Place, Result};
use crate::support::text;
use crate::toolchain::Source;

/// The report has one test and no points. `name` stands for the input in an error.
pub fn try_input(suite: &Suite, source: &Source, input: &Content, name: &str) -> Result<Report> {
    let problem = &suite.problem;
    let mut report = Report::new(problem, &source.language.id);
    (report.groups, report.notes, report.max_score) = (Vec::new(), Vec::new(), Points::ZERO);
    report.tests.truncate(1);
    report
        .tests
        .iter_mut()
        .for_each(|test| (test.name, test.group) = ("input".into(), "input".into()));

    let attempt = |mut report: Report| {
        let groups = match suite.groups_for(input)? {
            Ok(groups) => groups,
            Err(Invalid { line, cause }) => {
                let error =
                    Error::input(format!("this is not an input of {}: {cause}", problem.id));
                return Ok(Err(error
                    .at(Place::new(name, line))
                    .remedy(format!("`judge show {}` gives the format", problem.id))));
            }
        };
        let build = suite.builder.build(source)?;
        let Some(program) = build.program else {
            return Ok(Ok(report.not_compiled(build.message)));
        };
        report.compile = Compilation { ok: true, message: build.message };

        let no_answer = match (problem.feedback.input, suite.can_answer()) {
            (false, _) => Some("this problem has that switched off"),
            (_, false) => Some(suite.why_no_answer()),
            (true, true) => None,
        };
        let (mut test, mode) = match no_answer {
            None => (suite.answered("input", groups[0], input.clone())?, RunMode::Graded),
            Some(_) => (suite.unanswered("input", groups[0], input.clone())?, RunMode::Timed),
        };
        let (mut run, mut output) = suite.run(&program, &test, mode)?;
        for &group in &groups[1..] {
            if run.verdict == Verdict::Accepted && no_answer.is_none() {
                test.group = group;
                (run, output) = suite.run(&program, &test, mode)?;
            }
        }
        if groups.len() > 1 && run.verdict == Verdict::WrongAnswer {
            report.notes.push(format!(
                "It fails by the rules of group {}.",
                problem.groups[test.group].name
            ));
        }
        if let Some(why) =
            no_answer.filter(|_| matches!(run.verdict, Verdict::Accepted | Verdict::WrongAnswer))
        {
            run = TestRun {
                verdict: Verdict::Skipped,
                message: String::new(),
                evidence: None,
                ..run
            };
            report.notes.push(format!("The output was not checked: {why}."));
        }
        let output = text::visible(output.slice(0, CHUNK).doing("read the output")?);
        report.output = problem.interactor.is_none().then_some(output);
        if no_answer.is_none() {
            report.dialogue =
                suite.dialogue(&program, &test, problem.limits.time, (run.verdict, &run.message));
        }
        (report.verdict, report.score) = (run.verdict, Some(Points::ZERO));
        score::record(&mut report.tests[0], run);
        Ok(Ok(report))
    };
    attempt(report.clone()).unwrap_or_else(|error: Error| Ok(report.failed(&error)))
}
