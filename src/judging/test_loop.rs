//! Builds a submission and runs it on the tests that matter, group by group.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::demands::Inspection;
use super::report::{Compilation, DemandReport, Report};
use super::result_cache::ResultCache;
use super::score::Results;
use super::suite::Suite;
use super::test_run::{RunMode, TestRun};
use super::{admission, failure, score};
use crate::problem::{Group, Points, Scoring, Verdict};
use crate::support::error::{Error, Result};
use crate::support::workers;
use crate::toolchain::{Build, Health, Source};

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Run every test again, whatever the cache holds.
    pub fresh: bool,
    /// How many of this submission's tests may be under way at once.
    pub threads: usize,
    pub extent: Extent,
    pub progress: &'a (dyn Fn(Step) + Sync),
}

/// Which tests to run.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Those that can change the score.
    Scoring,
    /// The tests up to the first that fails. Demands are taken as met.
    UntilFailure,
    Everything,
}

/// What the judge is about to do.
#[derive(Clone, Copy)]
pub enum Step {
    Compiling,
    /// The test with this index.
    Testing(usize),
}

/// A failure of the judge's own gives a report too, with the verdict `JE`.
pub fn judge(suite: &Suite, source: &Source, options: Options) -> Report {
    let report = Report::new(suite.problem, &source.language.id);
    if let Some(message) = admission::refuse_language(suite, source) {
        return report.not_compiled(message);
    }
    let judged = ResultCache::open(suite, source, options.fresh).and_then(|result_cache| {
        let judging = Judging { suite, source, options, result_cache, build: OnceLock::new() };
        let compile = judging.compilation()?;
        let runs = if compile.ok { judging.run_groups() } else { Results::default() };
        judging.result_cache.save(&suite.host.cache, &compile);
        Ok((compile, runs))
    });
    match judged {
        Ok((compile, runs)) => {
            let mut report = score::complete(report, suite.problem, compile, runs);
            if report.score > Some(Points::ZERO) {
                report.needs_look.extend(admission::unchecked_calls(suite, source));
            }
            report
        }
        Err(error) => report.failed(&error),
    }
}

/// One submission on its way through one problem.
struct Judging<'a> {
    suite: &'a Suite<'a>,
    source: &'a Source,
    options: Options<'a>,
    result_cache: ResultCache,
    build: OnceLock<Result<Build>>,
}

