//! Reads the workspace. What cannot be read becomes a fault, and is taken from the reading before.

use std::path::Path;
use std::sync::Arc;

use super::contents::{Contents, Fault};
use crate::course::Assignment;
use crate::course::assignment::verification;
use crate::problem::{Problem, ProblemId, Workspace};
use crate::support::error::{Error, Place};

/// The engine judges only on files as they are now.
const NOT_JUDGED: &str = " Students can hand work in, but it is judged only once this is mended.";

struct Reader<'a> {
    workspace: &'a Workspace,
    earlier: Option<&'a Contents>,
    faults: Vec<Fault>,
}

pub fn read(workspace: Arc<Workspace>, earlier: Option<&Contents>) -> Contents {
    let mut reader = Reader { workspace: &workspace, earlier, faults: Vec::new() };
    let has_folder = Assignment::folder(&workspace).symlink_metadata().is_ok();
    let is_for_practice = !has_folder && earlier.is_none_or(|earlier| earlier.is_for_practice);
    let assignments = if has_folder || is_for_practice {
        reader.assignments()
    } else {
        reader.lost_assignments()
    };
    let problems = reader.problems(&assignments);
    reader.note_unread_files();
    let faults = reader.faults;
    let practice = Assignment::practice(problems.iter().map(Arc::as_ref)).into();
    Contents { workspace, problems, assignments, practice, is_for_practice, faults }
}

pub fn read_again(earlier: &Contents) -> Contents {
    match Workspace::open(earlier.workspace.folder.clone()) {
        Ok(workspace) => read(workspace.into(), Some(earlier)),
        Err(error) => {
            let mut contents = read(earlier.workspace.clone(), Some(earlier));
            let consequence = consequence("judge.toml", true) + NOT_JUDGED;
            contents.faults.insert(0, Fault { assignment: None, error, consequence });
            contents
        }
    }
}

impl Reader<'_> {
    fn assignments(&mut self) -> Vec<Arc<Assignment>> {
        let ids = match Assignment::ids(self.workspace) {
            Ok(ids) => ids,
            Err(error) => {
                self.note(error, consequence("each assignment", self.earlier.is_some()));
                return self.earlier.map(|it| it.assignments.clone()).unwrap_or_default();
            }
        };
        let load = |id: String| {
            let error = match Assignment::load(self.workspace, &id) {
                Ok(assignment) => return Some(Arc::new(assignment)),
                Err(error) => error,
            };
            let (kept, consequence) = self.stand_in_for(&id);
            self.faults.push(Fault { assignment: Some(id), error, consequence });
            kept
        };
        ids.into_iter().filter_map(load).collect()
    }

    /// What to use for an assignment that does not load, and a sentence that says so.
    fn stand_in_for(&self, id: &str) -> (Option<Arc<Assignment>>, String) {
        let last_good = |problem: &str| Some(self.earlier?.problem(problem)?.max_score());
        if let Ok(assignment) = Assignment::load_despite(self.workspace, id, &last_good) {
            let sentence = format!("The assignment {id} uses that problem's last good version.");
            return (Some(assignment.into()), sentence);
        }
        let kept = self.earlier.and_then(|earlier| earlier.assignment(id)).cloned();
        let mut sentence = consequence(&format!("the assignment {id}"), kept.is_some());
        if kept.is_none() {
            sentence += " Nor does its [feedback] limit the help in other assignments.";
        }
        (kept, sentence)
    }

    /// The folder can go for a moment, as in a checkout. That must not open every problem.
    fn lost_assignments(&mut self) -> Vec<Arc<Assignment>> {
        let error = Error::input("the folder assignments/ has gone")
            .remedy("put it back, or start the site again to open every problem for practice");
        self.note(error, consequence("each assignment", true));
        self.earlier.map(|earlier| earlier.assignments.clone()).unwrap_or_default()
    }

    /// In teaching order. One whose folder has gone is kept while an assignment in use has it.
    fn problems(&mut self, assignments: &[Arc<Assignment>]) -> Vec<Arc<Problem>> {
        let mut ids = self.problem_ids();
        for id in assignments.iter().flat_map(|assignment| assignment.problem_ids()) {
            if !ids.contains(id) {
                ids.push(id.clone());
            }
        }
        let load = |id: &ProblemId| {
            let error = match self.workspace.problem(id.as_str()) {
                Ok(problem) => return Some(Arc::new(problem)),
                Err(error) => error,
            };
            let kept = self.earlier.and_then(|earlier| earlier.problem(id.as_str())).cloned();
            let consequence = consequence(&format!("the problem {id}"), kept.is_some());
            self.note(error, consequence + if kept.is_some() { NOT_JUDGED } else { "" });
            kept
        };
        let mut problems: Vec<_> = ids.iter().filter_map(load).collect();
        // The sort is stable, so problems of one `order` stay in that of their ids.
        problems.sort_by_key(|problem| problem.order.unwrap_or(i64::MAX));
        problems
    }

    /// A folder whose name cannot be an id, such as `sum copy`, keeps no other from being read.
    fn problem_ids(&mut self) -> Vec<ProblemId> {
        let error = match self.workspace.ids() {
            Ok(ids) => return ids,
            Err(error) => error,
        };
        self.note(error, "The site does not read that folder.".into());
        let Ok(folders) = self.workspace.root.join("problems").entries() else {
            let problems = self.earlier.iter().flat_map(|earlier| &earlier.problems);
            return problems.map(|problem| problem.id.clone()).collect();
        };
        let folders = folders.iter().filter(|folder| folder.join("problem.toml").exists());
        folders.filter_map(|folder| ProblemId::new(&folder.name())).collect()
    }

    /// Files that an instructor would expect to have an effect.
    fn note_unread_files(&mut self) {
        for finding in verification::passed_over(self.workspace).unwrap_or_default() {
            let error = Error { remedy: finding.remedy, ..Error::input(finding.message) };
            let consequence = "Students do not see it.".into();
            self.note(error.at(Place::new(finding.file, None)), consequence);
        }
        if self.workspace.folder.is_none() && has_become_own_workspace() {
            let error = Error::input("the site was started before there was a judge.toml")
                .remedy("start it again");
            self.note(error, "Until then it has the built-in problems and settings.".into());
        }
    }

    fn note(&mut self, error: Error, consequence: String) {
        self.faults.push(Fault { assignment: None, error, consequence });
    }
}

/// Whether the current folder has more than the default `judge.toml`, which a first assignment
/// brings with it.
fn has_become_own_workspace() -> bool {
    let Ok(written) = std::fs::read("judge.toml") else { return false };
    let defaults = crate::course::assignment::workspace_files(Path::new(""));
    Path::new("problems").is_dir() || defaults.iter().all(|(_, bytes)| *bytes != written)
}

fn consequence(what: &str, is_kept: bool) -> String {
    if is_kept {
        format!("The last good version of {what} is still in use.")
    } else {
        format!("Students do not see {what} until this is mended.")
    }
}
