//! The marks of a class. The JSON form, `results.json`, is a public contract.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::merge::Part;
use super::similar::Similarity;
use super::survey::Handin;
use super::{Class, Grading};
use crate::cache::Digest;
use crate::document::read_json;
use crate::error::Result;
use crate::judging::{Report, Suite};
use crate::problem::{Points, ProblemId};
use crate::sandbox::Mode;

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
    /// `None` while any submission is a `JE`.
    pub total: Option<Points>,
    pub submissions: Vec<Report>,
    /// The problems for which there is no submission.
    pub missing: Vec<ProblemId>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Unmatched {
    pub path: String,
    pub reason: String,
    /// Litter, a receipt or the like.
    pub routine: bool,
}

/// Marks are written as in `grades.csv`: a number, `JE`, or nothing.
#[derive(Serialize, Deserialize)]
pub struct Change {
    pub student: String,
    pub problem: ProblemId,
    pub before: String,
    pub after: String,
}

impl Results {
    /// Each report comes with its student's place among `students`.
    pub(super) fn new<'a>(
        grading: &Grading,
        class: &Class,
        students: impl Iterator<Item = &'a Handin>,
        reports: Vec<(usize, Report)>,
    ) -> Self {
        let blank = |Handin { id, name, late, draft, .. }: &Handin| Student {
            id: id.clone(),
            name: name.clone(),
            late: *late,
            draft: *draft,
            total: None,
            submissions: Vec::new(),
            missing: Vec::new(),
        };
        let mut students: Vec<_> = students.map(blank).collect();
        for (place, report) in reports {
            students[place].submissions.push(report);
        }
        let problems: Vec<_> = grading.suites.iter().map(Column::new).collect();
        for student in &mut students {
            student.total = student.submissions.iter().map(|report| report.score).sum();
            student.missing = problems
                .iter()
                .map(|problem| problem.id.clone())
                .filter(|id| student.submission(id).is_none())
                .collect();
        }
        let builder = grading.builder;
        let compilers = builder.versions().map(|(language, version)| {
            let command =
                if language.compile.is_empty() { &language.run } else { &language.compile };
            (language.id.clone(), Compiler { version: version.into(), command: command.clone() })
        });
        let machine = Machine {
            judge: env!("CARGO_PKG_VERSION").into(),
            sandbox: builder.sandbox.mode(),
            compilers: compilers.collect(),
        };
        Self {
            schema: SCHEMA,
            made_with: vec![machine],
            shard: grading.shard.map(|shard| Part { shard, class: class.digest(builder) }),
            unmatched: class.unmatched.clone(),
            changes: Vec::new(),
            similarity: Similarity::default(),
            problems,
            problems_named: grading.named,
            students,
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        read_json(path, SCHEMA)
    }

    pub fn most(&self) -> Points {
        self.problems.iter().map(|problem| problem.max_score).sum()
    }

    /// Whether every mark is known.
    pub fn is_complete(&self) -> bool {
        self.students.iter().all(|student| student.total.is_some())
    }

    /// Every mark that there is, as text, by student and problem.
    pub fn marks(&self) -> BTreeMap<(String, ProblemId), String> {
        let reports = self
            .students
            .iter()
            .flat_map(|student| student.submissions.iter().map(move |report| (student, report)));
        reports
            .map(|(student, report)| {
                ((student.id.clone(), report.problem.clone()), Points::or_error(report.score))
            })
            .collect()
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

impl Column {
    fn new(suite: &Suite) -> Self {
        let problem = &suite.problem;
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
    pub fn submission(&self, problem: &ProblemId) -> Option<&Report> {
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