impl Judging<'_> {
    /// A program whose results are all in the cache is never built.
    fn compilation(&self) -> Result<Compilation> {
        if let Some(cached) = self.result_cache.compilation() {
            return Ok(cached);
        }
        (self.options.progress)(Step::Compiling);
        if self.options.threads > 1 {
            self.build_while_making_tests();
        }
        let build = self.build()?;
        Ok(Compilation { ok: build.program.is_some(), message: build.message.clone() })
    }

    /// Errors are left for the steps that need the build or the test.
    fn build_while_making_tests(&self) {
        let is_built = AtomicBool::new(false);
        let build = || {
            let _ = self.build();
            is_built.store(true, Relaxed);
        };
        let make_tests = || {
            for index in (0..self.suite.problem.tests.len()).take_while(|_| !is_built.load(Relaxed))
            {
                let _ = self.suite.tests.data(index);
            }
        };
        let tasks: [&(dyn Fn() + Sync); 2] = [&build, &make_tests];
        workers::map(tasks.len(), &tasks, |task| task());
    }

    fn build(&self) -> Result<&Build> {
        let build = self.build.get_or_init(|| admission::build(self.suite, self.source));
        build.as_ref().map_err(Clone::clone)
    }

    fn run_groups(&self) -> Results {
        let problem = self.suite.problem;
        let Results { mut runs, mut demands } = Results::default();
        let mut has_passed: Vec<bool> = Vec::new();
        for group in &problem.groups {
            let passed = |run: &Option<TestRun>| {
                run.as_ref().is_some_and(|run| run.verdict == Verdict::Accepted)
            };
            let may_run = match self.options.extent {
                Extent::Scoring => group.requires.iter().all(|&earlier| has_passed[earlier]),
                Extent::UntilFailure => runs.iter().all(passed),
                Extent::Everything => true,
            };
            if may_run && !group.tests.is_empty() {
                runs.extend(self.run_group(group));
            }
            runs.resize(group.tests.end, None);
            let may_check =
                may_run && problem.tests_for_demands(group).iter().all(|&test| passed(&runs[test]));
            let own = self.check_demands(group, may_check);
            has_passed.push(may_check && own.iter().all(|one| one.verdict == Verdict::Accepted));
            demands.extend(own);
        }
        Results { runs, demands }
    }

    fn check_demands(&self, group: &Group, may_check: bool) -> Vec<DemandReport> {
        let Options { fresh, threads, extent, .. } = self.options;
        let inspection = Inspection { suite: self.suite, source: self.source, fresh, threads };
        let check = |&demand| {
            let skipped = DemandReport::skipped(&group.name, demand);
            match extent {
                _ if !may_check => skipped,
                Extent::UntilFailure => DemandReport { verdict: Verdict::Accepted, ..skipped },
                Extent::Scoring | Extent::Everything => inspection.check(group, demand),
            }
        };
        group.demands.iter().map(check).collect()
    }

    /// Stops after the first failure of an all-or-nothing group. Later tests that
    /// were already under way are dropped, so the report is the same for any `-j`.
    fn run_group(&self, group: &Group) -> Vec<Option<TestRun>> {
        let last_needed = AtomicUsize::new(group.tests.end - 1);
        let indices: Vec<_> = group.tests.clone().collect();
        let mut runs = workers::map(self.options.threads, &indices, |&index| {
            let run = (index <= last_needed.load(Relaxed)).then(|| self.run_test(index))?;
            let decides_group = match self.options.extent {
                Extent::Scoring => run.credit == 0.0 && group.scoring == Scoring::All,
                Extent::UntilFailure => run.verdict.is_failure(),
                Extent::Everything => false,
            };
            if decides_group {
                last_needed.fetch_min(index, Relaxed);
            }
            Some(run)
        });
        runs.truncate(last_needed.into_inner() + 1 - group.tests.start);
        runs
    }

    fn run_test(&self, index: usize) -> TestRun {
        let attempt = || {
            self.suite.host.cancel_token().check()?;
            if let Some(cached) = self.result_cache.get(|| self.suite.tests.predicted_key(index))
                && self.suite.tests.confirm_prediction(index)
            {
                return Ok(cached);
            }
            (self.options.progress)(Step::Testing(index));
            let data = self.suite.tests.data(index)?;
            if let Some(cached) = self.result_cache.get(|| Some(data.key)) {
                return Ok(cached);
            }
            let gone = || {
                Error::judge("the submission compiled once, but not again")
                    .remedy("run again with --fresh")
            };
            let program = self.build()?.program.as_ref().ok_or_else(gone)?;
            let (run, _) = self.suite.runner.run(program, &data, RunMode::Graded)?;
            if !matches!(run.verdict, Verdict::Accepted | Verdict::WrongAnswer) {
                self.check_language(&run)?;
            }
            self.result_cache.insert(data.key, &run);
            Ok(run)
        };
        attempt().unwrap_or_else(|error: Error| TestRun::failed(&error))
    }

    /// Fails unless a run that ended badly can be held against the submission, not its language.
    fn check_language(&self, run: &TestRun) -> Result<()> {
        let language = &self.source.language;
        let health = self.suite.builder.check_health(language)?;
        if run.message == failure::NOT_EXECUTABLE && health != Health::RanAProgram {
            let remedy = format!(
                "mend [languages.{}] in judge.toml, or give it a `canary` to show that it works",
                language.id
            );
            let message = format!("the program that {} built cannot be started", language.name);
            return Err(Error::judge(message).remedy(remedy));
        }
        Ok(())
    }
}
