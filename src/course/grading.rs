//! Judges every submission of a class.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::attempts::{Attempts, Judged, Remedy};
use super::preview;
use super::results::{Machine, Outcome};
use super::settling::settle;
use super::shard::Part;
use super::{Assignment, Column, Results, Shard, Sources, Student};
use crate::cache::Digest;
use crate::engine::{Engine, FullReport, LoadedProblem, Request, Urgency};
use crate::feedback::{Depth, Findings};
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
    pub assignment: Option<&'a Assignment>,
    pub depth: Depth,
    pub shard: Option<Shard>,
    /// Called after each submission, with how many there are in all.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

/// One student's attempts at one problem. There may be none.
struct Task<'a> {
    handin: &'a Handin,
    problem: &'a LoadedProblem,
    /// Each with the place of its delivery.
    submissions: Vec<(usize, &'a Submission)>,
}

/// What came of a task.
struct Graded {
    outcome: Outcome,
    remedy: Remedy,
    /// The files that seemed to belong to the counted attempt, and were left out of it.
    dropped: Vec<Unmatched>,
}

/// What the tasks of one run share.
struct Run<'a> {
    grading: &'a Grading<'a>,
    request: Request<'a>,
    submission_count: usize,
    /// Submissions that are the same are judged once, and so get the same score.
    by_source: Mutex<HashMap<Digest, Arc<SharedReport>>>,
    sources: Mutex<Sources>,
}

#[derive(Default)]
struct SharedReport {
    judged: OnceLock<Result<FullReport>>,
    /// Its notes are all of the diagnosed report's.
    findings: OnceLock<Result<Findings>>,
}

