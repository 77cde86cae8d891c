//! Tells a student's work from what they were given, which often comes back with it.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::inventory::{Body, Item};
use crate::problem::{ProblemId, Workspace};
use crate::toolchain::Language;

pub struct Handout<'a> {
    workspace: &'a Workspace,
    /// By problem and language, as far as they have been needed.
    starters: RefCell<BTreeMap<(ProblemId, String), Option<String>>>,
}

impl<'a> Handout<'a> {
    pub fn new(workspace: &'a Workspace) -> Self {
        Self { workspace, starters: RefCell::default() }
    }

    /// What becomes of a source for this problem, if it is not the student's own.
    pub fn dismisses(
        &self,
        item: &Item,
        text: &str,
        id: &ProblemId,
        language: &Language,
    ) -> Option<Body> {
        let is_examiner = |parts: &[String]| {
            parts[0] == "problems"
                && parts[1] == id.as_str()
                && ["checker", "interactor"].contains(&&parts[2][..])
        };
        let mut starters = self.starters.borrow_mut();
        let starter = starters.entry((id.clone(), language.id.clone())).or_insert_with(|| {
            let problem = self.workspace.lenient_problem(id.as_str()).ok()?;
            crate::problem::starter(&problem, language).ok()?
        });
        let is_starter = starter
            .as_ref()
            .is_some_and(|starter| starter.split_whitespace().eq(text.split_whitespace()));
        if item.parts.windows(3).any(is_examiner)
            || (is_starter && item.name().starts_with("starter."))
        {
            return Some(Body::Routine("it is part of the handout".into()));
        }
        is_starter.then(|| Body::Skipped("it is the starter, unchanged".into()))
    }
}
