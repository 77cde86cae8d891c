//! Tells a student's work from what they were given, which often comes back with it.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::inventory::{Body, Item};
use crate::problem::{GRADER_FOLDER, ProblemId, Workspace};
use crate::toolchain::Language;

pub struct Handout<'a> {
    workspace: &'a Workspace,
    /// Each starter that has been needed so far, by problem and language. `None` where there is
    /// none.
    starters: RefCell<BTreeMap<(ProblemId, String), Option<String>>>,
}

impl<'a> Handout<'a> {
    pub fn new(workspace: &'a Workspace) -> Self {
        Self { workspace, starters: RefCell::default() }
    }

    /// The reason to leave a source for this problem out, if it is not the student's own work.
    pub fn dismisses(
        &self,
        item: &Item,
        text: &str,
        id: &ProblemId,
        language: &Language,
    ) -> Option<Body> {
        let is_jury_folder = |parts: &[String]| {
            parts[0] == "problems"
                && parts[1] == id.as_str()
                && ["checker", "interactor", GRADER_FOLDER].contains(&parts[2].as_str())
        };
        let is_jury_program = item.parts.windows(3).any(is_jury_folder);
        let is_starter = self.is_starter(text, id, language);
        if is_jury_program || (is_starter && item.name().starts_with("starter.")) {
            return Some(Body::Routine("it is part of the handout".into()));
        }
        is_starter.then(|| Body::Skipped("it is the starter, unchanged".into()))
    }

    /// Whether the text is the problem's starter, apart from white space.
    fn is_starter(&self, text: &str, id: &ProblemId, language: &Language) -> bool {
        let mut starters = self.starters.borrow_mut();
        let starter = starters.entry((id.clone(), language.id.clone())).or_insert_with(|| {
            let problem = self.workspace.lenient_problem(id.as_str()).ok()?;
            crate::problem::starter(&problem, language).ok()?
        });
        let Some(starter) = starter else { return false };
        starter.split_whitespace().eq(text.split_whitespace())
    }
}
