//! Runs a solution on one input, for no mark: the student's own, or a sample.

use super::report::{Compilation, Report, TestReport};
use super::suite::Suite;
use super::test_data::TestData;
use super::test_run::{RunMode, TestRun};
use super::validator::Invalid;
use super::{admission, score};
use crate::problem::{Feedback, Points, Problem, Test, Verdict};
use crate::support::content::{CHUNK, Content};
use crate::support::error::{Error, IoContext, Place, Result};
use crate::support::text;
use crate::toolchain::Source;

/// The name of the one test, and of its group.
const NAME: &str = "input";

/// The report has one test and no points. An input that is not valid is an `Err`, in which
/// `input_name` stands for it. The output is checked only if the problem and `allowed` both let it.
pub fn try_input(
    suite: &Suite,
    source: &Source,
    input: &Content,
    input_name: &str,
    allowed: Feedback,
) -> Result<Report> {
    let mut blank = blank_report(suite, source, NAME, NAME);
    if let Some(sample) = lending_sample(suite.problem) {
        blank.notes.push(format!("It ran with the arguments and files of {}.", sample.name));
    }
    let report = match suite.validator.groups_for(input) {
        Ok(Ok(groups)) => {
            let why_unchecked = why_unchecked(suite, allowed);
            let test = || match why_unchecked {
                None => suite.tests.with_answer(NAME, groups[0], input.clone()),
                Some(_) => own_test(suite, input).map(|test| TestData { group: groups[0], ..test }),
            };
            run(suite, source, test, &groups, why_unchecked, blank.clone())
        }
        Ok(Err(Invalid { line, cause })) => {
            let id = &suite.problem.id;
            return Err(Error::input(format!("this is not an input of {id}: {cause}"))
                .at(Place::new(input_name, line))
                .remedy(format!("`judge show {id}` gives the format")));
        }
        Err(error) => Err(error),
    };
    Ok(report.unwrap_or_else(|error| blank.failed(&error)))
}

/// A test of the student's own input, with no answer.
pub fn own_test(suite: &Suite, input: &Content) -> Result<TestData> {
    let mut test = TestData::unanswered(NAME, suite.problem.usual_group(), input.clone())?;
    if let Some(sample) = lending_sample(suite.problem) {
        test.extras = suite.tests.extras(sample)?;
    }
    Ok(test)
}

/// The first sample that has arguments or files, which a student's own input borrows.
fn lending_sample(problem: &Problem) -> Option<&Test> {
    let mut samples = problem.samples().map(|index| &problem.tests[index]);
    samples.find(|sample| problem.io.extras_of(sample).is_some())
}

/// Like [`try_input`], on the problem's test of this index, with its stored answer if it has one.
pub fn try_sample(suite: &Suite, source: &Source, index: usize) -> Report {
    let sample = &suite.problem.tests[index];
    let blank = blank_report(suite, source, &sample.name, &suite.problem.groups[sample.group].name);
    let test = || suite.tests.data(index);
    let report = run(suite, source, test, &[sample.group], None, blank.clone());
    report.unwrap_or_else(|error| blank.failed(&error))
}

fn blank_report(suite: &Suite, source: &Source, name: &str, group: &str) -> Report {
    let mut report = Report::new(suite.problem, &source.language.id);
    report.groups.clear();
    report.demands.clear();
    report.notes.clear();
    report.max_score = Points::ZERO;
    report.tests = vec![TestReport::skipped(name, group)];
    report
}

/// `groups` has one for each way in which the output must be checked.
fn run(
    suite: &Suite,
    source: &Source,
    make_test: impl FnOnce() -> Result<TestData>,
    groups: &[usize],
    why_unchecked: Option<&str>,
    mut report: Report,
) -> Result<Report> {
    let problem = suite.problem;
    let build = admission::build(suite, source)?;
    let Some(program) = build.program else { return Ok(report.not_compiled(build.message)) };
    report.compile = Compilation { ok: true, message: build.message };

    let mut test = make_test()?;
    let mode = if why_unchecked.is_none() { RunMode::Graded } else { RunMode::Timed };
    let (mut run, mut output) = suite.runner.run(&program, &test, mode)?;
    for &group in &groups[1..] {
        if run.verdict == Verdict::Accepted && why_unchecked.is_none() {
            test.group = group;
            (run, output) = suite.runner.run(&program, &test, mode)?;
        }
    }
    if groups.len() > 1 && run.verdict == Verdict::WrongAnswer {
        let group = &problem.groups[test.group].name;
        report.notes.push(format!("It fails by the rules of group {group}."));
    }
    // Even with no check of the output, a missing output file is a wrong answer.
    let ended_well = run.verdict == Verdict::Accepted
        || (run.verdict == Verdict::WrongAnswer && problem.io.output.is_none());
    if let Some(why) = why_unchecked.filter(|_| ended_well) {
        run = TestRun { verdict: Verdict::Skipped, message: String::new(), evidence: None, ..run };
        report.notes.push(format!("The output was not checked: {why}."));
    }
    let output = text::visible(output.slice(0, CHUNK).doing("read the output")?);
    report.output = problem.interactor.is_none().then_some(output);
    if why_unchecked.is_none() {
        let expected = (run.verdict, run.message.as_str());
        let time = problem.limits_for(&source.language).time;
        report.dialogue = suite.runner.dialogue(&program, &test, time, expected);
    }
    report.verdict = run.verdict;
    report.score = Some(Points::ZERO);
    score::record(&mut report.tests[0], run);
    Ok(report)
}

fn why_unchecked(suite: &Suite, allowed: Feedback) -> Option<&'static str> {
    if !suite.problem.feedback.input {
        return Some("this problem has that switched off");
    }
    if !allowed.input {
        return Some("an assignment has that switched off");
    }
    (!suite.tests.can_answer()).then(|| suite.tests.why_no_answer())
}
