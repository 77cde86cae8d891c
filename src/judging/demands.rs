//! Checks what a group demands beyond right answers. `docs/exercises/quality.md` says exactly what
//! each demand means.

mod checked_runs;
mod finding;
mod leaks;
mod undefined;
mod unmuting;
mod warnings;

use super::report::DemandReport;
use super::suite::Suite;
use crate::cache::Digest;
use crate::problem::{Demand, Group, Verdict};
use crate::support::error::{Error, Result};
use crate::toolchain::{Language, Source};
use finding::Finding;

/// A source whose demands are to be checked.
#[derive(Clone, Copy)]
pub struct Inspection<'a> {
    pub suite: &'a Suite<'a>,
    pub source: &'a Source,
    /// Check again, whatever the cache holds.
    pub fresh: bool,
    /// How many runs may be under way at once.
    pub threads: usize,
}

pub fn can_check(demand: Demand, language: &Language) -> bool {
    let has_flags = match demand {
        Demand::Leak => leaks::can_check(language),
        Demand::UndefinedBehaviour => undefined::can_check(language),
        Demand::Warning => warnings::can_check(language),
    };
    has_flags && !language.compile.is_empty()
}

impl Inspection<'_> {
    /// The source must have passed the tests that the group's demands use.
    pub fn check(&self, group: &Group, demand: Demand) -> DemandReport {
        let problem = self.suite.problem;
        let blank = DemandReport::skipped(&group.name, demand);
        let finding = match self.find_cached(demand, &problem.tests_for_demands(group)) {
            Ok(Some(finding)) => finding,
            Ok(None) => return DemandReport { verdict: Verdict::Accepted, ..blank },
            Err(error) => {
                let message = error.summary();
                return DemandReport { verdict: Verdict::JudgeError, message, ..blank };
            }
        };
        let Finding { verdict, message, test, lines, is_certain } = finding;
        let test = test.map(|index| problem.tests[index].name.clone());
        let mut report =
            DemandReport { verdict, message, test, lines, needs_look: !is_certain, ..blank };
        report.keep_allowed_lines(problem.feedback);
        report
    }

    fn find_cached(&self, demand: Demand, tests: &[usize]) -> Result<Option<Finding>> {
        let Self { suite, source, .. } = self;
        suite.host.cancel_token().check()?;
        if !can_check(demand, &source.language) {
            let cause = format!("`{demand}` cannot be checked in {}", source.language.name);
            return Err(Error::judge(cause).remedy(
                "hand in a program in another language; the problem's `languages` should list them",
            ));
        }
        let tests = if demand.needs_tests() { tests } else { &[] };
        let test_key = |&index: &usize| Ok((index, suite.tests.data(index)?.key));
        let test_keys: Vec<_> = tests.iter().map(test_key).collect::<Result<_>>()?;
        let key = Digest::key("demand", (suite.builder.key(source)?, demand, test_keys));
        if let Some(found) = suite.host.cache.load(key).filter(|_| !self.fresh) {
            return Ok(found);
        }
        let found = match demand {
            Demand::Leak => leaks::find(self, tests)?,
            Demand::UndefinedBehaviour => undefined::find(self, tests)?,
            Demand::Warning => warnings::find(self)?,
        };
        // A line that is missing may be found once a tool has been installed.
        if found.as_ref().is_none_or(|found| found.is_certain && !found.lines.is_empty()) {
            suite.host.cache.save(key, &found);
        }
        Ok(found)
    }
}
