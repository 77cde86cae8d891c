//! The submission at a path that the user named, as `judge test` and `judge watch` take it.

use std::path::Path;

use super::choice::{Origin, Problems, allowed_in};
use super::functions::{FunctionExercises, only_copies};
use super::submission::Submission;
use crate::problem::{ProblemId, Workspace};
use crate::support::error::Result;
use crate::support::files;
use crate::toolchain::project::Project;

/// A file or a folder that the user named as their solution to `problem`.
pub fn submission_at(
    path: &Path,
    problem: &ProblemId,
    all: &[ProblemId],
    workspace: &Workspace,
) -> Result<Submission> {
    let languages = &workspace.settings.languages;
    let wanted = std::slice::from_ref(problem);
    let functions = &FunctionExercises::among(workspace, wanted);
    if !path.is_dir() {
        let mut submission = Submission::new(Project::attempts_for_file(path, languages)?);
        if let Some(graders) = functions.graders(problem) {
            submission.leave_out_copies(graders);
        }
        return Ok(submission);
    }
    let mut files = Project::of_folder(path, languages)?.files;
    // The folder's own name counts, as it would among a student's files.
    let name = files::name_of(&path.canonicalize().unwrap_or_default());
    if ProblemId::named_by(&name, all).is_some_and(|(named, _)| named == problem) {
        files.iter_mut().for_each(|file| file.folders.insert(0, name.clone()));
    }
    let origins = vec![Origin::default(); files.len()];
    let project = Project::new(files, languages);
    let allowed = &|id: &ProblemId| allowed_in(workspace, id);
    // The user has named the problem, so work that is named after another is better than none.
    let mut choices =
        [all, wanted].into_iter().map(|all| Problems { all, wanted, functions, allowed });
    choices
        .find_map(|problems| problems.choose(&project, &origins).submissions.remove(problem))
        .ok_or_else(|| only_copies(path.display()))
}
