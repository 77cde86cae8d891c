//! Helps a student see why a solution fails. Nothing here changes a verdict,
//! and a diagnosis that cannot be made is left out.

mod counterexample;
mod crash;
mod growth;
mod habits;
mod mistake;
mod search;

use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use crash::{locate as locate_crash, trace as trace_crash};
pub use search::CounterexampleSearch;
use search::Failure;

use crate::cache::Digest;
use crate::judging::{Counterexample, Crash, Dialogue, Growth, Report, Suite};
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::toolchain::{Program, Source};

const SHORT_INPUT: usize = 200;

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Depth {
    /// At the source and the report alone.
    Glance,
    Full,
    /// For this long, even after an `AC`.
    Stress(Duration),
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub depth: Depth,
    pub fresh: bool,
    /// Told what is being looked for.
    pub progress: &'a (dyn Fn(&str) + Sync),
}

#[derive(Default, Serialize, Deserialize)]
struct Diagnosis {
    counterexample: Option<Counterexample>,
    mistake: Option<String>,
    crash: Option<Crash>,
    growth: Option<Growth>,
    dialogue: Option<Dialogue>,
    /// Why something could not be done.
    notes: Vec<String>,
}

/// A judged submission, built and ready to be run again.
struct Case<'a> {
    suite: &'a Suite<'a>,
    source: &'a Source,
    report: &'a Report,
    program: &'a Program,
}

pub fn annotate(report: &mut Report, suite: &Suite, source: &Source, request: Request) {
    if suite.problem.feedback.mistake {
        report.hints.extend(habits::noticed(report, suite, source));
    }
    let worthwhile = match (request.depth, report.verdict) {
        (Depth::Glance, _) => false,
        (Depth::Stress(_), Verdict::Accepted) => true,
        (_, verdict) => {
            matches!(verdict, Verdict::WrongAnswer | Verdict::RuntimeError | Verdict::TimeLimit)
        }
    };
    if !worthwhile {
        return;
    }
    match remembered(report, suite, source, request) {
        Ok(Diagnosis { counterexample, mistake, crash, growth, dialogue, notes }) => {
report.dialogue = dialogue;
            report.hints.extend(mistake.clone());
            report.notes.extend(notes);
            (report.counterexample, report.mistake, report.crash, report.growth) =
                (counterexample, mistake, crash, growth);
        }
        // The cause is left out, since it could quote a hidden test.
        Err(_) => report.notes.push("The failure could not be looked into: a part of the problem failed, and `judge verify` says which.".into()),
    }
}

fn remembered(
    report: &Report,
    suite: &Suite,
    source: &Source,
    request: Request,
) -> Result<Diagnosis> {
    let (builder, deciding) = (suite.builder, report.deciding_test().map(|test| &test.name));
    let known: Vec<_> = suite.known_mistakes().map(|(_, tool)| tool.key().ok()).collect();
    // The fingerprint has the sources of the problem's programs, but not how they are built.
    let rules: Vec<_> =
        (0..suite.problem.groups.len()).map(|group| suite.rules(group).ok()).collect();
    let problem = (suite.fingerprint()?, suite.reference.key().ok(), rules, known);
    let key = Digest::key("diagnosis", (builder.key(source)?, problem, report.verdict, deciding));
    let reusable = request.depth == Depth::Full;
    if let Some(diagnosis) = builder.cache.load(key).filter(|_| reusable && !request.fresh) {
        return Ok(diagnosis);
    }
    let Some(program) = &builder.build(source)?.program else { return Ok(Diagnosis::default()) };
    let diagnosis = diagnose(&Case { suite, source, report, program }, request)?;
    // A note may be about something that the user is about to install.
    // A long input may only show that the machine was busy while it was being shrunk.
    let is_long =
        diagnosis.counterexample.as_ref().is_some_and(|found| found.input.len() > SHORT_INPUT);
    if reusable && diagnosis.notes.is_empty() && !is_long {
        builder.cache.save(key, &diagnosis);
    }
    Ok(diagnosis)
}

