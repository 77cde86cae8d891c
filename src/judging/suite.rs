//! A problem made ready for judging.

use std::collections::BTreeSet;

use super::jury::{Jury, JuryBuilds, generator_locations};
use super::runner::{ControlRuns, TestRunner};
use super::test_set::{MadeTests, TestSet};
use super::validator::InputValidator;
use crate::cache::Digest;
use crate::problem::{Location, Origin, Problem, Restrictions};
use crate::support::error::Result;
use crate::support::retry::RetryCell;
use crate::toolchain::{Builder, Host};

/// A problem, and the work that all its submissions share: building its programs and making its
/// tests. Dropping it gives their scratch space back.
pub struct PreparedProblem {
    pub problem: Problem,
    builds: JuryBuilds,
    tests: MadeTests,
    control_runs: ControlRuns,
    fingerprint: RetryCell<Digest>,
}

/// A prepared problem as one piece of work uses it: whatever is run through its parts has that
/// work's priority, and is cancelled with it.
pub struct Suite<'a> {
    pub problem: &'a Problem,
    /// Those on the source that is judged: the problem's, an assignment's narrower ones, or none.
    pub restrictions: &'a Restrictions,
    pub host: &'a Host,
    pub builder: &'a Builder,
    pub jury: Jury<'a>,
    pub validator: InputValidator<'a>,
    pub tests: TestSet<'a>,
    pub runner: TestRunner<'a>,
    fingerprint: &'a RetryCell<Digest>,
}

/// A test's name, and the digests of its input and its answer where those are stored.
type StoredTest<'a> = (&'a str, Option<Digest>, Option<Digest>);

impl PreparedProblem {
    pub fn new(problem: Problem) -> Self {
        Self {
            builds: JuryBuilds::new(&problem),
            tests: MadeTests::new(&problem),
            control_runs: ControlRuns::default(),
            fingerprint: RetryCell::default(),
            problem,
        }
    }

    /// Whether a test has changed since it was first used, so that nobody can be judged on it.
    pub fn is_stale(&self) -> bool {
        self.tests.has_changed()
    }

    pub fn suite<'a>(&'a self, builder: &'a Builder) -> Suite<'a> {
        let host = builder.host();
        let jury = Jury::new(&self.problem, host, builder, &self.builds);
        Suite {
            problem: &self.problem,
            restrictions: &self.problem.restrictions,
            host,
            builder,
            jury,
            validator: InputValidator { jury },
            tests: TestSet { jury, made: &self.tests },
            runner: TestRunner { jury, control_runs: &self.control_runs },
            fingerprint: &self.fingerprint,
        }
    }
}

impl Suite<'_> {
    /// A digest of `problem.toml`, the limits in force, the stored tests and the sources of the
    /// programs that decide a mark. It is the same on every machine, and in every release.
    pub fn fingerprint(&self) -> Result<Digest> {
        let digest = || {
            let problem = self.problem;
            let mut sources = Vec::new();
            for program in self.deciding_programs() {
                sources
                    .push(program.source(self.builder.languages(), &problem.include)?.into_files());
            }
            sources.extend(problem.graders.as_ref().map(|graders| graders.files()));
            let parts = (problem.manifest.table()?, problem.limits, self.stored_tests()?, sources);
            let mut bytes = serde_json::to_vec(&parts).unwrap_or_default();
            bytes.extend(self.extras()?);
            Ok(Digest::of_bytes(&bytes))
        };
        self.fingerprint.get_or_try(self.host.cancel_token(), digest).copied()
    }

    fn stored_tests(&self) -> Result<Vec<StoredTest<'_>>> {
        let digest = |file: Option<&Location>| {
            file.map(|file| self.tests.stored(file).map(|blob| blob.digest)).transpose()
        };
        let mut tests = Vec::new();
        for test in &self.problem.tests {
            let input = if let Origin::Stored(file) = &test.input { Some(file) } else { None };
            tests.push((test.name.as_str(), digest(input)?, digest(test.answer.as_ref())?));
        }
        Ok(tests)
    }

    /// Stands for the tests' arguments and extra files. It is empty if there are none.
    fn extras(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for (index, test) in self.problem.tests.iter().enumerate() {
            if self.problem.io.extras_of(test).is_some() {
                let digest = self.tests.extras(test)?.digest();
                bytes.extend(serde_json::to_vec(&(index, digest)).unwrap_or_default());
            }
        }
        Ok(bytes)
    }

    fn deciding_programs(&self) -> impl Iterator<Item = &Location> {
        let problem = self.problem;
        let specs = problem.validators.iter().chain(&problem.checker).chain(&problem.interactor);
        let generators: BTreeSet<_> = generator_locations(problem).collect();
        let reference = Some(&problem.reference).filter(|reference| reference.exists());
        specs.map(|spec| &spec.program).chain(generators).chain(reference)
    }
}
