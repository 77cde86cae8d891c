//! Helps a student see why a solution fails. Nothing here changes a verdict,
//! and a diagnosis that cannot be made is left out.

mod case;
mod counterexample;
mod crash;
mod depth;
mod diagnosis;
mod growth;
mod habits;
mod mistake;
mod search;

use serde::{Deserialize, Serialize};

pub use crash::{locate as locate_crash, trace as trace_crash};
pub use depth::Depth;
pub use diagnosis::{Counterexample, Crash, Diagnosis};
pub use search::CounterexampleSearch;

use crate::cache::Digest;
use crate::judging::{Dialogue, Report, Suite};
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::toolchain::Source;
use case::Case;
use search::Failure;

/// A longer counterexample may only show that the machine was busy while it was being shrunk.
const LONGEST_CACHED_INPUT: usize = 200;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub depth: Depth,
    /// Look again, whatever the cache holds.
    pub fresh: bool,
    /// Told what is being looked for.
    pub progress: &'a (dyn Fn(&str) + Sync),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    pub diagnosis: Diagnosis,
    /// For an interactive problem. It is never that of a hidden test.
    pub dialogue: Option<Dialogue>,
    /// Why something could not be done.
    pub notes: Vec<String>,
}

pub fn diagnose(report: &Report, suite: &Suite, source: &Source, options: Options) -> Findings {
    let mut findings = Findings::default();
    if options.depth.looks_into(report.verdict) {
        match investigate_cached(report, suite, source, options) {
            Ok(found) => findings = found,
            // The cause is left out, since it could quote a hidden test.
            Err(_) => findings.notes.push(
                "The failure could not be looked into: a part of the problem failed, \
                 and `judge verify` says which."
                    .into(),
            ),
        }
    }
    let diagnosis = &mut findings.diagnosis;
    if suite.problem.feedback.mistake {
        diagnosis.hints = habits::noticed(report, suite, source);
    }
    diagnosis.hints.extend(diagnosis.mistake.clone());
    findings
}

fn investigate_cached(
    report: &Report,
    suite: &Suite,
    source: &Source,
    options: Options,
) -> Result<Findings> {
    let key = cache_key(report, suite, source)?;
    let is_cacheable = options.depth == Depth::Full;
    if let Some(findings) = suite.host.cache.load(key).filter(|_| is_cacheable && !options.fresh) {
        return Ok(findings);
    }
    let Some(program) = &suite.builder.build(source)?.program else {
        return Ok(Findings::default());
    };
    let findings = investigate(&Case { suite, source, report, program }, options)?;
    let counterexample = findings.diagnosis.counterexample.as_ref();
    let is_long = counterexample.is_some_and(|found| found.input.len() > LONGEST_CACHED_INPUT);
    // A note may be about something that the user is about to install.
    if is_cacheable && findings.notes.is_empty() && !is_long {
        suite.host.cache.save(key, &findings);
    }
    Ok(findings)
}

fn cache_key(report: &Report, suite: &Suite, source: &Source) -> Result<Digest> {
    let jury = &suite.jury;
    // The fingerprint has the sources of the problem's programs, but not how they are built.
    let groups = 0..suite.problem.groups.len();
    let rules: Vec<_> = groups.map(|group| jury.rules_key(group).ok()).collect();
    let mistakes: Vec<_> = jury.known_mistakes().map(|(_, program)| program.key().ok()).collect();
    let problem = (suite.fingerprint()?, jury.reference().key().ok(), rules, mistakes);
    let outcome = (report.verdict, report.deciding_test().map(|test| &test.name));
    Ok(Digest::key("diagnosis", (suite.builder.key(source)?, problem, outcome)))
}

fn investigate(case: &Case, Options { depth, progress, .. }: Options) -> Result<Findings> {
    let (allowed, verdict) = (&case.suite.problem.feedback, case.report.verdict);
    let mut findings = Findings::default();
    if verdict == Verdict::TimeLimit && allowed.growth {
        progress("timing it on growing inputs");
        findings.diagnosis.growth = growth::measure(case, &mut findings.notes)?;
    }
    if verdict == Verdict::TimeLimit && depth == Depth::Full {
        findings.dialogue = case.dialogue(None);
        return Ok(findings);
    }
    progress("looking for a small failing input");
    let failure = counterexample::find(case, depth, &mut findings.notes)?;
    let shown = failure.as_ref().filter(|_| allowed.counterexample);
    findings.diagnosis.counterexample =
        shown.map(|failure| counterexample::describe(case, failure));
    findings.dialogue = case.dialogue(shown);
    if verdict == Verdict::Accepted && shown.is_some() {
        let note =
            "It passes every test, so its verdict stands; but it is wrong on the input above.";
        findings.notes.push(note.into());
    }
    progress("looking for the cause");
    find_cause(case, failure.as_ref(), &mut findings);
    Ok(findings)
}

/// Names the mistake, and meanwhile traces a crash to its line.
fn find_cause(case: &Case, failure: Option<&Failure>, findings: &mut Findings) {
    let problem = case.suite.problem;
    let allowed = &problem.feedback;
    let large = (failure.is_none() && allowed.crash).then(|| counterexample::large(case)).flatten();
    // Once an interactor has stopped replying, the solution may do anything.
    let is_cut_off = |failure: &Failure| {
        problem.interactor.is_some() && failure.run.verdict == Verdict::WrongAnswer
    };
    let traced = failure.or(large.as_ref()).filter(|failure| allowed.crash && !is_cut_off(failure));
    let trace = |Failure { test, run, .. }: &Failure| {
        crash::locate(case.suite, case.source, &test.input, run.evidence.as_deref())
    };
    let (mistake, crash) = std::thread::scope(|scope| {
        let tracing = traced.map(|failure| scope.spawn(|| trace(failure)));
        let mistake = allowed.mistake.then(|| mistake::name(case, failure)).flatten();
        (mistake, tracing.and_then(|thread| thread.join().ok()))
    });
    match crash.unwrap_or(Ok(None)) {
        Ok(crash) => {
            let is_telling = |crash: &Crash| mistake.is_none() || !crash::may_be_meant(crash);
            findings.diagnosis.crash = crash.filter(is_telling);
        }
        Err(error) => findings.notes.push(error.summary()),
    }
    findings.diagnosis.mistake = mistake;
}
