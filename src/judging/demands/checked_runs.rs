//! Builds a source with a check in it, and runs that on tests under wide limits.
//!
//! A run can end without an answer either way. The same check is then tried on the language's
//! canary. If it fails there too, the machine is at fault; if not, the report asks for a look.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use super::Inspection;
use super::finding::Finding;
use super::unmuting::without_optimisers;
use crate::judging::test_run::{RunMode, Settings};
use crate::problem::Verdict;
use crate::sandbox::{Captured, End, Limits};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::{Size, show_time};
use crate::support::{text, workers};
use crate::toolchain::{Program, Source, Symbols};

/// How much of the end of stderr is searched for a check's report.
const REPORT_TAIL: Size = Size::mib(1);

/// One way to make a program check itself.
pub struct Check {
    /// What messages call it.
    pub name: &'static str,
    pub add_to: fn(&Source) -> Source,
    pub settings: Settings,
    /// Whether a run that ended well shows that the check was at work.
    pub was_at_work: fn(&Source, &CheckedRun) -> bool,
    /// What to do if it does not work on this machine.
    pub remedy: &'static str,
}

pub struct CheckedRuns<'a> {
    inspection: &'a Inspection<'a>,
    check: &'a Check,
    /// Before the check was added.
    pub source: Source,
    program: Program,
}

pub struct CheckedRun {
    /// Whether it passed the test, or how it failed.
    pub verdict: Verdict,
    pub end: End,
    /// The end of it, escaped.
    pub stderr: String,
}

impl Check {
    /// The finding of `examine` on the first of the tests that has one.
    pub fn first_finding(
        &self,
        inspection: &Inspection,
        tests: &[usize],
        examine: impl Fn(&CheckedRuns, usize) -> Result<Option<Finding>> + Sync,
    ) -> Result<Option<Finding>> {
        let source = without_optimisers(inspection.source);
        let found = match inspection.suite.builder.build(&(self.add_to)(&source))?.program {
            Some(program) => {
                let runs = CheckedRuns { inspection, check: self, source, program };
                runs.first_finding(tests, examine)?
            }
            None => {
                let why = format!("it does not build with {} and no optimisation", self.name);
                Some(Finding::unchecked(Verdict::RuntimeError, &why))
            }
        };
        if found.as_ref().is_some_and(|found| found.lines.is_empty()) {
            self.try_on_canary(inspection)?;
        }
        Ok(found)
    }

    fn try_on_canary(&self, Inspection { suite, source, .. }: &Inspection) -> Result<()> {
        let mut languages = suite.builder.languages().iter();
        let language = languages.find(|one| one.id == source.language.id && !one.canary.is_empty());
        let Some(language) = language else { return Ok(()) };
        let failure = |what: &str| {
            let cause = format!("a {} program with {} {what} here", language.name, self.name);
            Error::judge(cause).remedy(self.remedy)
        };
        let canary = Source::of_text(language, &language.canary);
        let program = suite.builder.build(&(self.add_to)(&canary))?.program;
        let program = program.ok_or_else(|| failure("cannot be built"))?;
        let call = program.call(widened(suite.problem.limits_for(language)));
        let call = call.introspecting(suite.host, self.settings)?;
        let run = call.capture_with_exclusive_retry(&suite.host.sandbox, &Content::empty())?;
        let run = CheckedRun::new(Verdict::Accepted, &run)?;
        let works = run.end == End::SUCCESS && (self.was_at_work)(&canary, &run);
        if works { Ok(()) } else { Err(failure("does not run")) }
    }
}

impl CheckedRuns<'_> {
    pub fn run(&self, test: usize, settings: Settings) -> Result<CheckedRun> {
        let suite = self.inspection.suite;
        let mode =
            RunMode::Checked(widened(suite.problem.limits_for(&self.source.language)), settings);
        let (run, captured) =
            suite.runner.capture(&self.program, &suite.tests.data(test)?, mode)?;
        CheckedRun::new(run.verdict, &captured)
    }

    pub fn symbols(&self) -> Symbols<'_> {
        let builder = self.inspection.suite.builder;
        Symbols { builder, language: &self.source.language, program: &self.program }
    }

    /// For a run in which the check found nothing: `None` if that shows that there is nothing.
    pub fn doubt_about(&self, run: &CheckedRun) -> Option<Finding> {
        let usual = self.inspection.suite.problem.limits_for(&self.source.language);
        let Limits { time, memory, .. } = widened(usual);
        let (verdict, what) = match run.verdict {
            Verdict::Accepted if (self.check.was_at_work)(&self.source, run) => return None,
            Verdict::Accepted => {
                let what = "ends without a report, as it does with a `malloc` of its own";
                (Verdict::RuntimeError, what.into())
            }
            Verdict::TimeLimit => (run.verdict, format!("takes more than {}", show_time(time))),
            Verdict::MemoryLimit => (run.verdict, format!("needs more than {memory} of memory")),
            Verdict::OutputLimit => (run.verdict, "prints too much".into()),
            Verdict::WrongAnswer => {
                (run.verdict, "gives another answer, as an uninitialised value can cause".into())
            }
            _ => (run.verdict, "crashes".into()),
        };
        Some(Finding::unchecked(verdict, &format!("with {}, it {what}", self.check.name)))
    }

    /// Later tests that were already under way are ignored, so the result is the same for any `-j`.
    fn first_finding(
        &self,
        tests: &[usize],
        examine: impl Fn(&CheckedRuns, usize) -> Result<Option<Finding>> + Sync,
    ) -> Result<Option<Finding>> {
        let last_needed = AtomicUsize::new(usize::MAX);
        let placed: Vec<_> = tests.iter().copied().enumerate().collect();
        let results = workers::map(self.inspection.threads, &placed, |&(place, test)| {
            let is_needed = place <= last_needed.load(Relaxed);
            let found = is_needed.then(|| examine(self, test))?.transpose()?;
            last_needed.fetch_min(place, Relaxed);
            Some(found.map(|found| Finding { test: Some(test), ..found }))
        });
        results.into_iter().flatten().next().transpose()
    }
}

impl CheckedRun {
    fn new(verdict: Verdict, run: &Captured) -> Result<Self> {
        let tail = run.stderr.tail(REPORT_TAIL.0 as usize).doing("read a check's report")?;
        Ok(Self { verdict, end: run.outcome.end, stderr: text::visible(tail) })
    }
}

/// Room for code that is not optimised, for the check's own work, and for its report.
fn widened(usual: Limits) -> Limits {
    Limits::new(
        (usual.time * 30).max(Duration::from_secs(10)),
        Size(usual.memory.0.saturating_mul(4).saturating_add(Size::mib(512).0)),
        Size(usual.output.0.saturating_add(REPORT_TAIL.0)),
    )
}
