//! The arguments that `judge test`, `judge watch` and `judge submit` share.

use std::path::{Path, PathBuf};

use super::ad_hoc::AdHocOptions;
use crate::exercise::{self, Current};
use crate::problem::{ProblemId, Workspace};
use crate::support::error::{Error, Result};
use crate::support::{files, text};
use crate::toolchain::Languages;

/// A solution, and what it is to be judged on.
pub struct Target {
    /// `None` for a problem from elsewhere, whose tests are loose files.
    pub problem: Option<ProblemId>,
    pub path: PathBuf,
}

impl Target {
    /// What `[ID] FILE` stand for. A problem that is named, even by the file, comes before any
    /// tests beside the file, unless the options say that it is from elsewhere. With a generator,
    /// such a problem needs no stored tests.
    pub fn named(
        workspace: &Workspace,
        (first, second): (&Path, Option<&Path>),
        options: &AdHocOptions,
        has_generator: bool,
    ) -> Result<Self> {
        let word = first.to_string_lossy();
        if let Some(path) = second {
            return Ok(Self { problem: Some(workspace.problem(&word)?.id), path: path.into() });
        }
        if !first.exists() {
            return Self::by_id_alone(workspace, &word);
        }
        let (ids, languages) = (workspace.ids()?, &workspace.settings.languages);
        let stem = &stem_of(first, languages);
        let problem = ProblemId::named_by(stem, &ids).filter(|_| !options.makes_a_problem());
        let is_settled = problem.is_some() || options.makes_a_problem() || has_generator;
        if is_settled || !options.loose_tests(first, languages)?.is_empty() {
            return Ok(Self { problem: problem.map(|(id, _)| id.clone()), path: first.into() });
        }
        let cause = format!(
            "the name of {word} is not a problem's, and no tests such as 1.in and 1.out are beside \
             it; add those, or give a problem: judge test ID {}",
            text::for_shell(&word)
        );
        Err(workspace.suggest_problem(stem, Error::input(cause)))
    }

    /// The solution to the current exercise or, until that has one, to the one just solved.
    pub fn of_current(workspace: &Workspace, current: &Current) -> Result<Self> {
        for id in [&current.problem].into_iter().chain(&current.just_solved) {
            if let Some(target) = Self::solution_to(workspace, id)? {
                return Ok(target);
            }
        }
        let id = &current.problem;
        Err(Error::input(format!(
            "the current exercise is {id}, and no file here is named after it"
        ))
        .remedy("write one with `judge start`, or name your solution: judge test [ID] FILE"))
    }

    fn by_id_alone(workspace: &Workspace, word: &str) -> Result<Self> {
        let error = Error::input(format!("there is no file {word}"));
        let Some(id) = workspace.ids()?.into_iter().find(|id| id.as_str() == word) else {
            return Err(error.remedy("check the path"));
        };
        Self::solution_to(workspace, &id)?
            .ok_or_else(|| error.remedy(format!("name your solution too: judge test {word} FILE")))
    }

    fn solution_to(workspace: &Workspace, id: &ProblemId) -> Result<Option<Self>> {
        let found = exercise::last_saved(workspace, |other| other == id)?;
        Ok(found.map(|(id, path)| Self { problem: Some(id), path }))
    }
}

/// The part of a solution's name that may be a problem's id.
pub fn stem_of(path: &Path, languages: &Languages) -> String {
    let name = files::name_of(&std::path::absolute(path).unwrap_or_default());
    match languages.recognise(&name) {
        Some((stem, _)) => stem.into(),
        None => name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem).into(),
    }
}
