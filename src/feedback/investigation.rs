//! Runs a judged program again to find out why it fails, through the cache.

use super::case::Case;
use super::search::Failure;
use super::{Crash, Depth, Findings, Options, counterexample, crash, description, growth, mistake};
use crate::cache::Digest;
use crate::judging::{Report, Suite};
use crate::problem::{Feedback, Verdict};
use crate::support::error::Result;
use crate::toolchain::Source;

pub fn investigate_cached(
    report: &Report,
    suite: &Suite,
    source: &Source,
    options: Options,
) -> Result<Findings> {
    let key = cache_key(report, suite, source)?;
    let is_cacheable = options.depth == Depth::Full;
    let may_reuse = is_cacheable && !options.fresh;
    if let Some(findings) = suite.host.cache.load(key).filter(|_| may_reuse) {
        return Ok(findings);
    }
    let Some(program) = &suite.builder.build(source)?.program else {
        return Ok(Findings::default());
    };
    let case = Case { suite, source, report, program, was_cut_short: false.into() };
    let findings = investigate(&case, options)?;
    // Findings with a note are not cached: the note may ask the user to install something.
    if is_cacheable && findings.notes.is_empty() && !case.was_cut_short.into_inner() {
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
    // An assignment can allow less than the problem's own file does.
    let Feedback { diff, counterexample, mistake, crash, growth, .. } = suite.problem.feedback;
    let allowed = [diff, counterexample, mistake, crash, growth];
    Ok(Digest::key("diagnosis", (suite.builder.key(source)?, problem, outcome, allowed)))
}

fn investigate(case: &Case, Options { depth, progress, .. }: Options) -> Result<Findings> {
    let allowed = &case.suite.problem.feedback;
    let verdict = case.report.verdict;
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
    findings.diagnosis.counterexample = shown.map(|failure| description::describe(case, failure));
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

/// Names the known mistake while another thread traces a crash to its line.
fn find_cause(case: &Case, failure: Option<&Failure>, findings: &mut Findings) {
    let problem = case.suite.problem;
    let allowed = &problem.feedback;
    let needs_large_input = failure.is_none() && allowed.crash;
    let large_failure = if needs_large_input { super::large::find(case) } else { None };
    // Once an interactor has stopped replying, the solution may do anything.
    let is_cut_off = |failure: &Failure| {
        problem.interactor.is_some() && failure.run.verdict == Verdict::WrongAnswer
    };
    let to_trace =
        failure.or(large_failure.as_ref()).filter(|failure| allowed.crash && !is_cut_off(failure));
    let trace = |Failure { test, run, .. }: &Failure| {
        crash::locate(case.suite, case.source, &test.input, run.evidence.as_deref())
    };
    let (mistake, crash) = std::thread::scope(|scope| {
        let tracing = to_trace.map(|failure| scope.spawn(|| trace(failure)));
        let mistake = if allowed.mistake { mistake::recognise(case, failure) } else { None };
        (mistake, tracing.and_then(|thread| thread.join().ok()))
    });
    match crash.unwrap_or(Ok(None)) {
        Ok(crash) => {
            // A named mistake explains more than a finding that the student may have intended.
            let is_worth_showing =
                |crash: &Crash| mistake.is_none() || !crash::may_be_intended(crash);
            findings.diagnosis.crash = crash.filter(is_worth_showing);
        }
        Err(error) => findings.notes.push(error.summary()),
    }
    findings.diagnosis.mistake = mistake;
}
