//! Runs a judged program again to find out why it fails, through the cache.

use super::case::Case;
use super::search::Failure;
use super::{
    Depth, Findings, Options, counterexample, description, endless, fault, large, limits, mistake,
    undefined,
};
use crate::cache::Digest;
use crate::judging::crash::{self, Crash};
use crate::judging::{Report, Suite};
use crate::problem::{Feedback, Verdict};
use crate::support::error::Result;
use crate::support::workers;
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
    let mut failure = None;
    if endless::STOPPED.contains(&verdict) {
        failure = limits::explain(case, progress, &mut findings)?;
    }
    let is_wrong = counterexample::FAILING.contains(&verdict);
    if failure.is_none() && (is_wrong || matches!(depth, Depth::Stress(_))) {
        progress("looking for a small failing input");
        failure = counterexample::find(case, depth, &mut findings.notes)?;
        if is_wrong || failure.is_some() {
            progress("looking for the cause");
            failure = find_cause(case, failure, &mut findings);
        }
    }
    if verdict == Verdict::Accepted && allowed.crash && findings.diagnosis.crash.is_none() {
        progress("checking for undefined behaviour");
        findings.diagnosis.crash = findings.noting(undefined::find(case));
    }

    let shown = failure.as_ref().filter(|_| allowed.counterexample);
    findings.diagnosis.counterexample = shown.map(|failure| description::describe(case, failure));
    findings.dialogue = case.dialogue(shown);
    if verdict == Verdict::Accepted && shown.is_some() {
        let note =
            "It passes every test, so its verdict stands; but it is wrong on the input above.";
        findings.notes.push(note.into());
    }
    Ok(findings)
}

/// Names the known mistake while a crash is traced to its line. Returns the `small` failure, or
/// else a large one.
fn find_cause(case: &Case, small: Option<Failure>, findings: &mut Findings) -> Option<Failure> {
    let allowed = &case.suite.problem.feedback;
    let trace = || {
        let needs_large = small.is_none() && (allowed.crash || allowed.counterexample);
        let large = needs_large.then(|| large::find(case)).flatten();
        let failure = small.as_ref().or(large.as_ref());
        let crash = if allowed.crash { fault::locate(case, failure) } else { Ok(None) };
        (large, crash)
    };
    let recognise = || allowed.mistake.then(|| mistake::recognise(case, small.as_ref())).flatten();
    let ((large, crash), mistake) = workers::beside(trace, recognise);

    // A named mistake explains more than a finding that the student may have intended.
    let is_worth_showing = |crash: &Crash| mistake.is_none() || !crash::may_be_intended(crash);
    let crash = findings.noting(crash).filter(is_worth_showing);
    findings.diagnosis.crash = crash.or(findings.diagnosis.crash.take());
    findings.diagnosis.mistake = mistake;
    small.or(large)
}
