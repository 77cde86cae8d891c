//! Judges every submission of a class.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{Results, Shard, Sources};
use crate::cache::Digest;
use crate::feedback::{self, Depth, Request};
use crate::intake::Class;
use crate::judging::{self, Options, Report, Suite};
use crate::support::error::Blame;
use crate::support::workers;
use crate::toolchain::{Builder, Source};

#[derive(Clone, Copy)]
pub struct Grading<'a> {
    pub builder: &'a Builder,
    pub suites: &'a [Suite<'a>],
    /// Whether the instructor chose the problems.
    pub named: bool,
    pub fresh: bool,
    pub depth: Depth,
    pub shard: Option<Shard>,
    /// Called after each submission, with how many there are in all.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

/// Submissions that are the same are judged once, and so get the same mark.
type Seen = Mutex<HashMap<Digest, Arc<OnceLock<Report>>>>;

impl Grading<'_> {
    /// Whatever one submission does, the rest are graded.
    pub fn grade(&self, class: &Class) -> (Results, Sources) {
        let students: Vec<_> = class
            .students
            .iter()
            .enumerate()
            .filter(|(index, _)| self.shard.is_none_or(|shard| shard.takes(*index)))
            .collect();
        let work: Vec<_> = (students.iter().enumerate())
            .flat_map(|(place, (_, student))| {
                self.suites.iter().filter_map(move |suite| {
                    Some((place, suite, student.submissions.get(&suite.problem.id)?))
                })
            })
            .collect();

        let mut distinct = HashSet::new();
        for source in work.iter().filter_map(|(_, _, submission)| submission.read().ok()) {
            if distinct.insert(Digest::key("source", &source)) {
                self.builder.expect_build(&source);
            }
        }

        let sandbox = &self.builder.sandbox;
        let options = Options {
            fresh: self.fresh,
            threads: sandbox.workers().div_ceil(work.len().max(1)),
            ..Options::QUIET
        };
        let (seen, sources) = (Seen::default(), Mutex::new(Sources::new(self.suites)));
        let reports = workers::map(sandbox.threads(), &work, |&(place, suite, submission)| {
            let problem = &suite.problem;
            let report =
                match submission.judge(|source| Ok(self.judge(suite, source, options, &seen))) {
                    Ok((report, source)) => {
                        let mut sources = sources.lock().unwrap_or_else(PoisonError::into_inner);
                        sources.add(&students[place].1.id, &problem.id, &source);
                        report
                    }
                    Err(error) => {
                        let mut report = match error.blame {
                            Blame::Input => Report::new(problem, "").not_compiled(error.summary()),
                            Blame::Judge => Report::new(problem, "").failed(&error),
                        };
                        submission.describe_unread(&mut report);
                        report
                    }
                };
            (self.progress)(work.len());
            (place, report)
        });
        drop(seen);
        let students: Vec<_> = students.into_iter().map(|(_, student)| student).collect();
        let results = Results::new(self, class, &students, reports);
        (results, sources.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn judge(&self, suite: &Suite, source: &Source, options: Options, seen: &Seen) -> Report {
        let key = Digest::key("submission", (&suite.problem.id, source));
        let first =
            seen.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        let judge = || {
            let mut report = judging::judge(suite, source, options);
            feedback::annotate(
                &mut report,
                suite,
                source,
                Request { depth: self.depth, fresh: self.fresh, progress: &|_| () },
            );
            report
        };
        first.get_or_init(judge).clone()
    }
}
