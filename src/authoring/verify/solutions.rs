//! Checks that the reference and each listed solution get what they should.

use serde::Serialize;

use crate::authoring::verifier::Verifier;
use crate::judging::{Extent, Report};
use crate::problem::{Points, Solution, Verdict};
use crate::support::error::{Error, Place, Result};
use crate::support::{text, workers};
use crate::toolchain::Source;

#[derive(Serialize)]
pub struct JudgedSolution {
    pub file: String,
    pub expect: Vec<Verdict>,
    pub expect_score: Option<Points>,
    pub ok: bool,
    pub report: Report,
    #[serde(skip)]
    pub source: Source,
}

/// The reference must pass every test, and so agree with every stored answer.
pub fn reference(verifier: &mut Verifier) -> Option<JudgedSolution> {
    let (suite, problem) = (verifier.suite, verifier.suite.problem);
    if !problem.reference.exists() {
        return None;
    }
    let source =
        suite.jury.reference().source().map_err(|error| verifier.fault(error)).ok()?.clone();
    let report = verifier.judge(&source, Extent::Everything, verifier.threads());
    let report = report.map_err(|error| verifier.fault(error)).ok()?;
    let itself = || Place::new(&problem.reference, None);
    if !report.compile.ok {
        verifier.fault(
            Error::input(format!("the reference gets {}{}", report.verdict, why(&report)))
                .at(itself()),
        );
    }
    for (test, result) in
        problem.tests.iter().zip(&report.tests).filter(|(_, result)| result.verdict.is_failure())
    {
        let (name, said) = (&test.name, &result.message);
        verifier.fault(match (&test.answer, result.verdict) {
            (Some(answer), Verdict::WrongAnswer) => {
                let line = result
                    .evidence
                    .as_ref()
                    .and_then(|seen| Some(seen.difference.as_ref()?.line as usize));
                Error::input(format!(
                    "the reference disagrees with the stored answer of test {name}: {said}"
                ))
                .at(Place::new(answer, line))
                .remedy("mend whichever is wrong")
            }
            (_, verdict) => {
                Error::input(format!("the reference gets {verdict} on test {name}: {said}"))
                    .at(itself())
            }
        });
    }
    let ok = report.verdict == Verdict::Accepted;
    Some(JudgedSolution {
        file: "(reference)".into(),
        expect: vec![Verdict::Accepted],
        expect_score: None,
        ok,
        report,
        source,
    })
}

pub fn listed(verifier: &mut Verifier) -> Vec<JudgedSolution> {
    let (suite, problem) = (verifier.suite, verifier.suite.problem);
    let judge = |solution: &Solution| -> Result<JudgedSolution> {
        let source = solution.file.source(suite.builder.languages(), &problem.include)?;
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
    };
    let mut all = Vec::new();
    for (solution, judged) in
        problem.solutions.iter().zip(workers::map(verifier.threads(), &problem.solutions, judge))
    {
        match &judged {
            Ok(judged) if judged.ok => {
                for reason in &judged.report.needs_look {
                    let error = Error::input(format!("{} needs a look. {reason}", judged.file));
                    let remedy = "make it give one result on any output; `judge test` shows more";
                    verifier.warn(error.at(solution.place.clone()).remedy(remedy));
                }
            }
            Ok(judged) => verifier.fault(surprise(judged).at(solution.place.clone())),
            Err(error) => verifier.fault(error.clone().at(solution.place.clone())),
        }
        all.extend(judged);
    }
    for file in problem.folder.join("solutions").entries().unwrap_or_default() {
        let is_listed = file == problem.reference
            || problem.solutions.iter().any(|solution| solution.file == file);
        if !is_listed && suite.builder.languages().recognise(&file.name()).is_some() {
            verifier.warn(
                Error::input(format!("{} is not judged", file.name()))
                    .at(Place::new(file, None))
                    .remedy("list it under [[solutions]]"),
            );
        }
    }
    all
}

fn surprise(JudgedSolution { file, expect, expect_score, report, .. }: &JudgedSolution) -> Error {
    let with = |score: &Option<Points>| {
        score.map(|score| format!(" with {score} points")).unwrap_or_default()
    };
    let wanted = expect.iter().map(Verdict::to_string).collect::<Vec<_>>().join(" or ");
    let got = format!("{}{}{}", report.verdict, with(&report.score), why(report));
    Error::input(format!("{file} should get {wanted}{}, but gets {got}", with(expect_score)))
        .remedy(match report.verdict {
            Verdict::Accepted => "add a test that it fails, or change `expect`",
            _ => "mend the solution or the tests, or change `expect` and `score`",
        })
}

fn why(report: &Report) -> String {
    match (report.verdict, report.deciding_test()) {
        (Verdict::JudgeError, _) => format!(": {}", report.message),
        (Verdict::CompileError, _) => {
            format!(":\n{}", text::shorten(&report.compile.message, 6, 200).trim_end())
        }
        (_, Some(test)) => format!(" (test {}: {})", test.name, test.message),
        (_, None) => String::new(),
    }
}
