//! Tells which of a student's sources solve a function exercise, since those have no `main`.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::Arc;

use crate::problem::{GRADER_FOLDER, ProblemId, Workspace};
use crate::support::error::Error;
use crate::toolchain::Graders;
use crate::toolchain::project::{FileId, Project};

/// The function exercises among some problems, each with its graders.
#[derive(Default)]
pub struct FunctionExercises(BTreeMap<ProblemId, Arc<Graders>>);

/// The error for sources of which none can be chosen, since each is a grader's.
pub fn only_copies(whole: impl Display) -> Error {
    Error::input(format!("{whole} holds only the problem's grader"))
        .remedy("hand in the file with your functions")
}

impl FunctionExercises {
    /// A problem that cannot be read is left out: nothing can be judged on it.
    pub fn among(workspace: &Workspace, ids: &[ProblemId]) -> Self {
        let graders = |id: &ProblemId| {
            let folder = workspace.root.join(format!("problems/{id}/{GRADER_FOLDER}"));
            folder.exists().then_some(())?;
            Some((id.clone(), workspace.lenient_problem(id.as_str()).ok()?.graders?))
        };
        Self(ids.iter().filter_map(graders).collect())
    }

    pub fn only(id: &ProblemId, graders: Option<&Arc<Graders>>) -> Self {
        Self(graders.map(|graders| (id.clone(), graders.clone())).into_iter().collect())
    }

    pub fn graders(&self, problem: &ProblemId) -> Option<&Arc<Graders>> {
        self.0.get(problem)
    }

    pub fn ids(&self) -> impl Iterator<Item = &ProblemId> {
        self.0.keys()
    }

    /// Whether a file is a copy of a grader of this problem, or with no problem, of any.
    pub fn is_copy(&self, problem: Option<&ProblemId>, project: &Project, id: FileId) -> bool {
        let mut possible = self.0.iter().filter(|(id, _)| problem.is_none_or(|it| it == *id));
        possible.any(|(_, graders)| project.files[id].is_copy_from(graders))
    }

    /// The names of the problem's functions that a source defines.
    pub fn defined_in(&self, problem: &ProblemId, project: &Project, id: FileId) -> Vec<&str> {
        let grader = project.language(id).and_then(|language| self.graders(problem)?.of(language));
        grader.map(|grader| grader.functions_in(&project.files[id].text())).unwrap_or_default()
    }

    pub fn has_main(&self, problem: &ProblemId, project: &Project, id: FileId) -> bool {
        let grader = project.language(id).and_then(|language| self.graders(problem)?.of(language));
        grader.is_some_and(|grader| grader.main_line(&project.files[id].text()).is_some())
    }
}
