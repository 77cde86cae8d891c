//! An assignment: which problems count, for how much and until when, and what the instructor has
//! settled for single students. `docs/assignments.md` describes its file.

mod editing;
mod file;
mod handout;
mod reading;
mod scaffold;
pub mod settings;
pub mod verification;

use std::collections::BTreeMap;
use std::path::PathBuf;

use jiff::Timestamp;
use jiff::tz::Offset;

pub use file::AssignmentFile;
pub use scaffold::workspace_files;

use super::marking::{Counts, Deadline, Penalty, Terms};
use crate::intake::Received;
use crate::problem::{
    AllowedLanguages, Feedback, LARGEST_TEXT, Points, Problem, ProblemId, Workspace,
};
use crate::support::document::Document;
use crate::support::error::{Error, Place, Result};
use crate::support::{files, text, time};

const FOLDER: &str = "assignments";

#[derive(Clone, Debug)]
pub struct Assignment {
    pub id: String,
    /// The id, where the file gives none.
    pub title: String,
    /// In the file's order, each with what it is worth here.
    pub problems: Vec<(ProblemId, Points)>,
    pub opens: Option<Timestamp>,
    pub deadline: Deadline,
    /// That of `due`. Times are shown in it, and those with no zone are read in it.
    pub offset: Offset,
    pub counts: Counts,
    pub late: Option<Penalty>,
    /// A kind of help is given only if both this and the problem allow it.
    pub feedback: Feedback,
    /// A language is allowed only if both this and the problem allow it.
    pub languages: AllowedLanguages,
    pub students: BTreeMap<String, StudentEntry>,
    /// The file as written.
    pub document: Document,
}

/// What the instructor has settled for one student.
#[derive(Clone, Debug)]
pub struct StudentEntry {
    /// An extension. It is never before the assignment's own `due`.
    pub due: Option<Timestamp>,
    /// When the work was handed in, whatever the platform says.
    pub submitted: Option<Timestamp>,
    pub marks: BTreeMap<ProblemId, Points>,
    /// The file to judge, as a path from the student's folder.
    pub files: BTreeMap<ProblemId, String>,
    pub comment: Option<String>,
    /// Where the file names the student.
    pub place: Place,
}

impl Assignment {
    /// The id of [`Self::practice`], which no file's id can be.
    pub const PRACTICE: &str = "-practice";

