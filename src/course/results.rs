//! The marks of a class. The JSON form, `results.json`, is a public contract.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::shard::Part;
use super::similar::Similarity;
use crate::cache::Digest;
use crate::engine::{FullReport, LoadedProblem};
use crate::intake::{Handin, Look, NEEDS_A_LOOK, REPEATED, Unmatched};
use crate::problem::{Points, ProblemId, Verdict};
use crate::sandbox::Mode;
use crate::support::document::read_json;
use crate::support::error::Result;
use crate::toolchain::Builder;

pub const SCHEMA: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub schema: u32,
    /// One for a whole run, and one for each different machine of a merged one.
    pub made_with: Vec<Machine>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Part>,
    /// The columns, in order.
    pub problems: Vec<Column>,
    /// Whether `--problem` chose them, and not what was handed in.
    #[serde(default)]
    pub problems_named: bool,
    pub students: Vec<Student>,
    pub unmatched: Vec<Unmatched>,
    /// Since the results that these replaced.
    pub changes: Vec<Change>,
    #[serde(flatten)]
    pub similarity: Similarity,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub judge: String,
    pub sandbox: Mode,
    /// By language.
    pub compilers: BTreeMap<String, Compiler>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Compiler {
    pub version: String,
    pub command: Vec<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub id: ProblemId,
    pub title: String,
    pub max_score: Points,
    /// `None` if a file of the problem cannot be read.
    pub hash: Option<Digest>,
    pub time_limit_ms: u64,
    pub memory_limit_kib: u64,
    pub output_limit_kib: u64,
    /// Whether students may see the input and the diff of a visible test.
    pub shows_diffs: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Student {
    pub id: String,
    pub name: String,
    /// The platform says so.
    pub late: bool,
    /// The platform says that the student never pressed Submit.
    #[serde(default)]
    pub draft: bool,
    /// The participant's or the team's id, if the work came from Moodle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moodle_id: Option<String>,
    /// `None` while any submission is a `JE`, or a problem [awaits a look](Self::awaits_look).
    pub total: Option<Points>,
    pub submissions: Vec<FullReport>,
    /// The problems for which nothing was handed in.
    pub missing: Vec<ProblemId>,
    /// The guesses that the marks rest on, and the uploads that could not be judged.
    #[serde(default)]
    pub needs_look: Vec<Look>,
}

/// Marks are written as in `grades.csv`: a number, `JE`, `needs a look`, or nothing.
#[derive(Serialize, Deserialize)]
pub struct Change {
    pub student: String,
    pub problem: ProblemId,
    pub before: String,
    pub after: String,
}

impl Results {
    /// The results of a run over a whole class, on this machine.
    pub(super) fn new(machine: Machine, problems: Vec<Column>, students: Vec<Student>) -> Self {
        Self {
            schema: SCHEMA,
            made_with: vec![machine],
            shard: None,
            problems,
            problems_named: false,
            students,
            unmatched: Vec::new(),
            changes: Vec::new(),
            similarity: Similarity::default(),
        }
    }

    /// Keeps each entry once, and none for a file that was judged after all.
    pub(super) fn add_unmatched(&mut self, more: Vec<Unmatched>) {
        let reports = self.students.iter().flat_map(|student| &student.submissions);
        let judged: HashSet<_> = reports.flat_map(|report| &report.files).collect();
        let mut seen = HashSet::new();
        self.unmatched.extend(more);
        self.unmatched.retain(|file| {
            let is_judged = judged.contains(&file.path) && file.reason != REPEATED;
            !is_judged && seen.insert((file.path.clone(), file.reason.clone()))
        });
        self.unmatched.sort_by(|a, b| crate::support::text::natural(&a.path, &b.path));
    }

    pub fn read(path: &Path) -> Result<Self> {
        read_json(path, SCHEMA)
    }

    pub fn most(&self) -> Points {
        self.problems.iter().map(|problem| problem.max_score).sum()
    }

    /// Whether the judge itself never failed.
    pub fn is_complete(&self) -> bool {
        !self.students.iter().any(Student::has_judge_error)
    }

    /// Every mark that there is, as text, by student and problem.
    pub fn marks(&self) -> BTreeMap<(String, ProblemId), String> {
        let mut marks = BTreeMap::new();
        for student in &self.students {
            for Column { id, .. } in &self.problems {
                let mark = student.mark_as_text(id);
                marks.extend(mark.map(|mark| ((student.id.clone(), id.clone()), mark)));
            }
        }
        marks
    }

    pub fn note_changes(&mut self, before: &BTreeMap<(String, ProblemId), String>) {
        let after = self.marks();
        let keys: std::collections::BTreeSet<_> = before
            .keys()
            .chain(after.keys())
            .filter(|key| before.get(key) != after.get(key))
            .collect();
        let change = |key: &(String, ProblemId)| {
            let [before, after] =
                [before, &after].map(|marks| marks.get(key).cloned().unwrap_or_default());
            Change { student: key.0.clone(), problem: key.1.clone(), before, after }
        };
        self.changes = keys.into_iter().map(change).collect();
    }
}

impl Machine {
    /// This machine, with the compilers that the builder has used so far.
    pub(super) fn of(builder: &Builder) -> Self {
        let compilers = builder.versions().map(|(language, version)| {
            let command =
                if language.compile.is_empty() { &language.run } else { &language.compile };
            (language.id.clone(), Compiler { version: version.into(), command: command.clone() })
        });
        Self {
            judge: env!("CARGO_PKG_VERSION").into(),
            sandbox: builder.host().sandbox.mode(),
            compilers: compilers.collect(),
        }
    }
}

impl Column {
    pub(super) fn new(loaded: &LoadedProblem) -> Self {
        let suite = loaded.suite();
        let problem = suite.problem;
        Self {
            id: problem.id.clone(),
            title: problem.title.clone(),
            max_score: problem.max_score(),
            hash: suite.fingerprint().ok(),
            time_limit_ms: problem.limits.time.as_millis() as u64,
            memory_limit_kib: problem.limits.memory.0 / 1024,
            output_limit_kib: problem.limits.output.0 / 1024,
            shows_diffs: problem.feedback.diff,
        }
    }
}

impl Student {
    pub(super) fn new(handin: &Handin, submissions: Vec<FullReport>, problems: &[Column]) -> Self {
        let ids: Vec<_> = problems.iter().map(|problem| &problem.id).collect();
        let report = |id: &ProblemId| submissions.iter().find(|report| report.problem == *id);
        let needs_look = handin.looks(&ids, |id| Some(&report(id)?.needs_look));
        let mut student = Self {
            id: handin.id.clone(),
            name: handin.name.clone(),
            late: handin.late,
            draft: handin.draft,
            moodle_id: handin.moodle_id.clone(),
            total: submissions.iter().map(|report| report.score).sum(),
            submissions,
            missing: Vec::new(),
            needs_look,
        };
        for id in ids {
            if student.awaits_look(id) {
                student.total = None;
            } else if student.submission(id).is_none() {
                student.missing.push(id.clone());
            }
        }
        student
    }

    /// Whether nothing was judged for the problem, although something may have been handed in.
    pub fn awaits_look(&self, problem: &ProblemId) -> bool {
        self.submission(problem).is_none() && self.reasons_to_look(problem).next().is_some()
    }

    pub fn reasons_to_look(&self, problem: &ProblemId) -> impl Iterator<Item = &str> {
        let looks = self.needs_look.iter().filter(|look| look.problems.contains(problem));
        looks.map(|look| look.reason.as_str())
    }

    /// Whether they handed in anything that has, or awaits, a mark.
    pub fn has_work(&self) -> bool {
        !self.submissions.is_empty() || self.total.is_none()
    }

    pub fn has_judge_error(&self) -> bool {
        self.submissions.iter().any(|report| report.verdict == Verdict::JudgeError)
    }

    /// A number, `JE` or `needs a look`; `None` if the problem is missing.
    pub fn mark_as_text(&self, problem: &ProblemId) -> Option<String> {
        let mark = self.submission(problem).map(|report| Points::text_or_judge_error(report.score));
        mark.or_else(|| self.awaits_look(problem).then(|| NEEDS_A_LOOK.into()))
    }

    /// A number, `JE` or `needs a look`.
    pub fn total_as_text(&self) -> String {
        match self.total {
            None if !self.has_judge_error() => NEEDS_A_LOOK.into(),
            total => Points::text_or_judge_error(total),
        }
    }

    pub fn submission(&self, problem: &ProblemId) -> Option<&FullReport> {
        self.submissions.iter().find(|report| report.problem == *problem)
    }

    /// The name, with the id if that says more.
    pub fn label(&self) -> String {
        label(&self.id, &self.name)
    }
}

pub fn label(id: &str, name: &str) -> String {
    if id == name { id.into() } else { format!("{name} ({id})") }
}