fn diagnose(case: &Case, Request { depth, progress, .. }: Request) -> Result<Diagnosis> {
    let (allowed, verdict) = (&case.suite.problem.feedback, case.report.verdict);
    let mut found = Diagnosis::default();
    if verdict == Verdict::TimeLimit && allowed.growth {
        progress("timing it on growing inputs");
        found.growth = growth::measure(case, &mut found.notes)?;
    }
    if verdict == Verdict::TimeLimit && depth == Depth::Full {
        found.dialogue = case.dialogue(None);
        return Ok(found);
    }
    progress("looking for a small failing input");
    let failure = counterexample::find(case, depth, &mut found.notes)?;
    let shown = failure.as_ref().filter(|_| allowed.counterexample);
    found.counterexample = shown.map(|failure| counterexample::describe(case, failure));
    found.dialogue = case.dialogue(shown);
    if verdict == Verdict::Accepted && found.counterexample.is_some() {
        found.notes.push(
            "It passes every test, so its verdict stands; but it is wrong on the input above."
                .into(),
        );
    }
    progress("looking for the cause");
    let large = (failure.is_none() && allowed.crash).then(|| counterexample::large(case)).flatten();
    // Once an interactor has stopped replying, anything may follow.
    let is_cut_off = |failure: &&Failure| {
        case.suite.problem.interactor.is_some() && failure.run.verdict == Verdict::WrongAnswer
    };
    let traced =
        failure.as_ref().or(large.as_ref()).filter(|failure| allowed.crash && !is_cut_off(failure));
    std::thread::scope(|scope| {
        let crash = traced.map(|Failure { test, run, .. }| {
            scope.spawn(|| {
                crash::locate(case.suite, case.source, &test.input, run.evidence.as_deref())
            })
        });
        found.mistake = allowed.mistake.then(|| mistake::name(case, failure.as_ref())).flatten();
        match crash.and_then(|thread| thread.join().ok()) {
            Some(Ok(crash)) => {
                found.crash =
                    crash.filter(|crash| found.mistake.is_none() || !crash::may_be_meant(crash))
            }
            Some(Err(error)) => found.notes.push(error.summary()),
            None => {}
        }
    });
    Ok(found)
}

impl Case<'_> {
    /// CPU time for a small input: a few times what its quickest test took.
    fn patience(&self) -> Duration {
        let ran = self.report.tests.iter().filter(|test| test.verdict != Verdict::Skipped);
        let quickest = ran.map(|test| test.cpu_ms).reduce(f64::min).unwrap_or(0.0);
        Duration::from_secs_f64((3.0 * quickest).max(100.0) / 1000.0)
    }

    /// On the counterexample, or else on the deciding test if that may be shown.
    fn dialogue(&self, counterexample: Option<&Failure>) -> Option<Dialogue> {
        let Self { suite, report, program, .. } = self;
        let time = suite.problem.interactor.as_ref().map(|_| suite.problem.limits.time)?;
        if let Some(Failure { test, run, .. }) = counterexample {
            return suite.dialogue(program, test, time, (run.verdict, &run.message));
        }
        let failed = report.deciding_test().filter(|_| suite.problem.feedback.diff)?;
        let index = self.visible_tests().find(|&index| report.tests[index].name == failed.name)?;
        let first = (failed.verdict, &failed.message[..]);
        let dialogue = suite.dialogue(program, &suite.data(index).ok()?, time, first)?;
        Some(Dialogue { test: Some(failed.name.clone()), ..dialogue })
    }

    fn visible_tests(&self) -> impl Iterator<Item = usize> {
        self.suite
            .problem
            .groups
            .iter()
            .filter(|group| !group.hidden)
            .flat_map(|group| group.tests.clone())
    }
}
