//! The marks of a class. The JSON form, `results.json`, is a public contract.

use serde::{Deserialize, Serialize};

use super::Class;
use crate::judging::{Report, Suite};
use crate::problem::{Points, ProblemId};

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub schema: u32,
    /// The columns, in order.
    pub problems: Vec<Column>,
    pub students: Vec<Student>,
    pub unmatched: Vec<Unmatched>,
}

#[derive(Serialize, Deserialize)]
pub struct Column {
    pub id: ProblemId,
    pub title: String,
    pub max_score: Points,
}

#[derive(Serialize, Deserialize)]
pub struct Student {
    pub id: String,
    pub name: String,
    /// `None` while any submission is a `JE`.
    pub total: Option<Points>,
    /// There is none for a problem that was not handed in.
    pub submissions: Vec<Report>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Unmatched {
    pub path: String,
    pub reason: String,
}

impl Results {
    /// Each report comes with the index of its student.
    pub fn new(class: &Class, suites: &[Suite], reports: Vec<(usize, Report)>) -> Self {
        let problems = suites.iter().map(|Suite { problem, .. }| Column {
            id: problem.id.clone(),
            title: problem.title.clone(),
            max_score: problem.max_score(),
        });
        let mut handed_in = vec![Vec::new(); class.students.len()];
        for (student, report) in reports {
            handed_in[student].push(report);
        }
        let students = class.students.iter().zip(handed_in).map(|(handin, submissions)| Student {
            id: handin.id.clone(),
            name: handin.id.clone(),
            total: submissions.iter().map(|report: &Report| report.score).sum(),
            submissions,
        });
        Self {
            schema: 1,
            problems: problems.collect(),
            students: students.collect(),
            unmatched: class.unmatched.clone(),
        }
    }

    /// Whether every mark is known.
    pub fn is_complete(&self) -> bool {
        self.students.iter().all(|student| student.total.is_some())
    }
}

impl Student {
    pub fn submission(&self, problem: &ProblemId) -> Option<&Report> {
        self.submissions.iter().find(|report| report.problem == *problem)
    }
}
