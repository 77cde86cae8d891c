//! Judges every submission of a class.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::marking::Mark;
use super::results::{Machine, Outcome};
use super::shard::Part;
use super::{Column, Results, Shard, Sources, Student};
use crate::cache::Digest;
use crate::engine::{Engine, FullReport, LoadedProblem, Request, Urgency};
use crate::feedback::Depth;
use crate::intake::{Class, Handin, Submission, Unmatched};
use crate::judging::Report;
use crate::support::error::{Blame, Result};
use crate::support::workers;
use crate::toolchain::Source;

#[derive(Clone, Copy)]
pub struct Grading<'a> {
    pub engine: &'a Engine,
    pub problems: &'a [LoadedProblem],
    /// Whether the instructor chose the problems.
    pub named: bool,
    pub depth: Depth,
    pub shard: Option<Shard>,
    /// Called after each submission, with how many there are in all.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

/// One submission to judge.
struct Task<'a> {
    /// Its student's position among those who are graded.
    student: usize,
    problem: &'a LoadedProblem,
    submission: &'a Submission,
}

/// Submissions that are the same are judged once, and so get the same mark.
type ReportsBySource = Mutex<HashMap<Digest, Arc<OnceLock<Result<FullReport>>>>>;

impl Grading<'_> {
    /// Whatever one submission does, the rest are graded.
    pub fn grade(&self, class: &Class) -> (Results, Sources) {
        let in_shard = |index: &usize| self.shard.is_none_or(|shard| shard.takes(*index));
        let indices = (0..class.students.len()).filter(in_shard);
        let students: Vec<_> = indices.map(|index| &class.students[index]).collect();
        let tasks = self.tasks(&students);
        announce_builds(&tasks);

        let sandbox = &self.engine.host().sandbox;
        // In a small class, several workers share a submission's tests.
        let threads = sandbox.workers().div_ceil(tasks.len().max(1));
        let request = Request { threads, ..Request::new(Urgency::Batch) };
        let by_source = ReportsBySource::default();
        let sources = Mutex::new(Sources::new(self.problems));
        let reports = workers::map(sandbox.threads(), &tasks, |task| {
            let (report, source) = self.judge(task, &request, &by_source);
            if let Some(source) = source {
                let mut sources = sources.lock().unwrap_or_else(PoisonError::into_inner);
                sources.add(&students[task.student].id, &report.problem, &source);
            }
            (self.progress)(tasks.len());
            (task.student, report)
        });
        drop(by_source);
        let results = self.results(class, &students, reports);
        (results, sources.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Each report comes with its student's position among `handins`.
    fn results(
        &self,
        class: &Class,
        handins: &[&Handin],
        reports: Vec<(usize, FullReport)>,
    ) -> Results {
        let problems: Vec<_> = self.problems.iter().map(|one| Column::new(one, None)).collect();
        let mut by_student = vec![Vec::new(); handins.len()];
        let mut unmatched = class.unmatched.clone();
        for (student, report) in reports {
            let usual = handins[student].submissions[&report.problem].usual_files();
            for path in usual.filter(|path| !report.files.contains(path)) {
                let reason = "the program does not compile with it".into();
                unmatched.push(Unmatched { path: path.clone(), reason, routine: false });
            }
            by_student[student].push(report);
        }
        let students = handins.iter().zip(by_student);
        let students = students.map(|(handin, reports)| student(handin, reports, &problems));
        let students = students.collect();

        let mut results =
            Results::new(Machine::of(&self.engine.builder()), None, problems, students);
        results.shard = self.shard.map(|shard| Part { shard, class: class.digest() });
        results.problems_named = self.named;
        results.add_unmatched(unmatched);
        results
    }

    fn tasks<'a>(&'a self, students: &[&'a Handin]) -> Vec<Task<'a>> {
        let mut tasks = Vec::new();
        for (student, handin) in students.iter().enumerate() {
            for problem in self.problems {
                let submission = handin.submissions.get(&problem.problem().id);
                tasks.extend(submission.map(|submission| Task { student, problem, submission }));
            }
        }
        tasks
    }

    /// Also returns the source that was judged, unless none could be read.
    fn judge(
        &self,
        task: &Task,
        request: &Request,
        by_source: &ReportsBySource,
    ) -> (FullReport, Option<Source>) {
        let Task { problem, submission, .. } = *task;
        let judge_once = |source: &Source| {
            let key = Digest::key("submission", (&problem.problem().id, source));
            let mut all = by_source.lock().unwrap_or_else(PoisonError::into_inner);
            let shared = all.entry(key).or_default().clone();
            drop(all);
            let judge = || {
                let judged = self.engine.judge(problem, source, request)?;
                self.engine.diagnose(problem, source, judged, self.depth, request)
            };
            shared.get_or_init(judge).clone()
        };
        match submission.judge(judge_once) {
            Ok((report, source)) => (report, Some(source)),
            Err(error) => {
                let blank = Report::new(problem.problem(), "");
                let mut report = match error.blame {
                    Blame::Input => blank.not_compiled(error.summary()),
                    Blame::Judge => blank.failed(&error),
                };
                submission.describe_unread(&mut report);
                (report.into(), None)
            }
        }
    }
}

fn student(handin: &Handin, reports: Vec<FullReport>, problems: &[Column]) -> Student {
    let outcome = |Column { id, .. }: &Column| {
        let report = reports.iter().find(|report| report.problem == *id).cloned();
        let unjudged = handin.unjudged.iter().filter(|one| report.is_none() && one.may_be_for(id));
        Outcome {
            problem: id.clone(),
            mark: Mark::of_score(report.as_ref().and_then(|report| report.score)),
            looks: unjudged.map(|one| one.reason.clone()).collect(),
            report,
        }
    };
    let outcomes = problems.iter().map(outcome).collect();
    Student {
        late: handin.late,
        draft: handin.draft,
        moodle_id: handin.moodle_id.clone(),
        email: handin.email.clone(),
        ..Student::new(handin.id.clone(), handin.name.clone(), outcomes)
    }
}

/// Tells the builder of each distinct source, so that it can precompile the headers they share.
fn announce_builds(tasks: &[Task]) {
    let mut distinct = HashSet::new();
    for task in tasks {
        if let Ok(source) = task.submission.read()
            && distinct.insert(Digest::key("source", &source))
        {
            task.problem.suite().builder.expect_build(&source);
        }
    }
}