    /// These problems at their own points, with no deadline.
    pub fn practice<'a>(problems: impl Iterator<Item = &'a Problem>) -> Self {
        Self {
            id: Self::PRACTICE.into(),
            title: "Practice".into(),
            problems: problems.map(|problem| (problem.id.clone(), problem.max_score())).collect(),
            opens: None,
            deadline: Deadline::default(),
            offset: Offset::UTC,
            counts: Counts::Best,
            late: None,
            feedback: Feedback::default(),
            languages: AllowedLanguages::ANY,
            students: BTreeMap::new(),
            document: Document::new("", b""),
        }
    }

    /// The workspace's folder of assignments, which need not exist.
    pub fn folder(workspace: &Workspace) -> PathBuf {
        workspace.folder.clone().unwrap_or_default().join(FOLDER)
    }

    /// Where the assignment's file is, or would be. An id has the same letters as a problem's.
    pub fn path(workspace: &Workspace, id: &str) -> Result<PathBuf> {
        match ProblemId::new(id) {
            Some(_) => Ok(Self::folder(workspace).join(format!("{id}.toml"))),
            None => Err(Error::input(format!("`{id}` cannot be an assignment's id"))
                .remedy("use ASCII letters, digits, - and _, with no folder and no .toml")),
        }
    }

    /// The names of the workspace's assignment files, in natural order.
    pub fn ids(workspace: &Workspace) -> Result<Vec<String>> {
        let folder = Self::folder(workspace);
        if !folder.is_dir() {
            return Ok(Vec::new());
        }
        let names = files::list(&folder)?.into_iter().map(|entry| files::name_of(&entry.path()));
        let names = names.filter(|name| !files::is_clutter(name) && !name.starts_with('.'));
        let mut ids: Vec<String> =
            names.filter_map(|name| Some(name.strip_suffix(".toml")?.into())).collect();
        ids.sort_by(|a, b| text::natural(a, b));
        Ok(ids)
    }

    pub fn load(workspace: &Workspace, id: &str) -> Result<Self> {
        Self::load_despite(workspace, id, &|_| None)
    }

    /// `points_of_broken` may give the points of a problem that does not load.
    pub fn load_despite(
        workspace: &Workspace,
        id: &str,
        points_of_broken: &dyn Fn(&str) -> Option<Points>,
    ) -> Result<Self> {
        let path = Self::path(workspace, id)?;
        if !path.exists() {
            let ids = Self::ids(workspace).unwrap_or_default();
            return Err(Error::input(format!("there is no {}", path.display()))
                .remedy(format!("start it with `judge new --assignment {id} PROBLEM...`"))
                .suggest(id, ids.iter().map(String::as_str)));
        }
        let bytes = files::read(&path, LARGEST_TEXT).map_err(Error::on_input)?;
        let document = Document::new(path.display().to_string(), &bytes);
        reading::read(workspace, id, document, points_of_broken)
    }

    /// Checks everything but the students' ids, which need a class: see [`Self::check_students`].
    pub fn parse(workspace: &Workspace, id: &str, document: Document) -> Result<Self> {
        reading::read(workspace, id, document, &|_| None)
    }

    /// Fails at the first entry that is for none of these students.
    pub fn check_students(&self, ids: &[&str]) -> Result<()> {
        let mut entries = self.students.iter();
        let Some((id, entry)) = entries.find(|(id, _)| !ids.contains(&id.as_str())) else {
            return Ok(());
        };
        Err(Error::input(format!("the class has no student `{id}`"))
            .at(entry.place.clone())
            .remedy("use an id from results.json; --roster adds those who handed in nothing")
            .suggest(id, ids.iter().copied()))
    }

    pub fn problem_ids(&self) -> impl Iterator<Item = &ProblemId> {
        self.problems.iter().map(|(id, _)| id)
    }

    /// Its problems in order, each with only the help and the languages that it allows too.
    pub fn load_problems(&self, workspace: &Workspace) -> Result<Vec<Problem>> {
        let tighten = |problem: Problem| Problem {
            feedback: problem.feedback.and(self.feedback),
            restrictions: problem.restrictions.within(&self.languages),
            ..problem
        };
        self.problem_ids().map(|id| workspace.problem(id.as_str()).map(tighten)).collect()
    }

    /// What the problem is worth here; `None` if it is not in the assignment.
    pub fn points(&self, problem: &ProblemId) -> Option<Points> {
        self.problems.iter().find(|(id, _)| id == problem).map(|(_, points)| *points)
    }

    /// The student's own deadline, if they have an extension. `closes` moves by as much as `due`.
    pub fn extension(&self, student: &str) -> Option<Deadline> {
        let due = self.students.get(student)?.due?;
        let length = due.duration_since(self.deadline.due?);
        let closes = self.deadline.closes.map(|closes| time::after(closes, length));
        Some(Deadline { due: Some(due), closes })
    }

    /// Their extension, or else the assignment's own deadline.
    pub fn deadline_for(&self, student: &str) -> Deadline {
        self.extension(student).unwrap_or(self.deadline)
    }

    pub fn has_opened(&self, now: Timestamp) -> bool {
        self.opens.is_none_or(|opens| opens <= now)
    }

    /// All that [`mark`](super::marking::mark) needs to know of the assignment.
    pub fn terms(&self, student: &str, problem: &ProblemId) -> Terms {
        let entry = self.students.get(student);
        Terms {
            points: self.points(problem).unwrap_or_default(),
            deadline: self.deadline,
            extension: self.extension(student),
            offset: self.offset,
            late: self.late,
            counts: self.counts,
            submitted: entry.and_then(|entry| entry.submitted).map(Received::At),
            by_hand: entry.and_then(|entry| entry.marks.get(problem)).copied(),
        }
    }
}
