//! Checks that the reference and each listed solution get the verdict and the score they should.

use serde::Serialize;

use crate::authoring::verifier::Verifier;
use crate::judging::{Extent, Report, TestReport};
use crate::problem::{Location, Points, Solution, Test, Verdict};
use crate::support::error::{Error, Place, Result};
use crate::support::{text, workers};
use crate::toolchain::Source;

#[derive(Serialize)]
pub struct JudgedSolution {
    pub file: String,
    /// The verdicts that it may get.
    pub expect: Vec<Verdict>,
    pub expect_score: Option<Points>,
    /// Whether it got what is expected.
    pub ok: bool,
    pub report: Report,
    #[serde(skip)]
    pub source: Source,
}

/// Checks that the reference, if there is one, passes every test. It then agrees with every stored
/// answer.
pub fn reference(verifier: &mut Verifier) -> Option<JudgedSolution> {
    let suite = verifier.suite;
    let problem = suite.problem;
    if !problem.reference.exists() {
        return None;
    }
    let source = verifier.ok_or_fault(suite.jury.reference().source())?.clone();
    let report = verifier.judge_reference(&source);
    let report = verifier.ok_or_fault(report)?;
    if !report.compile.ok {
        let message = format!("the reference gets {}{}", report.verdict, explanation(&report));
        verifier.fault(Error::input(message).at(Place::new(&problem.reference, None)));
    }
    for (test, result) in problem.tests.iter().zip(&report.tests) {
        if result.verdict.is_failure() {
            verifier.fault(reference_failure(&problem.reference, test, result));
        }
    }
    for demand in report.demands.iter().filter(|demand| demand.verdict.is_failure()) {
        let place = Place::new(&problem.reference, demand.lines.first().map(|first| first.line));
        let message = format!("the reference gets {}. {}", demand.verdict, demand.sentence());
        verifier.fault(Error::input(message).at(place));
    }
    Some(JudgedSolution {
        file: "(reference)".into(),
        expect: vec![Verdict::Accepted],
        expect_score: None,
        ok: report.verdict == Verdict::Accepted,
        report,
        source,
    })
}

/// A wrong answer points at the stored answer, which is as likely to be at fault. Any other failure
/// points at the reference.
fn reference_failure(reference: &Location, test: &Test, result: &TestReport) -> Error {
    let name = &test.name;
    let cause = &result.message;
    match (&test.answer, result.verdict) {
        (Some(answer), Verdict::WrongAnswer) => {
            let difference = result.evidence.as_ref().and_then(|seen| seen.difference.as_ref());
            let line = difference.map(|difference| difference.line as usize);
            let message =
                format!("the reference disagrees with the stored answer of test {name}: {cause}");
            Error::input(message).at(Place::new(answer, line)).remedy("mend whichever is wrong")
        }
        (_, verdict) => {
            let message = format!("the reference gets {verdict} on test {name}: {cause}");
            Error::input(message).at(Place::new(reference, None))
        }
    }
}

/// Checks the solutions under `[[solutions]]`, and returns those that could be judged.
pub fn listed(verifier: &mut Verifier) -> Vec<JudgedSolution> {
    let solutions = &verifier.suite.problem.solutions;
    let results = workers::map(verifier.threads(), solutions, |solution| judge(verifier, solution));
    let mut all_judged = Vec::new();
    for (solution, result) in solutions.iter().zip(results) {
        match result {
            Ok(judged) => {
                add_findings(verifier, &judged, &solution.place);
                all_judged.push(judged);
            }
            Err(error) => verifier.fault(error.at(solution.place.clone())),
        }
    }
    warn_of_unlisted(verifier);
    all_judged
}

fn judge(verifier: &Verifier, solution: &Solution) -> Result<JudgedSolution> {
    let suite = verifier.suite;
    let source = solution.file.source(suite.builder.languages(), &suite.problem.include)?;
    let source = suite.problem.own_program(&solution.file, source);
    let report = verifier.judge(&source, Extent::Scoring, 1)?;
    let ok = solution.expect.contains(&report.verdict)
        && solution.score.is_none_or(|score| report.score == Some(score));
    Ok(JudgedSolution {
        file: solution.name.clone(),
        expect: solution.expect.clone(),
        expect_score: solution.score,
        ok,
        report,
        source,
    })
}

/// `place` is where `problem.toml` lists the solution.
fn add_findings(verifier: &mut Verifier, judged: &JudgedSolution, place: &Place) {
    if !judged.ok {
        return verifier.fault(unexpected_result(judged).at(place.clone()));
    }
    for reason in &judged.report.needs_look {
        let error = Error::input(format!("{} needs a look. {reason}", judged.file));
        let remedy = "make it give one result on any output; `judge test` shows more";
        verifier.warn(error.at(place.clone()).remedy(remedy));
    }
}

/// Warns of each source in `solutions/` that nothing would ever judge.
fn warn_of_unlisted(verifier: &mut Verifier) {
    let suite = verifier.suite;
    let problem = suite.problem;
    for file in problem.folder.join("solutions").entries().unwrap_or_default() {
        let is_listed = file == problem.reference
            || problem.solutions.iter().any(|solution| solution.file == file);
        if !is_listed && suite.builder.languages().recognise(&file.name()).is_some() {
            let error = Error::input(format!("{} is not judged", file.name()));
            verifier.warn(error.at(Place::new(file, None)).remedy("list it under [[solutions]]"));
        }
    }
}

fn unexpected_result(judged: &JudgedSolution) -> Error {
    let JudgedSolution { file, expect, expect_score, report, .. } = judged;
    let with_points = |score: Option<Points>| {
        score.map(|score| format!(" with {score} points")).unwrap_or_default()
    };
    let verdicts: Vec<_> = expect.iter().map(Verdict::to_string).collect();
    let expected = format!("{}{}", verdicts.join(" or "), with_points(*expect_score));
    let actual = format!("{}{}{}", report.verdict, with_points(report.score), explanation(report));
    let remedy = match report.verdict {
        Verdict::Accepted => "add a test that it fails, or change `expect`",
        _ => "mend the solution or the tests, or change `expect` and `score`",
    };
    Error::input(format!("{file} should get {expected}, but gets {actual}")).remedy(remedy)
}

/// The cause of a report's verdict, as text to follow the verdict in a message.
fn explanation(report: &Report) -> String {
    match (report.verdict, report.deciding_test()) {
        (Verdict::JudgeError, _) => format!(": {}", report.message),
        (Verdict::CompileError, _) => {
            format!(":\n{}", text::shorten(&report.compile.message, 6, 200).trim_end())
        }
        (_, Some(test)) => format!(" (test {}: {})", test.name, test.message),
        (_, None) => {
            report.deciding_demand().map(|one| format!(". {}", one.sentence())).unwrap_or_default()
        }
    }
}
