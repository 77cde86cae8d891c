//! Grades a whole class.

mod layout;
mod results;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use layout::Class;
pub use results::{Results, Student};

use crate::cache::Digest;
use crate::error::Blame;
use crate::judging::{self, Options, Report, Suite};
use crate::sandbox::Sandbox;
use crate::toolchain::Source;
use crate::{feedback, workers};
use layout::Submission;

/// Calls `done` after each submission. Whatever one of them does, the rest are graded.
pub fn grade(
    class: Class,
    suites: &[Suite],
    sandbox: &Sandbox,
    fresh: bool,
    done: &(dyn Fn() + Sync),
) -> Results {
    let work: Vec<(usize, &Suite, &Submission)> = (class.students.iter().enumerate())
        .flat_map(|(index, student)| {
            suites.iter().filter_map(move |suite| {
                Some((index, suite, student.submissions.get(&suite.problem.id)?))
            })
        })
        .collect();
    let options =
        Options { fresh, threads: sandbox.workers().div_ceil(work.len().max(1)), ..Options::QUIET };
    let mut distinct = HashSet::new();
    for (_, suite, submission) in &work {
        let source = submission.read(&suite.builder.languages).ok();
        source
            .filter(|source| distinct.insert(Digest::key("source", source)))
            .inspect(|new| suite.builder.foresee(new));
    }
    let seen = Seen::default();
    let reports = workers::map(sandbox.threads(), &work, |&(student, suite, submission)| {
        let mut report = judge(suite, submission, options, &seen);
        report.file = submission.shown.clone();
        report.notes.extend(submission.notes.iter().cloned());
        done();
        (student, report)
    });
    Results::new(&class, suites, reports)
}

/// Submissions that are the same are judged once, and so get the same mark.
type Seen = Mutex<HashMap<Digest, Arc<OnceLock<Report>>>>;

fn judge(suite: &Suite, submission: &Submission, options: Options, seen: &Seen) -> Report {
    let source: Source = match submission.read(&suite.builder.languages) {
        Ok(source) => source,
        Err(error) if error.blame == Blame::Input => {
            return Report::new(&suite.problem, "").not_compiled(error.summary());
        }
        Err(error) => return Report::new(&suite.problem, "").failed(&error),
    };
    let key = Digest::key("submission", (&suite.problem.id, &source));
    let first = seen.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
    let judge = || {
        let mut report = judging::judge(suite, &source, options);
        let request =
            feedback::Request { depth: feedback::Depth::Glance, fresh: false, progress: &|_| () };
        feedback::annotate(&mut report, suite, &source, request);
        report
    };
    first.get_or_init(judge).clone()
}
