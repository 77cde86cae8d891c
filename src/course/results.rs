//! The marks of a class. The JSON form, `results.json`, is a public contract.

mod assignment_summary;
mod student;

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use serde::{Deserialize, Serialize};

pub use assignment_summary::AssignmentSummary;
pub use student::{Outcome, Student, label};

use super::assignment::Assignment;
use super::shard::Part;
use super::similar::Similarity;
use crate::cache::Digest;
use crate::engine::LoadedProblem;
use crate::intake::{REPEATED, Unmatched};
use crate::problem::{Points, Problem, ProblemId};
use crate::sandbox::Mode;
use crate::support::document::read_json;
use crate::support::error::Result;
use crate::toolchain::{Allowance, Builder};

pub const SCHEMA: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub schema: u32,
    /// One for a whole run, and one for each different machine of a merged one.
    pub made_with: Vec<Machine>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Part>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assignment: Option<AssignmentSummary>,
    /// The columns, in order.
    pub problems: Vec<Column>,
    /// Whether `--problem` or an assignment chose them, and not what was handed in.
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
    /// Set if the language's limits differ from the problems'.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub allowance: Option<Allowance>,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub id: ProblemId,
    pub title: String,
    /// What its tests give.
    pub max_score: Points,
    /// What it is worth here.
    #[serde(default)]
    pub points: Points,
    /// `None` if a file of the problem cannot be read.
    pub hash: Option<Digest>,
    pub time_limit_ms: u64,
    pub memory_limit_kib: u64,
    pub output_limit_kib: u64,
    /// Whether students may see the input and the diff of a visible test.
    pub shows_diffs: bool,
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
    /// The results of a whole class, made on one machine.
    pub fn new(
        machine: Machine,
        assignment: Option<&Assignment>,
        problems: Vec<Column>,
        students: Vec<Student>,
    ) -> Self {
        Self {
            schema: SCHEMA,
            made_with: vec![machine],
            shard: None,
            assignment: assignment.map(AssignmentSummary::new),
            problems,
            problems_named: assignment.is_some(),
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
        let mut results: Self = read_json(path, SCHEMA)?;
        // A file from before there were assignments has neither `points` nor `marks`.
        if results.assignment.is_none() {
            results.problems.iter_mut().for_each(|problem| problem.points = problem.max_score);
            results.students.iter_mut().for_each(Student::take_scores_for_marks);
        }
        Ok(results)
    }

    pub fn most(&self) -> Points {
        self.problems.iter().map(|problem| problem.points).sum()
    }

    /// Whether no mark is missing, or in doubt, because the judge itself failed.
    pub fn is_complete(&self) -> bool {
        !self.students.iter().any(|one| one.has_judge_error() || one.has_unjudged_attempt())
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
    pub fn of(builder: &Builder) -> Self {
        let compilers = builder.versions().map(|(language, version)| {
            let command =
                if language.compile.is_empty() { &language.run } else { &language.compile };
            let allowance = Some(language.allowance).filter(|allowance| !allowance.is_none());
            let compiler =
                Compiler { version: version.into(), command: command.clone(), allowance };
            (language.id.clone(), compiler)
        });
        Self {
            judge: env!("CARGO_PKG_VERSION").into(),
            sandbox: builder.host().sandbox.mode(),
            compilers: compilers.collect(),
        }
    }
}

impl Column {
    pub fn new(loaded: &LoadedProblem, assignment: Option<&Assignment>) -> Self {
        let suite = loaded.suite();
        Self { hash: suite.fingerprint().ok(), ..Self::without_hash(suite.problem, assignment) }
    }

    pub fn without_hash(problem: &Problem, assignment: Option<&Assignment>) -> Self {
        let points = assignment.and_then(|assignment| assignment.points(&problem.id));
        Self {
            id: problem.id.clone(),
            title: problem.title.clone(),
            max_score: problem.max_score(),
            points: points.unwrap_or(problem.max_score()),
            hash: None,
            time_limit_ms: problem.limits.time.as_millis() as u64,
            memory_limit_kib: problem.limits.memory.0 / 1024,
            output_limit_kib: problem.limits.output.0 / 1024,
            shows_diffs: problem.feedback.diff && assignment.is_none_or(|one| one.feedback.diff),
        }
    }
}
