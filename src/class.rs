//! Grades a whole class: who handed in what, the marks, and the sheets that they go into.

mod aside;
mod candidate;
mod choice;
mod gathering;
mod gradebook;
mod handout;
mod inventory;
mod matching;
mod mentions;
mod merge;
mod outbox;
mod pattern;
mod platform;
mod results;
mod roster;
mod sheet;
pub mod similar;
mod sources;
mod submission;
mod survey;
mod worksheet;
mod wrapper;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use gradebook::{Filled, Gradebook, GradebookOptions, check_columns};
pub use merge::{Shard, machines_differ, merge};
pub use outbox::Outbox;
pub use pattern::Pattern;
pub use results::{Change, Column, Results, Student, Unmatched, label};
pub use roster::Roster;
pub use sources::Sources;
pub use survey::{Class, Survey};

use crate::cache::Digest;
use crate::error::Blame;
use crate::feedback::{self, Depth, Request};
use crate::judging::{self, Options, Report, Suite};
use crate::problem::Verdict;
use crate::toolchain::{Builder, Source};
use crate::workers;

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
        let read = |submission: &submission::Submission| submission.read(&self.builder.languages);

        let (mut sources, mut distinct) = (Sources::new(self.suites), HashSet::new());
        for &(place, suite, submission) in &work {
            let Ok(source) = read(submission) else { continue };
            sources.add(&students[place].1.id, &suite.problem.id, &source);
            if distinct.insert(Digest::key("source", &source)) {
                self.builder.foresee(&source);
            }
        }

        let sandbox = &self.builder.sandbox;
        let options = Options {
            fresh: self.fresh,
            threads: sandbox.workers().div_ceil(work.len().max(1)),
            ..Options::QUIET
        };
        let seen = Seen::default();
        let reports = workers::map(sandbox.threads(), &work, |&(place, suite, submission)| {
            let mut report = match read(submission) {
                Ok(source) => self.judge(suite, &source, options, &seen),
                Err(error) if error.blame == Blame::Input => {
                    Report::new(&suite.problem, "").not_compiled(error.summary())
                }
                Err(error) => Report::new(&suite.problem, "").failed(&error),
            };
            if report.verdict == Verdict::CompileError {
                let mut others = submission
                    .fallbacks(&self.builder.languages)
                    .map(|(source, note)| (self.judge(suite, &source, options, &seen), note));
                if let Some((other, note)) =
                    others.find(|(other, _)| other.verdict != Verdict::CompileError)
                {
                    report = other;
                    report.notes.push(note.clone());
                }
            }
            report.file = submission.shown.clone();
            report.notes.extend(submission.notes.iter().cloned());
            (self.progress)(work.len());
            (place, report)
        });
        drop(seen);
        (
            Results::new(self, class, students.into_iter().map(|(_, student)| student), reports),
            sources,
        )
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