impl Grading<'_> {
    /// Whatever one submission does, the rest are graded.
    pub fn grade(&self, class: &Class) -> (Results, Sources) {
        let in_shard = |index: &usize| self.shard.is_none_or(|shard| shard.takes(*index));
        let indices = (0..class.students.len()).filter(in_shard);
        let handins: Vec<_> = indices.map(|index| &class.students[index]).collect();
        let tasks: Vec<_> = (handins.iter())
            .flat_map(|handin| self.problems.iter().map(|problem| Task::new(handin, problem)))
            .collect();
        announce_builds(&tasks);

        let sandbox = &self.engine.host().sandbox;
        // In a small class, several workers share a submission's tests.
        let with_work = tasks.iter().filter(|task| !task.submissions.is_empty()).count();
        let threads = sandbox.workers().div_ceil(with_work.max(1));
        let run = Run {
            grading: self,
            request: Request { threads, ..Request::new(Urgency::Batch) },
            submission_count: tasks.iter().map(|task| task.submissions.len()).sum(),
            by_source: Mutex::default(),
            sources: Mutex::new(Sources::new(self.problems)),
        };
        let graded = workers::map(sandbox.threads(), &tasks, |task| run.grade(task));
        drop(run.by_source);
        let results = self.results(class, &handins, graded);
        (results, run.sources.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// `graded` has an entry for each problem of the first student, then of the second, and so on.
    fn results(&self, class: &Class, handins: &[&Handin], mut graded: Vec<Graded>) -> Results {
        let mut unmatched = class.unmatched.clone();
        graded.iter_mut().for_each(|one| unmatched.append(&mut one.dropped));
        let mut graded = graded.into_iter();
        let student = |handin: &&Handin| {
            self.student(handin, graded.by_ref().take(self.problems.len()).collect())
        };
        let students = handins.iter().map(student).collect();
        let columns = self.problems.iter().map(|one| Column::new(one, self.assignment)).collect();

        let machine = Machine::of(&self.engine.builder());
        let mut results = Results::new(machine, self.assignment, columns, students);
        let with_times = self.assignment.is_some();
        results.shard = self.shard.map(|shard| Part { shard, class: class.digest(with_times) });
        results.problems_named = self.named;
        results.add_unmatched(unmatched);
        results
    }

    fn student(&self, handin: &Handin, graded: Vec<Graded>) -> Student {
        let (outcomes, remedies): (Vec<_>, Vec<_>) =
            graded.into_iter().map(|one| (one.outcome, one.remedy)).unzip();
        let mut student = Student::new(handin.id.clone(), handin.name.clone(), outcomes);
        let has_due = self.assignment.is_some_and(|one| one.deadline.due.is_some());
        student.late |= handin.late && !has_due;
        if let Some(assignment) = self.assignment.filter(|_| student.submissions.is_empty()) {
            student.late |= preview::is_unjudged_work_late(assignment, handin);
        }
        student.draft = handin.draft;
        student.moodle_id.clone_from(&handin.moodle_id);
        student.email.clone_from(&handin.email);
        let entry = self.assignment.and_then(|assignment| assignment.students.get(&handin.id));
        student.comment = entry.and_then(|entry| entry.comment.clone());
        let ids = self.problems.iter().map(|loaded| &loaded.problem().id);
        student.settle = settle(&student, &ids.zip(remedies).collect::<Vec<_>>(), self.assignment);
        student
    }
}

impl<'a> Task<'a> {
    fn new(handin: &'a Handin, problem: &'a LoadedProblem) -> Self {
        let submissions = handin.deliveries.iter().enumerate().filter_map(|(place, delivery)| {
            Some((place, delivery.submissions.get(&problem.problem().id)?))
        });
        Self { handin, problem, submissions: submissions.collect() }
    }

    /// Also returns the source that was judged, unless none could be read.
    fn judge(
        &self,
        submission: &Submission,
        judge_source: impl Fn(&Source) -> Result<FullReport>,
    ) -> (FullReport, Option<Source>) {
        match submission.judge(judge_source) {
            Ok((report, source)) => (report, Some(source)),
            Err(error) => {
                let blank = Report::new(self.problem.problem(), "");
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

impl Run<'_> {
    /// Judges every attempt, and diagnoses the one that counts.
    fn grade(&self, task: &Task) -> Graded {
        let (handin, problem) = (task.handin, task.problem.problem());
        let judge = |&(place, submission): &(usize, &Submission)| {
            let (report, _) = task.judge(submission, |source| self.verdict(task.problem, source));
            (self.grading.progress)(self.submission_count);
            Judged::new(place, &report)
        };
        let attempts = Attempts {
            handin,
            problem,
            terms: self.grading.assignment.map(|one| one.terms(&handin.id, &problem.id)),
            judged: task.submissions.iter().map(judge).collect(),
        };
        let mark = attempts.mark();
        let counted = attempts.counted(&mark);
        let counted = task.submissions.iter().find(|(place, _)| Some(*place) == counted);
        let mut dropped = Vec::new();
        let report = counted.map(|(_, submission)| {
            let report = self.full_report(task, submission);
            for path in submission.usual_files().filter(|path| !report.files.contains(path)) {
                let reason = "the program does not compile with it".into();
                dropped.push(Unmatched { path: path.clone(), reason, routine: false });
            }
            report
        });
        let (looks, remedy) = (attempts.looks(&mark), attempts.remedy(&mark));
        let outcome = Outcome { problem: problem.id.clone(), mark, report, looks };
        Graded { outcome, remedy, dropped }
    }

    /// Also keeps the source, for the report and for comparing.
    fn full_report(&self, task: &Task, submission: &Submission) -> FullReport {
        let (report, source) = task.judge(submission, |source| self.diagnose(task.problem, source));
        if let Some(source) = source {
            let mut sources = self.sources.lock().unwrap_or_else(PoisonError::into_inner);
            sources.add(&task.handin.id, &report.problem, &source);
        }
        report
    }

    fn verdict(&self, problem: &LoadedProblem, source: &Source) -> Result<FullReport> {
        let judge = || self.grading.engine.judge(problem, source, &self.request);
        self.shared(problem, source).judged.get_or_init(judge).clone()
    }

    fn diagnose(&self, problem: &LoadedProblem, source: &Source) -> Result<FullReport> {
        let Grading { engine, depth, .. } = self.grading;
        let mut report = self.verdict(problem, source)?;
        let diagnose = || {
            let FullReport { report, diagnosis } =
                engine.diagnose(problem, source, report.clone(), *depth, &self.request)?;
            Ok(Findings { diagnosis, dialogue: report.dialogue, notes: report.notes })
        };
        let shared = self.shared(problem, source);
        let findings = shared.findings.get_or_init(diagnose).as_ref().map_err(Clone::clone)?;
        report.diagnosis.clone_from(&findings.diagnosis);
        report.dialogue.clone_from(&findings.dialogue);
        report.notes.clone_from(&findings.notes);
        Ok(report)
    }

    fn shared(&self, problem: &LoadedProblem, source: &Source) -> Arc<SharedReport> {
        let key = Digest::key("submission", (&problem.problem().id, source));
        let mut all = self.by_source.lock().unwrap_or_else(PoisonError::into_inner);
        all.entry(key).or_default().clone()
    }
}

/// Tells the builder of each distinct source, so that it can precompile the headers they share.
fn announce_builds(tasks: &[Task]) {
    let mut distinct = HashSet::new();
    for task in tasks {
        for source in task.submissions.iter().filter_map(|(_, one)| one.read().ok()) {
            if distinct.insert(Digest::key("source", &source)) {
                task.problem
                    .suite()
                    .builder
                    .expect_build(&task.problem.problem().join_grader(&source));
            }
        }
    }
}
